"""The Problem and Layout pages on a plan floor, without a browser."""

import json
from dataclasses import replace
from unittest.mock import ANY

import pytest
from streamlit.testing.v1 import AppTest

import flp
from flp import Layout
from flp.charts.flows import flow_heatmap
from flp.editing.plan_edits import with_new_parts, with_plan
from flp.exports.sentences import layout_in_words
from flp.model.scene import centre_of
from flp.model.settings import Settings
from flp.project.project import Project
from flp.ui.components.text import literal
from tests.model.test_plan_edits import AISLE, HALL
from tests.ui.test_pages import opened, project, settled, widget, words


@pytest.mark.parametrize("sample", ["shop", "clinic"])
def test_the_problem_pages_tabs_show_a_plan(sample):
    app = opened(flp.load(sample))
    for tab in ("Overview", "Facilities", "Flows", "Floor"):
        app.session_state.problem_tab = tab
        assert not settled(app).error
    assert "A building of" in words(app)


def board(app, name):
    """What the board of that name is sent."""
    [found] = [each for each in app.get("bidi_component") if each.proto.id.endswith(name)]
    sent = json.loads(found.proto.json)
    return json.loads(sent["encoded"]) | sent


def edit(app, name, *edits):
    """Apply edits as the board of that name does."""

    def script(is_today, name, edits):
        from flp.ui.components.board.editing import Editing
        from flp.ui.session import state

        for each in edits:
            with state.refusals(name):
                Editing(is_today, name).apply(each)

    runner = AppTest.from_function(script, args=(name == "floor board", name, edits), default_timeout=120)
    runner.session_state.visit = app.session_state.visit
    assert not runner.run().exception
    return settled(app)


def change(kind, name, shape, index=0):
    return {"do": "change", "changes": [{"kind": kind, "index": index, "name": name, "shape": shape}]}


def on_floor_tab(problem):
    app = opened(problem)
    app.session_state.problem_tab = "Floor"
    return settled(app)


def test_each_edit_of_the_floor_is_one_step_to_undo():
    both = change("facility", "Saw", [2, 7, 2, 2])
    both["changes"] += change("obstacles", "Obstacle 1", [18, 0, 1, 2])["changes"]
    edits = [
        {"do": "add", "kind": "obstacles", "noun": "Column", "places": [[5, 1, 0.4, 0.4], [8, 1, 0.4, 0.4]]},
        {"do": "rename", "kind": "doors", "index": 0, "name": "Gate", "to": "Dock"},
        {"do": "outline", "ring": [[20, 0], [25, 0], [25, 5], [20, 5]], "adds": True},
        both,
        {"do": "pin", "names": ["Saw"], "pinned": True},
        change("facility", "Lathe", None),
    ]
    app = edit(on_floor_tab(HALL), "floor board", *edits)
    problem = project(app).problem
    assert [(part.name, part.place[0]) for part in problem.floor.obstacles] == [
        ("Obstacle 1", 18), ("Column 1", 5), ("Column 2", 8),
    ]  # fmt: skip
    assert (problem.floor.outline.area, problem.names[0]) == (225, "Dock")
    assert problem.pins == problem.current == {"Saw": ((2, 7, 2, 2),), "Pack": ((15, 1, 2, 2),)}
    assert project(edit(app, "floor board", *[{"do": "undo"}] * len(edits))).problem is HALL


def test_an_edit_of_what_has_since_changed_is_refused():
    app = edit(on_floor_tab(HALL), "floor board", change("obstacles", "Stairs", None))
    assert project(app).problem is HALL
    assert "left out" in app.error[0].value
    assert "left out" in board(app, "floor board")["refusal"]


def test_a_gap_between_aisles_is_marked_at_its_place():
    problem = with_new_parts(HALL, "aisles", [(0, 4, 8, 2), (9, 4, 11, 2)]).problem
    [gap] = board(on_floor_tab(problem), "floor board")["remarks"]
    assert "a gap of 1 m" in gap["sentence"]
    assert (centre_of(gap["where"])[0], gap["isFault"]) == (8.5, True)


def test_the_building_is_resized_by_its_figures_and_a_grid_becomes_a_plan():
    app = on_floor_tab(flp.load("tompkins-7"))
    widget(app.button, "Turn it into a plan").click()
    app.session_state.problem_tab = "Floor"
    assert project(settled(app)).problem.current_cost == pytest.approx(
        flp.load("tompkins-7").current_cost, rel=0.05
    )
    widget(app.number_input, "Building width").set_value(400.0)
    app.session_state.problem_tab = "Floor"
    assert project(settled(app)).problem.floor.sides[0] == 400


def test_laid_aisles_are_kept_by_the_button_or_by_moving_one():
    laying = with_plan(HALL, aisle_width=2).problem
    proposal = Project(laying, layout=Layout(HALL.current, aisles=[AISLE]))
    app = opened(proposal, "layout")
    app.session_state.layout_tab = "Traffic and floor"
    assert [(each.label, each.value) for each in settled(app).metric][:2] == [
        ("Facilities", "6.0%"),
        ("Aisles", "20.0%"),
    ]
    assert app.dataframe[0].value.iloc[0].tolist() == [
        "Aisle 1",
        "“Saw” (x = 2)",
        "“Lathe” (x = 10)",
        8,
        9,
        1,
    ]
    widget(app.button, "Keep these aisles").click()
    kept = project(settled(app))
    assert (kept.problem.floor.aisles[0].place, kept.layout, app.toggle[0].value) == (
        AISLE,
        HALL.current,
        False,
    )
    moved = project(
        edit(opened(proposal, "layout"), "proposal", change("aisles", "Aisle 1", [0, 3.5, 20, 2]))
    )
    assert (moved.problem.floor.aisles[0].place[1], moved.layout) == (3.5, HALL.current)


def test_the_switch_has_the_solver_lay_aisles():
    app = opened(Project(replace(HALL, needs={}), Settings(seconds=0.5), layout=HALL.current), "layout")
    widget(app.toggle, "Let the solver lay aisles").set_value(True)
    widget(settled(app).number_input, "Aisle width").set_value(2.0)
    solved = project(settled(app))
    assert {min(aisle[2:]) for aisle in solved.layout.aisles} == {2}
    assert board(app, "proposal")["score"] == {"cost": solved.result.cost, "faults": [], "met": ANY}


def test_wishes_lead_the_layout_page():
    problem = replace(HALL, ratings=[("Saw", "Lathe", "A"), ("Lathe", "Pack", "X"), ("Saw", "Pack", "E")])
    layout = problem.checked({**HALL.current, "Lathe": [(3.5, 7, 2, 2)]}, "It")
    app = opened(Project(problem, layout=layout), "layout")
    sentence = "This layout meets 2 of 3 wishes: 1 of 1 A, 0 of 1 E, 1 of 1 X. Today's meets 1."
    assert any(literal(sentence) in each.value for each in app.markdown)
    assert layout_in_words(problem, layout).startswith(f"{sentence} This layout costs")
    assert app.dataframe[-1].value["Met"].tolist() == ["No", "Yes", "Yes"]
    assert [fault["sentence"] for fault in board(app, "proposal")["score"]["faults"]] == [
        "“Lathe” is not inside “Bay”."
    ]
    assert list(flow_heatmap(problem).data[0].text[1]) == ["", "", "A", "E"]


def test_letters_alone_are_not_called_flows():
    labels = [each.label for each in opened(flp.load("clinic")).metric]
    assert labels == ["Facilities", "Rated pairs", "Today's cost"]
