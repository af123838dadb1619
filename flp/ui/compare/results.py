"""A comparison's verdict, charts, table and best layouts."""

from functools import partial

import streamlit as st

from flp.charts.distributions import VIEWS
from flp.engines.runs import METHOD_LABELS
from flp.exports.sentences import summary_in_words
from flp.model.problem import Problem
from flp.samples import SAMPLE_NAMES, sample
from flp.study.compare import METHODS, Comparison
from flp.study.statistics import gains_over_random, verdict
from flp.study.tables import run_rows, summary_table
from flp.ui.components.plan import plan_slots, show_plan, study_flows
from flp.ui.components.widgets import (
    FIGURE,
    PERCENT,
    chart,
    csv_button,
)
from flp.ui.session import state

SUMMARY_COLUMNS = {
    "Best": FIGURE,
    "Mean": FIGURE,
    "Standard error": FIGURE,
    "Reached the best": PERCENT,
    "Seconds": FIGURE,
}


def findings(comparison: Comparison) -> None:
    sentence, table = state.memo(
        "comparison figures", comparison, lambda: (verdict(comparison), _table(comparison))
    )
    with st.container(border=True):
        st.markdown(f"**{sentence}**")
        method = (
            f"Paired t-tests on {comparison.runs:,} runs, "
            f"with Bonferroni's correction for {len(comparison.routines) - len(METHODS)} comparisons. "
            "In the table, ± gives the 95% interval."
        )
        if "spectral" in comparison.starts:
            method += " Spectral runs all begin from one plot, so they do not confirm one another."
        st.caption(method)
    distributions(comparison, "Distributions", _best_known(comparison))
    st.dataframe(table, hide_index=True, column_config=SUMMARY_COLUMNS, alt="Summary of the runs")
    csv_button("All runs", partial(run_rows, comparison), "runs.csv")


def _table(comparison: Comparison) -> object:
    gains = gains_over_random(comparison)
    against = [gains.get(runs.routine) for runs in comparison.routines]
    savings = [each.with_margin if each else "" for each in against]
    return summary_table(comparison).assign(**{"Below random": savings})


def _best_known(comparison: Comparison) -> float | None:
    """From outside the comparison: a sample's reference cost, or what Layout has found."""
    key, result = comparison.problem_key, state.project().result
    costs = [each.reference_cost for each in map(sample, SAMPLE_NAMES) if each.problem.key == key]
    costs += [result.cost] if result and result.problem_key == key else []
    return min((cost for cost in costs if cost is not None), default=None)


def distributions(comparison: Comparison, name: str, best_known: float | None) -> None:
    view = st.segmented_control(
        "Distribution of the cost",
        list(VIEWS),
        default="Heatmap",
        required=True,
        key=f"{name} view",
        persist_state="session",
    )
    chart(VIEWS[view](comparison.routines, best_known), name)


def best_layouts(problem: Problem, comparison: Comparison) -> None:
    for method in METHODS:
        st.subheader(f"The best layouts under {METHOD_LABELS[method]}", anchor=False)
        for slot, start in zip(plan_slots(problem, len(comparison.starts)), comparison.starts, strict=True):
            runs = comparison.of(start, method)
            with slot:
                st.markdown(f"**{runs.routine.label}** · {summary_in_words(runs.costs)}")
                show_plan(problem, runs.best, runs.routine.label, flows=study_flows(problem))
