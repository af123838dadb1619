"""The pages without a browser."""

from dataclasses import replace

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

import flp
from flp.project.project import Project, Studies
from flp.resources import APP_ROOT
from flp.study.experiments import ExperimentDesign
from flp.study.sweep import Axis, Sweep, SweepDesign
from flp.study.tuning import Tuned
from flp.ui.layout.tabs import layout_tabs
from flp.ui.session.state import Visit
from tests.projects import MARKUP_CHART, full_project
from tests.support import numbered, random_problem

SMALL = Studies(
    4,
    (),
    SweepDesign(Axis.usual("alpha", 2), Axis.usual("buffer", 2), 2),
    ExperimentDesign(("el-baz-12",), runs=3),
)


def opened(problem, page="problem"):
    app = AppTest.from_file(APP_ROOT / "streamlit_app.py", default_timeout=120)
    app.session_state.visit = Visit(
        problem if isinstance(problem, Project) else Project(problem, studies=SMALL)
    )
    return go(app.run(), page)


def go(app, page):
    return settled(app.switch_page(f"pages/{page}.py"))


def settled(app):
    app.run()
    while running := [job for job in app.session_state.visit.jobs.by_name.values() if not job.collected]:
        assert all(job.done.wait(120) for job in running)
        app.run()
    assert not app.exception
    return app


def project(app):
    return app.session_state.visit.project


def tuning(project):
    return project.log.studies(Tuned, project.problem.on_cells)[-1]


def widget(elements, label):
    return next(each for each in elements if each.label.startswith(label))


def words(app):
    return " ".join(
        each.value
        for kind in (app.markdown, app.subheader, app.caption, app.warning, app.error)
        for each in kind
    )


@pytest.mark.parametrize(
    "problem",
    [
        numbered([[0]], flp.GridFloor((".",))),
        numbered(np.zeros((4, 4)), flp.GridFloor.rectangle(2, 3)),
        numbered(np.kron(np.eye(2), [[0, 1], [0, 0]]), flp.GridFloor.rectangle(1, 5)),
        numbered([[0, -1], [0, 0]], flp.GridFloor.rectangle(2, 2), pins={"F0": [(0, 0)], "F1": [(0, 1)]}),
        random_problem(3, kind="one-way table"),
        numbered(np.ones((3, 3)), flp.GridFloor.rectangle(4, 4), areas={"F0": 4, "F1": 6}),
    ],
    ids=["one facility", "no flow", "unconnected", "all pinned", "table", "blocks"],
)
def test_every_page_and_tab_copes(problem):
    app = opened(problem)
    for tab in ("Facilities", "Flows", "Floor"):
        app.session_state.problem_tab = tab
        assert not settled(app).error
    for page in ("links", "tune", "compare", "layout"):
        assert not go(app, page).error
    widget(app.button, "Make this today's").click()
    for tab in layout_tabs(project(app).problem):
        app.session_state.layout_tab = tab
        assert not settled(app).error
    for number in (1, 2):
        widget(go(app, "compare").multiselect, "Open an entry").select(number)
        assert not settled(app).error
    assert all((project(app).result, project(app).comparison, project(app).log.studies(Sweep, problem)))


def test_settings_survive_page_switches():
    app = opened(flp.load("grid-16"), "links")
    widget(app.slider, "α").set_value(0.35)
    widget(app.number_input, "Seed").set_value(9)
    go(go(go(settled(app), "compare"), "problem"), "links")
    assert (widget(app.slider, "α").value, widget(app.number_input, "Seed").value) == (0.35, 9)
    assert (project(app).comparison.settings.links.alpha, project(app).comparison.settings.seed) == (0.35, 9)


def test_a_result_is_not_shown_beside_other_settings():
    app = opened(flp.load("grid-16"), "compare")
    assert "Against random starts" in words(app)
    widget(app.number_input, "Runs of each").set_value(50_000)
    assert "Against random starts" not in words(settled(app))
    assert widget(app.button, "Run the comparison")
    widget(app.number_input, "Runs of each").set_value(1)
    assert "must be a whole number from 2" in words(settled(app))
    assert widget(app.number_input, "Runs of each").value == 50_000


