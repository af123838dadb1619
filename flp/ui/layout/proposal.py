"""Today's layout beside the proposal."""

from functools import partial
from typing import Any

import streamlit as st

from flp.analysis.appraisal import appraise, reported_cost
from flp.analysis.cost_units import cost_unit
from flp.charts.plan import FLOWS_SHOWN, plan_svg
from flp.model.layout import Layout
from flp.model.words import joined
from flp.ui.components.board import show_board
from flp.ui.components.plan import faults_of, list_faults, plan_slots, show_plan
from flp.ui.components.text import literal
from flp.ui.components.widgets import action
from flp.ui.layout import adjusting
from flp.ui.layout.aisles import chosen_stretches
from flp.ui.session import state
from flp.ui.session.jobs import is_crowded

BENEATH, BESIDE = "Today beneath", "Side by side"
HOW_TO_GIVE_TODAY = "Draw it on the Problem page, under **Floor**, or make any layout today's."
NEEDS_TODAY = f"This needs today's layout. {HOW_TO_GIVE_TODAY}"


def search_preview(best: Layout | None) -> None:
    if _is_plan():
        _plan_preview(best or state.problem().current)
        return
    with _beside_today():
        if best:
            _title("Best so far", best)
            show_plan(state.problem(), best, "best so far", flows=_flows_shown())


def _plan_preview(layout: Layout) -> None:
    """Under a crowd it is a still picture, since sending the board's data takes most of a poll."""
    problem = state.problem()
    if not is_crowded():
        show_board(problem, layout, "best so far", "view")
        return
    st.image(
        state.shared_memo("still plan", problem, layout.key, lambda: plan_svg(problem, layout, 0)),
        width="stretch",
    )


def _is_plan() -> bool:
    return state.problem().floor.is_plan


def plans(layout: Layout | None) -> None:
    if _is_plan():
        _boards(layout)
    else:
        _grids(layout)


def _boards(layout: Layout | None) -> None:
    problem = state.problem()
    if layout is None:
        show_board(problem, problem.current or problem.pins, "today", "view")
        return
    shown = st.session_state.get("today shown") if problem.current else None
    slot = st.container()
    if shown == BESIDE:
        first, slot = slot.columns(2)
        with first:
            st.markdown("**Today**")
            show_board(problem, problem.current, "today", "view")
        slot.markdown("**Proposal**")
    with slot:
        show_board(
            problem,
            layout,
            "proposal",
            "proposal",
            today_beneath=shown == BENEATH,
            spotlight=chosen_stretches(layout),
        )
    state.show_messages(adjusting.WHERE)


def _grids(layout: Layout | None) -> None:
    problem, slot = state.problem(), _beside_today()
    if layout is None:
        return
    moving = problem.moved(layout)
    faults = [] if state.project().proposal_result else faults_of(problem, layout, "proposal")
    with slot:
        _title("Proposal", layout)
        show_plan(
            problem,
            layout,
            "proposal",
            flows=_flows_shown(),
            marked=moving,
            faults=faults,
            drag=adjusting.dragged,
            pin=adjusting.toggle_pin,
            where=adjusting.WHERE,
        )
        dots = "A dot marks those that move." if moving else ""
        st.caption(
            joined("Drag a facility onto another or onto an empty cell. Double-click to pin it.", dots)
        )
        list_faults(faults)
    state.show_messages(adjusting.WHERE)


def _beside_today() -> Any:
    """Draw today's layout, and return the container for the plan beside it."""
    problem = state.problem()
    first, second = plan_slots(problem, 2)
    if problem.current_cost is None:
        second.info(
            f"To see what a layout saves, flp needs today's. {HOW_TO_GIVE_TODAY}", icon=":material/info:"
        )
        return first
    with first:
        faults = faults_of(problem, problem.current, "today")
        st.markdown(f"**Today** · {_score(problem.current)}")
        show_plan(problem, problem.current, "today", flows=_flows_shown(), faults=faults)
        list_faults(faults)
    return second


def _title(name: str, layout: Layout) -> None:
    worth = appraise(state.problem(), layout)
    badge = ""
    if worth and (share := worth.share):
        badge = f" :green-badge[saves {share:.1%}]" if share > 0 else f" :red-badge[{-share:.1%} more]"
    st.markdown(f"**{name}** · {_score(layout)}{badge}")


def _score(layout: Layout) -> str:
    if wished := state.problem().wishes(layout):
        return f"meets {sum(wish.is_met for wish in wished)} of {len(wished)} wishes"
    return literal(cost_unit(state.problem())(reported_cost(state.problem(), layout)))


def _flows_shown() -> int:
    return st.session_state.get("flows shown", FLOWS_SHOWN)


def plan_tools(layout: Layout) -> None:
    problem = state.problem()
    if not _is_plan():
        adjusting.adjust_controls(layout)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        action(
            "Make this today's layout",
            partial(adjusting.make_today, layout),
            adjusting.WHERE,
            disabled=layout == problem.current,
        )
        if (result := state.project().result) and result.layout != layout:
            action(
                "Back to the solver's best",
                partial(adjusting.choose, result.layout, "the return to the solver's best"),
            )
        st.space("stretch")
        if not _is_plan():
            st.select_slider(
                "Heaviest flows drawn",
                [0, 5, 10, 20, FLOWS_SHOWN, 50, 100, 300],
                FLOWS_SHOWN,
                key="flows shown",
                persist_state="session",
                width=260,
            )
        elif problem.current:
            st.segmented_control(
                "Today's layout",
                [BENEATH, BESIDE],
                key="today shown",
                persist_state="session",
                label_visibility="collapsed",
            )
        else:
            st.caption(f"To see what a layout saves, flp needs today's. {HOW_TO_GIVE_TODAY}", width="content")
