"""Any area as few rectangles along the axes, which is all that a plan floor knows."""

import numpy as np
import shapely

from flp.inputs.cad.shapes import is_box, parts_of, segments
from flp.model.arrays import Floats

# How far, on average, a rectangle may reach beyond its area. More floor is lost as these rise, and more
# rectangles slow the search as they fall.
SQUARE_SLACK, SLANTED_SLACK = 0.05, 0.25
CUTS_TRIED = 16  # along each axis
SPECK = 1e-8  # m²; what rounding leaves of a cut
LEAST_SLOPE = 0.01  # an edge that is flatter runs along an axis
MIDDLE_CUT_PENALTY = (
    1.1  # a cut at a corner saves one later, so it wins unless the middle is this much better
)


def covering(area: shapely.Geometry, coarseness: float = 1.0) -> Floats:
    """(n, 4) boxes that hold all of the area, which is cut in two until each piece nearly fills its box."""
    boxes, pieces = [], list(parts_of(area))
    while pieces:
        if (piece := pieces.pop()).area < SPECK:
            continue
        left, bottom, right, top = box = piece.bounds
        spare = ((right - left) * (top - bottom) - piece.area) / (right - left + top - bottom) / coarseness
        if spare > SQUARE_SLACK:
            edges = segments(shapely.get_rings(piece))
            if spare > SLANTED_SLACK or not _is_slanted(edges):
                pieces += list(parts_of(shapely.intersection(piece, _halves(box, edges))))
                continue
        boxes.append(box)
    return _merged(np.reshape(boxes, (-1, 4)))


def filling(area: shapely.Geometry, coarseness: float = 1.0) -> Floats:
    """Boxes that lie within the area and nearly fill it: the gaps in a covering of what is around it."""
    if is_box(area):
        return np.array([area.bounds])
    around = covering(area.envelope.difference(area), coarseness)
    inside = area.envelope.difference(shapely.union_all(shapely.box(*around.T)))
    return covering(inside, 1e-6)


def _is_slanted(edges: Floats) -> bool:
    spans = np.abs(edges[:, 1] - edges[:, 0])
    lengths = spans.max(axis=1)
    is_slanted = spans.min(axis=1) > LEAST_SLOPE * lengths
    return bool(lengths[is_slanted].sum() > lengths.sum() / 2)


def _halves(box: tuple[float, ...], edges: Floats) -> np.ndarray:
    """The two sides of the cut, through a corner or the middle, that leaves the smallest boxes."""
    choices: list[tuple[float, float, int, float]] = []
    for axis in (0, 1):
        low, high = box[axis], box[axis + 2]
        along, across = edges[:, :, axis], edges[:, :, 1 - axis]
        corners = np.unique(along[(along > low + 1e-5) & (along < high - 1e-5)])
        cuts = np.append(corners[:: len(corners) // CUTS_TRIED + 1], (low + high) / 2)[:, None]
        run = along[:, 1] - along[:, 0]
        slope = np.divide(across[:, 1] - across[:, 0], run, out=np.zeros_like(run), where=run != 0)
        total = np.zeros(len(cuts))
        for start, end in ((low, cuts), (cuts, high)):
            ends = np.clip(along.T[:, None], start, end)  # (2, cuts, edges)
            reach, counts = across[:, 0] + slope * (ends - along[:, 0]), np.abs(ends[0] - ends[1]) > 1e-9
            highest, lowest = (np.where(counts, sign * reach, -np.inf).max(axis=(0, 2)) for sign in (1, -1))
            total += np.maximum(highest + lowest, 0) * np.ravel(end - start)
        total[-1] *= MIDDLE_CUT_PENALTY
        evenness = np.minimum(cuts - low, high - cuts)[:, 0]
        choices += zip(total.round(6), -evenness, [axis] * len(cuts), cuts[:, 0], strict=True)
    *_, axis, cut = min(choices)
    halves = np.array([box, box]) + np.array([-1, -1, 1, 1])
    halves[0, axis + 2] = halves[1, axis] = cut
    return shapely.box(*halves.T)


def _merged(boxes: Floats) -> Floats:
    """Those that continue one another become one."""
    for axis in (0, 1):
        merged: list[Floats] = []
        spans = boxes[:, [1 - axis, 3 - axis]].round(6)
        for box in boxes[np.lexsort((boxes[:, axis], *spans.T))]:
            last = merged[-1] if merged else np.full(4, np.inf)
            if np.abs(last - box)[1 - axis :: 2].max() < 1e-6 and box[axis] <= last[axis + 2] + 1e-6:
                last[axis + 2] = max(last[axis + 2], box[axis + 2])
            else:
                merged.append(box)
        boxes = np.reshape(merged, (-1, 4))
    return boxes
