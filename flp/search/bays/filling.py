"""From the order of a bay's rooms to their boxes, and the price of the floor that they leave.

Rooms grow where that closes a gap. A gap that is too long for that stays whole, as spare floor.
"""

from flp.compiled import inlined
from flp.compiled.boxes import Box, put_box
from flp.search.bays.doors import longest_frontage, set_door
from flp.search.bays.sections import (
    END,
    LEAST_LENGTH,
    LEAST_WIDTH,
    MOST_LENGTH,
    MOST_WIDTH,
    OWN_DEPTH,
    SPLIT,
    missed_by,
    rounded_up,
    row_of,
    size_sections,
)
from flp.search.bays.state import (
    BACK_ROW,
    BODY,
    COST,
    FRONT_ROW,
    LEADING_SHARE,
    NOWHERE,
    SPACER,
    USED_DEPTH,
    VIOLATION,
    Scratch,
    State,
    Tables,
)

# Prices, where moving an average room by its own side costs 1. Areas count in average rooms.
WASTE_PRICE = 7.0  # of floor that cannot be reached
NOTCH_PRICE = 1.0  # of floor behind or between rooms that can be reached, but breaks the line of the walls
ANY_NOTCH_PRICE = 0.6  # of each place behind or between rooms, however small
PIECE_PRICE = 0.2  # of each piece of spare floor, so that there are few
VOID_PRICE = 0.8  # of floor that is sealed in, however little
SLIM_PRICE = 0.1  # of a room that is twice as long as wide
ANY_EXCESS, EXCESS_SLOPE = 0.04, 0.5  # an overfull bay counts lightly, since most good moves pass through one
LOCATION_SLOPE = 0.2  # of the distance to where a room must be: it mostly has to jump there, not to creep


@inlined
def fill_bay(tables: Tables, state: State, scratch: Scratch, bay: int, most_violation: float) -> None:
    """Write its rooms' boxes and doors, and its own cost and violation.

    If the sizes alone exceed `most_violation`, it writes only that.
    """
    frame, usable = tables.frames[bay], tables.scalars.usable
    count, violation = size_sections(tables, state, scratch, bay)
    least = headroom = 0.0
    for number in range(count):
        least += scratch.sections[number, LEAST_LENGTH]
        headroom += scratch.sections[number, MOST_LENGTH] - scratch.sections[number, LEAST_LENGTH]
    slack = frame.length - least
    is_overfull = slack < -tables.scalars.touching
    state.bays[bay, COST] = 0.0
    state.bays[bay, VIOLATION] = violation + (ANY_EXCESS - EXCESS_SLOPE * slack if is_overfull else 0.0)
    if state.bays[bay, VIOLATION] > most_violation:
        return
    squeeze = frame.length / least if is_overfull else 1.0
    growth = _growth(tables, slack, headroom)
    spare = max(slack - growth, 0.0)
    leading = _leading(tables, spare, state.bays[bay, LEADING_SHARE])

    along = leading
    spacer_at = -1.0
    start = 0
    sealed = 0.0
    for number in range(count):
        if spacer_at < 0 and start >= state.bays[bay, SPACER]:
            spacer_at = along
            along += spare - leading
        own_headroom = scratch.sections[number, MOST_LENGTH] - scratch.sections[number, LEAST_LENGTH]
        extra = _share_of(tables, growth, own_headroom, headroom)
        growth -= extra
        headroom -= own_headroom
        length = squeeze * (scratch.sections[number, LEAST_LENGTH] + extra)
        end = int(scratch.sections[number, END])
        for row in range(2):
            split = scratch.sections[number, SPLIT]
            sealed += _fill_row(tables, state, scratch, bay, (start, end), row, split, (along, length))
        along += length
        start = end
    spacer_at = along if spacer_at < 0 else spacer_at

    has_opening = False
    for low, length in ((0.0, leading), (spacer_at, spare - leading)):
        if length > tables.scalars.touching:
            is_open = _is_open(tables, bay, _box_in(tables, bay, low, low + length, 0.0, frame.depth))
            state.bays[bay, COST] += (
                PIECE_PRICE if is_open else VOID_PRICE + WASTE_PRICE * length * frame.depth
            )
            has_opening |= is_open
    unused_depth = frame.depth - state.bays[bay, USED_DEPTH]
    sealed += unused_depth * (frame.length - spare)
    is_reached = has_opening and unused_depth >= usable
    if is_reached:
        state.bays[bay, COST] += NOTCH_PRICE * sealed
    elif sealed > tables.scalars.touching:
        state.bays[bay, COST] += VOID_PRICE + WASTE_PRICE * sealed


@inlined
def _growth(tables: Tables, slack: float, headroom: float) -> float:
    """How much of the slack the rooms take up."""
    leaves_spare_floor = slack > headroom and slack >= tables.scalars.usable
    return 0.0 if leaves_spare_floor else max(min(slack, headroom), 0.0)


