"""The ideal layout beside the one whose moves pay: the best that a search with no horizon finds."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from flp.analysis.appraisal import appraise, reported_cost
from flp.charts.plan import plan_svg
from flp.exports.worth_sentences import key_figures
from flp.model.layout import Layout
from flp.model.problem import Problem
from flp.model.words import counted
from flp.solve import Result
from flp.ui.components.text import literal
from flp.ui.components.widgets import action, follow
from flp.ui.layout.solving import IDEAL_JOB, page_settings
from flp.ui.session import state
from flp.ui.session.jobs import Job
from flp.ui.session.searches import SearchJob
from flp.ui.session.shared import shared_key, with_free_moves


def ideal_layout(proposal: Layout) -> None:
    """Its search starts once the page's own has ended, and never replaces the proposal."""
    problem, result = state.problem(), state.project().result
    with st.container(border=True, gap="xsmall"):
        st.markdown("**The ideal layout**, if moves were free")
        if follow(job := _ideal_job()) or job.error:
            return
        if job.cancel.is_set():
            action("Stopped early. Run again", partial(state.visit().jobs.drop, IDEAL_JOB), type="tertiary")
        elif isinstance(job, SearchJob) and job.was_cut_short:
            action("The server was busy. Continue", _start, type="tertiary", icon=":material/play_arrow:")
        ideal = known_ideal()
        if ideal is None or result is None:
            return
        key = ideal, result.layout
        summary = state.shared_memo("ideal", problem, key, lambda: _summary(problem, ideal, result.layout))
        if summary is None:
            st.caption("No layout was found that saves more, whatever its moves cost.")
            return
        st.image(summary.svg, width="stretch")
        if summary.gains_more:
            st.markdown("It gains more than the solver's best, even after its moves are paid.")
        st.caption(literal(summary.figures))
        action("Use the ideal layout", partial(_use, job.value), disabled=ideal == proposal)


class Summary(NamedTuple):
    svg: str
    figures: str
    gains_more: bool


def _summary(problem: Problem, ideal: Layout, best: Layout) -> Summary | None:
    """None if the ideal layout saves no more than the solver's best."""
    worth = appraise(problem, ideal)
    if worth is None or worth.cost >= reported_cost(problem, best):
        return None
    figures = [f"{label} {figure}" for label, figure in key_figures(problem, worth)]
    return Summary(
        plan_svg(problem, ideal, 0, worth.moved),
        " · ".join([counted(len(worth.moved), "move"), *figures]),
        gains_more=problem.objective(ideal) < problem.objective(best),
    )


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
    digest = state.memo("ideal key", problem, lambda: with_free_moves(problem).key)
    return digest, problem.names, replace(page_settings(), max_moves=None)


def _ideal_job() -> Job:
    return state.visit().jobs.current(IDEAL_JOB, _key()) or _start()


def _start() -> Job:
    problem, settings = with_free_moves(state.problem()), replace(page_settings(), max_moves=None)
    job = SearchJob(_key(), None, None, problem, settings)
    key = shared_key(state.problem(), settings)
    return job.start(state.visit().jobs, IDEAL_JOB, key, lambda cost: "Searching…")
