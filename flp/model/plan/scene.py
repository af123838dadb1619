"""A plan as shapes to draw, and as a table of coordinates."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from flp.model import scene
from flp.model.arrays import Floats
from flp.model.facilities import FRONT, Facility
from flp.model.floor import ProblemData
from flp.model.layout import Layout, Position, Rectangle
from flp.model.plan.arrangement import DOOR_WALL, Arrangement
from flp.model.plan.orientation import edge_of, is_crosswise
from flp.model.plan.parts import DIRECTIONS
from flp.model.plan.rectangles import DECIMALS, boxes_of, rectangles_of
from flp.model.plan.travel.kinds import travel_in
from flp.model.scene import Doorway, Scene, Shape, Sides, centre_of, corners
from flp.model.words import area_with_unit, sides_with_unit, titled

KINDS = {
    "zones": scene.ZONE,
    "aisles": scene.AISLE,
    "obstacles": scene.OBSTACLE,
    "stairs": scene.STAIR,
    "doors": scene.DOOR,
}
DOOR_LEAF = 0.9  # of the wall that a door needs


def plan_scene(arrangement: Arrangement) -> Scene:
    floor = arrangement.floor
    parts = [Shape.of(scene.BUILDING, floor.outline)]
    parts += [
        replace(Shape.rectangle(kind, part.place, part.name), one_way=part.one_way)
        for field, kind in KINDS.items()
        for part in getattr(floor, field)
    ]
    facilities = [_facility(arrangement, row) for row in range(len(arrangement.names))]
    boxes = boxes_of(shape.box for shape in (*parts, *facilities))  # what stands outside is drawn too
    bounds = _rectangle(np.hstack([boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)]))
    routes = travel_in(arrangement).routes if arrangement.problem.is_whole(arrangement.layout) else None
    return Scene(
        bounds, tuple(parts), tuple(facilities), sides_with_unit(floor.sides, floor.unit), routes=routes
    )


def _facility(arrangement: Arrangement, row: int) -> Shape:
    problem, facility = arrangement.problem, arrangement.facilities[row]
    position = arrangement.layout[facility.name]
    [place] = position
    ring = corners(place)
    if facility.is_room:
        detail = area_with_unit(round(place[2] * place[3], 6), arrangement.floor.unit)
    else:
        detail = sides_with_unit(place[2:], "")
    is_pinned = facility.name in problem.pins and problem.floor.keeps_pin(
        problem.pins[facility.name], position
    )
    return Shape(
        scene.FACILITY,
        (ring,),
        place,
        facility.name,
        detail,
        pin=ring[-1] if is_pinned else None,
        rotation=arrangement.rotations[row],
        clear_zone=_rectangle(arrangement.clear_zones[row]) if any(facility.clearances) else None,
        sides=_sides(arrangement, row) if facility.has_front else None,
        doorway=_doorway(arrangement, facility.name),
    )


def _sides(arrangement: Arrangement, row: int) -> Sides:
    facility, rotation = arrangement.facilities[row], arrangement.rotations[row]
    operator_place = arrangement.operator_places.get(facility.name)
    return Sides(
        front=edge_of(FRONT, rotation),
        loads_in=tuple(edge_of(side, rotation) for side in facility.sides_in),
        loads_out=tuple(edge_of(side, rotation) for side in facility.sides_out),
        operator_place=None if operator_place is None else _rectangle(operator_place),
    )


def _doorway(arrangement: Arrangement, name: str) -> Doorway | None:
    door = arrangement.room_doors.get(name)
    if door is None:
        return None
    wall = float((door.wall[2:] - door.wall[:2]).max())
    return Doorway(door.centre, door.edge, DOOR_LEAF * min(wall, DOOR_WALL * arrangement.floor.metre))


def _rectangle(box: Floats) -> Rectangle:
    return rectangles_of(box[None])[0]


def coordinates_rows(problem: ProblemData, layout: Layout) -> list[dict[str, Any]]:
    """A row for each facility. Width runs along x unless it is turned, and only rooms have an area."""
    unit = problem.floor.unit
    headers = [*(titled(header, unit) for header in ("x", "y", "Width", "Length")), "Rotation"]
    has_fronts = any(each.has_front for each in problem.facilities.values())
    rows = []
    for name, position in layout.items():
        facility = problem.facilities[name]
        row: dict[str, Any] = {"Facility": name, **dict(zip(headers, _figures(position), strict=True))}
        row[titled("Area", unit and f"{unit}²")] = facility.area if facility.is_room else math.nan
        if has_fronts:
            row["Front faces"] = _front_faces(facility, position)
        today = _figures(problem.current[name]) if name in problem.current else [math.nan] * len(headers)
        row |= {f"Today {header.lower()}": figure for header, figure in zip(headers, today, strict=True)}
        rows.append(row)
    return rows


def _figures(position: Position) -> list[float]:
    [place], rotation = position, position.rotation or 0
    sides = place[:1:-1] if is_crosswise(rotation) else place[2:]
    return [round(figure, DECIMALS) for figure in (*centre_of(place), *sides, rotation)]


def _front_faces(facility: Facility, position: Position) -> str:
    return DIRECTIONS[edge_of(FRONT, position.rotation or 0)] if facility.has_front else ""
