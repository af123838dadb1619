"""The drawing board's gestures, on a bare page. tests/browser/test_drawing_a_plan.py has it in the app."""

from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

import flp
from flp.analysis.cost_units import cost_unit
from flp.model.background import Background
from flp.model.plan.floor import PlanFloor
from flp.model.scene import centre_of
from tests.board_driving import BareBoard, load_script

HALL = flp.Problem(
    ("Saw", "Lathe", "Office", "<b>Deburring</b> bench"),
    np.array([[0, 10, 0, 0], [0, 0, 0, 4], [1, 0, 0, 0], [0, 0, 0, 0]]),
    PlanFloor.rectangle(40, 24, obstacles={"Stairs": (34, 18, 4, 4)}, aisles={"Main": (0, 10.5, 40, 3)}),
    footprints={"Saw": (4, 2), "Lathe": (3, 2), "<b>Deburring</b> bench": (0.8, 0.6)},
    areas={"Office": 24},
    needs={"Saw": {"clearance": 1}, "Lathe": {"clearance": 0.75}},
    current={
        "Saw": [(4, 4, 4, 2)],
        "Lathe": [(20.03, 3.37, 3, 2)],
        "Office": [(10, 17, 6, 4)],
        "<b>Deburring</b> bench": [(30, 3, 0.8, 0.6)],
    },
)
SAW, LATHE, OFFICE = (6, 5), (21.53, 4.37), (13, 19)


@pytest.fixture
def board(bare_page):
    return BareBoard(bare_page, HALL, HALL.current)


def changed(board):
    """The new shape of each item in the last edit."""
    return {each["name"]: each["shape"] for each in board.edits[-1]["changes"]}


def added(board):
    return board.edits[-1]["kind"], board.edits[-1]["places"]


def test_a_facility_goes_where_it_is_dropped_and_nothing_else_moves(board):
    assert changed(board.drag(SAW, (7, 5))) == {"Saw": [5, 4, 4, 2]}
    board.button("Snap").drag((7, 5), (9.33, 6.21))
    assert changed(board)["Saw"] == pytest.approx([7.33, 5.21, 4, 2], abs=0.01)


@pytest.mark.parametrize(
    ("drop", "corner"),
    [
        ((3.1, 2.1), [1, 1]),  # its clearance from two walls
        ((12.02, 9.4), [10, 8.5]),  # the aisle's edge, and the grid
        ((17.1, 4.45), [15.03, 3.37]),  # the larger clearance from a neighbour, and in line with it
        ((30.9, 19.52), [29, 18.6]),  # its clearance from an obstacle
    ],
)
def test_a_facility_snaps(board, drop, corner):
    assert changed(board.drag(SAW, drop))["Saw"][:2] == corner


def test_cost_and_broken_rules_follow_a_drag_before_anything_is_sent(board):
    board.hold(SAW, (19, 5))
    assert (board.edits, board.text("verdict")) == ([], "1 broken rule")
    live = board.text("cost")
    board.page.mouse.up()
    dropped = {**HALL.current, "Saw": [changed(board)["Saw"]]}
    assert live == f"Today's cost {cost_unit(HALL)(HALL.cost(dropped))}"
    assert board.text("faults") == "“Saw” overlaps “Lathe”."
    assert board.button("Tidy up").edits[-1]["do"] == "tidy"


def test_escape_puts_a_dragged_facility_back(board):
    board.hold(SAW, (19, 5)).press("Escape").page.mouse.up()
    assert (board.edits, board.text("verdict")) == ([], "Keeps every rule")


def test_turning_typing_nudging_pinning_and_removing(board):
    assert changed(board.click(SAW).button("Turn")) == {"Saw": [5, 3, 2, 4]}
    assert changed(board.type("Centre x", 12.345)) == {"Saw": [11.345, 3, 2, 4]}
    board.press("ArrowUp", "ArrowUp", "Shift+ArrowLeft", "p")
    assert board.edits[2]["changes"][0]["shape"] == [10.345, 3.2, 2, 4]  # one step for the three keys
    assert board.edits[3] == {"do": "pin", "names": ["Saw"], "pinned": True, "number": 4}
    board.drag((11.3, 5.2), (15, 5))
    assert (len(board.edits), board.text("notice")) == (4, "“Saw” is pinned. Unpin it first.")
    assert board.click((11.3, 5.2), click_count=2).edits[-1]["pinned"] is False
    assert changed(board.press("Delete")) == {"Saw": None}
    assert changed(board.button("Place them").click((26, 18))) == {"Saw": [24, 17, 4, 2]}
    assert [edit["do"] for edit in board.press("Control+z", "Control+y").edits[-2:]] == ["undo", "redo"]


