"""The command line. Bad input ends with status 2 and one plain message on standard error."""

import json
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import click
from tqdm import tqdm

from flp.charts.style import number
from flp.io import sentences
from flp.io.exports import check_exportable, export, extension_of
from flp.io.exports.coordinates import csv_bytes
from flp.io.jsontext import plain_number
from flp.io.loading import load_project
from flp.io.reading import KINDS
from flp.model.dominance import flow_dominance
from flp.model.errors import InputError, check_range
from flp.model.floor import GridFloor, describe_place
from flp.model.problem import Layout, Problem
from flp.model.settings import MAX_RUNS, METHODS, SNAPPINGS, STARTS, LinksSettings
from flp.resources import APP_ROOT
from flp.routines.estimate import check_affordable, seconds_per_run
from flp.routines.runs import Routine
from flp.routines.workers import threads
from flp.solve import solve_on, with_parameters
from flp.study import tables
from flp.study.cluster import cluster
from flp.study.experiments import EXPERIMENTS, run_experiment
from flp.study.findings import findings

Command = Callable[..., None]

READING = {
    "floor": click.option(
        "--floor", metavar="row|square|ring|ROWSxCOLUMNS", help="A floor in place of the problem's own."
    ),
    "metric": click.option(
        "--metric", help="rectilinear, euclidean, chebyshev, walking, or a Minkowski power."
    ),
    "cell_size": click.option("--cell-size", help="The side of a cell, in the unit of the areas."),
    "sheet": click.option(
        "--sheet", multiple=True, help="The sheet to read. This and the next three may start with FILE::"
    ),
    "range": click.option("--range", multiple=True, help="The cells of the table, such as B4:G9."),
    "kind": click.option("--kind", multiple=True, help=f"The kind of table: {', '.join(KINDS)}."),
    "columns": click.option(
        "--columns", multiple=True, help="The columns' roles, such as from=Origin,to=Target,flow=Qty."
    ),
    "symmetric": click.option(
        "--symmetric", metavar="once|both", help="How a chart with equal halves is counted."
    ),
    "decimal": click.option("--decimal", metavar="point|comma", help="The decimal mark."),
    "encoding": click.option("--encoding", help="The text encoding, such as cp1250."),
    "rel_weights": click.option("--rel-weights", help="Weights of the REL letters, such as A=10,E=5,X=-10."),
    "rel_share": click.option(
        "--rel-share", help="The share of a REL chart in a blend with flows, from 0 to 1."
    ),
}
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
with_workers = click.option("--workers", type=int, help="Threads. By default, one for each core.")


def reads_inputs(command: Command) -> Command:
    for option in reversed(READING.values()):
        command = option(command)
    return click.argument("inputs", nargs=-1, required=True, metavar="INPUT...")(command)


@click.group(invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--host",
    envvar="STREAMLIT_SERVER_ADDRESS",
    default="127.0.0.1",
    show_default=True,
    help="The address to listen on.",
)
@click.option("--port", type=click.IntRange(1, 65535), help="By default, the first free one from 8501.")
@click.option("--base-path", help="The sub-path that a proxy serves the app under.")
@click.version_option(package_name="flp")
@click.pass_context
def flp(context: click.Context, host: str, port: int | None, base_path: str | None) -> None:
    """Facility layout. Without a command, open the app. An INPUT is a file or a sample's name."""
    if context.invoked_subcommand is not None:
        return
    # Streamlit finds .streamlit/config.toml, with the theme and the privacy settings, beside the script.
    command = [
        sys.executable,
        "-m",
        "streamlit",
        "run",
        str(APP_ROOT / "streamlit_app.py"),
        f"--server.address={host}",
    ]
    command += [f"--server.port={port}"] * bool(port) + [f"--server.baseUrlPath={base_path}"] * bool(
        base_path
    )
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the app's own pool shares out the cores
    if os.name == "nt":  # where exec would hand the console back at once
        sys.exit(subprocess.call(command))
    os.execv(sys.executable, command)


