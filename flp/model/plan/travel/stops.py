"""Where a vehicle stops to serve a facility, a room or a door."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from flp.model.arrays import Floats
from flp.model.layout import Point
from flp.model.plan.arrangement import Arrangement, RoomDoor
from flp.model.plan.orientation import edge_of, strip_beside
from flp.model.plan.rectangles import DECIMALS, centres
from flp.model.plan.travel.free_space import FreeSpace
from flp.model.scene import centre_of

ANY_SIDE = (1, 3, 0, 2)


class End(NamedTuple):
    """One end of a trip: a facility or a door, and the facility's own sides that may be served."""

    name: str
    sides: tuple[int, ...] = ANY_SIDE


class Stop(NamedTuple):
    """`approach` leads from where the trip's distance begins, such as the middle of a side, to the
    vehicle.
    """

    number: int  # among `Stops.points`
    approach: tuple[Point, ...]


class Stops:
    """`of[end]` lists an end's stops, of which there may be none."""

    def __init__(self, arrangement: Arrangement, space: FreeSpace, ends: Iterable[End]) -> None:
        self._arrangement = arrangement
        self._numbers: dict[Point, int] = {}
        self.of: dict[End, list[Stop]] = {end: [] for end in ends}
        walls = []
        for end in self.of:
            if end.name in arrangement.floor.ends:
                centre = centre_of(arrangement.floor.ends[end.name])
                self._add(end, [centre], space.stop_near(np.array(centre)), edge=0)
            else:
                walls += [(end, *wall) for wall in served_walls(arrangement, end)]
        boxes = np.reshape([box for _, _, box in walls], (-1, 4))
        spots = space.stops_against(boxes, np.array([edge for _, edge, _ in walls], np.int64))
        middles = centres(boxes).round(DECIMALS).tolist()
        for (end, edge, _), (x, y), spot in zip(walls, middles, spots, strict=True):
            inner_doors = [door.centre for door in doors_on_way_out(arrangement, end.name)[:-1]]
            self._add(end, [*inner_doors, (x, y)], spot, edge)

    @property
    def points(self) -> Floats:
        return np.reshape(list(self._numbers), (-1, 2))

    def _add(self, end: End, lead: Sequence[Point], spot: Floats, edge: int) -> None:
        if np.isnan(spot[0]):
            return
        x, y = spot.tolist()
        along_wall = (x, lead[-1][1]) if edge % 2 else (lead[-1][0], y)
        number = self._numbers.setdefault((x, y), len(self._numbers))
        self.of[end].append(Stop(number, (*lead, along_wall, (x, y))))


def served_walls(arrangement: Arrangement, end: End) -> list[tuple[int, Floats]]:
    """The edges and the flat boxes of the walls against which a vehicle may stop for a facility."""
    doors = doors_on_way_out(arrangement, end.name)
    if doors:
        return [(doors[-1].edge, doors[-1].wall)]
    row = arrangement.row[end.name]
    edges = [edge_of(side, arrangement.rotations[row]) for side in end.sides]
    return [(edge, strip_beside(arrangement.boxes[row], edge, 0)) for edge in edges]


def doors_on_way_out(arrangement: Arrangement, name: str) -> list[RoomDoor]:
    """From a room to the corridor, through those that it is entered from. Empty if a door is missing."""
    doors = []
    while name:
        if name not in arrangement.room_doors:
            return []
        doors.append(arrangement.room_doors[name])
        name = doors[-1].host
    return doors
