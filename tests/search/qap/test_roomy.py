"""Grids with spare places. A mesh's optimum is one step for each link, since no two facilities are closer."""

import math
from dataclasses import replace

import numpy as np
import pytest

import flp
from flp.engines.qap import QapSearcher
from flp.engines.spare_places import windows_for
from flp.search.qap.assignment import Assignment
from flp.starts.windows import tight_windows
from tests.search.qap.test_memetic import assert_prices_add_up
from tests.support import assert_valid, finish, numbered


def mesh(rows, columns, floor, **options):
    number = np.random.default_rng(0).permutation(rows * columns).reshape(rows, columns)
    weights = np.zeros((rows * columns,) * 2)
    weights[number[:, :-1], number[:, 1:]] = weights[number[:-1], number[1:]] = 1
    return numbered(weights, floor, **options)


@pytest.mark.parametrize(
    ("shape", "floor"),
    [
        ((25, 40), flp.GridFloor.rectangle(30, 40)),
        ((7, 33), flp.GridFloor.rectangle(36, 20)),
        ((13, 13), flp.GridFloor.rectangle(14, 15, metric="euclidean")),
        ((9, 14), flp.GridFloor(("." * 12 + "#" * 10,) * 9 + ("." * 22,) * 10, metric="walking")),
    ],
    ids=["wide", "turned", "square", "L-shaped"],
)
def test_the_first_search_solves_a_mesh_on_a_roomy_floor(shape, floor):
    problem = mesh(*shape, floor)
    assert flp.solve(problem, runs=1).cost == problem.total_weight


@pytest.mark.parametrize("seed", range(6))
def test_windows_are_all_the_tight_ones(seed):
    rng = np.random.default_rng(seed)
    free = rng.random((7, 9)) < 0.8
    pins = np.argwhere(~free)[::5][: seed % 3]
    holding = {
        (right - left, bottom - top)
        for top, bottom in zip(*np.triu_indices(8, 1), strict=True)
        for left, right in zip(*np.triu_indices(10, 1), strict=True)
        if free[top:bottom, left:right].sum() >= 14
        and ((pins >= (top, left)) & (pins < (bottom, right))).all()
    }
    windows = tight_windows(np.argwhere(free), 14, pins)
    assert {window.sides for window in windows} == {
        (width, height)
        for width, height in holding
        if not {(width - 1, height), (width, height - 1)} & holding
    }
    assert all(len(window.places) >= 14 for window in windows)


def pinned_mesh(metric="rectilinear"):
    floor = flp.GridFloor.rectangle(20, 24, cell_size=2, metric=metric)
    return mesh(6, 8, floor, pins={"F0": [(12, 15)], "F1": [(15, 19)]})


@pytest.mark.parametrize("metric", ["rectilinear", "euclidean"])
def test_prices_within_a_window_add_up_to_the_full_cost(metric):
    problem, rng = pinned_mesh(metric), np.random.default_rng(0)
    whole = Assignment.of(problem)
    assignment = whole.restricted(windows_for(problem, whole)[2].places)
    assert_prices_add_up(problem, assignment, rng, cropped=True)


def test_pins_hold_and_the_number_of_workers_changes_nothing():
    problem = pinned_mesh()
    one, two = (flp.solve(problem, runs=2, workers=workers) for workers in (1, 2))
    assert_valid(problem, one)
    assert (one.costs, one.layout) == (two.costs, two.layout)


def test_a_search_leaves_its_window_where_that_is_cheaper():
    """Sixty facilities that are linked to one hub fill a diamond, with 4 · k places at distance k."""
    weights = np.zeros((61, 61))
    weights[0, 1:] = 1
    problem, rng = numbered(weights, flp.GridFloor.rectangle(15, 15)), np.random.default_rng(0)
    searcher = QapSearcher(problem)
    assert windows_for(problem, searcher.assignment)
    finish(searcher.prepare(rng))
    found = finish(searcher.search(0, 0, rng, [], -math.inf))
    assert min(map(searcher.cost, found)) == sum(4 * k * k for k in range(1, 6))


def test_facilities_that_are_kept_apart_get_the_whole_floor():
    problem = mesh(7, 7, flp.GridFloor.rectangle(12, 12))
    problem = replace(problem, weights=problem.weights - np.eye(49, k=48))
    assert windows_for(problem, Assignment.of(problem)) == []
