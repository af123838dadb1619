"""Today's layout beside the proposal."""

from functools import partial
from typing import Any

import streamlit as st

from flp.charts.plan import FLOWS_SHOWN
from flp.exports import sentences
from flp.model.layout import Layout
from flp.model.likeness import moved
from flp.model.words import number
from flp.ui import state
from flp.ui.layout import adjusting
from flp.ui.layout.solving import page_settings
from flp.ui.plan import plan_slots, show_plan
from flp.ui.text import literal
from flp.ui.widgets import action

HOW_TO_GIVE_TODAY = "Draw it on the Problem page, under **Floor**, or make any layout today's."


def headline(layout: Layout) -> None:
    st.subheader(sentences.layout_in_words(state.problem(), layout), anchor=False)
    if result := state.project().proposal_result:
        found = f"Found in {result.seconds:.{2 if result.seconds < 1 else 1}f} s with seed {result.seed}"
        if (result.settings.seconds, result.seed) != (page_settings().seconds, page_settings().seed):
            found += ", before the options were changed"
        st.caption(literal(" ".join([sentences.quality_in_words(result), f"{found}.", *result.notes])))
    elif best := state.project().result:
        st.caption(f"Chosen or changed by hand. The solver's best costs {number(best.cost)}.")
    else:
        st.caption("Not from a search of the problem as it stands. **Find the best layout** may do better.")


def search_preview(best: Layout | None) -> None:
    with _beside_today():
        if best:
            _title("Best so far", best)
            show_plan(state.problem(), best, "best so far", flows=_flows_shown())


def plans(layout: Layout | None) -> None:
    problem, slot = state.problem(), _beside_today()
    if layout is None:
        return
    moving = moved(problem, layout)
    with slot:
        _title("Proposal", layout)
        show_plan(
            problem,
            layout,
            "proposal",
            flows=_flows_shown(),
            marked=moving,
            drag=adjusting.dragged,
            pin=adjusting.toggle_pin,
            where=adjusting.WHERE,
        )
        st.caption(
            "Drag a facility onto another or onto an empty cell. Double-click to pin it."
            + " A dot marks those that move." * bool(moving)
        )
    state.show_messages(adjusting.WHERE)
    if not state.project().proposal_result:
        for fault in problem.faults(layout)[:3]:
            st.warning(literal(fault.sentence), icon=":material/warning:")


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
        st.markdown(f"**Today** · cost {number(problem.current_cost)}")
        show_plan(problem, problem.current, "today", flows=_flows_shown())
    return second


def _title(name: str, layout: Layout) -> None:
    cost, today, badge = state.problem().cost(layout), state.problem().current_cost, ""
    if today and (share := sentences.saving(today, cost)):
        badge = f" :green-badge[saves {share:.1%}]" if share > 0 else f" :red-badge[{-share:.1%} more]"
    st.markdown(f"**{name}** · cost {number(cost)}{badge}")


def _flows_shown() -> int:
    return st.session_state.get("flows shown", FLOWS_SHOWN)


def plan_tools(layout: Layout) -> None:
    problem = state.problem()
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
                partial(adjusting.propose, result.layout, "the return to the solver's best"),
            )
        st.space("stretch")
        st.select_slider(
            "Heaviest flows drawn",
            [0, 5, 10, 20, FLOWS_SHOWN, 50, 100, 300],
            FLOWS_SHOWN,
            key="flows shown",
            persist_state="session",
            width=260,
        )
