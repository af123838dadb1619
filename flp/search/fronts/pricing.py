"""The parts of a plan's energy: what each facility costs by itself, and what each pair adds.

A violation is the size of a broken rule. A cost is what the flows take, or the price of something that a
planner would rather not see, such as a lane through an operator's place.
"""

from flp.compiled import inlined
from flp.compiled.boxes import box_at, depths, overlaps, straight_gap
from flp.model.arrays import Floats
from flp.search.fronts.overlaps import cell_at, crossing, missed_by, violation
from flp.search.fronts.placing import edge_of
from flp.search.fronts.state import (
    AISLE,
    AWAY,
    BODY,
    CLEAR_ZONE,
    ENVELOPE,
    LANE,
    LANE_BOXES,
    NOWHERE,
    OPERATOR_PLACE,
    OWN_COST,
    OWN_VIOLATION,
    SOLID,
    TURN,
    State,
    Tables,
    X,
    Y,
)

FLOOR_FIRMNESS = 3.0  # on an overlap with what cannot give way, against one with a facility, which can
LANE_FIRMNESS = 1.0  # on standing in a lane
OPERATOR_PRICE = 0.2  # for each length of lane through another's operator's place
RAGGED_PRICE = 0.015  # of a small step between the fronts of two neighbours
RAGGED_STEP = 0.3  # a larger one looks meant
TURN_AS_LENGTH = 1.0  # what turning a machine counts when tidying up


@inlined
def price_own(tables: Tables, state: State, i: int) -> None:
    """After `set_lanes`, for a facility that is away: add its move and its overlaps with the
    floor's parts.
    """
    poses, facility, scalars = state.poses, tables.facilities[i], tables.scalars
    from_middle = abs(poses[i, X] - state.middle[0]) + abs(poses[i, Y] - state.middle[1])
    from_home = abs(poses[i, X] - tables.homes[i, X]) + abs(poses[i, Y] - tables.homes[i, Y])
    if poses[i, TURN] != tables.homes[i, TURN]:
        from_home += TURN_AS_LENGTH
    poses[i, OWN_COST] += (
        facility.move_cost + facility.gathering * from_middle + scalars.stay_pull * from_home
    )

    envelope = box_at(poses, i, ENVELOPE)
    first_column, first_row = cell_at(scalars, envelope[0], envelope[1])
    last_column, last_row = cell_at(scalars, envelope[2], envelope[3])
    total = 0.0
    for row in range(first_row, last_row + 1):
        for column in range(first_column, last_column + 1):
            cell = row * scalars.cell_columns + column
            for number in range(tables.cell_starts[cell], tables.cell_starts[cell + 1]):
                obstacle = box_at(tables.obstacles, number, 0)
                if not overlaps(envelope, obstacle, scalars.touching):
                    continue
                # An obstacle is listed in every cell that it covers, and counts in just one of them.
                corner = cell_at(scalars, max(envelope[0], obstacle[0]), max(envelope[1], obstacle[1]))
                if corner[0] == column and corner[1] == row:
                    total += _against_obstacle(tables, poses, i, number)
    poses[i, OWN_VIOLATION] = FLOOR_FIRMNESS * (poses[i, OWN_VIOLATION] + total)


@inlined
def _against_obstacle(tables: Tables, poses: Floats, i: int, number: int) -> float:
    obstacle = box_at(tables.obstacles, number, 0)
    kind = tables.obstacles[number, 4]
    touching = tables.scalars.touching
    if kind == SOLID:
        return violation(box_at(poses, i, CLEAR_ZONE), obstacle, touching) + _in_lanes(
            poses, i, obstacle, touching
        )
    total = violation(box_at(poses, i, BODY), obstacle, touching)
    if kind == AISLE:
        total += violation(box_at(poses, i, OPERATOR_PLACE), obstacle, touching)
    return total


@inlined
def _in_lanes(poses: Floats, i: int, box: tuple[float, float, float, float], touching: float) -> float:
    total = 0.0
    for number in range(int(poses[i, LANE_BOXES])):
        total += violation(box_at(poses, i, LANE + 4 * number), box, touching)
    return LANE_FIRMNESS * total


