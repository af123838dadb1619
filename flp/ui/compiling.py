"""The one-time compiling of the kernels, in processes of their own.

Numba's compiler holds the GIL and keeps hundreds of megabytes, so inside the server it would stall
every page. The children fill the cache on disk, from which the server then loads in a moment.
"""

import os
import subprocess
import sys
import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache

from flp import compiled
from flp.engines import warmup
from flp.ui import limits

MESSAGE = "Compiling the solver for this machine. That happens once, and takes up to half a minute."


class Compiler:
    def __init__(self) -> None:
        self._done = {stage: threading.Event() for stage in warmup.STAGES}
        threading.Thread(target=self._compile, name="flp-compiler", daemon=True).start()

    def ready(self) -> bool:
        return all(event.is_set() for event in self._done.values())

    def wait(self, *stages: str) -> None:
        for stage in stages:
            self._done[stage].wait()

    def _compile(self) -> None:
        try:
            if not (stamp := compiled.stamp()).exists():
                with ThreadPoolExecutor(limits.workers()) as children:
                    if all(list(children.map(self._in_child, warmup.HALVES))):
                        stamp.touch()
        finally:
            for event in self._done.values():  # whatever is left undone is compiled here, on first use
                event.set()

    def _in_child(self, stages: Sequence[str]) -> bool:
        code = f"import sys; sys.path[:] = {sys.path!r}; import {warmup.__name__} as warmup; "
        code += f"warmup.report_stages({stages})"
        with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True) as child:
            with suppress(AttributeError, OSError):  # pages come first, where the system has priorities
                os.setpriority(os.PRIO_PROCESS, child.pid, 10)
            for line in child.stdout or ():
                if event := self._done.get(line.strip()):
                    event.set()
        return child.returncode == 0


@cache
def compiler() -> Compiler:
    return Compiler()
