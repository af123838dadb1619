"""The editor of least and greatest gaps, under a plan's facilities."""

from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st
from streamlit import column_config as columns

from flp.model.errors import InputError
from flp.model.facilities import OUTSIDE_WALL
from flp.model.gaps import Gap
from flp.model.problem import Problem
from flp.model.words import titled
from flp.project.project import Project
from flp.ui.problem.drafts import edit_table, filled_rows, tell_unfinished, under_a_table
from flp.ui.session import state

WHERE = "gaps"
STEP = "the change of gaps"
TYPES = {"From": "string", "To": "string", "Min gap": "float", "Max gap": "float"}
FORM_KEYS = "gap firsts", "gap second", "gap least", "gap most"


def gaps_editor() -> None:
    problem = state.problem()
    ends = _possible_ends(problem)
    with st.expander("Gaps between things", icon=":material/fit_width:", expanded=bool(problem.gaps)):
        st.caption(
            "Keep things apart, or close together. A gap is the straight line between the two nearest edges. "
            "Either end may be a facility, a group, a door or a zone."
        )
        _form(ends, problem.floor.unit)
        if problem.gaps:
            _table(ends, problem.floor.unit)
        else:
            state.show_messages(WHERE)


def _possible_ends(problem: Problem) -> list[str]:
    facilities = problem.facilities.values()
    names = [
        *problem.facilities,
        *(each.original for each in facilities),  # which stands for all its copies
        *(each.needs.group for each in facilities),
        *problem.floor.locations,
    ]
    return [name for name in dict.fromkeys(names) if name not in ("", OUTSIDE_WALL)]


def _form(ends: list[str], unit: str) -> None:
    firsts, second, least, most = FORM_KEYS
    length: dict[str, Any] = {"value": None, "min_value": 0.0, "step": 1.0, "format": "%g", "width": 140}
    with st.form("new gaps", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.multiselect("Keep each of these", ends, key=firsts)
        st.number_input(titled("At least", unit), key=least, **length)
        st.number_input(titled("At most", unit), key=most, **length)
        st.selectbox("From", ends, index=None, key=second, width=220)
        st.form_submit_button("Add", on_click=_add, icon=":material/add:")


def _add() -> None:
    """A pair that has a gap already gets the new one in its place."""
    firsts, second, least, most = (st.session_state[key] for key in FORM_KEYS)
    with state.refusals(WHERE):
        if not firsts or second is None:
            raise InputError("Choose both ends of the gap.")
        problem = state.problem()
        pairs = [{first, second} for first in firsts]
        kept = [gap for gap in problem.gaps if {gap.first, gap.second} not in pairs]
        added = [_gap(problem, first, second, least, most) for first in firsts]
        state.edit_problem(replace(problem, gaps=(*kept, *added)), STEP, WHERE)
        st.session_state[FORM_KEYS[0]] = []


def _gap(problem: Problem, first: str, second: str, least: float | None, most: float | None) -> Gap:
    if first == second and first in problem.facilities:
        raise InputError(f"“{first}” can have no gap to itself.")
    return Gap(first, second, least, most)


def _table(ends: list[str], unit: str) -> None:
    config: dict[str, Any] = {end: columns.SelectboxColumn(options=ends) for end in ("From", "To")}
    config |= {bound: columns.NumberColumn(titled(bound, unit)) for bound in ("Min gap", "Max gap")}
    with under_a_table():
        edit_table("gaps", _frame, _apply, where=WHERE, num_rows="dynamic", column_config=config)


def _frame(problem: Problem) -> pd.DataFrame:
    rows = [(gap.first, gap.second, gap.least, gap.most) for gap in problem.gaps]
    return pd.DataFrame(rows, columns=list(TYPES)).astype(TYPES)


def _apply(_: Project, frame: pd.DataFrame) -> None:
    problem = state.problem()
    gaps = []
    for position, row in filled_rows(frame):
        missing = [column for column in ("From", "To") if row[column] is None]
        if row["Min gap"] is None and row["Max gap"] is None:
            missing.append("Min gap")
        if missing:
            tell_unfinished(position, missing[0], WHERE)
        else:
            gaps.append(_gap(problem, row["From"], row["To"], row["Min gap"], row["Max gap"]))
    if tuple(gaps) != problem.gaps:
        state.edit_problem(replace(problem, gaps=tuple(gaps)), STEP, WHERE)
