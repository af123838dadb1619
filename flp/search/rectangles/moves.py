"""The annealer's moves. A proposal is one or more rows of `state.changes`.

Each move draws an axis, and sees boxes along and across it, so that one piece of code serves x and y.
A row is the boxes that lie abreast of one another along that axis.
"""

import math
from enum import IntEnum
from typing import Any, NamedTuple

from flp.compiled import inlined, wide
from flp.compiled.rng import Stream, below, uniform
from flp.model.arrays import Floats, Ints
from flp.search.rectangles.pricing import bucket_at
from flp.search.rectangles.state import CLEARANCE, HALF_X, HALF_Y, IS_SOLID, State, Tables, X, Y

HOME = -1.0  # in place of a half side: the facility goes back to where it stands today
STRIDES = 4  # a step is 1, 2, 4 or 8 times the small one, so that no one length needs tuning
TURN_ONE_IN = 8  # of a room's reshapings; the others stretch it a little
BESIDE = 1e-4  # just past a facility's centre, where its row opens


class Move(IntEnum):
    SHIFT = 0  # a small step
    ROW_SHIFT = 1  # the same, with all that are beyond it in its row
    RESHAPE = 2  # turn a machine or stretch a room, about a corner, a side or the centre
    GO_HOME = 3
    EXCHANGE = 4
    ROW_EXCHANGE = 5  # the same, but both rows give way by the difference in size
    ABUT = 6  # jump flush against another facility
    ROW_INSERT = 7  # the same, but the old row closes up and the new one makes room
    ABUT_OBSTACLE = 8  # jump flush against an aisle or an obstacle, near a partner
    JUMP = 9  # to anywhere


class Box(NamedTuple):
    along: float
    across: float
    half_along: float
    half_across: float


class Gap(NamedTuple):
    """A row that opens by `room` at `spot`: by `share` of it forwards, and by the rest backwards."""

    row: Box
    spot: float
    room: float
    share: float


@inlined
def _box(table: Floats, k: int, axis: int) -> Box:
    halves = max(0.0, wide(table[HALF_X + axis, k])), max(0.0, wide(table[HALF_Y - axis, k]))
    return Box(wide(table[X + axis, k]), wide(table[Y - axis, k]), halves[0], halves[1])


@inlined
def _write(changes: Floats, row: int, i: int, axis: int, box: Box) -> None:
    changes[row, 0], changes[row, 1 + X + axis], changes[row, 1 + Y - axis] = i, box.along, box.across
    changes[row, 1 + HALF_X + axis], changes[row, 1 + HALF_Y - axis] = box.half_along, box.half_across


@inlined
def _shaped(rule: Any, box: Box, half_across: float) -> Box:
    """The box about the same centre, in the shape allowed that comes nearest to that half side."""
    if rule.quarter_area > 0:
        half_across = min(max(half_across, wide(rule.least_half)), wide(rule.quarter_area / rule.least_half))
        return Box(box.along, box.across, rule.quarter_area / half_across, half_across)
    if rule.may_turn and abs(box.half_along - half_across) < abs(box.half_across - half_across):
        return Box(box.along, box.across, box.half_across, box.half_along)
    return box


@inlined
def _aligned(box: Box, other: Box, end: float, edge: float) -> Box:
    """The box laid over another. `end` and `edge` are −1, 0 or 1: the lower sides, centres or upper sides."""
    along = other.along + end * (other.half_along - box.half_along)
    return Box(
        along, other.across + edge * (other.half_across - box.half_across), box.half_along, box.half_across
    )


@inlined
def _shifted(box: Box, length: float) -> Box:
    return Box(box.along + length, box.across, box.half_along, box.half_across)


@inlined
def _abreast(box: Box, other: Box) -> bool:
    return abs(box.across - other.across) < max(box.half_across, other.half_across)


@inlined
def _push(gap: Gap, box: Box) -> float:
    return gap.room * (gap.share - (box.along < gap.spot)) * _abreast(box, gap.row)


@inlined
def _give_way(state: State, movable: Ints, rows: int, axis: int, opening: Gap, closing: Gap) -> int:
    """Add a change for each box that the gaps push, but for those in the first `rows` changes."""
    first, last = state.changes[0, 0], state.changes[rows - 1, 0]
    for position in range(len(movable)):
        k = movable[position]
        box = _box(state.boxes, k, axis)
        length = _push(opening, box) + _push(closing, box)
        if length != 0 and k != first and k != last:
            _write(state.changes, rows, k, axis, _shifted(box, length))
            rows += 1
    return rows


