"""CRAFT and annealing from many starts, in one call of a kernel.

On a small problem a run takes under a millisecond, and Python's part would be a third of that. It would also
hold up other threads. The steps are those of `craft` and `anneal`, and so are the results.
"""

import math
from collections.abc import Sequence

import numpy as np

from flp.compiled import helper, lean_kernel, signed, unsigned
from flp.compiled.rng import new_stream
from flp.model.arrays import Floats, Ints
from flp.model.settings import AnnealSettings
from flp.search.qap.anneal import (
    UPDATES_PER_CALL,
    Best,
    PaperSchedule,
    cool_by_sums,
    cool_by_table,
    mean_change,
)
from flp.search.qap.craft import descend
from flp.search.qap.exchange import Adjacency, Board, Exchanges

MOST_ENTRIES = 10_000  # of the table; with more, a run gains little here, and Cancel would wait longer
UNLIMITED = 2**62


def suit_craft(exchanges: Exchanges) -> bool:
    """Whether a run needs no checkpoint. The figures must be whole, or the table would round otherwise."""
    count, places = exchanges.assignment.size
    has_choice = count > 0 and places > 1
    return has_choice and count * places <= MOST_ENTRIES and exchanges.sums_are_exact


def suit_annealing(exchanges: Exchanges, settings: AnnealSettings) -> bool:
    count, places = exchanges.assignment.size
    trials = settings.temperatures * settings.trials * count
    return suit_craft(exchanges) and trials * count * places <= UPDATES_PER_CALL


def craft_each(exchanges: Exchanges, starts: Sequence[Ints]) -> Ints:
    """The results are (runs, n)."""
    placements = np.array(starts)
    _craft_each(exchanges.board(starts[0]), exchanges.adjacency, exchanges.tolerance, placements)
    return placements


def anneal_each(
    exchanges: Exchanges,
    starts: Sequence[Ints],
    settings: AnnealSettings,
    rngs: Sequence[np.random.Generator],
) -> Ints:
    """The results are (runs, n)."""
    placements = np.array(starts)
    streams = np.array([new_stream(rng) for rng in rngs])
    ratios: np.ndarray = settings.cooling ** np.arange(settings.temperatures)
    schedule = PaperSchedule(np.empty(len(ratios)), int(settings.trials * placements.shape[1]))
    _anneal_each(
        exchanges.board(starts[0]),
        exchanges.adjacency,
        streams,
        schedule,
        ratios,
        math.log(settings.acceptance),
        Best(np.empty_like(placements[0]), np.empty(1)),
        placements,
    )
    return placements


@lean_kernel
def _craft_each(board: Board, adjacency: Adjacency, tolerance: float, placements: Ints) -> None:
    """Improve each row of the (runs, n) `placements` in place. The board is scratch space."""
    for run in range(len(placements)):
        _set_up(board, adjacency, placements[run])
        descend(board, tolerance, signed(UNLIMITED))
        _copy(board.place, placements[run])


@lean_kernel
def _anneal_each(
    board: Board,
    adjacency: Adjacency,
    streams: np.ndarray,
    schedule: PaperSchedule,
    ratios: Floats,
    log_acceptance: float,
    best: Best,
    placements: Ints,
) -> None:
    """Improve each row of the (runs, n) `placements` in place, with its row of the (runs, 1) `streams`.

    `ratios` are those of each temperature to the first. The board, the schedule and `best` are scratch space.
    """
    count = placements.shape[1]
    total = schedule.epoch * len(ratios)
    for run in range(len(placements)):
        stream = streams[run]
        _set_up(board, adjacency, placements[run])
        _copy(placements[run], best.placement)
        best.excess[0] = 0.0
        first = -mean_change(board, stream, count * count) / log_acceptance
        for stage in range(len(ratios)):
            schedule.temperatures[stage] = first * ratios[stage]
        made = cool_by_sums(board, adjacency, stream, schedule, signed(0), total, best)
        if made < total:
            _fill_table(board, adjacency)
            cool_by_table(board, stream, schedule, made, total, best)
        _copy(best.placement, placements[run])


@helper
def _set_up(board: Board, adjacency: Adjacency, placement: Ints) -> None:
    count = len(placement)
    for place in range(len(board.occupant)):
        board.occupant[place] = count
    for facility in range(count):
        board.place[facility] = placement[facility]
        board.occupant[placement[facility]] = facility
    _fill_table(board, adjacency)


@helper
def _fill_table(board: Board, adjacency: Adjacency) -> None:
    table = board.table
    for facility in range(len(table) - 1):
        for place in range(table.shape[1]):
            table[facility, place] = adjacency.linear[facility, place]
        for link in range(adjacency.partners.shape[1]):
            weight = adjacency.weights[facility, link]
            other = unsigned(board.place[adjacency.partners[facility, link]])
            for place in range(table.shape[1]):
                table[facility, place] += weight * board.distances[0, other, place]


@helper
def _copy(source: Ints, target: Ints) -> None:
    """As many entries as the target has."""
    for i in range(len(target)):
        target[i] = source[i]
