"""The best layout that moves at most k facilities from where they stand today, for each k.

At the limit, one facility can only take another's turn by way of a layout with too many moves. So the
annealing may pass the limit, at a price that keeps it there part of the time: strategic oscillation.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from flp.compiled import inlined, lean_kernel
from flp.compiled.rng import Stream, below, new_stream, uniform
from flp.model.arrays import Floats, Ints
from flp.model.owners import EMPTY, Owners
from flp.search.qap.assignment import Assignment
from flp.search.qap.exchange import Board, Exchanges, delta, exchange

EVERY_LIMIT_UP_TO, SPACED_LIMITS = 20, 24  # beyond "a few", one more move makes little difference
TRIALS_PER_EXCHANGE, MOST_TRIALS = 150, 200_000  # of a brief annealing
LONG_FACTOR = 10  # times a brief one's trials, for each annealing at the limit that is asked for
MOST_UPDATES = 10**9  # table entries, were every trial accepted: it keeps a step short on large problems
ONE_TEMPERATURE_FROM = 10**5  # facilities × places; with so few trials each, only the coolest start settles
LAST_TEMPERATURE = 0.05  # as a share of the first
TEMPERATURES = (1, 0.5, 0.25, 0.12, 0.06)  # first temperatures, as shares of what an average move changes
HOMING_ODDS = 4  # one trial in so many sends a facility home, which frees a move for another
DRAWS = 4  # for a facility that is away already, whose moves are free; more would starve the others
PRICE_PERIOD, PRICE_GROWTH = 256, 1.1  # trials between changes of the price; faster ones make it swing
BEYOND_SHARE = 0.5  # of the time that is spent past the limit


class Today(NamedTuple):
    homes: Ints  # (n + 1,): today's place of each free facility; −1 where a pin has taken it
    start: Ints  # (n,): the placement nearest to today's that keeps the pins
    pinned_moves: int  # of pinned facilities, which stand elsewhere today

    @classmethod
    def of(cls, assignment: Assignment, today: Owners) -> "Today":
        homes, pinned = np.full(assignment.size[0] + 1, -1), assignment.pinned
        stays = np.flatnonzero(np.isin(today[assignment.places], assignment.facilities))
        homes[np.searchsorted(assignment.facilities, today[assignment.places][stays])] = stays
        start, homeless = homes[:-1].copy(), homes[:-1] < 0
        start[homeless] = np.setdiff1d(np.arange(assignment.size[1]), stays)[: homeless.sum()]
        return cls(homes, start, int(((pinned != EMPTY) & (pinned != today)).sum()))

    def away(self, placement: Ints) -> int:
        return int((placement != self.homes[:-1]).sum())


class Frontier(NamedTuple):
    homes: Ints
    costs: Floats  # (n + 1,): the least cost seen with each number of facilities away from home
    placements: Ints  # (n + 1, n)


class FewMoves:
    """One search. Its limits count the free facilities only."""

    def __init__(self, assignment: Assignment, today: Today, rng: np.random.Generator) -> None:
        self._assignment = assignment
        self._today = today
        self._stream = new_stream(rng)
        self._exchanges, (count, places) = Exchanges(assignment), assignment.size
        self._frontier = Frontier(
            today.homes, np.full(count + 1, np.inf), np.zeros((count + 1, count), np.int64)
        )
        self.offer(today.start)
        table = assignment.table(today.start)
        self._pairs = count * places if places > 1 else 0
        changes = np.abs(table - table[np.arange(count), today.start][:, None])
        self._scale = float(changes.mean()) if self._pairs else 0.0

    def offer(self, placement: Ints) -> None:
        away = self._today.away(placement)
        cost = self._assignment.cost(placement)
        if cost < self._frontier.costs[away]:
            self._frontier.costs[away], self._frontier.placements[away] = cost, placement

    def best(self, limit: int) -> Ints:
        return self._frontier.placements[self._frontier.costs[: limit + 1].argmin()].copy()

    def table(self, limit: int) -> dict[int, Ints]:
        """By the number of facilities away, where that saves more than any smaller number."""
        costs = self._frontier.costs[: max(0, limit + 1)]
        before = np.minimum.accumulate(np.append(np.inf, costs))[:-1]
        improving = np.flatnonzero(costs < before - self._assignment.tolerance).tolist()
        return {away: self._frontier.placements[away] for away in improving}

    def grow(self, limit: int) -> Iterator[None]:
        """Anneal briefly within each limit up to this one, from the best layout of those before."""
        least = max(1, self._today.away(self._today.start))
        most = min(limit, self._assignment.size[0])
        shares = TEMPERATURES if self._pairs < ONE_TEMPERATURE_FROM else TEMPERATURES[-1:]
        for allowed in _limits(least, most):
            for share in shares:
                yield from self._anneal(self.best(allowed), allowed, share, 1)

    def sketch(self, limit: int) -> Iterator[None]:
        """One cool annealing that uses the whole limit at once, for a search that has little time."""
        yield from self._anneal(self.best(limit), limit, TEMPERATURES[-1], 1)

    def deepen(self, limit: int, effort: float) -> Iterator[None]:
        """Anneal at length within one limit."""
        for share in TEMPERATURES:
            yield from self._anneal(self.best(limit), limit, share, LONG_FACTOR * effort)

    def _anneal(self, start: Ints, limit: int, share: float, length: float) -> Iterator[None]:
        if not self._pairs:
            return
        assignment = self._assignment
        board = self._exchanges.board(start)
        hot = share * self._scale
        trials = min(TRIALS_PER_EXCHANGE * self._pairs, MOST_TRIALS, MOST_UPDATES // self._pairs)
        steps, price = math.ceil(length), self._scale
        cooling = LAST_TEMPERATURE ** (1 / (steps * trials))
        for step in range(steps):
            placement, temperature = board.place[:-1], hot * cooling ** (step * trials)
            cost, moved = assignment.cost(placement), self._today.away(placement)
            price = _anneal(
                board, self._frontier, self._stream, cost, moved, price, limit,
                temperature, cooling, trials, step == 0, assignment.tolerance,
            )  # fmt: skip
            yield


def _limits(least: int, most: int) -> list[int]:
    if most < least:
        return []
    spaced = np.geomspace(least, most, SPACED_LIMITS).round().astype(int).tolist()
    return sorted({*range(least, min(most, EVERY_LIMIT_UP_TO) + 1), *spaced})


@inlined
def _extra_moves(board: Board, homes: Ints, r: int, b: int) -> int:
    a, s = board.place[r], board.occupant[b]
    return int(a == homes[r]) - int(b == homes[r]) + int(b == homes[s]) - int(a == homes[s])


@lean_kernel
def _anneal(
    board: Board,
    frontier: Frontier,
    stream: Stream,
    cost: float,
    moved: int,
    price: float,
    limit: int,
    temperature: float,
    cooling: float,
    trials: int,
    greedy: bool,
    tolerance: float,
) -> float:
    """If `greedy`, take the best exchanges within the limit while they help. Then anneal.

    The board has this `cost`, and `moved` facilities away from home. Each past the limit costs `price`,
    whose last value is returned. Written in place: `board`, and the frontier's `costs` and `placements`.
    """
    count = len(board.place) - 1
    places = len(board.occupant)
    homes = frontier.homes
    beyond = 0
    for trial in range(trials):
        r, b = below(stream, count), below(stream, places)
        for _ in range(DRAWS - 1):
            r = below(stream, count) if homes[r] == board.place[r] else r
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
        beyond += moved > limit
        if trial % PRICE_PERIOD == PRICE_PERIOD - 1:
            factor = PRICE_GROWTH if beyond > BEYOND_SHARE * PRICE_PERIOD else 1 / PRICE_GROWTH
            price, beyond = max(price * factor, temperature / PRICE_PERIOD), 0
        extra, change = _extra_moves(board, homes, r, b), delta(board, r, b)
        rise = change + price * (max(moved + extra, limit) - max(moved, limit))
        if b == board.place[r] or (rise > 0 and rise > -temperature * math.log(uniform(stream))):
            continue
        exchange(board, r, b)
        cost, moved = cost + change, moved + extra
        if cost < frontier.costs[moved] - tolerance:
            frontier.costs[moved] = cost
            for i in range(count):
                frontier.placements[moved, i] = board.place[i]
    return price
