"""Simulated annealing with the paper's schedule.

The first temperature is T₀ = −mean|Δ| / ln(acceptance) over N² random exchanges. At each temperature
`trials` · N random exchanges are tried, and a worse one is taken with probability e^(−Δ/T).
"""

import math

import numpy as np

from flp.compiled import inlined, lean_kernel
from flp.compiled.rng import Stream, below, new_stream, uniform
from flp.model.arrays import Floats, Ints
from flp.model.settings import AnnealSettings
from flp.search.qap.assignment import Assignment
from flp.search.qap.exchange import Board, delta, exchange, new_board
from flp.search.stopping import Checkpoint, carry_on

UPDATES_PER_CALL = 400_000_000  # table entries, were every trial accepted
HOPELESS = 23.0  # Δ / T beyond which e^(−Δ/T) is below the least random number


def anneal(
    assignment: Assignment,
    start: Ints,
    settings: AnnealSettings,
    rng: np.random.Generator,
    checkpoint: Checkpoint = carry_on,
) -> Ints:
    """The best layout seen."""
    count, places = assignment.size
    if count == 0 or places < 2:
        return start
    board, stream = new_board(assignment, start), new_stream(rng)
    first = -_mean_change(board, stream, count * count) / math.log(settings.acceptance)
    schedule: np.ndarray = first * settings.cooling ** np.arange(settings.temperatures)
    epoch = settings.trials * count
    best, excess = start.copy(), 0.0
    total, chunk = epoch * len(schedule), 1 + UPDATES_PER_CALL // board.table.size
    for begin in range(0, total, chunk):
        excess = _cool(board, stream, schedule, epoch, begin, min(begin + chunk, total), best, excess)
        if not checkpoint():
            break
    return best


@inlined
def _random_exchange(board: Board, stream: Stream) -> tuple[int, int]:
    facility = below(stream, len(board.place) - 1)
    place = below(stream, len(board.occupant) - 1)
    return facility, place + (place >= board.place[facility])


@lean_kernel
def _mean_change(board: Board, stream: Stream, samples: int) -> float:
    total = 0.0
    for _ in range(samples):
        facility, place = _random_exchange(board, stream)
        total += abs(delta(board, facility, place))
    return total / samples


@lean_kernel
def _cool(
    board: Board,
    stream: Stream,
    schedule: Floats,
    epoch: int,
    begin: int,
    end: int,
    best: Ints,
    excess: float,
) -> float:
    """Make trials `begin` to `end`. `excess`, taken and returned, is how far the board is above `best`."""
    for stage in range(begin // epoch, (end - 1) // epoch + 1):
        temperature = schedule[stage]
        for _ in range(max(begin, stage * epoch), min(end, (stage + 1) * epoch)):
            facility, place = _random_exchange(board, stream)
            change = delta(board, facility, place)
            if change > 0 and (
                change > HOPELESS * temperature or uniform(stream) >= math.exp(-change / temperature)
            ):
                continue
            exchange(board, facility, place)
            excess += change
            if excess < 0:
                excess = 0.0
                for i in range(len(best)):
                    best[i] = board.place[i]
    return excess
