"""The tabs under the plans: moves, costs, alternatives, scenarios, and moving only a few."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from flp.charts.costs import costliest_flows, flow_against_distance, saving_by_moves
from flp.engines.few_moves import best_by_limit, search_few_moves
from flp.engines.workers import Workers
from flp.exports import sentences
from flp.exports.coordinates import move_table
from flp.model.errors import InputError
from flp.model.floors.grid import GridFloor
from flp.model.layout import Layout
from flp.model.likeness import moved
from flp.model.words import listed, number
from flp.ui import state
from flp.ui.jobs import Job
from flp.ui.layout.adjusting import make_today, propose
from flp.ui.layout.proposal import HOW_TO_GIVE_TODAY
from flp.ui.plan import plan_slots, show_plan
from flp.ui.text import literal
from flp.ui.widgets import FIGURE, PERCENT, action, chart, follow, start_stages

MAX_SCENARIOS, MAX_MOVES = 12, 100
NEEDS_TODAY = f"This needs today's layout. {HOW_TO_GIVE_TODAY}"


def moves(layout: Layout) -> None:
    if state.problem().current_cost is None:
        st.markdown(NEEDS_TODAY)
    elif (table := move_table(state.problem(), layout)).empty:
        st.markdown("Nothing moves.")
    else:
        st.dataframe(table, hide_index=True, alt="The moves")
        if isinstance(state.problem().floor, GridFloor):
            st.caption("Rows and columns count from the plan's top left corner.")


def costs(layout: Layout) -> None:
    if not state.problem().weights.any():
        st.markdown("There are no flows, so there is no cost.")
        return
    left, right = st.columns(2)
    with left:
        st.markdown("**The costliest flows** of the proposal")
        chart(costliest_flows(state.problem(), layout), "Costliest flows")
    with right:
        st.markdown("**Flow against distance.** In a good layout no heavy flow goes far.")
        chart(flow_against_distance(state.problem(), layout), "Flow against distance")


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
        costs = [state.problem().cost(layout) for layout in result.alternatives]
        extra = [
            f" (+{(cost - result.cost) / abs(result.cost):.1%})" if result.cost else "" for cost in costs
        ]
        titles = [
            f"**Alternative {k}** · cost {number(cost)}{more}"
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
                    partial(propose, layouts[k], f"choosing the {kind}"),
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
    rows, today = [], problem.current_cost
    for name, each in [("(the proposal)", layout), *kept.items()]:
        cost = problem.cost(each)
        against_today = (
            {"Saving": sentences.saving(today, cost), "Facilities moved": len(moved(problem, each))}
            if today is not None
            else {}
        )
        rows.append({"Scenario": name, "Cost": cost, **against_today})
    st.dataframe(
        pd.DataFrame(rows),
        hide_index=True,
        column_config={"Cost": FIGURE, "Saving": PERCENT},
        alt="Scenarios",
    )
    _gallery(
        "scenario",
        [f"{literal(name)} · cost {number(problem.cost(each))}" for name, each in kept.items()],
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


def few_moves(proposal: Layout) -> None:
    problem = state.problem()
    if (today := problem.current_cost) is None:
        st.markdown(NEEDS_TODAY)
        return
    if follow(job := _moves_job()):
        return
    if job.cancel.is_set():
        action(
            "Cancelled, so these savings may be too low. Run again", partial(state.visit().jobs.drop, "moves")
        )
    # The proposal and the solver's best are hard to beat where nearly everything may move.
    candidates = [*(job.value or {}).values(), proposal]
    candidates += [result.layout] if (result := state.project().result) else []
    best = best_by_limit(problem, candidates, min(len(problem.facilities), MAX_MOVES))
    if not best:
        st.markdown(f"No layout is known that keeps the pins and moves at most {MAX_MOVES} facilities.")
        return
    if not any(moved(problem, each) for each in best.values()):
        st.markdown("No move was found that saves anything over today's layout.")
        return
    left, right = st.columns(2)
    with left:
        limit = (
            st.select_slider("Move at most", list(best), min(best, key=lambda k: abs(k - 4)))
            if len(best) > 1
            else min(best)
        )
        chart(
            saving_by_moves(
                {k: sentences.saving(today, problem.cost(each)) for k, each in best.items()}, limit
            ),
            "Saving by facilities moved",
        )
    with right:
        layout = best[limit]
        moving = moved(problem, layout)
        st.markdown(
            sentences.layout_in_words(problem, layout)
            + f" To move: {literal(listed(moving, 8))}." * bool(moving)
        )
        show_plan(problem, layout, "few moves", marked=moving)
        action("Use as proposal", partial(propose, layout, "choosing the few moves"))


def _moves_job() -> Job:
    problem = state.problem()
    seed, jobs = state.project().settings.seed, state.visit().jobs

    def work(job: Job, workers: Workers) -> None:
        job.status = "Trying each number of moves…"
        limit = min(len(problem.facilities), MAX_MOVES)
        for found in search_few_moves(workers, problem, limit, seed):
            job.value, job.share = found, max(found, default=0) / limit

    key = problem.key, list(problem.current.values()), seed
    return jobs.current("moves", key) or jobs.start(
        "moves", Job(key, problem.key), work, start_stages("moves")
    )


TABS = {
    "Moves": moves,
    "Where the cost comes from": costs,
    "Move only a few": few_moves,
    "Alternatives": alternatives,
    "Scenarios": scenarios,
}
