"""Starting the chosen conditions, and keeping their results."""

from dataclasses import replace
from functools import partial

import streamlit as st

from flp.engines.workers import Workers
from flp.model.settings import UNIT_FORCES
from flp.model.words import counted
from flp.project.project import Project
from flp.study.compare import METHODS
from flp.study.experiments import (
    Condition,
    ConditionRuns,
    ExperimentDesign,
    check_chosen,
    experiment_trials,
    run_experiment,
)
from flp.ui.components.widgets import run_or_offer
from flp.ui.session import state
from flp.ui.session.jobs import Job
from flp.ui.session.shared_jobs import start_shared

Results = tuple[ConditionRuns, ...]


def current_results() -> Results:
    """The chosen conditions that have been run with these settings; and the button for the rest."""
    design = state.project().studies.experiment
    seed = state.project().settings.seed
    conditions = design.conditions()
    check_chosen(conditions)

    def finished(unit_force: str = UNIT_FORCES[0]) -> Results:
        return design.finished(state.project().experiments, seed, unit_force)

    done = {each.condition.identity for each in finished()}
    missing = [condition for condition in conditions if condition.identity not in done]
    runs = len(design.routines) * design.runs * len(missing)
    running = run_or_offer(
        state.visit().jobs.current("experiment", (design, seed)),
        partial(_start, missing, design, seed),
        f"Run {counted(len(missing), 'condition')}, {runs:,} runs",
        state.memo("experiment seconds", (design, missing), lambda: _core_seconds(missing, design)),
        is_first=not state.project().experiments,
        is_done=lambda: len(finished()) == len(conditions),
        live=lambda job: st.caption(
            f"{counted(len(job.value or ()), 'condition')} finished. Cancel keeps them."
        ),
        is_logged=False,
    )
    if running:
        return ()
    if not finished() and (older := finished("one")):
        st.info(
            "These saved runs were made with a unit force of 1, under which Links settles slowly. "
            "Run them again for the reading that was fitted to the paper.",
            icon=":material/history:",
        )
        return older
    return finished()


def _core_seconds(conditions: list[Condition], design: ExperimentDesign) -> float:
    trials = experiment_trials(conditions, design.runs, seed=0, routines=design.routines)
    return sum(trial.core_seconds for trial in trials)


def _start(conditions: list[Condition], design: ExperimentDesign, seed: int) -> Job:
    def work(job: Job, workers: Workers) -> None:
        for result in run_experiment(
            workers, conditions, design.runs, seed, job.advanced, routines=design.routines
        ):
            job.value = (*(job.value or ()), result)

    job = Job((design, seed), None, _keep)
    shared_key = None if design.own else (conditions, design, seed)
    return start_shared(state.visit().jobs, "experiment", job, work, ("starts", *METHODS), shared_key)


def _keep(project: Project, results: Results) -> Project:
    """Earlier results stay, unless they were run again or their problem has left the experiment."""
    redone = {each.condition.identity for each in results}
    chosen = {problem.key for problem in project.studies.experiment.own}
    kept = [
        each
        for each in project.experiments
        if each.condition.identity not in redone and (each.own is None or each.own.key in chosen)
    ]
    return replace(project, experiments=(*kept, *results))
