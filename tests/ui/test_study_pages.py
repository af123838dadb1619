"""The pages about the paper's method, on plans and on work saved in format version 1."""

import base64
import json
from dataclasses import replace

import numpy as np
import pytest

import flp
from flp.engines.workers import threads
from flp.exports import export
from flp.exports.studies.report import write_study_report
from flp.project.file import read_project, write_project
from flp.project.link import content_of, make_link
from flp.study.experiments import ExperimentDesign
from flp.study.plan_starts import PlanComparison
from tests.project.test_versions import opened as fixture
from tests.ui.test_pages import go, opened, project, settled, widget, words


@pytest.mark.parametrize("name", ["shop", "clinic"])
def test_a_plan_is_studied_through_its_flows(name, monkeypatch):
    monkeypatch.setattr("flp.study.tuning.ROUNDS", ((4, 2), (2, 2)))
    app = opened(flp.load(name), "links")
    for page, sign in (("links", "After CRAFT"), ("compare", "Against random"), ("tune", "The best cell")):
        assert not go(app, page).error
        assert sign in words(app)
        assert "one cell for each facility" in words(app)
    widget(app.button, "Tune for me").click()
    assert "its mean cost under RotLinks" in words(settled(app))
    studied, problem = project(app), project(app).problem
    assert len(studied.log.entries) == 3
    assert read_project(write_project(studied).encode(), "project.json").log == studied.log
    rebuilt = replace(problem, floor=replace(problem.floor, metric="euclidean"))
    assert rebuilt.key != problem.key
    assert studied.with_problem(rebuilt).comparison == studied.comparison
    assert studied.with_problem(replace(problem, weights=2 * problem.weights)).comparison is None
    if problem.current:
        assert b"These runs use the flows alone" in export(studied, ".html")


