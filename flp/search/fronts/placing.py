"""What follows from where a facility is put: its boxes, and the lane from each of its ends to an aisle.

A lane is as wide as the widest vehicle that serves the end. It may first run sideways by the end's jog. It
then runs straight out, and last sideways to the nearest centre line. Other facilities must keep out of it.
"""

import math

from flp.compiled import inlined
from flp.compiled.boxes import around, box_at, outward, put_box, swept
from flp.model.arrays import Floats
from flp.search.fronts.overlaps import EMPTY, missed_by, violation
from flp.search.fronts.state import (
    ALONG,
    ALONG_AISLES,
    BODY,
    CLEAR_ZONE,
    EDGE,
    END,
    END_COLUMNS,
    ENVELOPE,
    HALF_DEPTH,
    HALF_WIDTH,
    IN,
    JOG,
    LANE,
    LANE_BOXES,
    LANE_LENGTH,
    NOWHERE,
    OPERATOR_PLACE,
    OUT,
    OWN_COST,
    OWN_VIOLATION,
    SEGMENT,
    SIDE_X,
    TURN,
    Tables,
    X,
    Y,
)

FRONT = 1
SIDEWAYS_WEIGHT = 1.2  # on a lane's sideways length when its aisle is chosen: of two, it takes the one ahead
BEHIND_WEIGHT = 3.0  # times the length, on an aisle that the facility itself stands in the way of
BENT_SHARE = 0.4  # of the price of standing askew, for one that faces its way but has a bend in its lane
NEIGHBOURLY = 0.05  # an envelope reaches so much farther, and meets those of neighbours that just touch


@inlined
def halves(poses: Floats, i: int) -> tuple[float, float]:
    """Half of a facility's sides along x and along y."""
    if int(poses[i, TURN]) % 2:
        return poses[i, HALF_DEPTH], poses[i, HALF_WIDTH]
    return poses[i, HALF_WIDTH], poses[i, HALF_DEPTH]


@inlined
def edge_of(poses: Floats, i: int, side: int) -> int:
    return (side + int(poses[i, TURN])) & 3


@inlined
def clearance_at(tables: Tables, poses: Floats, i: int, edge: int) -> float:
    return tables.clearances[i, (edge - int(poses[i, TURN])) & 3]


@inlined
def set_boxes(tables: Tables, poses: Floats, i: int) -> None:
    """Push a facility into the nearest region that is open to it, and write its body and its clear zone."""
    half_x, half_y = halves(poses, i)
    regions = tables.regions
    x, y = poses[i, X], poses[i, Y]
    first = 4 * i + int(poses[i, TURN])
    least = math.inf
    poses[i, OWN_VIOLATION] = 1.0  # it stays so if there is no region for this turn
    for region in range(tables.region_starts[first], tables.region_starts[first + 1]):
        left = max(regions[region, 0] + half_x, regions[region, 2] - half_x)
        bottom = max(regions[region, 1] + half_y, regions[region, 3] - half_y)
        right = min(regions[region, 4] + half_x, regions[region, 6] - half_x)
        top = min(regions[region, 5] + half_y, regions[region, 7] - half_y)
        to_x = min(max(x, left), right)
        to_y = min(max(y, bottom), top)
        too_large = missed_by(max(0.0, left - right) + max(0.0, bottom - top), tables.scalars.touching)
        way = abs(to_x - x) + abs(to_y - y) + too_large
        if way < least:
            least = way
            poses[i, X] = to_x
            poses[i, Y] = to_y
            poses[i, OWN_VIOLATION] = too_large
    for edge in range(4):
        half = half_y if edge % 2 else half_x
        poses[i, BODY + edge] = poses[i, X + edge % 2] + outward(edge) * half
        poses[i, CLEAR_ZONE + edge] = poses[i, BODY + edge] + outward(edge) * clearance_at(
            tables, poses, i, edge
        )

    depth = tables.facilities[i].operator_depth
    put_box(poses, i, OPERATOR_PLACE, box_at(poses, i, BODY) if depth > 0 else EMPTY)
    if depth > 0:
        front = edge_of(poses, i, FRONT)
        poses[i, OPERATOR_PLACE + ((front + 2) & 3)] = poses[i, BODY + front]
        poses[i, OPERATOR_PLACE + front] += outward(front) * depth


