"""The problem at a glance: its floor, its flows and their dominance."""

from functools import cache

import streamlit as st

from flp.analysis.cost_units import cost_unit
from flp.analysis.dominance import flow_dominance
from flp.charts.flows import dominance_bars, flow_heatmap
from flp.editing.ratings import is_all_letters
from flp.model.plan.floor import PlanFloor
from flp.model.problem import Problem
from flp.model.words import number
from flp.samples import PUBLISHED, load_sample
from flp.ui.components.board import show_board
from flp.ui.components.plan import faults_of, list_faults, plan_slots, show_plan
from flp.ui.components.text import literal
from flp.ui.components.widgets import chart, shared_chart
from flp.ui.problem.sources import open_sample
from flp.ui.session import state
from flp.ui.studies.dominance import dominance_line


def overview() -> None:
    problem = state.problem()
    has_flows = not is_all_letters(problem)
    with st.container(horizontal=True):
        st.metric("Facilities", f"{len(problem.facilities):,}")
        st.metric("Pairs with a flow" if has_flows else "Rated pairs", f"{problem.link_count:,}")
        if has_flows:
            meaning = "Flow × unit cost, summed over all pairs."
            st.metric("Total flow", number(problem.total_weight), help=meaning)
        _today(problem)
    _dominance(problem)
    if _has_board(problem):
        floor_slot, flow_slot = st.container(), st.container()
    else:
        floor_slot, flow_slot = plan_slots(problem, 2) if problem.current or problem.pins else st.columns(2)
    with floor_slot:
        _floor(problem)
    with flow_slot:
        st.subheader("The flows", anchor=False)
        if problem.weights.any():
            shared_chart("Flows", problem, None, lambda: flow_heatmap(problem))
        else:
            st.info(
                "There are no flows yet, so every layout is as good as any other. Add some under **Flows**."
            )
    _origin(problem)


def _today(problem: Problem) -> None:
    how = "Draw today's layout under Floor."
    if problem.current_cost is not None and (wished := problem.wishes(problem.current)):
        met = f"{sum(wish.is_met for wish in wished)} of {len(wished)}"
        st.metric("Wishes met today", met, help=f"Of the REL chart's A, E and X pairs. {how}")
    else:
        cost = (
            "not given" if problem.current_cost is None else literal(cost_unit(problem)(problem.current_cost))
        )
        st.metric(
            "Today's cost", cost, help=f"Flow × distance, summed over all pairs. {how}", width="content"
        )


def _has_board(problem: Problem) -> bool:
    return isinstance(problem.floor, PlanFloor) and bool(problem.current or problem.background)


def _floor(problem: Problem) -> None:
    st.subheader("The floor today" if problem.current else "The floor", anchor=False)
    layout = problem.current or problem.pins
    if _has_board(problem):
        show_board(problem, layout, "floor", "view")
        st.caption(literal(f"{problem.floor_in_words}.") + " Draw on it under **Floor**.")
        return
    faults = faults_of(problem, problem.current, "today") if problem.current_cost is not None else []
    show_plan(problem, layout, "floor", faults=faults)
    caption = literal(f"{problem.floor_in_words}.")
    if problem.current:
        caption += " Lines are the heaviest flows."
    st.caption(caption)
    list_faults(faults)


@cache
def _published() -> dict[str, float]:
    return {name: dominance.value for name in PUBLISHED if (dominance := flow_dominance(load_sample(name)))}


def _dominance(problem: Problem) -> None:
    with dominance_line():
        if dominance := flow_dominance(problem):
            menu = st.popover("Other problems", key="published dominance", on_change="rerun")
            if menu.open:
                with menu, st.container(width=420):
                    chart(dominance_bars(dominance.value, _published()), "Flow dominance")


def _origin(problem: Problem) -> None:
    if about := open_sample()[1]:
        reference = (
            f" Reference cost: {number(about.reference_cost)} ({about.reference})."
            if about.reference_cost
            else ""
        )
        st.caption(literal(about.source + reference))
    if problem.notes:
        with st.expander("How the data was read"):
            st.text("\n".join(problem.notes))
