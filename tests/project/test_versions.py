"""Files and links of each released format version. The fixtures were written by the release itself."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import flp
from benchmarks.checking import checked_cost
from flp.engines.workers import threads
from flp.model.wishes import WishDistances
from flp.project import link
from flp.project.file import read_project, to_data, write_project
from flp.project.project import Project
from flp.schema.v3 import project as v3
from flp.solve import solve_on
from flp.study.compare import Comparison
from flp.study.plan_starts import PlanComparison
from tests.plants import PLANT
from tests.projects import MARKUP_NAMES, full_project

FIXTURES = Path(__file__).parent / "fixtures"
VERSION_1 = sorted(path.name for path in FIXTURES.glob("version-1*.json"))
VERSION_2 = sorted(path.name for path in FIXTURES.glob("version-2*.json"))


def opened(name):
    if name.endswith(".link"):
        return link.open_link((FIXTURES / name).read_text().split("?p=")[1].strip())
    return read_project((FIXTURES / name).read_bytes(), name)


def lost(old, new, path=""):
    """Where the new data lacks or changes something of the old."""
    if isinstance(old, dict):
        return [place for key in old for place in lost(old[key], new.get(key, {}), f"{path}/{key}")]
    if isinstance(old, list) and len(old) == len(new):
        return [place for pair in zip(old, new, strict=True) for place in lost(*pair, path)]
    return [] if old == new else [path]


def with_studies_outside_the_log(data):
    """The data with each study of its log under the key that versions 1 and 2 have for it."""
    studies = [entry["study"] for entry in data["log"]["entries"]]
    moved = {"history": [study for study in studies if "origin" in study]}
    for name, key in (("comparison", "routines"), ("sweep", "design"), ("tuned", "winner")):
        moved[name] = next((study for study in studies if key in study), None)
    if sweep := moved["sweep"]:
        sweep["plan"] = sweep["design"]
    return data | moved


def lost_from(name):
    return lost(
        json.loads((FIXTURES / name).read_bytes()), with_studies_outside_the_log(to_data(opened(name)))
    )


@pytest.mark.parametrize("name", VERSION_1)
def test_a_file_of_version_1_keeps_every_value_and_result(name):
    assert lost_from(name) == ["/version"]


@pytest.mark.parametrize("name", VERSION_1)
def test_a_file_of_version_1_names_its_unit_force_wherever_links_are_set(name):
    data = to_data(opened(name))
    text, problems = json.dumps(data), 1 + len(data["log"]["problems"])
    assert text.count('"unit_force": "one"') == text.count('"buffer": ') + problems


def test_a_link_of_version_1_opens():
    project = opened("version-1.link")
    assert project.problem.names == MARKUP_NAMES
    assert (project.settings.seed, project.settings.links.alpha, project.studies.runs) == (7, 0.45, 5)
    assert project.layout == opened("version-1.json").layout


@pytest.mark.parametrize(
    "name", ["version-1-derived.json", "version-1-derived.link", "version-1-published.json"]
)
def test_the_seeds_of_version_1_still_give_their_results(name):
    project = opened(name)
    with threads() as workers:
        again = solve_on(workers, project.problem, project.settings, lambda *_: None)
    assert (again.costs, again.layout) == (project.result.costs, project.result.layout)


def test_so_they_do_from_python():
    name = "version-1-derived.json"
    result = flp.solve(flp.load(FIXTURES / name), method="craft", runs=6, seed=3)
    assert result.costs == opened(name).result.costs


def test_a_key_of_a_later_version_is_refused_in_an_earlier_one():
    data = json.loads((FIXTURES / "version-1.json").read_bytes())
    data["problem"]["unit_force"] = "one"
    with pytest.raises(flp.InputError, match="at problem → unit_force"):
        read_project(json.dumps(data).encode(), "project.json")


def test_what_is_written_is_the_current_schema_in_full():
    data = to_data(full_project())
    assert (data.pop("format"), data.pop("version")) == ("flp-project", 3)
    assert v3.Project.model_validate(data).model_dump(mode="json", exclude_none=True) == data


@pytest.mark.parametrize("name", VERSION_2)
def test_a_file_of_version_2_keeps_every_value_and_result(name):
    assert lost_from(name) in ([], ["/version"])


@pytest.mark.parametrize("name", ["version-2-plan.json", "version-2-plan.link"])
def test_a_plan_of_version_2_means_what_it_meant(name):
    project = opened(name)
    problem = project.problem
    assert project.proposal_result.cost == pytest.approx(checked_cost(problem, project.result))
    assert project.layout.aisles
    assert problem.forecast.cases == {"Now": 0.75, "Next": 0.25}
    assert problem.weights[problem.names.index("Dock"), problem.names.index("Saw")] == 125
    assert problem.move_charges["Saw"] == pytest.approx(500 / (0.05 * 3))
    assert (problem.background.unit, project.settings.max_moves) == ("mm", 2)


def test_a_file_of_version_3_keeps_every_value_and_result():
    stored = json.loads((FIXTURES / "version-3.json").read_bytes())
    assert lost(stored, to_data(opened("version-3.json"))) in ([], ["/version"])


@pytest.mark.parametrize("name", ["version-3.json", "version-3.link"])
def test_a_plan_of_version_3_means_what_it_meant(name):
    project = opened(name)
    problem = project.problem
    stored = opened("version-3.json")
    assert project.layout == stored.layout
    assert problem.cost(project.layout) == pytest.approx(checked_cost(problem, stored.result))
    assert problem.key == stored.result.problem_key
    assert [(each.name, each.width, each.empty_return) for each in problem.vehicles] == [
        ("Forklift", 2, 1),
        ("Cart", 1, 0.5),
    ]
    assert [(each.least, each.most) for each in problem.gaps] == [(5, None), (None, 20)]
    assert [problem.current[name].rotation for name in ("Saw", "Press", "Rack")] == [0, 180, 270]
    assert problem.pins["Rack"].rotation == 270
    assert (problem.needs["Saw"].loads_out, problem.needs["Store"].entered_from) == ("right", "Office")
    assert (problem.floor.stairs[0].name, problem.floor.aisles[0].one_way) == ("Stair", "east")
    assert (problem.flow_share, problem.wish_distances.x) == (0.8, 8)
    assert [type(entry.study) for entry in project.log.entries] == [Comparison, PlanComparison]
    assert project.log.entries == stored.log.entries


@pytest.mark.parametrize(
    "change",
    [
        {"gaps": [{"first": "Saw", "second": "Rack", "least": 5}]},
        {"needs": {"Saw": {"front_clearance": 2}}},
        {"wish_distances": WishDistances(x=8)},
    ],
    ids=["gap", "clearance", "wish"],
)
def test_a_whole_number_keeps_a_problems_key_through_its_file_and_so_its_result(change):
    problem = replace(PLANT, **{"needs": {}} | change)
    assert read_project(write_project(Project(problem)).encode(), "project.json").problem.key == problem.key
