"""The experiments' charts and tables."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from flp.charts.grids import gain_against_dominance, gain_heatmap
from flp.model.words import number
from flp.study import tables
from flp.ui.compare.results import SUMMARY_COLUMNS, distributions
from flp.ui.components.plan import plan_slots, show_plan, study_flows
from flp.ui.components.widgets import (
    FIGURE,
    PERCENT,
    chart,
    csv_button,
    pickable_chart,
)
from flp.ui.experiments.running import Results
from flp.ui.session import state


def _table(make: Any, results: Results) -> pd.DataFrame:
    return state.memo(make.__name__, results, lambda: make(results))


def gains(results: Results) -> None:
    labels = [each.condition.label for each in results]
    chosen = st.session_state.get("condition")
    picked = labels.index(chosen) if chosen in labels else 0
    left, right = st.container(key="gains").columns(2, gap="medium")
    with left:
        st.caption(
            "How much lower the mean cost is than from random starts. A star marks a significant difference. "
            "Click a row to open it."
        )
        figure = gain_heatmap(_table(tables.difference_table, results), picked)
        pickable_chart(
            figure, "Gain by condition", lambda cell: st.session_state.update(condition=labels[cell // 4])
        )
    with right:
        st.selectbox("Condition", labels, key="condition")
        comparison, problem = results[picked].comparison, results[picked].condition.problem()
        distributions(comparison, "The condition's distributions", results[picked].condition.reference_cost())
        best = min(comparison.routines, key=lambda runs: min(runs.costs))
        st.markdown(
            f"**The best layout** · {number(comparison.best_cost)} flow × distance, by {best.routine.label}"
        )
        with plan_slots(problem, 1, across=1)[0]:
            show_plan(problem, best.best, "The condition's best layout", flows=study_flows(problem))


def dominance(results: Results) -> None:
    st.caption("The paper expects the start to matter more where a few links dominate.")
    chart(gain_against_dominance(_table(tables.difference_table, results)), "Gain against flow dominance")


def statistics(results: Results) -> None:
    st.caption("The counterpart of the paper's tables 2 and 4.")
    st.dataframe(
        _table(tables.descriptive_table, results),
        hide_index=True,
        column_config=SUMMARY_COLUMNS,
        alt="Descriptive statistics",
    )


def differences(results: Results) -> None:
    st.caption(
        "The counterpart of tables 3 and 5: paired t-tests with 95% intervals, "
        "corrected for the three pairs of starts."
    )
    config = {
        **dict.fromkeys(("Gain", "Low", "High"), PERCENT),
        "p": st.column_config.NumberColumn(format="%.4f"),
        "Flow dominance": FIGURE,
    }
    st.dataframe(
        _table(tables.difference_table, results),
        hide_index=True,
        column_config=config,
        alt="Relative differences",
    )


def references(results: Results) -> None:
    st.caption("The counterpart of table 6, for the conditions whose best cost is known.")
    st.dataframe(
        _table(tables.reference_table, results),
        hide_index=True,
        column_config={"Gap": PERCENT, "Lowest mean": FIGURE},
        alt="Best costs",
    )


def download(results: Results) -> None:
    csv_button("All runs", partial(tables.experiment_rows, results), "experiment.csv")


TABS = {
    "Gain by condition": gains,
    "Gain against flow dominance": dominance,
    "Statistics": statistics,
    "Differences": differences,
    "Best costs": references,
}
