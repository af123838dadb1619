"""flp tune"""

from functools import partial
from typing import Any

import click

from flp.cli import studying
from flp.cli.options import as_json, reads_inputs
from flp.cli.terminal import print_json
from flp.engines.kinds import methods_for
from flp.engines.workers import Workers
from flp.inputs.loading import load_project
from flp.model.errors import InputError
from flp.project.project import Project
from flp.study import tuning
from flp.study.compare import Progress
from flp.study.log import Study
from flp.study.sweep import Sweep, empty_sweep, run_sweep


@click.command()
@reads_inputs
@click.option("--sweep", is_flag=True, help="Run the project's sweep instead; by default, α by buffer zone.")
@studying.study_options
@as_json
def tune(
    inputs: tuple[str, ...],
    sweep: bool,
    seed: int | None,
    entry: int | None,
    workers: int | None,
    scheduler: str | None,
    out: str | None,
    as_json: bool,
    **reading: Any,
) -> None:
    """Search for the best α, step and buffer zone of Links, and test them on fresh seeds."""
    if entry is not None and (sweep or seed is not None):
        raise InputError("--entry brings its own settings, so it cannot go with --sweep or --seed.")
    project = studying.with_seed(load_project(inputs, **reading), seed)
    studying.check_output(out)
    work: studying.Work
    if entry is None:
        problem = project.problem.on_cells
        work = partial(_new_sweep if sweep else _new_tuning, project)
    else:
        problem, work = studying.logged_work(project, entry, "tune", scheduler)

    study = studying.run_study(work, workers, scheduler)
    if out:
        studying.write_output(out, project, problem, study, workers)
    if as_json:
        _print_winner(study)
    else:
        studying.print_study(project, problem, study)


def _new_tuning(project: Project, workers: Workers, advanced: Progress) -> Study | None:
    return tuning.tune(workers, methods_for(project.problem), project.settings, advanced)


def _new_sweep(project: Project, workers: Workers, advanced: Progress) -> Study | None:
    methods = methods_for(project.problem)
    sweep = empty_sweep(methods, project.studies.sweep, project.settings)
    steps = list(run_sweep(workers, methods, sweep, advanced))
    return steps[-1] if steps else None


def _print_winner(study: Study) -> None:
    """A sweep's best cell is not tested against the paper's setting."""
    if isinstance(study, Sweep):
        best, beats_paper = study.cell_settings(study.best_cell).links, None
    else:
        assert isinstance(study, tuning.Tuned)
        best, beats_paper = study.winner, study.has_winner
    winner = {name: getattr(best, name) for name in ("alpha", "step", "buffer")}
    print_json(winner=winner, beats_paper=beats_paper)
