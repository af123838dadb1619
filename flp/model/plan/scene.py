"""A plan as shapes to draw, and as a schedule of coordinates."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from flp.model import scene
from flp.model.facilities import Facility
from flp.model.layout import Layout, Rectangle
from flp.model.plan.rectangles import boxes_of, rectangles_of
from flp.model.scene import Route, Scene, Shape, centre_of, corners
from flp.model.words import number

if TYPE_CHECKING:
    from flp.model.plan.floor import PlanFloor
    from flp.model.problem import Problem

KINDS = {"zones": scene.ZONE, "aisles": scene.AISLE, "obstacles": scene.OBSTACLE, "doors": scene.DOOR}


def plan_scene(floor: PlanFloor, problem: Problem, layout: Layout) -> Scene:
    parts = [Shape.of(scene.BUILDING, floor.outline)]
    parts += [
        Shape.rectangle(kind, p.place, p.name) for key, kind in KINDS.items() for p in getattr(floor, key)
    ]
    facilities = [_facility(floor, problem, name, place) for name, (place,) in layout.items()]
    boxes = boxes_of(shape.box for shape in (*parts, *facilities))  # what stands outside is drawn too
    [bounds] = rectangles_of(np.hstack([boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)])[None])
    caption = f"{' × '.join(map(number, floor.sides))} {floor.unit}".strip()
    return Scene(bounds, tuple(parts), tuple(facilities), caption, routes=routes(floor, problem, layout))


def routes(floor: PlanFloor, problem: Problem, layout: Layout) -> tuple[Route, ...] | None:
    if not problem.is_whole(layout) or (ways := floor.ways(problem.names, layout)) is None:
        return None
    return tuple(
        Route(problem.names[i], problem.names[j], float(problem.weights[i, j]), ways.points(i, j))
        for i, j in np.argwhere(problem.weights).tolist()
        if i != j
    )


def schedule(floor: PlanFloor, problem: Problem, layout: Layout) -> list[dict[str, Any]]:
    """A row for each facility. Width runs along x unless it is turned, and only rooms have an area."""
    unit, square = f" ({floor.unit})" * bool(floor.unit), f" ({floor.unit}²)" * bool(floor.unit)
    headers = [f"x{unit}", f"y{unit}", f"Width{unit}", f"Length{unit}", "Rotation"]
    rows = []
    for name, (place,) in layout.items():
        facility, today = problem.facilities[name], problem.current.get(name)
        before = _figures(facility, today[0]) if today else [math.nan] * len(headers)
        rows.append(
            {"Facility": name}
            | dict(zip(headers, _figures(facility, place), strict=True))
            | {f"Area{square}": facility.area if facility.is_room else math.nan}
            | {f"Today {header.lower()}": figure for header, figure in zip(headers, before, strict=True)}
        )
    return rows


def is_turned(facility: Facility, place: Rectangle) -> bool:
    sides = facility.sides
    return not facility.is_room and math.dist(place[2:], sides[::-1]) < math.dist(place[2:], sides)


def _figures(facility: Facility, place: Rectangle) -> list[float]:
    turned = is_turned(facility, place)
    return [
        round(figure, 9) for figure in (*centre_of(place), *place[2:][:: -1 if turned else 1], 90 * turned)
    ]


def _facility(floor: PlanFloor, problem: Problem, name: str, place: Rectangle) -> Shape:
    facility, ring = problem.facilities[name], corners(place)
    if facility.is_room:
        detail = number(facility.floor_area) + f" {floor.unit}²" * bool(floor.unit)
    else:
        detail = " × ".join(map(number, place[2:]))
    is_pinned = name in problem.pins and floor.keeps_pin(problem.pins[name], [place])
    return Shape(
        scene.FACILITY,
        (ring,),
        place,
        name,
        detail,
        facility.needs.clearance,
        ring[-1] if is_pinned else None,
    )
