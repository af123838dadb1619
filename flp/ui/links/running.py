"""The Links page's one run of RotLinks + CRAFT."""

import streamlit as st

from flp.engines.workers import Workers
from flp.study.stages import Stages, staged_run
from flp.ui.components.widgets import follow, start_stages
from flp.ui.session import state
from flp.ui.session.jobs import Job


def current_stages() -> Stages | None:
    """None while the run is under way, which only a large problem or a first compiling makes noticeable."""
    methods, jobs = state.methods(), state.visit().jobs
    links, seed = state.links_settings(), state.project().settings.seed

    def work(job: Job, workers: Workers) -> None:
        stages = workers.call(staged_run, methods, links, seed, workers.cancel)
        job.value = None if workers.cancelled else stages

    key = methods, links, seed
    job = jobs.current("links", key) or state.start_study(
        "links", Job(key, methods.problem.key), work, start_stages("craft")
    )
    with st.container():
        if not follow(job) and job.value is None and not job.error:
            st.button("Run again", on_click=jobs.drop, args=["links"])
    return job.value if job.collected else None
