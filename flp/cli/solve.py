"""flp solve"""

from dataclasses import replace
from typing import Any

import click

from flp.analysis.appraisal import reported_cost
from flp.analysis.cost_units import cost_unit
from flp.analysis.fleet import has_vehicles
from flp.cli.layout_text import layout_text, plan_keys, vehicles_text
from flp.cli.options import READING, as_json, notes_on, reads_inputs, with_workers
from flp.cli.terminal import cancel_on_interrupt, check_writable, print_json, progress_bar, write_file
from flp.engines.estimate import check_affordable, seconds_per_run
from flp.engines.runs import Routine
from flp.engines.workers import threads
from flp.exports import check_exportable, export, extension_of, sentences
from flp.exports.saving_sentences import handling_in_words, headline_of, plainer_measure_in_words
from flp.exports.worth_sentences import horizon_verdict, worth_in_words
from flp.inputs.loading import load_project
from flp.model.errors import InputError
from flp.model.problem import Problem
from flp.model.settings import METHODS, SNAPPINGS, STARTS, UNIT_FORCES, LinksSettings
from flp.model.wishes import WishDistances
from flp.model.words import number
from flp.project.jsontext import plain_number
from flp.solve import Result, solve_on, with_money, with_parameters
from flp.study.cases import case_problems


@click.command()
@reads_inputs
@click.option("--method", type=click.Choice(METHODS), help="By default auto, which needs no parameters.")
@click.option("--start", type=click.Choice(STARTS), help="For craft and anneal; by default rotlinks.")
@click.option("--runs", type=int, help="Independent runs to make.")
@click.option("--seconds", type=float, help="How long to search.")
@click.option("--target", type=float, help="A cost at which to stop.")
@click.option("--seed", type=int, help="By default 0.")
@with_workers
@click.option("--rate", type=float, help="Money for one unit of flow × distance.")
@click.option("--horizon", type=float, help="The periods of flow that count against move costs.")
@click.option("--max-moves", type=int, help="How many facilities may stand elsewhere than today.")
@click.option(
    "--wish-distances",
    type=float,
    nargs=3,
    metavar="A E X",
    help="Under the metric travel: the walks within which A and E are met, and beyond which X is.",
)
@click.option("--currency", help="Of the rate and the move costs, such as EUR or $.")
@click.option("--period", help="What the flows are counted over, such as year or week.")
@click.option("--flow-unit", help="What a flow counts, such as trip or pallet.")
@click.option("--alpha", type=float, help="Links: the weight of the dispersing force, from 0 to 1.")
@click.option("--step", type=float, help="Links: the step, as a share of the plane (0.1 is 10%).")
@click.option("--buffer", type=float, help="Links: the buffer zone, as a share of the plane.")
@click.option("--max-steps", type=int, help="Links: the step limit.")
@click.option(
    "--recentre/--no-recentre",
    default=None,
    help="Links: keep the plot centred, or read the paper literally.",
)
@click.option(
    "--unit-force", type=click.Choice(UNIT_FORCES), help="Links: the force that moves a whole step."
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
    wish_distances: tuple[float, float, float] | None,
    out: str | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Find a layout. Ctrl+C stops the search and keeps its best."""
    project = load_project(inputs, **{name: options.pop(name) for name in READING})
    shape = project.problem.shape
    shape = shape if shape_limit is None else replace(shape, limit=shape_limit)
    shape = shape if rectangles is None else replace(shape, rectangles=True, max_aspect=rectangles)
    money = {name: options.pop(name) for name in vars(project.problem.money)}
    problem = with_money(replace(project.problem, shape=shape), **money)
    if wish_distances:
        problem = _with_wish_distances(problem, wish_distances)
    project = project.with_problem(problem)
    chosen = {
        name: value for name in vars(project.settings) if (value := options.pop(name, None)) is not None
    }
    settings = with_parameters(replace(project.settings, **chosen), problem, options)
    if out:
        check_writable(out)
        check_exportable(problem, extension_of(out))

    with (
        cancel_on_interrupt() as cancel,
        threads(workers, cancel) as pool,
        progress_bar("{desc} [{elapsed}]", "Starting; the first run on a machine compiles the solver") as bar,
    ):
        if settings.method != "auto" and settings.runs and not settings.seconds and settings.target is None:
            routine = Routine(settings.start or "rotlinks", settings.method)
            check_affordable(
                settings.runs
                * seconds_per_run(problem, [routine], settings.links or LinksSettings(), settings.anneal),
                pool.count,
            )

        def report(cost: float, runs: int, _: object) -> None:
            best = cost_unit(problem)(cost) if problem.is_cost_of_flows else number(cost)
            bar.desc = f"Best so far {best}, {runs} runs finished"
            bar.update(0)

        result = solve_on(pool, problem, settings, report)
    if out:
        write_file(out, export(replace(project, settings=settings).with_result(result), extension_of(out)))
    notes = [
        *notes_on(problem),
        *(each.sentence for each in problem.floor.remarks(problem, result.layout)),
        *result.notes,
    ]
    if as_json:
        cases = {
            case: plain_number(each.cost(result.layout)) for case, each in case_problems(problem).items()
        }
        print_json(
            cost=plain_number(result.cost),
            costs=[plain_number(cost) for cost in result.costs],
            seconds=result.seconds,
            layout=result.layout,
            **plan_keys(problem, result.layout),
            current_cost=None if problem.current_cost is None else plain_number(problem.current_cost),
            **_moves(result),
            **({"cases": cases} if cases else {}),
            optimal=result.optimal,
            lower_bound=result.lower_bound,
            agreed=result.agreed,
            seed=result.seed,
            notes=notes,
        )
        return
    _print_text(problem, result, notes)


def _with_wish_distances(problem: Problem, distances: tuple[float, float, float]) -> Problem:
    if not problem.floor.by_vehicle:
        raise InputError("--wish-distances needs --metric travel, under which wishes are met by a walk.")
    return replace(problem, wish_distances=WishDistances(*distances))


def _print_text(problem: Problem, result: Result, notes: list[str]) -> None:
    layout = result.layout
    click.echo(layout_text(problem, layout))
    if has_vehicles(problem):
        click.echo("\n" + vehicles_text(problem, layout))
    lines = [
        *headline_of(problem, layout),
        sentences.wish_rule_in_words(problem) if problem.strong_ratings and problem.floor.by_vehicle else "",
        sentences.rooms_in_words(problem, layout),
        handling_in_words(problem, layout),
        worth_in_words(problem, layout),
        horizon_verdict(problem, layout),
        plainer_measure_in_words(problem, layout),
        *(
            f"Under “{case}” it costs {cost_unit(problem)(reported_cost(alone, layout))}."
            for case, alone in case_problems(problem).items()
        ),
        sentences.quality_in_words(problem, result),
    ]
    click.echo("\n" + "\n".join(filter(None, lines)))
    click.echo(f"Solved in {result.seconds:.2f} s with seed {result.seed}.")
    for note in notes:
        click.echo(f"- {note}")


def _moves(result: Result) -> dict[str, Any]:
    if (worth := result.appraisal) is None:
        return {}
    return {"moved": worth.moved, "move_cost": plain_number(worth.outlay), "payback": worth.payback}
