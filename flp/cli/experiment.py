"""flp experiment"""

from collections.abc import Sequence

import click
from click.core import ParameterSource

from flp.cli.options import with_workers
from flp.cli.studying import study_workers, with_scheduler
from flp.cli.terminal import check_writable, write_file
from flp.exports.coordinates import csv_bytes
from flp.model.errors import InputError, check_range
from flp.model.settings import MAX_RUNS, UNIT_FORCES
from flp.study import tables
from flp.study.experiments import EXPERIMENTS, ROUTINES, Condition, ConditionRuns, run_experiment
from flp.study.findings import findings

SET_BY_PROJECT = ("runs", "seed", "unit_force")


@click.command()
@click.argument("numbers", nargs=-1, type=click.Choice(["1", "2"]), metavar="1|2...")
@click.option("--project", metavar="FILE", help="Run what this project's Experiments page is set to instead.")
@click.option("--runs", type=int, default=100, show_default=True, help="Of each routine in each condition.")
@click.option("--seed", type=int, default=0, show_default=True)
@click.option(
    "--unit-force",
    type=click.Choice(UNIT_FORCES),
    default=UNIT_FORCES[0],
    show_default=True,
    help="Links: the force that moves a whole step.",
)
@with_workers
@click.option(
    "--only", multiple=True, metavar="NAME", help="Only this problem or floor, such as grid-36 or ring."
)
@with_scheduler
@click.option("--out", metavar="FILE.csv", help="Write a row for each run.")
def experiment(
    numbers: tuple[str, ...],
    project: str | None,
    runs: int,
    seed: int,
    unit_force: str,
    workers: int | None,
    only: tuple[str, ...],
    scheduler: str | None,
    out: str | None,
) -> None:
    """Rerun the paper's experiments. Ctrl+C keeps the finished conditions."""
    if bool(numbers) == bool(project):
        raise InputError("Name the experiment (1, 2 or both), or else give --project.")
    if project:
        from flp.inputs.loading import load_project  # the readers are slow to import

        _refuse_settings()
        opened = load_project([project])
        design, seed = opened.studies.experiment, opened.settings.seed
        conditions = design.conditions()
        routines = design.routines
        runs = design.runs
    else:
        check_range("The number of runs", runs, 1, MAX_RUNS, whole=True)
        conditions = [each for key in sorted(set(numbers)) for each in EXPERIMENTS[int(key)]]
        routines = ROUTINES
    conditions = _only(conditions, only)
    if out:
        if not out.lower().endswith(".csv"):
            raise InputError(f"The name “{out}” must end in .csv.")
        check_writable(out)

    with study_workers(workers, scheduler) as (pool, advanced):
        results = list(run_experiment(pool, conditions, runs, seed, advanced, unit_force, routines))
    if not results:
        raise click.Abort
    if out:
        write_file(out, csv_bytes(tables.experiment_rows(results)))
    means = tables.descriptive_table(results).pivot_table("Mean", "Condition", "Routine", sort=False)
    click.echo(f"Mean cost of {runs} runs\n{means.to_string(float_format='{:,.1f}'.format)}\n")
    _print_findings(results, conditions)


def _refuse_settings() -> None:
    context = click.get_current_context()
    for name in SET_BY_PROJECT:
        if context.get_parameter_source(name) is not ParameterSource.DEFAULT:
            flag = name.replace("_", "-")
            raise InputError(f"--project brings its own settings, so it cannot go with --{flag}.")


def _only(conditions: list[Condition], names: Sequence[str]) -> list[Condition]:
    """Names of problems limit the problems, and names of floors limit the floors."""
    problems = {each.sample for each in conditions}
    floors = {each.floor for each in conditions}
    for name in names:
        if name not in problems | floors:
            raise InputError(f"--only {name} names no problem and no floor of this experiment.")
    problems = problems.intersection(names) or problems
    floors = floors.intersection(names) or floors
    return [each for each in conditions if each.sample in problems and each.floor in floors]


def _print_findings(results: Sequence[ConditionRuns], conditions: Sequence[Condition]) -> None:
    for finding in findings(results):
        claim = finding.claim
        if not set(conditions).isdisjoint(EXPERIMENTS[claim.experiment]):
            click.echo(f"{finding.status}: {claim.text} (experiment {claim.experiment}).")
            click.echo(f"  The paper: {claim.paper}. Here: {finding.figure}. {finding.caveat}".rstrip())
