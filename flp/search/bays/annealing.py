"""Annealing of the rooms' order in given bays. Rules may be broken, at a price."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from flp.compiled import inlined, lean_kernel
from flp.compiled.boxes import box_at, straight_gap
from flp.compiled.rng import Stream, below, new_stream, uniform
from flp.model.arrays import Floats, Ints
from flp.search.bays.doors import set_door, set_inner_door, walk
from flp.search.bays.filling import fill_bay
from flp.search.bays.moves import Move, propose
from flp.search.bays.sections import missed_by
from flp.search.bays.state import (
    BAY_COLUMNS,
    BODY,
    COST,
    COUNT,
    NOWHERE,
    ROOM_COLUMNS,
    VIOLATION,
    Scratch,
    State,
    Tables,
    new_scratch,
)
from flp.search.wheel import wheel_of

# Tuned on generated buildings.
TEMPERATURES = 7.0, 0.2  # from the first to the last by a constant factor
PENALTY = 45.0  # of a violation: with less, chains in tight bays end on plans that break a rule
MOVES = {
    Move.EXCHANGE: 40,
    Move.BESIDE: 10,
    Move.BEHIND: 14,
    Move.TO_BAY: 18,
    Move.EXCHANGE_RUNS: 20,
    Move.REVERSE: 6,
    Move.CHANGE_ROW: 3,
    Move.SHIFT_SPARE: 4,
    Move.CHANGE_DEPTH: 1,
    Move.RESHAPE: 6,
}
INVALID_PRICE = 6.0  # added to the score of a plan that breaks any rule, however slightly
MOST_GAIN = 0.1  # of the walks, by one move: a higher one refuses fewer good moves, and prices more bad ones
STAGES = 40
WORK_PER_CALL = 4e6  # moves × (flows + MOVE_WORK): some tens of milliseconds
MOVE_WORK = 150  # what a move takes besides its pass over the flows, counted in those
BEST_SCORE, BEST_VIOLATION, BEST_WALKS = range(3)  # the columns of the tally


class Outcome(NamedTuple):
    """The best plan of a chain. Its `score` counts its violation."""

    state: State
    score: float
    violation: float
    walks: float  # the part of the score that the flows and the wishes make


class Annealer:
    """One chain. Of its first state, only the orders, the rows, the bays' options and the shapes are read."""

    def __init__(self, tables: Tables, state: State, rng: np.random.Generator) -> None:
        self._tables = tables
        self._states = state.copied(), state.copied(), state.copied()
        self._scratch = new_scratch(len(state.rooms), len(state.bays))
        self._stream = new_stream(rng)
        self._tally = np.full(3, np.inf)
        self._wheel = wheel_of(MOVES if len(tables.copies) else {**MOVES, Move.RESHAPE: 0})

    @property
    def outcome(self) -> Outcome:
        return Outcome(self._states[-1], *self._tally.tolist())

    def run(self, share: float, moves: float) -> Iterator[float]:
        """Through the last share of the schedule. After each call, it yields the work that that did."""
        work = moves * (len(self._tables.flows) + MOVE_WORK)
        calls = math.ceil(work / WORK_PER_CALL)
        left = np.linspace(share, 0, max(STAGES, calls))
        first, last = TEMPERATURES
        stages = last * (first / last) ** left
        stage_moves = math.ceil(moves / len(stages))
        for part in np.array_split(stages, calls):
            _anneal(
                self._tables,
                *self._states,
                self._scratch,
                self._tally,
                self._stream,
                part,
                self._wheel,
                stage_moves,
            )
            yield work / calls