def test_facilities_are_placed_one_after_another_while_the_server_answers(bare_page):
    board = BareBoard(bare_page, HALL, {"Saw": HALL.current["Saw"]}).button("Place them").click((20, 5))
    board.show(HALL, {"Saw": HALL.current["Saw"], "Lathe": ((18.5, 4, 3, 2),)}, done=1).click(OFFICE)
    assert centre_of(changed(board)["Office"]) == pytest.approx(OFFICE)
    assert board.press("Escape").text("cost") == "3 of 4 facilities placed today"


def test_a_room_keeps_its_area_and_its_limits(board):
    assert changed(board.click(OFFICE).drag((16, 19), (18, 19))) == {"Office": [10, 17.5, 8, 3]}
    *_, width, length = changed(board.drag((18, 19), (25, 19)))["Office"]
    assert (width * length, width / length) == pytest.approx((24, 3))
    assert changed(board.type("Size y", 6))["Office"][2:] == [4, 6]
    assert board.type("Size y", 0).text("notice") == "Size y must be a number above 0, so it stays 6."


def test_several_are_selected_moved_and_turned_as_one(board):
    board.drag((2, 8), (25, 1.5)).drag(SAW, (8, 5))
    assert changed(board) == {"Saw": [6, 4, 4, 2], "Lathe": [22.03, 3.37, 3, 2]}
    board.press("Escape").click((8, 5)).page.keyboard.down("Shift")
    board.click(OFFICE).page.keyboard.up("Shift")
    assert changed(board.press("r")) == {"Saw": [17.5, 7.5, 2, 4], "Office": [2.5, 11.5, 4, 6]}


def test_drawing_each_kind_of_part(board):
    assert added(board.button("Obstacle").drag((26.1, 6.1), (28.1, 7.9))) == ("obstacles", [[26, 6, 2, 2]])
    assert added(board.button("Zone").click((20, 16), (30, 22))) == ("zones", [[20, 16, 10, 6]])
    assert added(board.button("Door").drag((40.1, 10.4), (40.3, 13.6))) == ("doors", [[39.5, 10.5, 0.5, 3]])
    board.button("Aisle").type("Aisle width", 2).drag((18, 12.1), (18.3, 23.9))
    assert added(board) == ("aisles", [[17, 12, 2, 12]])
    board.button("Columns").type("Spacing in y", 5).drag((30, 2), (42, 7))  # the third of each row is outside
    assert added(board)[1] == [[x, y, 0.4, 0.4] for y in (1.8, 6.8) for x in (29.8, 35.8)]


def test_editing_a_part(board):
    assert changed(board.drag((36, 20), (35, 20))) == {"Stairs": [33, 18, 4, 4]}
    assert changed(board.drag((33, 18), (31, 16))) == {"Stairs": [31, 16, 6, 6]}
    assert board.type("Name", "Pit").edits[-1]["to"] == "Pit"
    assert changed(board.button("Remove")) == {"Stairs": None}


def test_drawing_and_editing_the_outline(board):
    corners = [[0, 0], [36, 0], [36, 15], [20, 15], [20, 23], [0, 23]]
    assert board.button("Outline").click(*corners, corners[0]).edits[-1]["ring"] == corners
    assert changed(board.drag((28, 15), (28, 16)))["Outline"][2:4] == [[36, 16], [20, 16]]
    assert changed(board.drag((36, 0), (38, 1)))["Outline"][:3] == [[0, 1], [38, 1], [38, 16]]
    assert changed(board.click((10, 23), click_count=2))["Outline"][5] == [10, 23]
    assert changed(board.type("Size x", 19))["Outline"][1] == [19, 1]
    board.button("Outline").field("Add as a wing").check()
    wing = board.drag((19, 1), (26, 8)).edits[-1]
    assert (wing["ring"], wing["adds"]) == ([[19, 1], [26, 1], [26, 8], [19, 8]], True)


def test_measuring_snaps_to_edges(board):
    edit = board.button("Measure").drag((8.1, 4.1), (19.95, 3.4)).edits[-1]
    assert (edit["do"], edit["points"]) == ("measure", [[8, 4], [20.03, 3.37]])


