"""Arithmetic on single boxes, inside kernels. A box is (left, bottom, right, top)."""

import math

import numpy as np

from flp.compiled import inlined

Box = tuple[float, float, float, float]


@inlined
def box_at(table: np.ndarray, row: int, column: int) -> Box:
    return table[row, column], table[row, column + 1], table[row, column + 2], table[row, column + 3]


@inlined
def put_box(table: np.ndarray, row: int, column: int, box: Box) -> None:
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
def straight_gap(first: Box, second: Box) -> float:
    along_x, along_y = depths(first, second)
    return math.sqrt(min(along_x, 0.0) ** 2 + min(along_y, 0.0) ** 2)


@inlined
def outward(edge: int) -> float:
    """The direction, along its axis, in which an edge looks."""
    return 1.0 if edge >= 2 else -1.0
