"""Several routines run side by side on one problem."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from flp.engines.estimate import check_affordable, seconds_per_run
from flp.engines.interfaces import PaperMethods
from flp.engines.runs import Batch, Routine, batch_tasks
from flp.engines.workers import Workers
from flp.model.layout import Layout
from flp.model.owners import decode
from flp.model.problem import Problem
from flp.model.settings import Settings
from flp.search.stopping import StopRule

METHODS = ("craft", "anneal")


@dataclass(frozen=True)
class RoutineRuns:
    start: str
    method: str
    costs: tuple[float, ...]
    seconds: float  # of one core, for all the runs
    best: Layout

    @property
    def routine(self) -> Routine:
        return Routine(self.start, self.method)


@dataclass(frozen=True)
class Comparison:
    problem_key: str
    settings: Settings  # the seed, the runs asked for, and the parameters of Links and annealing
    routines: tuple[RoutineRuns, ...]

    def of(self, start: str, method: str) -> RoutineRuns:
        return next(runs for runs in self.routines if runs.routine == (start, method))

    @property
    def starts(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(runs.start for runs in self.routines))

    @property
    def runs(self) -> int:
        return len(self.routines[0].costs)

    @property
    def best_cost(self) -> float:
        return min(min(runs.costs) for runs in self.routines)


@dataclass(frozen=True)
class Trial:
    """Runs to make: a study is a sequence of these."""

    methods: PaperMethods
    routines: Sequence[Routine]
    settings: Settings
    runs: range

    @property
    def core_seconds(self) -> float:
        links = self.methods.plots.links_settings(self.settings.links)
        return len(self.runs) * seconds_per_run(
            self.methods.problem, self.routines, links, self.settings.anneal
        )


def routines_from(starts: Sequence[str]) -> list[Routine]:
    return [Routine(start, method) for method in METHODS for start in starts]


def run_trials(
    workers: Workers, trials: Sequence[Trial], advanced: Callable[[float], None]
) -> Iterator[Batch]:
    """Each trial's runs, in order, until Cancel. The workers go on to the next trial without a pause.

    `advanced` is told the share of the work done.
    """
    weights = [trial.core_seconds for trial in trials]
    check_affordable(sum(weights), workers.count)
    stop = StopRule(cancel=workers.cancel)
    tasks = (task for t in trials for task in batch_tasks(t.methods, t.routines, t.settings, t.runs, stop))
    results, done = workers.in_order(tasks), 0.0
    try:
        for trial, weight in zip(trials, weights, strict=True):
            batches: list[Batch] = []
            made = 0
            while made < len(trial.runs):
                batches.extend(islice(results, 1))
                if workers.cancelled:  # the last batch may have been cut short, and would bias the rest
                    return
                made += batches[-1].costs.shape[1]
                advanced((done + weight * made / len(trial.runs)) / sum(weights))
            done += weight
            yield Batch.joined(batches)
    finally:
        results.close()


def comparison_settings(methods: PaperMethods, settings: Settings, runs: int) -> Settings:
    """Only what decides a comparison, with the parameters of Links spelt out."""
    return Settings(
        runs=runs,
        seed=settings.seed,
        links=methods.plots.links_settings(settings.links),
        anneal=settings.anneal,
    )


def comparison_trial(methods: PaperMethods, starts: Sequence[str], settings: Settings, runs: int) -> Trial:
    return Trial(methods, routines_from(starts), comparison_settings(methods, settings, runs), range(runs))


def as_comparison(trial: Trial, batch: Batch) -> Comparison:
    problem: Problem = trial.methods.problem
    parts = zip(trial.routines, batch.costs.tolist(), batch.seconds.tolist(), batch.best, strict=True)
    routines = (
        RoutineRuns(*routine, tuple(costs), seconds, decode(problem, best))
        for routine, costs, seconds, best in parts
    )
    return Comparison(problem.key, trial.settings, tuple(routines))


def compare(
    workers: Workers, trial: Trial, advanced: Callable[[float], None] = lambda share: None
) -> Comparison | None:
    """None if it was cancelled."""
    return next((as_comparison(trial, batch) for batch in run_trials(workers, [trial], advanced)), None)
