import json
from dataclasses import fields, replace

import numpy as np
import pytest

import flp
from flp.editing import edits
from flp.project import link
from flp.project.file import read_project, to_data, write_project
from flp.project.project import Project
from flp.samples import SAMPLE_NAMES
from flp.study.log import Log
from tests.projects import MARKUP_NAMES, full_project
from tests.support import numbered, random_problem


def reopened(project):
    return read_project(write_project(project).encode(), "project.json")


def study(data, position):
    return data["log"]["entries"][position]["study"]


def parameter_of(address):
    return address.split("?p=")[1].strip()


def test_every_part_comes_back_from_a_file():
    project = full_project()
    again = reopened(project)
    for field in fields(Project)[1:]:
        assert getattr(project, field.name), f"The test's project has no {field.name}"
        assert getattr(again, field.name) == getattr(project, field.name)
    assert (again.problem.key, again.problem.current) == (project.problem.key, project.problem.current)


@pytest.mark.parametrize("problem", [*map(flp.load, SAMPLE_NAMES), *map(random_problem, range(14))])
def test_problems_come_back_equal(problem):
    again = reopened(Project(problem)).problem
    assert np.array_equal(again.weights, problem.weights)
    assert again.floor.digest(again) == problem.floor.digest(problem)
    for name in (
        "names",
        "areas",
        "footprints",
        "needs",
        "ratings",
        "pins",
        "current",
        "shape",
        "title",
        "links_settings",
        "key",
    ):
        assert getattr(again, name) == getattr(problem, name)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda data: data.update(version=99), "made by a newer flp"),
        (lambda data: data.pop("version"), "no format version"),
        (lambda data: data["problem"].update(pin={}), "at problem → pin"),
        (lambda data: data["problem"]["floor"].update(cellsize=2), "floor → grid → cellsize"),
        (lambda data: data["problem"]["flows"].update(Nobody={}), "“Nobody”, which is not among"),
        (lambda data: data["settings"].update(seed=-1), "at settings"),
        (lambda data: data["layout"].pop("@Assembly"), "no place for “@Assembly”"),
        (lambda data: data["result"].update(cost=1), "not that of its layout"),
        (lambda data: study(data, 0)["routines"].pop(), "entry 1 of the study log, the runs are incomplete"),
        (lambda data: study(data, 0)["routines"][1].update(start="lucky"), "entry 1 of the study log"),
        (lambda data: study(data, 1)["costs"][0].pop(), "entry 2 of the study log"),
        (lambda data: study(data, 2)["paper_costs"].pop(), "entry 3 of the study log"),
        (lambda data: study(data, 2).pop("winner"), "no known study"),
        (lambda data: data["log"]["entries"][1].update(number=1), "the same number"),
    ],
)
def test_damaged_files_are_refused(change, message):
    data = to_data(full_project())
    change(data)
    with pytest.raises(flp.InputError, match=message):
        read_project(json.dumps(data).encode(), "project.json")


def test_results_do_not_outlive_an_edit_of_the_file():
    data = to_data(full_project())
    data["problem"]["flows"]["=1+1"]["@Assembly"] = 999
    project = read_project(json.dumps(data).encode(), "project.json")
    assert (project.result, project.comparison) == (None, None)
    assert project.log == full_project().log  # its entries are of the problem as it was
    assert project.layout == full_project().layout


def test_every_cut_or_changed_link_is_refused():
    """Without the log: it repeats the problem, so a changed letter may point at an equal piece of text."""
    text = parameter_of(link.make_link("http://localhost/layout", replace(full_project(), log=Log())))
    damaged = [text[:end] for end in range(0, len(text) - 1, 7)]
    damaged += [text[:at] + "AB"[text[at] == "A"] + text[at + 1 :] for at in range(0, len(text) - 1, 7)]
    for each in [*damaged, "ü", "%%%"]:
        with pytest.raises(flp.InputError, match="cut off or damaged"):
            link.open_link(each)
    with pytest.raises(flp.InputError, match="too long"):
        link.open_link("A" * 9000)


def test_a_large_problem_gets_no_link():
    dense = numbered(np.random.default_rng(0).integers(0, 99, (100, 100)), flp.GridFloor.rectangle(10, 10))
    assert link.make_link("http://localhost/", Project(dense)) is None
    assert len(link.make_link("http://localhost/", Project(flp.load("nugent-30")))) < 4000


def test_renaming_keeps_the_results_and_a_new_flow_drops_them():
    project = full_project()
    rows = [edits.FacilityRow(name.upper(), name) for name in MARKUP_NAMES]
    renamed = project.with_problem(
        edits.with_facilities(project.problem, rows)[0], {row.was: row.name for row in rows}
    )
    assert renamed.problem.cost(renamed.proposal_result.layout) == project.result.cost
    [runs, *_] = renamed.comparison.routines
    assert renamed.problem.cost(runs.best) == min(runs.costs)
    changed = project.with_problem(replace(project.problem, weights=project.problem.weights + 1))
    assert (changed.result, changed.comparison, changed.layout) == (None, None, None)
    assert (changed.scenarios, changed.settings) == (project.scenarios, project.settings)
