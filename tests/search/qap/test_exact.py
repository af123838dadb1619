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
from tests.support import all_layouts, finish, neighbours, numbered, optimum, random_problem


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
def test_known_optima_are_proved(name, floor, cost, proof):
    """4,818 is Chan and Tansri's (1994). All four come out of a plain enumeration of placements."""
    result = flp.solve(flp.load(name, floor=floor))
    assert (result.cost, result.lower_bound, result.proof) == (cost, cost, proof)


def test_without_a_proof_a_layout_is_not_called_optimal():
    """QAPLIB (doi:10.7488/ds/3428) gives nug30's optimum as 6,124, and counts each pair twice."""
    result = flp.solve(problem := flp.load("nugent-30"))
    assert not result.optimal
    assert problem.total_weight < result.lower_bound < result.cost == 6124 / 2  # no link is shorter than 1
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


def with_no_routes(seed, huge, share=0.15):
    """Seven facilities on a table in which some pairs of places have a huge distance."""
    rng = np.random.default_rng(seed)
    distances = rng.integers(1, 30, (7, 7)) * (1, 1 / 3)[seed % 2]
    distances = np.where(rng.random((7, 7)) < share, huge * rng.choice([1, 1, 0.1], (7, 7)), distances)
    distances = np.triu(distances, 1) + (np.tril(distances, -1) if seed % 3 else np.triu(distances, 1).T)
    weights = rng.integers(1, 10, (7, 7)) * (rng.random((7, 7)) < 0.3) * (1, 1, np.pi)[seed // 2 % 3]
    pins = {"F0": ["R0"]} if seed % 4 == 3 else {}
    return numbered(weights, flp.TableFloor(tuple(f"R{k}" for k in range(7)), distances), pins=pins)


@pytest.mark.parametrize("huge", [1e9, 1e13, 1e15])
@pytest.mark.parametrize("seed", range(12))
def test_no_route_hides_neither_the_optimum_nor_its_proof(seed, huge):
    problem = with_no_routes(seed, huge, share=0.15 if seed < 9 else 0.7)  # the last ones must use some
    least, result = optimum(problem), flp.solve(problem, seed=seed)
    assert (result.cost, result.optimal) == (pytest.approx(least, rel=1e-9), True)
    searcher = QapSearcher(problem)
    assert searcher.lower_bound(thorough=True) <= least * (1 + 1e-12)
    best, proof = finish(searcher.prove(searcher.assignment.owners(np.arange(searcher.assignment.size[0]))))
    assert (owners_cost(problem, best), proof) == (pytest.approx(least, rel=1e-9), "branch and bound")


@pytest.mark.parametrize("seed", range(6))
def test_where_rounding_could_hide_a_better_layout_nothing_is_proved(seed):
    assignment = Assignment.of(problem := with_no_routes(seed, 1e15))
    assert optimum(problem) < 1e4
    assert finish(exact.prove(assignment, np.arange(assignment.size[0])))[1] is None
    assert lower_bound(assignment) <= optimum(problem)


def test_a_row_with_a_huge_gap_is_proved_only_at_its_optimum():
    positions = np.array([0, 1, 3, 4, 1e14, 1e14 + 2, 1e14 + 3])
    floor = flp.TableFloor(tuple("abcdefg"), np.abs(positions[:, None] - positions))
    weights = np.random.default_rng(0).random((7, 7)) * np.equal.outer(*[np.arange(7) % 2] * 2)
    problem = numbered(weights, floor)
    assert finish(exact.prove(Assignment.of(problem), np.arange(7)))[1] is None
    result = flp.solve(problem)
    assert (result.cost, result.optimal) == (pytest.approx(optimum(problem), rel=1e-9), True)


@pytest.mark.parametrize("seed", range(3))
def test_craft_reaches_a_local_optimum_beside_no_route(seed):
    problem = with_no_routes(seed, 1e15)
    result = flp.solve(problem, method="craft", start="random", runs=20)
    found = np.array([problem.floor.index[places[0]] for places in result.layout.values()])
    assert result.cost <= min(map(Assignment.of(problem).cost, neighbours(found, 7))) + 1e-9
