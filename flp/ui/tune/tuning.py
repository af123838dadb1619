"""Tune for me."""

from dataclasses import replace
from functools import partial

import streamlit as st

from flp.engines.workers import Workers
from flp.exports.studies.words import links_in_words, outcome
from flp.project.project import Project
from flp.study.tuning import Tuned, tune
from flp.ui.components.widgets import action, follow, start_stages
from flp.ui.session import state
from flp.ui.session.jobs import Job
from flp.ui.session.shared import shared_key
from flp.ui.session.shared_jobs import start_shared
from flp.ui.studies.tables import show_outcome


def use_setting(where: str, **changes: object) -> None:
    state.update_settings(**changes)
    state.tell(where, f"The Links and Compare pages now use {links_in_words(state.links_settings())}.")


def tune_for_me() -> None:
    problem, seed = state.study_problem(), state.project().settings.seed
    job = state.visit().jobs.current("tune", (problem.key, seed))
    with st.container(border=True):
        tools = st.container(horizontal=True, vertical_alignment="center")
        with st.container():
            running = follow(job)
        with tools:
            action("Tune for me", _start, icon=":material/auto_awesome:", type="primary", disabled=running)
            in_use = links_in_words(state.links_settings())
            st.markdown(f"Searches α, step and buffer zone together. In use now: {in_use}.", width="stretch")
        tunings = [each for each in state.project().log.studies(Tuned, problem) if each.seed == seed]
        if tunings and not running:
            _show(tunings[-1])
        state.show_messages("tuned")


def _show(tuned: Tuned) -> None:
    show_outcome(outcome(state.study_problem(), tuned))
    if not tuned.has_winner:
        st.caption("You can keep the paper's setting: this tuning found none that is measurably better.")
    action(
        "Use the winner" if tuned.has_winner else "Use this setting anyway",
        partial(use_setting, "tuned", links=tuned.winner),
        disabled=tuned.winner == state.links_settings(),
    )


def _start() -> None:
    methods = state.methods()
    settings = replace(state.project().settings, links=state.links_settings())

    def work(job: Job, workers: Workers) -> None:
        job.value = tune(workers, methods, settings, job.advanced)

    job = Job((methods.problem.key, settings.seed), methods.problem.key, Project.with_study)
    key = shared_key(methods.problem, settings)
    start_shared(state.visit().jobs, "tune", job, work, start_stages("craft"), key)
