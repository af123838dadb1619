"""A quick estimate of the metric `travel`.

A trip goes by the lanes of its two ends and the aisles between them. Where the vehicle would rather hand
over directly, it does so, if one of the two ways with a single bend is free.
"""

import math

from flp.compiled import inlined
from flp.compiled.boxes import Box, box_at, outward, overlaps, swept
from flp.model.arrays import Floats
from flp.search.fronts.overlaps import EMPTY, cell_at, crossing
from flp.search.fronts.state import (
    ALONG,
    ALONG_AISLES,
    BODY,
    EDGE,
    END,
    END_COLUMNS,
    ENVELOPE,
    EUCLIDEAN,
    LANE_LENGTH,
    NOWHERE,
    OPERATOR_PLACE,
    RECTILINEAR,
    SEGMENT,
    SIDE_X,
    SIDE_Y,
    SOLID,
    Tables,
    X,
    Y,
)

ARRIVING, LEAVING = END, END + END_COLUMNS
OPERATOR_DETOUR = 0.7  # what a handover counts more, for each length through a third one's operator's place


@inlined
def estimate(tables: Tables, poses: Floats, number: int) -> tuple[float, float, Box]:
    """A flow's distance by the aisles, its distance if it is handed over directly, and the box round
    that way.

    The box is empty where the vehicle keeps to the aisles anyway.
    """
    flow, metric = tables.flows[number], tables.scalars.metric
    source, target = flow.source, flow.target
    if metric in (RECTILINEAR, EUCLIDEAN):
        along_x = abs(poses[source, X] - poses[target, X])
        along_y = abs(poses[source, Y] - poses[target, Y])
        distance = math.sqrt(along_x**2 + along_y**2) if metric == EUCLIDEAN else along_x + along_y
        return distance, distance, EMPTY
    vehicle = tables.vehicles[flow.vehicle]
    lanes = poses[source, LEAVING + LANE_LENGTH] + poses[target, ARRIVING + LANE_LENGTH]
    on_aisles = _between_feet(tables, poses, source, target, flow.vehicle)
    x, y = _stop(poses, source, LEAVING, vehicle.width)
    to_x, to_y = _stop(poses, target, ARRIVING, vehicle.width)
    direct = abs(to_x - x) + abs(to_y - y) + vehicle.width
    by_aisles = lanes + on_aisles
    keeps_to_aisles = vehicle.off_aisle * (direct - lanes) > on_aisles + tables.scalars.touching
    if metric == ALONG_AISLES or keeps_to_aisles or direct > by_aisles - tables.scalars.touching:
        return by_aisles, by_aisles, EMPTY
    return by_aisles, direct, swept(x, y, to_x, to_y, vehicle.width / 2)


@inlined
def _stop(poses: Floats, i: int, block: int, width: float) -> tuple[float, float]:
    edge = int(poses[i, block + EDGE])
    x, y = poses[i, block + SIDE_X], poses[i, block + SIDE_Y]
    if edge < 0:  # a door
        return x, y
    if edge % 2:
        return x, y + outward(edge) * width / 2
    return x + outward(edge) * width / 2, y


@inlined
def _between_feet(tables: Tables, poses: Floats, source: int, target: int, vehicle: int) -> float:
    first = int(poses[source, LEAVING + SEGMENT])
    last = int(poses[target, ARRIVING + SEGMENT])
    start, end = poses[source, LEAVING + ALONG], poses[target, ARRIVING + ALONG]
    leaving, arriving = tables.centre_lines[first], tables.centre_lines[last]
    if first == last and leaving.direction * (end - start) >= 0:
        return abs(end - start)
    to_low = start - leaving.low if leaving.direction <= 0 else NOWHERE
    to_high = leaving.high - start if leaving.direction >= 0 else NOWHERE
    from_low = end - arriving.low if arriving.direction >= 0 else NOWHERE
    from_high = arriving.high - end if arriving.direction <= 0 else NOWHERE
    distances = tables.distances
    by_low = min(
        distances[vehicle, leaving.low_node, arriving.low_node] + from_low,
        distances[vehicle, leaving.low_node, arriving.high_node] + from_high,
    )
    by_high = min(
        distances[vehicle, leaving.high_node, arriving.low_node] + from_low,
        distances[vehicle, leaving.high_node, arriving.high_node] + from_high,
    )
    return min(to_low + by_low, to_high + by_high)


@inlined
def handover_detour(tables: Tables, poses: Floats, number: int, span: Box) -> float:
    """What a direct handover within `span` counts beyond its length.

    It is NOWHERE if both ways are blocked.
    """
    flow, touching = tables.flows[number], tables.scalars.touching
    width = tables.vehicles[flow.vehicle].width
    x, y = _stop(poses, flow.source, LEAVING, width)
    to_x, to_y = _stop(poses, flow.target, ARRIVING, width)
    x_first = swept(x, y, to_x, y, width / 2), swept(to_x, y, to_x, to_y, width / 2)
    y_first = swept(x, y, x, to_y, width / 2), swept(x, to_y, to_x, to_y, width / 2)
    by_x = by_y = 0.0
    for k in range(len(poses)):
        if not overlaps(span, box_at(poses, k, ENVELOPE), touching):
            continue
        body = box_at(poses, k, BODY)
        if _meets(x_first, body, touching):
            by_x = NOWHERE
        if _meets(y_first, body, touching):
            by_y = NOWHERE
        if k != flow.source and k != flow.target:
            place = box_at(poses, k, OPERATOR_PLACE)
            by_x += OPERATOR_DETOUR * (
                crossing(x_first[0], place, touching) + crossing(x_first[1], place, touching)
            )
            by_y += OPERATOR_DETOUR * (
                crossing(y_first[0], place, touching) + crossing(y_first[1], place, touching)
            )
    if min(by_x, by_y) >= NOWHERE:
        return NOWHERE

    first_column, first_row = cell_at(tables.scalars, span[0], span[1])
    last_column, last_row = cell_at(tables.scalars, span[2], span[3])
    for row in range(first_row, last_row + 1):
        cells = row * tables.scalars.cell_columns
        for k in range(tables.cell_starts[cells + first_column], tables.cell_starts[cells + last_column + 1]):
            obstacle = box_at(tables.obstacles, k, 0)
            if tables.obstacles[k, 4] == SOLID and overlaps(span, obstacle, touching):
                if _meets(x_first, obstacle, touching):
                    by_x = NOWHERE
                if _meets(y_first, obstacle, touching):
                    by_y = NOWHERE
    return min(by_x, by_y)


@inlined
def _meets(way: tuple[Box, Box], box: Box, touching: float) -> bool:
    return overlaps(way[0], box, touching) or overlaps(way[1], box, touching)


@inlined
def flow_cost(tables: Tables, number: int, distance: float) -> float:
    """With what it counts if the pair's wish is missed."""
    flow = tables.flows[number]
    missing = distance - flow.reach if flow.wish > 0 else flow.reach - distance
    if flow.wish != 0 and missing > 0:
        return flow.weight * distance + abs(flow.wish) * (tables.scalars.missed_wish + missing)
    return flow.weight * distance
