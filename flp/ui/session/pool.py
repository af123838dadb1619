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
LOOK_SECONDS = 0.05  # between looks at the queue of pages, while the pool holds back
MANY_WAITING = 5  # visitors, for one shared job
RESERVED_SECONDS = 0.5  # after such a job's last task, for its next; others' long tasks would get in between
BUSY_WAITING = 0.5  # of the time that a job's tasks have run; on an idle server they hardly wait at all


class Task(NamedTuple):
    future: Future[Any]
    call: Callable[[], Any]
    submitted: float


class Lane(Executor):
    """One job's way into the pool. Its first `head_start` seconds of work do not count against it."""

    def __init__(self, pool: "FairPool", visitor: Hashable, head_start: float = 0.0) -> None:
        self._pool = pool
        self._had_head_start = head_start > 0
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
    def holds_up_many(self) -> bool:
        """A page's main job, for which so many wait that their polls take longer than it does."""
        return self._had_head_start and self.served >= MANY_WAITING

    @property
    def is_urgent(self) -> bool:
        return self.used < 0 or self.holds_up_many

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
        self._reserved_until = 0.0
        self._changed = threading.Condition()
        for number in range(workers + 1):
            threading.Thread(target=self._serve, name=f"flp-pool-{number}", daemon=True).start()

    def submit(self, lane: Lane, call: Callable[[], Any]) -> Future[Any]:
        future: Future[Any] = Future()
        with self._changed:
            self._queues.setdefault(lane, deque()).append(Task(future, call, time.monotonic()))
            if lane.holds_up_many:
                self._reserved_until = time.monotonic() + RESERVED_SECONDS
            self._changed.notify_all()
        return future

    def _serve(self) -> None:
        while True:
            self._hold_back()
            self._run(*self._next())

    def _hold_back(self) -> None:
        end = time.monotonic() + HOLD_BACK_SECONDS
        with self._changed:
            while self._must_hold_back() and time.monotonic() < end:
                self._changed.wait(LOOK_SECONDS)

    def _must_hold_back(self) -> bool:
        """While pages queue, or a job holds up many, only an urgent job goes on at once."""
        is_reserved = time.monotonic() < self._reserved_until
        if TURNS.uncrowded.is_set() and not is_reserved:
            return False
        return not any(lane.is_urgent for lane in self._waiting_lanes())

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
