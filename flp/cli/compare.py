"""flp compare"""

from dataclasses import replace
from typing import Any

import click

from flp.cli import studying
from flp.cli.options import as_json, reads_inputs
from flp.cli.terminal import print_json
from flp.engines.kinds import methods_for
from flp.exports.studies.tables import labelled_costs
from flp.inputs.loading import load_project
from flp.model.errors import InputError
from flp.project.project import Project
from flp.study import compare as comparing
from flp.study.log import Study
from flp.study.plan_starts import PlanComparison


@click.command()
@reads_inputs
@click.option("--runs", type=int, help="Of each routine. By default the project's, or 100.")
@studying.study_options
@as_json
def compare(
    inputs: tuple[str, ...],
    runs: int | None,
    seed: int | None,
    entry: int | None,
    workers: int | None,
    scheduler: str | None,
    out: str | None,
    as_json: bool,
    **reading: Any,
) -> None:
    """Compare random and RotLinks starts, under CRAFT and annealing."""
    if entry is not None and (runs, seed) != (None, None):
        raise InputError("--entry brings its own settings, so it cannot go with --runs or --seed.")
    project = studying.with_seed(load_project(inputs, **reading), seed)
    if runs is not None:
        project = replace(project, studies=replace(project.studies, runs=runs))
    studying.check_output(out)
    if entry is None:
        problem, work = project.problem.on_cells, _new_comparison(project)
    else:
        problem, work = studying.logged_work(project, entry, "compare", scheduler)

    study = studying.run_study(work, workers, scheduler)
    if out:
        studying.write_output(out, project, problem, study, workers)
    if as_json:
        print_json(costs=_costs(study))
    else:
        studying.print_study(project, problem, study)


def _new_comparison(project: Project) -> studying.Work:
    studies = project.studies
    trial = comparing.comparison_trial(
        methods_for(project.problem), studies.starts, project.settings, studies.runs
    )
    return lambda workers, advanced: comparing.compare(workers, trial, advanced)


def _costs(study: Study) -> dict[str, Any]:
    if isinstance(study, PlanComparison):
        return labelled_costs(study)
    assert isinstance(study, comparing.Comparison)
    return {runs.routine.label: runs.costs for runs in study.routines}
