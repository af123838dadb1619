"""The one-time compiling of the kernels, in a process of its own.

Numba's compiler holds the GIL and keeps hundreds of megabytes, so inside the server it would stall
every page. The child fills the cache on disk, from which the server then loads in a moment.
"""

import subprocess
import sys
import threading
from functools import cache

from flp import compiled
from flp.routines import warmup

MESSAGE = "Compiling the solver for this machine. That happens once, and takes up to half a minute."


class Compiler:
    def __init__(self) -> None:
        self._done = {stage: threading.Event() for stage in warmup.STAGES}
        self._stamp = compiled.stamp()
        if self._stamp is None or self._stamp.exists():
            self._release()
        else:
            threading.Thread(target=self._compile, name="flp-compiler", daemon=True).start()

    def ready(self, *stages: str) -> bool:
        return all(self._done[stage].is_set() for stage in stages or self._done)

    def wait(self, *stages: str) -> None:
        for stage in stages:
            self._done[stage].wait()

    def _compile(self) -> None:
        command = [
            sys.executable,
            "-c",
            f"import sys; sys.path[:] = {sys.path!r}; import {warmup.__name__} as w; w.main()",
        ]
        try:
            with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
                for line in child.stdout or ():
                    if event := self._done.get(line.strip()):
                        event.set()
        finally:
            self._release()  # whatever the child left undone is compiled here, on first use

    def _release(self) -> None:
        for event in self._done.values():
            event.set()


@cache
def compiler() -> Compiler:
    return Compiler()
