"""The Layout page where moves cost money: the plan that pays, the ideal one, and the reasons."""

from dataclasses import replace

import numpy as np
from streamlit.testing.v1 import AppTest

import flp
from flp.inputs.measure import as_new_project
from flp.model.money import Money
from flp.model.settings import Settings
from flp.project.project import Project
from flp.ui.layout.reasons import FLOW, Choice
from tests.projects import ROW
from tests.ui.test_pages import opened, project, settled, widget, words
from tests.ui.test_plan_pages import board
from tests.worked_case import MILL_MOVED, TWO_MACHINES

# Pack saves 300 a year for 100, and Saw 150 a year for 900.
PRICED = replace(ROW, weights=[[0, 25, 0], [0, 0, 50], [0, 0, 0]], money=Money(2, None, "$", "year"))


def test_the_page_leads_with_the_moves_that_pay_and_offers_the_ideal():
    app = opened(PRICED, "layout")
    assert (project(app).result.moved, project(app).problem.money.horizon) == (("Pack",), 3)
    assert widget(app.metric, "Gain over 3 years").value == r"\$800"
    settled(widget(app.button, "Use the ideal layout").click().run())
    assert PRICED.cost(project(app).layout) == 75
    assert "This is the ideal layout" in words(app)
    assert not project(app).is_edited_by_hand


def test_a_horizon_in_which_nothing_pays_is_said_to_be_so():
    app = opened(PRICED, "layout")
    settled(widget(app.number_input, "Horizon").set_value(0.1).run())
    assert project(app).result.moved == ()
    assert app.info[0].value.startswith("No move was found that pays back")


def test_a_missing_period_is_asked_for_and_the_answer_keeps_a_layout_made_by_hand():
    unstated = replace(PRICED, money=Money(2))
    by_hand = unstated.whole({**ROW.current, "Saw": [(0, 1)]}, "It")
    app = opened(Project(unstated, layout=by_hand), "layout")
    assert "Which period are the flows for?" in words(app)
    settled(widget(app.selectbox, "Flows are for one").set_value("month").run())
    assert (project(app).problem.money.horizon, project(app).layout) == (36, by_hand)
    assert not app.session_state.visit.jobs.by_name


def test_priced_vehicles_need_no_rate_and_a_flow_is_shown_alone():
    app = opened(Project(TWO_MACHINES, layout=MILL_MOVED), "layout")
    assert [each.label for each in app.number_input if each.label.startswith("Rate")] == []
    settled(widget(app.selectbox, "Show alone").set_value(Choice(FLOW, "Saw", "Mill")).run())
    assert "**Today** · 28 m a trip **Proposed** · 14 m a trip" in words(app)
    assert board(app, "Today routes")["chosenTraffic"] != board(app, "Proposed routes")["chosenTraffic"]


def test_the_measure_and_the_aisles_change_without_replacing_a_layout_made_by_hand():
    older = replace(TWO_MACHINES, floor=TWO_MACHINES.floor.with_metric("aisles"))
    app = opened(Project(older, Settings(seconds=0.5), layout=MILL_MOVED), "layout")
    settled(widget(app.button, "Measure real trips").click().run())
    settled(widget(app.toggle, "Let the solver lay aisles").set_value(True).run())
    settled(widget(app.checkbox, "In place of the drawn").set_value(True).run())
    changed = project(app)
    assert (changed.problem.floor.metric, changed.problem.floor.replaced) == ("travel", ("Aisle 1",))
    assert (changed.layout, changed.problem.current_cost) == (MILL_MOVED, TWO_MACHINES.current_cost)


def test_the_distance_of_a_wish_can_be_changed():
    app = opened(Project(replace(TWO_MACHINES, ratings=[("Saw", "Mill", "A")]), layout=MILL_MOVED), "layout")
    assert app.dataframe[-1].value["Met"].tolist() == ["No"]
    settled(widget(app.number_input, "A is met within").set_value(14.0).run())
    assert app.dataframe[-1].value["Met"].tolist() == ["Yes"]


def test_numbered_causes_are_a_list():
    def script():
        from flp.ui.components.text import show_error

        show_error("Two causes: (1) Saw (2) is too long. (2) No door")

    [error] = AppTest.from_function(script).run().error
    assert error.value.splitlines() == [r"Two causes\:", "", r"1. Saw \(2\) is too long\.", "1. No door"]


def test_rooms_that_fill_the_floor_are_offered_corridors_and_lose_the_note_against_them():
    areas = dict.fromkeys("ABCD", 31)
    full = as_new_project(
        flp.Problem(tuple(areas), np.ones((4, 4)), flp.PlanFloor.rectangle(16, 10), areas=areas)
    )
    assert "between centres" in full.notes[-1]
    app = opened(Project(full, Settings(seconds=0.5)), "layout")
    assert "no doors yet" in app.warning[0].value
    settled(widget(app.button, "Plan corridors and doors").click().run())
    assert project(app).problem.floor.has_corridors
    assert project(app).problem.notes == ()
