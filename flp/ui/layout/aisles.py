"""Aisles on the Layout page: letting the solver lay them, how trips are measured, and the traffic."""

from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from flp.analysis.traffic import Stretch, busiest_stretches, floor_shares
from flp.editing import plan_edits
from flp.editing.travel_edits import is_mostly_rooms, usual_aisle_width, with_laid_aisles, with_travel
from flp.model.layout import Layout, Point
from flp.model.plan.floor import plan_of
from flp.model.problem import Problem
from flp.model.words import titled
from flp.ui.components.board.editing import AISLES_KEPT, apply_change
from flp.ui.components.widgets import action, bound
from flp.ui.layout.adjusting import WHERE
from flp.ui.session import state

MOST_STRETCHES = 10
STRETCHES = "busiest stretches"
SHARE_LABELS = {"facilities": "Facilities", "aisles": "Aisles", "obstacles": "Obstacles", "spare": "Spare"}


def aisle_controls() -> None:
    problem, layout = state.problem(), state.project().layout
    if not problem.floor.is_plan:
        return
    floor = plan_of(problem)
    bound(
        st.toggle,
        "Let the solver lay aisles",
        floor.aisle_width is not None,
        lambda is_on: _set_width(usual_aisle_width(problem) if is_on else None),
        key="lays aisles",
        help="It joins them to the doors and to drawn ones, and gives every facility a way to one.",
    )
    if floor.aisle_width is not None:
        options: dict[str, Any] = {"step": 0.5, "format": "%g", "width": 130, "label_visibility": "collapsed"}
        bound(st.number_input, "Aisle width", floor.aisle_width, _set_width, key="aisle width", **options)
        st.text(f"{floor.unit} wide".strip())
        if floor.aisles:
            bound(
                st.checkbox,
                "In place of the drawn ones",
                bool(floor.replaced),
                partial(_lay, floor.aisle_width),
                key="replaces aisles",
                help="Today's layout keeps its aisles, and so its cost.",
            )
    if layout and layout.aisles:
        action(
            "Keep these aisles",
            partial(_keep, layout),
            icon=":material/lock:",
            help="They become part of the floor. You can then edit them, and solve again round them.",
        )


def corridor_offer() -> None:
    """Above the plan, since rooms without doors are no plan to build."""
    problem = state.problem()
    if not _could_use_travel(problem) or not is_mostly_rooms(problem):
        return
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.warning(
            "These rooms have no doors yet, so nothing makes sure that each can be reached.",
            icon=":material/door_open:",
        )
        action(
            "Plan corridors and doors",
            _use_travel,
            help="Distance is then the walk between the doors. If no plan fits, Undo takes it back.",
        )


def _could_use_travel(problem: Problem) -> bool:
    return problem.floor.is_plan and not problem.floor.by_vehicle


def measure_offer() -> None:
    problem = state.problem()
    if not _could_use_travel(problem) or is_mostly_rooms(problem):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        action("Measure real trips", _use_travel, icon=":material/forklift:")
        st.caption(
            "Distances here ignore how wide a vehicle is and where a machine or a room is entered, "
            "so a plan may look better than it would work."
        )


def _use_travel() -> None:
    change = with_travel(state.problem())
    state.edit_problem(change.problem, "the change of measure", "page", change.notes)


def _set_width(width: float | None) -> None:
    project = state.project()
    if width is None and project.is_edited_by_hand and project.layout and project.layout.aisles:
        _keep(project.layout)
        return
    _lay(width, bool(plan_of(project.problem).replaced))


def _lay(width: float | None, replaces_drawn: bool) -> None:
    project = state.project()
    change = with_laid_aisles(project.problem, width, replaces_drawn)
    # With no layout the page searches again, which must not replace work done by hand.
    base = project if project.is_edited_by_hand else replace(project, layout=None)
    state.edit_problem(change.problem, "the change of aisles", WHERE, change.notes, base=base)


def _keep(layout: Layout) -> None:
    change = plan_edits.with_aisles_kept(state.problem(), layout)
    notes = [f"{AISLES_KEPT} Click one to move, resize or remove it.", *change.notes]
    apply_change(replace(change, notes=notes), "keeping the aisles", WHERE, keeps_proposal=True)


def _stretches(layout: Layout) -> list[Stretch]:
    problem = state.problem()
    return state.memo(
        STRETCHES, (problem, layout), lambda: busiest_stretches(problem, layout, MOST_STRETCHES)
    )


def chosen_stretches(layout: Layout) -> list[tuple[Point, Point]]:
    """Those that are ticked in the list."""
    rows = st.session_state[STRETCHES].selection.rows if STRETCHES in st.session_state else []
    return [(each.start, each.end) for k, each in enumerate(_stretches(layout) if rows else []) if k in rows]


def traffic(layout: Layout) -> None:
    problem = state.problem()
    with st.container(horizontal=True):
        for use, share in state.memo(
            "floor shares", (problem, layout), lambda: floor_shares(problem, layout)
        ).items():
            if share or use != "obstacles":
                meaning = "Of the building's floor. Clearances count as spare."
                st.metric(SHARE_LABELS[use], f"{share:.1%}", help=meaning)
    if not problem.has_flows:  # the weights of ratings are no traffic
        return
    if not (stretches := _stretches(layout)):
        st.markdown("No flow runs along an aisle. Draw one on the plan, or **Let the solver lay aisles**.")
        return
    st.markdown("**The busiest stretches.** Tick one to find it on the plan.")
    length = titled("Length", problem.floor.unit)
    rows = [(e.aisle, e.start_landmark, e.end_landmark, e.length, e.flow, e.back) for e in stretches]
    figure = st.column_config.NumberColumn(format="localized")
    st.dataframe(
        pd.DataFrame(rows, columns=["Aisle", "From", "To", length, "Flow", "Of which back"]).round(2),
        hide_index=True,
        column_config={"Flow": figure, "Of which back": figure},
        key=STRETCHES,
        on_select="rerun",
        alt="The busiest stretches",
    )
