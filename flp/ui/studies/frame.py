"""The frame of a page about the method, which ends with the study log."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

import streamlit as st

from flp.engines.warmup import stages_for
from flp.engines.workers import Workers
from flp.model.errors import InputError
from flp.model.words import counted
from flp.project.project import Project
from flp.study.compare import METHODS
from flp.study.log import Entry, Log
from flp.study.recomputing import recomputed
from flp.ui.components.text import show_error
from flp.ui.components.widgets import follow
from flp.ui.session import state
from flp.ui.session.jobs import Job
from flp.ui.shell import page
from flp.ui.studies.log import study_log


@contextmanager
def study_page(title: str, purpose: str) -> Iterator[None]:
    with page(title, purpose):
        with st.container():
            _recompute_log()
        with st.container():
            try:
                yield
            except InputError as error:  # a wrong setting should not hide the log
                show_error(error)
        study_log()


def _recompute_log() -> None:
    """Fill in the runs that a link has left out."""
    log, jobs = state.project().log, state.visit().jobs
    if not log.pending:
        return
    opening = state.visit().opening
    job = jobs.current("log", opening)
    if job is None or _has_finished(job):
        job = jobs.start("log", Job(opening, None, _keep), partial(_work, log), _stages(log))
    missing = counted(len(log.pending), "entry", "entries")
    if follow(job, lambda job: st.caption(f"Recomputing {missing} of the study log from their seeds.")):
        return
    if state.project().log.pending:
        st.button("Recompute the study log", on_click=jobs.drop, args=["log"], icon=":material/play_arrow:")


def _has_finished(job: Job) -> bool:
    return job.collected and not job.cancel.is_set() and job.error is None


def _stages(log: Log) -> list[str]:
    """Of compiling."""
    return list(dict.fromkeys(stage for problem in log.problems for stage in stages_for(problem, *METHODS)))


def _work(log: Log, job: Job, workers: Workers) -> None:
    for entry in recomputed(workers, log, job.advanced):
        job.value = (*(job.value or ()), entry)


def _keep(project: Project, entries: tuple[Entry, ...]) -> Project:
    """The user may have written a note meanwhile, or removed an entry."""
    log = project.log
    finished = {(entry.number, entry.checksum): entry.study for entry in entries}
    for entry in log.pending:
        if study := finished.get((entry.number, entry.checksum)):
            log = log.with_entry(replace(entry, study=study))
    return replace(project, log=log)
