"""The floor plan on a page, to look at or to edit."""

from collections.abc import Callable, Collection
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from flp.charts.drawing import canvas_of
from flp.charts.plan import FLOWS_SHOWN, USUAL_WIDTH, cell_pixels, plan_svg
from flp.model.floor import Cell
from flp.model.problem import EMPTY, Layout, Problem
from flp.ui import state
from flp.ui.components import mount

Gesture = Callable[[Cell, Cell], object]


def show_plan(
    problem: Problem,
    layout: Layout,
    name: str,
    *,
    flows: int = FLOWS_SHOWN,
    marked: Collection[str] = (),
    drag: Gesture | None = None,
    paint: Gesture | None = None,
    pin: Callable[[Cell], object] | None = None,
    where: str = "page",
) -> None:
    """`name` is unique on the page. A gesture gets its first and last cell; `pin` gets a double click."""
    canvas, scale = canvas_of(problem.floor), cell_pixels(problem)
    owners = np.full(canvas.shape, EMPTY)
    for facility, places in layout.items() if drag else ():
        for place in places:
            owners[canvas.cell_of[place]] = problem.index[facility]

    def handle(event: str, handler: Any) -> None:
        cells = np.reshape(st.session_state[name].get(event) or [], (-1, 2)).astype(int)
        # The floor may have changed since the browser drew it.
        if (
            handler
            and len(cells)
            and (cells >= 0).all()
            and (cells < canvas_of(state.problem().floor).shape).all()
        ):
            with state.refusals(where):
                handler(*map(tuple, cells.tolist()))

    width = canvas.shape[1] * scale
    data = {
        "svg": state.memo(
            f"plan {name}", (problem, layout, flows, marked), lambda: plan_svg(problem, layout, flows, marked)
        ),
        "name": name,
        "rows": canvas.shape[0],
        "columns": canvas.shape[1],
        "scale": scale,
        "least": 0.7 * width if layout and width > USUAL_WIDTH + 1 else 0,  # scrolls, to stay readable
        "zoom": 1.35,
        "mode": "drag" if drag else "paint" if paint else "",
        "owners": owners.ravel().tolist() if drag else [],
    }
    mount(
        "plan",
        key=name,
        data=data,
        on_gesture_change=partial(handle, "gesture", drag or paint),
        on_pin_change=partial(handle, "pin", pin),
    )


def study_flows(problem: Problem) -> int:
    """How many flows a study's plans draw: all of a sparse pattern, which shows if it is untangled."""
    return problem.link_count if problem.link_count <= 120 else FLOWS_SHOWN


def plan_slots(problem: Problem, count: int, across: int = 2) -> list[Any]:
    """Containers for several plans: side by side, unless a plan needs the page's whole width."""
    if canvas_of(problem.floor).shape[1] * cell_pixels(problem) > USUAL_WIDTH + 1:
        across = 1
    return [slot for _ in range(0, count, across) for slot in st.columns(across)][:count]
