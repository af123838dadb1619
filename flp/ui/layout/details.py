"""The tabs under the plans: moves, alternatives and scenarios."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from flp.analysis.appraisal import reported_cost, saving_share
from flp.analysis.cost_units import cost_unit
from flp.analysis.move_order import move_order
from flp.exports.coordinates import move_table
from flp.exports.report_tables import scenario_table
from flp.exports.worth_sentences import parking_in_words
from flp.model.errors import InputError
from flp.model.layout import Layout
from flp.ui.components.plan import plan_slots, show_plan
from flp.ui.components.text import literal
from flp.ui.components.widgets import action
from flp.ui.layout.adjusting import choose, make_today
from flp.ui.layout.proposal import NEEDS_TODAY
from flp.ui.session import state

MAX_SCENARIOS = 12


def moves(layout: Layout) -> None:
    if state.problem().current_cost is None:
        st.markdown(NEEDS_TODAY)
    elif (table := move_table(state.problem(), layout)).empty:
        st.markdown("Nothing moves.")
    else:
        parking = parking_in_words(move_order(state.problem(), layout))
        st.markdown(f"In this order, each new place is free when its turn comes. {literal(parking)}")
        st.dataframe(table, hide_index=True, alt="The moves")
        if state.problem().floor.is_grid:
            st.caption("Rows and columns count from the plan's top left corner.")


def alternatives(_: Layout) -> None:
    result = state.project().result
    if result is None:
        st.markdown("Alternatives come with a search. Press **Find the best layout**.")
    elif not result.alternatives:
        st.markdown("No really different layout of a similar cost is known. A longer search may meet one.")
    else:
        st.caption(
            "Really different plans of similar cost. Mirror images, turns and small shuffles do not count."
        )
        problem = state.problem()
        costs = [reported_cost(problem, layout) for layout in result.alternatives]
        savings = [saving_share(problem, reported_cost(problem, result.layout), cost) for cost in costs]
        extra = ["" if saving is None else f" ({-saving:+z.1%})" for saving in savings]
        titles = [
            f"**Alternative {k}** · {literal(cost_unit(state.problem())(cost))}{more}"
            for k, (cost, more) in enumerate(zip(costs, extra, strict=True), start=1)
        ]
        _gallery("alternative", titles, result.alternatives)


def _gallery(kind: str, titles: Sequence[str], layouts: Sequence[Layout], names: Sequence[str] = ()) -> None:
    """Layouts side by side; those with `names` are scenarios, and can be removed."""
    problem = state.problem()
    for k, slot in enumerate(plan_slots(problem, len(layouts), across=3)):
        with slot:
            st.markdown(titles[k])
            show_plan(problem, layouts[k], f"{kind} {k + 1}")
            with st.container(horizontal=True, gap="xsmall"):
                action(
                    "Use as proposal",
                    partial(choose, layouts[k], f"choosing the {kind}"),
                    key=f"use {kind} {k}",
                )
                action(
                    "Make today's", partial(make_today, layouts[k]), key=f"today {kind} {k}", type="tertiary"
                )
                if names:
                    action("Remove", partial(_remove_scenario, names[k]), key=f"remove {k}", type="tertiary")


def scenarios(layout: Layout) -> None:
    problem, kept = state.problem(), state.project().scenarios
    with (
        st.form("scenario", clear_on_submit=True, border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.text_input(
            "Keep the proposal under a name",
            placeholder=_unused_name(),
            key="scenario name",
            max_chars=60,
            width=320,
        )
        st.form_submit_button("Save scenario", on_click=_save_scenario, icon=":material/bookmark_add:")
    state.show_messages("scenarios")
    if not kept:
        return
    st.dataframe(scenario_table(problem, state.project().rivals(layout)), hide_index=True, alt="Scenarios")
    _gallery(
        "scenario",
        [
            f"{literal(name)} · {literal(cost_unit(problem)(reported_cost(problem, each)))}"
            for name, each in kept.items()
        ],
        list(kept.values()),
        list(kept),
    )


def _unused_name() -> str:
    return next(name for k in range(1, 1000) if (name := f"Scenario {k}") not in state.project().scenarios)


def _save_scenario() -> None:
    project, name = state.project(), st.session_state["scenario name"].strip() or _unused_name()
    with state.refusals("scenarios"):
        if name in project.scenarios:
            raise InputError(
                f"There is a scenario called “{name}” already. Choose another name, or remove that one."
            )
        if len(project.scenarios) >= MAX_SCENARIOS:
            raise InputError(f"A project keeps {MAX_SCENARIOS} scenarios. Remove one first.")
        if project.layout:
            state.commit(
                replace(project, scenarios={**project.scenarios, name: project.layout}), "saving the scenario"
            )


def _remove_scenario(name: str) -> None:
    kept = {other: layout for other, layout in state.project().scenarios.items() if other != name}
    state.commit(replace(state.project(), scenarios=kept), "removing the scenario")


def other_layouts(layout: Layout) -> None:
    scenarios(layout)
    alternatives(layout)