@inlined
def _share_of(tables: Tables, growth: float, own_headroom: float, headroom: float) -> float:
    """Of the growth that is left, for one of those whose headroom is left."""
    if growth <= 0 or own_headroom <= 0:
        return 0.0
    return min(rounded_up(tables, growth * own_headroom / max(headroom, own_headroom)), own_headroom, growth)


@inlined
def _leading(tables: Tables, spare: float, share: float) -> float:
    """The spare length before the first room. Neither piece is too short to be used."""
    leading = rounded_up(tables, spare * share)
    if min(leading, spare - leading) >= tables.scalars.usable:
        return leading
    return spare if share > 0.5 else 0.0


@inlined
def _fill_row(
    tables: Tables,
    state: State,
    scratch: Scratch,
    bay: int,
    positions: tuple[int, int],
    row: int,
    split: float,
    stretch: tuple[float, float],
) -> float:
    """One row of a section, over a `stretch` with a start and a length. Returns the area that it seals in."""
    frame = tables.frames[bay]
    least = headroom = 0.0
    for position in range(positions[0], positions[1]):
        i = state.order[bay, position]
        if row_of(state, i) == row:
            least += scratch.sizes[i, LEAST_WIDTH]
            headroom += scratch.sizes[i, MOST_WIDTH] - scratch.sizes[i, LEAST_WIDTH]
    if least == 0:
        return 0.0
    along, length = stretch
    squeeze = min(length / least, 1.0)
    growth = _growth(tables, length - least, headroom)
    outer = frame.depth if row == BACK_ROW else 0.0
    inward = -1.0 if row == BACK_ROW else 1.0
    row_depth = split if row == FRONT_ROW else state.bays[bay, USED_DEPTH] - split
    inner = outer + inward * row_depth
    sealed = 0.0
    for position in range(positions[0], positions[1]):
        i = state.order[bay, position]
        if row_of(state, i) != row:
            continue
        own_headroom = scratch.sizes[i, MOST_WIDTH] - scratch.sizes[i, LEAST_WIDTH]
        extra = _share_of(tables, growth, own_headroom, headroom)
        growth -= extra
        headroom -= own_headroom
        end = along + squeeze * (scratch.sizes[i, LEAST_WIDTH] + extra)
        back = outer + inward * scratch.sizes[i, OWN_DEPTH]
        room = tables.rooms[i]
        front, rear = outer + inward * room.outer_margin, back - inward * room.inner_margin
        body = _box_in(tables, bay, along + room.side_margin, end - room.side_margin, front, rear)
        _place(
            tables,
            state,
            i,
            bay,
            body,
            _box_in(tables, bay, along + room.side_margin, end - room.side_margin, outer, rear),
        )
        sealed += _notch(tables, state, bay, _box_in(tables, bay, along, end, back, inner))
        along = end
    return sealed + _notch(tables, state, bay, _box_in(tables, bay, along, stretch[0] + length, outer, inner))


@inlined
def _box_in(tables: Tables, bay: int, start: float, end: float, one_level: float, other_level: float) -> Box:
    """Lengths count from the bay's start, and levels from its front."""
    frame = tables.frames[bay]
    one, other = frame.front + frame.inward * one_level, frame.front + frame.inward * other_level
    if frame.axis == 0:
        return frame.start + start, min(one, other), frame.start + end, max(one, other)
    return min(one, other), frame.start + start, max(one, other), frame.start + end


@inlined
def _is_open(tables: Tables, bay: int, box: Box) -> bool:
    return longest_frontage(tables, bay, box)[0] >= tables.scalars.usable - tables.scalars.touching


@inlined
def _notch(tables: Tables, state: State, bay: int, box: Box) -> float:
    """Price an empty box. Returns its area if it opens on no corridor, for the bay to price."""
    area = (box[2] - box[0]) * (box[3] - box[1])
    if area <= tables.scalars.touching:
        return 0.0
    state.bays[bay, COST] += ANY_NOTCH_PRICE
    if not _is_open(tables, bay, box):
        return area
    state.bays[bay, COST] += NOTCH_PRICE * area
    return 0.0


@inlined
def _place(tables: Tables, state: State, i: int, bay: int, body: Box, box: Box) -> None:
    """`box` is the body with the floor between it and the corridor."""
    put_box(state.rooms, i, BODY, body)
    width, length = box[2] - box[0], box[3] - box[1]
    state.bays[bay, COST] += SLIM_PRICE * min(max(width, length) / min(width, length) - 1, 1.0) ** 2
    state.bays[bay, VIOLATION] += _off_location(tables, i, body)
    if tables.rooms[i].host < 0:
        state.bays[bay, VIOLATION] += set_door(tables, state, i, bay, box)


@inlined
def _off_location(tables: Tables, i: int, body: Box) -> float:
    """The violation of “Must be at”."""
    first, end = tables.region_starts[i], tables.region_starts[i + 1]
    least = NOWHERE if end > first else 0.0
    for region in range(first, end):
        off = 0.0
        for edge in range(4):
            off += max(
                tables.regions[region, edge] - body[edge], body[edge] - tables.regions[region, edge + 4], 0.0
            )
        least = min(least, off)
    return missed_by(tables, LOCATION_SLOPE * least)
