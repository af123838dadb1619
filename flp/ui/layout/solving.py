"""The button that finds a layout, its options and its progress."""

import threading
import time
from collections.abc import Callable

import streamlit as st

from flp.engines.workers import Workers
from flp.exports.sentences import saving
from flp.model.layout import Layout
from flp.model.settings import Settings
from flp.model.words import number
from flp.project.project import Project
from flp.solve import solve_on
from flp.ui import limits, state
from flp.ui.jobs import Job
from flp.ui.layout.pins import pins_in_words
from flp.ui.parameters import shape_controls
from flp.ui.text import literal
from flp.ui.widgets import action, bound, follow, seed_input, start_stages

TIME_CHOICES = (0, 2, 10, 30, 120, 600)
USUAL_SECONDS = 6  # paces the bar of a search that decides for itself when to stop


def page_settings() -> Settings:
    chosen = state.project().settings
    return Settings(seconds=chosen.seconds and min(chosen.seconds, limits.solve_seconds()), seed=chosen.seed)


def solve_controls(live: Callable[[Layout | None], None], more_controls: Callable[[], None]) -> bool:
    """Returns whether a search is running, whose best so far `live` draws. The first starts by itself."""
    project, jobs = state.project(), state.visit().jobs
    job = jobs.current("solve", (project.problem.key, page_settings()))
    asked = st.session_state.pop("search_wanted", False) and not project.proposal_result
    unasked = project.layout is None and (job is None or job.value is not None)
    if (job is None or job.collected) and (asked or unasked):
        job = _start()
    tools = st.container(horizontal=True, vertical_alignment="center")
    with st.container():
        running = follow(job, lambda job: live(job.preview and job.preview()))
    with tools:
        action(
            "Find the best layout", _start, type="primary", icon=":material/auto_awesome:", disabled=running
        )
        with st.popover("Options", icon=":material/settings:"):
            _time_control()
            seed_input()
            if project.problem.has_blocks:
                shape_controls("page")
        more_controls()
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


def _start() -> Job:
    problem, settings, longest = state.problem(), page_settings(), limits.solve_seconds()

    def work(job: Job, workers: Workers) -> None:
        def report(cost: float, searches: int, best: Callable[[], Layout] | None) -> None:
            spent = time.monotonic() - job.began
            job.share = spent / (settings.seconds or spent + USUAL_SECONDS)
            job.preview = best
            if best is None:
                job.status = "Looking for a first layout…"
                return
            today = problem.current_cost
            gain = f", {saving(today, cost):.1%} below today's" if today and cost < today else ""
            job.status = f"Best so far **{number(cost)}**{gain}. Cancel keeps it."

        overtime = threading.Timer(longest + 1, job.cancel.set)
        overtime.daemon = True
        overtime.start()
        try:
            job.value = solve_on(workers, problem, settings, report)
        finally:
            overtime.cancel()

    job = Job((problem.key, settings), problem.key, Project.with_result)
    return state.visit().jobs.start("solve", job, work, start_stages("solver", "proofs"))
