"""The annealer's moves. Each rewrites some rows of `poses`, and lists them in `change` with their old rows.

Moves put things exactly against each other, so a valid plan needs no finishing. A facility that is put into
a row pushes its neighbours aside, as far as they can go.
"""

import math
from enum import IntEnum

from flp.compiled import helper, inlined
from flp.compiled.boxes import Box, box_at, outward, overlaps
from flp.compiled.rng import Stream, below, uniform
from flp.model.arrays import Floats
from flp.search.fronts.overlaps import cell_at
from flp.search.fronts.placing import clearance_at, edge_of, halves, set_boxes
from flp.search.fronts.pricing import front_line
from flp.search.fronts.state import (
    AISLE,
    ALONG,
    AWAY,
    BODY,
    CHANGED,
    CLEAR_ZONE,
    COLUMNS,
    END,
    END_COLUMNS,
    HALF_DEPTH,
    HALF_WIDTH,
    JOG,
    LANE,
    LANE_BOXES,
    LANE_LENGTH,
    MOST_CHANGED,
    NOWHERE,
    OPERATOR_PLACE,
    SEGMENT,
    SIDE_X,
    SOLID,
    TURN,
    Change,
    State,
    Tables,
    X,
    Y,
)

STRIDES = 4  # a step is 1, 2, 4 or 8 times the small one, so that no one length needs tuning
NO_PUSH, ALONG_ROW = -1, 2  # in place of an axis along which neighbours give way
FRONT = 1
ANY_TURN_ONE_IN = 5  # of the moves to an aisle or to a neighbour; in the others it faces as a planner would
TO_AISLE_ONE_IN = 4  # of the changes to a room's shape make it as much deeper as it lies off its aisle
SPREAD = 1.5  # how far along an aisle from a partner a facility is put
LOOK_AHEAD = 2.0  # the farthest that a facility slides


class Move(IntEnum):
    SHIFT = 0  # a small step
    PUSH = 1  # the same, with all that it runs into
    SLIDE = 2  # to where it next touches something
    ALIGN = 3  # in line with a partner's stop, or with an edge of it
    TURN = 4
    TO_AISLE = 5  # with its face on an aisle, near a partner
    BESIDE = 6  # into a partner's row
    ABUT = 7  # against any side of a partner
    EXCHANGE = 8
    JOG = 9  # another way for a lane
    RESHAPE = 10  # of a room and its copies
    JUMP = 11  # to anywhere
    GO_HOME = 12


@inlined
def list_as_changed(poses: Floats, change: Change, i: int) -> None:
    """Keep a facility's row, unless this move has done so already. There must be a slot left."""
    if change.slot_of[i] >= 0:
        return
    slot = change.counts[CHANGED]
    change.counts[CHANGED] += 1
    change.changed[slot] = i
    change.slot_of[i] = slot
    for column in range(COLUMNS):
        change.old_poses[slot, column] = poses[i, column]
    poses[i, AWAY] = 1


@inlined
def send_home(tables: Tables, poses: Floats, change: Change, i: int) -> None:
    list_as_changed(poses, change, i)
    for column in range(COLUMNS):
        poses[i, column] = tables.homes[i, column]


@inlined
def propose(
    tables: Tables, state: State, change: Change, stream: Stream, move: int, i: int, step: float
) -> None:
    """Make a move of facility i, and write the boxes of all that it changes. It may change none.

    `step` is the length of a small step at this temperature.
    """
    poses = state.poses
    if move == Move.GO_HOME:
        if poses[i, AWAY]:
            send_home(tables, poses, change, i)
        return
    is_partner = below(stream, 4) > 0
    j = (
        tables.partners[i, below(stream, tables.partners.shape[1])]
        if is_partner
        else below(stream, len(poses))
    )
    if move == Move.EXCHANGE:
        j = state.movable[below(stream, len(state.movable))] if below(stream, 4) > 0 else j
    needs_other = move in (Move.ALIGN, Move.BESIDE, Move.ABUT, Move.EXCHANGE)
    if (needs_other and j == i) or (move == Move.EXCHANGE and not state.is_movable[j]):
        return

    list_as_changed(poses, change, i)
    if move <= Move.ALIGN:
        axis = _step(tables, poses, stream, move, i, j, step)
    elif move == Move.EXCHANGE:
        axis = _exchange(tables, poses, change, stream, i, j)
    elif move == Move.RESHAPE:
        axis = _reshape(tables, state, change, stream, i, step)
    else:
        axis = _relocate(tables, poses, stream, move, i, j)
    _settle(tables, state, change, axis)


