"""The editors for facilities and flows."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from flp.model import edits
from flp.model.errors import InputError
from flp.model.floors.table import TableFloor
from flp.model.problem import Problem
from flp.model.sizing import rounding_note, roundings
from flp.project.project import Project
from flp.ui import state
from flp.ui.text import literal, show_error
from flp.ui.widgets import PERCENT, bound

MAX_MATRIX, MAX_LIST = 100, 50_000


@dataclass
class Draft:
    """A table being edited. Its base stays fixed, so the editor keeps its cursor and unfinished rows."""

    key: str
    base: Project
    frame: pd.DataFrame
    applied: pd.DataFrame
    produced: Problem


def _edit(
    name: str,
    frame_of: Callable[[Problem], pd.DataFrame],
    apply: Callable[[Project, pd.DataFrame], None],
    **options: Any,
) -> None:
    draft: Draft | None = st.session_state.get(f"{name} draft")
    if draft is None or draft.produced is not state.problem() or draft.key not in st.session_state:
        st.session_state.drafts = number = st.session_state.get("drafts", 0) + 1
        frame = frame_of(state.problem())
        draft = st.session_state[f"{name} draft"] = Draft(
            f"{name} {number}", state.project(), frame, frame, state.problem()
        )
    options |= {"hide_index": True, "placeholder": "", "height": "content" if len(draft.frame) <= 30 else 600}
    edited = st.data_editor(draft.frame, key=draft.key, alt=f"The {name}", **options)
    if not edited.equals(draft.applied):
        state.clear_messages()
        try:
            apply(draft.base, edited)
            draft.applied, draft.produced = edited, state.problem()
        except InputError as error:
            show_error(f"{error} The problem is unchanged until this is mended.")
    state.show_messages("table")


def facilities_editor() -> None:
    problem = state.problem()
    bound(
        st.text_input,
        "Name of the problem",
        problem.title,
        lambda title: state.edit_problem(replace(state.problem(), title=title), "the new name", "table"),
        key="title",
        width=400,
        max_chars=200,
    )
    st.caption(
        "Type in the last row to add a facility. To remove one, tick its row and press Delete. "
        "Without an area, or a width and length, a facility takes one cell."
    )
    unit = problem.floor.unit
    sizes = {
        "area": "Area" + f" ({unit}²)" * bool(unit),
        "width": "Width" + f" ({unit})" * bool(unit),
        "length": "Length" + f" ({unit})" * bool(unit),
    }
    config = {"was": None, "name": st.column_config.TextColumn("Facility", width="large")}
    config |= {
        key: None if isinstance(problem.floor, TableFloor) else st.column_config.NumberColumn(label)
        for key, label in sizes.items()
    }
    _edit(
        "facilities",
        _facility_frame,
        _apply_facilities,
        num_rows="dynamic",
        column_config=config,
    )
    if note := rounding_note(state.problem()):
        with st.expander(literal(note)):
            rows = [
                (each.name, each.asked, each.cells, each.given, each.change)
                for each in roundings(state.problem())
            ]
            st.dataframe(
                pd.DataFrame(rows, columns=["Facility", "Area asked", "Cells", "Area given", "Change"]),
                hide_index=True,
                column_config={"Change": PERCENT},
            )


def _facility_frame(problem: Problem) -> pd.DataFrame:
    rows = [
        (name, name, problem.areas.get(name, np.nan), *problem.footprints.get(name, (np.nan, np.nan)))
        for name in problem.names
    ]
    return pd.DataFrame(rows, columns=["was", "name", "area", "width", "length"])


def _filled(frame: pd.DataFrame) -> list[tuple[int, list[Any]]]:
    """The rows that hold anything, numbered from 1, with None in their empty cells."""
    rows = [
        [None if pd.isna(cell) or cell == "" else cell for cell in row]
        for row in frame.itertuples(index=False)
    ]
    return [
        (number, row) for number, row in enumerate(rows, start=1) if any(cell is not None for cell in row)
    ]


def _apply_facilities(base: Project, frame: pd.DataFrame) -> None:
    rows = []
    for number, (was, name, area, width, length) in _filled(frame):
        if name is None:
            raise InputError(f"The facility in row {number} needs a name.")
        if (width is None) != (length is None):
            raise InputError(f"“{name}” needs both a width and a length, or neither.")
        as_read = (area, (width, length)) == (base.problem.areas.get(was), base.problem.footprints.get(was))
        if None not in (area, width) and not as_read and not np.isclose(area, width * length):
            raise InputError(f"The area of “{name}” is not its width × length. Clear one or the other.")
        rows.append(edits.FacilityRow(name.strip(), was, area, None if width is None else (width, length)))
    edited, notes = edits.with_facilities(base.problem, rows)
    renames = {row.was: row.name for row in rows if row.was is not None}
    state.edit_problem(edited, "the change of facilities", "table", notes, renames, base)


def flows_editor() -> None:
    problem = state.problem()
    forms = ["List", "Matrix"] if len(problem.names) <= MAX_MATRIX else ["List"]
    form = st.segmented_control(
        "Edit as", forms, default="List", required=True, key="flow form", persist_state="session"
    )
    st.caption(
        "A flow is trips or loads × their unit cost, from one facility to another. "
        "A negative one keeps the two apart." + " Add one in the last row." * (form == "List")
    )
    if form == "Matrix":
        config = {str(k): st.column_config.NumberColumn(name) for k, name in enumerate(problem.names)}
        config["from"] = st.column_config.TextColumn("From \\ to", disabled=True, pinned=True)
        _edit("flow matrix", _matrix_frame, _apply_matrix, column_config=config)
    elif np.count_nonzero(problem.weights) > MAX_LIST:
        st.info(
            f"There are more than {MAX_LIST:,} flows. Edit them in your spreadsheet, and upload it again."
        )
    else:
        config = {end: st.column_config.SelectboxColumn(end, options=problem.names) for end in ("From", "To")}
        _edit("flow list", _list_frame, _apply_list, num_rows="dynamic", column_config=config)


def _matrix_frame(problem: Problem) -> pd.DataFrame:
    frame = pd.DataFrame(np.where(problem.weights == 0, np.nan, problem.weights)).rename(columns=str)
    frame.insert(0, "from", problem.names)
    return frame


def _apply_matrix(_: Project, frame: pd.DataFrame) -> None:
    weights = frame.drop(columns="from").astype(float).fillna(0).to_numpy()
    state.edit_problem(replace(state.problem(), weights=weights), "the change of flows", "table")


def _list_frame(problem: Problem) -> pd.DataFrame:
    sources, targets = np.nonzero(problem.weights)
    names = pd.array(problem.names, dtype="string")
    return pd.DataFrame(
        {"From": names[sources], "To": names[targets], "Flow": problem.weights[sources, targets]}
    )


def _apply_list(_: Project, frame: pd.DataFrame) -> None:
    rows = _filled(frame)
    for number, row in rows:
        if None in row:
            state.tell(
                "table",
                f"Row {number} does not count yet: "
                f"it needs a value under “{frame.columns[row.index(None)]}”.",
            )
    edited = edits.with_links(state.problem(), (tuple(row) for _, row in rows if None not in row))
    if edited.key != state.problem().key:
        state.edit_problem(edited, "the change of flows", "table")