@inlined
def price_neighbours(tables: Tables, poses: Floats, i: int, j: int) -> tuple[float, float]:
    """The cost and the violation of two facilities whose envelopes meet, of which one at least is away."""
    touching = tables.scalars.touching
    cost = total = 0.0
    for one, other in ((i, j), (j, i)):
        body = box_at(poses, other, BODY)
        total += violation(box_at(poses, one, CLEAR_ZONE), body, touching) / 2
        operator_place = box_at(poses, other, OPERATOR_PLACE)
        for number in range(int(poses[one, LANE_BOXES])):
            lane = box_at(poses, one, LANE + 4 * number)
            total += LANE_FIRMNESS * violation(lane, body, touching)
            crossed = crossing(lane, operator_place, touching)
            if tables.facilities[one].door_wall > 0:  # whose lane is a corridor
                total += missed_by(crossed, touching)
            else:
                cost += OPERATOR_PRICE * crossed
    if total == 0 and _is_ragged(tables, poses, i, j):
        cost += RAGGED_PRICE
    return cost, total


@inlined
def _is_ragged(tables: Tables, poses: Floats, i: int, j: int) -> bool:
    """Whether two that face the same way nearly line up, but neither at the front nor at the back."""
    edge = edge_of(poses, i, tables.facilities[i].face)
    if edge != edge_of(poses, j, tables.facilities[j].face):
        return False
    back = (edge + 2) & 3
    at_face = abs(poses[i, BODY + edge] - poses[j, BODY + edge])
    at_back = abs(poses[i, BODY + back] - poses[j, BODY + back])
    at_operator = abs(front_line(tables, poses, i, edge) - front_line(tables, poses, j, edge))
    return (
        min(at_face, at_back, at_operator) > tables.scalars.touching
        and min(at_face, at_operator) < RAGGED_STEP
    )


@inlined
def front_line(tables: Tables, poses: Floats, i: int, edge: int) -> float:
    """How far a facility reaches towards an aisle at one edge, with its operator's place."""
    if tables.facilities[i].operator_depth == 0:
        return poses[i, BODY + edge]
    if edge >= 2:
        return max(poses[i, BODY + edge], poses[i, OPERATOR_PLACE + edge])
    return min(poses[i, BODY + edge], poses[i, OPERATOR_PLACE + edge])


@inlined
def price_gap(tables: Tables, poses: Floats, i: int, number: int) -> tuple[float, float]:
    """The cost and the violation of one of a facility's gaps."""
    gap = tables.gaps[number]
    body = box_at(poses, i, BODY)
    touching = tables.scalars.touching
    other = gap.other
    if (
        other >= 0
        and (tables.facilities[i].host == other or tables.facilities[other].host == i)
        and gap.most == 0
    ):
        return 0.0, _off_host(tables, poses, i, other)
    length = NOWHERE
    if other >= 0:
        length = straight_gap(body, box_at(poses, other, BODY))
    for box in range(gap.first_box, gap.end_box):
        length = min(length, straight_gap(body, box_at(tables.gap_boxes, box, 0)))
    missing = max(gap.least - length, length - gap.most)
    if gap.wish == 0:
        is_at_home = poses[i, AWAY] == 0 and (other < 0 or poses[other, AWAY] == 0)
        return 0.0, 0.0 if is_at_home else missed_by(missing, touching)  # `home_faults` has those at home
    return (gap.wish * (tables.scalars.missed_wish + missing) if missing > touching else 0.0), 0.0


@inlined
def _off_host(tables: Tables, poses: Floats, i: int, j: int) -> float:
    """By how much a room and its host miss sharing the wall for a door."""
    along_x, along_y = depths(box_at(poses, i, BODY), box_at(poses, j, BODY))
    wall = tables.facilities[i if tables.facilities[i].host == j else j].door_wall
    missing = max(0.0, -min(along_x, along_y)) + max(0.0, wall - max(along_x, along_y))
    return missed_by(missing, tables.scalars.touching)
