"""Simulated annealing with the paper's schedule.

The first temperature is T₀ = −mean|Δ| / ln(acceptance) over N² random exchanges. At each temperature
`trials` · N random exchanges are tried, and a worse one is taken with probability e^(−Δ/T).
"""

import math
from typing import NamedTuple

import numpy as np

from flp.compiled import inlined, lean_kernel, unsigned
from flp.compiled.rng import Stream, below, new_stream, uniform
from flp.model.arrays import Floats, Ints
from flp.model.settings import AnnealSettings
from flp.search.qap.exchange import Adjacency, Board, Exchanges, delta, exchange, summed_delta, swap_places
from flp.search.stopping import Checkpoint, carry_on

UPDATES_PER_CALL = 400_000_000  # table entries, were every trial accepted: tenths of a second
MAX_EXPONENT = 23.0  # Δ / T beyond which e^(−Δ/T) is below the least random number
ENTRIES_PER_LINK = 8  # table entries that are updated in the time that summing one link takes


class PaperSchedule(NamedTuple):
    temperatures: Floats
    epoch: int  # trials at each


class Best(NamedTuple):
    """The best layout seen. Both are written in place."""

    placement: Ints  # (n,)
    excess: Floats  # (1,): how much more the board's layout costs


def anneal(
    exchanges: Exchanges,
    start: Ints,
    settings: AnnealSettings,
    rng: np.random.Generator,
    checkpoint: Checkpoint = carry_on,
) -> Ints:
    """The best layout seen. It and `start` are (n,): the place of each free facility."""
    count, places = exchanges.assignment.size
    if count == 0 or places < 2:
        return start
    board = exchanges.board(start)
    stream = new_stream(rng)
    best = Best(start.copy(), np.zeros(1))
    first = -mean_change(board, stream, count * count) / math.log(settings.acceptance)
    temperatures: np.ndarray = first * settings.cooling ** np.arange(settings.temperatures)
    schedule = PaperSchedule(temperatures, int(settings.trials * count))
    made = 0
    total = schedule.epoch * len(temperatures)
    chunk = 1 + UPDATES_PER_CALL // board.table.size
    is_hot = exchanges.sums_are_exact  # or the two ways to a Δ would round differently
    while made < total:
        end = min(made + chunk, total)
        if is_hot:
            made = cool_by_sums(board, exchanges.adjacency, stream, schedule, made, end, best)
            if made < end:
                board, is_hot = exchanges.board(board.place[:-1]), False
        else:
            is_frozen = cool_by_table(board, stream, schedule, made, end, best)
            made = total if is_frozen else end
        if not checkpoint():
            break
    return best.placement


@lean_kernel
def mean_change(board: Board, stream: Stream, samples: int) -> float:
    """The mean |Δ| of random exchanges, none of which is made."""
    total = 0.0
    for _ in range(samples):
        facility, place = _random_exchange(board, stream)
        total += abs(delta(board, facility, place))
    return total / samples


@lean_kernel
def cool_by_sums(
    board: Board,
    adjacency: Adjacency,
    stream: Stream,
    schedule: PaperSchedule,
    begin: int,
    end: int,
    best: Best,
) -> int:
    """Make trials `begin` to `end`, in place but for the board's table, which goes stale.

    Returns the trial reached: less than `end` once so few are accepted that the table would be quicker.
    """
    links = 2 * adjacency.partners.shape[1]
    places = len(board.occupant)
    epoch = schedule.epoch
    entries = (min(links, len(best.placement)) + 2) * places  # of an update; finding its rows costs two more
    for stage in range(begin // epoch, (end - 1) // epoch + 1):
        temperature, accepted = schedule.temperatures[stage], 0
        first, last = max(begin, stage * epoch), min(end, (stage + 1) * epoch)
        for _ in range(first, last):
            facility, place = _random_exchange(board, stream)
            change = summed_delta(board, adjacency, facility, place)
            if _accepts(change, temperature, stream):
                swap_places(board, facility, place)
                _record(board, change, best)
                accepted += 1
        if accepted * entries < (last - first) * links * ENTRIES_PER_LINK:
            return last
    return end


@lean_kernel
def cool_by_table(
    board: Board, stream: Stream, schedule: PaperSchedule, begin: int, end: int, best: Best
) -> bool:
    """Make trials `begin` to `end`, in place. Tells if it is frozen: no later trial can be accepted."""
    epoch, is_checked = schedule.epoch, False
    least = 0.0  # the least Δ on the board, while `is_checked`
    for stage in range(begin // epoch, (end - 1) // epoch + 1):
        temperature, has_moved = schedule.temperatures[stage], False
        for _ in range(max(begin, stage * epoch), min(end, (stage + 1) * epoch)):
            facility, place = _random_exchange(board, stream)
            change = delta(board, facility, place)
            if _accepts(change, temperature, stream):
                exchange(board, facility, place)
                _record(board, change, best)
                has_moved = True
        if not has_moved and not is_checked:
            least = _least_change(board)
        is_checked = not has_moved
        if is_checked and least > MAX_EXPONENT * temperature:
            return True
    return False


@inlined
def _random_exchange(board: Board, stream: Stream) -> tuple[int, int]:
    """A facility, and a place other than its own."""
    facility = unsigned(below(stream, len(board.place) - 1))
    place = below(stream, len(board.occupant) - 1)
    return facility, unsigned(place + (place >= board.place[facility]))


@inlined
def _accepts(change: float, temperature: float, stream: Stream) -> bool:
    """The Metropolis rule."""
    if change <= 0:
        return True
    if change > MAX_EXPONENT * temperature:
        return False
    draw, x = uniform(stream), change / temperature
    # The series lies below eˣ by far more than rounding, and turns most draws down without an exponential.
    return draw * (0.999 + x * (1 + x * (0.5 + x * (1 / 6)))) < 1 and draw < math.exp(-x)


@inlined
def _record(board: Board, change: float, best: Best) -> None:
    best.excess[0] += change
    if best.excess[0] < 0:
        best.excess[0] = 0.0
        for i in range(len(best.placement)):
            best.placement[i] = board.place[i]


@inlined
def _least_change(board: Board) -> float:
    """The least Δ of any exchange; or the first that is not above zero."""
    least = math.inf
    for facility in range(len(board.place) - 1):
        for place in range(len(board.occupant)):
            if place != board.place[facility]:
                least = min(least, delta(board, facility, place))
        if least <= 0:
            break
    return least
