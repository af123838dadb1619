"""A cold start with an empty cache of kernels, in Chromium and on the command line.

python -m benchmarks.app [--quick] [--checkout FOLDER]
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from statistics import median

import psutil

from flp.resources import APP_ROOT
from tests.driving import Server, Visitor, chromium

LIBRARIES = "numpy, pandas, scipy.optimize, numba, shapely, pydantic, plotly.graph_objects, streamlit"


def timed(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


class PeakMemory(threading.Thread):
    """Of a process and its children together, in megabytes."""

    def __init__(self, pid: int) -> None:
        super().__init__(daemon=True)
        self._process, self.peak = psutil.Process(pid), 0.0
        self.start()

    def run(self) -> None:
        while self._process.is_running():
            with suppress(psutil.Error):
                family = self._process, *self._process.children()
                self.peak = max(self.peak, sum(each.memory_info().rss for each in family) / 1e6)
            time.sleep(0.2)


def _environment(checkout: Path) -> dict[str, str]:
    return {"PYTHONPATH": str(checkout.resolve())}


def server_of(checkout: Path, **environment: str) -> Server:
    return Server(cwd=checkout, **_environment(checkout), **environment)


def compile_all(checkout: Path) -> None:
    """Into the usual cache, by a server that runs until it has done so."""
    code = "import flp.compiled; print(flp.compiled.stamp())"
    environment = os.environ | _environment(checkout)
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=checkout, env=environment, text=True)
    stamp = Path(printed.strip())
    if not stamp.exists():
        with server_of(checkout):
            while not stamp.exists():
                time.sleep(0.5)


def cold_app(checkout: Path, sample: str | None, ends_at_first_plan: bool = False) -> None:
    """The visitor presses the button as soon as it is there, on the opening sample or on another."""
    with tempfile.TemporaryDirectory() as cache, chromium() as browser:
        server = server_of(checkout, NUMBA_CACHE_DIR=cache)
        visitor, began = Visitor(browser, server.url), time.perf_counter()
        page = visitor.page

        def note(what: str) -> None:
            print(f"{sample or 'The opening sample'}, {what}: {time.perf_counter() - began:.1f} s")

        with server:
            memory = PeakMemory(server.process.pid)
            page.goto(server.url)
            page.get_by_role("button", name="Find the best layout").wait_for()
            note("the first page's controls")
            if sample:
                visitor.choose("Sample", f"· {sample}")
            page.get_by_role("button", name="Find the best layout").click()
            page.get_by_text(re.compile("below today's|not proved optimal")).first.wait_for()
            note("a first plan on screen")
            if ends_at_first_plan:
                return
            page.get_by_text("not proved optimal").wait_for()
            note("the search's end")
            while not list(Path(cache).glob("flp/compiled-*")):
                time.sleep(0.1)
            note(f"every kernel compiled, in {memory.peak:.0f} MB at most")


def cold_command() -> None:
    def seconds(code: str, *arguments: str) -> float:
        with tempfile.TemporaryDirectory() as cache:
            options = {"env": os.environ | {"NUMBA_CACHE_DIR": cache}, "capture_output": True, "check": True}
            return timed(partial(subprocess.run, [sys.executable, "-c", code, *arguments], **options))

    libraries = median(seconds(f"import {LIBRARIES}") for _ in range(3))
    solving = median(seconds("from flp.cli import main; main()", "solve", "shop") for _ in range(3))
    print(
        f"flp solve shop: {solving:.1f} s, {solving / libraries:.1f} times the {libraries:.1f} s of importing"
    )


def stages() -> None:
    with tempfile.TemporaryDirectory() as cache:
        os.environ["NUMBA_CACHE_DIR"] = cache
        from flp.engines.warmup import STAGES  # only now, since Numba is told its folder on import

        print(", ".join(f"{name} {timed(stage):.1f} s" for name, stage in STAGES.items()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--quick", action="store_true", help="only the opening sample, until its first plan")
    parser.add_argument("--checkout", type=Path, help="another version's folder; it implies --quick")
    options = parser.parse_args()
    if options.quick or options.checkout:
        cold_app(options.checkout or APP_ROOT, None, ends_at_first_plan=True)
        return
    cold_command()
    cold_app(APP_ROOT, "shop")
    cold_app(APP_ROOT, None)
    stages()


if __name__ == "__main__":
    main()
