"""What the kernels of the rectangle annealer read and write.

N is n padded to whole vectors. Boxes are float32: the linear programme afterwards makes them exact.
"""

from typing import NamedTuple

import numpy as np

from flp.compiled.simd import LANES, padded_zeros
from flp.model.arrays import Floats, Ints
from flp.model.layout import Layout
from flp.model.plan.travel.access_legs import access_legs
from flp.search.rectangles.instance import Aisles, KeptLegs, Placement, ScaledProblem, centred
from flp.search.wheel import partners_of

# The rows of `boxes`. A leg is a thin box from the facility to its foot on a centre line.
X, Y, HALF_X, HALF_Y = range(4)
LEG_X, LEG_Y, LEG_HALF_X, LEG_HALF_Y = range(4, 8)
LEG_LENGTH, SEGMENT, ALONG = range(8, 11)  # ALONG: from the segment's first node to the foot
OUTSIDE = 11  # by how much the box exceeds its region, and its foot misses the segment
MOVED, CLEARANCE = 12, 13
ROWS = 14
IS_SOLID, FIRMNESS = 4, 5  # the rows of `obstacles`, after a box's four

RECTILINEAR, EUCLIDEAN, ROUTED = range(3)
ABSENT = -1e4  # a half side with which nothing overlaps: that of padding and of doors
BUCKETS_FROM, MOST_BUCKETS = 24, 32  # obstacles; buckets along a side, which trade memory for shorter lists
AISLE_FIRMNESS = 5.5  # against a wall's: an aisle runs through the very place where all want to be
# A thin facility with heavy flows gains most by hiding in another, so its overlap costs more.
STRICTNESS_BY_FLOW, STRICTNESS_BY_WIDTH = 0.35, -1.4
IDLE_PRESSURE = 0.2  # of an average facility's flows: even one without any is pressed by its neighbours

RULE = np.dtype(
    [(name, np.float32) for name in ("quarter_area", "least_half", "area", "strictness")]
    + [(name, np.float32) for name in ("leg_half_width", "leg_pull", "move_cost")]
    + [(name, np.int32) for name in ("first_region", "end_region", "may_turn", "is_movable")]
)
NO_AISLES = Aisles(np.zeros((1, 4)), np.zeros((1, 2), np.int64), np.zeros((1, 1)))


class Tables(NamedTuple):
    """Read only."""

    rules: np.ndarray  # (n,) of RULE; `quarter_area` is 0 for a machine
    movable: Ints
    links: Floats  # (n, N)
    partners: Ints  # (n, PARTNERS)
    regions: Floats  # (r, 8): the least, then the most, of the left, bottom, right and top edge
    obstacles: Floats  # (6, K): bucket after bucket, all that a facility centred in the bucket can touch
    buckets: Ints  # (side², 2): where each starts, and how many it holds
    side: int  # buckets along each side of the building
    half_sides: tuple[float, float]  # of the building
    metric: int
    segments: Floats  # (e, 4): as in `Aisles`
    ends: Ints  # (e, 2)
    distances: Floats  # (m, m)
    homes: Floats  # (ROWS, N): the boxes of those that have not moved


class State(NamedTuple):
    """Written in place."""

    boxes: Floats  # (ROWS, N)
    to_feet: Floats  # (m, N): from each node to each facility, along the aisles and its leg
    own_penalties: Floats  # (n,): the price of each facility's violations
    penalties: Floats  # (n, N): that of each pair's overlap
    changes: Floats  # (n, 5): a proposed move, as facility, x, y, half x, half y
    saved: Floats  # (n, ROWS): the columns of `boxes` from before it


def new_tables(instance: ScaledProblem) -> Tables:
    """Every unpinned facility is movable, and moving costs nothing."""
    count, aisles = instance.count, instance.aisles or NO_AISLES
    links = padded_zeros((count, count), np.float32)
    links[:, :count] = instance.cohesive_links
    side = 1
    if len(instance.obstacles) >= BUCKETS_FROM:
        side = min(MOST_BUCKETS, int(len(instance.obstacles) ** 0.5))
    obstacles, buckets = _bucketed(instance, side)
    return Tables(
        rules=_rules(instance),
        movable=np.flatnonzero(~instance.is_fixed),
        links=links,
        partners=partners_of(instance.cohesive_links),
        regions=np.vstack(instance.regions).reshape(-1, 8),
        obstacles=obstacles,
        buckets=buckets,
        side=side,
        half_sides=tuple(instance.bounds[2:].tolist()),
        metric=_metric(instance),
        segments=np.ascontiguousarray(aisles.segments),
        ends=np.ascontiguousarray(aisles.ends),
        distances=np.ascontiguousarray(aisles.distances),
        homes=home_boxes(instance, instance.problem.pins),
    )


def _metric(instance: ScaledProblem) -> int:
    if instance.aisles:
        return ROUTED
    return EUCLIDEAN if instance.is_euclidean else RECTILINEAR


