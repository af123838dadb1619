"""The Tune page's sweep: its ranges, its heatmaps, and the cell that is picked."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from flp.charts.distributions import cost_histogram
from flp.charts.grids import MEASURES, sweep_heatmap
from flp.charts.scatter import scatter_plot
from flp.engines.runs import METHOD_LABELS
from flp.engines.workers import Workers
from flp.exports.sentences import parameters_in_words, summary_in_words
from flp.model.words import counted, number
from flp.project.project import Project
from flp.study.compare import METHODS
from flp.study.sweep import PARAMETERS, Axis, Sweep, empty_sweep, run_sweep, sweep_trials, typical_scatter
from flp.study.tuning import Attempt
from flp.ui.components.widgets import (
    action,
    bound,
    chart,
    pickable_chart,
    run_or_offer,
    seed_input,
    start_stages,
)
from flp.ui.session import state
from flp.ui.session.compiling import compiler
from flp.ui.session.jobs import Job
from flp.ui.tune.tuning import use_setting


def _change_plan(**changes: Any) -> None:
    state.update_studies(sweep=replace(state.project().studies.sweep, **changes))


def sweep_controls() -> None:
    plan = state.project().studies.sweep
    with st.container(horizontal=True, gap="medium"):
        for side, label in (("x", "Across"), ("y", "Up")):
            with st.container(horizontal=True, width=550):
                _axis_controls(side, label, getattr(plan, side))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        bound(
            st.number_input,
            "Runs in each cell",
            plan.runs,
            lambda runs: _change_plan(runs=runs),
            key="cell runs",
            step=10,
            width=150,
        )
        bound(
            st.selectbox,
            "RotLinks followed by",
            plan.routine.method,
            lambda method: _change_plan(method=method),
            key="sweep method",
            options=METHODS,
            format_func=METHOD_LABELS.get,
            disabled=replace(plan, method="craft").routine.method != "craft",
            width=170,
        )
        seed_input(width=130)


def _axis_controls(side: str, label: str, axis: Axis) -> None:
    def change(name: str, value: Any) -> None:
        now = getattr(state.project().studies.sweep, side)
        _change_plan(
            **{side: Axis.usual(value, now.count) if name == "parameter" else replace(now, **{name: value})}
        )

    bound(
        st.selectbox,
        label,
        axis.parameter,
        partial(change, "parameter"),
        key=f"{side} parameter",
        options=list(PARAMETERS),
        format_func=lambda name: PARAMETERS[name].label,
        width=230,
    )
    for name, title in (("low", "From"), ("high", "To")):
        bound(
            st.number_input,
            title,
            float(getattr(axis, name)),
            partial(change, name),
            key=f"{side} {name}",
            help="A share of the plane's side: 0.05 is 5%." if axis.parameter in ("step", "buffer") else None,
            format="%g",
            width=90,
        )
    bound(
        st.number_input, "Values", axis.count, partial(change, "count"), key=f"{side} count", step=1, width=80
    )


def current_sweep() -> Sweep | None:
    project, methods = state.project(), state.methods()
    wanted = empty_sweep(
        methods, project.studies.sweep, replace(project.settings, links=state.links_settings())
    )

    def matching() -> Sweep | None:
        found = state.project().sweep
        return found if found and replace(found, costs=()) == wanted else None

    running = run_or_offer(
        state.visit().jobs.current("sweep", wanted),
        partial(_start, wanted),
        "Run the sweep",
        sum(trial.core_seconds for trial in sweep_trials(methods, wanted)),
        is_first=project.sweep is None,
        is_done=lambda: len((matching() or wanted).costs) == len(wanted.plan.cells()),
        live=lambda job: _heatmaps(job.value or wanted, None),
    )
    return None if running else matching()


def _start(wanted: Sweep) -> Job:
    methods = state.methods()

    def work(job: Job, workers: Workers) -> None:
        for so_far in run_sweep(workers, methods, wanted, job.advanced):
            job.value = so_far

    def keep(project: Project, sweep: Sweep) -> Project:
        return replace(project, sweep=sweep).with_attempts(
            _attempt(sweep, sweep.best_cell, "Best of a sweep")
        )

    return state.visit().jobs.start(
        "sweep", Job(wanted, wanted.problem_key, keep), work, start_stages(wanted.plan.routine.method)
    )


def _attempt(sweep: Sweep, cell: int, origin: str) -> Attempt:
    return Attempt.of(
        sweep.problem_key, origin, sweep.cell_settings(cell), sweep.plan.routine.method, sweep.costs[cell]
    )


def _cell_labels(sweep: Sweep) -> list[str]:
    return [parameters_in_words(cell) for cell in sweep.plan.cells()]


def _pick(sweep: Sweep, cell: int) -> None:
    if cell < len(sweep.costs):
        st.session_state.picked_cell = sweep, cell


def _heatmaps(sweep: Sweep, picked: int | None, marked: list[int] | None = None) -> None:
    for slot, (measure, title) in zip([*st.columns(2), *st.columns(2)], MEASURES.items(), strict=True):
        with slot:
            st.markdown(f"**{title}**")
            figure = sweep_heatmap(sweep, measure, marked or (), picked)
            if picked is None:
                chart(figure, f"{title} so far")
            else:
                pickable_chart(figure, title, partial(_pick, sweep))


def sweep_results(sweep: Sweep) -> None:
    picked_in, cell = st.session_state.get("picked_cell", (None, 0))
    cell = cell if picked_in is sweep else sweep.best_cell
    marked = state.memo("like the best", sweep, sweep.like_the_best)
    lowest = number(float(np.mean(sweep.costs[sweep.best_cell])))
    st.markdown(
        f"**The lowest mean cost, {lowest} flow × distance, is at {_cell_labels(sweep)[sweep.best_cell]}.** "
        f"Dots mark it and {counted(len(marked) - 1, 'other cell')} that cannot be told from it. "
        "Brighter is better; click a cell to see its runs below."
    )
    _heatmaps(sweep, cell, marked)
    with st.container(border=True):
        _picked_cell(sweep, cell)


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
        use = partial(use_setting, _attempt(sweep, cell, "Picked in a sweep"), "cell")
        action("Use on Links and Compare", use, type="primary")
    state.show_messages("cell")
    left, right = st.columns(2)
    with left:
        st.markdown(f"**Its runs** · {summary_in_words(sweep.costs[cell])}")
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
