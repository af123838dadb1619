"""Where runs are carried out: any executor, and how many tasks to keep in it."""

import os
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

from threadpoolctl import ThreadpoolController

from flp.model.errors import check_range

Value = TypeVar("Value")
Report = TypeVar("Report")


class InlineExecutor(Executor):
    """Runs each task at once in the caller's thread."""

    def submit(self, fn: Callable[..., Value], /, *args: Any, **kwargs: Any) -> Future[Value]:
        future: Future[Value] = Future()
        future.set_result(fn(*args, **kwargs))
        return future


@dataclass(frozen=True)
class Workers:
    executor: Executor
    count: int
    cancel: threading.Event | None = None

    @property
    def cancelled(self) -> bool:
        return self.cancel is not None and self.cancel.is_set()

    def call(self, task: Callable[..., Value], *arguments: Any) -> Value:
        return self.executor.submit(task, *arguments).result()

    def in_order(self, tasks: Iterable[Callable[[], Value]]) -> Generator[Value]:
        """The tasks' results in their order. Few are submitted ahead, so leaving the loop ends the work."""
        ahead = 1 if isinstance(self.executor, InlineExecutor) else 3 * self.count
        pending: deque[Future[Value]] = deque()
        try:
            for task in tasks:
                pending.append(self.executor.submit(task))
                if len(pending) >= ahead:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            for future in pending:
                future.cancel()


@dataclass(frozen=True)
class Ended:
    """What a generator returned."""

    value: Any


def advance(steps: Iterator[Report]) -> Report | Ended:
    """One step of a generator, as a task. A future cannot carry StopIteration."""
    try:
        return next(steps)
    except StopIteration as end:
        return Ended(end.value)


def seconds_for(task: Callable[[], object]) -> float:
    began = time.perf_counter()
    task()
    return time.perf_counter() - began


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController()


def one_blas_thread() -> AbstractContextManager[object]:
    """Takes effect at once. The workers fill the cores, and BLAS's idle threads would spin on them."""
    return _blas().limit(limits=1, user_api="blas")


@contextmanager
def threads(count: int | None = None, cancel: threading.Event | None = None) -> Iterator[Workers]:
    """A thread for each core, or as many as asked. The kernels release the GIL."""
    count = usable_cores() if count is None else count
    check_range("The number of workers", count, 1, 1024, whole=True)
    cancel = cancel or threading.Event()
    with one_blas_thread(), ThreadPoolExecutor(count, "flp") if count > 1 else InlineExecutor() as executor:
        try:
            yield Workers(executor, count, cancel)
        except BaseException:
            cancel.set()  # or leaving the pool would wait for long runs
            raise
