import threading

import numpy as np
import pytest

import flp
from flp.model.settings import METHODS, STARTS
from flp.samples import FAMILIES, PUBLISHED, sample
from tests.support import assert_valid, numbered, optimum, random_problem

ROUTES = [("auto", None), *((method, start) for method in METHODS for start in STARTS)]
TWO_TRIANGLES = np.kron(np.eye(2), np.triu(np.ones((3, 3)), 1))


def test_the_public_names():
    assert flp.__all__ == [
        "GridFloor",
        "InputError",
        "Layout",
        "PlanFloor",
        "Problem",
        "Result",
        "TableFloor",
        "load",
        "solve",
    ]


@pytest.mark.parametrize("seed", range(28))
def test_the_default_solver_proves_the_enumerated_optimum(seed):
    problem = random_problem(seed, 6)
    result = flp.solve(problem, seed=seed)
    assert_valid(problem, result)
    assert result.optimal
    assert result.cost == pytest.approx(optimum(problem), abs=1e-9)


@pytest.mark.parametrize(("method", "start"), ROUTES)
def test_every_route_honours_pins_and_reports_true_costs(method, start):
    for seed in range(7):
        problem = random_problem(seed, 9)
        result = flp.solve(problem, method=method, start=start, runs=3)
        assert_valid(problem, result)
        assert len(result.costs) == 3
        assert result.cost <= min(result.costs) + 1e-9


@pytest.mark.parametrize(("method", "start"), ROUTES)
@pytest.mark.parametrize(
    ("problem", "cost"),
    [
        (numbered([[0]], flp.GridFloor((".",))), 0),
        (numbered([[0]], flp.GridFloor.rectangle(2, 2)), 0),
        (numbered(np.zeros((4, 4)), flp.GridFloor.rectangle(2, 3)), 0),
        (numbered(TWO_TRIANGLES, flp.GridFloor.rectangle(3, 3)), 8),
        (numbered([[0, 2], [0, 0]], flp.GridFloor(("...",)), pins={"F0": [(0, 0)], "F1": [(0, 2)]}), 4),
        (numbered([[0, -1], [0, 0]], flp.GridFloor.rectangle(3, 3)), -4),
    ],
    ids=["one place", "one facility", "no flow", "unconnected", "all pinned", "kept apart"],
)
def test_degenerate_problems(problem, cost, method, start):
    """By hand: a triangle on a grid has sides of at least 1, 1 and 2; opposite corners lie 4 apart."""
    assert flp.solve(problem, method=method, start=start, runs=10).cost == cost


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("kazerooni-24", {}),
        ("nugent-30", {"runs": 5}),
        ("grid-36", {"method": "craft", "runs": 25}),
        ("grid-36", {"method": "anneal", "start": "random", "runs": 25}),
        ("tompkins-7", {"runs": 2}),
    ],
)
def test_the_number_of_workers_changes_nothing(name, options):
    one, three = (flp.solve(flp.load(name), seed=4, workers=workers, **options) for workers in (1, 3))
    assert (one.costs, one.layout) == (three.costs, three.layout)


@pytest.mark.parametrize("name", [*PUBLISHED, *FAMILIES])
def test_the_default_solver_reaches_each_reference_cost(name):
    """Each sample names the source of its own; see `about` in its file, or flp/samples.py."""
    assert flp.solve(flp.load(name)).cost == sample(name).reference_cost


@pytest.mark.parametrize("method", METHODS)
def test_cancel_keeps_the_best_so_far(method):
    cancel, seen = threading.Event(), []

    def progress(cost, runs):
        seen.append(cost)
        if runs >= 2:
            cancel.set()

    problem = flp.load("nugent-30")
    result = flp.solve(problem, method=method, seconds=600, progress=progress, cancel=cancel)
    assert_valid(problem, result)
    assert (result.stopped, result.cost) == ("cancelled", min(seen))


@pytest.mark.parametrize("method", METHODS)
def test_a_target_or_the_clock_ends_the_search(method):
    problem = flp.load("nugent-30")
    reached = flp.solve(
        problem, method=method, seconds=600, target=3200
    )  # 4.5% above QAPLIB's optimum of 3,062
    assert (reached.stopped, reached.cost <= 3200) == ("target", True)
    assert flp.solve(problem, method=method, seconds=0.05).stopped == "time"


def test_alternatives_are_valid_and_differ():
    problem = flp.load("kazerooni-24")
    result = flp.solve(problem)
    lengths = [
        (problem.separations(each) * problem.links).tobytes()
        for each in (result.layout, *result.alternatives)
    ]
    assert 2 <= len(set(lengths)) == len(lengths) <= 6
    assert all(problem.cost(each) >= result.cost for each in result.alternatives)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"alpha": 1.5}, "Alpha must be a number from 0 to 1, not 1.5"),
        ({"step": 0}, "The step"),
        ({"runs": 0}, "number of runs"),
        ({"seconds": float("nan")}, "time limit"),
        ({"seed": -1}, "seed"),
        ({"workers": 0}, "workers"),
        ({"cooling": 1}, "cooling factor"),
        ({"method": "magic"}, "one of auto, craft, anneal"),
    ],
)
def test_parameters_out_of_range_are_refused(options, message):
    with pytest.raises(flp.InputError, match=message):
        flp.solve(flp.load("grid-16"), **options)
