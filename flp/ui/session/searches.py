"""A search as a job. On a busy server it gives its best so far in good time, and can be continued.

The search itself only pauses. So one that is continued to its end finds what it would on an idle server.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from flp.analysis.appraisal import appraise
from flp.engines.interfaces import STOPPED_EARLY
from flp.engines.warmup import stages_for_solving
from flp.engines.workers import Workers
from flp.model.errors import InputError
from flp.model.layout import Layout
from flp.model.problem import Problem
from flp.model.settings import Settings
from flp.solve import Result, solve_on
from flp.ui.session import limits
from flp.ui.session.jobs import Job, Jobs, Keep
from flp.ui.session.shared_jobs import SharedJob, source_for

BUSY_SECONDS = 20  # with the next poll and the drawing of the page, the answer is there within 30 s
USUAL_SECONDS = 6  # paces the bar of a search that decides for itself when to stop
BUSY_NOTE = "The server was busy, so the search got less time than usual."
Describe = Callable[[float | None], str]
"""The words for the best cost so far, which is None until there is a layout."""


class SearchJob(Job):
    source: SharedJob

    def __init__(
        self, key: object, problem_key: str | None, keep: Keep | None, problem: Problem, settings: Settings
    ) -> None:
        super().__init__(key, problem_key, keep)
        self.problem = problem
        self.settings = settings
        self.was_cut_short = False

    @property
    def can_continue(self) -> bool:
        return self.was_cut_short and not self.source.cancel.is_set() and not self.source.error

    def start(
        self, jobs: Jobs, name: str, shared_key: object, describe: Describe, head_start: float = 0.0
    ) -> Job:
        """It continues the visitor's last search of this name, if that was the same and was cut short."""
        stages = stages_for_solving(self.problem, self.settings)
        if self.settings.seconds:  # then the result depends on the clock
            shared_key = None
        last = jobs.current(name, self.key)
        if isinstance(last, SearchJob) and last.can_continue and last.source.accept(self):
            self.source = last.source
        else:
            work = partial(_search, self.problem, self.settings, describe)
            self.source = source_for(jobs, name, self, work, stages, shared_key, head_start)
        return jobs.start(name, self, lambda *_: self._follow(), stages)

    def _follow(self) -> None:
        self.source.relay(self, self._is_overdue)
        if self.value is None and not self.error:
            self.was_cut_short = not self.cancel.is_set()
            self.value = self._best_so_far()

    def _is_overdue(self) -> bool:
        if self.settings.seconds or self.preview is None:
            return False
        return time.monotonic() - self.began > BUSY_SECONDS and self.source.lane.was_held_up

    def _best_so_far(self) -> Result:
        if self.preview is None:
            raise InputError(STOPPED_EARLY)
        layout = self.problem.whole(self.preview(), "The result")
        cost = self.problem.cost(layout)
        return Result(
            layout=layout,
            cost=cost,
            costs=(cost,),
            seconds=time.monotonic() - self.began,
            settings=self.settings,
            stopped="time" if self.was_cut_short else "cancelled",
            problem_key=self.problem.key,
            notes=(BUSY_NOTE,) if self.was_cut_short else (),
            appraisal=appraise(self.problem, layout),
        )


def _search(problem: Problem, settings: Settings, describe: Describe, job: Job, workers: Workers) -> None:
    assert isinstance(job, SharedJob)

    def report(cost: float, searches: int, best: Callable[[], Layout] | None) -> None:
        spent = time.monotonic() - job.began
        job.share = spent / (settings.seconds or spent + USUAL_SECONDS)
        job.preview = best
        job.status = describe(None if best is None else cost)
        job.wait_for_follower()

    with ended_in_time(job):
        result = solve_on(workers, problem, settings, report)
    if result.stopped == "time" and job.lane.was_held_up:
        result = replace(result, notes=(*result.notes, BUSY_NOTE))
    job.value = result


@contextmanager
def ended_in_time(job: Job, searches: int = 1) -> Iterator[None]:
    """Cancels a job that outlasts the host's limit for so many searches."""
    overtime = threading.Timer(searches * (limits.solve_seconds() + 1), job.cancel.set)
    overtime.daemon = True
    overtime.start()
    try:
        yield
    finally:
        overtime.cancel()
