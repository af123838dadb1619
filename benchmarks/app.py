"""A cold start with an empty cache of kernels, and a Links slider at 64 objects, in Chromium.

python -m benchmarks.app
"""

import tempfile
import time
from pathlib import Path
from statistics import median

from tests.driving import Server, Visitor, chromium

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


def slider_seconds(visitor: Visitor) -> list[float]:
    visitor.choose("Sample", "grid-64").go("Links")
    times = []
    for _ in range(15):
        slider = visitor.page.get_by_role("slider").first
        slider.evaluate(f"(slider) => {{ window.redraw = ({REDRAW})(slider); }}")
        slider.press("ArrowRight")
        times.append(visitor.page.evaluate("window.redraw") / 1000)
        visitor.settle()
    return times


def main() -> None:
    with tempfile.TemporaryDirectory() as cache, chromium() as browser:
        server = Server(NUMBA_CACHE_DIR=cache)
        visitor, began = Visitor(browser, server.url), time.perf_counter()
        with server:
            visitor.page.goto(server.url)
            visitor.page.get_by_role("button", name="Find the best layout").wait_for()
            print(
                f"The first page, with its controls: {time.perf_counter() - began:.1f} s after the command."
            )
            visitor.plan("floor").wait_for()
            visitor.page.locator(".js-plotly-plot .hm").wait_for()
            print(f"With its plan and charts: {time.perf_counter() - began:.1f} s.")
            while not list(Path(cache).glob("flp/compiled-*")):
                time.sleep(0.1)
            print(f"Every kernel compiled: {time.perf_counter() - began:.1f} s.")
            times = slider_seconds(visitor)
            print(f"A slider on grid-64: median {median(times):.2f} s, worst {max(times):.2f} s.")


if __name__ == "__main__":
    main()
