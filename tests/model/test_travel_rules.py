"""Each rule of the metric `travel`, just kept and just broken. The model and the checker must both say so."""

from dataclasses import replace

import numpy as np
import pytest

import flp
from benchmarks.checking import TravelCheck, waste_share
from flp.analysis.circulation import circulation
from flp.model.plan.parts import Part

AISLE = (0, 0, 30, 3)
LITTLE = 0.01
SAW = (10, 8, 4, 2)
MILL = (20, 8, 4, 2)


def hall(places, *, rotation=0, needs=None, flow=0, rooms=None, gaps=(), pinned=(), **floor):
    """30 × 20 m, with an aisle along its south wall. `rotation`, `needs` and `flow` are the first one's."""
    rooms = rooms or {}
    first = next(iter(places))
    footprints = {name: place[2:] for name, place in places.items() if name not in rooms}
    if rotation in (90, 270):
        footprints[first] = footprints[first][::-1]
    weights = np.zeros((len(places), len(places)))
    weights[0, -1] = flow
    today = flp.Layout({name: [place] for name, place in places.items()}, rotations={first: rotation})
    return flp.Problem(
        tuple(places),
        weights,
        flp.PlanFloor.rectangle(30, 20, **{"aisles": [AISLE], "metric": "travel"} | floor),
        footprints=footprints,
        areas=rooms,
        needs={first: needs or {}},
        gaps=gaps,
        current=today,
        pins=today.only(pinned),
    )


def between(first, second, **bounds):
    return [{"first": first, "second": second, **bounds}]


def behind_a_wall(opening, **options):
    """The saw and the mill lie north of a wall with one opening."""
    wall = [(0, 5, 5, 1), (5 + opening, 5, 25 - opening, 1)]
    return hall({"Saw": SAW, "Mill": (20, 3, 4, 2)}, obstacles=wall, **options)


def room(width, length, area=None, x=0, **options):
    return hall({"Exam": (x, 3, width, length)}, rooms={"Exam": area or width * length}, **options)


# Each case keeps its rule with an excess of 0, and breaks it with a little.
CASES = {
    "front clearance": (
        "clearance",
        lambda excess: hall({"Saw": SAW, "Mill": (10, 4 + excess, 4, 2)}, needs={"front_clearance": 2}),
    ),
    "front clearance, turned by 90°": (
        "clearance",
        lambda excess: hall(
            {"Saw": SAW, "Mill": (16 - excess, 8, 4, 2)}, rotation=90, needs={"front_clearance": 2}
        ),
    ),
    "back clearance, turned by 270°": (
        "obstacle",
        lambda excess: hall(
            {"Saw": SAW}, rotation=270, needs={"back_clearance": 1}, obstacles=[(15 - excess, 8, 1, 1)]
        ),
    ),
    "side clearance": (
        "wall",
        lambda excess: hall({"Saw": (1 - excess, 8, 4, 2)}, needs={"side_clearance": 1}),
    ),
    "clearance for a side that is not given": (
        "wall",
        lambda excess: hall({"Saw": (10, 17 + excess, 4, 2)}, needs={"clearance": 1, "front_clearance": 3}),
    ),
    "the corner of a clear zone": (
        "obstacle",
        lambda excess: hall(
            {"Saw": SAW}, needs={"clearance": 1}, obstacles=[(15 - excess, 11 - excess, 1, 1)]
        ),
    ),
    "the operator's place": (
        "operator",
        lambda excess: hall({"Saw": (10, 5 - excess, 4, 2)}, needs={"front_clearance": 2}),
    ),
    "other clear zones may overlap an aisle": (
        "on an aisle",
        lambda excess: hall(
            {"Saw": (10, 3 - excess, 4, 2)}, rotation=180, needs={"front_clearance": 2, "back_clearance": 1}
        ),
    ),
    "a least gap, on a diagonal": (
        "least gap",
        lambda excess: hall(
            {"Saw": SAW, "Mill": (17, 14, 4, 2)}, gaps=between("Saw", "Mill", least=5 + excess)
        ),
    ),
    "a greatest gap to a door": (
        "greatest gap",
        lambda excess: hall(
            {"Saw": SAW}, doors={"Gate": (0, 8, 1, 2)}, gaps=between("Saw", "Gate", most=9 - excess)
        ),
    ),
    "a gap between a group and a zone": (
        "least gap",
        lambda excess: hall(
            {"Saw": SAW},
            needs={"group": "Hot"},
            zones={"Paint": (20, 0, 10, 20)},
            gaps=between("Hot", "Paint", least=6 + excess),
        ),
    ),
    "a way for the vehicle": ("no way", lambda excess: behind_a_wall(2 - excess, flow=1)),
    "a stop at the side for loads": (
        "no way",
        lambda excess: hall(
            {"Saw": (10, 16 + excess, 4, 2), "Mill": MILL}, needs={"loads_out": "back"}, flow=1
        ),
    ),
    "a long side, where none is given": (
        "no way",
        lambda excess: hall(
            {"Saw": (10, 18, 4, 2), "Mill": MILL}, obstacles=[(8, 15 + excess, 8, 1)], flow=1
        ),
    ),
    "a one-way aisle": (
        "no way",
        lambda excess: hall(
            {"Saw": (20, 3, 4, 2), "Mill": (2, 3, 4, 2)},
            aisles=[Part("Main", AISLE, "east")],
            obstacles=[(10, 3, 1, 15 + excess)],
            flow=1,
        ),
    ),
    "a way for a person": ("out of reach", lambda excess: behind_a_wall(0.8 - excess)),
    "a room's door": ("door", lambda excess: room(4, 4, x=9 + excess, aisles=[(0, 0, 10, 3)])),
    "a door into another room": (
        "door",
        lambda excess: hall(
            {"Store": (3 + excess, 7, 3, 3), "Exam": (0, 3, 4, 4)},
            rooms={"Store": 9, "Exam": 16},
            needs={"entered_from": "Exam"},
        ),
    ),
    "a room's aspect": ("shape", lambda excess: room(3, 6 + excess)),
    "an aspect of its own": ("shape", lambda excess: room(2, 8 + excess, needs={"max_aspect": 4})),
    "a room's least side": ("shape", lambda excess: room(1.5 - excess, 2.5)),
    "a room's least area": ("shape", lambda excess: room(4, 5 - excess, area=20)),
    "a room's greatest area": ("shape", lambda excess: room(4, 6 + excess, area=20)),
    "copies": (
        "copies",
        lambda excess: hall(
            {"Exam #1": (0, 3, 4, 3), "Exam #2": (4, 3, 3, 4 + excess)}, rooms={"Exam #1": 12, "Exam #2": 12}
        ),
    ),
    "a corridor at a stair": (
        "stair",
        lambda excess: room(4, 4, aisles=[(0, 0, 10, 3)], stairs={"Stair": (9 + excess, 3, 3, 5)}),
    ),
    "a stair is an obstacle": (
        "obstacle",
        lambda excess: room(4, 4, stairs={"Stair": (4 - excess, 3, 3, 5)}),
    ),
}