@lean_kernel
def _anneal(
    tables: Tables,
    trial: State,
    current: State,
    best: State,
    scratch: Scratch,
    tally: Floats,
    stream: Stream,
    temperatures: Floats,
    wheel: Ints,
    moves: int,
) -> None:
    """Make so many moves at each of the temperatures.

    A move is made on `trial`. It is then copied to `current`, or undone from there.
    """
    bays = len(tables.frames)
    for i in tables.fixed:
        set_door(tables, trial, i, bays, box_at(trial.rooms, i, BODY))
    cost = violation = walks = misses = NOWHERE
    for number in range(len(temperatures) * moves):
        temperature = temperatures[number // moves]
        if number:
            propose(tables, trial, scratch, stream, wheel[below(stream, len(wheel))])
        most = cost + PENALTY * violation - temperature * math.log(uniform(stream))
        least_walks = (walks - misses) * (1 - MOST_GAIN)
        new_cost = new_violation = 0.0
        for bay in range(bays):
            scratch.is_changed[bay] |= number == 0  # the first pass makes no move, and prices the whole plan
            if not scratch.is_changed[bay]:
                new_cost += trial.bays[bay, COST]
                new_violation += trial.bays[bay, VIOLATION]
        for bay in range(bays):
            allowance = most - least_walks - new_cost - PENALTY * new_violation
            if scratch.is_changed[bay] and allowance >= 0:
                fill_bay(tables, trial, scratch, bay, allowance / PENALTY)
                new_cost += trial.bays[bay, COST]
                new_violation += trial.bays[bay, VIOLATION]
        new_walks = new_misses = 0.0
        is_accepted = new_cost + least_walks + PENALTY * new_violation <= most
        if is_accepted:
            new_walks, new_misses, pair_violation = _price_pairs(tables, trial)
            new_violation += pair_violation
            is_accepted = new_cost + new_walks + PENALTY * new_violation <= most
        source, target = (trial, current) if is_accepted else (current, trial)
        _copy(source, target, scratch, False)
        for bay in range(bays):
            scratch.is_changed[bay] = False
        if not is_accepted:
            continue
        cost = new_cost + new_walks
        violation = new_violation
        walks = new_walks
        misses = new_misses
        score = cost + (INVALID_PRICE + PENALTY * violation if violation > 0 else 0.0)
        if score < tally[BEST_SCORE]:
            tally[BEST_SCORE] = score
            tally[BEST_VIOLATION] = violation
            tally[BEST_WALKS] = walks
            _copy(trial, best, scratch, True)


@inlined
def _price_pairs(tables: Tables, state: State) -> tuple[float, float, float]:
    """The cost of flows and wishes, the missed wishes' part of it, and the violation of inner doors
    and gaps.
    """
    cost = misses = violation = 0.0
    for i in tables.guests:
        violation += set_inner_door(tables, state, i)
    for flow in tables.flows:
        distance = walk(tables, state, flow.source, flow.target)
        missing = distance - flow.reach if flow.wish > 0 else flow.reach - distance
        cost += flow.weight * distance
        if missing > 0:
            misses += abs(flow.wish) * (tables.scalars.missed_wish + missing)
    for i in range(len(tables.rooms)):
        for number in range(tables.gap_starts[i], tables.gap_starts[i + 1]):
            gap = tables.gaps[number]
            if gap.other > i:  # the other has it too
                continue
            body = box_at(state.rooms, i, BODY)
            length = straight_gap(body, box_at(state.rooms, gap.other, BODY)) if gap.other >= 0 else NOWHERE
            for box in range(gap.first_box, gap.end_box):
                length = min(length, straight_gap(body, box_at(tables.gap_boxes, box, 0)))
            missing = max(gap.least - length, length - gap.most)
            if gap.wish == 0:
                violation += missed_by(tables, missing)
            elif missing > tables.scalars.touching:
                misses += gap.wish * (tables.scalars.missed_wish + missing)
    return cost + misses, misses, violation


@inlined
def _copy(source: State, target: State, scratch: Scratch, is_whole: bool) -> None:
    """The changed bays with their rooms, or all of them, and the shapes."""
    for bay in range(len(source.bays)):
        if not (is_whole or scratch.is_changed[bay]):
            continue
        for column in range(BAY_COLUMNS):
            target.bays[bay, column] = source.bays[bay, column]
        for position in range(int(source.bays[bay, COUNT])):
            i = source.order[bay, position]
            target.order[bay, position] = i
            for column in range(ROOM_COLUMNS):
                target.rooms[i, column] = source.rooms[i, column]
    for shape in range(len(source.shapes)):
        for axis in range(2):
            for side in range(2):
                target.shapes[shape, axis, side] = source.shapes[shape, axis, side]
