"""What the kernels read and write. Lengths and weights are scaled as in `fronts/state.py`.

A bay is a rectangle of free floor beside a corridor. Its rooms stand in order along it, in sections. A
section is one room that goes through the bay, or a row at the front and a row at the back.
"""

from typing import NamedTuple

import numpy as np

from flp.model.arrays import Floats, Ints

FRONT_ROW, BACK_ROW, THROUGH = range(3)
NOWHERE = 1e9

# The columns of `State.rooms`. A fixed facility, or a door of the building, has a row there too.
BAY, ROW = 0, 1
BODY = 2  # four columns: left, bottom, right and top
DOOR_X, DOOR_Y = 6, 7
CORRIDOR, ALONG, LEAD = 8, 9, 10  # where the way from its door meets a centre line, and how long that way is
LOW_NODE, HIGH_NODE, TO_LOW, TO_HIGH = 11, 12, 13, 14  # the junctions on either side of that point
ROOM_COLUMNS = 15

# The columns of `State.bays`. A bay's spare length lies before its first room, and at its spacer.
COUNT = 0
SPACER = 1  # the number of rooms before it
LEADING_SHARE = 2  # of the spare length
USED_DEPTH = 3
COST, VIOLATION = 4, 5
BAY_COLUMNS = 6

WIDTH, DEPTH = 0, 1  # along a bay, and across it

ROOM = np.dtype(
    [
        ("area", np.float64),
        ("most_area", np.float64),
        ("aspect", np.float64),
        ("least_side", np.float64),
        ("least_depth", np.float64),
        ("most_depth", np.float64),
        ("side_margin", np.float64),  # its clearances: along the bay,
        ("outer_margin", np.float64),  # towards the corridor,
        ("inner_margin", np.float64),  # and away from it
        ("door_wall", np.float64),
        ("host", np.int64),  # the room that it is entered from, or −1
        ("shape", np.int64),  # its number in `State.shapes`, or −1 if it takes its shape from its row
    ]
)
BAY_FRAME = np.dtype(
    [
        ("axis", np.int64),  # along which it runs
        ("start", np.float64),
        ("length", np.float64),
        ("front", np.float64),  # the level of its side with the most corridor
        ("inward", np.float64),  # 1 or −1: the direction from there to its back
        ("depth", np.float64),
    ]
)
CENTRE_LINE = np.dtype([("axis", np.int64), ("level", np.float64), ("low", np.float64), ("high", np.float64)])


class Scalars(NamedTuple):
    touching: float  # an overlap of less is none
    step: float  # sides are multiples of it where they can be, so that they stay round
    usable: float  # the side of the least piece of spare floor that is no waste
    missed_wish: float  # the length that missing a wish counts


class Tables(NamedTuple):
    """Read only. A `*_starts` array gives, for each owner, where its entries begin in the array after it."""

    scalars: Scalars
    rooms: np.ndarray  # (n,) of ROOM
    movable: Ints
    fixed: Ints
    guests: Ints  # rooms that are entered from another, each after its host
    copies: Ints  # one room of each group that has the same sides
    partners: Ints  # (n, k): drawn in proportion to their flows
    region_starts: Ints
    regions: Floats  # (r, 8): the least, and then the most, of the four edges
    flows: np.ndarray  # of the FLOW of `fronts`
    gap_starts: Ints
    gaps: np.ndarray  # of the GAP of `fronts`
    gap_boxes: Floats
    frames: np.ndarray  # (bays,) of BAY_FRAME
    frontage_starts: Ints  # for each bay, and last for the fixed facilities
    frontages: Ints  # the corridors that it touches
    corridors: Floats  # (c, 4)
    centre_lines: np.ndarray  # (c,) of CENTRE_LINE
    node_starts: Ints  # for each corridor
    nodes: Floats  # how far along its corridor each lies, in rising order
    distances: Floats  # (m, m): between the nodes


class State(NamedTuple):
    """One plan. Written in place."""

    order: Ints  # (bays, n): the rooms of each bay
    rooms: Floats  # (n, ROOM_COLUMNS)
    bays: Floats  # (bays, BAY_COLUMNS)
    shapes: Floats  # (s, 2, 2): the WIDTH and the DEPTH of a machine, or of copies, in a bay of each axis

    def copied(self) -> "State":
        return State(self.order.copy(), self.rooms.copy(), self.bays.copy(), self.shapes.copy())


class Scratch(NamedTuple):
    """Written anew by each move."""

    is_changed: np.ndarray  # (bays,)
    run: Ints  # (n,): rooms that have been taken out of their bays
    sizes: Floats  # (n, 3): for each room, its depth, its least width and its most
    sections: Floats  # (n, 4): for each, where it ends in the order, its split, its least length and its most


def new_scratch(count: int, bays: int) -> Scratch:
    return Scratch(
        np.zeros(bays, bool), np.zeros(count, np.int64), np.zeros((count, 3)), np.zeros((count, 4))
    )
