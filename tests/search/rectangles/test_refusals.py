from dataclasses import replace

import numpy as np
import pytest

import flp
from tests.support import numbered


def machines(sides, floor, **options):
    footprints = {f"F{k}": each for k, each in enumerate(sides)}
    return numbered(np.ones((len(sides),) * 2), floor, footprints=footprints, **options)


def hall(**parts):
    return flp.PlanFloor.rectangle(10, 6, **parts)


CASES = {
    "need 64 m², and the floor has 60 m² free: 4 m² short": machines([(4, 4)] * 4, hall()),
    "need 48 m² with their clearances, and the floor has 45 m² free: 3 m² short": machines(
        [(3, 3)] * 3, hall(), needs={f"F{k}": {"clearance": 1} for k in range(3)}
    ),
    "must be in “Bay” need 8 m², and it has 6 m² free: 2 m² short": machines(
        [(2, 2)] * 2, hall(zones={"Bay": (0, 0, 2, 3)}), needs={"F0": {"at": "Bay"}, "F1": {"at": "Bay"}}
    ),
    "“F0” (12 × 1 m) fits nowhere in the building. It would with sides 17% shorter": machines(
        [(12, 1)], hall()
    ),
    "or perhaps if it could turn": machines([(1, 8)], hall(), needs={"F0": {"rotate": False}}),
    "“F0” (6 × 5 m) fits nowhere": machines([(6, 5)], hall(obstacles=[(4.8, 2.8, 0.4, 0.4)])),
    "The pins break a rule, so no plan can keep them all. “F0” overlaps “F1”": machines(
        [(2, 2)] * 2, hall(), pins={"F0": [(0, 0, 2, 2)], "F1": [(1, 1, 2, 2)]}
    ),
    "“East” and “West” do not join up: a gap of 1.5 m at x = 4.75": machines(
        [(1, 1)], hall(aisles={"West": (0, 2, 4, 1), "East": (5.5, 2, 4.5, 1)})
    ),
    "The way along “Main” is broken at x = 5, y = 2.5": machines(
        [(1, 1)], hall(aisles={"Main": (0, 2, 10, 1)}, obstacles=[(4.8, 2.3, 0.4, 0.4)])
    ),
    "No aisle reaches the door “F1”: there is a gap of 2.8 m to “Main”": numbered(
        np.ones((2, 2)), hall(aisles={"Main": (0, 2, 10, 1)}, doors={"F1": (4, 5.8, 1, 0.2)})
    ),
    "no room anywhere for an aisle 4 m wide": machines(
        [(1, 1)], hall(aisle_width=4, obstacles=[(3, 3, 4, 0.2)])
    ),
    "Aisles of this width cannot be joined up. No aisle reaches the door": numbered(
        np.ones((3, 3)),
        hall(aisle_width=2, obstacles=[(5, 0, 0.2, 5)], doors={"F1": (0, 1, 0.1, 1), "F2": (9.9, 1, 0.1, 1)}),
    ),
    "A plan was found with each of them 35% smaller. Try": machines([(4, 4)] * 3, hall()),
}


@pytest.mark.parametrize("message", CASES)
def test_a_refusal_says_what_is_short_and_by_how_much(message):
    with pytest.raises(flp.InputError) as refusal:
        flp.solve(CASES[message], runs=1, workers=1)
    assert message in str(refusal.value)


def test_a_door_that_no_flow_names_and_no_aisle_reaches_gets_only_a_remark():
    problem = machines([(1, 1)], hall(aisles={"Main": (0, 2, 10, 1)}, doors={"Exit": (4, 5.8, 1, 0.2)}))
    assert "No aisle reaches the door “Exit”" in problem.floor.remarks(problem)[0].sentence
    assert problem.faults(flp.solve(problem, runs=1).layout) == []


def test_the_limits():
    with pytest.raises(flp.InputError, match="1 to 600 facilities, not 601"):
        replace(
            machines([(1, 1)], hall()),
            names=tuple(map(str, range(601))),
            weights=np.zeros((601, 601)),
            footprints={},
        )
    with pytest.raises(flp.InputError, match="5,001 obstacles, and the limit is 5,000"):
        hall(obstacles=[(0, 0, 1, 1)] * 5001)
