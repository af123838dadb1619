"""Checks of the studies in a file or a link, beyond what the schema can say."""

from collections.abc import Sequence

from flp.model.errors import InputError
from flp.model.problem import Problem
from flp.model.settings import MAX_RUNS, STARTS
from flp.study.compare import METHODS, Comparison, routines_from
from flp.study.experiments import ConditionRuns
from flp.study.log import Attempt, Entry, Log
from flp.study.plan_starts import PlanComparison
from flp.study.sweep import Sweep
from flp.study.tuning import Tuned

LEAST_RUNS = 2  # for a test of a difference


def checked_log(log: Log) -> Log:
    """Without the studies whose problem is gone, as after an edit of the file by hand."""
    if len({entry.number for entry in log.entries}) < len(log.entries):
        raise InputError("Two entries of the study log have the same number.")
    # An older file names a plan where its studies were of the plan's flows alone.
    known = Log(log.entries, (*log.problems, *(problem.on_cells for problem in log.problems)))
    entries = []
    for entry in log.entries:
        if isinstance(entry.study, Attempt):
            entries.append(entry)
        elif problem := known.problem_of(entry):
            if not _is_whole(problem, entry):
                raise InputError(f"In entry {entry.number} of the study log, the runs are incomplete.")
            entries.append(entry)
    return Log(tuple(entries), known.problems).tidied()


def check_experiments(results: Sequence[ConditionRuns]) -> None:
    for each in results:
        if not _has_runs(each.condition.problem(), each.comparison):
            raise InputError(f"In the experiment on {each.condition.label}, the runs are incomplete.")


def _is_whole(problem: Problem, entry: Entry) -> bool:
    study = entry.study
    if isinstance(study, PlanComparison):
        return LEAST_RUNS <= len(study.random_costs) == len(study.rotlinks_costs) == study.settings.runs
    if problem.on_cells is not problem:
        return False
    if isinstance(study, Sweep):
        return _is_whole_sweep(study, entry.is_pending)
    if isinstance(study, Tuned):
        return _is_whole_tuning(study, entry.is_pending)
    assert isinstance(study, Comparison)
    if "rotlinks" not in study.starts or study.methods != METHODS or not study.settings.links:
        return False
    if entry.is_pending:
        return _has_routines(study) and study.settings.runs is not None
    return _has_runs(problem, study)


def _is_whole_sweep(sweep: Sweep, is_pending: bool) -> bool:
    runs = 0 if is_pending else sweep.design.runs
    if {len(cell) for cell in sweep.costs} != {runs} or len(sweep.costs) > len(sweep.design.cells()):
        return False
    if sweep.fresh_costs is not None and not sweep.is_finished:
        return False
    return sweep.settings.links is not None


def _is_whole_tuning(tuned: Tuned, is_pending: bool) -> bool:
    if not is_pending:
        return LEAST_RUNS <= len(tuned.winner_costs) == len(tuned.paper_costs) == len(tuned.random_costs)
    first, end = tuned.fresh_runs or (0, 0)
    return first >= 0 and first + LEAST_RUNS <= end <= MAX_RUNS


def _has_routines(comparison: Comparison) -> bool:
    """Each start under each method, with random starts and at least one other."""
    starts, methods = comparison.starts, comparison.methods
    are_known = set(starts) <= set(STARTS) and set(methods) <= set(METHODS)
    are_crossed = [runs.routine for runs in comparison.routines] == routines_from(starts, methods)
    return are_known and are_crossed and "random" in starts and len(starts) > 1


def _has_runs(problem: Problem, comparison: Comparison) -> bool:
    lengths = {len(runs.costs) for runs in comparison.routines}
    if len(lengths) > 1 or 0 in lengths or not _has_routines(comparison):
        return False
    for runs in comparison.routines:
        problem.whole(runs.best, "A comparison's layout")
    return True