@inlined
def _step(tables: Tables, poses: Floats, stream: Stream, move: int, i: int, j: int, step: float) -> int:
    """Along one axis. Like the other moves, it returns the axis along which neighbours give way."""
    axis = below(stream, 2)
    direction = 2.0 * below(stream, 2) - 1
    pushes = move == Move.PUSH or (move == Move.ALIGN and below(stream, 2) == 0)
    if move == Move.SLIDE:
        length = direction * _free_run(tables, poses, i, axis, direction)
    elif move != Move.ALIGN:
        pitch = tables.scalars.pitch
        length = direction * pitch * math.ceil(step * uniform(stream) * (1 << below(stream, STRIDES)) / pitch)
    elif below(stream, 3):
        own_end = END + END_COLUMNS * below(stream, 2)
        other_end = END + END_COLUMNS * below(stream, 2)
        length = poses[j, other_end + SIDE_X + axis] - poses[i, own_end + SIDE_X + axis]
    else:
        edge = axis + 2 * below(stream, 2)
        length = poses[j, BODY + edge] - poses[i, BODY + edge]
    poses[i, X + axis] += length
    return axis if pushes else NO_PUSH


@inlined
def _free_run(tables: Tables, poses: Floats, i: int, axis: int, direction: float) -> float:
    """How far a facility goes until it touches something, or comes free of something that it overlaps."""
    body, zone = box_at(poses, i, BODY), box_at(poses, i, CLEAR_ZONE)
    touching = tables.scalars.touching
    run = LOOK_AHEAD
    for k in range(len(poses)):
        if k == i:
            continue
        other = box_at(poses, k, BODY)
        run = min(run, _to_contact(zone, other, axis, direction, touching))
        run = min(run, _to_contact(body, box_at(poses, k, CLEAR_ZONE), axis, direction, touching))
        for number in range(int(poses[k, LANE_BOXES])):
            run = min(run, _to_contact(body, box_at(poses, k, LANE + 4 * number), axis, direction, touching))

    first_column, first_row = cell_at(tables.scalars, zone[0] - run, zone[1] - run)
    last_column, last_row = cell_at(tables.scalars, zone[2] + run, zone[3] + run)
    for row in range(first_row, last_row + 1):
        cells = row * tables.scalars.cell_columns
        for k in range(tables.cell_starts[cells + first_column], tables.cell_starts[cells + last_column + 1]):
            obstacle, kind = box_at(tables.obstacles, k, 0), tables.obstacles[k, 4]
            run = min(run, _to_contact(zone if kind == SOLID else body, obstacle, axis, direction, touching))
            if kind == AISLE:
                run = min(
                    run, _to_contact(box_at(poses, i, OPERATOR_PLACE), obstacle, axis, direction, touching)
                )
    return run


@helper
def _to_contact(own: Box, other: Box, axis: int, direction: float, touching: float) -> float:
    is_abreast = min(own[3 - axis], other[3 - axis]) - max(own[1 - axis], other[1 - axis]) > touching
    if not is_abreast:
        return NOWHERE
    to_lower_edge = direction * (other[axis] - own[axis + 2])
    to_upper_edge = direction * (other[axis + 2] - own[axis])
    near = min(to_lower_edge, to_upper_edge)
    far = max(to_lower_edge, to_upper_edge)
    if near > touching:
        return near
    return far if near < -touching and far > touching else NOWHERE