@flp.command()
@reads_inputs
@as_json
def inspect(inputs: tuple[str, ...], as_json: bool, **reading: Any) -> None:
    """Show what is read from the inputs."""
    problem = load_project(inputs, **reading).problem
    dominance = flow_dominance(problem)
    if as_json:
        _print_json(
            facilities=problem.names,
            links=problem.link_count,
            total_weight=plain_number(problem.total_weight),
            flow_dominance=dominance and dominance.value,
            notes=problem.notes,
        )
        return
    click.echo(f"Facilities:      {len(problem.names)} ({', '.join(problem.names)})")
    click.echo(f"Links:           {problem.link_count:,}")
    click.echo(f"Total weight:    {number(problem.total_weight)}")
    click.echo(f"Flow dominance:  {f'{dominance.value:.2f}' if dominance else 'none'}")
    click.echo(f"Floor:           {sentences.floor_in_words(problem)}")
    if problem.current_cost is not None:
        click.echo(f"Today's cost:    {number(problem.current_cost)}")
    for note in problem.notes:
        click.echo(f"- {note}")


@flp.command()
@reads_inputs
@click.option("--method", type=click.Choice(METHODS), help="By default auto, which needs no parameters.")
@click.option("--start", type=click.Choice(STARTS), help="For craft and anneal; by default rotlinks.")
@click.option("--runs", type=int, help="Independent runs to make.")
@click.option("--seconds", type=float, help="How long to search.")
@click.option("--target", type=float, help="A cost at which to stop.")
@click.option("--seed", type=int, help="By default 0.")
@with_workers
@click.option("--alpha", type=float, help="Links: the weight of the dispersing force, from 0 to 1.")
@click.option("--step", type=float, help="Links: the step, as a share of the plane (0.1 is 10%).")
@click.option("--buffer", type=float, help="Links: the buffer zone, as a share of the plane.")
@click.option("--max-steps", type=int, help="Links: the step limit.")
@click.option(
    "--recentre/--no-recentre",
    default=None,
    help="Links: keep the plot centred, or read the paper literally.",
)
@click.option("--angle", type=float, help="RotLinks: degrees between rotations.")
@click.option("--snapping", type=click.Choice(SNAPPINGS), help="How the plot is put on the floor.")
@click.option("--acceptance", type=float, help="Annealing: the first acceptance probability.")
@click.option("--cooling", type=float, help="Annealing: the factor between temperatures.")
@click.option("--temperatures", type=int, help="Annealing: how many.")
@click.option("--trials", type=int, help="Annealing: exchanges at each temperature, per facility.")
@click.option("--shape-limit", type=float, help="Blocks: the limit on perimeter / (4 √area).")
@click.option(
    "--rectangles", type=float, metavar="ASPECT", help="Blocks: rectangles only, up to this aspect ratio."
)
@click.option("--out", metavar="FILE", help="Write .json (project), .xlsx, .csv, .html, .svg, .dxf or .sln.")
@as_json
def solve(
    inputs: tuple[str, ...],
    workers: int | None,
    shape_limit: float | None,
    rectangles: float | None,
    out: str | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Find a layout. Ctrl+C stops the search and keeps its best."""
    project = load_project(inputs, **{name: options.pop(name) for name in READING})
    shape = project.problem.shape
    shape = shape if shape_limit is None else replace(shape, limit=shape_limit)
    shape = shape if rectangles is None else replace(shape, rectangles=True, max_aspect=rectangles)
    project = project.with_problem(problem := replace(project.problem, shape=shape))
    chosen = {
        name: value for name in vars(project.settings) if (value := options.pop(name, None)) is not None
    }
    settings = with_parameters(replace(project.settings, **chosen), problem, options)
    if out:
        _check_writable(out)
        check_exportable(problem, extension_of(out))

    with (
        _cancel_on_interrupt() as cancel,
        threads(workers, cancel) as pool,
        _bar("{desc} [{elapsed}]") as bar,
    ):
        if settings.method != "auto" and settings.runs and not settings.seconds and settings.target is None:
            routine = Routine(settings.start or "rotlinks", settings.method)
            check_affordable(
                settings.runs
                * seconds_per_run(problem, [routine], settings.links or LinksSettings(), settings.anneal),
                pool.count,
            )

        def report(cost: float, runs: int) -> None:
            bar.desc = f"Best so far {cost:,.10g}, {runs} runs finished"
            bar.update(0)

        result = solve_on(pool, problem, settings, report)
    if out:
        _write(out, export(replace(project, settings=settings).with_result(result), extension_of(out)))
    if as_json:
        _print_json(
            cost=plain_number(result.cost),
            costs=[plain_number(cost) for cost in result.costs],
            seconds=result.seconds,
            layout=result.layout,
            current_cost=None if problem.current_cost is None else plain_number(problem.current_cost),
            optimal=result.optimal,
            lower_bound=result.lower_bound,
            agreed=result.agreed,
            seed=result.seed,
            notes=[*problem.notes, *result.notes],
        )
        return
    click.echo(_drawn(problem, result.layout))
    click.echo(f"\n{sentences.layout_in_words(problem, result.layout)}\n{sentences.quality_in_words(result)}")
    click.echo(f"Solved in {result.seconds:.2f} s with seed {result.seed}.")
    for note in (*problem.notes, *result.notes):
        click.echo(f"- {note}")


@flp.command()
@click.argument("numbers", nargs=-1, required=True, type=click.Choice(["1", "2"]), metavar="1|2...")
@click.option("--runs", type=int, default=100, show_default=True, help="Of each routine in each condition.")
@click.option("--seed", type=int, default=0, show_default=True)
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
        _check_writable(out)

    with (
        _cancel_on_interrupt() as cancel,
        cluster(scheduler) if scheduler else threads(workers) as pool,
        _bar("{percentage:3.0f}% |{bar}| {remaining} left") as bar,
    ):
        results = list(
            run_experiment(
                replace(pool, cancel=cancel), conditions, runs, seed, lambda share: bar.update(share - bar.n)
            )
        )
    if not results:
        raise click.Abort
    if out:
        _write(out, csv_bytes(tables.experiment_rows(results)))
    means = tables.descriptive_table(results).pivot_table("Mean", "Condition", "Routine", sort=False)
    click.echo(f"Mean cost of {runs} runs\n{means.to_string(float_format='{:,.1f}'.format)}\n")
    for finding in findings(results):
        click.echo(f"{finding.status}: {finding.claim}. {finding.figure}")


def main() -> None:
    try:
        flp(standalone_mode=False)
    except (InputError, click.ClickException) as error:
        message = error.format_message() if isinstance(error, click.ClickException) else str(error)
        click.echo(f"flp: {' '.join(message.split())}", err=True)
        sys.exit(2)
    except click.Abort:
        sys.exit(130)


def _print_json(**fields: Any) -> None:
    click.echo(json.dumps(fields))


def _drawn(problem: Problem, layout: Layout) -> str:
    """The floor with a number in each cell, and a key; or a list, where there is no grid to draw."""
    if not isinstance(floor := problem.floor, GridFloor):
        return "\n".join(f"{name}: {describe_place(places[0])}" for name, places in layout.items())
    short = max(map(len, problem.names)) <= 4
    marks = {name: name if short else str(position) for position, name in enumerate(problem.names, start=1)}
    owner = {place: marks[name] for name, places in layout.items() for place in places}
    width = max(map(len, marks.values()))
    rows = [
        " ".join(owner.get((y, x), cell).rjust(width) for x, cell in enumerate(row))
        for y, row in enumerate(floor.cells)
    ]
    return "\n".join(
        rows if short else [*rows, "", *(f"{mark.rjust(width)} {name}" for name, mark in marks.items())]
    )


def _bar(form: str) -> tqdm:
    """Shown only on a terminal."""
    return tqdm(total=1, bar_format=form, disable=None, leave=False, miniters=0)


@contextmanager
def _cancel_on_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl+C sets the event; a second one ends the program."""
    cancel = threading.Event()

    def interrupted(*_: object) -> None:
        cancel.set()
        signal.signal(signal.SIGINT, previous)

    previous = signal.signal(signal.SIGINT, interrupted)
    try:
        yield cancel
    finally:
        signal.signal(signal.SIGINT, previous)


def _check_writable(name: str) -> None:
    """Before the work, so that a slip in the name does not cost it."""
    path = Path(name)
    if not path.parent.is_dir() or path.is_dir():
        raise InputError(
            f"“{name}” cannot be written: {'it is a folder' if path.is_dir() else 'its folder does not exist'}."
        )


def _write(name: str, content: bytes) -> None:
    try:
        Path(name).write_bytes(content)
    except OSError as error:
        raise InputError(f"“{name}” cannot be written: {error.strerror}.") from None
