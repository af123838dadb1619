"""The annealer's moves. Each writes its proposal into `state.changes`, and returns how many rows it took."""

import math
from enum import IntEnum

import numpy as np

from flp.compiled import inlined
from flp.compiled.rng import Stream, below, uniform
from flp.search.rectangles.pricing import bucket_at, nearest_region
from flp.search.rectangles.state import CLEARANCE, HALF_X, HALF_Y, PARTNERS, Hall, State, X, Y

HOME = -1.0  # in place of a half side: the facility goes back to where it stands today


class Move(IntEnum):
    SHIFT = 0  # a small step
    RESHAPE = 1  # turn a machine or stretch a room, about a corner, a side or the centre
    ABUT = 2  # jump flush against another facility
    ABUT_OBSTACLE = 3  # or against an aisle or obstacle, near a partner
    JUMP = 4  # to anywhere
    EXCHANGE = 5
    ROW_INSERT = 6  # as ABUT, but the old row closes up and the new one makes room
    ROW_EXCHANGE = 7  # as EXCHANGE, but both rows give way by the difference in size
    ROW_SHIFT = 8  # a facility and all beyond it in its row
    GO_HOME = 9


@inlined
def _change(
    hall: Hall,
    state: State,
    row: int,
    i: int,
    axis: int,
    along: float,
    across: float,
    half_along: float,
    half_across: float,
) -> int:
    """Propose a box given along and across an axis, pushed into the nearest region that is open to it."""
    x, y, half_x, half_y = (
        (across, along, half_across, half_along) if axis else (along, across, half_along, half_across)
    )
    region, excess = nearest_region(hall, i, x, y, half_x, half_y)
    if excess > 0:
        limits = hall.regions
        x = min(
            max(x, limits[region, 0] + half_x, limits[region, 2] - half_x),
            limits[region, 4] + half_x,
            limits[region, 6] - half_x,
        )
        y = min(
            max(y, limits[region, 1] + half_y, limits[region, 3] - half_y),
            limits[region, 5] + half_y,
            limits[region, 7] - half_y,
        )
    changes = state.changes
    changes[row, 0], changes[row, 1], changes[row, 2], changes[row, 3], changes[row, 4] = (
        i,
        x,
        y,
        half_x,
        half_y,
    )
    return row + 1


@inlined
def _shaped(hall: Hall, state: State, i: int, axis: int, wanted: float) -> tuple[float, float]:
    """The half sides along and across an axis that facility i may take, the first nearest to `wanted`."""
    rule, along, across = hall.rules[i], state.boxes[HALF_X + axis, i], state.boxes[HALF_Y - axis, i]
    if rule.quarter_area > 0:
        along = min(max(wanted, rule.least_half), rule.quarter_area / rule.least_half)
        return along, rule.quarter_area / along
    if rule.may_turn and abs(across - wanted) < abs(along - wanted):
        return across, along
    return along, across


@inlined
def _signed(stream: Stream) -> float:
    return 2 * uniform(stream) - 1


@inlined
def _alignment(stream: Stream) -> int:
    """−1, 0 or 1: by the lower edge, the centre or the upper edge."""
    return below(stream, 3) - 1


@inlined
def _give_way(
    hall: Hall, state: State, rows: int, axis: int, i: int, j: int, at_j: float, room: float, share: float
) -> int:
    """The row through j opens by `room` at `at_j`, and the row through i closes by as much at i.

    `share` of that falls to the facilities beyond the spot, and the rest to those before it.
    """
    boxes = state.boxes
    for k in hall.movable:
        along, across, half_across = boxes[X + axis, k], boxes[Y - axis, k], boxes[HALF_Y - axis, k]
        shift = 0.0
        if abs(across - boxes[Y - axis, j]) < max(half_across, boxes[HALF_Y - axis, j]):
            shift += room * (share - (along < at_j))
        if i >= 0 and abs(across - boxes[Y - axis, i]) < max(half_across, boxes[HALF_Y - axis, i]):
            shift -= room * (share - (along < boxes[X + axis, i]))
        if shift != 0 and k != state.changes[0, 0] and k != state.changes[min(rows, 2) - 1, 0]:
            rows = _change(
                hall, state, rows, k, axis, along + shift, across, boxes[HALF_X + axis, k], half_across
            )
    return rows


