"""The server's one pool of threads. Short jobs go before long ones, and pages before both."""

import threading
import time
from collections import Counter, deque
from collections.abc import Callable, Hashable
from concurrent.futures import Executor, Future
from functools import partial
from typing import Any, NamedTuple

from flp.ui.session.turns import TURNS

LONGEST_WAITING_EVERY = 4  # tasks; more often is better for long jobs, and less often for short ones
HOLD_BACK_SECONDS = 1.0  # before a task, while pages queue; longer is better for pages, and shorter for jobs
LOOK_SECONDS = 0.05  # between looks for urgent tasks, while the pool holds back
MANY_WAITING = 5  # visitors, for one shared job
BUSY_WAITING = 0.5  # of the time that a job's tasks have run; on an idle server they hardly wait at all


class Task(NamedTuple):
    future: Future[Any]
    call: Callable[[], Any]
    submitted: float


class Lane(Executor):
    """One job's way into the pool. Its first `head_start` seconds of work do not count against it."""

    def __init__(self, pool: "FairPool", visitor: Hashable, head_start: float = 0.0) -> None:
        self._pool = pool
        self.visitor = visitor
        self.served = 1  # visitors who wait for the job
        self.used = -head_start  # seconds of processor time, for each of them
        self.share_done = 0.0  # where the job can tell
        self.seconds_waiting = 0.0
        self.seconds_running = 0.0

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return self._pool.submit(self, partial(fn, *args, **kwargs))

    @property
    def seconds_left(self) -> float:
        """A guess. A job that cannot tell is taken to be half done."""
        if self.share_done:
            return self.used * (1 - self.share_done) / self.share_done
        return self.used

    @property
    def is_urgent(self) -> bool:
        """It still has its head start, or so many wait for it that their polls take longer than it does."""
        return self.used < 0 or self.served >= MANY_WAITING

    @property
    def was_held_up(self) -> bool:
        return self.seconds_waiting > BUSY_WAITING * self.seconds_running


class FairPool:
    """A free thread serves the job that is likely to end soonest.

    Every few tasks it serves the job that has waited longest instead, so that none stands still.
    There is one thread more than a visitor may use, so even tasks that run long cannot shut others out.
    """

    def __init__(self, workers: int) -> None:
        self.workers = workers
        self._queues: dict[Lane, deque[Task]] = {}  # the one that has waited longest comes first
        self._running: Counter[Hashable] = Counter()
        self._started = 0
        self._changed = threading.Condition()
        for number in range(workers + 1):
            threading.Thread(target=self._serve, name=f"flp-pool-{number}", daemon=True).start()

    def submit(self, lane: Lane, call: Callable[[], Any]) -> Future[Any]:
        future: Future[Any] = Future()
        with self._changed:
            self._queues.setdefault(lane, deque()).append(Task(future, call, time.monotonic()))
            self._changed.notify()
        return future

    def _serve(self) -> None:
        while True:
            self._hold_back()
            self._run(*self._next())

    def _hold_back(self) -> None:
        """While pages queue, only an urgent job goes on at once."""
        end = time.monotonic() + HOLD_BACK_SECONDS
        while not self._has_urgent_task() and time.monotonic() < end:
            if TURNS.uncrowded.wait(LOOK_SECONDS):
                return

    def _has_urgent_task(self) -> bool:
        with self._changed:
            return any(lane.is_urgent for lane in self._waiting_lanes())

    def _next(self) -> tuple[Lane, Task]:
        with self._changed:
            waiting = self._changed.wait_for(self._waiting_lanes)
            self._started += 1
            if self._started % LONGEST_WAITING_EVERY == 0:
                lane = waiting[0]
            else:
                lane = min(waiting, key=lambda each: each.seconds_left)
            queue = self._queues.pop(lane)
            task = queue.popleft()
            if queue:
                self._queues[lane] = queue
            self._running[lane.visitor] += 1
            return lane, task

    def _waiting_lanes(self) -> list[Lane]:
        return [lane for lane in self._queues if self._running[lane.visitor] < self.workers]

    def _run(self, lane: Lane, task: Task) -> None:
        began, processor_before = time.monotonic(), time.thread_time()
        if task.future.set_running_or_notify_cancel():
            try:
                task.future.set_result(task.call())
            except Exception as error:
                task.future.set_exception(error)
        with self._changed:
            lane.used += (time.thread_time() - processor_before) / lane.served
            lane.seconds_waiting += began - task.submitted
            lane.seconds_running += time.monotonic() - began
            self._running -= Counter([lane.visitor])
