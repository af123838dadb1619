"""A layout as the command line prints it."""

from collections.abc import Sequence
from typing import Any

from flp.analysis.fleet import has_vehicles, workloads
from flp.exports.saving_tables import vehicle_table
from flp.model.grid.floor import GridFloor, grid_of
from flp.model.layout import Layout, Rectangle
from flp.model.plan.floor import PlanFloor, plan_of
from flp.model.problem import Problem
from flp.model.scene import AISLE, centre_of
from flp.model.words import titled
from flp.project.jsontext import plain_number

SHOWN_MOVE = 0.005  # the least that two decimals show
SHORT_NAME = 4  # letters that fit in a cell of the printed grid


def layout_text(problem: Problem, layout: Layout) -> str:
    if problem.floor.is_grid:
        return _grid(problem, grid_of(problem), layout)
    if problem.floor.is_plan:
        return _plan(problem, plan_of(problem), layout)
    return "\n".join(f"{name}: {problem.floor.describe(places)}" for name, places in layout.items())


def plan_keys(problem: Problem, layout: Layout) -> dict[str, Any]:
    """The keys of `solve --json` that only a plan has. There are routes where flows do not go straight."""
    if not problem.floor.is_plan:
        return {}
    scene = problem.scene(layout)
    keys: dict[str, Any] = {
        "aisles": [shape.box for shape in scene.of_kind(AISLE)],
        "rotations": layout.rotations,
    }
    if scene.routes is not None:
        keys["routes"] = [
            {
                "from": each.source,
                "to": each.target,
                "weight": plain_number(each.weight),
                "points": each.points,
                "vehicle": each.vehicle or None,
            }
            for each in scene.routes
        ]
    if has_vehicles(problem):
        keys["vehicles"] = _vehicles(problem, layout)
        keys["current_vehicles"] = (
            None if problem.current_cost is None else _vehicles(problem, problem.current)
        )
    return keys


def _vehicles(problem: Problem, layout: Layout) -> dict[str, dict[str, float | None]]:
    return {load.vehicle.name: load.figures for load in workloads(problem, layout)}


def vehicles_text(problem: Problem, layout: Layout) -> str:
    table = vehicle_table(problem, layout)
    return _aligned([[*row, ""] for row in (table.columns, *table.itertuples(index=False))])


def _grid(problem: Problem, floor: GridFloor, layout: Layout) -> str:
    """A number in each cell, and a key."""
    short = max(map(len, problem.names)) <= SHORT_NAME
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


def _plan(problem: Problem, floor: PlanFloor, layout: Layout) -> str:
    headers = (titled(label, floor.unit) for label in ("Centre x", "Centre y", "Along x", "Along y"))
    rows = [["", *headers, ""]]
    moving = set(problem.moved(layout))
    for name, position in layout.items():
        remarks = [f"turned {position.rotation}°"] if position.rotation else []
        if name in moving:
            distance = floor.distance_moved(problem.current[name], position)
            remarks.append(
                f"moves {floor.length_in_words(distance)}"
                if distance >= SHOWN_MOVE
                else "changes on the spot"
            )
        elif problem.current_cost is not None:
            remarks.append("stays")
        rows.append([name, *_figures(position[0]), ", ".join(remarks)])
    for aisle in floor.under(layout).aisles:
        rows.append(
            [aisle.name, *_figures(aisle.place), "laid by the solver" if aisle.place in layout.aisles else ""]
        )
    return _aligned(rows)


def _figures(place: Rectangle) -> list[str]:
    return [f"{figure:z,.2f}" for figure in (*centre_of(place), *place[2:])]


def _aligned(rows: Sequence[Sequence[str]]) -> str:
    """The first and last columns hold words, and the others figures."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join([first.ljust(widths[0]), *map(str.rjust, figures, widths[1:]), last]).rstrip()
        for first, *figures, last in rows
    )
