"""A horizon and a limit on moves for blocks, against every plan of a small floor."""

import itertools

import numpy as np
import pytest

import flp
from flp.model.owners import encode
from flp.model.settings import ShapeRule

DOMINOES = "AAB. CDB. CDEE"


def every_plan(problem):
    """Each department is two cells side by side."""
    cells = problem.floor.places
    dominoes = [(a, b) for a, b in itertools.combinations(cells, 2) if np.abs(np.subtract(a, b)).sum() == 1]
    for tiles in itertools.combinations(dominoes, len(problem.names)):
        if len({cell for tile in tiles for cell in tile}) == 2 * len(tiles):
            yield from itertools.permutations(tiles)


@pytest.mark.parametrize("seed", [1, 2])
def test_the_answers_equal_those_of_enumeration(drawn, checked_cost, seed):
    rng = np.random.default_rng(seed)
    weights, prices = rng.integers(0, 9, (5, 5)) * (rng.random((5, 5)) < 0.5), rng.integers(1, 12, 5)
    needs = {name: {"move_cost": int(price)} for name, price in zip("ABCDE", prices, strict=True)}
    problem, _ = drawn(DOMINOES, weights=weights, needs=needs)
    plans = np.array(list(every_plan(problem)))
    centres, away = plans.mean(axis=2), (plans != np.array(list(problem.current.values()))).any(axis=(2, 3))
    costs = (np.abs(centres[:, :, None] - centres[:, None]).sum(axis=3) * weights).sum(axis=(1, 2))
    for limit in (1, 2, 3):
        result = flp.solve(problem, max_moves=limit, runs=2, seed=seed)
        assert checked_cost(problem, encode(problem, result.layout)) == result.cost
        assert len(result.moved) <= limit
        assert result.cost == costs[away.sum(axis=1) <= limit].min()
    for horizon in (0.7, 2):
        result = flp.solve(problem, horizon=horizon, runs=2, seed=seed)
        assert horizon * result.cost + result.move_cost == pytest.approx(
            (horizon * costs + away @ prices).min()
        )


def test_a_department_that_breaks_a_rule_today_takes_one_of_the_moves(drawn):
    problem, _ = drawn("AAAB. A..B. CC...", shape=ShapeRule(rectangles=True))
    result = flp.solve(problem, max_moves=1, runs=1)
    assert (result.moved, problem.faults(result.layout)) == (("A",), [])
    unmended = flp.solve(problem, max_moves=0, runs=1)
    assert unmended.moved == ()
    assert "Not mended, as in today's layout: “A” is not a rectangle." in unmended.notes
