from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from flp.model.grid.block_rules import block_faults
from flp.model.grid.floor import GridFloor
from flp.model.grid.sizing import suggest_floor
from flp.model.owners import decode, owners_cost
from flp.model.problem import Problem
from flp.model.settings import AnnealSettings, ShapeRule
from flp.samples import load_sample
from flp.search.cells import BlockSearch

BOOK_CRAFT_RESULT = """
    AAAAAAAAAAGGGGGGGG AAAAAAAAAAGGGGGGGG AAAAAAAAAAGGGGGGGG CCCBBBBBBBFFGGGGGG CCCCBBBBBBFFFFFFFF
    CCCCBBBBBBFFFFFFFF CCCCBDDDDEEEEEEFFF DDDDDDDDDEEEEEEFFF DDDDDDDDDEEEEEEFFF DDDDDDDD.....EEFFF
"""  # Tompkins et al., Facilities Planning, example 6.1


def plans_of(problem, seed=0):
    return [plan for plan in BlockSearch(problem).search(0, np.random.default_rng(seed)) if plan is not None]


def chain(floor, sizes, **options):
    names = tuple(f"D{number}" for number in range(len(sizes)))
    return Problem(
        names, np.eye(len(sizes), k=1), floor, areas=dict(zip(names, sizes, strict=True)), **options
    )


@pytest.mark.parametrize("seed", range(25))
def test_every_plan_is_valid_and_costs_what_it_should(random_problem, checked_cost, seed):
    problem, rng = random_problem(seed), np.random.default_rng(seed)
    search = BlockSearch(problem)
    start = search.random_start(rng)
    improved = [search.craft(start), search.anneal(start, AnnealSettings(), rng)]
    found = plans_of(problem, seed)
    for plan in [start.owners, *improved, *found]:
        assert block_faults(problem, plan) == []
    for plan in [*improved, found[-1]]:
        assert owners_cost(problem, plan) == pytest.approx(checked_cost(problem, plan))
        assert owners_cost(problem, plan) <= start.cost + 1e-9
    assert start.cost == pytest.approx(checked_cost(problem, start.owners))
    assert (np.diff([owners_cost(problem, plan) for plan in found]) < 1e-9).all()


def test_published_costs_of_tompkins(drawn):
    """Of the first and last layouts in example 6.1 of Tompkins et al., Facilities Planning."""
    problem = load_sample("tompkins-7")
    assert problem.current_cost == pytest.approx(2974, abs=0.5)
    assert owners_cost(problem, drawn(BOOK_CRAFT_RESULT)[1]) == pytest.approx(2833.5, abs=0.05)


@pytest.mark.parametrize("seed", range(4))
def test_search_beats_the_books_best_on_tompkins(checked_cost, seed):
    """2,710 is the cost that the same book gives for MULTIPLE."""
    problem = load_sample("tompkins-7")
    plans = [plans_of(problem, (seed, run))[-1] for run in range(2)]
    assert min(checked_cost(problem, plan) for plan in plans) <= 2710


def test_a_valid_layout_of_today_comes_first_and_an_invalid_one_never(drawn):
    problem, today = drawn("AACCBB AACCBB")
    assert np.array_equal(plans_of(problem)[0], today)
    problem, today = drawn("ABABAB ABABAB")
    assert not any(np.array_equal(plan, today) for plan in plans_of(problem))


def test_results_depend_only_on_the_seed(random_problem):
    search = BlockSearch(random_problem(1))

    def run(seed):
        rng = np.random.default_rng(seed)
        plans = [search.craft(search.random_start(rng)), *search.search(0, rng)]
        return [plan.tolist() for plan in plans if plan is not None]

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(run, [5, 5])) == [run(5)] * 2


@pytest.mark.parametrize("floor", [GridFloor.rectangle(8, 8), GridFloor.rectangle(20, 20)])
def test_a_start_follows_the_scatter_plot(floor):
    problem = chain(floor, [16] * 4)
    corners = np.array([(1, 1), (0, 0), (0, 1), (1, 0)])
    owners = BlockSearch(problem).start_from(1e4 * corners - 7, np.random.default_rng(0)).owners
    centroids = np.array([floor.points[owners == block].mean(axis=0) for block in range(4)])
    assert np.array_equal(centroids > centroids.mean(axis=0), corners)


def test_a_collapsed_scatter_plot_and_no_flow_still_give_a_plan():
    problem = replace(chain(GridFloor.rectangle(6, 6), [12, 9, 8, 1]), weights=np.zeros((4, 4)))
    search, rng = BlockSearch(problem), np.random.default_rng(0)
    start = search.start_from(np.zeros((4, 2)), rng)
    for plan in (search.craft(start), search.anneal(start, AnnealSettings(), rng), plans_of(problem)[-1]):
        assert block_faults(problem, plan) == []


