"""Long work in the background. A job outlives page switches, and ends with its visitor's tab."""

import logging
import sys
import threading
import time
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from flp.engines.workers import Workers, one_blas_thread
from flp.model.errors import InputError
from flp.model.problem import Problem
from flp.project.project import Project
from flp.ui.session import limits
from flp.ui.session.compiling import compiler
from flp.ui.session.pool import FairPool, Lane

Work = Callable[["Job", Workers], None]
Keep = Callable[[Project, Any], Project]
PAGE_HEAD_START = 1.0  # seconds of work before other jobs, for what holds up a page
# A thread that computes keeps the interpreter for so long while others wait. The server waits once for each
# message that it sends, so Python's usual 5 ms make pages slow under load. Less costs more switching.
SWITCH_SECONDS = 0.001
CROWD_OF_JOBS = 10  # of all visitors together; more than one visitor has under way
THREAD_NAME = "flp-job"
_POOL_LOCK = threading.Lock()


class Job:
    """The work reports by setting `share`, `status`, `preview` and `value`, which `keep` stores.

    `key` stands for all that the work depends on. `problem_key` is None where the problem plays no part.
    """

    def __init__(self, key: object, problem_key: str | None, keep: Keep | None = None) -> None:
        self.key, self.problem_key, self.keep = key, problem_key, keep
        self.share: float | None = None
        self.status = ""
        self.value: Any = None
        self.preview: Any = None
        self.error: str | None = None
        self.cancel, self.done = threading.Event(), threading.Event()
        self.collected = False
        self.began = time.monotonic()
        self.lane: Lane | None = None

    def advanced(self, share: float) -> None:
        self.share = share
        if self.lane:
            self.lane.share_done = share

    def run(self, work: Work, workers: Workers, stages: Sequence[str]) -> None:
        try:
            compiler().wait(*stages)
            self.began = time.monotonic()
            work(self, workers)
        except InputError as error:
            self.error = str(error)
        except Exception:
            logging.getLogger(__name__).exception("A job failed")
            self.error = "The work failed through a fault in flp. The server's log has the details."
        finally:
            self.preview = None  # it holds on to the searcher's tables
            self.done.set()


class Jobs:
    """One visitor's jobs, at most one of each name."""

    def __init__(self) -> None:
        with _POOL_LOCK:
            self._pool = _shared_pool()
        self._visitor = object()  # and not this object, which shared work would then keep alive
        self.by_name: dict[str, Job] = {}

    def lane(self, head_start: float = 0.0) -> Lane:
        return Lane(self._pool, self._visitor, head_start)

    def workers(self) -> Workers:
        """For what a page waits for."""
        return Workers(self.lane(PAGE_HEAD_START), self._pool.workers)

    def start(self, name: str, job: Job, work: Work, stages: Sequence[str]) -> Job:
        """`stages` are those of compiling that the work must wait for."""
        self.drop(name)
        self.by_name[name] = job
        self.launch(job, work, stages, self.lane())
        return job

    def launch(self, job: Job, work: Work, stages: Sequence[str], lane: Lane) -> None:
        job.lane = lane
        workers = Workers(lane, self._pool.workers, job.cancel)
        threading.Thread(target=job.run, args=(work, workers, stages), name=THREAD_NAME, daemon=True).start()

    def current(self, name: str, key: object) -> Job | None:
        """The job of that name, if it is for this key. One for another key is ended."""
        if (job := self.by_name.get(name)) and job.key != key:
            self.drop(name)
        return self.by_name.get(name)

    def drop(self, name: str) -> None:
        if job := self.by_name.pop(name, None):
            job.cancel.set()

    def drop_unless_for(self, problem: Problem) -> None:
        for name, job in list(self.by_name.items()):
            if job.problem_key not in (None, problem.key, problem.on_cells.key):
                self.drop(name)

    def cancel_all(self) -> None:
        for job in list(self.by_name.values()):
            job.cancel.set()


def is_crowded() -> bool:
    return sum(thread.name == THREAD_NAME for thread in threading.enumerate()) >= CROWD_OF_JOBS


@cache
def _shared_pool() -> FairPool:
    one_blas_thread()
    sys.setswitchinterval(SWITCH_SECONDS)
    return FairPool(limits.workers())
