import threading
from dataclasses import replace

import pytest
from distributed import LocalCluster

from flp.engines.workers import threads
from flp.study import tables
from flp.study.cluster import cluster
from flp.study.compare import compare
from flp.study.experiments import CONDITIONS, EXPERIMENTS, Condition, experiment_trials, run_experiment

FEW = [Condition("grid-64", "square"), Condition("chan-tansri-9", "rectangle")]


@pytest.fixture(scope="module")
def results():
    with threads() as workers:
        return list(run_experiment(workers, FEW, 20, 0))


def test_the_conditions():
    """As in sections 4.1.2 and 4.2.2 of the paper. Each of the 9 + 4 problems has one floor of its own."""
    assert (len(EXPERIMENTS[1]), len(EXPERIMENTS[2])) == (27, 12)
    assert sum(condition.reference_cost() is not None for condition in CONDITIONS) == 9 + 4


def test_the_tables(results):
    rows = tables.experiment_rows(results)
    assert list(rows.columns[:6]) == ["problem", "floor", "start", "method", "run", "cost"]
    means = rows.groupby(["problem", "method", "start"], sort=False)["cost"].mean()
    assert tables.descriptive_table(results)["Mean"].tolist() == pytest.approx(means.tolist())
    gain = tables.difference_table(results).iloc[1]
    assert (gain["Start"], gain["Against"], gain["Significant"]) == ("RotLinks", "Random", True)
    assert gain["Gain"] == pytest.approx(
        1 - means["grid-64", "craft", "rotlinks"] / means["grid-64", "craft", "random"]
    )
    # The links of an 8 × 8 grid, and the optimum published by Chan and Tansri (1994).
    assert tables.reference_table(results)["Reference"].tolist() == [2 * 8 * 7, 4818]


def test_a_unit_force_of_one_gives_the_runs_of_the_first_release():
    """As its `flp experiment 2 --only chan-tansri-9 --only row --runs 2 --seed 7` gave them under CRAFT."""
    with threads() as workers:
        [again] = run_experiment(workers, [Condition("chan-tansri-9", "row")], 2, 7, unit_force="one")
    costs = [runs.costs for runs in again.comparison.routines[:3]]
    assert costs == [(6308, 6552), (6479, 7168), (6420, 6583)]


def test_floors_that_share_their_scatters_get_the_runs_that_each_gets_alone():
    conditions = [each for each in CONDITIONS if each.sample in ("el-baz-12", "loop-16")]

    def costs(chosen):
        with threads(1) as workers:
            return [each.comparison.all_costs for each in run_experiment(workers, chosen, 3, seed=4)]

    assert costs(conditions) == [costs([condition])[0] for condition in conditions]


def test_cancel_keeps_the_finished_conditions():
    cancel, finished = threading.Event(), []
    with threads(cancel=cancel) as workers:
        for result in run_experiment(workers, CONDITIONS, 20, 0):
            finished.append(result.condition)
            cancel.set()
    assert finished == [CONDITIONS[0]]


def test_a_dask_cluster_gives_the_same_runs(results):
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "scheduler_port": 0}
    options |= {"dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with LocalCluster(**options) as local, cluster(local.scheduler_address) as workers:
        remote = list(run_experiment(workers, FEW, 20, 0))
        [trial] = experiment_trials(FEW[1:], 20, 0)
        comparison = compare(replace(workers, cancel=threading.Event()), trial)
    assert tables.run_rows(comparison).equals(tables.run_rows(results[1].comparison))
    assert len(comparison.solver.costs) == 2
    assert tables.experiment_rows(remote).equals(tables.experiment_rows(results))
