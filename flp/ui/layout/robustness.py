"""The tab that asks whether the proposal holds: under a plainer measure, other flows and each case."""

from collections.abc import Mapping
from functools import partial

import pandas as pd
import streamlit as st

from flp.analysis.cost_units import cost_unit
from flp.charts.savings import savings_heatmap
from flp.engines.warmup import stages_for_solving
from flp.engines.workers import Workers
from flp.exports.saving_sentences import plainer_measure_in_words
from flp.exports.worth_sentences import stress_in_words
from flp.model.layout import Layout
from flp.project.project import TODAY
from flp.study.cases import CaseCost, case_costs, solve_cases
from flp.study.stress import stress_test
from flp.ui.components.text import literal
from flp.ui.components.widgets import action, bound, chart, follow
from flp.ui.layout.adjusting import choose
from flp.ui.layout.proposal import HOW_TO_GIVE_TODAY
from flp.ui.layout.solving import page_settings
from flp.ui.session import state
from flp.ui.session.jobs import Job
from flp.ui.session.searches import ended_in_time

OWN_BEST = "The case's own best"


def robustness(proposal: Layout) -> None:
    problem, rivals = state.problem(), state.project().rivals(proposal)
    if not problem.weights.any():
        st.markdown("There are no flows to vary.")
        return
    if plainer := plainer_measure_in_words(problem, proposal):
        st.markdown(f"**If trips are measured otherwise.** {literal(plainer)}")
    if len(rivals) > 1 or problem.moved(proposal):
        _stress(rivals)
    elif problem.current_cost is None:
        st.markdown(
            f"This compares the proposal with a saved scenario, or with today's layout. {HOW_TO_GIVE_TODAY}"
        )
    else:
        st.markdown("The proposal is today's layout, so there is no saving to test.")
    if problem.forecast and problem.forecast.cases:
        _cases(problem.forecast.cases, rivals)
    else:
        st.caption(
            "To test whole forecasts, such as this year's and next year's, upload a flow table for each, "
            "and keep them as cases."
        )


def _stress(rivals: Mapping[str, Layout]) -> None:
    problem = state.problem()
    variation = state.project().studies.variation
    seed = state.project().settings.seed
    stress = state.memo(
        "stress", (problem, rivals, variation, seed), lambda: stress_test(problem, rivals, variation, seed)
    )
    st.markdown(f"**If the flows change.** {literal(stress_in_words(problem, stress))}")
    bound(
        st.slider,
        "Vary each product's volume by up to" if stress.products else "Vary each flow by up to",
        round(100 * variation),
        lambda percent: state.update_studies(variation=percent / 100),
        key="variation",
        min_value=1,
        max_value=100,
        format="%d%%",
        width=360,
        help="Each varies by itself, so this tests the mix of flows, and not a rise or fall of them all.",
    )
    chart(savings_heatmap(problem, stress), "Savings when the flows vary")


def _cases(shares: Mapping[str, float], rivals: Mapping[str, Layout]) -> None:
    problem, unit = state.problem(), cost_unit(state.problem())
    st.markdown("**Under each case**")
    if follow(job := _cases_job(shares)) or job.error:
        return
    if job.cancel.is_set():
        action(
            "Stopped early, so a case's own best may be lower. Run again",
            partial(state.visit().jobs.drop, "cases"),
        )
    layouts = {TODAY: problem.current, **rivals} if problem.current_cost is not None else rivals
    if not job.value:
        return
    table, bests = state.memo(
        "case_costs",
        (problem, layouts, job),
        lambda: case_costs(problem, layouts, job.value, page_settings().max_moves),
    )

    def cell(each: CaseCost) -> str:
        return (
            unit.short(each.cost) if each.regret is None else f"{unit.short(each.cost)} ({each.regret:+z.1%})"
        )

    rows = [[name, *map(cell, row.values())] for name, row in table.items()]
    rows.append([OWN_BEST, *(unit.short(best.cost) for best in bests.values())])
    headers = ["Layout", *(f"{case} ({share:.0%})" for case, share in shares.items())]
    st.dataframe(pd.DataFrame(rows, columns=headers), hide_index=True, alt="Each layout under each case")
    moves = ", with the move costs spread over the horizon" if problem.move_charges else ""
    st.caption(
        literal(
            f"{unit.titled('Cost')}{moves}, and how far it lies above the best found for that case alone."
        )
    )
    with st.container(horizontal=True):
        for case, best in bests.items():
            label, step = f"Use the best for {literal(case)}", "choosing a case's best"
            action(label, partial(choose, best.layout, step), key=f"best for {case}", type="tertiary")


def _cases_job(shares: Mapping[str, float]) -> Job:
    problem = state.problem()
    settings = page_settings()
    jobs = state.visit().jobs

    def work(job: Job, workers: Workers) -> None:
        job.status, job.value = "Finding the best layout for each case alone…", {}
        with ended_in_time(job, len(shares)):
            for case, layout in solve_cases(workers, problem, settings):
                job.value = {**job.value, case: layout}
                job.share = len(job.value) / len(shares)

    key = problem.key, problem.names, problem.current, tuple(shares.items()), settings
    return jobs.current("cases", key) or jobs.start(
        "cases", Job(key, problem.key), work, stages_for_solving(problem, settings)
    )
