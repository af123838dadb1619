"""A building's outline as rectangles: boxes over what is outside, and its straight walls."""

from itertools import pairwise

import numpy as np
import shapely

from flp.model.arrays import Floats
from flp.model.scene import rings_of

MOST_STEPS = 400  # over all slanted walls: more would win little floor, and slow every move


def outside_boxes(outline: shapely.Geometry, step: float) -> Floats:
    """Boxes that cover all of the bounding box that is not building. A slanted wall becomes a staircase."""
    outside = outline.envelope.difference(outline)
    if outside.is_empty:
        return np.empty((0, 4))
    edges = _edges(outside)
    slanted = edges[(edges[:, 2:] > edges[:, :2]).all(axis=1)]
    depths = (slanted[:, 2:] - slanted[:, :2]).min(axis=1)
    counts = np.ceil(depths / max(step, depths.sum() / MOST_STEPS)).astype(int)
    stairs = [np.linspace(edge[1], edge[3], count + 1) for edge, count in zip(slanted, counts, strict=True)]
    levels = np.unique(np.concatenate([edges[:, 1], edges[:, 3], *stairs]))
    left, _, right, _ = outline.bounds
    boxes: list[list[float]] = []
    below: dict[tuple[float, float], list[float]] = {}
    for bottom, top in pairwise(levels.tolist()):
        pieces = shapely.get_parts(outside.intersection(shapely.box(left, bottom, right, top)))
        spans = [(x0, x1) for x0, _, x1, _ in shapely.bounds(pieces[shapely.area(pieces) > 0]).tolist()]
        boxes += (new := [[x0, bottom, x1, top] for x0, x1 in spans if (x0, x1) not in below])
        below = {span: below[span] for span in spans if span in below} | {(b[0], b[2]): b for b in new}
        for box in below.values():
            box[3] = top
    return np.array(boxes)


def straight_walls(outline: shapely.Geometry) -> list[tuple[int, Floats]]:
    """Each wall along an axis, as a flat box, with the edge (0 to 3) of a facility that can lie along it."""
    walls, nudge = [], 1e-7 * outline.length
    for edge in _edges(outline):
        for axis in (axis for axis in (0, 1) if edge[axis] == edge[axis + 2]):
            beyond = (edge[:2] + edge[2:]) / 2 + nudge * np.eye(2)[axis]
            walls.append((axis if shapely.contains_xy(outline, *beyond) else axis + 2, edge))
    return walls


def _edges(area: shapely.Geometry) -> Floats:
    ends = np.array([pair for ring in rings_of(area) for pair in pairwise((*ring, ring[0]))])
    return np.hstack([ends.min(axis=1), ends.max(axis=1)])
