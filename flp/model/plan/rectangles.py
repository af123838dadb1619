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


def corners_of(boxes: Floats) -> Floats:
    """(4 × boxes, 2)"""
    return boxes[:, [0, 1, 2, 1, 2, 3, 0, 3]].reshape(-1, 2)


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


def straight_gaps(first: Floats, second: Floats) -> Floats:
    """(first, second): the straight line between the two nearest edges, which is 0 where they meet."""
    along_x, along_y = np.maximum(axis_gaps(first, second), 0)
    return np.hypot(along_x, along_y)


def between(first: Floats, second: Floats) -> Floats:
    """The box that lies between two boxes."""
    lows = np.maximum(first[:2], second[:2])
    highs = np.minimum(first[2:], second[2:])
    return np.hstack([np.minimum(lows, highs), np.maximum(lows, highs)])


def shared_wall(box: Floats, others: Floats, tolerance: float) -> tuple[int, Floats]:
    """The box's edge with the longest unbroken stretch that the others lie against, and that stretch.

    The stretch is a flat box, and has no length where nothing lies against the box.
    """
    best_edge = 0
    best = np.tile(box[:2], 2)
    longest = 0.0
    for edge in (1, 3, 0, 2):
        across = edge % 2
        along = 1 - across
        just_outside = box[edge] + (tolerance if edge >= 2 else -tolerance)
        against = others[(others[:, across] <= just_outside) & (just_outside <= others[:, across + 2])]
        spans = np.clip(against[:, along::2], box[along], box[along + 2])
        for low, high in _united(spans, tolerance):
            if high - low > longest + tolerance:
                best_edge = edge
                longest = high - low
                best = np.full(4, box[edge])
                best[along::2] = low, high
    return best_edge, best


def _united(spans: Floats, tolerance: float) -> list[list[float]]:
    united: list[list[float]] = []
    for low, high in sorted(spans.tolist()):
        if united and low <= united[-1][1] + tolerance:
            united[-1][1] = max(united[-1][1], high)
        else:
            united.append([low, high])
    return united
