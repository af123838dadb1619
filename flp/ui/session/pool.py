"""The server's one pool of threads, in which visitors take turns."""

import threading
from collections import Counter, deque
from collections.abc import Callable, Hashable
from concurrent.futures import Executor, Future
from functools import partial
from typing import Any

Task = tuple[Future[Any], Callable[[], Any]]


class FairPool:
    """Each visitor has a queue, and a free thread serves the one that has waited longest.

    There is one thread more than a visitor may use, so even tasks that run long cannot shut others out.
    """

    def __init__(self, workers: int) -> None:
        self.workers = workers
        self._queues: dict[Hashable, deque[Task]] = {}  # in the order of their turns
        self._running: Counter[Hashable] = Counter()
        self._changed = threading.Condition()
        for number in range(workers + 1):
            threading.Thread(target=self._serve, name=f"flp-pool-{number}", daemon=True).start()

    def submit(self, visitor: Hashable, call: Callable[[], Any]) -> Future[Any]:
        future: Future[Any] = Future()
        with self._changed:
            self._queues.setdefault(visitor, deque()).append((future, call))
            self._changed.notify()
        return future

    def _serve(self) -> None:
        while True:
            self._run(*self._next())

    def _next(self) -> tuple[Hashable, Task]:
        with self._changed:
            while not (waiting := [each for each in self._queues if self._running[each] < self.workers]):
                self._changed.wait()
            visitor = waiting[0]
            queue = self._queues.pop(visitor)
            task = queue.popleft()
            if queue:
                self._queues[visitor] = queue
            self._running[visitor] += 1
            return visitor, task

    def _run(self, visitor: Hashable, task: Task) -> None:
        future, call = task
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(call())
            except Exception as error:
                future.set_exception(error)
        with self._changed:
            self._running -= Counter([visitor])


class Lane(Executor):
    """One visitor's way into the pool."""

    def __init__(self, pool: FairPool) -> None:
        self._pool = pool

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return self._pool.submit(self, partial(fn, *args, **kwargs))
