"""Bounds, proofs and limited moves against enumeration."""

from dataclasses import replace

import numpy as np
import pytest

import flp
from flp.engines.qap import QapSearcher
from flp.model.owners import owners_cost
from flp.search.qap import exact
from flp.search.qap.assignment import Assignment
from flp.search.qap.exact.bounds import lower_bound
from tests.support import all_layouts, finish, optimum, random_problem


@pytest.mark.parametrize("seed", range(70))
def test_a_proof_from_a_poor_layout_finds_the_optimum_and_no_bound_exceeds_it(seed):
    problem = random_problem(seed, 6)
    assignment, least = Assignment.of(problem), optimum(problem)
    best, proof = finish(exact.prove(assignment, np.arange(assignment.size[0])))
    assert proof is not None
    assert owners_cost(problem, assignment.owners(best)) == pytest.approx(least, abs=1e-9)
    assert lower_bound(assignment) <= least + 1e-9


@pytest.mark.parametrize(
    ("name", "floor", "cost", "proof"),
    [
        ("chan-tansri-9", None, 4818, "branch and bound"),
        ("chan-tansri-9", "row", 6308, "dynamic programming"),
        ("el-baz-12", None, 11055, "dynamic programming"),
        ("el-baz-12", "3x4", 8040, "branch and bound"),
    ],
)
def test_published_optima_are_proved(name, floor, cost, proof):
    result = flp.solve(flp.load(name, floor=floor))
    assert (result.cost, result.lower_bound, result.proof) == (cost, cost, proof)


def test_without_a_proof_a_layout_is_not_called_optimal():
    result = flp.solve(flp.load("nugent-30"))
    assert not result.optimal
    assert 2300 < result.lower_bound < result.cost == 3062
    assert result.agreed >= 2


@pytest.mark.parametrize("seed", range(28))
def test_the_best_layout_for_each_number_of_moves(seed):
    problem = random_problem(seed, 6)
    today = np.random.default_rng(seed).permutation(len(problem.floor.places))[:6]
    current = {name: [problem.floor.places[k]] for name, k in zip(problem.names, today, strict=True)}
    problem = replace(problem, current=current)
    *_, found = QapSearcher(problem).limited_moves(6, np.random.default_rng(0))
    placements, costs = all_layouts(problem)
    moves = (placements != today).sum(axis=1)
    for count, owners in found.items():
        assert (owners[today] != np.arange(6)).sum() == count
    for limit in range(moves.min(), 7):
        best = min(owners_cost(problem, owners) for count, owners in found.items() if count <= limit)
        assert best == pytest.approx(costs[moves <= limit].min(), abs=1e-9)
