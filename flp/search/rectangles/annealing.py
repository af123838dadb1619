"""Annealing of free rectangles, which may overlap at a price that rises as the temperature falls.

On top of that schedule each facility has a penalty of its own, which grows while it overlaps more than is
tolerated. So the few that are stuck get pushed out, without freezing the rest.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from flp.compiled import inlined, lean_kernel
from flp.compiled.rng import Stream, below, new_stream, uniform
from flp.model.arrays import Floats, Ints
from flp.search.rectangles.instance import Placement
from flp.search.rectangles.moves import HOME, Move, propose
from flp.search.rectangles.placing import make, take_back
from flp.search.rectangles.pricing import price
from flp.search.rectangles.state import MOVED, ROUTED, State, Tables, new_state
from flp.search.wheel import wheel_of

TRIES = 6  # in a row for one facility, whose present price is then known; more would mix the others slowly
LEAST_STAGES, MOST_STAGES = 12, 256
STAGE_PRICES = 20  # for each facility at least, or the pricing of all at a stage's end would weigh
PENALTY_RISE, PENALTY_FALL = 1.07, 1.025  # at each of MOST_STAGES: faster ones shake a good plan apart
STEP, STEP_POWER, LONGEST_STEP = 0.45, 0.58, 0.25  # a small step, by the temperature: about half are taken
HOPELESS = 12  # temperatures: a larger rise is not worth an exponential
WORK_PER_CALL = 4e6  # of `price_work`: some tens of milliseconds
NO_LIMIT = 10**6

STAGE = np.dtype(
    [(name, np.float64) for name in ("temperature", "penalty", "tolerance", "step", "rise", "fall")]
)


@dataclass(frozen=True)
class Cooling:
    """Each figure goes from its first value to its last by a constant factor.

    penalties:  the least price of an overlap.
    tolerances: the overlap, as a share of a facility's area, beyond which its own penalty grows.
    """

    temperatures: tuple[float, float]
    penalties: tuple[float, float]
    tolerances: tuple[float, float]
    moves: Mapping[Move, float]

    def stages(self, count: int) -> np.ndarray:
        stages, shares = np.empty(count, STAGE), np.linspace(0, 1, count)
        for name, (first, last) in zip(
            STAGE.names or (), (self.temperatures, self.penalties, self.tolerances), strict=False
        ):
            stages[name] = first * (last / first) ** shares
        stages["step"] = np.minimum(STEP * stages["temperature"] ** STEP_POWER, LONGEST_STEP)
        stages["rise"], stages["fall"] = np.array([PENALTY_RISE, PENALTY_FALL]) ** (MOST_STAGES / count)
        return stages


class Annealer:
    """One chain. Those in `away` start at their rows of `start`, and the others at home.

    `limit` is the most facilities that may be away at once.
    """

    def __init__(
        self, tables: Tables, start: Placement, away: Ints, rng: np.random.Generator, limit: int = NO_LIMIT
    ) -> None:
        self.tables = tables
        self.state = new_state(tables)
        self._stream = new_stream(rng)
        self._limit = limit
        count = len(tables.rules)
        self._priced = np.zeros((count, 2))
        self.state.changes[:count] = np.column_stack([np.arange(count), np.full((count, 4), HOME)])
        self.state.changes[away, 1:] = start[away]
        self._call(np.array([(1, 1e-3, np.inf, 0, 1, 1)], STAGE), np.zeros(1, np.int64), 0, count)

    @property
    def costs(self) -> Floats:
        """Of each facility's flows and move."""
        return self._priced[:, 0]

    @property
    def violations(self) -> Floats:
        return self._priced[:, 1]

    @property
    def away(self) -> Ints:
        return np.flatnonzero(self.state.boxes[MOVED])

    @property
    def cost(self) -> float:
        """Each flow is in the costs of both its ends."""
        return float(self.costs.sum() + self.tables.rules["move_cost"][self.away].sum()) / 2

    def run(self, schedule: Cooling, prices: float) -> Iterator[None]:
        """Anneal, pricing a facility so many times, with a pause every few tens of milliseconds."""
        count = int(np.clip(prices / (STAGE_PRICES * len(self.costs)), LEAST_STAGES, MOST_STAGES))
        calls = math.ceil(prices * price_work(self.tables) / WORK_PER_CALL)
        stages = schedule.stages(max(count, calls))
        wheel = wheel_of(schedule.moves)
        for part in np.array_split(stages, calls):
            self._call(part, wheel, math.ceil(prices / len(stages)), 0)
            yield

    def _call(self, stages: np.ndarray, wheel: Ints, prices: int, pending: int) -> None:
        _anneal(
            self.tables, self.state, self._stream, stages, wheel, prices, self._limit, pending, self._priced
        )


