"""What one facility adds to the annealer's energy where it stands: its flows, and the rules that it breaks.

Two boxes overlap by depths a along x and b along y, clearance included. That counts a · b + min(a, b): the
area makes deep overlaps dear, and the depth leaves no gain in a shallow one.
"""

from typing import Any

from flp.compiled import inlined
from flp.compiled.simd import LANES, larger, load, magnitude, root, smaller, spread, total, where_less
from flp.search.rectangles.state import (
    ALONG,
    CLEARANCE,
    EUCLIDEAN,
    HALF_X,
    HALF_Y,
    LEG_HALF_X,
    LEG_HALF_Y,
    LEG_LENGTH,
    LEG_X,
    LEG_Y,
    MISS,
    MOVED,
    ROUTED,
    SEGMENT,
    Hall,
    State,
    X,
    Y,
)

MISS_WEIGHT = 4.0  # against a leg's length: lower lets a facility hang past an aisle's end, higher traps it


@inlined
def _overlap(own: Any, table: Any, start: int, stride: int, gap: Any, depth: Any) -> Any:
    """Of one box, spread over the lanes, with eight columns of a table whose rows are x, y and half sides."""
    zero = spread(0, table)
    a = own[2] + load(table, start + 2 * stride) + gap - magnitude(own[0] - load(table, start))
    b = own[3] + load(table, start + 3 * stride) + gap - magnitude(own[1] - load(table, start + stride))
    a, b = larger(a, zero), larger(b, zero)
    return a * b + depth * smaller(a, b)


@inlined
def _in_lanes(boxes: Any, row: int, i: int) -> Any:
    return (
        spread(boxes[row, i], boxes),
        spread(boxes[row + 1, i], boxes),
        spread(boxes[row + 2, i], boxes),
        spread(boxes[row + 3, i], boxes),
    )


@inlined
def bucket_at(hall: Hall, x: float, y: float) -> int:
    last = hall.side - 1
    if last == 0:
        return 0
    column = min(last, max(0, int((x / hall.half_x + 1) * 0.5 * hall.side)))
    return min(last, max(0, int((y / hall.half_y + 1) * 0.5 * hall.side))) * hall.side + column


@inlined
def nearest_region(hall: Hall, i: int, x: float, y: float, half_x: float, half_y: float) -> tuple[int, float]:
    """The region of facility i that such a box is least outside of, and by how much."""
    nearest, least = 0, 1e30
    for region in range(hall.rules[i].first_region, hall.rules[i].end_region):
        excess = 0.0
        for side, edge in enumerate((x - half_x, y - half_y, x + half_x, y + half_y)):
            excess += max(hall.regions[region, side] - edge, edge - hall.regions[region, side + 4], 0.0)
        if excess < least:
            nearest, least = region, excess
    return nearest, least


