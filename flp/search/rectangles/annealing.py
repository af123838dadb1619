"""Annealing of free rectangles, which may overlap at a price that rises as the temperature falls."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from flp.compiled import inlined, lean_kernel
from flp.compiled.rng import Stream, below, new_stream, uniform
from flp.model.arrays import Floats, Ints
from flp.search.rectangles.instance import Placement
from flp.search.rectangles.moves import HOME, Move, propose
from flp.search.rectangles.pricing import find_leg, measure_to_foot, price
from flp.search.rectangles.state import MOVED, ROUTED, ROWS, Hall, State, new_state

TRIES = (
    6  # in a row for one facility, whose present price is then known; more would mix the others too slowly
)
STAGES = 256  # of constant temperature and penalty
VECTORS_PER_CALL = 3e6  # some tens of milliseconds
WHEEL = 256  # slots among which the moves' weights are shared out
NO_LIMIT = 10**6


@dataclass(frozen=True)
class Schedule:
    """Each figure goes from its first value to its last by a constant factor."""

    temperatures: tuple[float, float]
    penalties: tuple[float, float]
    tolerances: tuple[float, float]
    moves: Mapping[Move, float]

    def stages(self, count: int) -> Floats:
        """(STAGES, 3): temperature, penalty and the length of a small step."""
        from flp.search.rectangles.tuning import P

        temperatures, tolerances = (
            np.geomspace(*ends, count) for ends in (self.temperatures, self.tolerances)
        )
        return np.column_stack(
            [
                temperatures,
                tolerances,
                np.minimum(P["step"] * temperatures ** P["steppow"], 0.25),
                np.full(count, P["up"] ** (STAGES / count)),
                np.full(count, P["down"] ** (STAGES / count)),
                np.geomspace(*self.penalties, count),
            ]
        )

    def wheel(self) -> Ints:
        shares = np.cumsum(list(self.moves.values()))
        return np.array(list(self.moves))[
            np.searchsorted(shares, (np.arange(WHEEL) + 0.5) / WHEEL * shares[-1])
        ]


class Annealer:
    """One walk. `limit` is the most facilities that may be away from their homes."""

    def __init__(
        self, hall: Hall, start: Placement, away: Ints, rng: np.random.Generator, limit: int = NO_LIMIT
    ) -> None:
        """Those in `away` start at their rows of `start`, and the others at home."""
        self.hall, self.state, self._stream, self._limit = hall, new_state(hall), new_stream(rng), limit
        self._prices = np.zeros((len(hall.rules), 2))
        self.state.changes[: len(away), :5] = np.column_stack([away, start[away]])
        self._call(np.array([[1.0, np.inf, 0, 1, 1, 1e-3]]), np.zeros(1, np.int64), 0, len(away))

    @property
    def costs(self) -> Floats:
        """Of each facility's flows and move."""
        return self._prices[:, 0]

    @property
    def violations(self) -> Floats:
        return self._prices[:, 1]

    @property
    def cost(self) -> float:
        return (
            float(
                self.costs.sum() + self.hall.rules["move_cost"] @ self.state.boxes[MOVED, : len(self.costs)]
            )
            / 2
        )

    def run(self, schedule: Schedule, prices: float) -> Iterator[None]:
        """Anneal, pricing a facility so many times, with a pause every few tens of milliseconds."""
        count = int(np.clip(prices / (20 * len(self.costs)), 12, STAGES))
        stages, wheel, per_stage = schedule.stages(count), schedule.wheel(), math.ceil(prices / count)
        per_call = VECTORS_PER_CALL / price_work(self.hall)
        repeats = math.ceil(per_stage / per_call)
        stages = np.repeat(stages, repeats, axis=0)
        for part in np.array_split(stages, min(len(stages), math.ceil(prices / per_call))):
            self._call(part, wheel, per_stage // repeats, 0)
            yield

    def _call(self, stages: Floats, wheel: Ints, prices: int, pending: int) -> None:
        _anneal(
            self.hall, self.state, self._stream, stages, wheel, prices, self._limit, pending, self._prices
        )


def price_work(hall: Hall) -> float:
    """What one pricing takes, in passes over eight facilities. Proposing the move is worth about ten."""
    vectors = (hall.links.shape[1] + np.diff(hall.buckets).mean()) / 8
    return (
        10
        + vectors
        + (hall.metric == ROUTED) * (2 * vectors + (len(hall.segments) + len(hall.distances)) / 2)
    )


@inlined
def _apply(hall: Hall, state: State, row: int) -> None:
    """Make one change of the proposal, and keep what it overwrites in that row of `saved`."""
    i, boxes, goes_home = int(state.changes[row, 0]), state.boxes, state.changes[row, 3] == HOME
    for field in range(ROWS):
        state.saved[row, field] = boxes[field, i]
    if goes_home:
        for field in range(ROWS):
            boxes[field, i] = hall.homes[field, i]
    else:
        for field in range(4):
            boxes[field, i] = state.changes[row, 1 + field]
        boxes[MOVED, i] = 1
    if hall.metric == ROUTED:
        if not goes_home:
            find_leg(hall, state, i)
        measure_to_foot(hall, state, i)


@inlined
def _undo(hall: Hall, state: State, row: int) -> None:
    i = int(state.changes[row, 0])
    for field in range(ROWS):
        state.boxes[field, i] = state.saved[row, field]
    if hall.metric == ROUTED:
        measure_to_foot(hall, state, i)


@lean_kernel
def _anneal(
    hall: Hall,
    state: State,
    stream: Stream,
    stages: Floats,
    wheel: Ints,
    prices: int,
    limit: int,
    pending: int,
    priced: Floats,
) -> None:
    """Make the first `pending` changes, then price so many boxes at each of the (s, 3) stages.

    Writes `state`, and into `priced` (n, 2) each facility's cost and violation at the end.
    """
    moved = 0.0
    for row in range(pending):
        _apply(hall, state, row)
    for i in range(len(priced)):
        moved += state.boxes[MOVED, i]
        if hall.metric == ROUTED:
            measure_to_foot(hall, state, i)
    for stage in range(len(stages)):
        temperature, tolerance, step, left = stages[stage, 0], stages[stage, 1], stages[stage, 2], prices
        for i in range(len(priced)):
            state.own_penalties[i] = max(state.own_penalties[i], stages[stage, 5] * hall.rules[i].strictness)
        for i in range(len(priced)):
            for j in range(len(priced)):
                state.penalties[i, j] = (state.own_penalties[i] + state.own_penalties[j]) * (i != j) / 2
        while left > 0:
            i, present = hall.movable[below(stream, len(hall.movable))], math.nan
            for _ in range(TRIES):
                rows = propose(hall, state, stream, wheel[below(stream, len(wheel))], i, step)
                change = extra = first = 0.0
                left -= max(1, 2 * rows - 1)
                for row in range(rows):
                    k = int(state.changes[row, 0])
                    before = present
                    if row > 0 or math.isnan(present):
                        cost, violation = price(hall, state, k)
                        before = cost + violation
                    extra -= state.boxes[MOVED, k]
                    _apply(hall, state, row)
                    cost, violation = price(hall, state, k)
                    change += cost + violation - before
                    extra += state.boxes[MOVED, k]
                    if row == 0:
                        present, first = before, cost + violation
                if moved + extra <= limit and (
                    change <= 0
                    or (change < 12 * temperature and uniform(stream) < math.exp(-change / temperature))
                ):
                    moved += extra
                    present = first if rows == 1 else math.nan
                else:
                    for row in range(rows - 1, -1, -1):
                        _undo(hall, state, row)
        for i in range(len(priced)):
            cost, penalty = price(hall, state, i)
            priced[i, 0], priced[i, 1] = cost, penalty / state.own_penalties[i]
            if priced[i, 1] > tolerance * hall.rules[i].area:
                state.own_penalties[i] *= stages[stage, 3]
            else:
                state.own_penalties[i] = state.own_penalties[i] / stages[stage, 4]
