"""A layout as the command line prints it."""

from collections.abc import Sequence
from typing import Any

from flp.analysis.differences import moved
from flp.model.grid.floor import GridFloor
from flp.model.layout import Layout, laid_aisles
from flp.model.plan.floor import PlanFloor
from flp.model.plan.scene import is_turned
from flp.model.problem import Problem
from flp.model.scene import AISLE, centre_of
from flp.model.words import number
from flp.project.jsontext import plain_number


def layout_text(problem: Problem, layout: Layout) -> str:
    if isinstance(floor := problem.floor, GridFloor):
        return _grid(problem, floor, layout)
    if isinstance(floor, PlanFloor):
        return _plan(problem, floor, layout)
    return "\n".join(f"{name}: {floor.describe(places)}" for name, places in layout.items())


def aisles_and_routes(problem: Problem, layout: Layout) -> dict[str, Any]:
    """The keys of `solve --json` that only a plan has. There are routes where flows run along aisles."""
    if not isinstance(problem.floor, PlanFloor):
        return {}
    scene = problem.scene(layout)
    keys: dict[str, Any] = {"aisles": [shape.box for shape in scene.of_kind(AISLE)]}
    if scene.routes is not None:
        keys["routes"] = [
            {
                "from": each.source,
                "to": each.target,
                "weight": plain_number(each.weight),
                "points": each.points,
            }
            for each in scene.routes
        ]
    return keys


def _grid(problem: Problem, floor: GridFloor, layout: Layout) -> str:
    """A number in each cell, and a key."""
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


def _plan(problem: Problem, floor: PlanFloor, layout: Layout) -> str:
    unit, moving = f" ({floor.unit})" * bool(floor.unit), set(moved(problem, layout))
    rows = [["", f"Centre x{unit}", f"Centre y{unit}", f"Along x{unit}", f"Along y{unit}", ""]]
    for name, (place,) in layout.items():
        remarks = ["turned"] * is_turned(problem.facilities[name], place)
        if name in moving and (distance := floor.distance_moved(problem.current[name], [place])) >= 0.005:
            remarks.append(f"moves {number(distance)} {floor.unit}".strip())
        elif problem.current_cost is not None:
            remarks.append("changes on the spot" if name in moving else "stays")
        rows.append(
            [name, *(f"{figure:z,.2f}" for figure in (*centre_of(place), *place[2:])), ", ".join(remarks)]
        )
    for aisle in floor.under(layout).aisles:
        figures = (f"{figure:z,.2f}" for figure in (*centre_of(aisle.place), *aisle.place[2:]))
        rows.append([aisle.name, *figures, "laid by the solver" * (aisle.place in laid_aisles(layout))])
    return _aligned(rows)


def _aligned(rows: Sequence[Sequence[str]]) -> str:
    """The first and last columns hold words, and the others figures."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join([first.ljust(widths[0]), *map(str.rjust, figures, widths[1:]), last]).rstrip()
        for first, *figures, last in rows
    )
