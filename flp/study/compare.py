"""Several routines run side by side on one problem."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from flp.engines.estimate import check_affordable, seconds_per_run
from flp.engines.interfaces import PaperMethods
from flp.engines.runs import Batch, Routine, batch_tasks
from flp.engines.warmup import warm_up_for_runs
from flp.engines.workers import InlineExecutor, Workers
from flp.model.errors import InputError
from flp.model.layout import Layout
from flp.model.owners import decode
from flp.model.problem import Problem
from flp.model.settings import Settings
from flp.search.stopping import StopRule
from flp.solve import solve_on

METHODS = ("craft", "anneal")
# The default solver's searches are longer than runs and differ less, so a comparison makes fewer of them.
RUNS_PER_SEARCH = 10
LEAST_SEARCHES, MOST_SEARCHES = 2, 20

Progress = Callable[[float], None]
"""Told the share of the work that is done."""


def ignore_progress(share: float) -> None:
    pass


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
class SolverRuns:
    """Independent searches of the default solver, which the Layout page uses."""

    costs: tuple[float, ...]
    seconds: float  # of one core, for all the searches


@dataclass(frozen=True)
class Comparison:
    problem_key: str
    settings: Settings  # the seed, the runs asked for, and the parameters of Links and annealing
    routines: tuple[RoutineRuns, ...]
    solver: SolverRuns | None = None

    @property
    def inputs(self) -> object:
        """All that decides the outcome."""
        return self.problem_key, self.settings, [runs.routine for runs in self.routines]

    @property
    def all_costs(self) -> list[float]:
        solver_costs = self.solver.costs if self.solver else ()
        return [*(cost for runs in self.routines for cost in runs.costs), *solver_costs]

    def of(self, start: str, method: str) -> RoutineRuns:
        return next(runs for runs in self.routines if runs.routine == (start, method))

    @property
    def starts(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(runs.start for runs in self.routines))

    @property
    def methods(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(runs.method for runs in self.routines))

    @property
    def runs(self) -> int:
        return len(self.routines[0].costs)

    @property
    def best_cost(self) -> float:
        return min(self.all_costs)


@dataclass(frozen=True)
class Trial:
    """Runs to make: a study is a sequence of these."""

    methods: PaperMethods
    routines: Sequence[Routine]
    settings: Settings
    runs: range

    @property
    def inputs(self) -> object:
        """Those of the comparison that it gives."""
        return self.methods.problem.key, self.settings, list(self.routines)

    @property
    def core_seconds(self) -> float:
        links = self.methods.plots.links_settings(self.settings.links)
        return len(self.runs) * seconds_per_run(
            self.methods.problem, self.routines, links, self.settings.anneal
        )


def routines_from(starts: Sequence[str], methods: Sequence[str] = METHODS) -> list[Routine]:
    return [Routine(start, method) for method in methods for start in starts]


def run_trials(workers: Workers, trials: Sequence[Trial], advanced: Progress) -> Iterator[Batch]:
    """Each trial's runs, in order, until Cancel. The workers go on to the next trial without a pause."""
    weights = [trial.core_seconds for trial in trials]
    total = sum(weights)
    check_affordable(total, workers.count)
    for trial in trials:
        warm_up_for_runs(trial.methods.problem, trial.routines)
    stop = StopRule(cancel=workers.cancel)
    tasks = (task for t in trials for task in batch_tasks(t.methods, t.routines, t.settings, t.runs, stop))
    results, done = workers.in_order(tasks), 0.0
    try:
        for trial, weight in zip(trials, weights, strict=True):
            batches: list[Batch] = []
            made = 0
            while made < len(trial.runs):
                batches.append(next(results))
                if workers.cancelled:  # the last batch may have been cut short, and would bias the rest
                    return
                made += batches[-1].costs.shape[1]
                advanced((done + weight * made / len(trial.runs)) / total)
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


def compare(workers: Workers, trial: Trial, advanced: Progress = ignore_progress) -> Comparison | None:
    """The trial's routines, and the default solver beside them. None if it was cancelled."""
    batch = next(run_trials(workers, [trial], advanced), None)
    if batch is None:
        return None
    searches = min(max(LEAST_SEARCHES, len(trial.runs) // RUNS_PER_SEARCH), MOST_SEARCHES)
    settings = Settings(runs=searches, seed=trial.settings.seed)
    try:
        solver = workers.call(_solver_runs, trial.methods.problem, settings, StopRule(cancel=workers.cancel))
    except InputError:  # it was cancelled or found no layout, and the routines' runs stand without it
        solver = None
    if workers.cancelled:
        return None
    return replace(as_comparison(trial, batch), solver=solver)


def _solver_runs(problem: Problem, settings: Settings, stop: StopRule) -> SolverRuns:
    """On one core and without today's layout, as the routines run."""
    began = time.thread_time()
    one_core = Workers(InlineExecutor(), 1, stop.cancel)
    result = solve_on(one_core, replace(problem, current=Layout()), settings, lambda *_: None)
    # The thread's time includes compiling, and the result's includes waiting for a busy core.
    return SolverRuns(result.costs, min(time.thread_time() - began, result.seconds))
