"""flp experiment"""

from dataclasses import replace

import click

from flp.cli.options import with_workers
from flp.cli.terminal import cancel_on_interrupt, check_writable, progress_bar, write_file
from flp.engines.workers import threads
from flp.exports.coordinates import csv_bytes
from flp.model.errors import InputError, check_range
from flp.model.settings import MAX_RUNS, UNIT_FORCES
from flp.study import tables
from flp.study.cluster import cluster
from flp.study.experiments import EXPERIMENTS, run_experiment
from flp.study.findings import findings


@click.command()
@click.argument("numbers", nargs=-1, required=True, type=click.Choice(["1", "2"]), metavar="1|2...")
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
@click.option("--scheduler", metavar="ADDRESS", help="Run on the Dask cluster with this scheduler.")
@click.option("--out", metavar="FILE.csv", help="Write a row for each run.")
def experiment(
    numbers: tuple[str, ...],
    runs: int,
    seed: int,
    unit_force: str,
    workers: int | None,
    only: tuple[str, ...],
    scheduler: str | None,
    out: str | None,
) -> None:
    """Rerun the paper's experiments. Ctrl+C keeps the finished conditions."""
    check_range("The number of runs", runs, 1, MAX_RUNS, whole=True)
    conditions = [each for key in sorted(set(numbers)) for each in EXPERIMENTS[int(key)]]
    for name in only:
        if not any(name in each for each in conditions):
            raise InputError(f"--only {name} names no problem and no floor of this experiment.")
    problems, floors = ({each[part] for each in conditions} & set(only) for part in (0, 1))
    conditions = [
        each
        for each in conditions
        if each.sample in (problems or [each.sample]) and each.floor in (floors or [each.floor])
    ]
    if out:
        if not out.lower().endswith(".csv"):
            raise InputError(f"The name “{out}” must end in .csv.")
        check_writable(out)

    with (
        cancel_on_interrupt() as cancel,
        cluster(scheduler) if scheduler else threads(workers) as pool,
        progress_bar("{percentage:3.0f}% |{bar}| {remaining} left") as bar,
    ):
        results = list(
            run_experiment(
                replace(pool, cancel=cancel),
                conditions,
                runs,
                seed,
                lambda share: bar.update(share - bar.n),
                unit_force,
            )
        )
    if not results:
        raise click.Abort
    if out:
        write_file(out, csv_bytes(tables.experiment_rows(results)))
    means = tables.descriptive_table(results).pivot_table("Mean", "Condition", "Routine", sort=False)
    click.echo(f"Mean cost of {runs} runs\n{means.to_string(float_format='{:,.1f}'.format)}\n")
    for finding in findings(results):
        if str((claim := finding.claim).experiment) in numbers:
            click.echo(f"{finding.status}: {claim.text} (experiment {claim.experiment}).")
            click.echo(f"  The paper: {claim.paper}. Here: {finding.figure}. {finding.caveat}".rstrip())
