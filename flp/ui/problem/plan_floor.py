"""The Floor tab of a plan: the board, and the same parts as tables."""

import math
from typing import Any

import pandas as pd
import streamlit as st

from flp.editing import edits, plan_edits
from flp.editing.plan_edits import PART_KINDS
from flp.editing.plan_from_grid import as_plan
from flp.editing.travel_edits import with_travel
from flp.model.errors import InputError
from flp.model.plan.floor import PlanFloor, plan_of
from flp.model.plan.parts import DIRECTIONS, Part
from flp.model.plan.rectangles import boxes_of
from flp.model.problem import Problem
from flp.model.words import titled
from flp.project.project import Project
from flp.ui.components.board import forget_measured_points, measured_points, show_board
from flp.ui.components.board.editing import apply_change, shown_today
from flp.ui.components.text import literal
from flp.ui.components.widgets import action, bound
from flp.ui.problem import drafts
from flp.ui.problem.drawings.floor_tab import background_section, scale_form
from flp.ui.problem.floor import floor_editor
from flp.ui.session import state

BOARD = "floor board"
METRIC_LABELS = {
    "rectilinear": "Along the axes",
    "euclidean": "In a straight line",
    "aisles": "Along the aisles",
    "travel": "As it is driven",
}
METRIC_HELP = (
    "How far a flow travels. “As it is driven” takes each vehicle round all that stands in its way, "
    "to the side at which it loads."
)
KIND_LABELS = {kind[:-1].capitalize(): kind for kind in PART_KINDS}
EDGES = ["x1", "y1", "x2", "y2"]


def floor_tab() -> None:
    problem = state.problem()
    if problem.floor.is_plan:
        _plan_editor()
        background_section()
        return
    if problem.floor.is_grid and (problem.areas or problem.footprints):
        with st.container(horizontal=True, vertical_alignment="center"):
            action(
                "Turn it into a plan in real units",
                lambda: apply_change(as_plan(state.problem()), "turning the grid into a plan", BOARD),
                icon=":material/straighten:",
            )
            st.caption("On a plan, machines keep their exact sides and clearances, and flows follow aisles.")
    floor_editor()
    background_section()


def _plan_editor() -> None:
    above = st.container()  # filled last, to show what a table has just changed
    tables = st.expander(
        "The floor as a table", icon=":material/table:", key="floor table", on_change="rerun"
    )
    if tables.open:
        with tables:
            _tables(plan_of(state.problem()))
    with above:
        problem = state.problem()
        scale_form(measured_points(), forget_measured_points)
        show_board(
            problem,
            state.shared_memo("shown today", problem, None, lambda: shown_today(problem)),
            BOARD,
            "today",
        )
        _controls(problem)


def _controls(problem: Problem) -> None:
    floor = plan_of(problem)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if math.isclose(floor.outline.area, math.prod(floor.sides)):
            for axis, label in enumerate(("Building width", "Building length")):
                _side_input(floor, axis, label)
        has_aisles = bool(floor.aisles or floor.aisle_width)
        bound(
            st.selectbox,
            "Distance",
            floor.metric,
            _set_metric,
            key="plan metric",
            where=BOARD,
            options=[metric for metric in METRIC_LABELS if metric != "aisles" or has_aisles],
            format_func=METRIC_LABELS.get,
            help=METRIC_HELP,
            width=200,
        )
        st.caption(literal(f"{problem.floor_in_words}."))


def _set_metric(metric: str) -> None:
    if metric == "travel":
        change = with_travel(state.problem())
    else:
        change = plan_edits.Change(edits.with_metric(state.problem(), metric))
    apply_change(change, "the change of distance", BOARD)


def _side_input(floor: PlanFloor, axis: int, label: str) -> None:
    def resize(side: float) -> None:
        place = list(plan_of(state.problem()).bounds)
        place[2 + axis] = side
        apply_change(
            plan_edits.with_plan(state.problem(), building=[place]), "the building's new size", BOARD
        )

    label = titled(label, floor.unit)
    options = {"step": 1.0, "format": "%g", "width": 160}
    bound(
        st.number_input, label, floor.sides[axis], resize, key=f"building side {axis}", where=BOARD, **options
    )


