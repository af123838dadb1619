"""The editors of vehicles, gaps, flows by vehicle and the floor's parts."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

import flp
from flp.editing.edits import blank_problem
from flp.editing.plan_edits import with_plan
from flp.editing.starting_vehicles import starting_vehicle
from flp.model.forecast import Stream
from flp.model.gaps import Gap
from flp.model.plan.parts import Part
from flp.model.vehicles import Vehicle
from tests.plants import PLANT
from tests.ui.test_facility_rows import edited
from tests.ui.test_pages import opened, project, settled, widget
from tests.ui.test_plan_pages import change, edit


def on_tab(problem, tab):
    app = opened(problem)
    app.session_state.problem_tab = tab
    return settled(app)


def after_typing(problem, module, frame_of, apply, cells):
    """The problem once some (row, column) of a table have new values. AppTest cannot type in one."""

    def script(problem, module, frame_of, apply, cells):
        from importlib import import_module

        from flp.project.project import Project
        from flp.ui.session import state

        editor = import_module(f"flp.ui.problem.{module}")
        state.begin(Project(problem))
        frame = getattr(editor, frame_of)(problem)
        for cell, value in cells.items():
            frame.loc[cell] = value
        getattr(editor, apply)(state.project(), frame)

    app = AppTest.from_function(script, args=(problem, module, frame_of, apply, cells), default_timeout=60)
    assert not app.run().exception
    return project(app).problem


def test_starting_values_are_round_in_feet():
    assert starting_vehicle("forklift 2", "ft", 5) == Vehicle("forklift 2", 7, 330, 1.5)
    assert starting_vehicle("Cart", "m", 5) == Vehicle("Cart", 1.2, 60, 1)
    assert starting_vehicle("Crane", "ft", 5) == Vehicle("Crane", 5)


def test_vehicles_that_flows_name_are_added_in_one_press_and_keep_their_flows():
    app = on_tab(replace(PLANT, vehicles=()), "Flows")
    settled(widget(app.button, "Add them, with starting values").click().run())
    problem = project(settled(widget(app.button, "AGV").click().run())).problem
    assert [(each.name, each.width) for each in problem.fleet] == [
        ("Forklift", 2.2),
        ("Cart", 1.2),
        ("AGV", 1.8),
    ]
    assert problem.parts.trips.sum(axis=(1, 2)).tolist() == [20, 6, 0]


def test_a_renamed_vehicle_keeps_its_flows():
    problem = after_typing(
        PLANT, "vehicles", "_frame", "_apply", {(1, "name"): "Dolly", (1, "empty_return"): 50}
    )
    assert problem.vehicles[1] == Vehicle("Dolly", 1, empty_return=0.5)
    assert problem.parts.trips.sum(axis=(1, 2)).tolist() == [20, 6]


def test_a_flow_that_changes_its_vehicle_keeps_its_products_and_cases():
    cells = {(0, "Vehicle"): "Cart", (0, "Flow"): 40}
    cells |= {(2, "From"): "Rack", (2, "To"): "Saw", (2, "Flow"): 3}
    problem = after_typing(PLANT, "flows", "_carried_frame", "_apply_carried", cells)
    assert dict(problem.forecast.by_name()) == {
        Stream("Now", "Door", "Cart"): {"Saw": {"Press": 20}},
        Stream("Later", "Frame", "Cart"): {"Saw": {"Press": 60}},
        Stream("", "Door", "Cart"): {"Press": {"Rack": 6}},
        Stream(vehicle="Forklift"): {"Rack": {"Saw": 3}},
    }


def test_several_gaps_are_added_at_once():
    app = on_tab(replace(PLANT, gaps=[Gap("Rack", "Saw", 1)]), "Facilities")
    widget(app.multiselect, "Keep each of these").set_value(["Saw", "Press"])
    widget(app.number_input, "At least (m)").set_value(10)
    widget(app.selectbox, "From").set_value("Rack")
    problem = project(settled(widget(app.button, "Add").click().run())).problem
    assert problem.gaps == (Gap("Saw", "Rack", 10), Gap("Press", "Rack", 10))


def test_the_table_of_parts_keeps_what_it_does_not_change():
    before = with_plan(PLANT, aisle_width=3, replaced=("Main",)).problem
    floor = after_typing(before, "plan_floor", "_parts_frame", "_apply_parts", {(0, "Name"): "Old"}).floor
    assert (floor.aisles[0].one_way, floor.replaced) == ("east", ("Old",))


def test_a_turn_on_the_board_reaches_todays_layout_and_its_pin():
    turn = change("facility", "Saw", [4, 16, 4, 2])
    turn["changes"][0]["rotation"] = 180
    pin = {"do": "pin", "names": ["Saw"], "pinned": True}
    problem = project(edit(on_tab(PLANT, "Floor"), "floor board", turn, pin)).problem
    assert (problem.current["Saw"].rotation, problem.pins["Saw"].rotation) == (180, 180)


def test_an_edit_of_a_proposal_finds_its_aisle_though_a_replaced_one_comes_first():
    old, new = Part("Old", (0, 21, 40, 3)), Part("Main", (0, 10, 40, 4))
    problem = with_plan(PLANT, aisles=(old, new), replaced=("Old",)).problem
    app = on_tab(problem, "Floor")
    app.session_state.visit.project = replace(project(app), layout=problem.current.as_proposal())
    main = {"kind": "aisles", "index": 0, "name": "Main"}
    edits = [
        change("aisles", "Main", [0, 10, 38, 4]),
        {"do": "one_way", **main, "to": "west"},
        {"do": "rename", **main, "to": "Spine"},
    ]
    floor = project(edit(app, "proposal", *edits)).problem.floor
    assert floor.aisles == (old, Part("Spine", (0, 10, 38, 4), "west"))


def test_choosing_travel_gives_rooms_corridors():
    clinic = flp.load("clinic")
    app = on_tab(with_plan(clinic, metric="rectilinear", aisles=(), aisle_width=None).problem, "Floor")
    floor = project(settled(widget(app.selectbox, "Distance").set_value("travel").run())).problem.floor
    assert (floor.metric, floor.aisle_width) == ("travel", 1.8)


@pytest.mark.parametrize(("size", "aisle_width"), [({"width": 9, "length": 6}, None), ({"area": 40}, 1.8)])
def test_a_blank_problem_gets_travel_and_its_building_goes_on_growing(size, aisle_width):
    first = edited(blank_problem(), **{"Facility 1": size})
    second = edited(first, **{"Facility 2": size})
    assert (first.floor.metric, second.floor.metric) == ("travel", "travel")
    assert second.floor.outline.area > first.floor.outline.area
    assert second.floor.aisle_width == aisle_width
