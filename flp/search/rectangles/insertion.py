"""Every spot at which one more rectangle fits among others: for packing, mending and refusing."""

import numpy as np

from flp.model.arrays import Floats, Ints
from flp.search.rectangles.instance import Placement, ScaledProblem

TOUCHING = 1e-9
ROOM_SHAPES = 5  # tried, from the most upright to the flattest
MOST_LINES = 700  # along each axis, nearest the target: bounds the work among thousands of obstacles


def shapes_of(instance: ScaledProblem, i: int) -> Floats:
    """(k, 2): half sides worth trying, the facility's own first."""
    half = instance.half_sides[i]
    if not instance.is_room[i]:
        return np.array([half, half[::-1]])[: 1 + (instance.may_turn[i] and half[0] != half[1])]
    least, area = instance.least_half[i], half.prod()
    widths = np.append(half[0], np.geomspace(least, area / least, ROOM_SHAPES - 1))
    return np.column_stack([widths, area / widths])


def nearest_spot(
    instance: ScaledProblem,
    i: int,
    shapes: Floats,
    others: Placement,
    clearances: Floats,
    target: Floats,
    weights: Floats,
) -> Floats | None:
    """Facility i's box nearest the target, by weighted axes, that keeps every rule but access."""
    obstacles, own = instance.obstacles, instance.clearances[i]
    boxes = np.vstack([others, obstacles[:, :4]])
    gaps = np.append(np.maximum(own, clearances), own * obstacles[:, 4])
    best, least = None, np.inf
    for half in shapes:
        reach = boxes[:, 2:] + half + gaps[:, None]
        for lowest, highest in instance.regions[i]:
            low = np.maximum(lowest[:2] + half, lowest[2:] - half)
            high = np.minimum(highest[:2] + half, highest[2:] - half)
            if (low > high + TOUCHING).any():
                continue
            xs, ys, is_free = _free_centres(
                boxes[:, :2] - reach, boxes[:, :2] + reach, low, np.maximum(low, high), target
            )
            away = np.where(
                is_free,
                weights[0] * np.abs(xs - target[0])[:, None] + weights[1] * np.abs(ys - target[1]),
                np.inf,
            )
            column, row = np.unravel_index(away.argmin(), away.shape)
            if away[column, row] < least - TOUCHING:
                best, least = np.array([xs[column], ys[row], *half]), away[column, row]
    return best


def inserted(
    instance: ScaledProblem, placement: Placement, order: Ints, towards: Floats | None = None
) -> Placement | None:
    """The placement with those in `order` put, one by one, at the free spot nearest to where they are.

    With `towards`, the weights of the two axes, they are packed into the lower left corner instead.
    """
    placement, is_placed = placement.copy(), ~instance.is_door
    is_placed[order] = False
    for i in order.tolist():
        shapes = shapes_of(instance, i)
        target = instance.bounds[:2]
        weights = towards
        if weights is None:
            shapes = np.vstack([placement[i, 2:], shapes])
            target = placement[i, :2]
            weights = np.ones(2)
        spot = nearest_spot(
            instance, i, shapes, placement[is_placed], instance.clearances[is_placed], target, weights
        )
        if spot is None:
            return None
        placement[i], is_placed[i] = spot, True
    return placement


def _free_centres(
    starts: Floats, ends: Floats, low: Floats, high: Floats, target: Floats
) -> tuple[Floats, Floats, np.ndarray]:
    """The lines on which the best centre lies, and the crossings that no open box (start, end) covers."""
    lines = []
    for axis in (0, 1):
        marks = np.unique(
            np.clip(
                [*starts[:, axis], *ends[:, axis], target[axis], low[axis], high[axis]], low[axis], high[axis]
            )
        )
        marks = marks[np.append(True, np.diff(marks) > TOUCHING / 10)]
        lines.append(np.sort(marks[np.argsort(np.abs(marks - target[axis]), kind="stable")[:MOST_LINES]]))
    (left, right), (bottom, top) = (
        (np.searchsorted(marks, starts[:, axis] + TOUCHING), np.searchsorted(marks, ends[:, axis] - TOUCHING))
        for axis, marks in enumerate(lines)
    )
    corners = np.zeros((len(lines[0]) + 1, len(lines[1]) + 1), np.int32)  # summed twice, they count the boxes
    for columns, rows, sign in ((left, bottom, 1), (right, bottom, -1), (left, top, -1), (right, top, 1)):
        np.add.at(corners, (columns, rows), sign)
    return lines[0], lines[1], corners.cumsum(axis=0).cumsum(axis=1)[:-1, :-1] == 0
