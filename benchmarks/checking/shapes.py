"""Rectangles, each (x, y, width, length), and their edges."""

import math
from collections.abc import Sequence

import shapely

Rectangle = tuple[float, float, float, float]
Point = tuple[float, float]

EDGES = WEST, SOUTH, EAST, NORTH = range(4)


def gap_along(axis: int, one: Rectangle, other: Rectangle) -> float:
    """Negative where the two overlap along that axis."""
    return max(one[axis] - other[axis] - other[axis + 2], other[axis] - one[axis] - one[axis + 2])


def gap(one: Rectangle, other: Rectangle) -> float:
    """The greater of the gaps along x and along y. Negative where the two overlap."""
    return max(gap_along(0, one, other), gap_along(1, one, other))


def straight_gap(one: Rectangle, other: Rectangle) -> float:
    return math.hypot(max(0, gap_along(0, one, other)), max(0, gap_along(1, one, other)))


def box(rectangle: Rectangle, margin: float = 0) -> shapely.Polygon:
    x, y, width, length = rectangle
    return shapely.box(x - margin, y - margin, x + width + margin, y + length + margin)


def centre(rectangle: Rectangle) -> Point:
    x, y, width, length = rectangle
    return x + width / 2, y + length / 2


def along_axes(one: Point, other: Point) -> float:
    return abs(one[0] - other[0]) + abs(one[1] - other[1])


def grown(rectangle: Rectangle, margins: Sequence[float]) -> Rectangle:
    """By a margin for each of EDGES."""
    x, y, width, length = rectangle
    west, south, east, north = margins
    return x - west, y - south, width + west + east, length + south + north


def strip(rectangle: Rectangle, edge: int, depth: float = 0) -> Rectangle:
    """What lies against one edge, outside. With no depth, it is the edge itself."""
    x, y, width, length = rectangle
    strips = {
        WEST: (x - depth, y, depth, length),
        SOUTH: (x, y - depth, width, depth),
        EAST: (x + width, y, depth, length),
        NORTH: (x, y + length, width, depth),
    }
    return strips[edge]


def as_line(flat: Rectangle) -> shapely.LineString:
    x, y, width, length = flat
    return shapely.LineString([(x, y), (x + width, y + length)])


def centre_line(aisle: Rectangle) -> Rectangle:
    x, y, width, length = aisle
    if width >= length:
        return x, y + length / 2, width, 0
    return x + width / 2, y, 0, length
