"""The search for plans of rooms along corridors. `benchmarks.checking` judges each plan."""

from dataclasses import replace

import pytest

import flp
from benchmarks.buildings import OUTLINES, building
from benchmarks.checking import Breach, TravelCheck, waste_share
from flp.engines.kinds import editor_for
from tests.solving import chain, scaled, solved

MOST_WASTE = 0.02
AREAS = {"Exam": 10, "Store": 12, "Waiting": 14, "Office": 10, "Lab": 12, "Staff": 14}


def clinic(*, scale=1, origin=0, floor=None, **options):
    """Six rooms in a chain, in a building of 16 × 10 m."""
    parts = {
        "building": [scaled((0, 0, 16, 10), scale, origin)],
        "doors": {"Entrance": scaled((0, 4, 0.3, 1.8), scale, origin)},
        "aisle_width": 1.8 * scale,
        "metric": "travel",
    }
    areas = {name: area * scale**2 for name, area in AREAS.items()}
    plan = flp.PlanFloor(**parts | (floor or {}))
    return flp.Problem(tuple(AREAS), chain(len(AREAS)), plan, areas=areas, **options)


BUILDINGS = {
    **{outline: building(0, 24, outline=outline, fill=0.55) for outline in OUTLINES},
    "drawn corridors": building(1, 24, drawn=True, fill=0.5),
    "suites": building(2, 24, suites=True, fill=0.55),
    "two rooms entered from one": clinic(
        needs={"Exam": {"entered_from": "Waiting"}, "Store": {"entered_from": "Waiting"}}
    ),
    "a room behind two others": clinic(
        needs={"Exam": {"entered_from": "Store"}, "Store": {"entered_from": "Waiting"}}
    ),
    "a pinned room": clinic(pins={"Waiting": [(4, 0, 3.5, 4)]}),
    "columns": clinic(floor={"obstacles": [(x, y, 0.4, 0.4) for x in (5, 10) for y in (0, 3.6, 9.6)]}),
    "a slanted wall": clinic(floor={"building": [[(0, 0), (19, 0), (16, 10), (0, 10)]]}),
    "feet": clinic(scale=3.3, floor={"unit": "ft"}),
    "far from the origin": clinic(origin=500_000),
    "rooms of fixed size": clinic(footprints={"Exam": (3, 4), "Store": (2, 2)}),
    "a zone": clinic(floor={"zones": {"East": (10, 0, 6, 10)}}, needs={"Exam": {"at": "East"}}),
    "gaps": clinic(gaps=[{"first": "Exam", "second": "Store", "least": 5}]),
    "a door drawn in the wall": clinic(floor={"doors": {"Entrance": (-0.4, 4, 0.3, 1.8)}}),
}


@pytest.mark.parametrize("case", BUILDINGS)
def test_a_building_gets_a_valid_plan_with_little_waste(case):
    problem = BUILDINGS[case]
    runs = 2 if case == "a slanted wall" else 1  # where one short search may leave a wedge
    assert waste_share(problem, solved(problem, runs=runs).layout) <= MOST_WASTE


def test_rooms_keep_a_limit_on_moves():
    drawn = clinic(floor={"aisles": [(0, 4, 16, 1.8)], "aisle_width": None})
    corners = (0, 0), (12, 0), (4, 0), (0, 5.8), (12, 5.8), (5, 5.8)
    today = {name: [(*corner, AREAS[name] / 4, 4)] for name, corner in zip(AREAS, corners, strict=True)}
    result = solved(replace(drawn, current=today), max_moves=2)
    assert 1 <= len(result.moved) <= 2
    assert result.appraisal.saving > 0


def test_tidy_up_lays_no_narrow_corridor_to_one_rooms_door():
    """The store is pinned 1.2 m back from the corridor."""
    places = {
        "Exam": [(0, 0, 2.5, 4)],
        "Store": [(2.5, 7, 4, 3)],
        "Waiting": [(2.5, 0, 3.5, 4)],
        "Office": [(0, 5.8, 2.5, 4)],
        "Lab": [(6, 0, 3, 4)],
        "Staff": [(9, 0, 3.5, 4)],
    }
    set_back = flp.Layout(places, aisles=[(0, 4, 16, 1.8)])
    problem = clinic(pins={"Store": places["Store"]})
    assert TravelCheck(problem, set_back).breaches() == [Breach("door", ("Store",))]
    with pytest.raises(flp.InputError, match="“Store” has no door"):
        editor_for(problem).tidy(set_back)


def test_a_limit_on_moves_is_not_refused_where_todays_corridors_were_laid():
    """Today's layout is a plan of the solver's own, in which one room has been pushed aside."""
    problem = BUILDINGS["U"]
    layout = solved(problem).layout
    [(x, y, width, length)] = layout["Room 1"]
    today = layout.updated({"Room 1": [(x + 0.5, y + 0.5, width, length)]})
    assert TravelCheck(problem, today).breaches()
    result = flp.solve(replace(problem, current=today), max_moves=2, runs=1, workers=1)
    assert len(result.moved) <= 2


def test_a_horizon_does_not_make_a_building_unsolvable():
    """Today, all the rooms lie in one heap."""
    problem = building(45, 16, outline="U", fill=0.55)
    heap = {name: [(1, 1, *room.sides)] for name, room in problem.facilities.items()}
    needs = {name: replace(room.needs, move_cost=50) for name, room in problem.facilities.items()}
    solved(replace(problem, current=heap, needs=needs), horizon=2)


def test_a_seed_gives_the_same_plan_on_any_number_of_workers():
    one, two = (solved(clinic(), runs=2, seed=4, workers=workers) for workers in (1, 2))
    assert (one.layout, one.costs) == (two.layout, two.costs)


def test_offices_in_a_hall_share_an_aisle_along_the_wall():
    machines = {f"M{number}": (3, 2) for number in range(8)}
    offices = {f"Office #{number}": 14 for number in range(1, 5)}
    floor = flp.PlanFloor([(0, 0, 40, 24)], doors={"Gate": (0, 10.5, 0.3, 3)}, aisle_width=3, metric="travel")
    problem = flp.Problem(
        (*machines, *offices),
        chain(len(machines) + len(offices)),
        floor,
        footprints=machines,
        areas=offices,
        needs={name: {"at": "outside wall"} for name in offices},
    )
    layout = solved(problem, runs=3).layout
    assert len(layout.aisles) < len(offices)