@inlined
def _face(tables: Tables, poses: Floats, i: int, edge: int) -> None:
    """Turn a facility so that its face lies at an edge, if it may turn that way.

    Its lanes go straight again.
    """
    turn = (edge - tables.facilities[i].face) & 3
    if tables.facilities[i].may_turn or turn % 2 == 0:
        poses[i, TURN] = turn
    poses[i, JOG] = poses[i, JOG + 1] = 0.0


@inlined
def _reach(tables: Tables, poses: Floats, i: int, edge: int) -> float:
    """From a facility's centre to an edge, with its operator's place if that lies there."""
    half = halves(poses, i)[edge % 2]
    return half + tables.facilities[i].operator_depth if edge == edge_of(poses, i, FRONT) else half


@inlined
def _relocate(tables: Tables, poses: Floats, stream: Stream, move: int, i: int, j: int) -> int:
    if move == Move.JOG:
        _jog(tables, poses, stream, i)
        return NO_PUSH
    if move == Move.TO_AISLE:
        return _to_aisle(tables, poses, stream, i, j)
    if move in (Move.BESIDE, Move.ABUT):
        return _abut(tables, poses, stream, move, i, j)

    old_x, old_y = halves(poses, i)
    _face(tables, poses, i, below(stream, 4))
    new_x, new_y = halves(poses, i)
    if move == Move.TURN:  # about a corner, the middle of a side, or the centre
        poses[i, X] += (below(stream, 3) - 1) * (new_x - old_x)
        poses[i, Y] += (below(stream, 3) - 1) * (new_y - old_y)
        return below(stream, 3) - 1
    scalars = tables.scalars
    poses[i, X] = new_x + _rounded(uniform(stream) * scalars.cell_side * scalars.cell_columns, scalars.pitch)
    poses[i, Y] = new_y + _rounded(uniform(stream) * scalars.cell_side * scalars.cell_rows, scalars.pitch)
    return NO_PUSH


@inlined
def _rounded(length: float, pitch: float) -> float:
    return pitch * math.floor(length / pitch + 0.5)


@inlined
def _jog(tables: Tables, poses: Floats, stream: Stream, i: int) -> None:
    """Straight again; or just past the facility's own corner; or into another's lane."""
    has_one_end = tables.services[i, 0].side == tables.services[i, 1].side
    end = 0 if has_one_end else below(stream, 2)
    service = tables.services[i, end]
    across = 1 - edge_of(poses, i, service.side) % 2
    choice = below(stream, 4)
    jog = 0.0
    if choice == 1:
        jog = (2.0 * below(stream, 2) - 1) * (halves(poses, i)[across] + service.lane_width / 2)
    elif choice > 1:
        k = below(stream, len(poses))
        beyond = below(stream, 2)
        past_body = poses[k, BODY + across + 2 * beyond] + outward(2 * beyond) * service.lane_width / 2
        jog = past_body - poses[i, X + across] if not tables.facilities[k].is_door else 0.0
    poses[i, JOG + end] = jog


@inlined
def _to_aisle(tables: Tables, poses: Floats, stream: Stream, i: int, j: int) -> int:
    block = END + END_COLUMNS * below(stream, 2)
    is_near_partner = below(stream, 4) > 0
    number = int(poses[j, block + SEGMENT]) if is_near_partner else below(stream, len(tables.centre_lines))
    line = tables.centre_lines[number]
    along = line.low + uniform(stream) * (line.high - line.low)
    if is_near_partner:
        along = poses[j, block + ALONG] + SPREAD * (uniform(stream) - uniform(stream))
    towards_aisle = 1 - line.axis + 2 * below(stream, 2)
    _face(tables, poses, i, towards_aisle if below(stream, ANY_TURN_ONE_IN) else below(stream, 4))
    if tables.facilities[i].quarter_area > 0 and tables.facilities[i].next_copy == i and below(stream, 2):
        _fill_to_wall(tables, poses, i, towards_aisle, line.level - outward(towards_aisle) * line.half_width)
    half_along = halves(poses, i)[line.axis]
    poses[i, X + line.axis] = _rounded(along - half_along, tables.scalars.pitch) + half_along
    setback = line.half_width + _reach(tables, poses, i, towards_aisle)
    poses[i, Y - line.axis] = line.level - outward(towards_aisle) * setback
    return line.axis