@inlined
def propose(tables: Tables, state: State, stream: Stream, move: int, i: int, step: float) -> int:
    """Write a move of facility i into `state.changes`, and return its number of rows, which may be 0.

    `step` is the length of a small step at this temperature.
    """
    boxes = state.boxes
    rule = tables.rules[i]
    axis = below(stream, 2)
    end, edge = below(stream, 3) - 1.0, below(stream, 3) - 1.0
    stride = step * (2 * uniform(stream) - 1) * (1 << below(stream, STRIDES))
    own = new = _box(boxes, i, axis)
    opening = closing = Gap(own, own.along, 0.0, 0.0)
    rows = 1
    if move <= Move.ROW_SHIFT:
        new = _shifted(own, stride)
        if move == Move.ROW_SHIFT:
            share = 1.0 * below(stream, 2)
            opening = Gap(own, own.along, stride * (2 * share - 1), share)
    elif move == Move.RESHAPE:
        stretches = rule.quarter_area > 0 and below(stream, TURN_ONE_IN) > 0
        wanted = own.half_across * math.exp(2 * stride) if stretches else own.half_along
        new = _aligned(_shaped(rule, own, wanted), own, end, edge)
        rows = int(new.half_across != own.half_across)
    elif move == Move.GO_HOME:
        new = Box(0.0, 0.0, HOME, HOME)
    else:
        j = (
            tables.partners[i, below(stream, tables.partners.shape[1])]
            if below(stream, 2)
            else below(stream, len(tables.rules))
        )
        other = _box(boxes, j, axis)
        if j == i or (move <= Move.ROW_EXCHANGE and not tables.rules[j].is_movable):
            return 0
        if move <= Move.ROW_EXCHANGE:  # each takes the other's depth, as far as it can
            other_end = end
            if _abreast(own, other):  # the outer ends of the two stay where they are
                end = math.copysign(1.0, other.along - own.along)
                other_end = -end
            new = _aligned(_shaped(rule, own, other.half_across), other, end, edge)
            back = _aligned(_shaped(tables.rules[j], other, own.half_across), own, other_end, edge)
            _write(state.changes, rows, j, axis, back)
            rows += 1
            room = 2 * (new.half_along - other.half_along) if move == Move.ROW_EXCHANGE else 0.0
            share = (1 - end) / 2
            opening = Gap(other, other.along, room, share)
            closing = Gap(own, own.along, -room, share)
        else:
            clearance = wide(max(boxes[CLEARANCE, i], boxes[CLEARANCE, j]))
            side = 2.0 * below(stream, 2) - 1
            if move >= Move.ABUT_OBSTACLE:
                other = Box(
                    tables.half_sides[axis] * (2 * uniform(stream) - 1),
                    tables.half_sides[1 - axis] * (2 * uniform(stream) - 1),
                    0.0,
                    0.0,
                )
                bucket = bucket_at(tables, boxes[X, j], boxes[Y, j])
                if move == Move.ABUT_OBSTACLE and tables.buckets[bucket, 1] > 0:
                    k = tables.buckets[bucket, 0] + below(stream, tables.buckets[bucket, 1])
                    axis = int(
                        tables.obstacles[HALF_Y, k] < tables.obstacles[HALF_X, k]
                    )  # against its long side
                    own, other = _box(boxes, i, axis), _box(tables.obstacles, k, axis)
                    near = boxes[Y - axis, j] + 2 * (2 * uniform(stream) - 1) * uniform(stream)
                    other, edge = Box(other.along, near, other.half_along, own.half_across), 0.0
                    clearance = wide(boxes[CLEARANCE, i] * tables.obstacles[IS_SOLID, k])
            wanted = (own.half_across, own.half_along, other.half_across, other.half_across)[below(stream, 4)]
            new = _aligned(_shaped(rule, own, wanted), other, side, edge)
            room = 2 * new.half_along + clearance
            new = _shifted(new, side * room)
            if move == Move.ROW_INSERT:
                opening = Gap(other, other.along + side * BESIDE, room, (1 - end) / 2)
                closing = Gap(own, own.along, -room, opening.share)
                new = _shifted(new, _push(opening, other) + _push(closing, other))
    _write(state.changes, 0, i, axis, new)
    return _give_way(state, tables.movable, rows, axis, opening, closing) if opening.room != 0 else rows
