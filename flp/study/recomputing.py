"""Runs follow from their seeds. So a link can leave them out, and whoever opens it can recompute them."""

import hashlib
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from flp.engines.kinds import methods_for
from flp.engines.workers import Workers
from flp.model.layout import Layout
from flp.model.problem import Problem
from flp.model.settings import Settings
from flp.study.compare import Comparison, Progress, Trial, as_comparison, compare, ignore_progress, run_trials
from flp.study.log import Attempt, Entry, Log, Study
from flp.study.plan_starts import PlanComparison, compare_on_plan
from flp.study.sweep import Sweep, run_sweep
from flp.study.tuning import Tuned, confirmed, tune

CHECKSUM_LENGTH = 8  # hexadecimal digits: it guards against accidents, and every link carries it


def checksum(study: Study) -> str:
    """In single precision, so that the rounding of a sum does not count as another outcome."""
    return hashlib.sha256(np.array(study.all_costs, "<f4").tobytes()).hexdigest()[:CHECKSUM_LENGTH]


def has_changed(entry: Entry) -> bool:
    """Whether the recomputed costs are others than those that the sender saw."""
    if entry.checksum is None or entry.is_pending or isinstance(entry.study, Attempt):
        return False
    return checksum(entry.study) != entry.checksum


def without_runs(log: Log) -> Log:
    return replace(log, entries=tuple(map(_without_runs, log.entries)))


def _without_runs(entry: Entry) -> Entry:
    """Times stay, since no seed repeats them; and so do the default solver's few costs."""
    study = entry.study
    bare: Study
    if isinstance(study, Comparison):
        bare = replace(
            study, routines=tuple(replace(runs, costs=(), best=Layout()) for runs in study.routines)
        )
    elif isinstance(study, Sweep):
        fresh_costs = None if study.fresh_costs is None else ()
        bare = replace(study, costs=tuple(() for _ in study.costs), fresh_costs=fresh_costs)
    elif isinstance(study, Tuned) and study.fresh_runs:
        bare = replace(study, winner_costs=(), paper_costs=(), random_costs=())
    else:
        return entry
    return replace(entry, study=bare, checksum=entry.checksum or checksum(study))


def recomputed(workers: Workers, log: Log, advanced: Progress = ignore_progress) -> Iterator[Entry]:
    """Each pending entry with its runs, the latest first, until Cancel."""
    pending = log.pending[::-1]

    def report(done: int, share: float) -> None:
        advanced((done + share) / len(pending))

    for done, entry in enumerate(pending):
        problem = log.problem_of(entry)
        assert problem is not None
        assert isinstance(entry.study, Comparison | Sweep | Tuned)
        study = _with_runs(workers, problem, entry.study, partial(report, done))
        if study is None:
            return
        yield replace(entry, study=study)


def _with_runs(
    workers: Workers, problem: Problem, study: Comparison | Sweep | Tuned, advanced: Progress
) -> Study | None:
    if isinstance(study, Tuned):
        return confirmed(workers, methods_for(problem), study, advanced)
    if isinstance(study, Sweep):
        return _swept_again(workers, problem, study, advanced)
    trial = _trial_of(problem, study)
    batch = next(run_trials(workers, [trial], advanced), None)
    if batch is None:
        return None
    timed = replace(batch, seconds=np.array([runs.seconds for runs in study.routines]))
    return replace(as_comparison(trial, timed), solver=study.solver)


def repeated(workers: Workers, problem: Problem, study: Study, advanced: Progress) -> Study | None:
    """The study made anew from its inputs alone. None if cancelled."""
    match study:
        case Comparison():
            return compare(workers, _trial_of(problem, study), advanced)
        case PlanComparison():
            return compare_on_plan(workers, problem, study.settings, advanced)
        case Sweep():
            return _swept_again(workers, problem, study, advanced)
        case Tuned():
            return tune(workers, methods_for(problem), Settings(seed=study.seed, links=study.start), advanced)


def _trial_of(problem: Problem, comparison: Comparison) -> Trial:
    routines = [runs.routine for runs in comparison.routines]
    runs = range(comparison.settings.runs or comparison.runs)
    return Trial(methods_for(problem), routines, comparison.settings, runs)


def _swept_again(workers: Workers, problem: Problem, sweep: Sweep, advanced: Progress) -> Sweep | None:
    """As far as it went the first time, which Cancel may have cut short."""
    empty = replace(sweep, costs=(), fresh_costs=None)
    for so_far in run_sweep(workers, methods_for(problem), empty, advanced):
        has_all_cells = len(so_far.costs) == len(sweep.costs)
        lacks_rerun = sweep.fresh_costs is not None and so_far.fresh_costs is None
        if has_all_cells and not lacks_rerun:
            return so_far
    return None
