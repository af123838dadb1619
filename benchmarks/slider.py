"""The time from a Links slider to its picture, in Chromium.

python -m benchmarks.slider
"""

from statistics import median

from benchmarks.common import print_table
from tests.driving import Server, Visitor, chromium

PRESSES = 15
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


def slider_seconds(visitor: Visitor, sample: str) -> list[float]:
    """With a sweep and a comparison in the study log, which the page draws too."""
    visitor.go("Problem").choose("Sample", f"· {sample}").go("Tune").go("Compare").go("Links")
    times = []
    for _ in range(PRESSES):
        slider = visitor.page.get_by_role("slider").first
        slider.evaluate(f"(slider) => {{ window.redraw = ({REDRAW})(slider); }}")
        slider.press("ArrowLeft")
        times.append(visitor.page.evaluate("window.redraw") / 1000)
        visitor.settle()
    return times


if __name__ == "__main__":
    with Server() as server, chromium() as browser:
        visitor = Visitor(browser, server.url).open()
        measured = {sample: slider_seconds(visitor, sample) for sample in ("nugent-30", "grid-64")}
    rows = [[sample, f"{median(times):.2f} s", f"{max(times):.2f} s"] for sample, times in measured.items()]
    print_table(["Slider to picture", "Median", "Worst"], rows)
