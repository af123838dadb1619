"""The annealer's moves. Each changes the order or the options of some bays, and marks them as changed."""

from enum import IntEnum

from flp.compiled import helper, inlined
from flp.compiled.rng import Stream, below, uniform
from flp.search.bays.sections import rounded_up, widths_at
from flp.search.bays.state import (
    BACK_ROW,
    BAY,
    COUNT,
    DEPTH,
    DOOR_X,
    DOOR_Y,
    FRONT_ROW,
    LEADING_SHARE,
    NOWHERE,
    ROW,
    SPACER,
    THROUGH,
    USED_DEPTH,
    VIOLATION,
    WIDTH,
    Scratch,
    State,
    Tables,
)

TOWARDS_PARTNER = 0.6  # the chance that a move aims near one that the room has a link with
NEAR_OF = 5  # rooms that are drawn, of which the one nearest that partner is aimed at
LONGER_RUN = 0.6  # the chance that a run takes in one more room


class Move(IntEnum):
    EXCHANGE = 0  # two rooms
    BESIDE = 1  # another room, in its row
    BEHIND = 2  # another room, back to back
    TO_BAY = 3  # which may be empty
    EXCHANGE_RUNS = 4  # of two bays; one of them may have no rooms
    REVERSE = 5  # a run
    CHANGE_ROW = 6
    SHIFT_SPARE = 7
    CHANGE_DEPTH = 8  # that a bay's rooms use
    RESHAPE = 9  # a group of copies


@helper
def propose(tables: Tables, state: State, scratch: Scratch, stream: Stream, move: int) -> None:
    i = tables.movable[below(stream, len(tables.movable))]
    other = tables.movable[below(stream, len(tables.movable))]
    if state.bays[int(state.rooms[other, BAY]), VIOLATION] > 0:  # such bays get twice the moves
        i = other
    bay = int(state.rooms[i, BAY])
    scratch.is_changed[bay] = True
    if move == Move.RESHAPE:
        _reshape(tables, state, scratch, stream)
    elif move == Move.CHANGE_DEPTH:
        _change_depth(tables, state, stream, i, bay)
    elif move == Move.SHIFT_SPARE:
        _shift_spare(state, stream, bay)
    elif move == Move.CHANGE_ROW:
        state.rooms[i, ROW] = (state.rooms[i, ROW] + 1 + below(stream, 2)) % 3
    elif move == Move.REVERSE:
        _reverse(state, stream, i, bay)
    elif move == Move.TO_BAY:
        _take_out(state, i)
        other_bay = below(stream, len(tables.frames))
        state.rooms[i, ROW] = THROUGH
        _put_in(state, scratch, i, other_bay, below(stream, int(state.bays[other_bay, COUNT]) + 1))
    else:
        j = _aim(tables, state, stream, i)
        if j == i:
            return
        if move == Move.EXCHANGE or (move == Move.EXCHANGE_RUNS and state.rooms[j, BAY] == bay):
            _exchange(state, scratch, i, j)
        elif move == Move.EXCHANGE_RUNS:
            _exchange_runs(state, scratch, stream, i, j)
        else:
            _join(state, scratch, stream, i, j, move == Move.BEHIND)


@inlined
def _aim(tables: Tables, state: State, stream: Stream, i: int) -> int:
    """A movable room, to whose place this one might go."""
    aim = tables.movable[below(stream, len(tables.movable))]
    if uniform(stream) > TOWARDS_PARTNER:
        return aim
    rooms = state.rooms
    partner = tables.partners[i, below(stream, tables.partners.shape[1])]
    if tables.rooms[i].host >= 0:
        partner = tables.rooms[i].host
    if rooms[partner, BAY] >= 0 and below(stream, 3) == 0:
        return partner
    least = NOWHERE
    for _ in range(NEAR_OF):
        j = tables.movable[below(stream, len(tables.movable))]
        distance = abs(rooms[j, DOOR_X] - rooms[partner, DOOR_X]) + abs(
            rooms[j, DOOR_Y] - rooms[partner, DOOR_Y]
        )
        if distance < least and j != i:
            least = distance
            aim = j
    return aim


@inlined
def _position_of(state: State, i: int) -> int:
    bay = int(state.rooms[i, BAY])
    position = 0
    while state.order[bay, position] != i:
        position += 1
    return position


@helper
def _take_out(state: State, i: int) -> None:
    bay, position = int(state.rooms[i, BAY]), _position_of(state, i)
    state.bays[bay, COUNT] -= 1
    for later in range(position, int(state.bays[bay, COUNT])):
        state.order[bay, later] = state.order[bay, later + 1]
    if position < state.bays[bay, SPACER]:
        state.bays[bay, SPACER] -= 1


@helper
def _put_in(state: State, scratch: Scratch, i: int, bay: int, position: int) -> None:
    for later in range(int(state.bays[bay, COUNT]), position, -1):
        state.order[bay, later] = state.order[bay, later - 1]
    state.order[bay, position] = i
    state.rooms[i, BAY] = bay
    state.bays[bay, COUNT] += 1
    if position <= state.bays[bay, SPACER]:
        state.bays[bay, SPACER] += 1
    scratch.is_changed[bay] = True