@pytest.mark.parametrize(
    ("before", "after"),
    [
        pytest.param("AACCCBB AACCCBB", "AABBCCC AABBCCC", id="adjacent"),
        pytest.param("AACC#BB AACC#BB", "AABB#CC AABB#CC", id="equal areas"),
        pytest.param("AA...BB AA...BB", "AABB... AABB...", id="spare floor"),
    ],
)
def test_craft_exchanges(drawn, before, after):
    problem, today = drawn(before, pins={"A": [(0, 0), (0, 1), (1, 0), (1, 1)]})
    search = BlockSearch(problem)
    start = replace(search.random_start(np.random.default_rng(0)), owners=today)
    assert np.array_equal(search.craft(start), drawn(after)[1])


def test_pins_that_fix_everything_are_the_plan(drawn):
    problem, today = drawn("AAB.", pins={"A": [(0, 0), (0, 1)], "B": [(0, 2)]})
    search, rng = BlockSearch(problem), np.random.default_rng(0)
    start = search.random_start(rng)
    for plan in (search.craft(start), search.anneal(start, AnnealSettings(), rng), *plans_of(problem)):
        assert np.array_equal(plan, today)


@pytest.mark.parametrize(
    ("floor", "sizes"),
    [
        pytest.param(GridFloor.rectangle(1, 12), [4, 3, 3, 2], id="row"),
        pytest.param(GridFloor.ring(5, 5), [5, 4, 4, 3], id="ring"),
        pytest.param(GridFloor(("....=......",) * 4), [10, 6, 14, 10], id="two full components"),
        pytest.param(
            GridFloor(("." * 14, "." * 14, "..#...#...#...", "." * 14) * 3), [70, 50, 39], id="pillars"
        ),
        pytest.param(GridFloor.rectangle(50, 50), [6, 4, 2], id="nearly empty"),
    ],
)
def test_awkward_floors(floor, sizes):
    problem = chain(floor, sizes, shape=ShapeRule(limit=1.6))
    assert block_faults(problem, plans_of(problem)[-1]) == []


def test_machines_keep_their_sides_and_turn():
    floor, shape = GridFloor.rectangle(8, 4), ShapeRule(rectangles=True, max_aspect=2)
    options = {"areas": {"Store": 7}, "footprints": {"Lathe": (1, 8)}, "shape": shape}
    problem = Problem(("Lathe", "Store"), np.eye(2, k=1), floor, **options)
    layout = decode(problem, plans_of(problem)[-1])
    assert tuple(np.ptp(layout["Lathe"], axis=0) + 1) == (8, 1)
    assert len(layout["Store"]) == 8
    assert "“Store” 8 cells for 7" in BlockSearch(problem).notes[0]


def test_machines_that_may_change_shape_are_named():
    problem = chain(GridFloor.rectangle(6, 6), [6, 8], footprints={"D0": (2, 3)})
    assert "only the area of “D0”." in BlockSearch(problem).notes[0]
    assert BlockSearch(replace(problem, shape=ShapeRule(rectangles=True))).notes == ()


def test_exchanges_in_todays_layout_come_before_any_new_plan(drawn):
    problem, _ = drawn("AACCCBB AACCCBB", pins={"A": [(0, 0), (0, 1), (1, 0), (1, 1)]})
    _, second, *_ = BlockSearch(problem).search(0, np.random.default_rng(0))
    assert np.array_equal(second, drawn("AABBCCC AABBCCC")[1])


@pytest.mark.parametrize(
    ("shape", "sizes", "rule"),
    [
        pytest.param((10, 15), [7, 11, 13, 17, 19, 23, 29, 31], ShapeRule(), id="primes"),
        pytest.param((15, 20), [60, 40, 40, 20, 80, 60], ShapeRule(rectangles=True), id="rectangles"),
        pytest.param((6, 8), [1, 2, 3, 3, 4, 5, 6, 7, 8, 9], ShapeRule(), id="tiny"),
    ],
)
def test_floors_with_no_spare_cell(checked_cost, shape, sizes, rule):
    problem = chain(GridFloor.rectangle(*shape), sizes, shape=rule)
    plan = plans_of(problem)[-1]
    assert block_faults(problem, plan) == []
    assert owners_cost(problem, plan) == pytest.approx(checked_cost(problem, plan))


@pytest.mark.parametrize("rectangles", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_suggested_floors_can_be_solved(seed, rectangles):
    rng = np.random.default_rng(seed)
    names = tuple("ABCDEFGHIJ"[: 2 + seed])
    areas = {name: rng.integers(1, 50) if seed % 2 else rng.uniform(50, 900) for name in names}
    footprints = {name: tuple(rng.integers(1, 15, 2)) for name in names[:2]} if seed % 3 == 0 else {}
    floor, shape = suggest_floor(names, areas, footprints), ShapeRule(rectangles=rectangles)
    problem = Problem(names, np.eye(len(names), k=1), floor, areas=areas, footprints=footprints, shape=shape)
    assert block_faults(problem, BlockSearch(problem).random_start(rng).owners) == []