def new_state(tables: Tables) -> State:
    count = len(tables.rules)
    boxes = padded_zeros(tables.homes.shape, np.float32)
    boxes[:] = tables.homes
    return State(
        boxes=boxes,
        to_feet=padded_zeros((len(tables.distances), count), np.float32),
        own_penalties=np.zeros(count),
        penalties=padded_zeros((count, count), np.float32),
        changes=np.zeros((count, 5), np.float32),
        saved=np.zeros((count, ROWS), np.float32),
    )


def home_boxes(instance: ScaledProblem, layout: Layout) -> Floats:
    """(ROWS, N): doors and the layout's facilities where they stand, with the model's legs."""
    count, names = instance.count, instance.problem.names
    boxes, halves = padded_zeros((ROWS, count), np.float32), [HALF_X, HALF_Y, LEG_HALF_X, LEG_HALF_Y]
    boxes[halves] = ABSENT
    boxes[:4, :count], boxes[CLEARANCE, :count] = instance.placement(layout).T, instance.clearances
    known = [k for k, name in enumerate(names) if name in layout or instance.is_door[k]]
    if known and instance.aisles:
        access = access_legs(instance.floor, [names[k] for k in known], layout)
        starts, feet = np.split(instance.scaled(np.hstack([access.starts, access.feet])), 2, axis=1)
        lines = instance.aisles.segments
        off = np.abs(np.clip(feet[:, None], lines[:, :2], lines[:, 2:]) - feet[:, None]).sum(axis=2)
        segments = off.argmin(axis=1)
        legs = np.hstack([np.minimum(starts, feet), np.maximum(starts, feet)])
        boxes[LEG_X : LEG_HALF_Y + 1, known] = centred(legs).T
        boxes[LEG_LENGTH, known], boxes[SEGMENT, known] = access.lengths / instance.unit, segments
        boxes[ALONG, known] = (feet - lines[segments, :2]).sum(axis=1)
    for row in halves:
        boxes[row, :count][instance.is_door] = ABSENT
    return boxes


def placement_of(state: State, instance: ScaledProblem) -> Placement:
    placement = state.boxes[:4, : instance.count].T.astype(np.float64)
    placement[instance.is_fixed] = instance.fixed[instance.is_fixed]
    return placement


def legs_of(state: State, instance: ScaledProblem) -> KeptLegs | None:
    if instance.aisles is None:
        return None
    boxes = state.boxes[:, : instance.count].astype(np.float64)
    segments = boxes[SEGMENT].astype(np.int64)
    lines = instance.aisles.segments[segments]
    feet = np.clip(boxes[:2].T, lines[:, :2], lines[:, 2:])
    dx, dy = np.abs(feet - boxes[:2].T).T
    return KeptLegs(segments, (dy >= dx).astype(np.int64), feet, instance.leg_half_width * boxes[MOVED])


def _rules(instance: ScaledProblem) -> np.ndarray:
    rules = np.zeros(instance.count, RULE)
    padded_sides = 2 * instance.half_sides + instance.clearances[:, None]
    rules["quarter_area"] = np.where(instance.is_room, instance.quarter_areas, 0)
    rules["least_half"] = instance.least_half
    rules["area"] = padded_sides.prod(axis=1)
    flows = np.abs(instance.links).sum(axis=1) + IDLE_PRESSURE
    rules["strictness"] = flows**STRICTNESS_BY_FLOW * padded_sides.min(axis=1) ** STRICTNESS_BY_WIDTH
    rules["leg_half_width"], rules["leg_pull"] = instance.leg_half_width, instance.leg_pulls
    rules["may_turn"], rules["is_movable"] = instance.may_turn, ~instance.is_fixed
    rules["end_region"] = np.cumsum([len(regions) for regions in instance.regions])
    rules["first_region"][1:] = rules["end_region"][:-1]
    return rules


def _bucketed(instance: ScaledProblem, side: int) -> tuple[Floats, Ints]:
    obstacles, half = instance.obstacles, instance.bounds[2:] / side
    longest = np.where(
        instance.is_room, instance.quarter_areas / instance.least_half, instance.half_sides.max(axis=1)
    )
    lists = []
    for row, column in np.ndindex(side, side):
        middle = (2 * np.array([column, row]) + 1 - side) * half
        reach = (longest + instance.clearances).max()
        if instance.aisles:  # legs are tested against the same list
            lines = instance.aisles.segments
            leg = np.abs(np.clip(middle, lines[:, :2], lines[:, 2:]) - middle).sum(axis=1).min() + half.sum()
            reach = max(reach, leg)
        lists.append(
            np.flatnonzero(
                (np.abs(middle - obstacles[:, :2]) <= obstacles[:, 2:4] + half + reach).all(axis=1)
            )
        )
    counts = np.array([len(members) for members in lists])
    starts = np.cumsum([0, *(-(-counts // LANES) * LANES)])
    table = padded_zeros((6, max(starts[-1], LANES)), np.float32)
    table[[HALF_X, HALF_Y]] = ABSENT
    for start, members in zip(starts, lists, strict=False):
        table[:FIRMNESS, start : start + len(members)] = obstacles[members].T
    table[FIRMNESS] = np.where(table[IS_SOLID] > 0, 1, AISLE_FIRMNESS)
    return table, np.column_stack([starts[:-1], counts])
