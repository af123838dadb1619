"""How a bay's rooms fall into sections, and the sizes that each can take there."""

import math

from flp.compiled import inlined
from flp.search.bays.state import (
    BACK_ROW,
    COUNT,
    DEPTH,
    FRONT_ROW,
    NOWHERE,
    ROW,
    THROUGH,
    USED_DEPTH,
    WIDTH,
    Scratch,
    State,
    Tables,
)

OWN_DEPTH, LEAST_WIDTH, MOST_WIDTH = range(3)  # the columns of `Scratch.sizes`
END, SPLIT, LEAST_LENGTH, MOST_LENGTH = range(4)  # those of `Scratch.sections`
ANY_VIOLATION = 0.25  # counted beside its size, so that the last hair of one is undone


@inlined
def missed_by(tables: Tables, length: float) -> float:
    return length + ANY_VIOLATION if length > tables.scalars.touching else 0.0


@inlined
def rounded_up(tables: Tables, length: float) -> float:
    return math.ceil((length - tables.scalars.touching) / tables.scalars.step) * tables.scalars.step


@inlined
def row_of(state: State, i: int) -> int:
    """A room that goes through its bay is a front row by itself."""
    return BACK_ROW if state.rooms[i, ROW] == BACK_ROW else FRONT_ROW


@inlined
def size_sections(tables: Tables, state: State, scratch: Scratch, bay: int) -> tuple[int, float]:
    """Write the bay's `sections`, and its rooms' `sizes`. Returns their number, and their violation."""
    used = state.bays[bay, USED_DEPTH]
    number = start = 0
    violation = 0.0
    while start < state.bays[bay, COUNT]:
        end = _end_of_section(state, bay, start)
        split = _split(tables, state, bay, start, end)
        least_front = least_back = most_front = most_back = 0.0
        for position in range(start, end):
            i = state.order[bay, position]
            is_back = row_of(state, i) == BACK_ROW
            violation += _size_room(tables, state, scratch, i, bay, used - split if is_back else split)
            if is_back:
                least_back += scratch.sizes[i, LEAST_WIDTH]
                most_back += scratch.sizes[i, MOST_WIDTH]
            else:
                least_front += scratch.sizes[i, LEAST_WIDTH]
                most_front += scratch.sizes[i, MOST_WIDTH]
        least = max(least_front, least_back)
        most = min(most_front, most_back) if most_front > 0 and most_back > 0 else most_front + most_back
        scratch.sections[number, END] = end
        scratch.sections[number, SPLIT] = split
        scratch.sections[number, LEAST_LENGTH] = least
        scratch.sections[number, MOST_LENGTH] = max(least, most)
        number += 1
        start = end
    return number, violation


@inlined
def _end_of_section(state: State, bay: int, start: int) -> int:
    """Its front row comes first in the order, and then its back row."""
    end = start + 1
    while end < state.bays[bay, COUNT]:
        last = state.rooms[state.order[bay, end - 1], ROW]
        following = state.rooms[state.order[bay, end], ROW]
        if last == THROUGH or following == THROUGH or following < last:
            break
        end += 1
    return end


@inlined
def _split(tables: Tables, state: State, bay: int, start: int, end: int) -> float:
    """The depth of the front row: that which makes both rows equally long, as far as the rooms allow."""
    used = state.bays[bay, USED_DEPTH]
    if row_of(state, state.order[bay, end - 1]) == FRONT_ROW:
        return used
    if row_of(state, state.order[bay, start]) == BACK_ROW:
        return 0.0
    front_area = back_area = least_front = least_back = 0.0
    most_front = most_back = NOWHERE
    for position in range(start, end):
        i = state.order[bay, position]
        least, most = _depths(tables, state, i, bay)
        if row_of(state, i) == BACK_ROW:
            back_area += tables.rooms[i].area
            least_back = max(least_back, least)
            most_back = min(most_back, most)
        else:
            front_area += tables.rooms[i].area
            least_front = max(least_front, least)
            most_front = min(most_front, most)
    if least_front + least_back > used + tables.scalars.touching:
        return used * least_front / (least_front + least_back)
    split = rounded_up(tables, used * front_area / (front_area + back_area))
    split = min(max(split, used - most_back), most_front)
    return min(max(split, least_front), used - least_back)


@inlined
def _depths(tables: Tables, state: State, i: int, bay: int) -> tuple[float, float]:
    """The least and the most that a room can have."""
    room = tables.rooms[i]
    margins = room.outer_margin + room.inner_margin
    if room.shape < 0:
        return room.least_depth + margins, room.most_depth + margins
    depth = state.shapes[room.shape, tables.frames[bay].axis, DEPTH] + margins
    return depth, depth


@inlined
def _size_room(tables: Tables, state: State, scratch: Scratch, i: int, bay: int, row_depth: float) -> float:
    """With its margins. Returns the violation of a row that is too shallow for it."""
    room = tables.rooms[i]
    least_depth, most_depth = _depths(tables, state, i, bay)
    margins = room.outer_margin + room.inner_margin
    depth = min(max(row_depth, margins + tables.scalars.step), most_depth)
    if room.shape < 0:
        least, most = widths_at(tables, i, depth - margins)
    else:
        least = most = state.shapes[room.shape, tables.frames[bay].axis, WIDTH]
    scratch.sizes[i, OWN_DEPTH] = depth
    scratch.sizes[i, LEAST_WIDTH] = least + 2 * room.side_margin
    scratch.sizes[i, MOST_WIDTH] = most + 2 * room.side_margin
    return missed_by(tables, least_depth - row_depth)


@inlined
def widths_at(tables: Tables, i: int, depth: float) -> tuple[float, float]:
    """The least and the most that a room of this depth can have."""
    room = tables.rooms[i]
    least = max(room.area / depth, depth / room.aspect, room.least_side)
    most = max(least, min(room.most_area / depth, depth * room.aspect))
    return min(rounded_up(tables, least), most), most
