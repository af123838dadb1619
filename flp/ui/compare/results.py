"""A comparison's verdict, charts, table and best layouts."""

from functools import partial

import streamlit as st

from flp.charts.distributions import VIEWS
from flp.charts.studies import cost_against_time
from flp.engines.runs import METHOD_LABELS
from flp.exports.sentences import summary_in_words
from flp.exports.studies.best_known import best_known_cost
from flp.exports.studies.tables import study_table
from flp.exports.studies.words import outcome
from flp.model.problem import Problem
from flp.study.compare import METHODS, Comparison
from flp.study.tables import run_rows
from flp.ui.components.plan import plan_slots, show_plan, study_flows
from flp.ui.components.widgets import csv_button, shared_chart
from flp.ui.session import state
from flp.ui.studies.tables import show_outcome, show_table


def findings(problem: Problem, comparison: Comparison) -> None:
    with st.container(border=True):
        show_outcome(state.shared_memo("outcome", problem, comparison, lambda: outcome(problem, comparison)))
    distributions(problem, comparison, "Distributions", _best_known(comparison))
    table = state.shared_memo(
        "comparison table", problem, comparison, lambda: study_table(problem, comparison)
    )
    with show_table(table):
        csv_button("All runs", partial(run_rows, comparison), "runs.csv")

    st.subheader("Cost against time", anchor=False)
    st.caption(
        "The best cost to expect from restarting a routine for so long, worked out from these runs. "
        "Each curve begins at one run, with the time for its start. Lower and further left is better."
    )
    shared_chart("Cost against time", problem, comparison, lambda: cost_against_time(comparison))


def _best_known(comparison: Comparison) -> float | None:
    project, key = state.project(), comparison.problem_key
    return state.memo("best known", (key, project.log, project.result), lambda: best_known_cost(project, key))


def distributions(problem: Problem, comparison: Comparison, name: str, best_known: float | None) -> None:
    view = st.segmented_control(
        "Distribution of the cost",
        list(VIEWS),
        default="Heatmap",
        required=True,
        key=f"{name} view",
        persist_state="session",
    )

    shared_chart(
        name, problem, (comparison, view, best_known), lambda: VIEWS[view](comparison.routines, best_known)
    )


def best_layouts(problem: Problem, comparison: Comparison) -> None:
    for method in METHODS:
        st.subheader(f"The best layouts under {METHOD_LABELS[method]}", anchor=False)
        for slot, start in zip(plan_slots(problem, len(comparison.starts)), comparison.starts, strict=True):
            runs = comparison.of(start, method)
            with slot:
                st.markdown(f"**{runs.routine.label}** · {summary_in_words(runs.costs)}")
                show_plan(problem, runs.best, runs.routine.label, flows=study_flows(problem))
