"""What the kernels of the rectangle annealer read and write.

N is n padded to whole vectors. All figures are float32: the linear programme afterwards makes them exact.
"""

from typing import NamedTuple

import numpy as np

from flp.compiled.simd import LANES, padded_zeros
from flp.model.arrays import Floats, Ints
from flp.model.layout import Layout
from flp.search.rectangles.compaction import Legs
from flp.search.rectangles.instance import Instance, Placement, centred

# The rows of `boxes`. A leg is a thin box from the facility's centre to its foot on a centre line.
X, Y, HALF_X, HALF_Y = range(4)
LEG_X, LEG_Y, LEG_HALF_X, LEG_HALF_Y = range(4, 8)
LEG_LENGTH, SEGMENT, ALONG, MISS = range(8, 12)  # MISS: how far the foot lies past its segment's end
MOVED, CLEARANCE = 12, 13
ROWS = 14

ABSENT = -1e4  # a half side with which nothing overlaps: that of padding and of doors
RECTILINEAR, EUCLIDEAN, ROUTED = range(3)
PARTNERS = 16  # drawn for each facility in proportion to its links
BUCKET_FROM, MOST_BUCKETS = 24, 32  # obstacles; buckets along a side, which trade memory for shorter lists

RULE = np.dtype(
    [
        (name, np.float32)
        for name in ("quarter_area", "least_half", "leg_half_width", "move_cost", "area", "strictness")
    ]
    + [(name, np.int32) for name in ("first_region", "end_region", "may_turn", "is_movable")]
)


class Hall(NamedTuple):
    """Read only."""

    rules: np.ndarray  # (n,) of RULE; `quarter_area` is 0 for a machine
    movable: Ints
    links: Floats  # (n, N)
    partners: Ints  # (n, PARTNERS)
    regions: Floats  # (r, 8): the least, then the most, of the left, bottom, right and top edge
    obstacles: Floats  # (5, K): bucket after bucket, all that a facility centred in the bucket can touch
    buckets: Ints  # (side² + 1,): where each starts
    side: int  # buckets along each side of the building
    half_x: float  # of the building
    half_y: float
    metric: int
    segments: Floats  # (e, 4): of centre line
    ends: Ints  # (e, 2)
    distances: Floats  # (m, m): between nodes
    homes: Floats  # (ROWS, N): today's boxes
    hardness: float = 4.0
    depth: float = 1.0
    aisle: float = 5.0


class State(NamedTuple):
    """Written in place."""

    boxes: Floats  # (ROWS, N)
    to_feet: Floats  # (m, N): from each node to each facility, along the aisles and its leg
    penalties: Floats  # (n, N): the price of each pair's overlap
    own_penalties: Floats  # (n,): of each facility's violations
    changes: Floats  # (n + 1, 5): a proposed move, as facility, x, y, half x, half y
    saved: Floats  # (n + 1, ROWS): the columns of `boxes` from before it


def new_hall(instance: Instance) -> Hall:
    """Every unpinned facility is movable, and moving costs nothing."""
    count, rules = instance.count, np.zeros(instance.count, RULE)
    rules["quarter_area"] = instance.quarter_areas * instance.is_room
    rules["least_half"], rules["leg_half_width"] = instance.least_half, instance.leg_half_width
    rules["may_turn"], rules["is_movable"] = instance.may_turn, ~instance.is_fixed
    rules["end_region"] = np.cumsum([len(regions) for regions in instance.regions])
    rules["first_region"][1:] = rules["end_region"][:-1]
    rules["area"] = (2 * instance.half_sides + instance.clearances[:, None]).prod(axis=1)
    from flp.search.rectangles.tuning import P

    rules["strictness"] = (np.abs(instance.links).sum(axis=1) + 0.2) ** P["pull"] / (
        2 * instance.half_sides.min(axis=1) + instance.clearances
    ) ** P["size"]
    links = padded_zeros((count, count), np.float32)
    links[:, :count] = instance.cohesive_links
    side = (
        1 if len(instance.obstacles) < BUCKET_FROM else min(MOST_BUCKETS, int(len(instance.obstacles) ** 0.5))
    )
    aisles = instance.aisles
    return Hall(
        rules,
        np.flatnonzero(~instance.is_fixed),
        links,
        _partners(links[:, :count]),
        np.vstack(instance.regions).reshape(-1, 8).astype(np.float32),
        *_bucketed(instance, side),
        side,
        float(instance.bounds[2]),
        float(instance.bounds[3]),
        ROUTED if aisles else EUCLIDEAN if instance.is_euclidean else RECTILINEAR,
        (aisles.segments if aisles else np.empty((0, 4))).astype(np.float32),
        aisles.ends if aisles else np.empty((0, 2), np.int64),
        (aisles.distances if aisles else np.empty((0, 0))).astype(np.float32),
        home_boxes(instance, instance.problem.pins),
    )


