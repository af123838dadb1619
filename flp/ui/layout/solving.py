"""The button that finds a layout, its options and its progress."""

import time
from collections.abc import Callable
from functools import partial

import streamlit as st

from flp.analysis.appraisal import saving_share
from flp.analysis.cost_units import cost_unit
from flp.model.layout import Layout
from flp.model.problem import Problem
from flp.model.settings import Settings
from flp.project.project import Project
from flp.solve import Result
from flp.ui.components.parameters import shape_controls
from flp.ui.components.text import literal
from flp.ui.components.widgets import action, bound, follow, seed_input
from flp.ui.layout.money import money_controls
from flp.ui.layout.pins import pins_in_words
from flp.ui.session import limits, state
from flp.ui.session.jobs import Job, is_crowded
from flp.ui.session.searches import SearchJob
from flp.ui.session.shared import as_searched, shared_key

TIME_CHOICES = (0, 2, 10, 30, 120, 600)
IDEAL_JOB = "ideal"
ANY_NUMBER = -1  # of moves
HEAD_START = 0.3  # seconds of work before other jobs: enough for a first plan


def page_settings() -> Settings:
    chosen = state.project().settings
    start = (
        chosen.start if state.problem().floor.is_plan else None
    )  # elsewhere it is the paper's methods' own
    return Settings(
        start=start,
        links=chosen.links if start else None,
        seconds=chosen.seconds and min(chosen.seconds, limits.solve_seconds()),
        seed=chosen.seed,
        max_moves=None if state.problem().current_cost is None else chosen.max_moves,
    )


def searched_problem() -> Problem:
    """What the page's search solves. Its horizon goes into the project together with the result."""
    return state.memo("searched problem", state.problem(), lambda: as_searched(state.problem()))


def solve_controls(live: Callable[[Layout | None], None], more_controls: Callable[[], None]) -> bool:
    """Returns whether a search is running, whose best so far `live` draws. The first starts by itself."""
    project, jobs = state.project(), state.visit().jobs
    job = jobs.current("solve", _key())
    asked = st.session_state.pop("search_wanted", False) and not project.proposal_result
    unasked = project.layout is None and (job is None or job.value is not None)
    if (job is None or job.collected) and (asked or unasked):
        job = start_search()
    tools = st.container(horizontal=True, vertical_alignment="center")
    with st.container():
        running = follow(job, lambda job: live(_preview(job)))
        if not running:
            _offer_to_continue(job)
    with tools:
        action(
            "Find the best layout",
            start_search,
            type="primary",
            icon=":material/auto_awesome:",
            disabled=running,
        )
        with st.popover("Options", icon=":material/settings:"):
            _time_control()
            _moves_control()
            seed_input()
            if project.problem.has_blocks:
                shape_controls("page")
        money_controls()
        more_controls()
        if (limit := page_settings().max_moves) is not None:
            st.caption(f"At most {limit:,} may move.", width="content")
        if project.problem.pins:
            st.caption(literal(pins_in_words(state.problem(), state.project().layout)))
    return running


def _time_control() -> None:
    chosen = page_settings().seconds or 0
    bound(
        st.selectbox,
        "Search",
        chosen,
        lambda seconds: state.update_settings(seconds=seconds or None),
        key="seconds",
        options=sorted({chosen, *(seconds for seconds in TIME_CHOICES if seconds <= limits.solve_seconds())}),
        format_func=lambda seconds: (
            f"For {seconds:g} s" if seconds else "Until more time is unlikely to help"
        ),
    )


def _moves_control() -> None:
    if state.problem().current_cost is not None:
        chosen = ANY_NUMBER if (limit := page_settings().max_moves) is None else limit
        bound(
            st.selectbox,
            "Facilities that may move",
            chosen,
            lambda limit: state.update_settings(max_moves=None if limit == ANY_NUMBER else limit),
            key="max moves",
            options=sorted({ANY_NUMBER, chosen, *range(1, len(state.problem().facilities))}),
            format_func=lambda limit: "Any number" if limit == ANY_NUMBER else f"At most {limit:,}",
        )


def start_search() -> Job:
    problem = searched_problem()
    settings = page_settings()
    jobs = state.visit().jobs
    if (ideal := jobs.by_name.get(IDEAL_JOB)) and not ideal.done.is_set():
        jobs.drop(IDEAL_JOB)  # it would hold up the first plan
    job = SearchJob(_key(), state.problem().key, _with_result, problem, settings)
    return job.start(jobs, "solve", shared_key(problem, settings), partial(_status, problem), HEAD_START)


def _key() -> object:
    return searched_problem().key, state.problem().names, page_settings()


def _status(problem: Problem, cost: float | None) -> str:
    if cost is None:
        return "Looking for a first layout…"
    if not problem.is_cost_of_flows:  # a cost with ratings in it tells a planner nothing
        return "Looking for a layout that meets more wishes. Cancel keeps the best so far."
    share = saving_share(problem, problem.current_cost or 0.0, cost)
    gain = f", {share:.1%} below today's" if share and share > 0 else ""
    return f"Best so far **{literal(cost_unit(problem)(cost))}**{gain}. Cancel keeps it."


def _preview(job: Job) -> Layout | None:
    """A new plan takes long to draw, so under a crowd one comes only when the search's age has doubled."""
    best = job.preview
    if best is None:
        return None
    if not is_crowded():
        return best()
    doublings = int(time.monotonic() - job.began).bit_length()
    return state.memo("preview", (job, doublings), best)


def _offer_to_continue(job: Job | None) -> None:
    if isinstance(job, SearchJob) and job.can_continue:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info("The server was busy, so this is the best layout so far.", icon=":material/hourglass:")
            action("Continue the search", start_search, icon=":material/play_arrow:")


def _with_result(project: Project, result: Result) -> Project:
    problem = as_searched(project.problem)
    if problem is not project.problem and problem.key == result.problem_key:
        project = project.with_problem(problem)
    return project.with_result(result)
