"""The best layout that moves at most k facilities from where they stand today, for each k."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from flp.compiled import inlined, lean_kernel
from flp.compiled.rng import Stream, below, new_stream, uniform
from flp.model.arrays import Floats, Ints
from flp.model.owners import EMPTY, Owners
from flp.search.qap.assignment import Assignment
from flp.search.qap.exchange import Board, delta, exchange, new_board

EVERY_LIMIT_UP_TO = 20
HEATS = (2, 0.5, 0.25, 0.12, 0.06)  # first temperatures, as shares of what an average move changes


class Records(NamedTuple):
    homes: Ints  # (n + 1,): today's place of each facility; −1 where a pin has taken it
    costs: Floats  # (n + 1,): the least cost seen with each number of facilities away from home
    placements: Ints  # (n + 1, n)


def limited_moves(
    assignment: Assignment, today: Owners, limit: int, rng: np.random.Generator
) -> Iterator[dict[int, Owners]]:
    """Yields, after each short step, the best layout so far for each number of facilities moved."""
    count, places = assignment.size
    start = _with_pins(today, assignment.pinned)
    forced = int(((assignment.pinned != EMPTY) & (assignment.pinned != today)).sum())
    homes = np.full(count + 1, -1)
    stays = np.flatnonzero(np.isin(today[assignment.places], assignment.facilities))
    homes[np.searchsorted(assignment.facilities, today[assignment.places][stays])] = stays
    first = assignment.placement(start)
    assert first is not None
    least = int((first != homes[:count]).sum())
    records = Records(homes, np.full(count + 1, np.inf), np.zeros((count + 1, count), np.int64))
    records.costs[least], records.placements[least] = assignment.cost(first), first

    def found() -> dict[int, Owners]:
        improving = (
            records.costs
            < np.minimum.accumulate(np.append(np.inf, records.costs[:-1])) - assignment.tolerance
        )
        return {int(k) + forced: assignment.owners(records.placements[k]) for k in np.flatnonzero(improving)}

    yield found()
    if count == 0 or places < 2:
        return
    table = assignment.table(first)
    scale = float(np.abs(table - table[np.arange(count), first][:, None]).mean())
    stream, trials = new_stream(rng), min(150 * count * places, 200_000, 10**9 // (count * places))
    for allowed in _limits(max(1, least), min(limit - forced, count)):
        for heat in HEATS if count * places < 10**5 else HEATS[-1:]:
            leader = int(records.costs[: allowed + 1].argmin())
            board = new_board(assignment, records.placements[leader])
            _anneal(board, records, stream, leader, allowed, heat * scale, trials, assignment.tolerance)
            yield found()


def _limits(least: int, most: int) -> list[int]:
    if most < least:
        return []
    spaced = np.geomspace(least, most, 24).round().astype(int).tolist()
    return sorted({*range(least, min(most, EVERY_LIMIT_UP_TO) + 1), *spaced})


def _with_pins(today: Owners, pinned: Owners) -> Owners:
    owners = today.copy()
    for place in np.flatnonzero(pinned != EMPTY):
        [source] = np.flatnonzero(owners == pinned[place])
        owners[[source, place]] = owners[[place, source]]
    return owners


@inlined
def _extra_moves(board: Board, homes: Ints, r: int, b: int) -> int:
    a, s = board.place[r], board.occupant[b]
    return int(a == homes[r]) - int(b == homes[r]) + int(b == homes[s]) - int(a == homes[s])


@lean_kernel
def _anneal(
    board: Board,
    records: Records,
    stream: Stream,
    moved: int,
    limit: int,
    heat: float,
    trials: int,
    tolerance: float,
) -> None:
    """Take the best exchanges that the limit allows while they help, then anneal within the limit."""
    count, places, homes = len(board.place) - 1, len(board.occupant), records.homes
    cost, temperature, greedy = records.costs[moved], heat, True
    cooling = 0.05 ** (1 / trials)
    for _ in range(trials):
        r, b = below(stream, count), below(stream, places)
        if greedy:
            best = -tolerance
            for facility in range(count):
                for place in range(places):
                    change = delta(board, facility, place)
                    if change < best and moved + _extra_moves(board, homes, facility, place) <= limit:
                        best, r, b = change, facility, place
            greedy = best < -tolerance
        elif homes[r] >= 0 and homes[r] != board.place[r] and below(stream, 3) == 0:
            b = homes[r]  # going home is what frees a move for another facility
        temperature *= cooling
        extra, change = _extra_moves(board, homes, r, b), delta(board, r, b)
        if b == board.place[r] or moved + extra > limit or change > -temperature * math.log(uniform(stream)):
            continue
        exchange(board, r, b)
        cost, moved = cost + change, moved + extra
        if cost < records.costs[moved] - tolerance:
            records.costs[moved] = cost
            for i in range(count):
                records.placements[moved, i] = board.place[i]
