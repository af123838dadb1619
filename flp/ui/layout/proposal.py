"""Today's layout beside the proposal."""

import math
from functools import partial

import streamlit as st

from flp.charts.plan import FLOWS_SHOWN
from flp.charts.style import number
from flp.io import sentences
from flp.model.likeness import moved
from flp.model.problem import Layout
from flp.search.blocks import violations
from flp.ui import state
from flp.ui.layout import adjusting
from flp.ui.layout.solving import page_settings
from flp.ui.plan import plan_slots, show_plan
from flp.ui.text import literal
from flp.ui.widgets import action


def headline(layout: Layout) -> None:
    problem, result = state.problem(), state.project().proposal_result
    st.subheader(sentences.layout_in_words(problem, layout), anchor=False)
    if result:
        changed = (result.settings.seconds, result.seed) != (page_settings().seconds, page_settings().seed)
        found = (
            f"Found in {result.seconds:.2g} s with seed {result.seed}"
            if result.seconds < 10
            else f"Found in {result.seconds:.0f} s with seed {result.seed}"
        )
        st.caption(
            literal(
                " ".join(
                    [
                        sentences.quality_in_words(result),
                        found + ", before the options were changed" * changed + ".",
                        *result.notes,
                    ]
                )
            )
        )
    else:
        best = state.project().result
        st.caption(
            f"Chosen or changed by hand. The solver's best costs {number(best.cost)}."
            if best
            else "This layout is not the result of a search on the problem as it stands. **Find the best layout** may improve it."
        )


def plans(layout: Layout | None) -> None:
    """Without a proposal yet, today's layout holds the page."""
    problem = state.problem()
    today = problem.current_cost
    flows = st.session_state.get("flows shown", FLOWS_SHOWN)
    slots = plan_slots(problem, 2)
    if today is not None:
        with slots[0]:
            st.markdown(f"**Today** · cost {number(today)}")
            show_plan(problem, problem.current, "today", flows=flows)
    if layout is None:
        return
    with slots[today is not None]:
        cost, moving = problem.cost(layout), moved(problem.current, layout) if today is not None else []
        share = sentences.saving(today, cost) if today is not None else math.nan
        badge = (
            f" :green-badge[saves {share:.1%}]"
            if share > 0
            else f" :red-badge[{-share:.1%} more]"
            if share < 0
            else ""
        )
        st.markdown(f"**Proposal** · cost {number(cost)}{badge}")
        show_plan(
            problem,
            layout,
            "proposal",
            flows=flows,
            marked=moving,
            drag=adjusting.dragged,
            pin=adjusting.toggle_pin,
            where=adjusting.WHERE,
        )
        st.caption(
            "Drag a facility onto another or onto an empty cell. Double-click to pin it."
            + " A dot marks those that move." * bool(moving)
        )
    if today is None:
        with slots[1]:
            st.info(
                "To see what a layout saves, draw today's on the Problem page, under **Floor**, or make this one today's.",
                icon=":material/info:",
            )
    state.show_messages(adjusting.WHERE)
    if (
        problem.has_blocks
        and not state.project().proposal_result
        and (faults := violations(problem, problem.encode(layout)))
    ):
        st.warning(literal(" ".join(faults[:3])), icon=":material/warning:")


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
