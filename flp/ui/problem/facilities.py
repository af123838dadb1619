"""The Facilities tab: what is to be placed, and what each needs."""

from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st
from streamlit import column_config as columns

from flp.model.facilities import SIDES, UNSIZED
from flp.model.grid.sizing import rounding_note, roundings
from flp.model.problem import Problem
from flp.model.words import listed, titled
from flp.project.project import Project
from flp.ui.components.text import literal
from flp.ui.components.widgets import PERCENT, bound
from flp.ui.problem.drafts import WHERE, edit_table, filled_rows
from flp.ui.problem.facility_rows import facility_frame, with_rows
from flp.ui.problem.gaps import gaps_editor
from flp.ui.session import state

SIDE_COLUMNS = ["front_clearance", "back_clearance", "side_clearance", "loads_in", "loads_out"]
EVERYWHERE = {"Group": ["group"], "Quantity": ["quantity"], "Move cost": ["move_cost"]}
ON_PLANS = {
    "Sides": SIDE_COLUMNS,
    "Turning and shape": ["rotate", "max_aspect", "min_side", "entered_from"],
    "Today's place": ["x", "y", "rotation", "fixed"],
}
HOW_TO = "Type in the last row to add a facility. To remove one, tick its row and press Delete."
SIZES_ON_PLANS = "A machine keeps its width and length. A room has an area, and the solver shapes it."
SIZES_ON_GRIDS = "Without an area, or a width and length, a facility takes one place."


def facilities_editor() -> None:
    problem = state.problem()
    is_plan = problem.floor.is_plan
    has_sides = is_plan and any(each.has_front for each in problem.facilities.values())
    folded = EVERYWHERE | (ON_PLANS if is_plan else {})
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        bound(
            st.text_input,
            "Name of the problem",
            problem.title,
            lambda title: state.edit_problem(replace(state.problem(), title=title), "the new name", WHERE),
            key="title",
            width=320,
            max_chars=200,
        )
        opened = st.pills(
            "More columns",
            list(folded),
            selection_mode="multi",
            default=["Sides"] if has_sides else [],
            key=f"columns of {len(folded)} {has_sides}",
            persist_state="session",
        )
    shown = ["name"]
    if problem.floor.is_to_scale:
        shown += ["area", "width", "length"]
        st.caption(f"{HOW_TO} {SIZES_ON_PLANS if is_plan else SIZES_ON_GRIDS}")
    else:
        st.caption(HOW_TO)
    if is_plan:
        shown += ["clearance", "at"]
    shown += [column for name, group in folded.items() if name in opened for column in group]
    config = {column: each if column in shown else None for column, each in _columns(problem).items()}
    edit_table("facilities", facility_frame, _apply, form=shown, num_rows="dynamic", column_config=config)
    if state.problem().floor.is_grid:
        _rounding(state.problem())
    elif is_plan:
        _unsized(state.problem())
        gaps_editor()


def _columns(problem: Problem) -> dict[str, Any]:
    floor, unit = problem.floor, problem.floor.unit

    def length(label: str, help_text: str | None = None, power: str = "") -> Any:
        return columns.NumberColumn(titled(label, unit and unit + power), help=help_text)

    return {
        "was": None,
        "name": columns.TextColumn("Facility", width="medium"),
        "area": length("Area", power="²"),
        "width": length("Width", "Along x, unless it is turned."),
        "length": length("Length", "Along y, unless it is turned."),
        "clearance": length("Clearance", "The least gap to another facility, an obstacle or a wall."),
        "at": columns.SelectboxColumn(
            "Must be at",
            options=floor.locations,
            help="Beside a door, inside a zone, or along an outside wall. Draw doors and zones under Floor.",
        ),
        "group": columns.TextColumn("Group", help="Those of one group share a colour on the plan."),
        "quantity": columns.NumberColumn(
            "Quantity", step=1, help="Makes so many copies, which share the flows."
        ),
        "move_cost": columns.NumberColumn("Move cost", help="What moving or turning it costs, once."),
        "rotate": columns.CheckboxColumn("May turn", default=True, help="Whether a machine may turn by 90°."),
        "max_aspect": columns.NumberColumn(
            "Max aspect",
            help=(
                "How many times as long as wide a room may be: "
                f"{floor.usual_shape.max_aspect:g} if left blank."
            ),
        ),
        "min_side": length("Min side", "The least that a room's short side may be."),
        "front_clearance": length("Front clearance", "The operator's place. No aisle may run through it."),
        "back_clearance": length("Back clearance", "In place of Clearance, behind it."),
        "side_clearance": length("Side clearance", "In place of Clearance, on its left and its right."),
        "loads_in": columns.SelectboxColumn(
            "In",
            options=SIDES,
            help=(
                "Where loads arrive. If blank: the front, if that has a clearance, or else either long side."
            ),
        ),
        "loads_out": columns.SelectboxColumn("Out", options=SIDES, help="Where loads leave, if not at In."),
        "entered_from": columns.SelectboxColumn(
            "Entered from",
            options=[name for name, each in problem.facilities.items() if each.is_room],
            help="The room on which its door opens, in place of a corridor.",
        ),
        "x": length("x", "Of its centre today."),
        "y": length("y", "Of its centre today."),
        "rotation": columns.NumberColumn(
            "Rotation (°)", step=90, help="Today's, anticlockwise. At 0 its front faces south."
        ),
        "fixed": columns.CheckboxColumn("Fixed", help="Pinned: the solver leaves it where it is."),
    }


def _apply(base: Project, frame: pd.DataFrame) -> bool:
    # A new row has its tick boxes set before anything is typed in it.
    rows = [
        (k, row)
        for k, row in filled_rows(frame)
        if row["was"] or any(not isinstance(c, bool | None) for c in row.values())
    ]
    change = with_rows(base.problem, rows)
    state.edit_problem(change.problem, "the change of facilities", WHERE, change.notes, change.renames, base)
    return len(change.problem.facilities) != len(rows) or type(change.problem.floor) is not type(
        base.problem.floor
    )


def _unsized(problem: Problem) -> None:
    if names := [name for name, each in problem.facilities.items() if not (each.area or each.footprint)]:
        size = f"{UNSIZED[0]:g} × {UNSIZED[1]:g} {problem.floor.unit}".strip()
        st.caption(literal(f"With no size yet, these count as {size}: {listed(names)}."))


def _rounding(problem: Problem) -> None:
    if note := rounding_note(problem):
        with st.expander(literal(note)):
            rows = [
                (each.name, each.asked, each.cells, each.given, each.change) for each in roundings(problem)
            ]
            st.dataframe(
                pd.DataFrame(rows, columns=["Facility", "Area asked", "Cells", "Area given", "Change"]),
                hide_index=True,
                column_config={"Change": PERCENT},
            )
