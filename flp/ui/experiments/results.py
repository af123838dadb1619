"""The experiments' charts and tables."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from flp.charts.grids import gain_against_dominance, gain_heatmap
from flp.exports.studies.tables import Table, descriptive_table, difference_table, reference_table
from flp.model.words import number
from flp.study import tables
from flp.ui.compare.results import distributions
from flp.ui.components.plan import plan_slots, show_plan, study_flows
from flp.ui.components.widgets import (
    chart,
    csv_button,
    open_tab,
    pickable_chart,
)
from flp.ui.experiments.running import Results
from flp.ui.session import state
from flp.ui.studies.tables import show_table


def _differences(results: Results) -> pd.DataFrame:
    return state.memo("differences", results, lambda: tables.difference_table(results))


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
        figure = gain_heatmap(_differences(results), picked)
        columns = len(figure.layout.xaxis.tickvals)
        pickable_chart(
            figure,
            "Gain by condition",
            lambda cell: st.session_state.update(condition=labels[cell // columns]),
        )
    with right:
        st.selectbox("Condition", labels, key="condition")
        comparison, problem = results[picked].comparison, results[picked].condition.problem()
        distributions(
            problem, comparison, "The condition's distributions", results[picked].condition.reference_cost()
        )
        best = min(comparison.routines, key=lambda runs: min(runs.costs))
        st.markdown(
            f"**The best layout** · {number(comparison.best_cost)} flow × distance, by {best.routine.label}"
        )
        with plan_slots(problem, 1, across=1)[0]:
            show_plan(problem, best.best, "The condition's best layout", flows=study_flows(problem))


def dominance(results: Results) -> None:
    differences = _differences(results)
    st.caption("The paper expects the start to matter more where a few links dominate.")
    chart(gain_against_dominance(differences), "Gain against flow dominance")
    if (differences["Unit"] == tables.COST).any():
        st.caption("A problem whose cost can be zero or negative has no gain in percent, and is left out.")


def _show_table(make: Callable[[Results], Table], results: Results) -> None:
    show_table(state.memo(make.__name__, results, lambda: make(results)))


TABS: dict[str, Callable[[Results], None]] = {
    "Gain by condition": gains,
    "Gain against flow dominance": dominance,
    "Statistics": partial(_show_table, descriptive_table),
    "Differences": partial(_show_table, difference_table),
    "Best costs": partial(_show_table, reference_table),
}


def show_results(results: Results) -> None:
    if results:
        open_tab(TABS, "experiment_tab", results)
        csv_button("All runs", partial(tables.experiment_rows, results), "experiment.csv")
