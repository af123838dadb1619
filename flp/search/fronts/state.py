"""What the kernels read and write.

Lengths count from the building's lower left corner, in sides of an average facility with its clearances.
Weights are scaled so that an average facility's add up to 1. Doors that flows name are among the n.
"""

from typing import NamedTuple

import numpy as np

from flp.model.arrays import Floats, Ints

# The columns of `State.poses`, which has a row for each facility. First come those that a move chooses.
X, Y = 0, 1  # of the centre
TURN = 2  # in quarters, anticlockwise
HALF_WIDTH, HALF_DEPTH = 3, 4  # along the facility's own front, and from front to back
JOG = 5  # for each of the two ends: how far its lane runs sideways before it makes for an aisle
AWAY = 7  # 0 for a facility that stands at home: where it is today, or on its pin
# Boxes, each of four columns: left, bottom, right and top.
BODY, CLEAR_ZONE, OPERATOR_PLACE = 8, 12, 16
ENVELOPE = 20  # round all that is the facility's, lanes included
# Each end has a block of columns. Loads arrive at end 0, and leave from end 1.
END, END_COLUMNS = 24, 6
SIDE_X, SIDE_Y, EDGE = 0, 1, 2  # the middle of the side that is served, and that side's edge
SEGMENT, ALONG, LANE_LENGTH = 3, 4, 5  # where its lane meets a centre line, and how far off that is
OWN_COST, OWN_VIOLATION = 36, 37  # all that depends on no other facility
LANE_BOXES, LANE = 38, 39  # how many boxes the lanes of both ends take, and the first of them
MOST_LANE_BOXES = 10
COLUMNS = LANE + 4 * MOST_LANE_BOXES

IN, OUT = 0, 1
SOLID, AISLE, KEPT_FREE = range(3)  # kinds of obstacle
RECTILINEAR, EUCLIDEAN, ALONG_AISLES, BY_VEHICLE = range(4)
MOST_CHANGED = 10  # facilities in one move: a longer row is seldom pushed with success
NOWHERE = 1e9  # a box from here to its negative overlaps nothing

FACILITY = np.dtype(
    [
        ("quarter_area", np.float64),  # 0 for a machine
        ("least_half", np.float64),  # of a room's side
        ("operator_depth", np.float64),
        ("strictness", np.float64),  # the factor on the price of its violations
        ("move_cost", np.float64),
        ("askew_price", np.float64),  # of not facing its aisle
        ("lane_price", np.float64),  # for each length of its lanes, beyond that of its flows
        ("gathering", np.float64),  # the pull to the middle of the plan
        ("door_wall", np.float64),  # the wall that a room must share with its corridor or host
        ("face", np.int64),  # the side that should look at the aisle
        ("host", np.int64),  # the room that it is entered from, or −1
        ("next_copy", np.int64),  # a ring of the rooms that must have the same sides
        ("may_turn", np.bool_),
        ("is_door", np.bool_),
    ],
    align=True,
)
SERVICE = np.dtype([("side", np.int64), ("vehicle", np.int64), ("lane_width", np.float64)])
FLOW = np.dtype(
    [
        ("source", np.int64),
        ("target", np.int64),
        ("vehicle", np.int64),
        ("weight", np.float64),
        ("wish", np.float64),  # the weight of a wish: positive to be near, and negative to be apart
        ("reach", np.float64),  # the distance at which that is met
    ]
)
GAP = np.dtype(
    [
        ("other", np.int64),  # a facility, or −1 for the nearest of some of `Tables.gap_boxes`
        ("first_box", np.int64),
        ("end_box", np.int64),
        ("least", np.float64),
        ("most", np.float64),
        ("wish", np.float64),  # its weight, if it is only a wish; 0 for a rule
    ]
)
CENTRE_LINE = np.dtype(
    [
        ("axis", np.int64),
        ("level", np.float64),
        ("low", np.float64),
        ("high", np.float64),
        ("half_width", np.float64),
        ("low_node", np.int64),
        ("high_node", np.int64),
        ("direction", np.int64),  # 1 or −1 along the axis if it is one-way, and else 0
    ]
)
VEHICLE = np.dtype([("width", np.float64), ("least_half_aisle", np.float64), ("off_aisle", np.float64)])


