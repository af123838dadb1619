import math

import numpy as np
import pytest

import flp
from flp.compiled import lean_kernel
from flp.compiled.rng import new_stream
from flp.model.owners import owners_cost
from flp.search.qap.assignment import Assignment
from flp.search.qap.memetic import MemeticSearch, tabu
from flp.search.qap.memetic.pricing import move
from flp.search.qap.memetic.tables import Tables
from tests.support import assert_valid, finish, neighbours, numbered, optimum, random_problem


@lean_kernel
def make_move(layout, facility, place):
    return move(layout, facility, place)[0]


def assert_prices_add_up(problem, assignment, rng, cropped=False):
    (count, places), tables = assignment.size, Tables(problem, assignment, cropped)
    layout = tables.priced_layout(rng.permutation(places)[:count])

    def full_cost():
        return owners_cost(problem, assignment.owners(layout.place[:count].astype(int)))

    cost = full_cost()
    for facility, place in rng.integers((count, places), size=(200, 2)).tolist():
        if layout.place[facility] != place:
            cost += make_move(layout, facility, place) / tables.scale
    assert cost == pytest.approx(full_cost(), abs=1e-6)


@pytest.mark.parametrize("seed", range(28))
def test_a_priced_layouts_changes_add_up_to_the_full_cost(seed):
    problem = random_problem(seed, 5 + 6 * (seed % 5))
    assert_prices_add_up(problem, Assignment.of(problem), np.random.default_rng(seed))


@pytest.mark.parametrize("seed", range(28))
def test_the_search_alone_finds_small_optima(seed):
    problem, rng = random_problem(seed, 6), np.random.default_rng(seed)
    assignment = Assignment.of(problem)
    search = MemeticSearch(problem, assignment)
    finish(search.calibrate(rng))
    found = [each for index in range(2) for each in finish(search.search(index, 0, rng, [], -math.inf))]
    assert min(map(assignment.cost, found)) == pytest.approx(optimum(problem), abs=1e-9)


@pytest.mark.parametrize(
    ("factor", "dtype"), [(1, np.float32), (0.01, np.float32), (1e6, np.float64), (1 / 3, np.float64)]
)
def test_figures_are_narrowed_only_where_that_is_exact(factor, dtype):
    problem = numbered(factor * np.arange(36).reshape(6, 6), flp.GridFloor.rectangle(2, 3))
    assert Tables(problem, Assignment.of(problem)).priced_layout(np.arange(6)).table.dtype == dtype


@pytest.mark.parametrize("seed", range(12))
def test_tabu_search_finds_the_optimum_and_keeps_its_prices_true(seed):
    problem, rng = random_problem(seed, 6, ("table", "one-way table")[seed % 2]), np.random.default_rng(seed)
    assignment = Assignment.of(problem)
    tables, (count, places) = Tables(problem, assignment), assignment.size
    layout = tables.priced_layout(np.arange(count))
    [best] = finish(tabu.tabu_search(layout, rng, 5, tables.tolerance, -math.inf))
    assert assignment.cost(best) == pytest.approx(optimum(problem), abs=1e-9)

    # Two steps, of which the second is chosen from updated prices, take the two steepest exchanges.
    start = placement = rng.permutation(places)[:count]
    visited = []
    for _ in range(2):
        others = [
            each
            for each in neighbours(placement, places)
            if not any((each == seen).all() for seen in (start, placement))
        ]
        visited.append(placement := min(others, key=assignment.cost))
    layout = tables.priced_layout(start)
    change = (
        tabu._kick_and_search(layout, tabu.TabuMemory.blank(layout), new_stream(rng), 0, 3, 50) / tables.scale
    )
    assert assignment.cost(start) + change == pytest.approx(min(map(assignment.cost, visited)))


def test_tabu_search_is_chosen_only_where_distances_fit_no_map():
    weights, scrambled = np.random.default_rng(0).integers(1, 99, (2, 20, 20))
    names, on_a_map = tuple(map(str, range(20))), flp.GridFloor.rectangle(4, 5).distances
    problems = [numbered(weights, flp.TableFloor(names, distances)) for distances in (scrambled, on_a_map)]
    assert [tabu.is_unstructured(Assignment.of(problem)) for problem in problems] == [True, False]
    assert_valid(problems[0], flp.solve(problems[0], runs=4))


def test_a_light_flow_still_counts_beside_a_huge_one():
    """A chain can snake through the grid with every link one step long, so the optimum is Σ weight."""
    weights = np.zeros((20, 20))
    weights[np.arange(19), np.arange(1, 20)] = [1e12, *[1] * 18]
    assert flp.solve(numbered(weights, flp.GridFloor.rectangle(4, 5))).cost == 1e12 + 18