def price_work(tables: Tables) -> float:
    """What one pricing takes, in passes over eight facilities. Proposing the move is worth about ten."""
    vectors = (tables.links.shape[1] + tables.buckets[:, 1].mean()) / 8
    routing = 2 * vectors + (len(tables.segments) + len(tables.distances)) / 2
    return 10 + vectors + (routing if tables.metric == ROUTED else 0)


@inlined
def _set_penalties(tables: Tables, state: State, least: float) -> None:
    """Raise `own_penalties` to the stage's least, and write each pair's into `penalties`."""
    own = state.own_penalties
    for i in range(len(own)):
        own[i] = max(own[i], least * tables.rules[i].strictness)
        for j in range(i):
            state.penalties[i, j] = state.penalties[j, i] = (own[i] + own[j]) / 2


@lean_kernel
def _anneal(
    tables: Tables,
    state: State,
    stream: Stream,
    stages: np.ndarray,
    wheel: Ints,
    prices: int,
    limit: int,
    pending: int,
    priced: Floats,
) -> None:
    """Make the first `pending` changes, and then price so many boxes at each of the stages, (s,) of STAGE.

    Writes `state`, and into `priced` (n, 2) each facility's cost and violation at the end.
    """
    away = 0.0
    for i in range(len(priced)):
        if i < pending:
            make(tables, state, i)
        away += state.boxes[MOVED, i]
    for number in range(len(stages)):
        stage, left = stages[number], prices
        _set_penalties(tables, state, stage.penalty)
        while left > 0:
            i = tables.movable[below(stream, len(tables.movable))]
            present = math.nan  # its energy where it stands, once that is known
            for _ in range(TRIES):
                rows = propose(tables, state, stream, wheel[below(stream, len(wheel))], i, stage.step)
                left -= max(1, 2 * rows - 1)
                change, leaving, present, energy = _make_and_price(tables, state, rows, present)
                if away + leaving <= limit and _accepts(stream, change / stage.temperature):
                    away += leaving
                    if rows == 1:
                        present = energy
                    elif rows > 1:
                        present = math.nan
                else:
                    for row in range(rows):
                        take_back(tables, state, row)
        _adapt_penalties(tables, state, stage, priced)


@inlined
def _make_and_price(
    tables: Tables, state: State, rows: int, present: float
) -> tuple[float, float, float, float]:
    """Make a proposed move. Pricing each row before and after it is made adds up to the whole move's change.

    Returns that change, how many more facilities are away from home, the first facility's energy before the
    move, and the last one's after it.
    """
    is_known = rows > 0 and not math.isnan(present)
    change = -present if is_known else 0.0
    leaving = energy = 0.0
    for turn in range(int(is_known), 2 * rows):
        i = int(state.changes[turn // 2, 0])
        is_after = turn % 2 == 1
        if is_after:
            leaving -= state.boxes[MOVED, i]
            make(tables, state, turn // 2)
            leaving += state.boxes[MOVED, i]
        cost, penalty = price(tables, state, i)
        energy = cost + penalty
        change += energy if is_after else -energy
        if turn == 0:
            present = energy
    return change, leaving, present, energy


@inlined
def _accepts(stream: Stream, rise: float) -> bool:
    """The Metropolis rule, for a rise in temperatures."""
    return rise <= 0 or (rise < HOPELESS and uniform(stream) < math.exp(-rise))


@inlined
def _adapt_penalties(tables: Tables, state: State, stage: Any, priced: Floats) -> None:
    """Write each facility's cost and violation into `priced`, and raise or lower its own penalty."""
    for i in range(len(priced)):
        priced[i, 0], penalty = price(tables, state, i)
        priced[i, 1] = penalty / state.own_penalties[i]
        is_stuck = priced[i, 1] > stage.tolerance * tables.rules[i].area
        state.own_penalties[i] *= stage.rise if is_stuck else 1 / stage.fall
