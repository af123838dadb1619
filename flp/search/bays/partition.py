"""The floor between the corridors, cut into bays."""

import numpy as np

from flp.compiled import lean_kernel
from flp.model.arrays import Floats, Ints
from flp.model.plan.rectangles import DECIMALS, axis_gaps, gaps
from flp.search.bays.state import BAY_FRAME

FREE, TAKEN, CORRIDOR = range(3)  # kinds of cell
DOOR_EDGES = 1, 3, 0, 2  # the order in which the model prefers equal walls for a door


def bays_between(
    bounds: Floats, corridors: Floats, blocked: Floats, posts: Floats, least_side: float, favour_x: float
) -> Floats:
    """The largest free rectangle beside a corridor, then the largest of the rest, and so on.

    blocked:  the boxes that bound bays.
    posts:    small ones, such as columns. A bay keeps its depth past them, and is cut across at each.
    favour_x: the factor on the area of a bay that runs along x. It decides which of two gets their corner.
    """
    boxes = np.clip(np.vstack([bounds, blocked, corridors]), np.tile(bounds[:2], 2), np.tile(bounds[2:], 2))
    boxes = boxes.round(DECIMALS)
    xs, ys = np.unique(boxes[:, ::2]), np.unique(boxes[:, 1::2])
    spans = np.column_stack([np.searchsorted((xs, ys)[edge % 2], boxes[:, edge]) for edge in range(4)]) + 1
    cells = np.full((len(xs) + 1, len(ys) + 1), TAKEN)  # with a frame, so that every free cell has neighbours
    kinds = [FREE] + [TAKEN] * len(blocked) + [CORRIDOR] * len(corridors)
    for (left, bottom, right, top), kind in zip(spans.tolist(), kinds, strict=True):
        cells[left:right, bottom:top] = kind
    bays = []
    found = np.zeros(4, np.int64)
    while _largest(cells, xs, ys, least_side, favour_x, found):
        left, bottom, right, top = found.tolist()
        cells[left:right, bottom:top] = TAKEN
        bays.append((xs[left - 1], ys[bottom - 1], xs[right - 1], ys[top - 1]))
    return _cut_at(np.reshape(bays, (-1, 4)), posts, corridors, least_side)


@lean_kernel
def _largest(cells: Ints, xs: Floats, ys: Floats, least_side: float, favour_x: float, found: Ints) -> bool:
    """Write the span of the largest free rectangle that has `least_side` of corridor along it."""
    largest = 0.0
    for left in range(1, len(xs)):
        for bottom in range(1, len(ys)):
            highest = len(ys)
            right = left
            while cells[right, bottom] == FREE:
                top = bottom
                while top < highest and cells[right, top] == FREE:
                    top += 1
                highest = top
                right += 1
                width, length = xs[right - 1] - xs[left - 1], ys[top - 1] - ys[bottom - 1]
                area = width * length * (favour_x if width > length else 1.0)
                if area <= largest or min(width, length) < least_side:
                    continue
                frontage = 0.0
                for x in range(left, right):
                    if cells[x, bottom - 1] == CORRIDOR or cells[x, top] == CORRIDOR:
                        frontage += xs[x] - xs[x - 1]
                for y in range(bottom, top):
                    if cells[left - 1, y] == CORRIDOR or cells[right, y] == CORRIDOR:
                        frontage += ys[y] - ys[y - 1]
                if frontage >= least_side:
                    largest = area
                    found[0], found[1], found[2], found[3] = left, bottom, right, top
    return largest > 0


def _frontages(bays: Floats, corridors: Floats) -> Floats:
    """(4, bays, corridors): the length over which each corridor lies against each edge."""
    overlaps = np.maximum(-axis_gaps(bays, corridors), 0)
    is_against = [
        np.abs(bays[:, edge, None] - corridors[:, edge ^ 2]) < 10.0 ** (1 - DECIMALS) for edge in range(4)
    ]
    return np.array([is_against[edge] * overlaps[1 - edge % 2] for edge in range(4)])


def _fronts(bays: Floats, corridors: Floats) -> Ints:
    """Each bay's edge with the most corridor."""
    lengths = _frontages(bays, corridors).sum(axis=2).round(DECIMALS - 2)
    return np.array(DOOR_EDGES)[lengths[list(DOOR_EDGES)].argmax(axis=0)]


def _cut_at(bays: Floats, posts: Floats, corridors: Floats, least_side: float) -> Floats:
    is_inside = gaps(bays, posts) < -(10.0 ** (1 - DECIMALS))
    if not is_inside.any():
        return bays
    pieces = []
    for bay, front, inside in zip(bays, _fronts(bays, corridors), is_inside, strict=True):
        axis = 1 - front % 2
        start = bay[axis]
        for low, high in [*sorted(posts[inside, axis::2].tolist()), (bay[axis + 2], np.inf)]:
            if low - start >= least_side:
                pieces.append(bay.copy())
                pieces[-1][axis::2] = start, low
            start = max(start, high)
    cut = np.reshape(pieces, (-1, 4))
    return cut[_frontages(cut, corridors).any(axis=(0, 2))]


def frames_of(bays: Floats, corridors: Floats) -> tuple[np.ndarray, list[list[int]]]:
    """The bays as BAY_FRAME, and the corridors that each touches."""
    fronts = _fronts(bays, corridors)
    rows = np.arange(len(bays))
    axes = 1 - fronts % 2
    sides = bays[:, 2:] - bays[:, :2]
    frames = np.zeros(len(bays), BAY_FRAME)
    frames["axis"] = axes
    frames["start"] = bays[rows, axes]
    frames["length"] = sides[rows, axes]
    frames["front"] = bays[rows, fronts]
    frames["inward"] = np.where(fronts < 2, 1, -1)
    frames["depth"] = sides[rows, 1 - axes]
    by_bay = _frontages(bays, corridors)[list(DOOR_EDGES)].transpose(1, 0, 2)
    return frames, [np.nonzero(lengths)[1].tolist() for lengths in by_bay]
