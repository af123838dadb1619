"""How far each facility stands from the nearest column or wall, so that the floor can be marked out."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from flp.model.arrays import Floats
from flp.model.layout import Layout, Point, Rectangle
from flp.model.plan.floor import PlanFloor, plan_of
from flp.model.plan.orientation import OUTWARD
from flp.model.plan.parts import DIRECTIONS
from flp.model.problem import Problem
from flp.model.scene import corners


@dataclass(frozen=True)
class Offset:
    """The distance along one axis from the face of a column or a wall to a side of a facility.

    edge:  that side, as an index of DIRECTIONS.
    part:  the name of the column or other obstacle. Empty for an outside wall.
    start: on the face. `end` is on the side, and as nearly opposite as the side reaches.
    """

    facility: str
    edge: int
    part: str
    start: Point
    end: Point

    @property
    def axis(self) -> int:
        return self.edge % 2

    @property
    def length(self) -> float:
        return abs(self.end[self.axis] - self.start[self.axis])

    @property
    def direction(self) -> str:
        """In which the side lies from the face."""
        is_beyond = self.end[self.axis] > self.start[self.axis]
        return DIRECTIONS[self.axis + 2 if is_beyond else self.axis]


def offsets(problem: Problem, layout: Layout) -> list[Offset]:
    """For each facility one along x and one along y, unless it stands outside with nothing opposite."""
    floor = plan_of(problem)
    found = []
    for name, box in zip(layout, floor.boxes_in(layout, layout), strict=True):
        for edges in ((0, 2), (1, 3)):
            candidates = [each for edge in edges for each in _candidates(floor, name, box, edge)]
            if candidates:
                found.append(min(candidates, key=_way_to_face))
    return found


def side_of(place: Rectangle, edge: int) -> tuple[Point, Point]:
    """The two ends of a rectangle's side, which is an index of DIRECTIONS."""
    ring = corners(place)
    return ring[edge - 1], ring[edge]


def _way_to_face(offset: Offset) -> float:
    return abs(offset.end[0] - offset.start[0]) + abs(offset.end[1] - offset.start[1])


def _candidates(floor: PlanFloor, name: str, box: Floats, edge: int) -> Iterator[Offset]:
    """The outside wall opposite the middle of that side, and the nearest face of an obstacle."""
    axis, across = edge % 2, 1 - edge % 2
    middle = (box[:2] + box[2:]) / 2
    middle[axis] = box[edge]
    outward = OUTWARD[edge] * np.eye(2)[axis]
    tape = shapely.LineString([middle - floor.tolerance * outward, middle + max(floor.sides) * outward])
    hits = shapely.get_coordinates(tape.intersection(floor.outline.boundary))
    if len(hits):
        nearest = hits[np.abs(hits - middle).sum(axis=1).argmin()]
        yield Offset(name, edge, "", _point(nearest), _point(middle))

    solids = floor.solids
    starts = np.clip(middle, solids[:, :2], solids[:, 2:])
    ends = np.tile(middle, (len(solids), 1))
    ends[:, across] = np.clip(starts[:, across], box[across], box[across + 2])
    has_face = np.abs(solids[:, [axis, axis + 2]] - starts[:, [axis]]).min(axis=1) <= floor.tolerance
    if has_face.any():
        k = int(np.where(has_face, np.abs(starts - ends).sum(axis=1), np.inf).argmin())
        yield Offset(name, edge, floor.solid_parts[k].name, _point(starts[k]), _point(ends[k]))


def _point(figures: Floats) -> Point:
    return float(figures[0]), float(figures[1])
