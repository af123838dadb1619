"""The pages about the paper's method, on plans and on work saved in format version 1."""

from dataclasses import replace

import pytest

import flp
from flp.exports import export
from flp.project.file import read_project, write_project
from flp.study.experiments import ExperimentPlan
from tests.project.test_versions import opened as fixture
from tests.ui.test_pages import go, opened, project, settled, widget, words


@pytest.mark.parametrize("name", ["shop", "clinic"])
def test_a_plan_is_studied_through_its_flows(name, monkeypatch):
    monkeypatch.setattr("flp.study.tuning.ROUNDS", ((4, 2), (2, 2)))
    app = opened(flp.load(name), "links")
    for page, sign in (("links", "After CRAFT"), ("compare", "Against random"), ("tune", "lowest mean cost")):
        assert not go(app, page).error
        assert sign in words(app)
        assert "one cell for each facility" in words(app)
    widget(app.button, "Tune for me").click()
    assert "The winner is" in words(settled(app))
    assert len(app.dataframe[0].value) == 3  # the sweep's best, the paper's setting and the winner

    def studies(project):
        return project.comparison, project.sweep, project.tuned

    studied, problem = project(app), project(app).problem
    assert all(studies(studied))
    assert studies(read_project(write_project(studied).encode(), "project.json")) == studies(studied)
    rebuilt = replace(problem, floor=replace(problem.floor, metric="euclidean"))
    assert rebuilt.key != problem.key
    assert studies(studied.with_problem(rebuilt)) == studies(studied)
    assert studies(studied.with_problem(replace(problem, weights=2 * problem.weights))) == (None,) * 3
    if problem.current:
        assert b"These runs use the flows alone" in export(studied, ".html")


def test_experiments_of_version_1_are_not_taken_for_runs_of_the_present_reading():
    saved = fixture("version-1.json")
    [stored] = saved.experiments
    plan = ExperimentPlan((stored.sample,), (stored.floor,), stored.comparison.runs)
    app = opened(replace(saved, studies=replace(saved.studies, experiment=plan)), "experiments")
    assert project(app).experiments[0].comparison.settings.links.unit_force == "strongest"

    plan = replace(plan, runs=50_000)  # too long to start unasked
    routines = tuple(
        replace(runs, costs=runs.costs * (plan.runs // len(runs.costs)))
        for runs in stored.comparison.routines
    )
    settings = replace(stored.comparison.settings, runs=plan.runs)
    stored = replace(stored, comparison=replace(stored.comparison, settings=settings, routines=routines))
    app = opened(
        replace(saved, studies=replace(saved.studies, experiment=plan), experiments=(stored,)), "experiments"
    )
    assert "made with a unit force of 1" in app.info[0].value
    assert widget(app.button, "Run 1 condition")


def test_the_unit_force_is_chosen_under_more_options():
    app = opened(flp.load("kazerooni-24"), "links")
    widget(app.selectbox, "Unit force").set_value("one")
    assert project(settled(app)).settings.links == replace(
        project(app).problem.links_settings, unit_force="one"
    )