def test_another_problem_takes_the_old_results_away_and_undo_brings_them_back():
    app = opened(full_project())
    widget(app.selectbox, "Sample").set_value("grid-16")
    assert (project(settled(app)).result, project(app).comparison, project(app).scenarios) == (None, None, {})
    widget(app.button, "Undo").click()
    assert project(settled(app)).result == full_project().result


def test_a_collapsed_plot_gets_advice():
    app = opened(flp.load("nugent-30"), "links")
    widget(app.slider, "α").set_value(0.05)
    widget(app.slider, "Buffer").set_value(1.0)
    assert "collapsed" in words(settled(app))
    assert "Raise α" in words(app)


def test_a_reversed_range_gets_a_message_and_keeps_the_log():
    app = opened(flp.load("grid-16"), "tune")
    widget(app.number_input, "From").set_value(0.99)
    assert "is reversed" in settled(app).error[0].value
    assert widget(app.multiselect, "Open an entry").options == ["1. Sweep"]


def test_the_winner_of_a_tuning_can_be_used():
    app = opened(flp.load("chan-tansri-9"), "tune")
    widget(app.button, "Tune for me").click()
    assert "fresh seeds" in words(settled(app))
    widget(app.button, "Use th").click()
    assert project(settled(app)).settings.links == tuning(project(app)).winner


def test_the_experiments_tabs():
    app = opened(flp.load("grid-16"), "experiments")
    assert set(app.table[0].value["Verdict"]) == {":gray-badge[Not tested]"}
    for tab, rows in (("Statistics", 9), ("Differences", 6), ("Best costs", 1)):
        app.session_state.experiment_tab = tab
        assert len(settled(app).dataframe[0].value) == rows


def test_moving_without_a_mouse_and_keeping_a_scenario():
    app = opened(flp.load("chan-tansri-9"), "layout")
    best = project(app).layout
    widget(app.selectbox, "Move").set_value("M1")
    widget(settled(app).selectbox, "To").set_value(best["M2"][0])
    widget(settled(app).button, "Move it").click()
    assert project(settled(app)).layout == {**best, "M1": best["M2"], "M2": best["M1"]}
    assert "changed by hand" in words(app)
    app.session_state.layout_tab = "Scenarios and alternatives"
    widget(settled(app).button, "Save scenario").click()
    app.session_state.layout_tab = "Scenarios and alternatives"
    assert project(settled(app)).scenarios == {"Scenario 1": project(app).layout}


def with_uploader(app):
    app.session_state.uploading = True
    return settled(app)


def test_next_months_flows_keep_the_floor_todays_layout_and_the_scenarios():
    before = full_project()
    app = with_uploader(opened(before))
    app.file_uploader[0].set_value(
        [("next.csv", MARKUP_CHART.read_bytes().replace(b"120", b"125"), "text/csv")]
    )
    assert "from 120 to 125" in words(settled(app))
    widget(app.button, "Use this data").click()
    after = project(settled(app))
    assert after.problem.total_weight == before.problem.total_weight + 5
    assert (after.problem.floor, after.problem.current) == (before.problem.floor, before.problem.current)
    assert (after.scenarios, after.result) == (before.scenarios, None)


def test_the_problem_pages_button_searches_even_if_there_is_a_layout():
    app = opened(replace(full_project(), result=None, layout=full_project().problem.current))
    widget(app.button, "Find the best layout").click()
    assert project(settled(app)).result.cost == full_project().result.cost


def test_an_impossible_shape_limit_is_explained():
    problem = flp.load("tompkins-7")
    app = opened(replace(problem, shape=replace(problem.shape, limit=1)), "layout")
    assert "cannot be met" in app.error[0].value


def test_a_hosts_limit_refuses_a_study(monkeypatch):
    monkeypatch.setenv("FLP_MAX_STUDY_SECONDS", "0.001")
    assert "This would take about" in opened(flp.load("grid-64"), "compare").error[0].value


def test_work_stops_with_its_visitor():
    jobs = (app := opened(flp.load("nugent-30"), "links")).session_state.visit.jobs
    app.session_state.visit.project = replace(
        project(app), settings=replace(project(app).settings, seconds=600)
    )
    app.switch_page("pages/layout.py").run()
    jobs.cancel_all()
    assert jobs.by_name["solve"].done.wait(60)
    assert project(settled(app)).result.stopped == "cancelled"
