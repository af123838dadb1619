"""Starting the chosen conditions, and keeping their results."""

from dataclasses import replace
from functools import cache, partial

import streamlit as st

from flp.engines.workers import Workers
from flp.model.settings import UNIT_FORCES
from flp.model.words import counted
from flp.project.project import Project
from flp.study.compare import METHODS
from flp.study.experiments import (
    Condition,
    ConditionRuns,
    check_chosen,
    experiment_trials,
    run_experiment,
)
from flp.ui.components.widgets import (
    run_or_offer,
)
from flp.ui.session import state
from flp.ui.session.jobs import Job

Results = tuple[ConditionRuns, ...]


@cache
def _seconds_per_run(condition: Condition) -> float:
    return experiment_trials([condition], 1, 0)[0].core_seconds


def current_results() -> Results:
    """The chosen conditions that have been run with these settings; and the button for the rest."""
    plan, seed = state.project().studies.experiment, state.project().settings.seed
    check_chosen(conditions := plan.conditions())

    def finished(unit_force: str = UNIT_FORCES[0]) -> Results:
        usable = {
            each.condition: each
            for each in state.project().experiments
            if each.comparison.settings == each.condition.settings(plan.runs, seed, unit_force)
        }
        return tuple(usable[condition] for condition in conditions if condition in usable)

    done = {each.condition for each in finished()}
    missing = [condition for condition in conditions if condition not in done]
    running = run_or_offer(
        state.visit().jobs.current("experiment", (conditions, plan.runs, seed)),
        partial(_start, missing, plan.runs, seed, key=(conditions, plan.runs, seed)),
        f"Run {counted(len(missing), 'condition')}, {6 * plan.runs * len(missing):,} runs",
        plan.runs * sum(map(_seconds_per_run, missing)),
        is_first=not state.project().experiments,
        is_done=lambda: len(finished()) == len(conditions),
        live=lambda job: st.caption(
            f"{counted(len(job.value or ()), 'condition')} finished. Cancel keeps them."
        ),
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


def _start(conditions: list[Condition], runs: int, seed: int, key: object) -> Job:
    def work(job: Job, workers: Workers) -> None:
        for result in run_experiment(workers, conditions, runs, seed, job.advanced):
            job.value = (*(job.value or ()), result)

    def keep(project: Project, results: Results) -> Project:
        redone = {each.condition for each in results}
        return replace(
            project,
            experiments=(*(each for each in project.experiments if each.condition not in redone), *results),
        )

    return state.visit().jobs.start("experiment", Job(key, None, keep), work, ("starts", *METHODS))
