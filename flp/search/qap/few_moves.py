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

EVERY_LIMIT_UP_TO, SPACED_LIMITS = 20, 24  # beyond "a few", one more move makes little difference
TRIALS_PER_EXCHANGE, MOST_TRIALS = 150, 200_000  # of an annealing; more are seldom needed within a limit
MOST_UPDATES = 10**9  # table entries, were every trial accepted: it keeps a step short on large problems
ONE_TEMPERATURE_FROM = 10**5  # facilities × places; with so few trials each, only the coolest start settles
LAST_TEMPERATURE = 0.05  # as a share of the first
HOMING_ODDS = 3  # one trial in so many sends a facility home, which frees a move for another
TEMPERATURES = (2, 0.5, 0.25, 0.12, 0.06)  # first temperatures, as shares of what an average move changes


class Frontier(NamedTuple):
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
    frontier = Frontier(homes, np.full(count + 1, np.inf), np.zeros((count + 1, count), np.int64))
    frontier.costs[least], frontier.placements[least] = assignment.cost(first), first

    def found() -> dict[int, Owners]:
        improving = (
            frontier.costs
            < np.minimum.accumulate(np.append(np.inf, frontier.costs[:-1])) - assignment.tolerance
        )
        return {int(k) + forced: assignment.owners(frontier.placements[k]) for k in np.flatnonzero(improving)}

    yield found()
    if count == 0 or places < 2:
        return
    table, pairs = assignment.table(first), count * places
    scale = float(np.abs(table - table[np.arange(count), first][:, None]).mean())
    stream, trials = new_stream(rng), min(TRIALS_PER_EXCHANGE * pairs, MOST_TRIALS, MOST_UPDATES // pairs)
    for allowed in _limits(max(1, least), min(limit - forced, count)):
        for hot in TEMPERATURES if pairs < ONE_TEMPERATURE_FROM else TEMPERATURES[-1:]:
            leader = int(frontier.costs[: allowed + 1].argmin())
            board = new_board(assignment, frontier.placements[leader])
            _anneal(board, frontier, stream, leader, allowed, hot * scale, trials, assignment.tolerance)
            yield found()


def _limits(least: int, most: int) -> list[int]:
    if most < least:
        return []
    spaced = np.geomspace(least, most, SPACED_LIMITS).round().astype(int).tolist()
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
    frontier: Frontier,
    stream: Stream,
    moved: int,
    limit: int,
    hot: float,
    trials: int,
    tolerance: float,
) -> None:
    """Take the best exchanges that the limit allows while they help, then anneal within the limit.

    Written in place: `board`, which starts as the frontier's layout with `moved` facilities away from home,
    and the frontier's `costs` and `placements`.
    """
    count, places, homes = len(board.place) - 1, len(board.occupant), frontier.homes
    cost, temperature, greedy = frontier.costs[moved], hot, True
    cooling = LAST_TEMPERATURE ** (1 / trials)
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
        elif homes[r] >= 0 and homes[r] != board.place[r] and below(stream, HOMING_ODDS) == 0:
            b = homes[r]
        temperature *= cooling
        extra, change = _extra_moves(board, homes, r, b), delta(board, r, b)
        if b == board.place[r] or moved + extra > limit or change > -temperature * math.log(uniform(stream)):
            continue
        exchange(board, r, b)
        cost, moved = cost + change, moved + extra
        if cost < frontier.costs[moved] - tolerance:
            frontier.costs[moved] = cost
            for i in range(count):
                frontier.placements[moved, i] = board.place[i]
