"""Access legs: the straight lines from the middle of a facility's side to an aisle's centre line."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from flp.model.arrays import Floats, Ints
from flp.model.layout import Layout
from flp.model.plan.geometry import PlanGeometry
from flp.model.plan.orientation import strip_beside
from flp.model.plan.rectangles import DECIMALS, centres

EDGES = (1, 3, 0, 2)  # in the order in which they are tried; of equal legs, the first counts
WALL_THICKNESS = 4  # tolerances: enough for an outside wall to be one side of a seam


@dataclass(frozen=True)
class AccessLegs:
    starts: Floats  # (n, 2): the middle of a side, or a door's centre
    feet: Floats  # (n, 2): where each meets a centre line
    is_clear: np.ndarray  # (n,): False where a facility is walled in, and its leg is only the shortest way

    @property
    def lengths(self) -> Floats:
        return np.abs(self.starts - self.feet).sum(axis=1)


def access_legs(floor: PlanGeometry, names: Sequence[str], layout: Layout) -> AccessLegs:
    """Of these facilities and doors, on a floor that has a network of aisles."""
    assert floor.network is not None
    boxes = floor.boxes_in(names, layout)
    is_facility = np.array([name not in floor.ends for name in names], bool)
    starts = centres(boxes)
    feet = floor.network.nearest(starts)
    is_clear = np.ones(len(names), bool)
    if is_facility.any():
        own = _shortest_legs(floor, boxes[is_facility])
        starts[is_facility] = own.starts
        feet[is_facility] = own.feet
        is_clear[is_facility] = own.is_clear
    return AccessLegs(starts.round(DECIMALS), feet, is_clear)


def wall_strips(floor: PlanGeometry) -> Floats:
    """A thin box just outside each straight wall."""
    thickness = WALL_THICKNESS * floor.tolerance
    return np.reshape([strip_beside(wall, edge, thickness) for edge, wall in floor.walls], (-1, 4))


def _shortest_legs(floor: PlanGeometry, boxes: Floats) -> AccessLegs:
    """For each box, the shortest leg that crosses no other, no obstacle and no wall."""
    assert floor.network is not None
    lines = floor.network.lines
    tolerance = floor.tolerance
    blockers = np.vstack([boxes, floor.solids])
    seam_sides = np.vstack([blockers, wall_strips(floor)])
    building = floor.tolerant_outline
    shapely.prepare(building)
    starts = np.tile(centres(boxes), (len(EDGES), 1, 1))
    feet = starts.copy()
    lengths = np.empty((len(EDGES), len(boxes)))
    is_clear = np.empty(lengths.shape, bool)
    for turn, edge in enumerate(EDGES):
        starts[turn, :, edge % 2] = boxes[:, edge]
        lengths[turn], line = _ray_lengths(starts[turn], edge, lines, tolerance)
        feet[turn] = np.clip(starts[turn], lines[line, :2], lines[line, 2:])
        unblocked = _ray_lengths(starts[turn], edge, blockers, -tolerance)[0]
        legs = shapely.linestrings(np.stack([starts[turn], feet[turn]], axis=1))
        is_inside = shapely.covers(building, legs) | (lengths[turn] == 0)
        is_clear[turn] = np.isfinite(lengths[turn]) & (lengths[turn] <= unblocked) & is_inside
        is_clear[turn] &= ~_pass_seams(starts[turn], feet[turn], edge % 2, seam_sides, tolerance)

    has_clear_leg = np.asarray(is_clear.any(axis=0))
    allowed = np.where(is_clear | ~has_clear_leg, lengths, np.inf)
    chosen = (allowed <= allowed.min(axis=0) + tolerance).argmax(axis=0)
    rows = np.arange(len(boxes))
    starts, feet = starts[chosen, rows], feet[chosen, rows]
    faces_no_aisle = ~np.isfinite(allowed.min(axis=0))
    if faces_no_aisle.any():
        lost = boxes[faces_no_aisle]
        feet[faces_no_aisle] = floor.network.nearest(centres(lost))
        starts[faces_no_aisle] = np.clip(feet[faces_no_aisle], lost[:, :2], lost[:, 2:])
    return AccessLegs(starts.round(DECIMALS), feet.round(DECIMALS), has_clear_leg)


def _ray_lengths(starts: Floats, edge: int, boxes: Floats, slack: float) -> tuple[Floats, Ints]:
    """How far each ray runs out of an edge to the first box, and which that is. Boxes grow by `slack`."""
    axis = edge % 2
    direction = 1 if edge >= 2 else -1
    along = starts[:, axis, None]
    across = starts[:, 1 - axis, None]
    near, far = boxes[:, (edge + 2) % 4], boxes[:, edge]
    is_in_line = (boxes[:, 1 - axis] - slack <= across) & (across <= boxes[:, 3 - axis] + slack)
    is_hit = is_in_line & (direction * (far - along) >= -slack)
    lengths = np.where(is_hit, np.maximum(direction * (near - along) - min(slack, 0), 0), np.inf)
    return lengths.min(axis=1), lengths.argmin(axis=1)


def _pass_seams(starts: Floats, feet: Floats, axis: int, boxes: Floats, tolerance: float) -> np.ndarray:
    """Whether each leg runs between two boxes that touch: one on its left, and one on its right."""
    across = starts[:, 1 - axis, None]
    low = np.minimum(starts, feet)[:, axis, None]
    high = np.maximum(starts, feet)[:, axis, None]
    is_abreast = (boxes[:, axis] < high - tolerance) & (boxes[:, axis + 2] > low + tolerance)
    ends_on_leg = is_abreast & (np.abs(boxes[:, 3 - axis] - across) <= tolerance)
    begins_on_leg = is_abreast & (np.abs(boxes[:, 1 - axis] - across) <= tolerance)
    passes = np.zeros(len(starts), bool)
    for leg in np.flatnonzero(ends_on_leg.any(axis=1) & begins_on_leg.any(axis=1)):
        one_side, other_side = boxes[ends_on_leg[leg]], boxes[begins_on_leg[leg]]
        first = np.maximum.outer(one_side[:, axis], other_side[:, axis])
        last = np.minimum.outer(one_side[:, axis + 2], other_side[:, axis + 2])
        passes[leg] = (first <= last + tolerance).any()
    return passes
