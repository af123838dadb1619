"""The board on a plan whose trips are measured as they are driven, on a bare page."""

from dataclasses import replace

import pytest

from flp.model.layout import Layout
from flp.model.plan.floor import PlanFloor
from flp.ui.components.board.data import board_data
from tests.board_driving import BareBoard
from tests.plants import CLINIC, PLANT

SAW, PRESS, RACK = (6, 17), (18, 7), (31, 16)


@pytest.fixture
def board(bare_page):
    return BareBoard(bare_page, PLANT, PLANT.current)


def last_change(board):
    [change] = board.edits[-1]["changes"]
    return change["shape"], change["rotation"]


def test_r_turns_by_quarters_and_a_drag_keeps_the_rotation(board):
    assert last_change(board.click(SAW).press("r")) == ([5, 15, 2, 4], 90)
    assert last_change(board.press("r")) == ([4, 16, 4, 2], 180)
    assert last_change(board.drag(SAW, (10, 17))) == ([8, 16, 4, 2], 180)
    rotation = board.root.get_by_label("Rotation")
    assert rotation.locator("option:checked").inner_text() == "180°, faces north"
    rotation.select_option("270")
    assert last_change(board) == ([9, 15, 2, 4], 270)
    assert board.press("p").text("faults") == ""
    assert last_change(board.click(RACK).press("r", "r")) == ([28, 15, 6, 2], 0)  # it has no front


def test_a_front_snaps_to_keep_its_operator_out_of_the_aisle(bare_page):
    deep = replace(PLANT, needs={"Press": {"front_clearance": 1.37}})
    board = BareBoard(bare_page, deep, deep.current)
    assert last_change(board.drag(PRESS, (18, 7.7)))[0] == [16, 6.63, 4, 2]
    assert board.drag((18, 7.6), (18, 8.6)).text("faults") == "“Press” has its operator's place in “Main”."


def test_the_cost_during_a_drag_is_marked_as_an_estimate(board):
    assert (board.text("cost"), board.text("verdict")) == ("Today's cost 520 flow × m", "Keeps every rule")
    # The forklift's 20 trips get 2 m longer, and the cart's 6 get 2 m shorter.
    assert board.hold(PRESS, (20, 7)).text("cost") == "Today's cost 548 flow × m (estimate)"
    assert board.text("verdict") == "Ways are not checked yet"
    board.page.mouse.up()
    assert PLANT.cost(Layout(PLANT.current | {"Press": [(18, 6, 4, 2)]}, rotations={"Press": 180})) == 548


def test_a_selected_flow_shows_its_lane_at_true_width(board):
    inside, outside = (6.9, 14.4), (7.1, 14.4)  # the forklift, 2 m wide, leaves the saw along x = 6
    before = board.colours(inside, outside)
    after = board.click(SAW).colours(inside, outside)
    assert (after[0] != before[0], after[1] == before[1]) == (True, True)


def test_a_way_that_is_too_narrow_is_marked_where_it_pinches(bare_page):
    walls = {"South wall": (12, 0, 1, 11.5), "North wall": (12, 12.5, 1, 11.5)}
    narrow = replace(PLANT, floor=replace(PLANT.floor, obstacles=walls))
    board = BareBoard(bare_page, narrow, narrow.current)
    assert "it narrows to 1 m between “South wall” and “North wall”" in board.text("faults")
    [(red, green, _)] = board.colours((12.5, 12.3))
    assert red > green + 30


def test_a_stair_is_drawn_and_an_aisle_is_made_one_way(bare_page):
    board = BareBoard(bare_page, CLINIC, CLINIC.current)
    assert board.text("cost") == "Meets 2 of 2 wishes"
    assert board.button("Stair").drag((8, 7), (10, 10)).edits[-1]["places"] == [[8, 7, 2, 3]]
    assert board.text("faults").startswith("No corridor meets the stair")
    assert board.drag((9, 8.5), (9, 7.5)).text("faults") == ""
    board.click((12, 5)).root.get_by_label("One way").select_option("west")
    assert board.edits[-1] | {"do": "one_way", "name": "Corridor", "to": "west"} == board.edits[-1]


def test_the_tools_have_round_figures_in_feet(board):
    board.button("Aisle").type("Aisle width", 2.5)
    in_feet = replace(PLANT, floor=PlanFloor.rectangle(120, 80, unit="ft", metric="travel"))
    board.show(in_feet, in_feet.current)
    assert board.button("Aisle").field("Aisle width").input_value() == "10"
    assert board.button("Columns").field("Spacing in x").input_value() == "20"
    assert board.button("Door").drag((60, 0), (70, 0)).edits[-1]["places"] == [[60, 0, 10, 1.5]]
    assert last_change(board.click(SAW).press("ArrowUp", "p", "p", "ArrowUp", "r"))[0] == [5, 16, 2, 4]


def test_a_negative_weight_beside_flows_is_drawn_and_costs_nothing():
    weights = PLANT.weights.copy()
    weights[0, 2] = -5
    plan = board_data(replace(PLANT, weights=weights), PLANT.current)["plan"]
    assert (plan["flows"], plan["apart"]) == ([(0, 1, 20), (1, 2, 6)], [(0, 2)])
