"""One layout on its floor, as the arrays that rules and trips are worked out from."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from flp.model.arrays import Floats
from flp.model.facilities import FRONT, Facility
from flp.model.floor import ProblemData
from flp.model.layout import Layout, Point
from flp.model.plan.geometry import PlanGeometry
from flp.model.plan.orientation import OUTWARD, clearances_by_edge, edge_of, strip_beside
from flp.model.plan.rectangles import gaps, polygons, shared_wall

DOOR_WALL = 1.0  # metres of wall that a room's door needs


class RoomDoor(NamedTuple):
    """`wall` is the stretch of the room's `edge` that it shares with a corridor, or with its `host`."""

    edge: int
    wall: Floats  # a flat box
    host: str = ""

    @property
    def centre(self) -> Point:
        x, y = (self.wall[:2] + self.wall[2:]) / 2
        return float(x), float(y)


class Arrangement:
    """The layout may be partial. Arrays have a row for each facility in it, in the order of `names`."""

    def __init__(self, floor: PlanGeometry, problem: ProblemData, layout: Layout) -> None:
        self.problem = problem
        self.layout = layout
        self.floor = floor.under(layout)
        self.names = list(layout)
        self.row = {name: row for row, name in enumerate(self.names)}
        self.facilities = [problem.facilities[name] for name in self.names]
        self.rotations = [position.rotation or 0 for position in layout.values()]
        self.boxes = floor.boxes_in(self.names, layout)

    @cached_property
    def clearances(self) -> Floats:
        """(facilities, 4), by edge."""
        return np.reshape(list(map(clearances_by_edge, self.facilities, self.rotations)), (-1, 4))

    @cached_property
    def clear_zones(self) -> Floats:
        return self.boxes + OUTWARD * self.clearances

    @cached_property
    def operator_places(self) -> dict[str, Floats]:
        return {
            facility.name: strip_beside(box, edge_of(FRONT, rotation), facility.operator_depth)
            for facility, box, rotation in zip(self.facilities, self.boxes, self.rotations, strict=True)
            if facility.operator_depth
        }

    @cached_property
    def docks(self) -> set[str]:
        """Facilities that are pinned through an outside wall, or over a door. They belong to the building."""
        pins = self.problem.pins
        names = [name for name in self.names if name in pins]
        if not names:
            return set()
        floor = self.floor
        boxes = floor.boxes_in(names, pins)
        is_on_pin = np.abs(boxes - floor.boxes_in(names, self.layout)).max(axis=1) <= floor.tolerance
        is_in_wall = shapely.overlaps(floor.tolerant_outline, polygons(boxes))
        is_on_door = (gaps(boxes, floor.boxes["doors"]) < -floor.tolerance).any(axis=1)
        return {
            name
            for name, is_dock in zip(names, is_on_pin & (is_in_wall | is_on_door), strict=True)
            if is_dock
        }

    @cached_property
    def room_doors(self) -> dict[str, RoomDoor]:
        """Each in the middle of the longest wall that it can have. A room that can have none is left out."""
        if not self.floor.has_corridors:
            return {}
        doors = {}
        for facility, box in zip(self.facilities, self.boxes, strict=True):
            if not facility.is_room:
                continue
            host = facility.needs.entered_from
            beyond = self.boxes[[self.row[host]]] if host in self.row else self.floor.boxes["aisles"]
            edge, wall = shared_wall(box, beyond, self.floor.tolerance)
            if (wall[2:] - wall[:2]).max() >= door_wall(self.floor, facility) - self.floor.tolerance:
                doors[facility.name] = RoomDoor(edge, wall, host if host in self.row else "")
        return doors


def door_wall(floor: PlanGeometry, room: Facility) -> float:
    """The wall that its door needs. A cupboard that is narrower than a door opens over its whole side."""
    return min(DOOR_WALL * floor.metre, room.shortest_side)
