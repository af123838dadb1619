"""The paper's routines, the experiments, a sweep and a tuning, on every core, beside their estimates.

python -m benchmarks.studies
"""

from collections.abc import Iterator

import numpy as np

import flp
from benchmarks.common import print_table, timed
from flp.engines.kinds import methods_for
from flp.engines.runs import Routine
from flp.engines.workers import Workers, threads
from flp.model.settings import UNIT_FORCES, Settings
from flp.study.compare import Trial, compare, comparison_trial, run_trials
from flp.study.experiments import CONDITIONS, EXPERIMENTS, STARTS, experiment_trials, run_experiment
from flp.study.statistics import gain
from flp.study.sweep import Axis, SweepDesign, empty_sweep, run_sweep, sweep_trials
from flp.study.tuning import tune

GAIN_RUNS = 400


def rows(workers: Workers) -> Iterator[list[str]]:
    def row(name: str, seconds: float, core_seconds: float | None = None) -> list[str]:
        return [name, f"{seconds:.2f} s", f"{core_seconds / workers.count:.1f} s" if core_seconds else ""]

    for name in ("grid-64", "nugent-30", "shop", "furniture-plant"):
        trial = comparison_trial(methods_for(flp.load(name)), STARTS, Settings(), 100)
        seconds = timed(lambda trial=trial: compare(workers, trial))
        yield row(f"Six routines × 100 runs, {name}", seconds, trial.core_seconds)

    methods = methods_for(flp.load("grid-36"))
    sweep = empty_sweep(
        methods, SweepDesign(Axis.usual("alpha", 10), Axis.usual("buffer", 10), 20), Settings()
    )
    estimate = sum(trial.core_seconds for trial in sweep_trials(methods, sweep))
    yield row(
        "10 × 10 sweep of 20 runs, grid-36", timed(lambda: list(run_sweep(workers, methods, sweep))), estimate
    )
    yield row(
        "Tune for me, nugent-30", timed(lambda: tune(workers, methods_for(flp.load("nugent-30")), Settings()))
    )

    results = []
    seconds = timed(lambda: results.extend(run_experiment(workers, CONDITIONS, 100, 0)), repeats=1)
    estimate = sum(trial.core_seconds for trial in experiment_trials(CONDITIONS, 100, 0))
    yield row("Both experiments, 23,400 runs", seconds, estimate)
    means = [[np.mean(each.comparison.of(start, "craft").costs) for start in STARTS] for each in results]
    lower = sum(rotlinks < random for random, _, rotlinks in means)
    yield ["Conditions in which RotLinks + CRAFT beats random + CRAFT", f"{lower} of {len(means)}", ""]


def gains(workers: Workers) -> Iterator[list[str]]:
    """CRAFT's gain from RotLinks starts in experiment 2, under each unit force."""
    for condition in EXPERIMENTS[2]:
        methods, routines = (
            methods_for(condition.problem()),
            [Routine("random", "craft"), Routine("rotlinks", "craft")],
        )
        trials = [
            Trial(methods, routines, condition.settings(GAIN_RUNS, 0, unit_force), range(GAIN_RUNS))
            for unit_force in UNIT_FORCES
        ]
        batches = run_trials(workers, trials, lambda share: None)
        yield [condition.label, *(gain(*batch.costs).with_margin for batch in batches)]


if __name__ == "__main__":
    with threads() as pool:
        print_table(["Study", "Measured", "Estimated beforehand"], rows(pool))
        print_table([f"CRAFT's gain over {GAIN_RUNS} runs, by unit force", *UNIT_FORCES], gains(pool))
