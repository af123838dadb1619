"""What a move changes in the energy, and making it final or taking it back.

The cheap parts are priced first, so that most moves are refused before the dear ones.
"""

from flp.compiled import inlined
from flp.compiled.boxes import around, box_at, overlaps, put_box
from flp.search.fronts.placing import set_lanes
from flp.search.fronts.pricing import price_gap, price_neighbours, price_own
from flp.search.fronts.state import (
    AWAY,
    BODY,
    CHANGED,
    COLUMNS,
    ENVELOPE,
    FLOWS,
    NOWHERE,
    OPERATOR_PLACE,
    OWN_COST,
    OWN_VIOLATION,
    PAIRS,
    Change,
    State,
    Tables,
)
from flp.search.fronts.trips import estimate, flow_cost, handover_detour


@inlined
def energy_change(tables: Tables, state: State, change: Change, most: float) -> float:
    """Of the move in `change`. As soon as that is sure to exceed `most`, some such figure is returned."""
    poses = state.poses
    count = change.counts[CHANGED]
    total = 0.0
    for slot in range(count):
        i = change.changed[slot]
        if poses[i, AWAY]:
            set_lanes(tables, poses, i)
        total -= _old_energy(state, change, slot)
    total += _list_own_flows(tables, state, change)
    for slot in range(count):
        if total > most:
            return total
        i = change.changed[slot]
        if poses[i, AWAY]:
            price_own(tables, state, i)
        else:
            poses[i, OWN_VIOLATION] = tables.home_faults[i, i]
        total += poses[i, OWN_COST] + state.penalties[i] * poses[i, OWN_VIOLATION]
        if total <= most:
            total += _list_pairs(tables, state, change, slot)
    if total > most:
        return total
    return total + _check_handovers(tables, state, change)


@inlined
def _old_energy(state: State, change: Change, slot: int) -> float:
    """Of a changed facility and its pairs. A pair of two changed ones counts for the first of them."""
    i = change.changed[slot]
    penalties = state.penalties
    total = change.old_poses[slot, OWN_COST] + penalties[i] * change.old_poses[slot, OWN_VIOLATION]
    for j in range(len(penalties)):
        total += state.pair_costs[i, j] + (penalties[i] + penalties[j]) / 2 * state.pair_violations[i, j]
    for earlier in range(slot):
        j = change.changed[earlier]
        total -= state.pair_costs[i, j] + (penalties[i] + penalties[j]) / 2 * state.pair_violations[i, j]
    return total


@inlined
def _list_own_flows(tables: Tables, state: State, change: Change) -> float:
    """The change in the flows of the changed facilities, if nothing blocks a handover."""
    total = 0.0
    for slot in range(change.counts[CHANGED]):
        i = change.changed[slot]
        for position in range(tables.flow_starts[i], tables.flow_starts[i + 1]):
            number = tables.flow_numbers[position]
            if not change.is_flow_listed[number]:
                _, direct, span = estimate(tables, state.poses, number)
                _list_flow(change, number)
                put_box(change.handovers, number, 0, span)
                change.flow_costs[number] = flow_cost(tables, number, direct)
                total += change.flow_costs[number] - state.flow_costs[number]
    return total


@inlined
def _list_flow(change: Change, number: int) -> None:
    change.is_flow_listed[number] = True
    change.flow_numbers[change.counts[FLOWS]] = number
    change.counts[FLOWS] += 1


@inlined
def _list_pairs(tables: Tables, state: State, change: Change, slot: int) -> float:
    """The new energy of a changed facility's pairs, but for those with an earlier slot."""
    poses, i = state.poses, change.changed[slot]
    envelope = box_at(poses, i, ENVELOPE)
    total = 0.0
    for j in range(len(poses)):
        if poses[i, AWAY] == 0 and poses[j, AWAY] == 0:
            cost, violation = 0.0, tables.home_faults[i, j]
        elif overlaps(envelope, box_at(poses, j, ENVELOPE), 0.0):
            cost, violation = price_neighbours(tables, poses, i, j) if j != i else (0.0, 0.0)
        else:
            continue
        if not 0 <= change.slot_of[j] <= slot and cost + violation > 0:
            total += _list_pair(state, change, i, j, cost, violation)
    for number in range(tables.gap_starts[i], tables.gap_starts[i + 1]):
        j = tables.gaps[number].other
        cost, violation = price_gap(tables, poses, i, number)
        if j < 0:
            poses[i, OWN_COST] += cost
            poses[i, OWN_VIOLATION] += violation
            total += cost + state.penalties[i] * violation
        elif not 0 <= change.slot_of[j] <= slot and cost + violation > 0:
            total += _list_pair(state, change, i, j, cost, violation)
    return total