@inlined
def _exchange(state: State, scratch: Scratch, i: int, j: int) -> None:
    rooms = state.rooms
    position, other_position = _position_of(state, i), _position_of(state, j)
    state.order[int(rooms[i, BAY]), position] = j
    state.order[int(rooms[j, BAY]), other_position] = i
    scratch.is_changed[int(rooms[j, BAY])] = True
    for column in (BAY, ROW):
        rooms[i, column], rooms[j, column] = rooms[j, column], rooms[i, column]


@inlined
def _join(state: State, scratch: Scratch, stream: Stream, i: int, j: int, is_behind: bool) -> None:
    rooms = state.rooms
    _take_out(state, i)
    rooms[i, ROW] = rooms[j, ROW]
    comes_after = below(stream, 2)
    if is_behind:
        if rooms[j, ROW] == THROUGH:
            rooms[j, ROW] = FRONT_ROW if comes_after else BACK_ROW
        comes_after = int(rooms[j, ROW] == FRONT_ROW)
        rooms[i, ROW] = BACK_ROW if comes_after else FRONT_ROW
    _put_in(state, scratch, i, int(rooms[j, BAY]), _position_of(state, j) + comes_after)


@inlined
def _run_length(stream: Stream, least: int, most: int) -> int:
    length = least
    while length < most and uniform(stream) < LONGER_RUN:
        length += 1
    return length


@inlined
def _exchange_runs(state: State, scratch: Scratch, stream: Stream, i: int, j: int) -> None:
    """They begin with the two rooms."""
    bay, other_bay = int(state.rooms[i, BAY]), int(state.rooms[j, BAY])
    position, other_position = _position_of(state, i), _position_of(state, j)
    length = _run_length(stream, 1, int(state.bays[bay, COUNT]) - position)
    total = length + _run_length(stream, 0, int(state.bays[other_bay, COUNT]) - other_position)
    for k in range(total):
        scratch.run[k] = state.order[bay, position] if k < length else state.order[other_bay, other_position]
        _take_out(state, scratch.run[k])
    step = below(stream, 2)  # with none, each goes before the last, which turns the runs round
    for k in range(length):
        _put_in(state, scratch, scratch.run[k], other_bay, other_position + step * k)
    for k in range(total - length):
        _put_in(state, scratch, scratch.run[length + k], bay, position + step * k)


@inlined
def _reverse(state: State, stream: Stream, i: int, bay: int) -> None:
    one, other = _position_of(state, i), below(stream, int(state.bays[bay, COUNT]))
    low, high = min(one, other), max(one, other)
    while low < high:
        state.order[bay, low], state.order[bay, high] = state.order[bay, high], state.order[bay, low]
        low += 1
        high -= 1


@inlined
def _shift_spare(state: State, stream: Stream, bay: int) -> None:
    count = int(state.bays[bay, COUNT])
    kind = below(stream, 3)
    if kind == 0:
        state.bays[bay, SPACER] = below(stream, count + 1)
        state.bays[bay, LEADING_SHARE] = 0
    elif kind == 1:
        state.bays[bay, SPACER] = count
        state.bays[bay, LEADING_SHARE] = below(stream, 2)
    else:
        state.bays[bay, LEADING_SHARE] = uniform(stream)


@inlined
def _change_depth(tables: Tables, state: State, stream: Stream, i: int, bay: int) -> None:
    """To the bay's whole depth, or to one that suits the room and leaves usable floor behind."""
    room, frame = tables.rooms[i], tables.frames[bay]
    depth = rounded_up(tables, room.least_depth + uniform(stream) * (room.most_depth - room.least_depth))
    if room.shape >= 0:
        depth = state.shapes[room.shape, frame.axis, DEPTH]
    leaves_floor = depth <= frame.depth - tables.scalars.usable
    state.bays[bay, USED_DEPTH] = depth if leaves_floor and below(stream, 2) else frame.depth


@inlined
def _reshape(tables: Tables, state: State, scratch: Scratch, stream: Stream) -> None:
    """Copies take another width, or the depth of a bay, or of half of one."""
    i = tables.copies[below(stream, len(tables.copies))]
    room = tables.rooms[i]
    depth = state.shapes[room.shape, 0, DEPTH]
    kind = below(stream, 4)
    if kind == 0:
        depth = state.bays[int(state.rooms[i, BAY]), USED_DEPTH] / (1 + below(stream, 2))
    elif kind == 1:
        depth = state.bays[below(stream, len(tables.frames)), USED_DEPTH]
    depth = min(max(depth, room.least_depth), room.most_depth)
    least, most = widths_at(tables, i, depth)
    width = min(rounded_up(tables, least + (most - least) * uniform(stream) ** 2), most)
    for axis in range(2):
        state.shapes[room.shape, axis, DEPTH] = depth
        state.shapes[room.shape, axis, WIDTH] = width
    for j in tables.movable:
        if tables.rooms[j].shape == room.shape:
            scratch.is_changed[int(state.rooms[j, BAY])] = True
