"""Frames a second while a facility is dragged on the drawing board, in Chromium without a GPU.

python -m benchmarks.board

The pointer moves once in every frame, so each frame snaps, routes, checks every rule and paints anew.
"""

import math
import time
from dataclasses import replace

import numpy as np
import psutil
from playwright.sync_api import Page

import flp
from benchmarks.common import numbered, print_table
from flp.model.plan.floor import PlanFloor, plan_of
from flp.model.scene import centre_of
from flp.ui.components.board.data import board_data
from tests.board_driving import BareBoard
from tests.driving import chromium

FRAMES = 200
BAY = 6, 8  # metres for each machine, with its share of an aisle
CIRCLING = """async (canvas, [x, y, frames]) => {
    const stamps = [];
    for (let k = 0; k <= frames; k++) {
        const at = { clientX: x + 150 * Math.sin(k / 20), clientY: y + 100 * Math.sin(k / 13) };
        canvas.dispatchEvent(new PointerEvent("pointermove", { ...at, pointerId: 1 }));
        await new Promise(requestAnimationFrame);
        stamps.push(performance.now());
    }
    return stamps;
}"""


def hall(count: int, columns: int, has_aisles: bool) -> flp.Problem:
    """Machines in double rows, each with flows to five others."""
    rng, across = np.random.default_rng(0), round(math.sqrt(2 * count))
    rows = 2 * math.ceil(count / across / 2)
    width, length = BAY[0] * across + 6, BAY[1] * rows
    aisles = [(0, BAY[1] * row - 1.5, width, 3) for row in range(1, rows, 2)]
    aisles += [(x, 0, 3, length) for x in (0, width - 3)]
    posts = [
        (x, BAY[1] * row, 0.3, 0.3)
        for row in range(2, rows, 2)
        for x in np.linspace(4, width - 4, math.ceil(columns / (rows // 2 - 1)))
    ]
    floor = PlanFloor.rectangle(width, length, obstacles=posts[:columns], aisles=aisles if has_aisles else ())
    weights = np.zeros((count, count))
    for k in range(count):
        weights[k, (k + rng.integers(1, count, 5)) % count] = rng.integers(1, 100, 5)
    sides = (rng.integers(15, 41, (count, 2)) / 10).tolist()
    current = {
        f"F{k}": [(4 + BAY[0] * (k % across), 2 + BAY[1] * (k // across), *sides[k])] for k in range(count)
    }
    footprints = {name: place[2:] for name, (place,) in current.items()}
    needs = {name: {"clearance": 0.8} for name in current}
    return numbered(weights, floor, footprints=footprints, current=current, needs=needs)


def driven(problem: flp.Problem) -> flp.Problem:
    """The same hall under the metric `travel`. Each machine has a front, with room for a vehicle of 1 m."""
    needs = {name: replace(each, front_clearance=0.4) for name, each in problem.needs.items()}
    return replace(problem, floor=replace(plan_of(problem), metric="travel", vehicle_width=1.0), needs=needs)


def browser_seconds() -> float:
    return sum(sum(child.cpu_times()[:2]) for child in psutil.Process().children(recursive=True))


def measure(page: Page, problem: flp.Problem, moves_all: bool = False) -> list[str]:
    began = time.process_time()
    board_data(problem, problem.current)
    server = time.process_time() - began
    board = BareBoard(page, problem, problem.current)
    start = centre_of(problem.current[problem.names[len(problem.names) * 11 // 20 + 1]][0])
    if moves_all:
        board.press("Control+a")
    board.hold(start, (start[0] + 3, start[1]))
    before, spent = board.text("cost"), browser_seconds()
    stamps = board.canvas.evaluate(CIRCLING, [*board.pixels(start)[0], FRAMES])
    spent = browser_seconds() - spent
    assert board.text("cost") != before, "The drag has moved nothing."
    page.mouse.up()
    gaps = np.diff(stamps)
    figures = 1000 / gaps.mean(), np.percentile(gaps, 95), 1000 * spent / FRAMES, 1000 * server
    return [f"{figures[0]:.0f}", *(f"{figure:.0f} ms" for figure in figures[1:])]


def main() -> None:
    cases = {
        "One of 200, among 60 columns": (hall(200, 60, False), False),
        "The same, routed along 7 aisles": (hall(200, 60, True), False),
        "All 200 at once, routed": (hall(200, 60, True), True),
        "One of 200 with fronts, as each trip is driven": (driven(hall(200, 60, True)), False),
        "All 200 at once, as driven": (driven(hall(200, 60, True)), True),
        "One of 600, among 5,000 columns, routed": (hall(600, 5000, True), False),
    }
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1400, "height": 900})
        print_table(
            [
                "Dragging",
                "Frames a second",
                "95% of frames within",
                "CPU for a frame",
                "Server's CPU on release",
            ],
            ([name, *measure(page, *case)] for name, case in cases.items()),
        )


if __name__ == "__main__":
    main()
