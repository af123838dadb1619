"""The floor editor: size, cells and metric, and drawing on the plan."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from flp.editing import edits
from flp.model.grid.block_shapes import covered_size
from flp.model.grid.cells import AISLE, BLOCKED, FREE, METRICS
from flp.model.grid.floor import GridFloor
from flp.model.grid.sizing import rounding_note
from flp.model.layout import Cell
from flp.model.owners import places_of
from flp.model.problem import Problem
from flp.ui.components.parameters import shape_controls
from flp.ui.components.plan import show_plan
from flp.ui.components.text import literal
from flp.ui.components.widgets import action, bound
from flp.ui.session import state

WHERE = "floor"
CELL_TOOLS = {"Block": BLOCKED, "Aisle": AISLE, "Free": FREE}
LAYOUT_TOOLS = {"Pin": "pins", "Unpin": "pins", "Place today": "current", "Remove today": "current"}
HINTS = {
    "Block": "Click or drag over walls and pillars. Nothing stands there, and nobody walks through.",
    "Aisle": "Click or drag over aisles. Nothing stands there, but walking distance may pass through.",
    "Free": "Click or drag to make cells free again.",
    "Pin": "Choose a facility, then click where it must be. A large one grows round its pinned cells.",
    "Unpin": "Click or drag over pinned cells.",
    "Place today": "Choose a facility, then click or drag where it stands today.",
    "Remove today": "Click or drag over cells to clear them in today's layout.",
}
METRIC_LABELS = {
    "rectilinear": "Rectilinear (along the axes)",
    "euclidean": "Straight line (Euclidean)",
    "chebyshev": "Chebyshev (as a crane moves)",
    "minkowski": "Minkowski",
    "walking": "Walking, round blocked cells",
}


def floor_editor() -> None:
    controls, drawing = st.columns([1, 3], gap="medium")
    with controls:
        if isinstance(floor := state.problem().floor, GridFloor):
            _grid_controls(floor)
        else:
            st.markdown("This floor is a table of distances between named places.")
            action("Use a grid instead", partial(_reshape, "square"), WHERE)
        if state.problem().has_blocks:
            shape_controls(WHERE)
    with drawing:
        _drawing(state.problem())


def _apply(edited: edits.Edited, step: str) -> None:
    state.edit_problem(edited[0], step, WHERE, edited[1])


def _reshape(name: str) -> None:
    _apply(edits.with_named_floor(state.problem(), name), "the new floor")


def _grid_controls(floor: GridFloor) -> None:
    def control(
        widget: Any, label: str, value: Any, change: Callable[[GridFloor, Any], GridFloor], **options: Any
    ) -> None:
        def changed(new: Any) -> None:
            _apply(
                edits.with_floor(state.problem(), change(edits.grid_of(state.problem()), new)),
                "the change of floor",
            )

        bound(widget, label, value, changed, key=f"floor {label}", where=WHERE, **options)

    rows, columns = floor.shape
    with st.container(horizontal=True):
        control(
            st.number_input, "Rows", rows, lambda old, new: edits.resized(old, new, old.shape[1]), min_value=1
        )
        control(
            st.number_input,
            "Columns",
            columns,
            lambda old, new: edits.resized(old, old.shape[0], new),
            min_value=1,
        )
    with st.container(horizontal=True):
        bound(
            st.number_input,
            "Cell size",
            floor.cell_size,
            lambda new: _apply(edits.with_cell_size(state.problem(), new), "the new cell size"),
            key="floor Cell size",
            where=WHERE,
            step=0.5,
            format="%g",
            help="The building keeps its size, and is divided into cells of this side."
            if state.problem().areas or state.problem().footprints
            else "The distance between neighbouring places. Each facility takes one, whatever its size.",
        )
        control(
            st.text_input,
            "Unit",
            floor.unit,
            lambda old, new: replace(old, unit=new.strip()),
            placeholder="m",
            max_chars=12,
        )
    control(
        st.selectbox,
        "Distance",
        floor.metric,
        lambda old, new: replace(old, metric=new),
        options=METRICS,
        format_func=METRIC_LABELS.get,
    )
    if floor.metric == "minkowski":
        control(
            st.number_input,
            "Power r",
            floor.power,
            lambda old, new: replace(old, power=new),
            step=0.5,
            format="%g",
        )
    if state.problem().areas or state.problem().footprints:
        action(
            "Suggest a floor for the areas",
            lambda: _apply(edits.with_suggested_floor(state.problem()), "the new floor"),
            WHERE,
        )
    if not state.problem().has_blocks:
        st.caption("Or just enough places, as a")
        with st.container(horizontal=True, gap="xsmall"):
            for name in ("row", "square", "ring"):
                action(name.capitalize(), partial(_reshape, name), WHERE)


def _drawing(problem: Problem) -> None:
    tools = [*CELL_TOOLS, *LAYOUT_TOOLS] if problem.floor.is_grid else list(LAYOUT_TOOLS)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        tool = st.segmented_control(
            "Draw",
            tools,
            default=tools[0],
            required=True,
            key=f"tool of {len(tools)}",
            persist_state="session",
        )
        needs_facility = tool in ("Pin", "Place today")
        facility = st.selectbox(
            "Facility", problem.names, key="drawn facility", width=220, disabled=not needs_facility
        )
    st.caption(HINTS[tool])
    shown = (
        problem.pins
        if LAYOUT_TOOLS.get(tool) == "pins" or (tool in CELL_TOOLS and not problem.current)
        else problem.current
    )
    show_plan(
        problem,
        shown,
        "floor editor",
        flows=0,
        paint=partial(_paint, tool, facility if needs_facility else None),
        where=WHERE,
    )
    state.show_messages(WHERE)
    notes = [f"{problem.floor_in_words}.", rounding_note(problem) or ""]
    if problem.current and (missing := [name for name in problem.names if name not in problem.current]):
        notes.append(f"Today's layout has a cost once these are placed too: {edits.listed(missing)}.")
    if odd := [
        name
        for name, places in problem.current.items()
        if len(places) not in (problem.sizes[problem.index[name]], covered_size(problem, problem.index[name]))
    ]:
        notes.append(f"Drawn larger or smaller today than their areas: {edits.listed(odd)}.")
    st.caption(literal(" ".join(notes)))


def _paint(tool: str, facility: str | None, corner: Cell, opposite: Cell) -> None:
    problem = state.problem()
    rows, columns = (range(min(ends), max(ends) + 1) for ends in zip(corner, opposite, strict=True))
    if tool in CELL_TOOLS:
        _apply(
            edits.with_cells(
                problem, [(row, column) for row in rows for column in columns], CELL_TOOLS[tool]
            ),
            "the drawing",
        )
        return
    places = [
        place
        for place, (row, column) in places_of(problem).cell_of.items()
        if row in rows and column in columns
    ]
    _apply((edits.with_places(problem, LAYOUT_TOOLS[tool], facility, places), []), "the drawing")