def test_experiments_of_version_1_are_not_taken_for_runs_of_the_present_reading():
    saved = fixture("version-1.json")
    [stored] = saved.experiments
    design = ExperimentDesign((stored.sample,), (stored.floor,), stored.comparison.runs)
    app = opened(replace(saved, studies=replace(saved.studies, experiment=design)), "experiments")
    assert project(app).experiments[0].comparison.settings.links.unit_force == "strongest"

    design = replace(design, runs=50_000)  # too long to start unasked
    routines = tuple(
        replace(runs, costs=runs.costs * (design.runs // len(runs.costs)))
        for runs in stored.comparison.routines
    )
    settings = replace(stored.comparison.settings, runs=design.runs)
    stored = replace(stored, comparison=replace(stored.comparison, settings=settings, routines=routines))
    app = opened(
        replace(saved, studies=replace(saved.studies, experiment=design), experiments=(stored,)),
        "experiments",
    )
    assert "made with a unit force of 1" in app.info[0].value
    assert widget(app.button, "Run 1 condition")


def test_the_unit_force_is_chosen_under_more_options():
    app = opened(flp.load("kazerooni-24"), "links")
    widget(app.selectbox, "Unit force").set_value("one")
    assert project(settled(app)).settings.links == replace(
        project(app).problem.links_settings, unit_force="one"
    )


def test_an_entry_leads_back_to_its_problem_and_its_settings():
    app = opened(flp.load("grid-16"), "compare")
    first = project(app).comparison
    widget(app.number_input, "Seed").set_value(5)
    widget(go(settled(app), "problem").selectbox, "Sample").set_value("line-16")
    widget(go(settled(app), "compare").multiselect, "Open an entry").select(1)
    widget(settled(app).text_input, "Note on entry 1").set_value("The first")
    assert "not the present problem" in words(settled(app))
    widget(app.button, "Open its problem").click()
    assert project(settled(app)).problem.key == flp.load("grid-16").key
    assert project(app).settings.seed == 0
    assert [(entry.study is first, entry.note) for entry in project(app).log.entries] == [
        (True, "The first"),
        (False, ""),
        (False, ""),
    ]
    widget(app.button, "Remove entry 1").click()
    assert [entry.number for entry in project(settled(app)).log.entries] == [2, 3, 4]  # the page ran it again


def test_looking_through_a_log_from_a_link_adds_nothing_until_a_setting_is_changed():
    app = opened(flp.load("grid-16"), "compare")
    app.query_params["p"] = make_link("http://localhost/", project(app)).partition("=")[2]
    go(settled(app), "tune")
    assert widget(app.button, "Run the sweep")
    assert len(project(app).log.entries) == 1
    widget(app.number_input, "Seed").set_value(5)
    assert len(project(settled(app)).log.entries) == 2
    assert "came from a link" not in words(app)


def test_an_experiment_takes_the_users_problem_and_a_choice_of_routines():
    app = opened(flp.load("clinic"), "experiments")
    widget(app.button, "Add the open problem").click()
    widget(settled(app).pills, "Methods").set_value(["craft"])
    settled(app).session_state.experiment_tab = "Differences"
    table = settled(app).dataframe[0].value
    assert list(table["Method"]) == ["CRAFT"] * 6
    is_own = table["Condition"].str.startswith("Yours 1")
    assert list(table["RotLinks against Random"].str.contains("%")) == list(
        ~is_own
    )  # the clinic has X ratings
    again = read_project(write_project(project(app)).encode(), "project.json")
    assert len(again.studies.experiment.finished(again.experiments, seed=0)) == 6


def test_a_sweeps_ranges_are_in_the_units_of_the_sliders():
    app = opened(flp.load("grid-16"), "tune")
    widget(app.number_input, "To (%)").set_value(7.0)
    assert project(settled(app)).studies.sweep.y.high == 0.07


@pytest.mark.parametrize("page", ["problem", "links"])
def test_a_rel_chart_has_its_dominance(page):
    problem = flp.load("clinic")
    dominance = problem.links.std(ddof=1) / problem.links.mean()
    assert f"**Flow dominance:** {dominance:.2f} = " in words(opened(problem, page))


def test_experiments_of_version_2_open_on_their_page():
    saved = fixture("version-2.json")
    [stored] = saved.experiments
    design = ExperimentDesign((stored.sample,), (stored.floor,), stored.comparison.runs)
    app = opened(replace(saved, studies=replace(saved.studies, experiment=design)), "experiments")
    assert project(app).experiments[0] is stored
    assert widget(app.selectbox, "Condition").options == [stored.condition.label]
    for number in range(1, 6):
        widget(app.multiselect, "Open an entry").set_value([number])
        assert widget(settled(app).text_input, f"Note on entry {number}")


SMALL_PLAN = flp.Problem(
    ("Dock", "Saw", "Mill", "Paint", "Pack"),
    np.diag([9, 7, 5, 3], k=1),
    flp.PlanFloor.rectangle(20, 12, doors={"Dock": (0, 1, 0.4, 3)}),
    footprints=dict.fromkeys(("Saw", "Mill", "Paint"), (3, 2)) | {"Pack": (2, 2)},
    pins={"Pack": [(16, 8, 2, 2)]},
)


def test_doors_and_pins_hold_their_places_in_the_plot_and_one_press_searches_from_it():
    app = go(opened(SMALL_PLAN, "layout"), "links")
    assert project(app).result.settings.start is None
    objects = json.loads(app.get("plotly_chart")[0].proto.spec)["data"][-1]
    x, y = (np.frombuffer(base64.b64decode(objects[axis]["bdata"]), "<f4") for axis in "xy")
    assert (x[0], y[0], x[-1], y[-1]) == pytest.approx((0.2, 2.5, 17, 9))
    widget(app.button, "Search from this plot").click()
    assert project(go(settled(app), "layout")).result.settings.start == "rotlinks"


def test_starts_are_compared_in_the_plans_own_costs():
    app = opened(SMALL_PLAN, "compare")
    widget(app.number_input, "Searches from each").set_value(2)
    widget(settled(app).button, "Compare on the plan").click()
    assert "On this plan" in words(settled(app))
    log = project(app).log
    [comparison] = log.studies(PlanComparison, SMALL_PLAN)
    assert comparison.rotlinks_costs == flp.solve(SMALL_PLAN, start="rotlinks", runs=2).costs
    assert content_of(make_link("http://localhost/", project(app))).log == log
    with threads() as workers:
        assert b"Comparison on the plan</h2>" in write_study_report(workers, project(app))
