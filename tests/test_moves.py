"""A horizon and a limit on moves, on every kind of floor, against enumeration."""

from dataclasses import replace

import numpy as np
import pytest

import flp
from flp.engines.qap import QapSearcher
from tests.support import all_layouts, assert_valid, finish, numbered, random_problem


def with_moves(seed, count=6):
    """A problem with a layout today that may break its pins, and every layout's cost, moves and outlay."""
    problem, rng = random_problem(seed, count), np.random.default_rng(seed)
    today, prices = rng.permutation(len(problem.floor.places))[:count], rng.integers(0, 90, count)
    placements, costs = all_layouts(problem)
    current = {name: [problem.floor.places[k]] for name, k in zip(problem.names, today, strict=True)}
    needs = {name: {"move_cost": int(price)} for name, price in zip(problem.names, prices, strict=True)}
    away = placements != today
    return replace(problem, current=current, needs=needs), costs, away.sum(axis=1), away @ prices


@pytest.mark.parametrize("seed", range(28))
def test_a_horizon_gives_the_least_total(seed):
    problem, costs, _, outlays = with_moves(seed)
    horizon = (0.5, 3, 7)[seed % 3]
    result = flp.solve(problem, rate=0.7, horizon=horizon, seed=seed)
    assert_valid(problem, result)
    assert horizon * 0.7 * result.cost + result.move_cost == pytest.approx(
        (horizon * 0.7 * costs + outlays).min()
    )
    assert (result.optimal, result.lower_bound) == (True, None)
    assert all(np.isclose(cost, costs).any() for cost in result.costs)  # plain costs, with no charges


@pytest.mark.parametrize("horizon", [None, 2])
@pytest.mark.parametrize("seed", range(14))
def test_a_limit_gives_the_best_layout_within_it(seed, horizon):
    problem, costs, moves, outlays = with_moves(seed)
    totals = costs + (outlays / horizon if horizon else 0)
    for limit in range(7):
        if limit < moves.min():
            with pytest.raises(flp.InputError, match=f"at most {limit} .* is pinned to"):
                flp.solve(problem, max_moves=limit)
            continue
        result = flp.solve(problem, max_moves=limit, horizon=horizon, seed=seed, workers=1)
        assert_valid(problem, result)
        total = result.cost + (result.move_cost / horizon if horizon else 0)
        assert total == pytest.approx(totals[moves <= limit].min())
        assert result.optimal and len(result.moved) <= limit


@pytest.mark.parametrize("seed", range(7))
def test_each_search_finds_it_without_the_proof(seed):
    problem, costs, moves, outlays = with_moves(seed, 7)
    charged = flp.solve(problem, horizon=2, runs=1, seed=seed)
    assert charged.cost + charged.move_cost / 2 == pytest.approx((costs + outlays / 2).min())
    assert flp.solve(problem, max_moves=5, runs=1, seed=seed).cost == pytest.approx(costs[moves <= 5].min())


@pytest.mark.parametrize("seed", range(7))
def test_enumeration_finds_it_without_a_search(seed):
    problem, costs, moves, _ = with_moves(seed)
    searcher = QapSearcher(problem, 4)
    best, proof = finish(searcher.prove(next(searcher.prepare(np.random.default_rng(0)))))
    assert (searcher.cost(best), proof) == (pytest.approx(costs[moves <= 4].min()), "enumeration")


def test_a_charge_can_outweigh_no_route():
    floor = flp.TableFloor(("a", "b", "c"), [[0, 1e12, 1], [1e12, 0, 1], [1, 1, 0]])
    needs = {name: {"move_cost": 1e6} for name in ("F0", "F1")}
    problem = numbered([[0, 1], [0, 0]], floor, current={"F0": ["a"], "F1": ["b"]}, needs=needs)
    assert flp.solve(problem, horizon=1).cost == 1
    assert flp.solve(problem, horizon=1e-7).moved == ()


def test_what_cannot_be_done_is_refused_and_what_has_no_effect_is_noted():
    problem = with_moves(0)[0]
    with pytest.raises(flp.InputError, match="needs today's layout, and there is none"):
        flp.solve(replace(problem, current={}), max_moves=2)
    with pytest.raises(flp.InputError, match="Use the default method"):
        flp.solve(problem, method="craft", horizon=2)
    with pytest.raises(flp.InputError, match="The horizon must be"):
        flp.solve(problem, horizon=-1)
    assert "no facility has a move cost" in flp.solve(replace(problem, needs={}), horizon=2).notes[-1]
