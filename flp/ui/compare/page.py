"""The parts of the Compare page."""

from dataclasses import replace
from functools import partial

import streamlit as st

from flp.charts.distributions import VIEWS
from flp.engines.runs import METHOD_LABELS, START_LABELS
from flp.engines.workers import Workers
from flp.exports.sentences import summary_in_words
from flp.model.problem import Problem
from flp.samples import SAMPLE_NAMES, sample
from flp.study.compare import METHODS, Comparison, Trial, compare, comparison_trial
from flp.study.statistics import gains_over_random, verdict
from flp.study.tables import run_rows, summary_table
from flp.ui.components.parameters import anneal_controls, links_in_words, links_sliders, more_links_controls
from flp.ui.components.plan import plan_slots, show_plan, study_flows
from flp.ui.components.widgets import (
    FIGURE,
    PERCENT,
    bound,
    chart,
    csv_button,
    run_or_offer,
    seed_input,
    start_stages,
)
from flp.ui.session import state
from flp.ui.session.jobs import Job

SUMMARY_COLUMNS = {
    "Best": FIGURE,
    "Mean": FIGURE,
    "Standard error": FIGURE,
    "Reached the best": PERCENT,
    "Seconds": FIGURE,
}


def compare_controls() -> None:
    studies = state.project().studies
    with st.container(horizontal=True, vertical_alignment="bottom"):
        bound(
            st.number_input,
            "Runs of each",
            studies.runs,
            lambda runs: state.update_studies(runs=runs),
            key="runs",
            step=50,
            width=150,
        )
        seed_input(width=130)
        bound(
            st.pills,
            "Also compare",
            list(studies.extra_starts),
            lambda starts: state.update_studies(extra_starts=tuple(starts)),
            key="extra starts",
            options=["links", "spectral"],
            format_func=START_LABELS.get,
            selection_mode="multi",
        )
        with st.popover(f"Links: {links_in_words(state.links_settings())}"):
            links_sliders()
            more_links_controls()
        with st.popover("Annealing"):
            anneal_controls()


def current_comparison() -> Comparison | None:
    """The comparison for the settings on the page. A quick one is started without being asked for."""
    project, jobs = state.project(), state.visit().jobs
    trial = comparison_trial(
        state.methods(),
        project.studies.starts,
        replace(project.settings, links=state.links_settings()),
        project.studies.runs,
    )
    key = trial.methods.problem.key, trial.settings, project.studies.starts

    def matching() -> Comparison | None:
        found = state.project().comparison
        return found if found and (found.problem_key, found.settings, found.starts) == key else None

    run_or_offer(
        jobs.current("compare", key),
        partial(_start, trial, key),
        "Run the comparison",
        trial.core_seconds,
        is_first=project.comparison is None,
        is_done=lambda: matching() is not None,
    )
    return matching()


def _start(trial: Trial, key: object) -> Job:
    def work(job: Job, workers: Workers) -> None:
        job.value = compare(workers, trial, job.advanced)

    job = Job(
        key, trial.methods.problem.key, lambda project, comparison: replace(project, comparison=comparison)
    )
    return state.visit().jobs.start("compare", job, work, start_stages(*METHODS))


def findings(comparison: Comparison) -> None:
    sentence, table = state.memo(
        "comparison figures", comparison, lambda: (verdict(comparison), _table(comparison))
    )
    with st.container(border=True):
        st.markdown(f"**{sentence}**")
        st.caption(
            f"Paired t-tests on {comparison.runs:,} runs, "
            f"with Bonferroni's correction for {len(comparison.routines) - len(METHODS)} comparisons. "
            "In the table, ± gives the 95% interval."
            + " Spectral runs all begin from one plot, so they do not confirm one another."
            * ("spectral" in comparison.starts)
        )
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
