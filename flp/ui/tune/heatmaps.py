"""A sweep's heatmaps, and the cell that is picked."""

from functools import partial

import streamlit as st

from flp.charts.distributions import cost_histogram
from flp.charts.grids import sweep_heatmap
from flp.charts.scatter import scatter_plot
from flp.exports.sentences import parameters_in_words, summary_in_words
from flp.exports.studies.tables import study_table
from flp.exports.studies.words import outcome
from flp.model.words import counted
from flp.study.sweep import (
    MEASURES,
    Sweep,
    typical_scatter,
)
from flp.ui.components.widgets import (
    action,
    bound,
    chart,
    pickable_chart,
)
from flp.ui.session import state
from flp.ui.session.compiling import compiler
from flp.ui.studies.tables import show_outcome, table_buttons
from flp.ui.tune.tuning import use_setting


def sweep_results(sweep: Sweep) -> None:
    picked_in, cell = st.session_state.get("picked_cell", (None, 0))
    cell = cell if picked_in is sweep else sweep.best_cell
    marked = state.memo("like the best", sweep, sweep.like_the_best)
    show_outcome(outcome(state.study_problem(), sweep))
    st.caption(
        f"Dots mark it and {counted(len(marked) - 1, 'other cell')} that cannot be told from it. "
        "Brighter is better; click a cell to see its runs below."
    )
    heatmaps(sweep, cell, marked)
    with st.container(horizontal=True):
        table_buttons(study_table(state.study_problem(), sweep))
    with st.container(border=True):
        _picked_cell(sweep, cell)


def heatmaps(sweep: Sweep, picked: int | None, marked: list[int] | None = None) -> None:
    for slot, (measure, title) in zip([*st.columns(2), *st.columns(2)], MEASURES.items(), strict=True):
        with slot:
            st.markdown(f"**{title}**")
            figure = sweep_heatmap(sweep, measure, marked or (), picked)
            if picked is None:
                chart(figure, f"{title} so far")
            else:
                pickable_chart(figure, title, partial(_pick, sweep))


def _cell_labels(sweep: Sweep) -> list[str]:
    return [parameters_in_words(cell) for cell in sweep.design.cells()]


def _pick(sweep: Sweep, cell: int) -> None:
    if cell < len(sweep.costs):
        st.session_state.picked_cell = sweep, cell


def _picked_cell(sweep: Sweep, cell: int) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        bound(
            st.selectbox,
            "Picked cell",
            cell,
            partial(_pick, sweep),
            key="cell",
            options=range(len(sweep.costs)),
            format_func=_cell_labels(sweep).__getitem__,
            width=340,
        )
        use = partial(_use_cell, sweep, cell)
        action("Use on Links and Compare", use, type="primary")
    state.show_messages("cell")
    left, right = st.columns(2)
    with left:
        st.markdown(f"**Its runs in the sweep** · {summary_in_words(sweep.costs[cell])}")
        chart(cost_histogram(sweep.costs[cell], sweep.costs[sweep.best_cell]), "The cell's costs")
    with right:
        st.markdown("**A typical scatter plot**, that of the median run")
        links = state.methods().plots.links_settings(sweep.cell_settings(cell).links)
        plot = partial(typical_scatter, state.methods(), sweep, cell)
        compiler().wait("starts")
        scatter = state.memo("typical", (sweep, cell), partial(state.visit().jobs.workers().call, plot))
        chart(
            scatter_plot(state.study_problem(), scatter, links.buffer, playable=False),
            "A typical scatter plot",
        )


def _use_cell(sweep: Sweep, cell: int) -> None:
    """Its parameters of Links, and its schedule too if it was run under annealing."""
    settings = sweep.cell_settings(cell)
    if sweep.design.routine.method == "anneal":
        use_setting("cell", links=settings.links, anneal=settings.anneal)
    else:
        use_setting("cell", links=settings.links)
