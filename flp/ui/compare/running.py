"""Starting the comparison for the settings on the page."""

from dataclasses import replace
from functools import partial

from flp.engines.workers import Workers
from flp.study.compare import METHODS, Comparison, Trial, compare, comparison_trial
from flp.ui.components.widgets import (
    run_or_offer,
    start_stages,
)
from flp.ui.session import state
from flp.ui.session.jobs import Job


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
