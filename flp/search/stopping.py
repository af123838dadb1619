"""When to stop: a deadline, a target cost and Cancel are all the same kind of rule."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

Checkpoint = Callable[[], bool]
"""Called between the chunks of a long run. False ends the run with its best so far."""

STOPPED_EARLY = "The search was stopped before it had found a layout."


def carry_on() -> bool:
    return True


@dataclass(frozen=True)
class StopRule:
    deadline: float = math.inf  # on the clock of time.perf_counter
    target: float | None = None
    cancel: threading.Event | None = None

    def __reduce__(self) -> tuple[type, tuple[()]]:
        return StopRule, ()  # another machine sees neither this clock nor this event

    def interruption(self) -> str | None:
        if self.cancel is not None and self.cancel.is_set():
            return "cancelled"
        return "time" if time.perf_counter() >= self.deadline else None

    def carry_on(self) -> bool:
        return self.interruption() is None

    def reached(self, cost: float) -> bool:
        return self.target is not None and cost <= self.target + 1e-12 * abs(self.target)


NEVER = StopRule()