@inlined
def _fill_to_wall(tables: Tables, poses: Floats, i: int, towards_aisle: int, aisle_edge: float) -> None:
    """Make a room as deep as from the aisle to the back of one of its regions, if its shape allows."""
    back = (towards_aisle + 2) & 3
    first = 4 * i + int(poses[i, TURN])
    for region in range(tables.region_starts[first], tables.region_starts[first + 1]):
        wall = tables.regions[region, 4 + back if back >= 2 else back]
        half_depth = outward(back) * (wall - aisle_edge) / 2
        room = tables.facilities[i]
        if room.least_half <= half_depth <= room.quarter_area / room.least_half:
            poses[i, HALF_DEPTH] = half_depth
            poses[i, HALF_WIDTH] = room.quarter_area / half_depth


@inlined
def _abut(tables: Tables, poses: Floats, stream: Stream, move: int, i: int, j: int) -> int:
    """`edge` is the partner's edge against which the facility comes to stand."""
    faces = edge_of(poses, j, tables.facilities[j].face)
    if tables.facilities[j].is_door:
        return _to_aisle(tables, poses, stream, i, j)
    edge = (faces + 1 + 2 * below(stream, 2)) & 3 if move == Move.BESIDE else below(stream, 4)
    opposite = (edge + 2) & 3
    own_face = faces
    if move == Move.ABUT or below(stream, ANY_TURN_ONE_IN) == 0:
        own_face = opposite if below(stream, 3) == 0 else below(stream, 4)
    _face(tables, poses, i, own_face)

    gap = max(clearance_at(tables, poses, j, edge), clearance_at(tables, poses, i, opposite))
    for end in range(2):
        if edge_of(poses, j, tables.services[j, end].side) == edge:
            gap = max(gap, tables.services[j, end].lane_width)
        if edge_of(poses, i, tables.services[i, end].side) == opposite:
            gap = max(gap, tables.services[i, end].lane_width)
    axis = edge % 2
    poses[i, X + axis] = poses[j, BODY + edge] + outward(edge) * (gap + halves(poses, i)[axis])

    lined_up = faces if move == Move.BESIDE else 1 - axis + 2 * below(stream, 2)
    choice = below(stream, 3)
    if choice == 0:
        across = poses[j, BODY + lined_up] - outward(lined_up) * halves(poses, i)[1 - axis]
    elif move == Move.BESIDE:
        across = front_line(tables, poses, j, lined_up) - outward(lined_up) * _reach(
            tables, poses, i, lined_up
        )
    else:
        across = poses[j, Y - axis]
    poses[i, Y - axis] = across
    return axis if move == Move.BESIDE else below(stream, 3) - 1


@inlined
def _exchange(tables: Tables, poses: Floats, change: Change, stream: Stream, i: int, j: int) -> int:
    """Each faces as the other did, from the same line."""
    list_as_changed(poses, change, j)
    keeps_end = below(stream, 3) - 1.0
    are_in_one_row = edge_of(poses, i, tables.facilities[i].face) == edge_of(
        poses, j, tables.facilities[j].face
    )
    for one, other in ((i, j), (j, i)):
        old, slot = change.old_poses, change.slot_of[other]
        faces = (tables.facilities[other].face + int(old[slot, TURN])) & 3
        axis = faces % 2
        line = old[slot, BODY + faces]
        if tables.facilities[other].face == FRONT:
            line += outward(faces) * tables.facilities[other].operator_depth
        _face(tables, poses, one, faces)
        poses[one, X + axis] = line - outward(faces) * _reach(tables, poses, one, faces)
        end = keeps_end
        if are_in_one_row and end != 0:  # the outer ends of the two stay where they are
            end = math.copysign(1.0, old[slot, Y - axis] - old[change.slot_of[one], Y - axis])
        old_half = old[slot, BODY + 3 - axis] - old[slot, Y - axis]
        poses[one, Y - axis] = old[slot, Y - axis] + end * (old_half - halves(poses, one)[1 - axis])
    return ALONG_ROW if below(stream, 4) else NO_PUSH


