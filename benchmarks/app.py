"""A cold start with an empty cache of kernels, in Chromium and on the command line; and a Links slider.

python -m benchmarks.app
"""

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

from tests.driving import Server, Visitor, chromium

LIBRARIES = "numpy, pandas, scipy.optimize, numba, shapely, pydantic, plotly.graph_objects, streamlit"
# From a key press until the scatter plot has new data, the page is at rest, and a frame is drawn.
REDRAW = """async (slider) => {
    const plot = () => JSON.stringify(document.querySelector(".js-plotly-plot")?.data?.at(-1).x);
    const atRest = () => document.querySelector("[data-test-script-state=notRunning]");
    const before = plot();
    await new Promise((pressed) => slider.addEventListener("keydown", pressed, { once: true }));
    const began = performance.now();
    while (!plot() || plot() === before || !atRest()) await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
    return performance.now() - began;
}"""


def timed(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def slider_seconds(visitor: Visitor) -> list[float]:
    visitor.go("Problem").choose("Sample", "grid-64").go("Links")
    times = []
    for _ in range(15):
        slider = visitor.page.get_by_role("slider").first
        slider.evaluate(f"(slider) => {{ window.redraw = ({REDRAW})(slider); }}")
        slider.press("ArrowRight")
        times.append(visitor.page.evaluate("window.redraw") / 1000)
        visitor.settle()
    return times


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


def cold_app(sample: str | None) -> None:
    """The visitor presses the button as soon as it is there, on the opening sample or on another."""
    with tempfile.TemporaryDirectory() as cache, chromium() as browser:
        server = Server(NUMBA_CACHE_DIR=cache)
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
            page.get_by_text(re.compile("(below|less than) today's")).first.wait_for()
            note("a first plan on screen")
            page.get_by_text("This layout costs").wait_for()
            note("the search's end")
            while not list(Path(cache).glob("flp/compiled-*")):
                time.sleep(0.1)
            note(f"every kernel compiled, in {memory.peak:.0f} MB at most")
            if not sample:
                times = slider_seconds(visitor)
                print(f"A slider on grid-64: median {median(times):.2f} s, worst {max(times):.2f} s")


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


if __name__ == "__main__":
    cold_command()
    cold_app("shop")
    cold_app(None)
    stages()
