"""Iterated tabu search, for problems whose flows and distances have no pattern to inherit.

Each step makes the best exchange that does not send both facilities back to places that they have just
left. The prices of all exchanges stand in a table by pair of places. An exchange of r at a with s at b
changes that of places c and e, held by u and v, by (Taillard, 1991)

    −(xᵤ − xᵥ) · (y_c − yₑ)      with x = weights[r] − weights[s] and y = distances[b] − distances[a]

so one vectorised pass both updates the table and picks the next step.
"""

import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from flp.compiled import helper, inlined, lean_kernel, signed, unsigned
from flp.compiled.rng import Stream, below, new_stream
from flp.compiled.simd import LANES, first_lane, lanes_less, load, padded_zeros, spread, store
from flp.model.arrays import Floats, Ints
from flp.search.qap.assignment import Assignment
from flp.search.qap.memetic.board import Board, Numbers, delta, move

MAX_PLACES = 256
STEPS, ENTRIES_PER_WALK = 50, 60_000_000  # of a walk: steps for each facility, and a cap of about 20 ms
KICKS, TENURES = 0.1, (0.5, 1.4)  # as shares of the number of facilities


class Memory(NamedTuple):
    prices: np.ndarray  # (m, m): above the diagonal, and infinite elsewhere
    barred: np.ndarray  # (m, m): the step until which each exchange is tabu
    left: np.ndarray  # (items, m): the step until which each item may not return to each place
    shifts: np.ndarray  # (4, m): x and y of the last exchange, by place, for each of two terms
    best: Numbers  # (n,): the best placement of the last walk

    @classmethod
    def blank(cls, board: Board) -> "Memory":
        items, places = len(board.place), len(board.occupant)
        prices, barred, left, shifts = (
            padded_zeros((rows, places), board.table.dtype) for rows in (places, places, items, 4)
        )
        prices[:] = np.inf
        return cls(prices, barred, left, shifts, board.place[: board.facilities].copy())


def is_patternless(assignment: Assignment) -> bool:
    """Whether the flows are even and the distances are those of no map, which a few axes would explain."""
    if assignment.cells is not None or not 8 <= assignment.size[1] <= MAX_PLACES:
        return False
    weights, distances = assignment.weights[0], assignment.distances[0]
    return bool(weights.std() < abs(weights.mean())) and _share_of_three_axes(distances) < 0.75


def _share_of_three_axes(table: Floats) -> float:
    centred = table - table.mean(axis=0) - table.mean(axis=1)[:, None] + table.mean()
    variances = np.linalg.svd(centred, compute_uv=False) ** 2
    return float(variances[:3].sum() / (variances.sum() or 1))


