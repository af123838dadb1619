"""Solving by the paper's methods: many runs of one routine, and the best of them."""

import math
from functools import partial

from flp.engines.driver import Outcome, Report, latest
from flp.engines.interfaces import PaperMethods
from flp.engines.runs import Batch, Routine, batch_tasks
from flp.engines.workers import Workers
from flp.model.owners import decode, places_of
from flp.model.settings import MAX_RUNS, Settings
from flp.search.stopping import StopRule

PAPER_RUNS = 100  # as the paper advises
QUICK_PLACES, SLOW_RUNS = 400, 4  # on more places a run takes seconds, and so only a few are made unasked


def repeat(
    methods: PaperMethods, settings: Settings, stop: StopRule, workers: Workers, report: Report
) -> Outcome:
    assert settings.start is not None
    problem = methods.problem
    usual = PAPER_RUNS if len(places_of(problem).places) <= QUICK_PLACES else SLOW_RUNS
    runs = settings.runs or (MAX_RUNS if settings.seconds else usual)
    tasks = batch_tasks(methods, [Routine(settings.start, settings.method)], settings, range(runs), stop)
    batches, best, leader, done, stopped = [], math.inf, None, 0, "runs"
    for batch in workers.in_order(tasks):
        batches.append(batch)
        if batch.costs.min() < best:
            best = float(batch.costs.min())
            leader = partial(decode, problem, batch.best[0])
        report(best, done := done + batch.costs.size, leader)
        if reason := "target" if stop.reached(best) else stop.interruption():
            stopped = reason
            break
    whole = Batch.joined(batches)
    ranked = sorted(latest(batches, len(problem.names)), key=lambda batch: batch.costs.min())
    return Outcome(
        whole.best[0], tuple(whole.costs[0].tolist()), stopped, tuple(each.best[0] for each in ranked)
    )
