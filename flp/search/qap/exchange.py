"""The cost of exchanging what stands at two places, in constant time.

The table M[i, k] is the cost of facility i if it stood at place k. Exchanging r at a with s at b costs

    Δ = M[r, b] + M[s, a] − M[r, a] − M[s, b] + (Σₜ weights[t, r, s]) · (D[a, b] + D[b, a])

and adds (weights[:, r] − weights[:, s]) ⊗ (D[b] − D[a]) to M. An empty place holds facility number n,
which has no weights.
"""

from typing import NamedTuple

import numpy as np

from flp.compiled import inlined, unsigned
from flp.model.arrays import Floats, Ints
from flp.search.qap.assignment import Assignment


class Board(NamedTuple):
    """A layout under change. `place`, `occupant` and `table` are updated in place."""

    weights: Floats  # (terms, n + 1, n + 1)
    distances: Floats  # (terms, m, m)
    place: Ints  # (n + 1,)
    occupant: Ints  # (m,)
    table: Floats  # (n + 1, m)


def new_board(assignment: Assignment, placement: Ints) -> Board:
    count, places = assignment.size
    weights = np.zeros((len(assignment.weights), count + 1, count + 1))
    weights[:, :count, :count] = assignment.weights
    occupant = np.full(places, count)
    occupant[placement] = np.arange(count)
    table = np.zeros((count + 1, places))
    table[:count] = assignment.table(placement)
    return Board(weights, assignment.distances, np.append(placement, 0), occupant, table)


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
def exchange(board: Board, r: int, b: int) -> None:
    a, s = board.place[r], board.occupant[b]
    for t in range(len(board.weights)):
        for i in range(len(board.table) - 1):
            factor = board.weights[t, i, r] - board.weights[t, i, s]
            if factor != 0:
                for k in range(board.table.shape[1]):
                    board.table[i, k] += factor * (board.distances[t, b, k] - board.distances[t, a, k])
    board.place[r], board.place[s] = b, a
    board.occupant[a], board.occupant[b] = s, r
