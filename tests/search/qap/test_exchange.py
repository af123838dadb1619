"""The incremental tables against full recomputation."""

import numpy as np
import pytest

import flp
from flp.compiled import lean_kernel
from flp.model.owners import decode
from flp.model.settings import AnnealSettings
from flp.search.qap.anneal import anneal
from flp.search.qap.assignment import Assignment
from flp.search.qap.craft import craft
from flp.search.qap.exchange import delta, exchange, new_board
from tests.support import neighbours, numbered, plain_cost, random_problem

SEEDS = range(21)


@lean_kernel
def make_exchange(board, facility, place):
    change = delta(board, facility, place)
    exchange(board, facility, place)
    return change


def set_up(seed, count=7):
    problem, rng = random_problem(seed, count), np.random.default_rng(seed)
    assignment = Assignment.of(problem)

    def full_cost(placement):
        return plain_cost(problem, decode(problem, assignment.owners(placement)))

    return assignment, rng.permutation(assignment.size[1])[: assignment.size[0]], full_cost, rng


@pytest.mark.parametrize("seed", SEEDS)
def test_deltas_add_up_to_the_full_cost(seed):
    assignment, start, full_cost, rng = set_up(seed)
    board, cost = new_board(assignment, start), assignment.cost(start)
    assert cost == pytest.approx(full_cost(start))
    for _ in range(30):
        cost += make_exchange(board, *(int(rng.integers(bound)) for bound in assignment.size))
        assert cost == pytest.approx(full_cost(board.place[:-1]), abs=1e-8)


@pytest.mark.parametrize("seed", SEEDS)
def test_craft_ends_where_no_exchange_and_no_empty_place_helps(seed):
    assignment, start, full_cost, _ = set_up(seed)
    found = craft(assignment, start)
    assert full_cost(found) <= min(map(full_cost, neighbours(found, assignment.size[1]))) + 1e-8


def test_craft_takes_the_steepest_exchange_each_time():
    rng = np.random.default_rng(0)
    assignment = Assignment.of(
        numbered(rng.random((8, 8)), flp.GridFloor(("....", "#...", "...#"), metric="euclidean"))
    )
    start = placement = rng.permutation(10)[:8]
    while assignment.cost(best := min(neighbours(placement, 10), key=assignment.cost)) < assignment.cost(
        placement
    ):
        placement = best
    assert craft(assignment, start).tolist() == placement.tolist()


@pytest.mark.parametrize("seed", SEEDS[:7])
def test_annealing_returns_the_best_seen_even_if_it_never_cools(seed):
    assignment, start, full_cost, rng = set_up(seed)
    good = craft(assignment, start)
    found = anneal(assignment, good, AnnealSettings(acceptance=0.99, cooling=0.9999, temperatures=2), rng)
    assert full_cost(found) <= full_cost(good) + 1e-8
