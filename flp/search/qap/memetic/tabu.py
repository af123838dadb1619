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
from flp.search.qap.memetic.pricing import Numbers, PricedLayout, delta, move

MAX_TABU_PLACES = 256  # each iteration passes over all pairs of places
LEAST_TABU_PLACES = 8  # with fewer, a few axes explain any table
MAP_SHARE = 0.75  # of a table's variance: if three axes explain more, regions exist for a child to inherit
ITERATIONS, ENTRIES_PER_PHASE = (
    50,
    60_000_000,
)  # of a phase: steps for each facility, and a cap of about 20 ms
# As shares of the number of facilities. A stronger kick is a restart, and a weaker one is undone. Each
# phase draws its longest tenure, as no one length both prevents cycles and stays near good layouts.
KICKS, TENURES = 0.1, (0.5, 1.4)


class TabuMemory(NamedTuple):
    prices: np.ndarray  # (m, m): above the diagonal, and infinite elsewhere
    tabu_until: np.ndarray  # (m, m): the step until which each exchange is tabu
    left: np.ndarray  # (items, m): the step until which each item may not return to each place
    shifts: np.ndarray  # (4, m): x and y of the last exchange, by place, for each of two terms
    best: Numbers  # (n,): the best placement of the last phase

    @classmethod
    def blank(cls, layout: PricedLayout) -> "TabuMemory":
        items, places = len(layout.place), len(layout.occupant)
        prices, tabu_until, left, shifts = (
            padded_zeros((rows, places), layout.table.dtype) for rows in (places, places, items, 4)
        )
        prices[:] = np.inf
        return cls(prices, tabu_until, left, shifts, layout.place[: layout.facilities].copy())


def is_unstructured(assignment: Assignment) -> bool:
    """Whether the flows are even and the distances are those of no map, which a few axes would explain."""
    if assignment.cells is not None or not LEAST_TABU_PLACES <= assignment.size[1] <= MAX_TABU_PLACES:
        return False
    weights, distances = assignment.weights[0], assignment.distances[0]
    return bool(weights.std() < abs(weights.mean())) and _share_of_three_axes(distances) < MAP_SHARE


def _share_of_three_axes(table: Floats) -> float:
    centred = table - table.mean(axis=0) - table.mean(axis=1)[:, None] + table.mean()
    variances = np.linalg.svd(centred, compute_uv=False) ** 2
    return float(variances[:3].sum() / (variances.sum() or 1))


def tabu_search(
    layout: PricedLayout, rng: np.random.Generator, patience: int, tolerance: float, goal: float
) -> Generator[Ints | None, None, list[Ints]]:
    """Search until so many phases in a row find nothing better, or the cost has changed by `goal`."""
    count = layout.facilities
    memory = TabuMemory.blank(layout)
    stream = new_stream(rng)
    steps = min(ITERATIONS * count, ENTRIES_PER_PHASE // len(layout.occupant) ** 2)
    change, least, best, stalled = 0.0, math.inf, [], 0
    while stalled < patience and least > goal:
        tenure = math.ceil(rng.uniform(*TENURES) * count)
        change += _kick_and_search(layout, memory, stream, math.ceil(KICKS * count), steps, tenure)
        stalled += 1
        if change < least - tolerance:
            least = change
            best = [layout.place[:count].astype(np.int64)]
            stalled = 0
        yield None if stalled else best[0]
    return best


@lean_kernel
def _kick_and_search(
    layout: PricedLayout, memory: TabuMemory, stream: Stream, kicks: int, steps: int, tenure: int
) -> float:
    """One phase: random exchanges, then tabu search, ending on its best. Returns the change of cost.

    Written in place: `layout` and all of `memory`.
    """
    count = layout.facilities
    places = len(layout.occupant)
    cost = 0.0
    least = np.inf
    for _ in range(kicks):
        cost += _send(layout, below(stream, count), below(stream, places))
    for place in range(places):
        for item in range(len(layout.place)):
            memory.left[item, place] = 0
    for place in range(places):
        _reprice(layout, memory, place)
    for step in range(1, steps):
        a, b = _update_and_choose(memory, len(layout.weights) > len(layout.place), step, least - cost)
        if a < 0:
            break
        if layout.occupant[a] == count:  # all empty places share one item, which cannot be sent anywhere
            a, b = b, a
        r, s = signed(layout.occupant[a]), signed(layout.occupant[b])
        cost += move(layout, r, b)[0]
        memory.left[r, a] = step + 1 + below(stream, tenure)
        memory.left[s, b] = step + 1 + below(stream, tenure)
        _set_shifts(layout, memory.shifts, r, a, s, b)
        _reprice(layout, memory, a)
        _reprice(layout, memory, b)
        if cost < least:
            least = cost
            for i in range(count):
                memory.best[i] = layout.place[i]
    for i in range(count):
        cost += _send(layout, i, signed(memory.best[i]))
    return cost


@helper
def _send(layout: PricedLayout, facility: int, place: int) -> float:
    return move(layout, facility, place)[0] if layout.place[facility] != place else 0.0


@inlined
def _set_shifts(layout: PricedLayout, shifts: np.ndarray, r: int, a: int, s: int, b: int) -> None:
    items, places = len(layout.place), len(layout.occupant)
    for term in range(1 + (len(layout.weights) > items)):
        towards_r, towards_s = layout.weights[term * items + r], layout.weights[term * items + s]
        from_a, from_b = layout.distances[term * places + a], layout.distances[term * places + b]
        for c in range(places):
            shifts[2 * term, c] = towards_r[layout.occupant[c]] - towards_s[layout.occupant[c]]
            shifts[2 * term + 1, c] = from_b[c] - from_a[c]


@helper
def _reprice(layout: PricedLayout, memory: TabuMemory, place: int) -> None:
    """Price each exchange with this place anew, ahead by what the next pass will take off."""
    a, shifts = unsigned(place), memory.shifts
    r = unsigned(layout.occupant[a])
    for c in range(unsigned(0), unsigned(len(layout.occupant))):
        u = unsigned(layout.occupant[c])
        low = min(a, c)
        high = max(a, c)
        ahead = (shifts[0, a] - shifts[0, c]) * (shifts[1, a] - shifts[1, c])
        ahead += (shifts[2, a] - shifts[2, c]) * (shifts[3, a] - shifts[3, c])
        memory.prices[low, high] = np.inf if u == r else delta(layout, r, a, u, c) + ahead
        memory.tabu_until[low, high] = min(memory.left[r, c], memory.left[u, a])


@inlined
def _update_and_choose(memory: TabuMemory, two_terms: bool, step: int, aspiration: float) -> tuple[int, int]:
    """Apply the last exchange to `memory.prices`, and return the places of the cheapest that is allowed.

    One that is tabu is allowed if its price is below `aspiration`.
    """
    prices, shifts, width = memory.prices, memory.shifts, memory.prices.shape[1]
    first = second = -1
    least = np.inf
    now = spread(step, prices)
    low = spread(aspiration, prices)
    for c in range(len(prices) - 1):
        x = spread(shifts[0, unsigned(c)], prices)
        y = spread(shifts[1, unsigned(c)], prices)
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
                better &= lanes_less(load(memory.tabu_until, c * width + at), now) | lanes_less(price, low)
            while better:
                e = at + first_lane(better)
                if prices[unsigned(c), unsigned(e)] < least:
                    least = prices[unsigned(c), unsigned(e)]
                    first = c
                    second = e
                better &= better - 1
    return first, second
