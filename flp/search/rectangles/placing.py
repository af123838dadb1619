"""Making and taking back one change: a box goes into its region, and finds its access leg."""

from flp.compiled import inlined, wide
from flp.search.rectangles.moves import HOME
from flp.search.rectangles.state import (
    ALONG,
    HALF_X,
    HALF_Y,
    LEG_HALF_X,
    LEG_HALF_Y,
    LEG_LENGTH,
    LEG_X,
    LEG_Y,
    MOVED,
    OUTSIDE,
    ROUTED,
    ROWS,
    SEGMENT,
    State,
    Tables,
    X,
    Y,
)

MISS_WEIGHT = 4.0  # against a leg's length: lower lets a facility hang past an aisle's end, higher traps it


@inlined
def _into_region(tables: Tables, state: State, i: int, row: int) -> None:
    """Write a change's box into column i of `boxes`, pushed into the nearest region that is open to it."""
    change, regions, boxes, least = state.changes, tables.regions, state.boxes, 1e30
    x = wide(change[row, 1])
    y = wide(change[row, 2])
    half_x = wide(change[row, 3])
    half_y = wide(change[row, 4])
    for r in range(tables.rules[i].first_region, tables.rules[i].end_region):
        left = max(regions[r, 0] + half_x, regions[r, 2] - half_x)
        right = min(regions[r, 4] + half_x, regions[r, 6] - half_x)
        bottom = max(regions[r, 1] + half_y, regions[r, 3] - half_y)
        top = min(regions[r, 5] + half_y, regions[r, 7] - half_y)
        to_x, to_y = min(max(x, left), right), min(max(y, bottom), top)
        too_large = max(0.0, left - right) + max(0.0, bottom - top)
        way = abs(to_x - x) + abs(to_y - y) + too_large
        if way < least:
            least, boxes[X, i], boxes[Y, i], boxes[OUTSIDE, i] = way, to_x, to_y, too_large
    boxes[HALF_X, i], boxes[HALF_Y, i], boxes[MOVED, i] = half_x, half_y, 1


@inlined
def _find_leg(tables: Tables, state: State, i: int) -> None:
    """Write facility i's shortest leg into `boxes`, whatever stands in its way.

    Once that leg is clear, it is the one that the model chooses too.
    """
    boxes, segments, nearest, least = state.boxes, tables.segments, 0, 1e30
    x = wide(boxes[X, i])
    y = wide(boxes[Y, i])
    half_x = wide(boxes[HALF_X, i])
    half_y = wide(boxes[HALF_Y, i])
    foot_x, foot_y = x, y
    for segment in range(len(segments)):
        to_x = min(max(x, segments[segment, 0]), segments[segment, 2])
        to_y = min(max(y, segments[segment, 1]), segments[segment, 3])
        dx, dy = abs(to_x - x), abs(to_y - y)
        length = dy - half_y + MISS_WEIGHT * dx if dy >= dx else dx - half_x + MISS_WEIGHT * dy
        if length < least:
            nearest, least, foot_x, foot_y = segment, length, to_x, to_y
    dx = abs(foot_x - x)
    dy = abs(foot_y - y)
    half_width = wide(tables.rules[i].leg_half_width)
    boxes[LEG_X, i], boxes[LEG_Y, i] = (x + foot_x) / 2, (y + foot_y) / 2
    boxes[LEG_HALF_X, i], boxes[LEG_HALF_Y, i] = (half_width, dy / 2) if dy >= dx else (dx / 2, half_width)
    boxes[LEG_LENGTH, i] = abs(dx + dy - (half_y if dy >= dx else half_x))
    boxes[SEGMENT, i] = nearest
    boxes[ALONG, i] = foot_x - segments[nearest, 0] + foot_y - segments[nearest, 1]
    boxes[OUTSIDE, i] += min(dx, dy)


@inlined
def _measure_to_foot(tables: Tables, state: State, i: int) -> None:
    """Write column i of `to_feet`."""
    segment = int(state.boxes[SEGMENT, i])
    along = wide(state.boxes[ALONG, i])
    leg = state.boxes[LEG_LENGTH, i]
    first, second = tables.ends[segment, 0], tables.ends[segment, 1]
    back = tables.distances[first, second] - along
    for node in range(len(tables.distances)):
        state.to_feet[node, i] = leg + min(
            tables.distances[first, node] + along, tables.distances[second, node] + back
        )


@inlined
def make(tables: Tables, state: State, row: int) -> None:
    """Make one row of the proposal, and keep the column that it overwrites in that row of `saved`."""
    i, goes_home = int(state.changes[row, 0]), state.changes[row, 1 + HALF_X] == HOME
    for field in range(ROWS):
        state.saved[row, field] = state.boxes[field, i]
        if goes_home:
            state.boxes[field, i] = tables.homes[field, i]
    if not goes_home:
        _into_region(tables, state, i, row)
    if tables.metric == ROUTED:
        if not goes_home:
            _find_leg(tables, state, i)
        _measure_to_foot(tables, state, i)


@inlined
def take_back(tables: Tables, state: State, row: int) -> None:
    i = int(state.changes[row, 0])
    for field in range(ROWS):
        state.boxes[field, i] = state.saved[row, field]
    if tables.metric == ROUTED:
        _measure_to_foot(tables, state, i)