def tabu_search(
    board: Board, rng: np.random.Generator, patience: int, tolerance: float, goal: float
) -> Generator[Ints | None, None, list[Ints]]:
    """Walk on until so many walks in a row find nothing better, or the cost has changed by `goal`."""
    count, memory, stream = board.facilities, Memory.blank(board), new_stream(rng)
    steps = min(STEPS * count, ENTRIES_PER_WALK // len(board.occupant) ** 2)
    change, least, best, barren = 0.0, math.inf, [], 0
    while barren < patience and least > goal:
        tenure = math.ceil(rng.uniform(*TENURES) * count)
        change += _walk(board, memory, stream, math.ceil(KICKS * count), steps, tenure)
        barren += 1
        if change < least - tolerance:
            least, best, barren = change, [board.place[:count].astype(np.int64)], 0
        yield None if barren else best[0]
    return best


@lean_kernel
def _walk(board: Board, memory: Memory, stream: Stream, kicks: int, steps: int, tenure: int) -> float:
    """Kick the board, walk, and end on the best layout of the walk. Returns the change of cost."""
    count, places, cost, least = board.facilities, len(board.occupant), 0.0, np.inf
    for _ in range(kicks):
        cost += _send(board, below(stream, count), below(stream, places))
    for place in range(places):
        for item in range(len(board.place)):
            memory.left[item, place] = 0
    for place in range(places):
        _reprice(board, memory, place)
    for step in range(1, steps):
        a, b = _update_and_choose(memory, len(board.weights) > len(board.place), step, least - cost)
        if a < 0:
            break
        if board.occupant[a] == count:  # all empty places share one item, which cannot be sent anywhere
            a, b = b, a
        r, s = signed(board.occupant[a]), signed(board.occupant[b])
        cost += move(board, r, b)[0]
        memory.left[r, a] = step + 1 + below(stream, tenure)
        memory.left[s, b] = step + 1 + below(stream, tenure)
        _set_shifts(board, memory.shifts, r, a, s, b)
        _reprice(board, memory, a)
        _reprice(board, memory, b)
        if cost < least:
            least = cost
            for i in range(count):
                memory.best[i] = board.place[i]
    for i in range(count):
        cost += _send(board, i, signed(memory.best[i]))
    return cost


@helper
def _send(board: Board, facility: int, place: int) -> float:
    return move(board, facility, place)[0] if board.place[facility] != place else 0.0


@inlined
def _set_shifts(board: Board, shifts: np.ndarray, r: int, a: int, s: int, b: int) -> None:
    items, places = len(board.place), len(board.occupant)
    for term in range(1 + (len(board.weights) > items)):
        towards_r, towards_s = board.weights[term * items + r], board.weights[term * items + s]
        from_a, from_b = board.distances[term * places + a], board.distances[term * places + b]
        for c in range(places):
            shifts[2 * term, c] = towards_r[board.occupant[c]] - towards_s[board.occupant[c]]
            shifts[2 * term + 1, c] = from_b[c] - from_a[c]


@helper
def _reprice(board: Board, memory: Memory, place: int) -> None:
    """Price each exchange with this place anew, ahead by what the next pass will take off."""
    a, shifts = unsigned(place), memory.shifts
    r = board.occupant[a]
    for c in range(unsigned(0), unsigned(len(board.occupant))):
        u, low, high = board.occupant[c], min(a, c), max(a, c)
        ahead = (shifts[0, a] - shifts[0, c]) * (shifts[1, a] - shifts[1, c])
        ahead += (shifts[2, a] - shifts[2, c]) * (shifts[3, a] - shifts[3, c])
        memory.prices[low, high] = np.inf if u == r else delta(board, r, a, u, c) + ahead
        memory.barred[low, high] = min(memory.left[r, c], memory.left[u, a])


@inlined
def _update_and_choose(memory: Memory, two_terms: bool, step: int, record: float) -> tuple[int, int]:
    """The places of the cheapest exchange that is not tabu, or whose price is below `record`."""
    prices, shifts, width = memory.prices, memory.shifts, memory.prices.shape[1]
    first = second = -1
    least, now, low = np.inf, spread(step, prices), spread(record, prices)
    for c in range(len(prices) - 1):
        x, y = spread(shifts[0, unsigned(c)], prices), spread(shifts[1, unsigned(c)], prices)
        for at in range((c + 1) & -LANES, width, LANES):
            price = load(prices, c * width + at) - (x - load(shifts, at)) * (y - load(shifts, width + at))
            if two_terms:
                across = spread(shifts[2, unsigned(c)], prices) - load(shifts, 2 * width + at)
                price = price - across * (
                    spread(shifts[3, unsigned(c)], prices) - load(shifts, 3 * width + at)
                )
            store(prices, c * width + at, price)
            better = lanes_less(price, spread(least, prices))
            if better:
                better &= lanes_less(load(memory.barred, c * width + at), now) | lanes_less(price, low)
            while better:
                e = at + first_lane(better)
                if prices[unsigned(c), unsigned(e)] < least:
                    least, first, second = prices[unsigned(c), unsigned(e)], c, e
                better &= better - 1
    return first, second