@inlined
def set_lanes(tables: Tables, poses: Floats, i: int) -> None:
    """After `set_boxes`: write its ends, lanes and envelope, and begin its own cost with their price."""
    poses[i, LANE_BOXES] = 0
    poses[i, OWN_COST] = 0.0
    has_one_end = tables.services[i, IN].side == tables.services[i, OUT].side
    if tables.scalars.metric >= ALONG_AISLES:
        for end in range(1 if has_one_end else 2):
            _lay_lane(tables, poses, i, end)
    if has_one_end:
        for column in range(END, END + END_COLUMNS):
            poses[i, column + END_COLUMNS] = poses[i, column]

    left, bottom, right, top = box_at(poses, i, CLEAR_ZONE)
    envelope = swept(left, bottom, right, top, NEIGHBOURLY)
    for number in range(int(poses[i, LANE_BOXES])):
        lane = box_at(poses, i, LANE + 4 * number)
        envelope = around(envelope, lane)
        poses[i, OWN_VIOLATION] += violation(lane, box_at(poses, i, BODY), tables.scalars.touching)
    put_box(poses, i, ENVELOPE, envelope)


@inlined
def _lay_lane(tables: Tables, poses: Floats, i: int, end: int) -> None:
    """Points are taken as (ahead, aside): along the axis on which the served side looks, and across it."""
    service, facility = tables.services[i, end], tables.facilities[i]
    edge = edge_of(poses, i, service.side)
    axis = edge % 2
    half_lane = service.lane_width / 2
    side_ahead, side_aside = poses[i, BODY + edge], poses[i, Y - axis]
    stop_ahead = side_ahead + outward(edge) * half_lane
    start_aside = side_aside + poses[i, JOG + end]
    clear_of_body = poses[i, BODY + 3 - axis] - side_aside + half_lane - tables.scalars.touching
    least_half_aisle = tables.vehicles[service.vehicle].least_half_aisle

    least = NOWHERE
    nearest = 0
    foot_ahead, foot_aside = stop_ahead, start_aside
    for number in range(len(tables.centre_lines)):
        line = tables.centre_lines[number]
        if line.axis == axis:
            ahead, aside = min(max(stop_ahead, line.low), line.high), line.level
        else:
            ahead, aside = line.level, min(max(start_aside, line.low), line.high)
        length = abs(ahead - stop_ahead) + SIDEWAYS_WEIGHT * abs(aside - start_aside)
        if outward(edge) * (ahead - side_ahead) < 0 and abs(aside - side_aside) < clear_of_body:
            length *= BEHIND_WEIGHT
        if length < least and line.half_width >= least_half_aisle:
            least = length
            nearest = number
            foot_ahead, foot_aside = ahead, aside

    line = tables.centre_lines[nearest]
    forward = outward(edge) * (foot_ahead - stop_ahead)
    if forward < -tables.scalars.touching:  # it has to go round the facility first
        start_aside = foot_aside
    sideways = abs(start_aside - side_aside) + abs(foot_aside - start_aside)
    length = half_lane + abs(forward) + sideways
    block = END + end * END_COLUMNS
    poses[i, block + SIDE_X + axis] = side_ahead
    poses[i, block + SIDE_X + 1 - axis] = side_aside
    poses[i, block + EDGE] = edge
    poses[i, block + SEGMENT] = nearest
    poses[i, block + ALONG] = foot_ahead if line.axis == axis else foot_aside
    poses[i, block + LANE_LENGTH] = length
    if facility.host >= 0:  # it is reached through its host
        return

    if start_aside != side_aside:
        _add_lane_box(poses, i, axis, (stop_ahead, side_aside, stop_ahead, start_aside), half_lane)
    _add_lane_box(poses, i, axis, (stop_ahead, start_aside, foot_ahead, start_aside), half_lane)
    if foot_aside != start_aside:
        _add_lane_box(poses, i, axis, (foot_ahead, start_aside, foot_ahead, foot_aside), half_lane)

    poses[i, OWN_COST] += facility.lane_price * length
    if service.side == facility.face and sideways > half_lane:
        faces_its_way = forward > half_lane and line.axis != axis
        poses[i, OWN_COST] += facility.askew_price * (BENT_SHARE if faces_its_way else 1.0)
    if tables.scalars.metric == ALONG_AISLES:  # whose legs are straight
        poses[i, OWN_VIOLATION] += missed_by(sideways, tables.scalars.touching)
    if facility.door_wall > 0 and not tables.scalars.has_spurs:
        off_corridor = length - line.half_width if line.axis != axis else length
        poses[i, OWN_VIOLATION] += missed_by(abs(off_corridor), tables.scalars.touching)


@inlined
def _add_lane_box(
    poses: Floats, i: int, axis: int, stretch: tuple[float, float, float, float], half_lane: float
) -> None:
    """`stretch` is from (ahead, aside) to (ahead, aside)."""
    if axis == 0:
        box = swept(stretch[0], stretch[1], stretch[2], stretch[3], half_lane)
    else:
        box = swept(stretch[1], stretch[0], stretch[3], stretch[2], half_lane)
    put_box(poses, i, LANE + 4 * int(poses[i, LANE_BOXES]), box)
    poses[i, LANE_BOXES] += 1
