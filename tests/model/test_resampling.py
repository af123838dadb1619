"""Other cells for the same building, and pins on rectangles that were grown to fit."""

from dataclasses import replace

import numpy as np
import pytest

import flp
from flp.editing import edits
from flp.model.settings import ShapeRule


def box(top, left, height, width):
    return tuple((row, column) for row in range(top, top + height) for column in range(left, left + width))


HALL = flp.Problem(
    ("Press", "Store", "Desk"),
    np.eye(3, k=1),
    flp.GridFloor(("......##", "......##", "========", "........", ".....#..", "........"), cell_size=2),
    areas={"Store": 32},
    footprints={"Press": (4, 8)},
    pins={"Press": box(0, 0, 2, 4), "Store": [(4, 1)]},
    current={"Press": box(0, 0, 2, 4), "Store": box(4, 0, 2, 4), "Desk": [(5, 7)]},
)


def test_smaller_cells_keep_the_building_and_all_that_is_on_it():
    fine, notes = edits.with_cell_size(HALL, 1)
    assert np.array_equal(fine.floor.grid, HALL.floor.grid.repeat(2, axis=0).repeat(2, axis=1))
    assert fine.pins == {"Press": box(0, 0, 4, 8), "Store": box(8, 2, 2, 2)}
    assert fine.current == {"Press": box(0, 0, 4, 8), "Store": box(8, 0, 4, 8), "Desk": ((10, 14),)}
    back, _ = edits.with_cell_size(fine, 2)
    assert (back.floor, back.pins, back.current, notes) == (HALL.floor, HALL.pins, HALL.current, [])


def test_larger_cells_lose_no_aisle_pillar_or_facility():
    coarse, _ = edits.with_cell_size(HALL, 4)
    assert coarse.floor.cells == ("...#", "====", "..#.")
    assert coarse.pins == {"Press": box(0, 0, 1, 2), "Store": ((2, 0),)}
    assert coarse.current == {"Press": box(0, 0, 1, 2), "Store": box(2, 0, 1, 2), "Desk": ((2, 3),)}


def test_a_pinned_machine_stays_a_whole_rectangle_and_a_rounded_building_is_noted():
    edited, notes = edits.with_cell_size(replace(HALL, floor=flp.GridFloor.rectangle(6, 8, cell_size=2)), 1.5)
    assert edited.pins["Press"] == edited.current["Press"] == box(0, 0, 3, 6)
    assert notes[0] == "In whole cells, the building of 16 × 12 becomes 16.5 × 12."
    assert "misses the areas of “Store”." in notes[1]


@pytest.mark.parametrize("size", [0.3, 0.5, 0.75, 1.25, 1.5, 2])
def test_the_flag_keeps_the_building_and_about_todays_cost(size):
    before, after = flp.load("tompkins-7"), flp.load("tompkins-7", cell_size=size)
    sides = [np.multiply(each.floor.shape, each.floor.cell_size) for each in (before, after)]
    assert np.abs(sides[0] - sides[1]).max() <= after.floor.cell_size
    assert after.current_cost == pytest.approx(before.current_cost, rel=1e-9 if size == 0.5 else 0.1)


def test_a_named_floor_in_other_cells_keeps_where_things_stand():
    edited, notes = edits.with_named_floor(HALL, "8x20", 1)
    assert edited.pins == edited.current == {"Press": box(0, 0, 4, 8)}
    assert ["“Store”" in note for note in notes] == [True, True]


@pytest.mark.parametrize(("size", "message"), [(0.1, "14,000 places, and the limit"), (0, "The cell size")])
def test_cells_that_do_not_suit_are_refused(size, message):
    with pytest.raises(flp.InputError, match=message):
        edits.with_cell_size(HALL, size)


def test_without_sizes_the_cell_size_is_the_distance_between_places():
    assert flp.load("nugent-30", cell_size=2).floor == flp.GridFloor.rectangle(5, 6, cell_size=2)


GROWN = flp.Problem(
    ("A", "B"),
    np.eye(2, k=1),
    flp.GridFloor.rectangle(6, 8),
    areas={"A": 13, "B": 6},
    shape=ShapeRule(rectangles=True),
)


@pytest.mark.parametrize("pinned", [15, 14])
def test_a_rectangle_that_was_grown_can_be_pinned(pinned):
    cells = flp.solve(GROWN, runs=1).layout["A"]
    problem = edits.with_places(GROWN, "pins", "A", cells[:pinned])
    result = flp.solve(problem, runs=1, seed=1)
    assert (len(cells), result.layout["A"], problem.faults(result.layout)) == (15, cells, [])
    assert edits.with_floor(problem, flp.GridFloor.rectangle(7, 9))[0].pins == problem.pins
    free, notes = edits.with_shape(problem, ShapeRule())
    assert (free.pins, "No longer pinned" in notes[0]) == ({}, True)


def test_a_pin_larger_than_the_area_needs_is_still_refused():
    with pytest.raises(flp.InputError, match="pinned to 20 cells, but its area is 13"):
        replace(GROWN, pins={"A": box(0, 0, 4, 5)})
