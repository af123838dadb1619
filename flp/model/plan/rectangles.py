"""Arithmetic on many rectangles at once. A box is (left, bottom, right, top)."""

from collections.abc import Iterable

import numpy as np
import shapely

from flp.model.arrays import Floats
from flp.model.layout import Rectangle

DECIMALS = 9  # kept of a coordinate: sums of sides then meet exactly, and no tolerance notices


def boxes_of(rectangles: Iterable[Rectangle]) -> Floats:
    boxes = np.array(list(rectangles), dtype=np.float64).reshape(-1, 4)
    boxes[:, 2:] += boxes[:, :2]
    return boxes.round(DECIMALS)


def rectangles_of(boxes: Floats) -> tuple[Rectangle, ...]:
    sides = (boxes[:, 2:] - boxes[:, :2]).round(DECIMALS)
    return tuple(map(tuple, np.hstack([boxes[:, :2].round(DECIMALS) + 0.0, sides]).tolist()))


def centres(boxes: Floats) -> Floats:
    return (boxes[:, :2] + boxes[:, 2:]) / 2


def grown(boxes: Floats, margins: Floats | float) -> Floats:
    return boxes + np.reshape(margins, (-1, 1)) * (-1, -1, 1, 1)


def axis_gaps(first: Floats, second: Floats) -> Floats:
    """(2, first, second): the gap along x and along y, negative by as much as the two overlap there."""
    lows = np.maximum(first.T[:2, :, None], second.T[:2, None])
    return lows - np.minimum(first.T[2:, :, None], second.T[2:, None])


def gaps(first: Floats, second: Floats) -> Floats:
    """(first, second): the larger of the two gaps, which is what a clearance asks for."""
    return axis_gaps(first, second).max(axis=0)


def polygons(boxes: Floats) -> np.ndarray:
    return shapely.box(*boxes.T)
