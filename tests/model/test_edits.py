import pytest

import flp
from flp.editing import edits
from flp.editing.edits import FacilityRow
from flp.model.grid.cells import BLOCKED

PROBLEM = flp.Problem(
    ("A", "B", "C"),
    [[0, 1, 2], [3, 0, 4], [5, 6, 0]],
    flp.GridFloor.rectangle(2, 2),
    pins={"A": [(0, 0)]},
    current={"A": [(0, 0)], "B": [(0, 1)], "C": [(1, 0)]},
)


def test_renaming_and_removing_keep_the_flows_pins_and_places_of_the_rest():
    edited, notes = edits.with_facilities(PROBLEM, [FacilityRow("C", "C"), FacilityRow("Dock", "A")])
    assert edited.weights.tolist() == [[0, 5], [2, 0]]
    assert edited.pins == {"Dock": ((0, 0),)}
    assert edited.current == {"C": ((1, 0),), "Dock": ((0, 0),)}
    assert notes == ["Removed with their flows: “B”."]


def test_the_floor_grows_for_new_facilities():
    rows = [*(FacilityRow(name, name) for name in "ABC"), FacilityRow("D"), FacilityRow("E")]
    edited, notes = edits.with_facilities(PROBLEM, rows)
    assert edited.floor.shape == (2, 3)
    assert edited.current == PROBLEM.current
    assert not edited.weights[3:].any()
    assert "to make room" in notes[0]


def test_blocking_a_cell_drops_only_what_stood_on_it():
    edited, notes = edits.with_cells(PROBLEM, [(0, 0)], BLOCKED)
    assert (edited.pins, list(edited.current)) == ({}, ["B", "C"])
    assert [note.endswith("“A”.") for note in notes] == [True, True]


def test_a_pillar_in_a_block_takes_only_its_own_cell_from_todays_layout():
    plant = flp.load("furniture-plant")
    edited, notes = edits.with_cells(plant, [plant.current["Assembly"][0]], BLOCKED)
    assert edited.current["Assembly"] == plant.current["Assembly"][1:]
    assert notes == ["Smaller in today's layout, by the cells drawn over: “Assembly”."]


def test_blocking_too_much_is_refused():
    with pytest.raises(flp.InputError, match="3 facilities but only 2 places"):
        edits.with_cells(PROBLEM, [(1, 0), (1, 1)], BLOCKED)


def test_placing_a_facility_on_another_exchanges_them():
    edited = edits.with_places(PROBLEM, "current", "B", [(1, 0)])
    assert edited.current == {"A": ((0, 0),), "B": ((1, 0),), "C": ((0, 1),)}


def test_repeated_links_add_up():
    edited = edits.with_links(PROBLEM, [("A", "B", 1), ("A", "B", 2.5), ("C", "A", -1)])
    assert edited.weights.tolist() == [[0, 3.5, 0], [0, 0, 0], [-1, 0, 0]]


@pytest.mark.parametrize(("metric", "exponent"), [("Euclidean", 2), ("3", 3), ("inf", float("inf"))])
def test_a_metric_by_name_or_power(metric, exponent):
    assert edits.with_metric(PROBLEM, metric).floor.exponent == exponent
