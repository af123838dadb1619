"""The cost of exchanging what stands at two places, in constant time.

The table M[i, k] is the cost of facility i if it stood at place k. Exchanging r at a with s at b costs

    Δ = M[r, b] + M[s, a] − M[r, a] − M[s, b] + (Σₜ weights[t, r, s]) · (D[a, b] + D[b, a])

and adds (weights[:, r] − weights[:, s]) ⊗ (D[b] − D[a]) to M. An empty place holds facility number n,
which has no weights.

Where most exchanges are made, as in hot annealing, updating M costs more than it saves. `summed_delta`
then adds up the same Δ from the links of r and s alone.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from flp.compiled import inlined, unsigned
from flp.model.arrays import Floats, Ints
from flp.search.qap.assignment import Assignment

EXACT_BELOW = 2.0**50  # a Δ adds up a few table entries, and floats hold whole numbers up to 2⁵³


class Board(NamedTuple):
    """A layout under change. `place`, `occupant` and `table` are updated in place."""

    weights: Floats  # (terms, n + 1, n + 1)
    distances: Floats  # (terms, m, m)
    place: Ints  # (n + 1,)
    occupant: Ints  # (m,)
    table: Floats  # (n + 1, m)


class Adjacency(NamedTuple):
    """Each facility's links under the first term, padded with zero weights to the longest list."""

    partners: np.ndarray  # (n + 1, most links), unsigned
    weights: Floats  # (n + 1, most links)
    linear: Floats  # (n + 1, m): the part of M that no exchange alters


class Exchanges:
    """What all the boards of one assignment share."""

    def __init__(self, assignment: Assignment) -> None:
        self.assignment, self.tolerance = assignment, assignment.tolerance
        self._weights = np.pad(assignment.weights, ((0, 0), (0, 1), (0, 1)))

    def board(self, placement: Ints) -> Board:
        count, places = self.assignment.size
        place = np.zeros(count + 1, np.int64)
        occupant = np.full(places, count)
        place[:count], occupant[placement] = placement, np.arange(count)
        table = np.zeros((count + 1, places))
        table[:count] = self.assignment.table(placement)
        return Board(self._weights, self.assignment.distances, place, occupant, table)

    @cached_property
    def sums_are_exact(self) -> bool:
        """Whether `summed_delta` equals `delta` to the last bit: with one term, in whole numbers."""
        assignment = self.assignment
        figures = assignment.weights, assignment.distances, assignment.linear
        is_whole = all(np.array_equal(each, np.rint(each)) for each in figures)
        return len(assignment.weights) == 1 and is_whole and assignment.reach < EXACT_BELOW

    @cached_property
    def adjacency(self) -> Adjacency:
        weights = self._weights[0]
        most = np.count_nonzero(weights, axis=1).max()
        partners = np.argsort(weights == 0, axis=1, kind="stable")[:, :most]
        return Adjacency(
            np.ascontiguousarray(partners, np.uint32),
            np.ascontiguousarray(np.take_along_axis(weights, partners, axis=1)),
            np.pad(self.assignment.linear, ((0, 1), (0, 0))),
        )


def new_board(assignment: Assignment, placement: Ints) -> Board:
    return Exchanges(assignment).board(placement)


@inlined
def delta(board: Board, r: int, b: int) -> float:
    """The change of cost if facility r moves to place b, and whatever stands there takes r's place."""
    a, s = unsigned(board.place[r]), unsigned(board.occupant[b])
    table = board.table
    weight = board.weights[0, r, s]
    if len(board.weights) == 2:
        weight += board.weights[1, r, s]
    between = weight * (board.distances[0, a, b] + board.distances[0, b, a])
    return table[r, b] + table[s, a] - table[r, a] - table[s, b] + between


@inlined
def summed_delta(board: Board, adjacency: Adjacency, r: int, b: int) -> float:
    """`delta` without the table, for an assignment of one term."""
    a, s = unsigned(board.place[r]), unsigned(board.occupant[b])
    distances, linear = board.distances, adjacency.linear
    change = linear[r, b] + linear[s, a] - linear[r, a] - linear[s, b]
    for link in range(adjacency.partners.shape[1]):
        i = unsigned(board.place[adjacency.partners[r, link]])
        j = unsigned(board.place[adjacency.partners[s, link]])
        of_r = adjacency.weights[r, link] * (distances[0, b, i] - distances[0, a, i])
        of_s = adjacency.weights[s, link] * (distances[0, a, j] - distances[0, b, j])
        change += of_r + of_s
    return change + 2 * board.weights[0, r, s] * distances[0, a, b]


@inlined
def exchange(board: Board, r: int, b: int) -> None:
    """Move facility r to place b, and whatever stands there to r's place. Writes the whole board."""
    a = unsigned(board.place[r])
    s = unsigned(board.occupant[b])
    terms = len(board.weights)
    for t in range(terms):
        transposed = terms - 1 - t  # whose rows are this term's columns, and lie together in memory
        for i in range(len(board.table) - 1):
            factor = board.weights[transposed, r, i] - board.weights[transposed, s, i]
            if factor != 0:
                for k in range(board.table.shape[1]):
                    board.table[i, k] += factor * (board.distances[t, b, k] - board.distances[t, a, k])
    swap_places(board, r, b)


@inlined
def swap_places(board: Board, r: int, b: int) -> None:
    """`exchange`, but it writes only `place` and `occupant`, and leaves the table stale."""
    a, s = board.place[r], board.occupant[b]
    board.place[r], board.place[unsigned(s)] = b, a
    board.occupant[unsigned(a)], board.occupant[b] = s, r
