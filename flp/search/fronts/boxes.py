"""Arithmetic on single boxes, inside kernels. A box is (left, bottom, right, top)."""

import math

from flp.compiled import inlined
from flp.model.arrays import Floats
from flp.search.fronts.state import NOWHERE, Scalars

Box = tuple[float, float, float, float]

EMPTY: Box = (NOWHERE, NOWHERE, -NOWHERE, -NOWHERE)
DEPTH = 1.0  # an overlap counts its area and this times its depth, so that a shallow one gains nothing
ANY_OVERLAP = 0.03  # and this much more, so that the last hair of one is undone


@inlined
def box_at(table: Floats, row: int, column: int) -> Box:
    return table[row, column], table[row, column + 1], table[row, column + 2], table[row, column + 3]


@inlined
def put_box(table: Floats, row: int, column: int, box: Box) -> None:
    table[row, column] = box[0]
    table[row, column + 1] = box[1]
    table[row, column + 2] = box[2]
    table[row, column + 3] = box[3]


@inlined
def around(first: Box, second: Box) -> Box:
    return (
        min(first[0], second[0]),
        min(first[1], second[1]),
        max(first[2], second[2]),
        max(first[3], second[3]),
    )


@inlined
def swept(x: float, y: float, to_x: float, to_y: float, half_width: float) -> Box:
    """What a square covers on its way between two points."""
    return (
        min(x, to_x) - half_width,
        min(y, to_y) - half_width,
        max(x, to_x) + half_width,
        max(y, to_y) + half_width,
    )


@inlined
def depths(first: Box, second: Box) -> tuple[float, float]:
    """How far two boxes overlap along x and along y. A gap is negative."""
    return (
        min(first[2], second[2]) - max(first[0], second[0]),
        min(first[3], second[3]) - max(first[1], second[1]),
    )


@inlined
def overlaps(first: Box, second: Box, touching: float) -> bool:
    along_x, along_y = depths(first, second)
    return min(along_x, along_y) > touching


@inlined
def violation(first: Box, second: Box, touching: float) -> float:
    along_x, along_y = depths(first, second)
    depth = min(along_x, along_y)
    return along_x * along_y + DEPTH * depth + ANY_OVERLAP if depth > touching else 0.0


@inlined
def missed_by(length: float, touching: float) -> float:
    """The violation of a rule that is missed by some length."""
    return DEPTH * length + ANY_OVERLAP if length > touching else 0.0


@inlined
def crossing(lane: Box, box: Box, touching: float) -> float:
    """The length over which a lane runs through a box."""
    along_x, along_y = depths(lane, box)
    return max(along_x, along_y) if min(along_x, along_y) > touching else 0.0


@inlined
def straight_gap(first: Box, second: Box) -> float:
    along_x, along_y = depths(first, second)
    return math.sqrt(min(along_x, 0.0) ** 2 + min(along_y, 0.0) ** 2)


@inlined
def cell_at(scalars: Scalars, x: float, y: float) -> tuple[int, int]:
    """The column and the row of the cell in which obstacles at a point are listed."""
    column = min(max(x / scalars.cell_side, 0.0), scalars.cell_columns - 1.0)
    row = min(max(y / scalars.cell_side, 0.0), scalars.cell_rows - 1.0)
    return int(column), int(row)


@inlined
def outward(edge: int) -> float:
    """The direction, along its axis, in which an edge looks."""
    return 1.0 if edge >= 2 else -1.0
