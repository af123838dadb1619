"""The drawing board of a plan floor. Its script is in assets/board/."""

import json
from collections.abc import Sequence
from typing import Any

import streamlit as st

from flp.analysis.appraisal import reported_cost
from flp.editing.plan_edits import PART_KINDS
from flp.model.layout import Layout, Point
from flp.model.problem import Problem
from flp.model.scene import Route
from flp.ui.components.board.data import board_data, places_in, traffic_data
from flp.ui.components.board.editing import Editing
from flp.ui.components.board.tidying import tidying_question
from flp.ui.components.mounting import mount
from flp.ui.session import state

_MEASURED = "measured points"

# What a board is for decides its tools, and what can be changed on it.
ROLES: dict[str, dict[str, Any]] = {
    "today": {
        "tools": [
            "select",
            "pan",
            "outline",
            "obstacle",
            "columns",
            "stair",
            "door",
            "aisle",
            "zone",
            "measure",
        ],
        "editable": ["facility", *PART_KINDS, "building"],
        "hint": "Draw with the tools above. Click anything to move it, resize it or type its place.",
        "isToday": True,
    },
    "proposal": {
        "tools": ["select", "pan", "aisle", "measure"],
        "editable": ["facility", "aisles"],
        "hint": "Drag a facility to move it. Click one to see its flows alone, and to turn or pin it.",
    },
    "view": {
        "tools": ["select", "pan", "measure"],
        "editable": [],
        "hint": "Click a facility to see its flows alone.",
    },
}


def show_board(
    problem: Problem,
    layout: Layout,
    name: str,
    role: str,
    *,
    today_beneath: bool = False,
    spotlight: Sequence[Sequence[Point]] = (),
    routes: Sequence[Route] | None = None,
) -> None:
    """`name` is unique on the page, and `role` is a key of ROLES. `spotlight` are lines to draw boldly.

    `routes` are drawn in place of all flows: where they are few, with their lanes at true width.
    """
    # As text, which Streamlit would otherwise make twice at each drawing.
    encoded = state.shared_memo(
        f"board {name}", problem, layout.key, lambda: json.dumps(board_data(problem, layout))
    )
    done = st.session_state.setdefault(f"{name} done", {"board": "", "number": 0})

    def received() -> None:
        sent = st.session_state[name].get("edits")
        if not sent:
            return
        if sent["board"] != done["board"]:
            done.update(board=sent["board"], number=0)
        for edit in (edit for edit in sent["edits"] if edit["number"] > done["number"]):
            done["number"] = edit["number"]
            if edit["do"] == "measure":
                st.session_state[_MEASURED] = tuple((float(x), float(y)) for x, y in edit["points"])
            elif role != "view":
                with state.refusals(name):
                    Editing(role == "today", name).apply(edit)

    extras = {
        "encoded": encoded,
        "name": name,
        "done": done,
        "refusal": _refusal(name, layout),
        "spotlight": spotlight,
        "chosenTraffic": None if routes is None else traffic_data(problem, routes),
        "today": _today(problem, today_beneath) if role == "proposal" else None,
    }
    with st.container(gap=None):
        mount("board", key=name, data=ROLES[role] | extras, on_edits_change=received)
        if problem.background and not problem.background.is_blank:
            background = {"key": problem.background.key, "markup": problem.background.svg(0, 0, 1)}
            mount("background", key=f"{name} background", data=background)
    state.show_messages(name)
    if role != "view":
        tidying_question(Editing(role == "today", name))


def _refusal(name: str, layout: Layout) -> str:
    """Why the last edit was not made. It shows on the plan, since what is under that may be out of sight."""
    visit = state.visit()
    if errors := [message.text for message in visit.messages.get(name, []) if message.is_error]:
        return errors[-1]
    is_asking = name in visit.tidyings and visit.tidyings[name][0] == layout
    return "Tidy up has a question for you, under the plan." if is_asking else ""


def _today(problem: Problem, is_beneath: bool) -> dict[str, Any]:
    def cost() -> float | None:
        return None if problem.current_cost is None else reported_cost(problem, problem.current)

    return {
        "places": places_in(problem, problem.current),
        "cost": state.shared_memo("today's cost", problem, None, cost),
        "isBeneath": is_beneath,
    }


def measured_points() -> tuple[Point, Point] | None:
    """The two points that were last picked with the Measure tool, in the floor's coordinates."""
    return st.session_state.get(_MEASURED)


def forget_measured_points() -> None:
    st.session_state.pop(_MEASURED, None)