@inlined
def propose(hall: Hall, state: State, stream: Stream, move: int, i: int, step: float) -> int:
    """`step` is the length of a small step at this temperature."""
    boxes, axis = state.boxes, below(stream, 2)
    along, across = np.float64(boxes[X + axis, i]), np.float64(boxes[Y - axis, i])
    half_along, half_across = np.float64(boxes[HALF_X + axis, i]), np.float64(boxes[HALF_Y - axis, i])
    stride = step * _signed(stream) * (1 << below(stream, 4))
    if move == Move.SHIFT or move == Move.ROW_SHIFT:
        rows = _change(hall, state, 0, i, axis, along + stride, across, half_along, half_across)
        if move == Move.SHIFT:
            return rows
        share = 1.0 * below(stream, 2)
        return _give_way(hall, state, rows, axis, -1, i, along, stride * (2 * share - 1), share)
    if move == Move.RESHAPE:
        is_small = hall.rules[i].quarter_area > 0 and below(stream, 8) > 0
        new_along, new_across = _shaped(
            hall, state, i, axis, half_along * math.exp(2 * stride) if is_small else half_across
        )
        along += _alignment(stream) * (half_along - new_along)
        across += _alignment(stream) * (half_across - new_across)
        return _change(hall, state, 0, i, axis, along, across, new_along, new_across) * (
            new_along != half_along
        )
    if move == Move.GO_HOME:
        state.changes[0, 0], state.changes[0, 3] = i, HOME
        return 1

    j = hall.partners[i, below(stream, PARTNERS)] if below(stream, 2) else below(stream, len(hall.rules))
    other_along, other_across = np.float64(boxes[X + axis, j]), np.float64(boxes[Y - axis, j])
    other_half_along, other_half_across = max(0.0, boxes[HALF_X + axis, j]), max(0.0, boxes[HALF_Y - axis, j])
    if j == i:
        return 0
    if move == Move.EXCHANGE or move == Move.ROW_EXCHANGE:
        if not hall.rules[j].is_movable:
            return 0
        # Each takes the other's depth as far as it can, and keeps to the same edge.
        own_across, own_along = _shaped(hall, state, i, 1 - axis, other_half_across)
        new_across, new_along = _shaped(hall, state, j, 1 - axis, half_across)
        edge, end = _alignment(stream), _alignment(stream)
        to_along = other_along + end * (other_half_along - own_along)
        back_along = along + end * (half_along - new_along)
        room, share = 2 * (own_along - other_half_along), (1 - end) / 2
        if abs(across - other_across) < max(half_across, other_half_across):  # one row: its two ends stay
            outward = math.copysign(1.0, other_along - along)
            to_along = other_along + outward * (other_half_along - own_along)
            back_along = along - outward * (half_along - new_along)
        rows = _change(
            hall,
            state,
            0,
            i,
            axis,
            to_along,
            other_across + edge * (other_half_across - own_across),
            own_along,
            own_across,
        )
        rows = _change(
            hall,
            state,
            rows,
            j,
            axis,
            back_along,
            across + edge * (half_across - new_across),
            new_along,
            new_across,
        )
        return (
            rows
            if move == Move.EXCHANGE
            else _give_way(hall, state, rows, axis, i, j, other_along, room, share)
        )

    gap, side = max(boxes[CLEARANCE, i], boxes[CLEARANCE, j]), 2 * below(stream, 2) - 1
    wanted = (half_across, half_along, other_half_across, other_half_across)[below(stream, 4)]
    new_across, new_along = _shaped(hall, state, i, 1 - axis, wanted)
    to_along = other_along + side * (other_half_along + gap + new_along)
    to_across = other_across + _alignment(stream) * (other_half_across - new_across)
    if move == Move.JUMP:
        to_along, to_across = (
            _signed(stream) * (hall.half_x, hall.half_y)[axis],
            _signed(stream) * (hall.half_y, hall.half_x)[axis],
        )
    elif move == Move.ABUT_OBSTACLE:
        bucket, obstacles = bucket_at(hall, boxes[X, j], boxes[Y, j]), hall.obstacles
        count = hall.buckets[bucket + 1] - hall.buckets[bucket]
        if count == 0:
            return 0
        k = hall.buckets[bucket] + below(stream, count)
        while obstacles[HALF_X, k] < 0:
            k = hall.buckets[bucket] + below(stream, count)
        axis = int(obstacles[HALF_Y, k] < obstacles[HALF_X, k])  # against its long side
        new_across, new_along = _shaped(hall, state, i, 1 - axis, wanted)
        to_along = obstacles[X + axis, k] + side * (
            obstacles[HALF_X + axis, k] + boxes[CLEARANCE, i] * obstacles[4, k] + new_along
        )
        to_across = boxes[Y - axis, j] + 2 * _signed(stream) * uniform(stream)
    elif move == Move.ROW_INSERT:
        room, share, spot = 2 * new_along + gap, below(stream, 3) / 2, other_along + side * 1e-4
        to_along += room * (share - (side > 0))
        if abs(across - other_across) < max(half_across, other_half_across):  # j also moves as the row closes
            to_along -= room * (share - (other_along < along))
        rows = _change(hall, state, 0, i, axis, to_along, to_across, new_along, new_across)
        return _give_way(hall, state, rows, axis, i, j, spot, room, share)
    return _change(hall, state, 0, i, axis, to_along, to_across, new_along, new_across)
