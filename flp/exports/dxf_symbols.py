"""The lines by which a DXF drawing shows routes, fronts, rooms' doors and one-way aisles."""

from collections.abc import Iterator

import numpy as np

from flp.analysis.marking_out import side_of
from flp.model.arrays import Floats
from flp.model.layout import Point
from flp.model.plan.orientation import OUTWARD
from flp.model.plan.parts import DIRECTIONS
from flp.model.scene import AISLE, Doorway, Scene, Shape

FRONT_DEPTH = 0.2  # of a machine's shorter side
SWING_STEPS = 8

Line = list[Point]


def symbols(scene: Scene) -> Iterator[tuple[str, Line]]:
    """Each line with its layer. A room's door is its front: on DOORS it would be one of the building."""
    for route in scene.routes or ():
        if route.weight > 0:
            yield "ROUTES", list(route.points)
    for aisle in scene.of_kind(AISLE):
        yield from (("ROUTES", line) for line in _one_way_lines(aisle))
    for facility in scene.facilities:
        yield from (("FRONTS", line) for line in _front_lines(facility))


def _front_lines(facility: Shape) -> Iterator[Line]:
    """A machine's front as a V within it, whose tip touches that side; a room's door as its swing."""
    if facility.sides:
        ends = np.array(side_of(facility.box, facility.sides.front))
        depth = FRONT_DEPTH * min(facility.box[2:])
        yield _arrowhead(ends.mean(axis=0), _outward(facility.sides.front), depth)
    if facility.doorway:
        yield _swing(facility.doorway)


def _one_way_lines(aisle: Shape) -> Iterator[Line]:
    if aisle.one_way:
        ahead, width = _outward(DIRECTIONS.index(aisle.one_way)), min(aisle.box[2:])
        centre = np.array(aisle.centre)
        tail, tip = centre - ahead * width / 2, centre + ahead * width / 2
        yield _line(tail, centre, tip)
        yield _arrowhead(tip, ahead, width / 4)


def _swing(door: Doorway) -> Line:
    inward = -_outward(door.edge)
    along = inward[::-1]
    hinge = np.array(door.centre) - along * door.width / 2
    angles = np.linspace(0, np.pi / 2, SWING_STEPS + 1)
    return _line(hinge, *(hinge + door.width * (np.cos(a) * inward + np.sin(a) * along) for a in angles))


def _arrowhead(tip: Floats, ahead: Floats, depth: float) -> Line:
    base, aside = tip - ahead * depth, ahead[::-1] * depth
    return _line(base - aside, tip, base + aside)


def _outward(edge: int) -> Floats:
    return np.asarray(OUTWARD[edge] * np.eye(2)[edge % 2])


def _line(*points: Floats) -> Line:
    return [(float(x), float(y)) for x, y in points]
