"""The poses of what stands still: doors, pinned facilities, and those that stay where they are today.

Their lanes are not the kernels' simple ones, but the ways that the model finds from them to the aisles.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from flp.model.arrays import Floats
from flp.model.facilities import FRONT
from flp.model.layout import Fault
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.orientation import QUARTER_TURN, is_crosswise
from flp.model.plan.rectangles import centres
from flp.model.plan.travel.driving import Driving, Trip
from flp.model.plan.travel.stops import End, served_walls
from flp.search.fronts import state
from flp.search.fronts.aisles import swept_boxes
from flp.search.fronts.boxes import EMPTY
from flp.search.fronts.demand import Demand
from flp.search.fronts.state import (
    BODY,
    CLEAR_ZONE,
    COLUMNS,
    END,
    END_COLUMNS,
    ENVELOPE,
    HALF_DEPTH,
    HALF_WIDTH,
    IN,
    LANE,
    LANE_BOXES,
    MOST_LANE_BOXES,
    OPERATOR_PLACE,
    OUT,
    TURN,
)

HOME_FAULT = 0.5  # the violation that a fault at home counts, whatever its size
NO_EDGE = -1


def home_poses(demand: Demand, arrangement: Arrangement, lines: np.ndarray) -> Floats:
    """(n, COLUMNS). A facility that is not in the arrangement has only its own sides. `lines` are scaled."""
    poses = np.zeros((demand.count, COLUMNS))
    poses[:, HALF_WIDTH : HALF_DEPTH + 1] = demand.constraints.sides / demand.unit / 2
    for box in (BODY, CLEAR_ZONE, OPERATOR_PLACE, ENVELOPE):
        poses[:, box : box + 4] = EMPTY
    ends: dict[tuple[int, int], Any] = {}
    for i, name in enumerate(demand.problem.names):
        if name in arrangement.row:
            _set_boxes(demand, arrangement, poses[i], name)
        elif demand.is_door[i]:
            poses[i, :2] = centres(demand.scaled(arrangement.floor.boxes_in([name], arrangement.layout)))[0]
        else:
            continue
        ends |= {(i, end): _end(demand, i, end) for end in (IN, OUT)}
    if arrangement.floor.network is not None:
        _set_lanes(demand, arrangement, poses, ends, lines)
    return poses


def home_faults(demand: Demand, faults: Sequence[Fault]) -> Floats:
    """(n, n). A fault among several counts for the first two that can move, and one among pins not at all."""
    violations = np.zeros((demand.count, demand.count))
    for fault in faults:
        named = [demand.problem.index[name] for name in fault.names]
        if movable := [i for i in named if not demand.is_fixed[i]][:2]:
            violations[movable[0], movable[-1]] = violations[movable[-1], movable[0]] = HOME_FAULT
    return violations


def _set_boxes(demand: Demand, arrangement: Arrangement, pose: Floats, name: str) -> None:
    row = arrangement.row[name]
    body, zone = demand.scaled(np.array([arrangement.boxes[row], arrangement.clear_zones[row]]))
    rotation = arrangement.rotations[row]
    if name in arrangement.room_doors:  # a room's front is its door
        rotation = (arrangement.room_doors[name].edge - FRONT) % 4 * QUARTER_TURN
    halves = (body[2:] - body[:2]) / 2
    pose[:2] = body[:2] + halves
    pose[TURN] = rotation // QUARTER_TURN
    if arrangement.facilities[row].is_room:
        pose[HALF_WIDTH : HALF_DEPTH + 1] = halves[::-1] if is_crosswise(rotation) else halves
    pose[BODY : BODY + 4] = body
    pose[CLEAR_ZONE : CLEAR_ZONE + 4] = pose[ENVELOPE : ENVELOPE + 4] = zone
    if name in arrangement.operator_places:
        pose[OPERATOR_PLACE : OPERATOR_PLACE + 4] = demand.scaled(arrangement.operator_places[name])


def _end(demand: Demand, i: int, end: int) -> End:
    """One that no vehicle serves may be reached at any side."""
    facility, service = demand.constraints.facilities[i], demand.services[i, end]
    is_driven = service["vehicle"] < len(demand.widths) - 1 and demand.floor.by_vehicle
    if demand.is_door[i] or not is_driven:
        return End(facility.name)
    return End(
        facility.name, facility.sides_in if service["side"] == facility.sides_in[0] else facility.sides_out
    )


def _set_lanes(
    demand: Demand,
    arrangement: Arrangement,
    poses: Floats,
    ends: dict[tuple[int, int], End],
    lines: np.ndarray,
) -> None:
    for vehicle, width in enumerate(demand.widths):
        own = {key: end for key, end in ends.items() if demand.services[key]["vehicle"] == vehicle}
        if not own:
            continue
        trips = Driving(arrangement, width, own.values()).to_aisles()
        for (i, end), served in own.items():
            trip = trips[served] or _without_way(arrangement, served)
            _set_end(demand, poses[i], end, trip, lines)
            is_repeated = end == OUT and ends[i, IN] == served
            if trip.lane and not is_repeated:
                _add_lane(poses[i], demand.scaled(swept_boxes(trip.lane, width)))


def _without_way(arrangement: Arrangement, end: End) -> Trip:
    """From its first side, as if nothing stood in the way."""
    assert arrangement.floor.network is not None
    is_door = end.name in arrangement.floor.ends
    walls = (
        arrangement.floor.boxes_in([end.name], arrangement.layout)
        if is_door
        else served_walls(arrangement, end)[0][1][None]
    )
    start = centres(walls)
    return Trip((tuple(start[0]), tuple(arrangement.floor.network.nearest(start)[0])))


def _set_end(demand: Demand, pose: Floats, end: int, trip: Trip, lines: np.ndarray) -> None:
    side, foot = (np.array([trip.points[0], trip.points[-1]]) - demand.origin) / demand.unit
    along = np.clip(foot[lines["axis"]], lines["low"], lines["high"])
    off = np.abs(along - foot[lines["axis"]]) + np.abs(lines["level"] - foot[1 - lines["axis"]])
    edges = np.abs(pose[BODY : BODY + 4] - np.tile(side, 2))
    block = pose[END + end * END_COLUMNS :]
    block[state.SIDE_X : state.SIDE_Y + 1] = side
    block[state.EDGE] = NO_EDGE if pose[BODY] == state.NOWHERE else edges.argmin()
    block[state.SEGMENT] = off.argmin()
    block[state.ALONG] = along[off.argmin()]
    block[state.LANE_LENGTH] = trip.length / demand.unit + off.min()


def _add_lane(pose: Floats, boxes: Floats) -> None:
    """A lane with more bends than there is room for is cut short. The model's check covers the rest."""
    taken = int(pose[LANE_BOXES])
    boxes = boxes[: MOST_LANE_BOXES - taken]
    pose[LANE + 4 * taken : LANE + 4 * (taken + len(boxes))] = boxes.ravel()
    pose[LANE_BOXES] += len(boxes)
    every = np.vstack([pose[ENVELOPE : ENVELOPE + 4], boxes])
    pose[ENVELOPE : ENVELOPE + 4] = *every[:, :2].min(axis=0), *every[:, 2:].max(axis=0)
