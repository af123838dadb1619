"""What files leave alone in the problem that they are applied to."""

from dataclasses import replace

import numpy as np
import pytest

from flp.inputs.cad.files import DrawingFlags
from flp.inputs.tables import Context, ReadOptions, Source
from flp.inputs.tables_on_drawing import read_as_suggested
from flp.model.facilities import Needs
from flp.model.gaps import Gap
from flp.model.vehicles import Vehicle
from flp.model.wishes import WishDistances
from tests.inputs.cad import drafting
from tests.inputs.tables.support import LINKS, load

MACHINES = "Machine,Width (m),Length (m),x,y\nSaw,3,2,5,5\nMill,4,1,15,5\nPack,2,2,15,15"
FLOOR = "Kind,Name,x1,y1,x2,y2\nBuilding,Hall,0,0,30,20\nZone,Paint bay,20,0,30,20\n"
RATINGS = "From,To,Rating\nSaw,Mill,X\nSaw,Pack,A"


@pytest.mark.parametrize("share", [0.5, 0.2])
def test_ratings_add_nothing_to_the_cost_of_the_flows(share):
    plain = load(LINKS, MACHINES, FLOOR)
    at_once = load(LINKS, MACHINES, FLOOR, RATINGS, rel_share=share)
    added = load(RATINGS, base=plain, rel_share=share)
    rated_again = load(RATINGS.replace(",A", ",E"), base=added)
    resized = load("Machine,Width (m),Length (m)\nSaw,2,2", base=added)
    for problem in (at_once, added, rated_again, resized):
        assert problem.flow_share == 1 - share
        assert problem.parts.flows == pytest.approx(plain.weights)
        assert problem.flow_cost(problem.current) == pytest.approx(5 * 10 + 7 * 10)
    assert load(LINKS, base=added).is_cost_of_flows


@pytest.fixture
def plan():
    problem = load(LINKS, MACHINES, FLOOR)
    return replace(
        problem,
        floor=problem.floor.with_metric("travel"),
        gaps=(Gap("Saw", "Mill", least=2), Gap("Pack", "Paint bay", least=1)),
        vehicles=(Vehicle("Truck", 2.0),),
        wish_distances=WishDistances(x=7),
    )


@pytest.mark.parametrize("file", [LINKS, MACHINES, RATINGS, FLOOR + "Aisle,Main,0,9,30,11\n"])
def test_gaps_vehicles_and_wish_distances_stay(plan, file):
    after = load(file, base=plan)
    assert (after.gaps, after.fleet, after.wish_distances) == (plan.gaps, plan.vehicles, plan.wish_distances)


def test_a_drawing_keeps_the_vehicles_and_the_gaps_whose_ends_it_has(plan):
    drawing = Source("hall.dxf", drafting.tidy().saved())
    after = read_as_suggested([drawing], [], ReadOptions(), Context(plan), DrawingFlags()).problem
    assert (after.gaps, after.fleet) == (plan.gaps[:1], plan.vehicles)
    assert "“Pack” and “Paint bay” is gone" in " ".join(after.notes)


def test_rules_go_with_a_facility_that_the_files_drop(plan):
    rooms = replace(
        plan,
        footprints={},
        areas=dict.fromkeys(plan.names, 6),
        current={},
        needs={"Mill": Needs(entered_from="Pack")},
    )
    after = load("From,To,Qty\nSaw,Mill,5", "Room,Area\nSaw,6\nMill,6", base=rooms)
    assert (after.names, after.gaps, dict(after.needs)) == (("Saw", "Mill"), plan.gaps[:1], {})
    assert np.count_nonzero(after.weights) == 1
