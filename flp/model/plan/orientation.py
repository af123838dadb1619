"""How a facility's own sides lie on the floor when it is turned.

A box's edges are numbered as its figures are: 0 west, 1 south, 2 east and 3 north. A machine's sides are
numbered likewise at a rotation of 0, so each quarter turn anticlockwise adds 1 to a side's edge.
"""

import math

import numpy as np

from flp.model.arrays import Floats
from flp.model.facilities import Facility
from flp.model.layout import Point, Position, Rectangle
from flp.model.plan.rectangles import DECIMALS

QUARTER_TURN = 90
OUTWARD = np.array([-1.0, -1.0, 1.0, 1.0])  # the way in which each edge moves when a box grows


def edge_of(side: int, rotation: int) -> int:
    return (side + rotation // QUARTER_TURN) % 4


def is_crosswise(rotation: int) -> bool:
    """Whether a machine's first size runs along y."""
    return rotation % (2 * QUARTER_TURN) != 0


def clearances_by_edge(facility: Facility, rotation: int) -> list[float]:
    by_side = facility.clearances
    return [by_side[edge_of(edge, -rotation)] for edge in range(4)]


def rotation_by_shape(facility: Facility, place: Rectangle) -> int:
    """0 or 90, which is all that a rectangle alone can tell."""
    if facility.is_room:
        return 0
    is_turned = math.dist(place[2:], facility.sides[::-1]) < math.dist(place[2:], facility.sides)
    return QUARTER_TURN if is_turned else 0


def position_at(
    facility: Facility, centre: Point, rotation: int, before: Rectangle | None = None
) -> Position:
    """A room keeps the sides that it had `before`, and a quarter turn exchanges them."""
    width, length = before[2:] if before and facility.is_room else facility.sides
    if is_crosswise(rotation):
        width, length = length, width
    x = round(centre[0] - width / 2, DECIMALS)
    y = round(centre[1] - length / 2, DECIMALS)
    return Position.turned([(x, y, width, length)], 0 if facility.is_room else rotation)


def strip_beside(box: Floats, edge: int, depth: float) -> Floats:
    """The box of that depth which lies against an edge. With no depth, it is the edge itself."""
    strip = box.copy()
    strip[(edge + 2) % 4] = box[edge]
    strip[edge] += OUTWARD[edge] * depth
    return strip
