"""The incremental tables against full recomputation."""

import numpy as np
import pytest

import flp
from flp.compiled import lean_kernel
from flp.compiled.rng import below, new_stream, uniform
from flp.model.owners import decode
from flp.model.settings import AnnealSettings
from flp.search.qap import brief_runs
from flp.search.qap.anneal import anneal
from flp.search.qap.assignment import Assignment
from flp.search.qap.craft import craft
from flp.search.qap.exchange import Exchanges, delta, exchange, new_board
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
    found = craft(Exchanges(assignment), start)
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
    assert craft(Exchanges(assignment), start).tolist() == placement.tolist()


@pytest.mark.parametrize("seed", SEEDS[:7])
def test_annealing_returns_the_best_seen_even_if_it_never_cools(seed):
    assignment, start, full_cost, rng = set_up(seed)
    good = craft(Exchanges(assignment), start)
    found = anneal(
        Exchanges(assignment), good, AnnealSettings(acceptance=0.99, cooling=0.9999, temperatures=2), rng
    )
    assert full_cost(found) <= full_cost(good) + 1e-8


def plainly_annealed(assignment, start, settings, rng):
    """The schedule of docs/method.md on the same random numbers, with each cost computed in full."""
    (count, places), stream = assignment.size, new_stream(rng)

    def neighbour(placement):
        facility, place = draw_below(stream, count), draw_below(stream, places - 1)
        place += place >= placement[facility]
        moved = np.where(placement == place, placement[facility], placement)
        moved[facility] = place
        return moved, assignment.cost(moved) - assignment.cost(placement)

    first = -np.mean([abs(neighbour(start)[1]) for _ in range(count**2)]) / np.log(settings.acceptance)
    best = placement = start
    for temperature in first * settings.cooling ** np.arange(settings.temperatures):
        for _ in range(settings.trials * count):
            moved, change = neighbour(placement)
            if change <= 0 or (change <= 23 * temperature and draw(stream) < np.exp(-change / temperature)):
                placement = moved
                best = min(best, placement, key=assignment.cost)
    return best


@lean_kernel
def draw(stream):
    return uniform(stream)


@lean_kernel
def draw_below(stream, bound):
    return below(stream, bound)


@pytest.mark.parametrize("density", [0.1, 0.3, 1])
@pytest.mark.parametrize("updates_per_call", [10**8, 5000])
def test_annealings_short_cuts_change_no_step(density, updates_per_call, monkeypatch):
    monkeypatch.setattr("flp.search.qap.anneal.UPDATES_PER_CALL", updates_per_call)
    rng = np.random.default_rng(0)
    weights = rng.integers(-2, 9, (15, 15)) * (rng.random((15, 15)) < density)
    assignment = Assignment.of(numbered(weights, flp.GridFloor.rectangle(3, 6), pins={"F3": [(1, 1)]}))
    start, settings = rng.permutation(17)[:14], AnnealSettings(cooling=0.7, temperatures=30, trials=4)
    found = anneal(Exchanges(assignment), start, settings, np.random.default_rng(1))
    assert found.tolist() == plainly_annealed(assignment, start, settings, np.random.default_rng(1)).tolist()


@pytest.mark.parametrize("density", [0, 0.1, 1])
def test_brief_runs_in_one_call_end_where_single_runs_do(density):
    rng = np.random.default_rng(0)
    weights = rng.integers(-2, 9, (15, 15)) * (rng.random((15, 15)) < density)
    problem = numbered(weights, flp.GridFloor.rectangle(3, 6), pins={"F3": [(1, 1)]})
    exchanges, settings = Exchanges(Assignment.of(problem)), AnnealSettings(cooling=0.7, temperatures=30)
    starts = [rng.permutation(17)[:14] for _ in range(4)]

    def rngs():
        return list(map(np.random.default_rng, range(4)))

    assert brief_runs.suit_annealing(exchanges, settings)
    assert np.array_equal(
        brief_runs.craft_each(exchanges, starts), [craft(exchanges, each) for each in starts]
    )
    singly = [anneal(exchanges, start, settings, own) for start, own in zip(starts, rngs(), strict=True)]
    assert np.array_equal(brief_runs.anneal_each(exchanges, starts, settings, rngs()), singly)
