"""The plan floor's rules and distances, on cases small enough to work out by hand."""

import pickle

import numpy as np
import pytest

import flp
from flp import Layout
from flp.project.file import read_project, write_project
from flp.project.project import Project
from tests.support import numbered

L_SHAPE = [(0, 0, 20, 10), (0, 10, 8, 6)]
PARTS = {
    "obstacles": {"Column": (10, 5, 1, 1)},
    "doors": {"Gate": (19.8, 1, 0.2, 3)},
    "zones": {"Bay": (0, 0, 6, 6)},
}


def sentences(place, needs=None, room=False, other=(0, 13, 2, 2)):
    sizes = (
        {"areas": {"F0": 6}, "footprints": {"F1": (2, 2)}}
        if room
        else {"footprints": {"F0": (3, 2), "F1": (2, 2)}}
    )
    problem = numbered(np.zeros((2, 2)), flp.PlanFloor(L_SHAPE, **PARTS), needs={"F0": needs or {}}, **sizes)
    return [fault.sentence.removeprefix("“F0” ") for fault in problem.faults({"F0": [place], "F1": [other]})]


@pytest.mark.parametrize(
    ("arguments", "breach"),
    [
        (((7, 9, 3, 2),), "is not inside the building."),
        (((0.5, 3, 3, 2), {"clearance": 1}), "is nearer than 1 m to a wall."),
        (((9, 4, 3, 2),), "overlaps “Column”."),
        (((6.5, 4, 3, 2), {"clearance": 1}), "is 0.5 m from “Column”, and needs 1 m."),
        (((17, 1, 3, 2),), "overlaps “Gate”."),
        (((2.4, 12, 3, 2), {"clearance": 0.5}), "is 0.4 m from “F1”, and needs 0.5 m."),
        (((1, 1, 2, 3), {"rotate": False}), "is turned, which it may not be."),
        (((1, 1, 6, 1),), "is 6 × 1, but its sides are 3 × 2."),
        (((1, 1, 2, 2), None, True), "has an area of 4, and needs 6."),
        (((1, 1, 6, 1), None, True), "is 6.00 times as long as wide, and the limit is 3."),
        (((1, 1, 4, 1.5), {"min_side": 2}, True), "is 1.5 m wide, and needs 2 m."),
        (((4, 1, 3, 2), {"at": "Bay"}), "is not inside “Bay”."),
        (((15, 1, 3, 2), {"at": "Gate"}), "is 1.8 m from “Gate”, and must be within 1 m."),
        (((6, 8, 3, 2), {"at": "outside wall"}), "has no side along an outside wall."),
    ],
)
def test_each_rule(arguments, breach):
    assert sentences(*arguments) == [breach]


@pytest.mark.parametrize(
    "arguments",
    [
        ((6, 2, 3, 2), {"clearance": 1}),
        ((16.8, 1, 3, 2), {"at": "Gate"}),
        ((15.3, 1, 3, 2), {"at": "Gate", "clearance": 0.5}),
        ((12, 7, 3, 2), {"at": "outside wall", "clearance": 1}),
        ((2, 13, 3, 2), None),
    ],
)
def test_what_just_keeps_the_rules(arguments):
    assert sentences(*arguments) == []


def routed(aisles, layout, **parts):
    floor = flp.PlanFloor.rectangle(20, 20, aisles=aisles, **parts)
    count = len(layout) + len(floor.doors)
    problem = numbered(np.eye(count, k=count - 1), floor, footprints=dict.fromkeys(layout, (2, 2)))
    layout = {name: [(*corner, 2, 2)] for name, corner in layout.items()}
    return problem.cost(layout), [fault.names for fault in problem.faults(layout)]


MAIN = (0, 4, 20, 2)