def test_zoom_and_pan_change_the_view_alone(board):
    fitted, [pixel] = board.view, board.pixels(LATHE)
    before = board.canvas.get_attribute("data-view")
    board.click(LATHE).page.mouse.wheel(0, -400)
    expect(board.canvas).not_to_have_attribute("data-view", before)
    assert board.view[0] > 1.5 * fitted[0]
    assert board.pixels(LATHE)[0] == pytest.approx(pixel, abs=1)
    assert board.button("Show it all").view == fitted
    assert board.drag(SAW, (9, 5), button="right").view[1] == pytest.approx(fitted[1] + 3 * fitted[0], abs=1)
    assert board.button("Pan").drag(SAW, (3, 5)).view[1] == pytest.approx(fitted[1], abs=1)
    assert (board.press("+").view[0], board.edits) == (pytest.approx(1.4 * fitted[0]), [])


def test_touch(board):
    assert changed(board.touch((SAW, (12, 7)))) == {"Saw": [10, 6, 4, 2]}
    assert added(board.button("Obstacle").touch(((26, 6), (28, 8)))) == ("obstacles", [[26, 6, 2, 2]])
    scale = board.view[0]
    board.touch(((12, 7), (7, 7)), ((22, 7), (27, 7)))  # a pinch, though it starts on a facility
    assert (board.view[0], len(board.edits)) == (pytest.approx(2 * scale, rel=0.02), 2)


def test_the_keyboard_alone_selects_and_draws(board):
    assert changed(board.press("n", "n", "r")) == {"Lathe": [20.53, 2.87, 2, 3]}
    board.press("o", "ArrowDown", "Enter", "Shift+ArrowRight", "ArrowDown", "ArrowDown", "Enter")
    assert added(board) == ("obstacles", [[20, 9, 10, 2]])


def test_edits_are_sent_until_the_server_answers_and_a_refused_one_is_taken_back(board):
    board.drag(SAW, (12, 7)).drag(OFFICE, (14, 19))
    assert [edit["number"] for edit in board.edits] == [1, 2]
    assert board.show(HALL, HALL.current, done=1, refusal="No room.").text("notice") == "No room."
    board.drag(SAW, (7, 5))
    assert [edit["number"] for edit in board.edits] == [2, 3]
    assert changed(board) == {"Saw": [5, 4, 4, 2]}


def test_a_view_changes_nothing_and_a_proposal_keeps_its_floor(bare_page):
    assert (
        BareBoard(bare_page, HALL, HALL.current, "view").drag(SAW, (9, 5)).press("r", "p", "Delete").edits
        == []
    )
    board = BareBoard(bare_page, HALL, HALL.current, "proposal")
    assert board.drag((36, 20), (30, 20)).drag((20, 12), (20, 15)).click(SAW).press("Delete").edits == []
    assert changed(board.click((20, 12)).drag((10, 12), (10, 13))) == {"Main": [0, 11.5, 40, 3]}


def test_a_small_machine_gets_a_number_until_its_name_has_room(board):
    assert board.text("legend") == "4<b>Deburring</b> bench"
    board.click((30.4, 3.3)).press(*"+" * 7)
    board.root.get_by_label("Selected").select_option(label="<b>Deburring</b> bench")
    assert board.text("legend") == ""


def test_names_break_between_words_only(bare_page):
    load_script(bare_page)
    fitted = bare_page.evaluate(
        """() => [[200, 20], [60, 40], [20, 130], [30, 30]].map(
            (sides) => script.fitName("Surface grinder", ...sides, (text) => text.length / 2))"""
    )
    assert [each and (each["lines"], each["isTurned"]) for each in fitted] == [
        (["Surface grinder"], False),
        (["Surface", "grinder"], False),
        (["Surface grinder"], True),
        None,
    ]


def test_a_background_lies_under_the_plan_to_scale_and_is_in_the_png(bare_page):
    drawing = Background((5, 2, 20, 10), lines="M0 0l100000 50000")
    bare_page.evaluate(
        "(entry) => { window.flpBackgrounds = new Map([entry]); }", [drawing.key, drawing.svg(0, 0, 1)]
    )
    board = BareBoard(bare_page, replace(HALL, background=drawing), HALL.current).press("+", "ArrowLeft")
    (left, top), (right, bottom) = board.pixels((5, 12), (25, 2))
    drawn = board.root.locator(".backdrop path").evaluate("(path) => path.getBoundingClientRect().toJSON()")
    assert [drawn[side] for side in ("left", "top", "right", "bottom")] == pytest.approx(
        [left, top, right, bottom], abs=1.5
    )
    with bare_page.expect_download() as started:
        board.button("Download as PNG")
    assert started.value.path().read_bytes().startswith(b"\x89PNG")
