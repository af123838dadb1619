"""CRAFT: make the best of all exchanges, until none improves."""

from flp.compiled import lean_kernel
from flp.model.arrays import Ints
from flp.search.qap.exchange import Board, Exchanges, delta, exchange
from flp.search.stopping import Checkpoint, carry_on

TRIALS_PER_CALL = 10_000_000  # some tens of milliseconds between checkpoints


def craft(exchanges: Exchanges, start: Ints, checkpoint: Checkpoint = carry_on) -> Ints:
    """`start` and the result are (n,): the place of each free facility."""
    board = exchanges.board(start)
    most = 1 + TRIALS_PER_CALL // board.table.size
    while not descend(board, exchanges.tolerance, most) and checkpoint():
        pass
    return board.place[:-1]


@lean_kernel
def descend(board: Board, tolerance: float, most: int) -> bool:
    """Make at most so many exchanges on the board, in place, and tell whether a local optimum was reached."""
    for _ in range(most):
        best, best_facility, best_place = -tolerance, -1, -1
        for facility in range(len(board.place) - 1):
            for place in range(len(board.occupant)):
                if board.occupant[place] > facility:  # each pair once; empty places always
                    change = delta(board, facility, place)
                    if change < best:
                        best, best_facility, best_place = change, facility, place
        if best_facility < 0:
            return True
        exchange(board, best_facility, best_place)
    return False
