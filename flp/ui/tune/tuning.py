"""Tune for me, and the history of settings tried."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from flp.engines.workers import Workers
from flp.model.settings import LABELS
from flp.project.project import Project
from flp.study.tables import history_table
from flp.study.tuning import Attempt, Tuned, tune
from flp.ui.components.parameters import links_in_words
from flp.ui.components.widgets import FIGURE, action, csv_button, follow, start_stages
from flp.ui.session import state
from flp.ui.session.jobs import Job


def use_setting(attempt: Attempt, where: str) -> None:
    """Its Links parameters, and its schedule too if it was tried with annealing."""
    state.update_settings(
        links=attempt.settings.links,
        **({"anneal": attempt.settings.anneal} if attempt.method == "anneal" else {}),
    )
    state.update(history=state.project().with_attempts(attempt).history)
    state.tell(where, f"The Links and Compare pages now use {links_in_words(state.links_settings())}.")


def tune_for_me() -> None:
    project = state.project()
    job = state.visit().jobs.current("tune", (state.study_problem().key, project.settings.seed))
    with st.container(border=True):
        tools = st.container(horizontal=True, vertical_alignment="center")
        with st.container():
            running = follow(job)
        with tools:
            action("Tune for me", _start, icon=":material/auto_awesome:", type="primary", disabled=running)
            in_use = links_in_words(state.links_settings())
            st.markdown(f"Searches α, step and buffer zone together. In use now: {in_use}.", width="stretch")
        if not running and (tuned := state.project().tuned) and tuned.seed == project.settings.seed:
            st.markdown(
                f"**The winner is {links_in_words(tuned.winner)}.** "
                f"On {len(tuned.winner_costs)} fresh seeds, the mean cost of RotLinks + CRAFT is\n"
                f"- against the paper's {links_in_words(tuned.paper)}: {tuned.over_paper.in_words};\n"
                f"- against random starts: {tuned.over_random.in_words}."
            )
            action(
                "Use the winner",
                partial(use_setting, tuned.attempts()[-1], "tuned"),
                disabled=tuned.winner == state.links_settings(),
            )
        state.show_messages("tuned")


def _start() -> None:
    methods, settings = state.methods(), replace(state.project().settings, links=state.links_settings())

    def work(job: Job, workers: Workers) -> None:
        job.value = tune(workers, methods, settings, job.advanced)

    def keep(project: Project, tuned: Tuned) -> Project:
        return replace(project, tuned=tuned).with_attempts(*tuned.attempts())

    job = Job((methods.problem.key, settings.seed), methods.problem.key, keep)
    state.visit().jobs.start("tune", job, work, start_stages("craft"))


def history() -> None:
    key = state.study_problem().key
    attempts = [each for each in reversed(state.project().history) if each.problem_key == key]
    if not attempts:
        st.caption(
            "The best of each sweep, each cell that you use and each winner are listed here, "
            "for this problem."
        )
        return
    table = history_table(attempts)
    table.index += 1
    config: dict[str, Any] = {**LABELS, **dict.fromkeys(("Mean", "Standard error", "Best"), FIGURE)}
    st.dataframe(table, column_config=config, alt="Settings tried")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        labels = [
            f"{k}. {each.origin}: {links_in_words(each.settings.links or state.links_settings())}"
            for k, each in enumerate(attempts, start=1)
        ]
        chosen = st.selectbox("Setting", range(len(attempts)), format_func=labels.__getitem__, width=460)
        action("Restore", partial(use_setting, attempts[chosen], "history"), icon=":material/history:")
        csv_button("History", lambda: table, "tuning-history.csv")
    state.show_messages("history")
