"""The floor plan on a page, to look at or to edit."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from flp.charts.plan import FLOWS_SHOWN, plan_svg
from flp.charts.view import USUAL_WIDTH, View
from flp.model.layout import Cell, Fault, Layout
from flp.model.owners import EMPTY, places_of
from flp.model.problem import Problem
from flp.model.scene import Route
from flp.ui.components.mounting import mount
from flp.ui.components.text import literal
from flp.ui.session import state

MOST_FAULTS = 5
LEAST_ZOOM, MOST_ZOOM = 0.7, 1.35  # a wide plan scrolls rather than shrink further, to stay readable
SPARSE_LINKS = 120  # up to so many are all drawn in a study
Gesture = Callable[[Cell, Cell], object]


def show_plan(
    problem: Problem,
    layout: Layout,
    name: str,
    *,
    flows: int = FLOWS_SHOWN,
    marked: Collection[str] = (),
    faults: Sequence[Fault] = (),
    routes: Sequence[Route] | None = None,
    drag: Gesture | None = None,
    paint: Gesture | None = None,
    pin: Callable[[Cell], object] | None = None,
    where: str = "page",
) -> None:
    """`name` is unique on the page. A gesture gets its first and last cell; `pin` gets a double click."""
    view, cell = _view(problem)
    rows, columns = _cells(problem)
    owners = np.full((rows, columns) if drag else 0, EMPTY)
    mode = "paint" if paint else ""
    if drag:
        mode = "drag"
        for facility, places in layout.items():
            for place in places:
                owners[places_of(problem).cell_of[place]] = problem.index[facility]
    is_wide = bool(layout) and view.width > USUAL_WIDTH + 1

    def handle(event: str, handler: Any) -> None:
        cells = np.reshape(st.session_state[name].get(event) or [], (-1, 2)).astype(int)
        # The floor may have changed since the browser drew it.
        if handler and len(cells) and (cells >= 0).all() and (cells < _cells(state.problem())).all():
            with state.refusals(where):
                handler(*map(tuple, cells.tolist()))

    data = {
        "svg": state.shared_memo(
            f"plan {name}",
            problem,
            (layout, flows, marked, faults, routes),
            lambda: plan_svg(problem, layout, flows, marked, faults, routes),
        ),
        "name": name,
        "rows": rows,
        "columns": columns,
        "scale": cell * view.scale,
        "width": view.width,
        "least": LEAST_ZOOM * view.width if is_wide else 0,
        "zoom": MOST_ZOOM,
        "mode": mode,
        "owners": owners.ravel().tolist(),
    }
    mount(
        "plan",
        key=name,
        data=data,
        on_gesture_change=partial(handle, "gesture", drag or paint),
        on_pin_change=partial(handle, "pin", pin),
    )


def faults_of(problem: Problem, layout: Layout, name: str) -> list[Fault]:
    return state.shared_memo(f"faults {name}", problem, layout, lambda: problem.faults(layout))


def list_faults(faults: Sequence[Fault]) -> None:
    if faults:
        lines = [literal(fault.sentence) for fault in faults[:MOST_FAULTS]]
        if len(faults) > MOST_FAULTS:
            lines.append(f"and {len(faults) - MOST_FAULTS} more")
        st.warning("  \n".join(lines), icon=":material/warning:")


def study_flows(problem: Problem) -> int:
    """How many flows a study's plans draw: all of a sparse pattern, which shows if it is untangled."""
    return problem.link_count if problem.link_count <= SPARSE_LINKS else FLOWS_SHOWN


def plan_slots(problem: Problem, count: int, across: int = 2) -> list[Any]:
    """Containers for several plans: side by side, unless a plan needs the page's whole width."""
    if _view(problem)[0].width > USUAL_WIDTH + 1:
        across = 1
    return [slot for _ in range(0, count, across) for slot in st.columns(across)][:count]


def _view(problem: Problem) -> tuple[View, float]:
    """How the floor is drawn, and the side of the cells that gestures count in."""
    scene = state.shared_memo("bare scene", problem, None, lambda: problem.scene({}))
    return View.of(problem, scene), scene.cell or 1.0


def _cells(problem: Problem) -> tuple[int, int]:
    view, cell = _view(problem)
    return round(view.bounds[3] / cell), round(view.bounds[2] / cell)
