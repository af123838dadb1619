"""The one-time compiling of the kernels, in a process of its own.

Numba's compiler holds the GIL and keeps hundreds of megabytes, so inside the server it would stall every
page. One child at a time fills the cache on disk, from which the server then loads in a moment.
"""

import os
import subprocess
import sys
import threading
from contextlib import suppress
from functools import cache

from flp import compiled
from flp.engines import warmup

MESSAGE = "Compiling this part of the solver for this machine. That happens once, and takes some seconds."
STAGES_PER_CHILD = 3  # a new child takes a second to start, and gives back what the last one had kept
NICENESS = 10  # pages come first, where the system has priorities


class Compiler:
    """Takes the stages in their order, but first those that someone is waiting for."""

    def __init__(self) -> None:
        self._done = {stage: threading.Event() for stage in warmup.STAGES}
        self._wanted: list[str] = []
        threading.Thread(target=self._compile, name="flp-compiler", daemon=True).start()

    def is_awaited(self) -> bool:
        return not all(self._done[stage].is_set() for stage in self._wanted)

    def wait(self, *stages: str) -> None:
        self._wanted += [stage for stage in stages if not self._done[stage].is_set()]
        for stage in stages:
            self._done[stage].wait()

    def _next(self) -> str | None:
        return next((stage for stage in (*self._wanted, *self._done) if not self._done[stage].is_set()), None)

    def _compile(self) -> None:
        try:
            if not (stamp := compiled.stamp()).exists():
                while self._next():
                    if not self._in_child():
                        return
                stamp.touch()
        finally:
            for event in self._done.values():  # whatever is left undone is compiled here, on first use
                event.set()

    def _in_child(self) -> bool:
        """Whether it did all that it was asked. A child ends when its input does, and so with the server."""
        code = f"import sys; sys.path[:] = {sys.path!r}; import {warmup.__name__} as warmup; warmup.serve()"
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        with subprocess.Popen([sys.executable, "-c", code], text=True, **pipes) as child:  # type: ignore[call-overload]
            with suppress(AttributeError, OSError):
                os.setpriority(os.PRIO_PROCESS, child.pid, NICENESS)
            for _ in range(STAGES_PER_CHILD):
                if (stage := self._next()) is None:
                    break
                with suppress(BrokenPipeError):
                    print(stage, file=child.stdin, flush=True)
                if child.stdout.readline().strip() != stage:
                    return False
                self._done[stage].set()
        return True


@cache
def compiler() -> Compiler:
    return Compiler()
