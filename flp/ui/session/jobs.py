"""Long work in the background. A job outlives page switches, and ends with its visitor's tab."""

import logging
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

    def advanced(self, share: float) -> None:
        self.share = share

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
            self.done.set()


class Jobs:
    """One visitor's jobs, at most one of each name."""

    def __init__(self) -> None:
        with _POOL_LOCK:
            self._pool = _shared_pool()
        self._lane = Lane(self._pool)
        self.by_name: dict[str, Job] = {}

    def workers(self, cancel: threading.Event | None = None) -> Workers:
        return Workers(self._lane, self._pool.workers, cancel)

    def start(self, name: str, job: Job, work: Work, stages: Sequence[str]) -> Job:
        """`stages` are those of compiling that the work must wait for."""
        self.drop(name)
        self.by_name[name] = job
        threading.Thread(target=job.run, args=(work, self.workers(job.cancel), stages), daemon=True).start()
        return job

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


@cache
def _shared_pool() -> FairPool:
    one_blas_thread()
    return FairPool(limits.workers())
