"""What the rows of the facilities table do to a problem."""

from dataclasses import replace

import pytest

import flp
from flp.editing.edits import blank_problem
from flp.model.errors import InputError
from flp.model.facilities import Needs
from flp.ui.problem.drafts import filled_rows
from flp.ui.problem.facility_rows import facility_frame, with_rows
from tests.model.test_plan_edits import HALL


def edited(problem, **cells):
    """Each keyword is a facility, with the new values of some columns."""
    rows = filled_rows(facility_frame(problem))
    return with_rows(problem, [(k, row | cells.get(row["was"], {})) for k, row in rows]).problem


@pytest.mark.parametrize("sample", ["shop", "clinic", "tompkins-7", "nugent-30", "office", "workshop"])
def test_an_untouched_table_changes_nothing(sample):
    before = flp.load(sample)
    after = edited(before)
    assert (after.key, after.needs, after.current, after.ratings) == (
        before.key,
        before.needs,
        before.current,
        before.ratings,
    )


def test_a_move_cost_leaves_the_doors_in_their_order_and_so_the_result_valid():
    after = edited(HALL, Saw={"move_cost": 800})
    assert (after.names, after.key) == (HALL.names, HALL.key)


def test_every_need_and_todays_place():
    saw = {
        "name": "Big saw",
        "width": 3,
        "x": 4,
        "y": 8,
        "rotation": 90,
        "fixed": True,
        "at": None,
        "rotate": False,
    }
    lathe = {"width": None, "length": None, "area": 9, "max_aspect": 2, "min_side": 2.5, "group": " Turning "}
    after = edited(HALL, Saw=saw, Lathe=lathe, Pack={"x": 14, "move_cost": 800})
    assert after.current == {
        "Big saw": ((3, 6.5, 2, 3),),
        "Lathe": ((8.5, 6.5, 3, 3),),
        "Pack": ((13, 1, 2, 2),),
    }
    assert after.pins == {name: after.current[name] for name in ("Big saw", "Pack")}
    assert after.needs == {
        "Big saw": Needs(rotate=False),
        "Lathe": replace(HALL.needs["Lathe"], max_aspect=2, min_side=2.5, group="Turning"),
        "Pack": Needs(move_cost=800),
    }
    assert after.weights[after.index["Gate"], after.index["Big saw"]] == 8


def test_a_pin_that_was_set_on_a_proposal_stays_there():
    problem = replace(HALL, pins={"Saw": [(1, 1, 2, 2)]})
    assert edited(problem, Saw={"x": 3}).pins == problem.pins
    assert edited(problem, Saw={"fixed": False}).pins == {}


def test_group_move_cost_and_quantity_on_a_grid():
    after = edited(flp.load("chan-tansri-9"), M1={"group": "Mills", "move_cost": 5, "quantity": 2})
    assert (after.needs["M1 #2"].group, after.needs["M1 #2"].move_cost, len(after.floor.places)) == (
        "Mills",
        5,
        12,
    )


def test_sizes_typed_from_nothing_get_a_building_that_grows_with_them():
    first = edited(blank_problem(), **{"Facility 1": {"width": 4, "length": 2}})
    second = edited(first, **{"Facility 2": {"area": 400}})
    assert 8 < first.floor.outline.area < 400 < second.floor.outline.area
    drawn = replace(first, floor=type(first.floor).rectangle(50, 30))
    assert edited(drawn, **{"Facility 2": {"area": 400}}).floor == drawn.floor


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"y": None}, "needs both x and y"),
        ({"x": None, "y": None, "fixed": True}, "is fixed, so it needs today's x and y"),
        ({"rotation": 45}, "must be 0, 90, 180 or 270, not 45"),
        ({"clearance": -1}, "The clearance of “Saw” must be"),
        ({"quantity": 2.5}, "The quantity of “Saw” must be a whole number"),
        ({"name": "Gate"}, "the name of a door"),
    ],
)
def test_refusals(cells, words):
    with pytest.raises(InputError, match=words):
        edited(HALL, Saw=cells)
