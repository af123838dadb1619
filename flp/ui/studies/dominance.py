"""Flow dominance on a page, and problems that are made to have a chosen one."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from flp.analysis.dominance import formula_in_words, outlook_in_words
from flp.engines.workers import Workers
from flp.model.problem import Problem
from flp.study.making import GAIN_RUNS, LEAST_SIZE, MOST_SIZE, craft_gain, problem_with_dominance
from flp.ui.components.widgets import action, follow
from flp.ui.session import state
from flp.ui.session.jobs import Job

LEAST_DOMINANCE, MOST_DOMINANCE = 0.5, 6.0  # every size can have these, and they span the paper's 1.1 to 5.6


def dominance_line() -> Any:
    """Returns the place beside it, for a button."""
    problem = state.problem()
    words = state.shared_memo(
        "dominance", problem, None, lambda: f"{formula_in_words(problem)} {outlook_in_words(problem)}"
    )
    line, beside = st.columns([5, 1], vertical_alignment="center")
    line.markdown(f"**Flow dominance:** {words}")
    return beside.container(horizontal_alignment="right")


def problem_maker(label: str, use: Callable[[Problem], object]) -> None:
    """`label` is that of the button which hands the problem to `use`."""
    menu = st.popover("Make a problem", icon=":material/science:", key="making", on_change="rerun")
    if not menu.open:
        return
    with menu, st.container(width=340):
        st.caption("Random flows, as uneven as you choose, on a square floor.")
        size = st.slider("Facilities", LEAST_SIZE, MOST_SIZE, 36, key="made size", persist_state="session")
        dominance = st.slider(
            "Flow dominance",
            LEAST_DOMINANCE,
            MOST_DOMINANCE,
            3.0,
            0.1,
            "%.1f",
            key="made dominance",
            persist_state="session",
        )
        key = size, dominance, state.project().settings.seed
        problem = state.memo("made problem", key, lambda: problem_with_dominance(*key))
        _show_gain(problem)
        action(label, partial(_close_and_use, use, problem), type="primary")


def _close_and_use(use: Callable[[Problem], object], problem: Problem) -> None:
    st.session_state.making = False
    use(problem)


def _show_gain(problem: Problem) -> None:
    seed, jobs = state.project().settings.seed, state.visit().jobs

    def work(job: Job, workers: Workers) -> None:
        job.value = craft_gain(workers, problem, seed)

    job = jobs.current("gain", problem) or jobs.start("gain", Job(problem, None), work, ("starts", "craft"))
    with st.container():
        if not follow(job) and job.value:
            st.markdown(
                f"Over {GAIN_RUNS} runs, and against random starts, "
                f"the mean cost of RotLinks + CRAFT is **{job.value.in_words}**."
            )
