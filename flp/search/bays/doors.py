"""Each room's door, as the model chooses it, and the walk between two doors."""

from flp.compiled import inlined
from flp.compiled.boxes import Box, box_at, depths
from flp.search.bays.sections import missed_by
from flp.search.bays.state import (
    ALONG,
    BODY,
    CORRIDOR,
    DOOR_X,
    DOOR_Y,
    HIGH_NODE,
    LEAD,
    LOW_NODE,
    NOWHERE,
    ROOM_COLUMNS,
    TO_HIGH,
    TO_LOW,
    State,
    Tables,
)


@inlined
def _shared_wall(tables: Tables, box: Box, other: Box) -> float:
    """Its length. For boxes that do not touch, it is the negative of their distance."""
    along_x, along_y = depths(box, other)
    if min(along_x, along_y) >= -tables.scalars.touching:
        return max(along_x, along_y)
    return min(along_x, 0.0) + min(along_y, 0.0)


@inlined
def longest_frontage(tables: Tables, bay: int, box: Box) -> tuple[float, int]:
    """The longest wall that a box shares with one of the bay's corridors, and that corridor.

    Of equal ones it is the first, and the corridors are listed in the model's order of edges.
    """
    longest = -NOWHERE
    best = 0
    for position in range(tables.frontage_starts[bay], tables.frontage_starts[bay + 1]):
        corridor = tables.frontages[position]
        wall = _shared_wall(tables, box, box_at(tables.corridors, corridor, 0))
        if wall > longest + tables.scalars.touching:
            longest = wall
            best = corridor
    return longest, best


@inlined
def _nearest_middle(box: Box, other: Box) -> tuple[float, float]:
    """The middle of the box's part that is nearest the other."""
    x = (max(box[0], other[0]) + min(box[2], other[2])) / 2
    y = (max(box[1], other[1]) + min(box[3], other[3])) / 2
    return min(max(x, box[0]), box[2]), min(max(y, box[1]), box[3])


@inlined
def set_door(tables: Tables, state: State, i: int, bay: int, box: Box) -> float:
    """Write a room's door, and its way to the junctions. Returns the violation if it has too little wall."""
    wall, corridor = longest_frontage(tables, bay, box)
    x, y = _nearest_middle(box, box_at(tables.corridors, corridor, 0))
    line = tables.centre_lines[corridor]
    along, across = (x, y) if line.axis == 0 else (y, x)
    foot = min(max(along, line.low), line.high)
    low = tables.node_starts[corridor]
    while low + 2 < tables.node_starts[corridor + 1] and tables.nodes[low + 1] <= foot:
        low += 1
    rooms = state.rooms
    rooms[i, DOOR_X] = x
    rooms[i, DOOR_Y] = y
    rooms[i, CORRIDOR] = corridor
    rooms[i, ALONG] = foot
    rooms[i, LEAD] = abs(along - foot) + abs(across - line.level)
    rooms[i, LOW_NODE] = low
    rooms[i, HIGH_NODE] = low + 1
    rooms[i, TO_LOW] = foot - tables.nodes[low]
    rooms[i, TO_HIGH] = tables.nodes[low + 1] - foot
    return missed_by(tables, tables.rooms[i].door_wall - wall)


@inlined
def set_inner_door(tables: Tables, state: State, i: int) -> float:
    """Likewise for a room that is entered from another, whose own door has been set."""
    rooms, host = state.rooms, tables.rooms[i].host
    box, host_box = box_at(rooms, i, BODY), box_at(rooms, host, BODY)
    for column in range(CORRIDOR, ROOM_COLUMNS):
        rooms[i, column] = rooms[host, column]
    x, y = _nearest_middle(box, host_box)
    rooms[i, DOOR_X] = x
    rooms[i, DOOR_Y] = y
    rooms[i, LEAD] += abs(x - rooms[host, DOOR_X]) + abs(y - rooms[host, DOOR_Y])
    return missed_by(tables, tables.rooms[i].door_wall - _shared_wall(tables, box, host_box))


@inlined
def walk(tables: Tables, state: State, i: int, j: int) -> float:
    rooms, distances = state.rooms, tables.distances
    if tables.rooms[i].host == j or tables.rooms[j].host == i:
        return 0.0
    leads = rooms[i, LEAD] + rooms[j, LEAD]
    if rooms[i, CORRIDOR] == rooms[j, CORRIDOR]:
        return leads + abs(rooms[i, ALONG] - rooms[j, ALONG])
    low, high = int(rooms[i, LOW_NODE]), int(rooms[i, HIGH_NODE])
    other_low = int(rooms[j, LOW_NODE])
    other_high = int(rooms[j, HIGH_NODE])
    by_low = min(distances[low, other_low] + rooms[j, TO_LOW], distances[low, other_high] + rooms[j, TO_HIGH])
    by_high = min(
        distances[high, other_low] + rooms[j, TO_LOW], distances[high, other_high] + rooms[j, TO_HIGH]
    )
    return leads + min(rooms[i, TO_LOW] + by_low, rooms[i, TO_HIGH] + by_high)
