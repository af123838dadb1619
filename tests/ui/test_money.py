"""The limit on moves and the cases, on their pages."""

from dataclasses import replace

import flp
from flp.project.project import Project
from tests.projects import ROW
from tests.ui.test_pages import opened, project, settled, widget


def test_the_limit_on_moves_reaches_the_search():
    app = opened(ROW, "layout")
    settled(widget(app.selectbox, "Facilities that may move").set_value(1).run())
    settled(widget(app.button, "Find the best layout").click().run())
    assert ROW.moved(project(app).layout) == ["Saw"]


def test_a_limited_result_does_not_outlive_todays_layout():
    solved = Project(ROW).with_result(flp.solve(ROW, max_moves=1))
    assert solved.with_problem(replace(ROW, title="Row")).result == solved.result
    assert solved.with_problem(replace(ROW, current=solved.layout)).result is None


def test_a_cases_share_changes_the_mix_and_a_used_name_is_refused():
    app = opened(ROW)
    app.session_state.problem_tab = "Flows"
    widget(app.run().number_input, "Share").set_value(3)
    app.session_state.problem_tab = "Flows"
    assert project(app.run()).problem.weights.tolist() == [[0, 150, 0], [0, 0, 25], [0, 0, 0]]
    widget(app.text_input, "Case").set_value("<b>Next</b>")
    app.session_state.problem_tab = "Flows"
    assert "used 2 times" in app.run().error[0].value
    assert list(project(app).problem.forecast.shares) == ["Now", "<b>Next</b>"]
