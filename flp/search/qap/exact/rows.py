"""The best order along a line, by dynamic programming over the set of facilities placed so far.

Each gap between two neighbouring places is crossed by the links between the set S on its left and the
rest, whatever the order within either. So f(S, k), the least cost of S on the first k places, is

    gap(k) · cut(S) + min( f(S, k − 1),  min over i in S of f(S − i, k − 1) + linear[i, k] )
"""

from collections.abc import Generator

import numpy as np

from flp.compiled import lean_kernel
from flp.compiled.simd import first_lane
from flp.model.arrays import Floats, Ints
from flp.search.qap.assignment import Assignment

MAX_STATES = 2**22  # 32 MB for each of two tables
STATES_PER_STEP = 2**17  # some milliseconds


def positions_on_line(assignment: Assignment) -> Floats | None:
    """Where each place worth using lies, if the places form a line and the states are few enough."""
    count, distances = assignment.size[0], assignment.distances[0]
    positions = distances[0]
    if 2**count > MAX_STATES or len(assignment.weights) > 1 or (np.diff(positions) < 0).any():
        return None
    if not np.array_equal(distances, np.abs(positions[:, None] - positions)):
        return None
    evenly_spaced = len(set(np.diff(positions))) <= 1
    if evenly_spaced and not assignment.linear.any() and assignment.weights.min() >= 0:
        positions = positions[:count]  # closing a gap can then only help
    return positions if 2**count * (len(positions) - count + 1) <= MAX_STATES else None


def solve_row(assignment: Assignment, positions: Floats) -> Generator[None, None, Ints]:
    count = assignment.size[0]
    gaps = np.concatenate([[0], np.diff(positions), [0]])
    cuts, least = np.zeros(2**count), np.empty((2**count, len(positions) - count + 1))  # by empty places used
    step = max(1, STATES_PER_STEP // least.shape[1])
    for begin in range(0, len(cuts), step):
        _fill(
            assignment.weights[0], assignment.linear, gaps, cuts, least, begin, min(begin + step, len(cuts))
        )
        yield

    placement = np.empty(count, np.int64)
    subset = len(cuts) - 1
    skipped = least.shape[1] - 1
    while subset:
        place = subset.bit_count() + skipped - 1
        members = [i for i in range(count) if subset >> i & 1]
        cost, last = min((least[subset ^ 1 << i, skipped] + assignment.linear[i, place], i) for i in members)
        if skipped and least[subset, skipped - 1] < cost:
            skipped -= 1
        else:
            placement[last], subset = place, subset ^ 1 << last
    return placement


@lean_kernel
def _fill(
    links: Floats, linear: Floats, gaps: Floats, cuts: Floats, least: Floats, begin: int, end: int
) -> None:
    """Write rows `begin` to `end` of `cuts`, (2ⁿ,), and of `least`, (2ⁿ, m − n + 1), from the earlier ones.

    `links` is (n, n), `linear` (n, m), and `gaps` (m + 1,) with a zero at either end.
    """
    for subset in range(begin, end):
        size = 0
        if subset:
            newest = first_lane(subset)
            cut = cuts[subset & (subset - 1)]
            for other in range(len(links)):
                inside = (subset >> other) & 1
                cut += links[newest, other] * (1 - 2 * inside)
                size += inside
            cuts[subset] = cut
        for skipped in range(least.shape[1]):
            best = np.inf if subset else 0.0
            if skipped:
                best = least[subset, skipped - 1]
            rest = subset
            while rest:
                last = first_lane(rest)
                best = min(best, least[subset ^ (1 << last), skipped] + linear[last, size + skipped - 1])
                rest &= rest - 1
            least[subset, skipped] = best + gaps[size + skipped] * cuts[subset]