def verdicts(problem):
    """The rules that the checker finds broken, and the model's faults."""
    breaches = TravelCheck(problem, problem.current).breaches()
    return [breach.rule for breach in breaches], problem.faults(problem.current)


@pytest.mark.parametrize("case", CASES)
def test_a_rule_that_is_just_kept(case):
    _, make = CASES[case]
    assert verdicts(make(0)) == ([], [])


@pytest.mark.parametrize("case", CASES)
def test_a_rule_that_is_just_broken(case):
    rule, make = CASES[case]
    rules, faults = verdicts(make(LITTLE))
    assert (rules, len(faults)) == ([rule], 1)


def test_a_trip_with_no_way_is_scored_as_a_person_walks_between_any_sides():
    """Round the east end of the wall, from the saw's east side to the mill's."""
    places = {"Saw": (24, 8, 4, 2), "Mill": (24, 3, 4, 2)}
    problem = hall(places, obstacles=[(0, 6, 29, 1)], aisles=[], vehicle_width=2, flow=1)
    assert verdicts(problem)[0] == ["no way"]
    assert problem.current_cost == pytest.approx(1.4 + 5 + 1.4)
    assert TravelCheck(problem, problem.current).cost() == pytest.approx(1.4 + 5 + 1.4)


@pytest.mark.parametrize(
    ("place", "doors"), [((-1, 8, 4, 2), {}), ((0, 8, 4, 2), {"Gate": (0, 8, 0.3, 2)})], ids=["wall", "door"]
)
def test_a_pin_through_a_wall_or_over_a_door_is_a_dock(place, doors):
    places = {"Dock": place, "Mill": MILL}
    assert verdicts(hall(places, doors=doors, flow=1, pinned=["Dock"])) == ([], [])
    assert all(verdicts(hall(places, doors=doors, flow=1)))


@pytest.mark.parametrize(("slot", "waste"), [(1.5, 0), (1.4, 1.4 * 4)])
def test_a_slot_between_rooms_is_waste_unless_a_square_can_enter_it(slot, waste):
    places = {"Exam": (0, 3, 4, 4), "Store": (4 + slot, 3, 4, 4)}
    problem = hall(places, rooms={"Exam": 16, "Store": 16})
    expected = pytest.approx(waste / (30 * 20), abs=1e-5)
    assert waste_share(problem, problem.current) == expected
    assert circulation(problem, problem.current).waste_share == expected


@pytest.mark.parametrize(("y", "is_crossed"), [(8.5, True), (10.5, False)])
def test_a_remark_names_an_operator_whom_other_trips_pass(y, is_crossed):
    """The cart drives straight from the saw's front to the mill's, between y = 7 and y = 8."""
    places = {"Saw": (2, 8, 4, 2), "Lathe": (10, y, 4, 2), "Mill": (20, 8, 4, 2)}
    needs = {name: {"front_clearance": 2} for name in places}
    problem = replace(hall(places, flow=5, aisles=[]), needs=needs)
    remarks = [each.sentence for each in problem.floor.remarks(problem, problem.current)]
    assert ["place at “Lathe”." in each for each in remarks] == [True] * is_crossed
