"""What the commands that run studies share: their flags, their workers and their output."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import PurePath

import click

from flp.cli.options import Command, with_workers
from flp.cli.terminal import cancel_on_interrupt, check_writable, progress_bar, write_file
from flp.engines.workers import Workers, threads
from flp.exports.coordinates import csv_bytes
from flp.exports.studies import words
from flp.exports.studies.tables import study_table
from flp.model.errors import InputError
from flp.model.problem import Problem
from flp.project.file import write_project
from flp.project.project import Project
from flp.study.cluster import cluster
from flp.study.compare import Comparison, Progress
from flp.study.log import Attempt, Study
from flp.study.plan_starts import PlanComparison
from flp.study.recomputing import repeated
from flp.study.tables import run_rows

EXTENSIONS = (".json", ".html", ".csv")
Work = Callable[[Workers, Progress], Study | None]

with_scheduler = click.option(
    "--scheduler", metavar="ADDRESS", help="Run on the Dask cluster with this scheduler."
)


def study_options(command: Command) -> Command:
    options = [
        click.option("--seed", type=int, help="By default the project's, or 0."),
        click.option("--entry", type=int, metavar="N", help="Repeat this entry of the project's study log."),
        with_workers,
        with_scheduler,
        click.option(
            "--out", metavar="FILE", help="Write .json (the project and its log), .html (report) or .csv."
        ),
    ]
    for option in reversed(options):
        command = option(command)
    return command


@contextmanager
def study_workers(count: int | None, scheduler: str | None) -> Iterator[tuple[Workers, Progress]]:
    """Threads or a cluster, which Ctrl+C cancels; and a progress bar."""
    with (
        cancel_on_interrupt() as cancel,
        cluster(scheduler) if scheduler else threads(count) as workers,
        progress_bar("{percentage:3.0f}% |{bar}| {remaining} left") as bar,
    ):
        yield replace(workers, cancel=cancel), lambda share: bar.update(share - bar.n)


def with_seed(project: Project, seed: int | None) -> Project:
    return project if seed is None else replace(project, settings=replace(project.settings, seed=seed))


def logged_work(project: Project, number: int, command: str, scheduler: str | None) -> tuple[Problem, Work]:
    """The problem of an entry, and the work that repeats its study."""
    entry = project.log.numbered(number)
    study, problem = entry.study, project.log.problem_of(entry)
    if isinstance(study, Attempt) or problem is None:
        raise InputError(f"Entry {number} comes from an older format version, which did not keep its seeds.")
    if words.command_name(study) != command:
        raise InputError(f"Entry {number} is not for this command. Use: {words.command(entry)}")
    if scheduler and isinstance(study, PlanComparison):
        raise InputError(f"Entry {number} searches on a plan, which no cluster does. Leave out --scheduler.")
    return problem, lambda workers, advanced: repeated(workers, problem, study, advanced)


def check_output(out: str | None) -> None:
    if out is None:
        return
    if PurePath(out).suffix.lower() not in EXTENSIONS:
        raise InputError(f"The name “{out}” must end in one of {', '.join(EXTENSIONS)}.")
    check_writable(out)


def run_study(work: Work, count: int | None, scheduler: str | None) -> Study:
    with study_workers(count, scheduler) as (workers, advanced):
        study = work(workers, advanced)
        if study is None or workers.cancelled:
            raise click.Abort
    return study


def write_output(out: str, project: Project, problem: Problem, study: Study, count: int | None) -> None:
    project = replace(project, log=project.log.with_study(problem, study))
    extension = PurePath(out).suffix.lower()
    if extension == ".json":
        write_file(out, write_project(project).encode())
    elif extension == ".html":
        from flp.exports.studies.report import write_study_report  # its libraries are slow to import

        with threads(count) as workers:
            write_file(out, write_study_report(workers, project))
    elif isinstance(study, Comparison):
        write_file(out, csv_bytes(run_rows(study)))
    else:
        write_file(out, study_table(problem, study).csv())


def print_study(project: Project, problem: Problem, study: Study) -> None:
    table = study_table(problem, study)
    click.echo("\n".join(words.outcome(problem, study)))
    click.echo(f"\n{table.shown.to_string(index=False)}\n{table.caption}")
    click.echo(f"{words.settings_in_words(study)}; seed {words.seed_of(study)}.")
    if problem is project.problem.on_cells and problem is not project.problem:
        click.echo("These runs use the flows alone, with one cell for each facility, not the plan.")