def _tables(floor: PlanFloor) -> None:
    shown = st.segmented_control(
        "Show",
        ["Parts", "Corners of the outline"],
        default="Parts",
        required=True,
        label_visibility="collapsed",
    )
    config: dict[str, Any] = {
        column: st.column_config.NumberColumn(titled(column, floor.unit)) for column in (*EDGES, "x", "y")
    }
    if shown == "Parts":
        st.caption("Each is a rectangle between two opposite corners. Add one in the last row.")
        config |= {"was": None, "Kind": st.column_config.SelectboxColumn(options=list(KIND_LABELS))}
        config["One way"] = st.column_config.SelectboxColumn(
            options=DIRECTIONS, help="For an aisle: the only direction in which it may be driven."
        )
        drafts.edit_table(
            "floor's parts", _parts_frame, _apply_parts, num_rows="dynamic", column_config=config
        )
    else:
        st.caption("Each piece lists its corners in order. Several pieces unite into one building.")
        drafts.edit_table("corners", _corners_frame, _apply_corners, num_rows="dynamic", column_config=config)


def _parts_frame(problem: Problem) -> pd.DataFrame:
    rows = [
        (part.name, label, part.name, *boxes_of([part.place])[0], part.one_way or None)
        for label, kind in KIND_LABELS.items()
        for part in getattr(problem.floor, kind)
    ]
    types = dict.fromkeys(["was", "Kind", "Name"], "string") | dict.fromkeys(EDGES, "float")
    types["One way"] = "string"
    return pd.DataFrame(rows, columns=list(types)).astype(types)


def _whole_rows(frame: pd.DataFrame, needed: list[str]) -> list[dict[str, Any]]:
    """A part that is being added waits for its figures. One that has lost a figure is a mistake."""
    rows = []
    for position, row in drafts.filled_rows(frame):
        if not (missing := [column for column in needed if row[column] is None]):
            rows.append(row)
        elif row.get("was"):
            raise InputError(f"“{row['was']}” needs a value under “{missing[0]}”.")
        else:
            drafts.tell_unfinished(position, missing[0])
    return rows


def _apply_parts(base: Project, frame: pd.DataFrame) -> None:
    rows = _whole_rows(frame, ["Kind", *EDGES])
    taken = {*plan_edits.names_in_use(base.problem), *frame["Name"].dropna()}
    fields: dict[str, Any] = {kind: [] for kind in PART_KINDS}
    for row in rows:
        row["Name"] = row["Name"] or next(iter(plan_edits.unused_names(row["Kind"], taken)))
        taken.add(row["Name"])
        left, right = sorted((row["x1"], row["x2"]))
        bottom, top = sorted((row["y1"], row["y2"]))
        place = left, bottom, round(right - left, 9), round(top - bottom, 9)
        fields[KIND_LABELS[row["Kind"]]].append(Part(row["Name"], place, row["One way"] or ""))
    floor = plan_of(base.problem)
    fields["planned"] = tuple(row["Name"].strip() for row in rows if row["was"] in floor.planned)
    fields["replaced"] = tuple(row["Name"].strip() for row in rows if row["was"] in floor.replaced)
    renames = {row["was"]: row["Name"] for row in rows if row["was"] and row["Kind"] in ("Door", "Zone")}
    _apply(base, plan_edits.with_plan(base.problem, renames, **fields))


def _corners_frame(problem: Problem) -> pd.DataFrame:
    rows = [(k, *corner) for k, ring in enumerate(plan_of(problem).building, start=1) for corner in ring]
    return pd.DataFrame(rows, columns=["Piece", "x", "y"])


def _apply_corners(base: Project, frame: pd.DataFrame) -> None:
    pieces: dict[int, list[tuple[float, float]]] = {}
    for row in _whole_rows(frame, ["Piece", "x", "y"]):
        pieces.setdefault(row["Piece"], []).append((row["x"], row["y"]))
    _apply(base, plan_edits.with_plan(base.problem, building=list(pieces.values())))


def _apply(base: Project, change: plan_edits.Change) -> None:
    if change.problem.floor != state.problem().floor:
        state.edit_problem(
            change.problem, "the change of floor", drafts.WHERE, change.notes, change.renames, base
        )
