"""Starting the comparison for the settings on the page."""

from dataclasses import replace
from functools import partial

from flp.engines.warmup import stages_for_solving
from flp.engines.workers import Workers
from flp.project.project import Project
from flp.study.compare import METHODS, Comparison, Trial, compare, comparison_trial
from flp.ui.components.widgets import run_or_offer, start_stages
from flp.ui.session import state
from flp.ui.session.jobs import Job
from flp.ui.studies.finding import is_pending, logged


def current_comparison() -> Comparison | None:
    """A quick one is started without being asked for."""
    project = state.project()
    settings = replace(project.settings, links=state.links_settings())
    trial = comparison_trial(state.methods(), project.studies.starts, settings, project.studies.runs)
    if is_pending(trial.inputs):
        return None
    run_or_offer(
        state.visit().jobs.current("compare", trial.inputs),
        partial(_start, trial),
        "Run the comparison",
        trial.core_seconds,
        is_first=not project.log.has_any(Comparison, trial.methods.problem),
        is_done=lambda: logged(Comparison, trial.inputs) is not None,
    )
    return logged(Comparison, trial.inputs)


def _start(trial: Trial) -> Job:
    def work(job: Job, workers: Workers) -> None:
        job.value = compare(workers, trial, job.advanced)

    job = Job(trial.inputs, trial.methods.problem.key, Project.with_study)
    stages = *start_stages(*METHODS), *stages_for_solving(trial.methods.problem, trial.settings)
    return state.start_study("compare", job, work, stages)
