"""The ideal layout beside the one whose moves pay: the best that a search with no horizon finds."""

from dataclasses import replace
from functools import partial

import streamlit as st

from flp.analysis.appraisal import appraise, reported_cost
from flp.analysis.horizons import without_horizon
from flp.charts.plan import plan_svg
from flp.engines.warmup import stages_for_solving
from flp.engines.workers import Workers
from flp.exports.worth_sentences import key_figures
from flp.model.layout import Layout
from flp.model.words import counted
from flp.solve import Result, solve_on
from flp.ui.components.text import literal
from flp.ui.components.widgets import action, follow
from flp.ui.layout.solving import IDEAL_JOB, ended_in_time, page_settings
from flp.ui.session import state
from flp.ui.session.jobs import Job


def ideal_layout(proposal: Layout) -> None:
    """Its search starts once the page's own has ended, and never replaces the proposal."""
    problem, result = state.problem(), state.project().result
    with st.container(border=True, gap="xsmall"):
        st.markdown("**The ideal layout**, if moves were free")
        if follow(job := _ideal_job()) or job.error:
            return
        if job.cancel.is_set():
            action("Stopped early. Run again", partial(state.visit().jobs.drop, IDEAL_JOB), type="tertiary")
        ideal = known_ideal()
        if ideal is None or result is None or (worth := appraise(problem, ideal)) is None:
            return
        if worth.cost >= reported_cost(problem, result.layout):
            st.caption("No layout was found that saves more, whatever its moves cost.")
            return
        svg = state.memo("ideal plan", (problem, ideal), lambda: plan_svg(problem, ideal, 0, worth.moved))
        st.image(svg, width="stretch")
        figures = [f"{label} {figure}" for label, figure in key_figures(problem, worth)]
        if problem.objective(ideal) < problem.objective(result.layout):
            st.markdown("It gains more than the solver's best, even after its moves are paid.")
        st.caption(literal(" · ".join([counted(len(worth.moved), "move"), *figures])))
        action("Use the ideal layout", partial(_use, job.value), disabled=ideal == proposal)


def _use(ideal: Result) -> None:
    """It counts as found by a search, and not as work done by hand. The page's own result stays."""
    project = state.project()
    chosen = project.with_result(replace(ideal, problem_key=project.problem.key))
    state.commit(replace(chosen, result=project.result), "choosing the ideal layout")


def known_ideal() -> Layout | None:
    job = state.visit().jobs.current(IDEAL_JOB, _key())
    return job.value.layout if job and job.value else None


def _key() -> object:
    """A change of the horizon keeps it, and so the ideal."""
    problem = state.problem()
    digest = state.memo("ideal key", problem, lambda: without_horizon(problem).key)
    return digest, problem.names, replace(page_settings(), max_moves=None)


def _ideal_job() -> Job:
    jobs = state.visit().jobs
    if job := jobs.current(IDEAL_JOB, _key()):
        return job
    problem, settings = without_horizon(state.problem()), replace(page_settings(), max_moves=None)

    def work(job: Job, workers: Workers) -> None:
        job.status = "Searching…"
        with ended_in_time(job):
            job.value = solve_on(workers, problem, settings, lambda *_: None)

    return jobs.start(IDEAL_JOB, Job(_key(), None), work, stages_for_solving(problem, settings))