@inlined
def _reshape(tables: Tables, state: State, change: Change, stream: Stream, i: int, step: float) -> int:
    """A room's door stays on its line."""
    poses, room = state.poses, tables.facilities[i]
    if room.quarter_area == 0:
        return NO_PUSH
    depth = (
        2 * poses[i, HALF_DEPTH] * math.exp(step * (2 * uniform(stream) - 1) * (1 << below(stream, STRIDES)))
    )
    half_depth = _rounded(depth, tables.scalars.pitch) / 2
    if below(stream, TO_AISLE_ONE_IN) == 0:  # for one whose back is held at a wall
        line = tables.centre_lines[int(poses[i, END + SEGMENT])]
        half_depth = poses[i, HALF_DEPTH] + (poses[i, END + LANE_LENGTH] - line.half_width) / 2
    half_depth = min(max(half_depth, room.least_half), room.quarter_area / room.least_half)
    copies = 1
    k = room.next_copy
    while k != i:
        if not state.is_movable[k] or copies == MOST_CHANGED - 1:
            return NO_PUSH
        copies += 1
        k = tables.facilities[k].next_copy
    for _ in range(copies):
        list_as_changed(poses, change, k)
        door = edge_of(poses, k, FRONT)
        poses[k, X + door % 2] -= outward(door) * (half_depth - poses[k, HALF_DEPTH])
        poses[k, HALF_DEPTH] = half_depth
        poses[k, HALF_WIDTH] = room.quarter_area / half_depth
        k = tables.facilities[k].next_copy
    return ALONG_ROW


@inlined
def _settle(tables: Tables, state: State, change: Change, axis: int) -> None:
    """Write the boxes of those that have changed, and let neighbours give way along an axis.

    Those at home never give way.
    """
    poses = state.poses
    moved = change.counts[CHANGED]
    slot = 0
    while slot < change.counts[CHANGED]:
        set_boxes(tables, poses, change.changed[slot])
        slot += 1
        if axis == NO_PUSH or slot < moved:
            continue
        for pusher in range(0 if slot == moved else slot - 1, slot):
            i = change.changed[pusher]
            along = axis if axis != ALONG_ROW else 1 - edge_of(poses, i, tables.facilities[i].face) % 2
            _push_neighbours(tables, state, change, i, along)


@inlined
def _push_neighbours(tables: Tables, state: State, change: Change, i: int, axis: int) -> None:
    poses, touching = state.poses, tables.scalars.touching
    body, zone = box_at(poses, i, BODY), box_at(poses, i, CLEAR_ZONE)
    for k in state.movable:
        if change.counts[CHANGED] >= MOST_CHANGED - 1:  # one slot stays free, to send a facility home
            return
        other = box_at(poses, k, BODY)
        other_zone = box_at(poses, k, CLEAR_ZONE)
        intrudes = overlaps(zone, other, touching)
        is_intruded = overlaps(body, other_zone, touching)
        if not (intrudes or is_intruded) or change.slot_of[k] >= 0 or poses[k, AWAY] == 0:
            continue
        edge = axis + 2 if poses[k, X + axis] > poses[i, X + axis] else axis
        opposite = (edge + 2) & 3
        way = outward(edge) * (zone[edge] - other[opposite]) if intrudes else 0.0
        if is_intruded:
            way = max(way, outward(edge) * (body[edge] - other_zone[opposite]))
        list_as_changed(poses, change, k)
        poses[k, X + axis] += outward(edge) * way