def new_state(hall: Hall) -> State:
    """Everything at home. `annealing.put` sets a start."""
    count = len(hall.rules)
    boxes, penalties = padded_zeros(hall.homes.shape, np.float32), padded_zeros((count, count), np.float32)
    boxes[:] = hall.homes
    to_feet = padded_zeros((len(hall.distances), count), np.float32)
    return State(
        boxes,
        to_feet,
        penalties,
        np.zeros(count),
        padded_zeros((count + 1, 5), np.float32),
        padded_zeros((count + 1, ROWS), np.float32),
    )


def home_boxes(instance: Instance, layout: Layout) -> Floats:
    """(ROWS, N): doors and the layout's facilities where they stand, with the model's legs."""
    count, names = instance.count, instance.problem.names
    boxes = padded_zeros((ROWS, count), np.float32)
    boxes[[HALF_X, HALF_Y, LEG_HALF_X, LEG_HALF_Y]] = ABSENT
    boxes[:4, :count], boxes[CLEARANCE, :count] = instance.placement(layout).T, instance.clearances
    known = [k for k, name in enumerate(names) if name in layout or instance.is_door[k]]
    if known and instance.aisles and (ways := instance.floor.ways([names[k] for k in known], layout)):
        starts, feet = np.split(instance.scaled(np.hstack([ways.legs.starts, ways.legs.feet])), 2, axis=1)
        segments = instance.aisles.segments
        off = np.abs(np.clip(feet[:, None], segments[:, :2], segments[:, 2:]) - feet[:, None]).sum(axis=2)
        boxes[LEG_X : LEG_HALF_Y + 1, known] = centred(
            np.hstack([np.minimum(starts, feet), np.maximum(starts, feet)])
        ).T
        boxes[LEG_LENGTH, known], boxes[SEGMENT, known] = (
            ways.legs.lengths / instance.unit,
            off.argmin(axis=1),
        )
        boxes[ALONG, known] = (feet - segments[off.argmin(axis=1), :2]).sum(axis=1)
    for row in (HALF_X, HALF_Y, LEG_HALF_X, LEG_HALF_Y):
        boxes[row, :count][instance.is_door] = ABSENT
    return boxes


def placement_of(state: State, instance: Instance) -> Placement:
    placement = state.boxes[:4, : instance.count].T.astype(np.float64)
    placement[instance.is_fixed] = instance.fixed[instance.is_fixed]
    return placement


def legs_of(state: State, instance: Instance) -> Legs | None:
    if instance.aisles is None:
        return None
    boxes = state.boxes[:, : instance.count].astype(np.float64)
    segments = boxes[SEGMENT].astype(np.int64)
    lines = instance.aisles.segments[segments]
    feet = np.clip(boxes[:2].T, lines[:, :2], lines[:, 2:])
    across, up = np.abs(feet - boxes[:2].T).T
    return Legs(segments, (up >= across).astype(np.int64), feet, instance.leg_half_width * boxes[MOVED])


def _partners(links: Floats) -> Ints:
    shares = np.cumsum(np.maximum(links, 0) + 1e-9, axis=1)
    marks = (np.arange(PARTNERS) + 0.5) / PARTNERS
    return np.array([np.searchsorted(row, marks * row[-1]) for row in shares])


def _bucketed(instance: Instance, side: int) -> tuple[Floats, Ints]:
    obstacles, half = instance.obstacles, instance.bounds[2:]
    longest = np.where(
        instance.is_room, instance.quarter_areas / instance.least_half, instance.half_sides.max(axis=1)
    )
    reach = (longest + instance.clearances).max()
    lists = []
    for row, column in np.ndindex(side, side):
        middle, leg = (np.array([column, row]) + 0.5) * 2 * half / side - half, 0.0
        if instance.aisles:  # legs are tested against the same list
            lines = instance.aisles.segments
            leg = (
                np.abs(np.clip(middle, lines[:, :2], lines[:, 2:]) - middle).sum(axis=1).min()
                + (half / side).sum()
            )
        near = np.abs(middle - obstacles[:, :2]) <= obstacles[:, 2:4] + half / side + max(reach, leg)
        lists.append(np.flatnonzero(near.all(axis=1)))
    starts = np.cumsum([0, *(-(-len(members) // LANES) * LANES for members in lists)])
    table = padded_zeros((5, max(starts[-1], LANES)), np.float32)
    table[[HALF_X, HALF_Y]] = ABSENT
    for start, members in zip(starts, lists, strict=False):
        table[:, start : start + len(members)] = obstacles[members].T
    return table, starts