@inlined
def price(hall: Hall, state: State, i: int) -> tuple[float, float]:
    """The cost of facility i's flows and of its move, and its violation of the rules."""
    boxes, stride, obstacles = state.boxes, state.boxes.shape[1], hall.obstacles
    own, clearance = _in_lanes(boxes, X, i), spread(boxes[CLEARANCE, i], boxes)
    depth = spread(hall.depth, boxes)
    zero = flows = crowding = blocking = spread(0, boxes)
    for j in range(0, stride, LANES):
        gap = larger(clearance, load(boxes, CLEARANCE * stride + j))
        crowding = crowding + load(state.penalties, i * stride + j) * _overlap(
            own, boxes, j, stride, gap, depth
        )
        across, up = own[0] - load(boxes, X * stride + j), own[1] - load(boxes, Y * stride + j)
        distance = (
            root(across * across + up * up) if hall.metric == EUCLIDEAN else magnitude(across) + magnitude(up)
        )
        flows = flows + load(hall.links, i * stride + j) * distance
    bucket, width = bucket_at(hall, boxes[X, i], boxes[Y, i]), obstacles.shape[1]
    for k in range(hall.buckets[bucket], hall.buckets[bucket + 1], LANES):
        is_solid = load(obstacles, 4 * width + k)
        weight = where_less(zero, is_solid, is_solid, spread(hall.aisle, boxes))
        blocking = blocking + weight * _overlap(own, obstacles, k, width, clearance * is_solid, depth)

    if hall.metric == ROUTED:
        leg, segment, along = _in_lanes(boxes, LEG_X, i), int(boxes[SEGMENT, i]), boxes[ALONG, i]
        first, second = hall.ends[segment, 0], hall.ends[segment, 1]
        to_first, to_second = spread(along, boxes), spread(hall.distances[first, second] - along, boxes)
        flows = zero
        for j in range(0, stride, LANES):
            crossed = _overlap(leg, boxes, j, stride, zero, depth) + _overlap(
                own, boxes, LEG_X * stride + j, stride, zero, depth
            )
            crowding = crowding + load(state.penalties, i * stride + j) * crossed
            by_nodes = smaller(
                to_first + load(state.to_feet, first * stride + j),
                to_second + load(state.to_feet, second * stride + j),
            )
            direct = magnitude(to_first - load(boxes, ALONG * stride + j)) + load(
                boxes, LEG_LENGTH * stride + j
            )
            other_segment = magnitude(spread(segment, boxes) - load(boxes, SEGMENT * stride + j))
            distance = where_less(zero, other_segment, by_nodes, direct) + spread(boxes[LEG_LENGTH, i], boxes)
            flows = flows + load(hall.links, i * stride + j) * distance
        for k in range(hall.buckets[bucket], hall.buckets[bucket + 1], LANES):
            blocking = blocking + load(obstacles, 4 * width + k) * _overlap(
                leg, obstacles, k, width, zero, depth
            )

    rule = hall.rules[i]
    outside = nearest_region(hall, i, boxes[X, i], boxes[Y, i], boxes[HALF_X, i], boxes[HALF_Y, i])[1]
    penalty = total(crowding) + state.own_penalties[i] * hall.hardness * (
        total(blocking) + outside + boxes[MISS, i]
    )
    return total(flows) + rule.move_cost * boxes[MOVED, i], penalty


@inlined
def find_leg(hall: Hall, state: State, i: int) -> None:
    """Write facility i's shortest leg into `boxes`, whatever stands in its way."""
    boxes, segments = state.boxes, hall.segments
    x, y, half_x, half_y = boxes[X, i], boxes[Y, i], boxes[HALF_X, i], boxes[HALF_Y, i]
    nearest, least = 0, 1e30
    for segment in range(len(segments)):
        across = max(segments[segment, 0] - x, x - segments[segment, 2], 0.0)
        up = max(segments[segment, 1] - y, y - segments[segment, 3], 0.0)
        length = up - half_y + MISS_WEIGHT * across if up >= across else across - half_x + MISS_WEIGHT * up
        if length < least:
            nearest, least = segment, length
    left, bottom = segments[nearest, 0], segments[nearest, 1]
    foot_x, foot_y = min(max(x, left), segments[nearest, 2]), min(max(y, bottom), segments[nearest, 3])
    across, up, width = abs(foot_x - x), abs(foot_y - y), hall.rules[i].leg_half_width
    if up >= across:
        boxes[LEG_X, i], boxes[LEG_Y, i], boxes[LEG_HALF_X, i], boxes[LEG_HALF_Y, i] = (
            x,
            (y + foot_y) / 2,
            width,
            up / 2,
        )
        boxes[LEG_LENGTH, i], boxes[MISS, i] = abs(up - half_y) + across, across
    else:
        boxes[LEG_X, i], boxes[LEG_Y, i], boxes[LEG_HALF_X, i], boxes[LEG_HALF_Y, i] = (
            (x + foot_x) / 2,
            y,
            across / 2,
            width,
        )
        boxes[LEG_LENGTH, i], boxes[MISS, i] = abs(across - half_x) + up, up
    boxes[SEGMENT, i], boxes[ALONG, i] = nearest, foot_x - left + foot_y - bottom


@inlined
def measure_to_foot(hall: Hall, state: State, i: int) -> None:
    """Write column i of `to_feet`."""
    segment, along, leg = int(state.boxes[SEGMENT, i]), state.boxes[ALONG, i], state.boxes[LEG_LENGTH, i]
    first, second = hall.ends[segment, 0], hall.ends[segment, 1]
    back = hall.distances[first, second] - along
    for node in range(len(hall.distances)):
        state.to_feet[node, i] = leg + min(
            hall.distances[first, node] + along, hall.distances[second, node] + back
        )
