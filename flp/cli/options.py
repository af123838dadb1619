"""The arguments and flags that several commands share."""

from collections.abc import Callable

import click

from flp.inputs.measure import TRY_TRAVEL
from flp.inputs.tables import KINDS
from flp.model.plan.floor import plan_of
from flp.model.problem import Problem

Command = Callable[..., None]

READING = {
    "floor": click.option(
        "--floor", metavar="row|square|ring|ROWSxCOLUMNS", help="A floor in place of the problem's own."
    ),
    "metric": click.option(
        "--metric", help="rectilinear, euclidean, chebyshev, walking, aisles, travel, or a Minkowski power."
    ),
    "building": click.option(
        "--building",
        metavar="WIDTHxLENGTH|auto",
        help="Plan in real units. auto: from the files, or a suggestion.",
    ),
    "unit": click.option("--unit", help="The unit of a drawing, or of tables, that state none."),
    "layers": click.option(
        "--layers", help="Roles of a drawing's layers, such as A-WALL=walls,0=background."
    ),
    "room": click.option("--room", help="The room of a drawing that is the floor."),
    "window": click.option(
        "--window", metavar="X1,Y1,X2,Y2", help="The part of a drawing to read, in its own unit."
    ),
    "outline": click.option(
        "--outline", metavar="NUMBER", help="Which of a drawing's outlines is the building."
    ),
    "aisle_width": click.option("--aisle-width", help="Let the solver lay aisles of this width."),
    "replace_aisles": click.option(
        "--replace-aisles", is_flag=True, help="The laid aisles replace those that are drawn."
    ),
    "vehicle_width": click.option(
        "--vehicle-width", help="The vehicle's width, where no table gives vehicles."
    ),
    "storey": click.option("--storey", help="The storey to plan, where the tables have several."),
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
    "cases": click.option(
        "--cases", metavar="equal|SHARES", help="Keep flow tables as cases, such as 60,40 or Now=60,Next=40."
    ),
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


def notes_on(problem: Problem) -> list[str]:
    """The problem's own, and advice about flags."""
    if problem.floor.is_plan and plan_of(problem).metric == "aisles":
        return [*problem.notes, TRY_TRAVEL]
    return list(problem.notes)