@pytest.mark.parametrize(
    ("aisles", "layout", "cost"),
    [
        ([MAIN], {"F0": (1, 1), "F1": (11, 6)}, 2 + 10 + 1),
        ([MAIN, (14, 6, 2, 14)], {"F0": (1, 1), "F1": (11, 15)}, 2 + 13 + 11 + 2),  # touches in a T
        ([MAIN, (14, 0, 2, 20)], {"F0": (1, 1), "F1": (11, 15)}, 2 + 13 + 11 + 2),  # crosses
        ([(0, 4, 10, 2), (10, 5, 10, 2)], {"F0": (1, 1), "F1": (15, 8)}, 2 + 14 + 1 + 2),  # a jog
        ([(0, 4, 10, 2)], {"F0": (1, 1), "F1": (13, 4)}, 2 + 8 + 3),  # straight past the aisle's end
    ],
)
def test_a_distance_is_two_legs_and_the_way_between(aisles, layout, cost):
    assert routed(aisles, layout) == (cost, [])


def test_a_blocked_leg_gives_way_to_a_longer_one():
    aisles, layout = [MAIN, (14, 6, 2, 14)], {"F0": (1, 1), "F1": (5, 8)}
    assert routed(aisles, layout, obstacles=[(5.8, 7, 0.4, 0.4)]) == (2 + 13 + 4 + 8, [])


def test_one_that_is_walled_in_is_scored_and_marked():
    assert routed([MAIN], {"F0": (1, 10), "F1": (1, 7), "F2": (11, 6)}) == (5 + 10 + 1, [("F0",)])


def test_a_flow_to_a_door_ends_at_its_centre():
    assert routed([MAIN], {"F0": (1, 1)}, doors={"F1": (19, 4, 1, 2)}) == (2 + 17.5, [])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: flp.PlanFloor([[(0, 0), (4, 4), (4, 0), (0, 4)]]), "crosses itself or has no area, at 2, 2"),
        (lambda: flp.PlanFloor.rectangle(0, 4), "both sides must be above 0"),
        (lambda: flp.PlanFloor.rectangle(4, 4, obstacles={"Post": (1, 1, np.nan, 1)}), "The obstacle “Post”"),
        (lambda: flp.PlanFloor.rectangle(4, 4, metric="aisles"), "needs some"),
        (lambda: flp.PlanFloor.rectangle(4, 4, aisle_width=5), "aisle width"),
        (lambda: sentences((0, 0, 3, 2), {"at": "Dock"}), "no door or zone of this floor"),
        (lambda: sentences((0, 0, 3, 2), {"clearence": 1}), "A need of “F0” must be one of"),
        (lambda: sentences((0, 0, 3, 2), {"min_side": 3}, True), "even a square"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(flp.InputError, match=message):
        make()


def test_wishes():
    floor = flp.PlanFloor.rectangle(20, 20, aisles=[(0, 2, 20, 1.5)])
    ratings = [("F0", "F1", "A"), ("F0", "F2", "E"), ("F1", "F3", "E"), ("F0", "F3", "X"), ("F1", "F2", "U")]
    problem = numbered(np.zeros((4, 4)), floor, areas={f"F{k}": 4 for k in range(4)}, ratings=ratings)
    layout = {"F0": [(0, 0, 2, 2)], "F1": [(2, 0, 2, 2)], "F2": [(0, 3.5, 2, 2)], "F3": [(9, 0, 2, 2)]}
    assert [(wish.letter, wish.is_met) for wish in problem.wishes(layout)] == [
        ("A", True),
        ("E", True),
        ("E", False),
        ("X", True),
    ]


def test_laid_aisles_belong_to_their_layout_in_a_file_and_a_pickle():
    problem = numbered([[0, 1], [0, 0]], flp.PlanFloor.rectangle(20, 20, aisle_width=2))
    places = {"F0": ((1, 1, 1, 1),), "F1": ((11, 6, 1, 1),)}
    layout = Layout(places, aisles=[MAIN])
    assert problem.cost(layout) == 3 + 10 + 1
    with pytest.warns(UserWarning, match="this layout has none"):
        assert problem.cost(places) == 15
    assert layout != Layout(places, aisles=[(0, 3, 20, 2)])
    again = read_project(
        write_project(Project(problem, layout=layout, scenarios={"S": layout})).encode(), "p.json"
    )
    assert again.layout == again.scenarios["S"] == pickle.loads(pickle.dumps(layout)) == layout
