"""Starting the sweep for the settings on the page."""

from dataclasses import replace
from functools import partial

from flp.engines.workers import Workers
from flp.project.project import Project
from flp.study.sweep import (
    Sweep,
    empty_sweep,
    run_sweep,
    sweep_trials,
)
from flp.ui.components.widgets import (
    run_or_offer,
    start_stages,
)
from flp.ui.session import state
from flp.ui.session.jobs import Job
from flp.ui.studies.finding import is_pending, logged
from flp.ui.tune.heatmaps import heatmaps


def current_sweep() -> Sweep | None:
    project, methods = state.project(), state.methods()
    wanted = empty_sweep(
        methods, project.studies.sweep, replace(project.settings, links=state.links_settings())
    )
    if is_pending(wanted.inputs):
        return None

    def is_done() -> bool:
        found = logged(Sweep, wanted.inputs)
        return found is not None and found.is_finished

    running = run_or_offer(
        state.visit().jobs.current("sweep", wanted),
        partial(_start, wanted),
        "Run the sweep",
        sum(trial.core_seconds for trial in sweep_trials(methods, wanted)),
        is_first=not project.log.has_any(Sweep, methods.problem),
        is_done=is_done,
        live=lambda job: heatmaps(job.value or wanted, None),
    )
    return None if running else logged(Sweep, wanted.inputs)


def _start(wanted: Sweep) -> Job:
    methods = state.methods()

    def work(job: Job, workers: Workers) -> None:
        for so_far in run_sweep(workers, methods, wanted, job.advanced):
            job.value = so_far

    return state.start_study(
        "sweep",
        Job(wanted, wanted.problem_key, Project.with_study),
        work,
        start_stages(wanted.design.routine.method),
    )