class Scalars(NamedTuple):
    metric: int
    touching: float  # an overlap of less is none
    pitch: float  # steps are multiples of it, so that coordinates stay round
    missed_wish: float  # the length that missing a wish counts
    stay_pull: float  # for each length from home, when tidying up
    has_spurs: bool  # whether a corridor can be laid along a room's lane
    cell_side: float  # of the square cells by which obstacles are looked up
    cell_columns: int
    cell_rows: int


class Tables(NamedTuple):
    """Read only. A `*_starts` array gives, for each owner, where its entries begin in the array after it."""

    scalars: Scalars
    facilities: np.ndarray  # (n,) of FACILITY
    clearances: Floats  # (n, 4), by side
    services: np.ndarray  # (n, 2) of SERVICE
    partners: Ints  # (n, k): drawn in proportion to their flows
    region_starts: Ints  # for each facility and each of its four turns
    regions: Floats  # (r, 8): the least, and then the most, of the four edges
    flows: np.ndarray  # of FLOW
    flow_starts: Ints
    flow_numbers: Ints
    gap_starts: Ints
    gaps: np.ndarray  # of GAP
    gap_boxes: Floats
    cell_starts: Ints
    obstacles: Floats  # (k, 5): a box and its kind, cell after cell
    centre_lines: np.ndarray  # of CENTRE_LINE
    vehicles: np.ndarray  # of VEHICLE
    distances: Floats  # (vehicles, m, m): between the nodes of the centre lines
    homes: Floats  # (n, COLUMNS)
    home_faults: Floats  # (n, n): the violation of each pair at home, and on the diagonal each one's own


class State(NamedTuple):
    """Written in place."""

    poses: Floats  # (n, COLUMNS)
    penalties: Floats  # (n,): the price of each facility's violations
    pair_costs: Floats  # (n, n): without the violations
    pair_violations: Floats  # (n, n)
    flow_costs: Floats  # (flows,)
    handovers: Floats  # (flows, 4): the box round a flow that would go directly, were nothing in its way
    middle: Floats  # (2,): of the plan
    movable: Ints
    is_movable: np.ndarray  # (n,)
    best_poses: Floats  # (n, COLUMNS): of the cheapest valid plan so far


class Change(NamedTuple):
    """A move that is being tried."""

    counts: Ints  # (3,): of the changed facilities, of the pairs and of the flows below
    changed: Ints
    slot_of: Ints  # (n,): each facility's place in `changed`, or −1
    old_poses: Floats  # (MOST_CHANGED, COLUMNS)
    pairs: Floats  # (k, 4): the two facilities, their new cost and their new violation
    flow_numbers: Ints
    flow_costs: Floats
    handovers: Floats
    is_flow_listed: np.ndarray


CHANGED, PAIRS, FLOWS = range(3)


def new_state(poses: Floats, flows: int, movable: Ints) -> State:
    count = len(poses)
    return State(
        poses=poses.copy(),
        penalties=np.zeros(count),
        pair_costs=np.zeros((count, count)),
        pair_violations=np.zeros((count, count)),
        flow_costs=np.zeros(flows),
        handovers=np.zeros((flows, 4)),
        middle=np.zeros(2),
        movable=np.ascontiguousarray(movable, np.int64),
        is_movable=np.isin(np.arange(count), movable),
        best_poses=poses.copy(),
    )


def new_change(count: int, flows: int, gaps: int) -> Change:
    return Change(
        counts=np.zeros(3, np.int64),
        changed=np.zeros(MOST_CHANGED, np.int64),
        slot_of=np.full(count, -1),
        old_poses=np.zeros((MOST_CHANGED, COLUMNS)),
        pairs=np.zeros((MOST_CHANGED * count + gaps, 4)),
        flow_numbers=np.zeros(flows, np.int64),
        flow_costs=np.zeros(flows),
        handovers=np.zeros((flows, 4)),
        is_flow_listed=np.zeros(flows, bool),
    )
