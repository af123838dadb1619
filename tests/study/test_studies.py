import threading
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context

import numpy as np
import pytest

import flp
from flp.engines.kinds import methods_for
from flp.engines.workers import Workers, threads
from flp.model.settings import Settings
from flp.study.compare import compare, comparison_trial
from flp.study.statistics import verdict
from flp.study.sweep import Axis, SweepDesign, empty_sweep, run_sweep
from flp.study.tuning import tune

GRID = flp.load("grid-36")


def compared(problem, workers, runs=20):
    return compare(
        workers, comparison_trial(methods_for(problem), ("random", "rotlinks"), Settings(seed=3), runs)
    )


def swept(design):
    methods = methods_for(GRID)
    with threads() as workers:
        return list(run_sweep(workers, methods, empty_sweep(methods, design, Settings())))


def test_a_comparison_holds_the_runs_that_solve_makes():
    with threads() as workers:
        comparison = compared(GRID, workers)
    for runs in comparison.routines:
        assert runs.costs == flp.solve(GRID, method=runs.method, start=runs.start, runs=20, seed=3).costs
        assert GRID.cost(runs.best) == min(runs.costs)
    assert comparison.solver.costs == flp.solve(GRID, runs=2, seed=3).costs
    random, rotlinks = (np.mean(comparison.of(start, "craft").costs) for start in ("random", "rotlinks"))
    assert f"RotLinks + CRAFT is {1 - rotlinks / random:.1%} lower" in verdict(GRID, comparison)


def test_blocks_are_compared_too():
    with threads() as workers:
        comparison = compared(problem := flp.load("tompkins-7"), workers, runs=3)
    assert [problem.cost(runs.best) for runs in comparison.routines] == [
        min(runs.costs) for runs in comparison.routines
    ]


def test_any_executor_gives_the_same_runs():
    with threads(1) as inline, ProcessPoolExecutor(1, get_context("spawn")) as pool:
        here, there = compared(GRID, inline, 5), compared(GRID, Workers(pool, 1), 5)
    assert [runs.costs for runs in here.routines] == [runs.costs for runs in there.routines]


def test_a_study_too_large_is_refused_with_an_estimate():
    with threads(1) as workers, pytest.raises(flp.InputError, match=r"would take about \d+ hours"):
        compared(flp.load("grid-64"), workers, runs=1_000_000)


def test_a_sweep_fills_in_cell_by_cell_with_the_same_seeds():
    steps = swept(SweepDesign(Axis("alpha", 0.2, 0.95, 2), Axis("buffer", 0.03, 0.05, 2), runs=10))
    assert [len(sweep.costs) for sweep in steps] == [1, 2, 3, 4, 4]
    sweep = steps[-1]
    for costs, cell in zip(sweep.costs, sweep.design.cells(), strict=True):
        assert costs == flp.solve(GRID, method="craft", runs=10, **cell).costs
    assert sweep.measure("mean")[0, 1] == np.mean(sweep.costs[1])
    assert sweep.best_cell in sweep.like_the_best()
    assert 1 not in sweep.like_the_best()
    best = sweep.design.cells()[sweep.best_cell]
    assert sweep.fresh_costs == flp.solve(GRID, method="craft", runs=240, **best).costs[200:]


def test_annealings_parameters_are_swept_under_annealing():
    sweep = swept(SweepDesign(Axis("cooling", 0.5, 0.9, 2), Axis("trials", 1, 2, 2), runs=2))[-1]
    assert sweep.costs[0] == flp.solve(GRID, method="anneal", runs=2, cooling=0.5, trials=1).costs


@pytest.mark.parametrize(
    ("x", "message"),
    [
        (Axis("alpha", 0.5, 0.5), "“Alpha” is empty"),
        (Axis("alpha", 0.9, 0.1), "“Alpha” is reversed"),
        (Axis("alpha", 0.5, 2), "Alpha must be a number from 0 to 1"),
        (Axis("buffer", 0, 0.1), "two different parameters"),
    ],
)
def test_wrong_ranges_are_refused(x, message):
    with pytest.raises(flp.InputError, match=message):
        swept(SweepDesign(x=x))


def test_tuning_confirms_its_winner_on_fresh_seeds():
    problem = replace(flp.load("el-baz-12", floor="3x4"), links_settings=None)
    with threads() as workers:
        tuned = tune(workers, methods_for(problem), Settings())
    again = flp.solve(problem, method="craft", runs=400, **vars(tuned.winner))
    assert tuned.winner_costs == again.costs[-len(tuned.winner_costs) :]
    assert tuned.over_random(problem).low > 0
    assert tuned.over_paper(problem).amount == pytest.approx(
        1 - np.mean(tuned.winner_costs) / np.mean(tuned.paper_costs)
    )


def test_the_tuner_keeps_to_the_unit_force_in_use(monkeypatch):
    monkeypatch.setattr("flp.study.tuning.ROUNDS", ((4, 2), (2, 2)))
    monkeypatch.setattr("flp.study.tuning.CONFIRMATION_RUNS", 2)
    problem = replace(flp.load("el-baz-12"), links_settings=None, unit_force="one")
    with threads() as workers:
        tuned = tune(workers, methods_for(problem), Settings())
    assert (tuned.winner.unit_force, tuned.paper.unit_force) == ("one", "one")


def test_a_cancelled_tuning_gives_no_winner():
    cancel = threading.Event()
    with threads(cancel=cancel) as workers:
        assert tune(workers, methods_for(GRID), Settings(), lambda share: cancel.set()) is None