@inlined
def _list_pair(state: State, change: Change, i: int, j: int, cost: float, violation: float) -> float:
    put_box(change.pairs, change.counts[PAIRS], 0, (float(i), float(j), cost, violation))
    change.counts[PAIRS] += 1
    return cost + (state.penalties[i] + state.penalties[j]) / 2 * violation


@inlined
def _check_handovers(tables: Tables, state: State, change: Change) -> float:
    """What is added by handovers that the move blocks, and taken off by those that it frees."""
    poses = state.poses
    for slot in range(change.counts[CHANGED]):
        i = change.changed[slot]
        before = around(box_at(change.old_poses, slot, BODY), box_at(change.old_poses, slot, OPERATOR_PLACE))
        after = around(box_at(poses, i, BODY), box_at(poses, i, OPERATOR_PLACE))
        for number in range(len(tables.flows)):
            span = box_at(state.handovers, number, 0)
            if (overlaps(span, before, 0.0) or overlaps(span, after, 0.0)) and not change.is_flow_listed[
                number
            ]:
                _list_flow(change, number)
                put_box(change.handovers, number, 0, span)
                change.flow_costs[number] = state.flow_costs[number]
    total = 0.0
    for position in range(change.counts[FLOWS]):
        number = change.flow_numbers[position]
        if change.handovers[number, 0] == NOWHERE:
            continue
        by_aisles, direct, span = estimate(tables, poses, number)
        detour = handover_detour(tables, poses, number, span)
        cost = flow_cost(tables, number, by_aisles if detour >= NOWHERE else direct + detour)
        total += cost - change.flow_costs[number]
        change.flow_costs[number] = cost
    return total


@inlined
def make_final(state: State, change: Change) -> tuple[float, int]:
    """Returns the change in the cost, and in the number of pairs and facilities that have a violation."""
    poses = state.poses
    cost = 0.0
    broken = 0
    for slot in range(change.counts[CHANGED]):
        i = change.changed[slot]
        cost += poses[i, OWN_COST] - change.old_poses[slot, OWN_COST]
        broken += int(poses[i, OWN_VIOLATION] > 0) - int(change.old_poses[slot, OWN_VIOLATION] > 0)
        for j in range(len(poses)):
            if state.pair_costs[i, j] + state.pair_violations[i, j] > 0:
                cost -= state.pair_costs[i, j]
                broken -= int(state.pair_violations[i, j] > 0)
                state.pair_costs[i, j] = state.pair_costs[j, i] = 0.0
                state.pair_violations[i, j] = state.pair_violations[j, i] = 0.0
    for position in range(change.counts[PAIRS]):
        first, second, pair_cost, violation = box_at(change.pairs, position, 0)
        i, j = int(first), int(second)
        cost += pair_cost
        broken += int(violation > 0 and state.pair_violations[i, j] == 0)
        state.pair_costs[i, j] = state.pair_costs[j, i] = state.pair_costs[i, j] + pair_cost
        state.pair_violations[i, j] = state.pair_violations[j, i] = state.pair_violations[i, j] + violation
    for position in range(change.counts[FLOWS]):
        number = change.flow_numbers[position]
        cost += change.flow_costs[number] - state.flow_costs[number]
        state.flow_costs[number] = change.flow_costs[number]
        put_box(state.handovers, number, 0, box_at(change.handovers, number, 0))
    return cost, broken


@inlined
def take_back(state: State, change: Change) -> None:
    for slot in range(change.counts[CHANGED]):
        for column in range(COLUMNS):
            state.poses[change.changed[slot], column] = change.old_poses[slot, column]


@inlined
def clear(change: Change) -> None:
    for slot in range(change.counts[CHANGED]):
        change.slot_of[change.changed[slot]] = -1
    for position in range(change.counts[FLOWS]):
        change.is_flow_listed[change.flow_numbers[position]] = False
    change.counts[CHANGED] = change.counts[PAIRS] = change.counts[FLOWS] = 0
