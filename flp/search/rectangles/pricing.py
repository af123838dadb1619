"""What one facility adds to the annealer's energy where it stands: its flows, and the rules that it breaks.

Two boxes overlap by depths a along x and b along y, clearance included. That counts
a · b + DEPTH · min(a, b): the area makes deep overlaps dear, and the depth leaves no gain in a shallow one.
"""

from typing import Any

from flp.compiled import inlined, wide
from flp.compiled.simd import LANES, larger, load, magnitude, root, smaller, spread, total, where_less
from flp.model.arrays import Floats
from flp.search.rectangles.state import (
    ALONG,
    CLEARANCE,
    EUCLIDEAN,
    FIRMNESS,
    IS_SOLID,
    LEG_LENGTH,
    LEG_X,
    MOVED,
    OUTSIDE,
    ROUTED,
    SEGMENT,
    State,
    Tables,
    X,
    Y,
)

DEPTH = 1.25  # higher freezes a plan sooner; lower lets it end in overlaps that sliding cannot undo
WALL_FIRMNESS = 5.0  # of whatever cannot give way, against a facility, which can


@inlined
def _in_lanes(boxes: Floats, row: int, i: int) -> Any:
    """The box in four rows of column i, each figure in every lane."""
    x, y = spread(boxes[row, i], boxes), spread(boxes[row + 1, i], boxes)
    return x, y, spread(boxes[row + 2, i], boxes), spread(boxes[row + 3, i], boxes)


@inlined
def _overlap(own: Any, table: Floats, start: int, gap: Any) -> Any:
    """Of a box in lanes with the eight from flat index `start` of a table that has a box in four rows."""
    zero, stride = spread(0, table), table.shape[1]
    a = own[2] + load(table, start + 2 * stride) + gap - magnitude(own[0] - load(table, start))
    b = own[3] + load(table, start + 3 * stride) + gap - magnitude(own[1] - load(table, start + stride))
    a, b = larger(a, zero), larger(b, zero)
    return a * b + spread(DEPTH, table) * smaller(a, b)


@inlined
def bucket_at(tables: Tables, x: float, y: float) -> int:
    last = tables.side - 1.0
    column = min(last, max(0.0, (x / tables.half_sides[0] + 1) * 0.5 * tables.side))
    return int(min(last, max(0.0, (y / tables.half_sides[1] + 1) * 0.5 * tables.side))) * tables.side + int(
        column
    )


@inlined
def price(tables: Tables, state: State, i: int) -> tuple[float, float]:
    """The cost of facility i's flows and of its move, and the penalty for the rules that it breaks."""
    boxes = state.boxes
    stride = state.boxes.shape[1]
    obstacles = tables.obstacles
    is_routed = tables.metric == ROUTED
    own, leg = _in_lanes(boxes, X, i), _in_lanes(boxes, LEG_X, i)
    clearance = spread(boxes[CLEARANCE, i], boxes)
    segment = int(boxes[SEGMENT, i])
    first, second = tables.ends[segment, 0], tables.ends[segment, 1]
    to_first = spread(boxes[ALONG, i], boxes)
    to_second = spread(tables.distances[first, second], boxes) - to_first
    zero = flows = crowding = blocking = spread(0, boxes)
    for j in range(0, stride, LANES):
        overlap = _overlap(own, boxes, j, larger(clearance, load(boxes, CLEARANCE * stride + j)))
        if is_routed:
            overlap = overlap + _overlap(leg, boxes, j, zero) + _overlap(own, boxes, LEG_X * stride + j, zero)
            by_first = to_first + load(state.to_feet, first * stride + j)
            by_nodes = smaller(by_first, to_second + load(state.to_feet, second * stride + j))
            direct = magnitude(to_first - load(boxes, ALONG * stride + j)) + load(
                boxes, LEG_LENGTH * stride + j
            )
            elsewhere = magnitude(spread(segment, boxes) - load(boxes, SEGMENT * stride + j))
            distance = where_less(zero, elsewhere, by_nodes, direct) + spread(boxes[LEG_LENGTH, i], boxes)
        else:
            dx = own[0] - load(boxes, X * stride + j)
            dy = own[1] - load(boxes, Y * stride + j)
            distance = (
                root(dx * dx + dy * dy) if tables.metric == EUCLIDEAN else magnitude(dx) + magnitude(dy)
            )
        crowding = crowding + load(state.penalties, i * stride + j) * overlap
        flows = flows + load(tables.links, i * stride + j) * distance

    bucket, width = bucket_at(tables, boxes[X, i], boxes[Y, i]), obstacles.shape[1]
    for k in range(tables.buckets[bucket, 0], tables.buckets[bucket, 0] + tables.buckets[bucket, 1], LANES):
        is_solid = load(obstacles, IS_SOLID * width + k)
        blocking = blocking + load(obstacles, FIRMNESS * width + k) * _overlap(
            own, obstacles, k, clearance * is_solid
        )
        if is_routed:
            blocking = blocking + is_solid * _overlap(leg, obstacles, k, zero)

    rule = tables.rules[i]
    cost = total(flows) + rule.move_cost * boxes[MOVED, i] + rule.leg_pull * boxes[LEG_LENGTH, i]
    blocked = WALL_FIRMNESS * (total(blocking) + boxes[OUTSIDE, i])
    return wide(cost), total(crowding) + state.own_penalties[i] * blocked
