"""The one-time compiling of the kernels, in a process of its own.

Numba's compiler holds the GIL and keeps hundreds of megabytes, so inside the server it would stall every
page. One child at a time fills the cache on disk, from which the server then loads in a moment.
"""

import os
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from functools import cache

from flp import compiled

MESSAGE = "Compiling this part of the solver for this machine. That happens once, and takes some seconds."
STAGES_PER_CHILD = 3  # a new child takes a second to start, and gives back what the last one had kept
NICENESS = 10  # pages come first, where the system has priorities


class Compiler:
    """Takes the stages in their order, but first those that someone is waiting for.

    The child names the stages. Importing them here would put off its start by a second.
    """

    def __init__(self) -> None:
        self._stages: list[str] = []
        self._wanted: list[str] = []
        self._done: set[str] = set()
        self._has_ended = False
        self._changed = threading.Condition()
        threading.Thread(target=self._compile, name="flp-compiler", daemon=True).start()

    def is_awaited(self) -> bool:
        return not self._are_ready(self._wanted)

    def wait(self, *stages: str) -> None:
        with self._changed:
            if not self._are_ready(stages):
                self._wanted += stages
            self._changed.wait_for(lambda: self._are_ready(stages))

    def _are_ready(self, stages: Sequence[str]) -> bool:
        """What is left undone at the end is compiled in the server, on first use."""
        return self._has_ended or self._done.issuperset(stages)

    def _next(self) -> str | None:
        return next((stage for stage in (*self._wanted, *self._stages) if stage not in self._done), None)

    def _compile(self) -> None:
        try:
            stamp = compiled.stamp()
            while not stamp.exists() and self._in_child():
                if self._next() is None:
                    stamp.touch()
        finally:
            with self._changed:
                self._has_ended = True
                self._changed.notify_all()

    def _in_child(self) -> bool:
        """Whether it did all that it was asked. A child ends when its input does, and so with the server."""
        code = f"import sys; sys.path[:] = {sys.path!r}; from flp.engines import warmup; warmup.serve()"
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        with subprocess.Popen([sys.executable, "-c", code], text=True, **pipes) as child:  # type: ignore[call-overload]
            with suppress(AttributeError, OSError):
                os.setpriority(os.PRIO_PROCESS, child.pid, NICENESS)
            if not (names := child.stdout.readline().strip()):
                return False
            self._stages = names.split(",")
            for _ in range(STAGES_PER_CHILD):
                if (stage := self._next()) is None:
                    break
                with suppress(BrokenPipeError):
                    print(stage, file=child.stdin, flush=True)
                if child.stdout.readline().strip() != stage:
                    return False
                with self._changed:
                    self._done.add(stage)
                    self._changed.notify_all()
        return True


@cache
def compiler() -> Compiler:
    return Compiler()
