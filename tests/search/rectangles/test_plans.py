"""The plan solver as a whole. `benchmarks.checking` judges each plan, and shares no code with it."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
import shapely

import flp
from benchmarks.checking import Check, box, checked_cost, gap
from benchmarks.halls import hall
from flp import Layout
from tests.support import numbered

MAIN_AISLE = (0, 10.5, 42, 3)


def random_hall(seed, **options):
    rng = np.random.default_rng(seed)
    drawn = {
        "count": int(rng.integers(4, 11)),
        "fill": rng.choice([0.3, 0.45, 0.6, 0.75, 0.9]),
        "shape": rng.choice(["box", "L"]),
        "rooms": rng.choice([0, 0.5, 1]),
        "clearance": rng.choice([0, 0.6]),
        "needs": rng.random() < 0.6,
    } | options
    drawn.setdefault("columns", int(rng.integers(7)) * (drawn["fill"] < 0.5 and not drawn["needs"]))
    return hall(seed, **drawn)


def solved(problem, **options):
    result = flp.solve(problem, **{"runs": 1, "workers": 1} | options)
    checked_cost(problem, result)
    return result


def shop(**floor):
    problem = flp.load("shop")
    return replace(problem, floor=replace(problem.floor, metric="", **floor))


@pytest.mark.parametrize("seed", range(30))
def test_every_plan_keeps_every_rule_and_has_its_cost(seed):
    problem = random_hall(seed, metric=("rectilinear", "euclidean")[seed % 3 == 0])
    result = solved(problem, runs=2, seed=seed)
    assert [Check(problem, layout).breaches() for layout in result.alternatives] == [[]] * len(
        result.alternatives
    )


@pytest.mark.parametrize("seed", range(16))
def test_routes_are_the_shortest_and_cross_nothing(seed):
    aisles = {"aisle_width": 1.5} if seed % 2 else {"ribs": seed % 3}
    problem = random_hall(seed, fill=0.3, needs=seed % 4 == 1, **aisles)
    layout = solved(problem, seed=seed).layout
    check, routes = Check(problem, layout), problem.scene(layout).routes
    solid = shapely.union_all([box(each, -1e-4) for each in (*check.places.values(), *check.obstacles)])
    assert len(routes) == np.count_nonzero(problem.weights)
    distances = check.distances()
    for route in routes:
        line = shapely.LineString(route.points)
        assert line.length == pytest.approx(distances[route.source][route.target], abs=1e-3)
        assert not line.intersects(solid)
        assert check.building.buffer(1e-4).covers(line)


@pytest.mark.parametrize(
    "problem", [shop(aisle_width=3), hall(3, 14, 0.35, shape="L", needs=True, aisle_width=2)]
)
def test_laid_aisles_join_up_and_have_no_stubs(problem):
    layout = solved(problem, runs=2).layout
    aisles, check = layout.aisles, Check(problem, layout)
    assert shapely.union_all([box(aisle, 1e-6) for aisle in aisles]).geom_type == "Polygon"
    feet = [(*check.leg(name)[2], 0, 0) for name in layout]
    for x, y, width, length in aisles:
        side = min(width, length)
        others = [*feet, *check.doors.values(), *(each for each in aisles if each != (x, y, width, length))]
        for end in ((x, y, side, side), (x + width - side, y + length - side, side, side)):
            assert min(gap(end, other) for other in others) <= 1e-6


def test_laid_aisles_join_drawn_ones_that_do_not_meet():
    problem = shop(aisles=[(0, 10.5, 10, 3), (30, 10.5, 12, 3)], aisle_width=2)
    assert np.isfinite(solved(problem).cost)


def test_the_shop_costs_what_its_tables_say_and_the_solver_far_less():
    problem = flp.load("shop")
    assert (
        problem.current_cost == Check(problem, problem.current).cost() == 6_101_350
    )  # summed from the routings
    assert solved(problem).cost < 1_600_000


def test_a_chain_of_rooms_reaches_its_optimum():
    """Strips across a 6 × 2 floor: no two centres can be closer than their half widths allow."""
    areas = {"F0": 2, "F1": 4, "F2": 2, "F3": 4}
    needs = {name: {"max_aspect": 2} for name in areas}
    problem = numbered(np.eye(4, k=1), flp.PlanFloor.rectangle(6, 2), areas=areas, needs=needs)
    assert solved(problem, runs=3).cost == pytest.approx(4.5)


@pytest.mark.parametrize("cells", [("...", "...", "..."), (".#..", "....", "#..#")])
def test_unit_machines_on_a_full_floor_reach_the_proved_optimum_of_the_grid(cells):
    grid = replace(flp.load("chan-tansri-9"), floor=flp.GridFloor(cells))
    blocked = [(x, y, 1, 1) for y, row in enumerate(cells) for x, cell in enumerate(row) if cell == "#"]
    floor = flp.PlanFloor.rectangle(len(cells[0]), len(cells), obstacles=blocked)
    exact = flp.solve(grid)
    assert exact.optimal
    plan = replace(grid, floor=floor, footprints=dict.fromkeys(grid.names, (1, 1)))
    assert solved(plan, runs=3).cost == pytest.approx(exact.cost)


def test_machines_along_one_side_of_an_aisle_reach_the_optimum_of_enumeration():
    lengths, weights = np.array([3, 9, 2, 7, 4, 6]), np.random.default_rng(1).integers(0, 9, (6, 6))
    np.fill_diagonal(weights, 0)
    costs = []
    for order in map(list, itertools.permutations(range(6))):
        centres = np.empty(6)
        centres[order] = np.cumsum(lengths[order]) - lengths[order] / 2
        costs.append((weights * (np.abs(centres[:, None] - centres) + 1)).sum())
    problem = numbered(
        weights,
        flp.PlanFloor.rectangle(50, 2, aisles=[(0, 1, 50, 1)]),
        footprints={f"F{k}": (length, 1) for k, length in enumerate(lengths)},
        needs={f"F{k}": {"rotate": False} for k in range(6)},
    )
    assert solved(problem, runs=3).cost == pytest.approx(min(costs))


def test_a_slanted_building_far_from_the_origin():
    corners = np.array([(0, 0), (30, 4), (26, 22), (12, 14), (3, 20)]) + np.array([650_000, 5_200_000])
    base = hall(5, 8, 0.4, rooms=0.5, clearance=0.5)
    assert solved(replace(base, floor=flp.PlanFloor([corners]))).cost > 0


def test_facilities_without_flows_stay_together():
    problem = numbered(
        np.zeros((6, 6)), flp.PlanFloor.rectangle(100, 100), footprints={f"F{k}": (2, 3) for k in range(6)}
    )
    corners = np.array([place[:2] for (place,) in solved(problem).layout.values()])
    assert np.ptp(corners, axis=0).max() < 10


@pytest.mark.parametrize("floor", [{}, {"aisles": [(0, 3, 9, 1)]}, {"aisle_width": 1}])
@pytest.mark.parametrize("pins", [{}, {"F0": [(1, 1, 2, 1)]}])
def test_one_facility(floor, pins):
    problem = numbered([[0]], flp.PlanFloor.rectangle(9, 7, **floor), footprints={"F0": (2, 1)}, pins=pins)
    assert solved(problem).cost == 0


@pytest.mark.parametrize("problem", [shop(), shop(aisle_width=3), hall(1, 8, 1, rooms=1)])
def test_the_result_is_the_same_on_any_number_of_workers(problem):
    one, two = (flp.solve(problem, runs=2, seed=4, workers=workers) for workers in (1, 2))
    assert (one.layout, one.costs) == (two.layout, two.costs)


@pytest.mark.parametrize("start", ["links", "spectral"])
def test_a_scatter_plot_can_seed_the_search(start):
    assert solved(shop(), start=start).cost != solved(shop()).cost


def test_the_papers_methods_are_refused_with_a_reason():
    with pytest.raises(flp.InputError, match="work on cells"):
        flp.solve(shop(), method="craft")


def test_few_moves_go_first_to_mending_what_today_breaks():
    problem = shop(aisles=[MAIN_AISLE])
    walled_in = len(problem.faults(problem.current))
    assert 0 < len(solved(problem, max_moves=walled_in).moved) <= walled_in


@pytest.mark.parametrize("aisles", [{}, {"aisle_width": 1}])
def test_alike_machines_exchange_places_round_a_door_and_a_pin(aisles):
    weights = np.random.default_rng(5).integers(0, 9, (13, 13)) ** 2
    problem = numbered(
        weights,
        flp.PlanFloor.rectangle(12, 9, doors={"F0": (0, 4, 0.2, 1)}, **aisles),
        footprints={f"F{k}": (2, 1) for k in range(1, 13)},
        pins={"F1": [(9, 7, 2, 1)]},
    )
    result = solved(problem)
    for one, other in itertools.combinations(problem.names[2:], 2):
        exchanged = {**result.layout, one: result.layout[other], other: result.layout[one]}
        assert problem.cost(Layout(exchanged, aisles=result.layout.aisles)) >= result.cost - 1e-6
