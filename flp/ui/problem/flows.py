"""The editors for flows: a list, a matrix, and a REL chart."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from flp.editing import edits
from flp.editing.carried_flows import CarriedFlow, carried_flows, with_carried_flows
from flp.editing.plan_edits import with_doors_as_ends
from flp.model.problem import Problem
from flp.project.project import Project
from flp.ui.problem.cases import cases_editor
from flp.ui.problem.drafts import WHERE, edit_table, filled_rows, tell_unfinished
from flp.ui.problem.ratings import ratings_editor
from flp.ui.problem.vehicles import vehicles_editor
from flp.ui.session import state

MAX_MATRIX, MAX_LIST = 100, 50_000
REL = "REL letters"


def flows_editor() -> None:
    cases_editor()
    _flows(state.problem())
    if state.problem().floor.is_plan:
        vehicles_editor()


def _flows(problem: Problem) -> None:
    is_small = len(problem.names) <= MAX_MATRIX
    form = st.segmented_control(
        "Edit as",
        ["List", "Matrix", REL] if is_small else ["List", REL],
        default=REL if problem.ratings else "List",
        required=True,
        key=f"flow form {problem.title}",
        persist_state="session",
    )
    if form == REL:
        ratings_editor(as_chart=is_small)
        return
    hints = [
        "A flow is trips or loads × their unit cost, from one facility to another.",
        "A negative one keeps the two apart.",
    ]
    if form == "List":
        hints.append("Add one in the last row.")
        if problem.floor.ends:
            hints.append("It may start or end at a door.")
    st.caption(" ".join(hints))
    if form == "Matrix":
        config = {str(k): st.column_config.NumberColumn(name) for k, name in enumerate(problem.names)}
        config["from"] = st.column_config.TextColumn("From \\ to", disabled=True, pinned=True)
        edit_table("flow matrix", _matrix_frame, _apply_matrix, column_config=config)
    elif np.count_nonzero(problem.weights) > MAX_LIST:
        st.info(
            f"There are more than {MAX_LIST:,} flows. Edit them in your spreadsheet, and upload it again."
        )
    else:
        _list(problem)


def _list(problem: Problem) -> None:
    ends = [*problem.facilities, *problem.floor.ends]
    config: dict[str, Any] = {end: st.column_config.SelectboxColumn(options=ends) for end in ("From", "To")}
    if len(problem.fleet) == 1:
        edit_table("flow list", _list_frame, _apply_list, num_rows="dynamic", column_config=config)
        return
    config["was"] = None
    config["Vehicle"] = st.column_config.SelectboxColumn(
        options=[vehicle.name for vehicle in problem.fleet], help="If blank, the first vehicle carries it."
    )
    edit_table("flow list", _carried_frame, _apply_carried, num_rows="dynamic", column_config=config)


def _matrix_frame(problem: Problem) -> pd.DataFrame:
    frame = pd.DataFrame(np.where(problem.weights == 0, np.nan, problem.weights)).rename(columns=str)
    frame.insert(0, "from", problem.names)
    return frame


def _apply_matrix(_: Project, frame: pd.DataFrame) -> None:
    weights = frame.drop(columns="from").astype(float).fillna(0).to_numpy()
    state.edit_problem(replace(state.problem(), weights=weights), "the change of flows", WHERE)


def _list_frame(problem: Problem) -> pd.DataFrame:
    sources, targets = np.nonzero(problem.weights)
    names = pd.array(problem.names, dtype="string")
    return pd.DataFrame(
        {"From": names[sources], "To": names[targets], "Flow": problem.weights[sources, targets]}
    )


def _apply_list(_: Project, frame: pd.DataFrame) -> None:
    links = [(row["From"], row["To"], row["Flow"]) for row in _finished_rows(frame)]
    ends = [end for link in links for end in link[:2]]
    edited = edits.with_links(with_doors_as_ends(state.problem(), ends), links)
    if edited.key != state.problem().key:
        state.edit_problem(edited, "the change of flows", WHERE)


def _carried_frame(problem: Problem) -> pd.DataFrame:
    types = {"was": "Int64", "From": "string", "To": "string", "Vehicle": "string", "Flow": "float"}
    rows = [(number, *flow) for number, flow in enumerate(carried_flows(problem))]
    return pd.DataFrame(rows, columns=list(types)).astype(types)


def _apply_carried(base: Project, frame: pd.DataFrame) -> None:
    before = carried_flows(base.problem)
    first_vehicle = base.problem.fleet[0].name
    changes = []
    for row in _finished_rows(frame):
        was = None if row["was"] is None else before[row["was"]]
        now = CarriedFlow(row["From"], row["To"], row["Vehicle"] or first_vehicle, row["Flow"])
        changes.append((was, now))
    ends = [end for _, flow in changes for end in (flow.source, flow.target)]
    edited = with_carried_flows(with_doors_as_ends(base.problem, ends), changes)
    if carried_flows(edited) != carried_flows(state.problem()):
        state.edit_problem(edited, "the change of flows", WHERE)


def _finished_rows(frame: pd.DataFrame) -> list[dict[str, Any]]:
    finished = []
    for number, row in filled_rows(frame):
        if missing := [column for column in ("From", "To", "Flow") if row[column] is None]:
            tell_unfinished(number, missing[0])
        else:
            finished.append(row)
    return finished
