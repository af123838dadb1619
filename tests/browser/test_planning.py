"""From a spreadsheet to an adjusted layout."""

from pathlib import Path

import flp
from flp.model.words import number

INPUTS = Path(__file__).parents[1] / "inputs" / "tables" / "fixtures"


def test_a_workbook_is_solved_round_a_blocked_cell_and_a_pinned_dock(visitor):
    visitor.upload(INPUTS / "chart-shifted.xlsx").sees("What was read").click("Use this data")
    visitor.click("Floor", "tab").fill("Rows", 3).drag("floor editor", (1, 1), (1, 1), columns=3)
    visitor.click("Pin", "radio").choose("Facility", "Shipping").drag(
        "floor editor", (2, 2), (2, 2), columns=3
    )
    visitor.go("Layout").sees("Optimal: proved by")

    names = flp.load(INPUTS / "chart-shifted.xlsx").names
    drawn = {name: visitor.cells_of("proposal", name, columns=3) for name in names}
    assert drawn["Shipping"] == [(2, 2)]
    assert [(1, 1)] not in drawn.values()
    assert visitor.project()["problem"]["floor"]["cells"] == ["...", ".#.", "..."]


def test_a_failed_upload_leaves_the_problem_untouched(visitor):
    before = visitor.project()
    visitor.upload(INPUTS / "refuse-text-cell.csv").sees("refuse-text-cell.csv")
    assert visitor.page.get_by_role("button", name="Use this data").is_disabled()
    assert visitor.project() == before


def test_dragging_undoing_pinning_and_solving_again(visitor):
    problem = flp.load("chan-tansri-9")
    visitor.choose("Sample", "chan-tansri-9").go("Layout").sees("This layout costs 4,818 flow × cells.")

    def drawn():
        return {name: visitor.cells_of("proposal", name, columns=3) for name in problem.names}

    best = drawn()
    corner = next(name for name, cells in best.items() if cells == [(0, 0)])
    visitor.drag("proposal", (0, 0), (1, 1), columns=3)
    assert drawn()[corner] == [(1, 1)]
    visitor.sees(f"This layout costs {number(problem.cost(drawn()))} flow × cells.").click("Undo")
    assert drawn() == best

    visitor.drag("proposal", (0, 0), (1, 1), columns=3).plan("proposal").dblclick()
    visitor.sees("1 pinned facility stays").settle().click("Find the best layout").sees("Optimal: proved by")
    assert drawn()[corner] == [(1, 1)]


def test_the_keyboard_moves_a_facility(visitor):
    visitor.choose("Sample", "chan-tansri-9").go("Layout").click("Make this today's layout")
    for key in ("Enter", "ArrowRight", "Enter"):
        visitor.plan("proposal").press(key)
    visitor.sees("moves 2 of 9 facilities")


def test_cancel_keeps_the_best_plan_whose_blocks_can_be_exchanged(new_visitor):
    visitor = new_visitor().open().choose("Sample", "tompkins-7").go("Layout")
    visitor.click("Options").choose("Search", "For 600 s").page.keyboard.press("Escape")
    visitor.page.get_by_role("button", name="Find the best layout").click()
    visitor.sees("below today's").click("Cancel").sees("The search was cancelled.")

    def drawn():
        return {
            name[0]: visitor.cells_of("proposal", name, columns=18) for name in flp.load("tompkins-7").names
        }

    before = drawn()
    visitor.drag("proposal", before["B"][0], before["F"][0], columns=18).sees("changed by hand")
    after = drawn()
    assert after["A"] == before["A"]
    assert len(after["B"]) == len(before["B"])
    assert set(after["B"]) & set(before["F"])
    visitor.drag("proposal", before["A"][0], after["F"][0], columns=18).sees("is pinned. Unpin it first.")


def test_pasted_cells_are_read_and_a_flow_is_added_to_their_list(visitor):
    visitor.page.get_by_text("Upload or paste your own data").click()
    visitor.settle().page.get_by_text("Paste cells instead").click()
    box = visitor.page.get_by_label("Pasted cells")
    box.fill("From\tTo\tTrips\nSaw\tPaint\t9\nPaint\tPack\t4")
    box.blur()
    visitor.sees("What was read").click("Use this data").click("Flows", "tab")
    visitor.type_in_table((0, 2), "7").type_in_table((2, 0), "Pack").sees("Row 3 does not count yet")
    visitor.type_in_table((2, 1), "Saw").type_in_table((2, 2), "1")
    assert visitor.project()["problem"]["flows"] == {
        "Saw": {"Paint": 7},
        "Paint": {"Pack": 4},
        "Pack": {"Saw": 1},
    }


def test_editing_tables_from_nothing(visitor):
    visitor.click("Start from nothing").type_in_table((0, 0), "Saw").type_in_table((3, 0), "Paint")
    visitor.click("Flows", "tab").click("Matrix", "radio").type_in_table((0, 1), "12")
    problem = visitor.project()["problem"]
    assert problem["facilities"] == ["Saw", "Facility 2", "Facility 3", "Paint"]
    assert problem["flows"] == {"Saw": {"Facility 2": 12}}
    assert visitor.click("Undo").project()["problem"]["flows"] == {}
