"""Annealing of facilities that may break rules, at a price that rises as the temperature falls.

Each facility has a penalty of its own, which grows while it breaks a rule and falls while it does not. The
cheapest plan that breaks none is kept.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from flp.compiled import inlined, lean_kernel
from flp.compiled.rng import Stream, below, new_stream, uniform
from flp.model.arrays import Floats, Ints
from flp.search.fronts.changes import clear, energy_change, make_final, take_back
from flp.search.fronts.moves import Move, list_as_changed, propose, send_home
from flp.search.fronts.placing import set_boxes
from flp.search.fronts.state import (
    AWAY,
    CHANGED,
    COLUMNS,
    END,
    END_COLUMNS,
    MOST_CHANGED,
    NOWHERE,
    OWN_COST,
    OWN_VIOLATION,
    SEGMENT,
    Change,
    State,
    Tables,
    new_change,
    new_state,
)
from flp.search.wheel import wheel_of

NO_LIMIT = 10**6
STAGES = 200
LEAST_STAGE_MOVES = 12  # for each facility, or the penalties would change faster than it can answer them
STEP, STEP_POWER, LONGEST_STEP = 0.5, 0.58, 0.3  # a small step, by the temperature
PENALTY_RISE, PENALTY_FALL = 1.06, 1.03  # at each of STAGES: faster ones shake a good plan apart
WORK_PER_CALL = 3e6  # moves × (facilities + MOVE_WORK): some tens of milliseconds
MOVE_WORK = 70  # what a move takes besides its pass over the facilities, counted in those

STAGE = np.dtype(
    [(name, np.float64) for name in ("temperature", "penalty", "tolerance", "step", "rise", "fall")]
)
TALLY = np.dtype(
    [
        ("cost", np.float64),  # of the plan in hand, without its violations
        ("best", np.float64),  # that of `best_poses`
        ("best_flows", np.float64),  # the part of it that the flows make
        ("broken", np.int64),  # facilities and pairs that have a violation
        ("away", np.int64),
    ]
)


@dataclass(frozen=True)
class Regime:
    """Each figure goes from its first value to its last by a constant factor.

    penalties:  the least price of a violation.
    tolerances: the violation beyond which a facility's own penalty grows.
    """

    temperatures: tuple[float, float]
    penalties: tuple[float, float]
    tolerances: tuple[float, float]
    moves: Mapping[Move, float]

    def tail(self, share: float) -> "Regime":
        """Its last share, which reworks a plan and keeps its outline."""

        def later(ends: tuple[float, float]) -> tuple[float, float]:
            return ends[1] * (ends[0] / ends[1]) ** share, ends[1]

        return Regime(later(self.temperatures), later(self.penalties), later(self.tolerances), self.moves)

    def stages(self, count: int) -> np.ndarray:
        stages = np.empty(count, STAGE)
        stages["temperature"] = np.geomspace(*self.temperatures, count)
        stages["penalty"] = np.geomspace(*self.penalties, count)
        stages["tolerance"] = np.geomspace(*self.tolerances, count)
        stages["step"] = np.minimum(STEP * stages["temperature"] ** STEP_POWER, LONGEST_STEP)
        stages["rise"] = PENALTY_RISE ** (STAGES / count)
        stages["fall"] = PENALTY_FALL ** (STAGES / count)
        return stages


class Annealer:
    """One chain from some poses. Only the `movable` move, and at most `limit` facilities are away at once."""

    def __init__(
        self, tables: Tables, poses: Floats, movable: Ints, rng: np.random.Generator, limit: int = NO_LIMIT
    ) -> None:
        self._tables = tables
        self._limit = limit
        self._stream = new_stream(rng)
        self._change = new_change(len(poses), len(tables.flows), len(tables.gaps))
        self._tally = np.array([(0, NOWHERE, 0, 0, poses[:, AWAY].sum())], TALLY)
        self.state = new_state(poses, len(tables.flows), movable)
        self.state.poses[:, OWN_COST : OWN_VIOLATION + 1] = 0
        # The poses may come from other aisles, whose numbers would lie outside these tables.
        self.state.poses[:, [END + SEGMENT, END + END_COLUMNS + SEGMENT]] = 0
        self.state.middle[:] = poses[:, :2].mean(axis=0)
        self._call(np.empty(0, STAGE), np.zeros(1, np.int64), 0, is_first=True)

    @property
    def cost(self) -> float:
        """Of the plan in hand, without its violations."""
        return float(self._tally["cost"][0])

    @property
    def violations(self) -> Floats:
        return self.state.poses[:, OWN_VIOLATION] + self.state.pair_violations.sum(axis=1)

    @property
    def best_cost(self) -> float:
        """Of `state.best_poses`. It is infinite until there has been a plan without a violation."""
        best = float(self._tally["best"][0])
        return best if best < NOWHERE else math.inf

    @property
    def best_flows(self) -> float:
        return float(self._tally["best_flows"][0])

    def run(self, regime: Regime, moves: float) -> Iterator[None]:
        """Make so many moves, with a pause every few tens of milliseconds."""
        movable = len(self.state.movable)
        if not movable or not moves:
            return
        calls = math.ceil(moves * (len(self.state.poses) + MOVE_WORK) / WORK_PER_CALL)
        stages = regime.stages(max(calls, min(STAGES, math.ceil(moves / (LEAST_STAGE_MOVES * movable)))))
        wheel = wheel_of(regime.moves)
        for part in np.array_split(stages, calls):
            self._call(part, wheel, math.ceil(moves / len(stages)))
            yield

    def _call(self, stages: np.ndarray, wheel: Ints, moves: int, is_first: bool = False) -> None:
        _anneal(
            self._tables,
            self.state,
            self._change,
            self._tally,
            self._stream,
            stages,
            wheel,
            moves,
            self._limit,
            is_first,
        )


@lean_kernel
def _anneal(
    tables: Tables,
    state: State,
    change: Change,
    tallies: np.ndarray,
    stream: Stream,
    stages: np.ndarray,
    wheel: Ints,
    moves: int,
    limit: int,
    is_first: bool,
) -> None:
    """Make so many moves at each of the stages, (s,) of STAGE. Writes `state`, and `tallies`, (1,) of TALLY.

    The first call has no stages. It puts each facility where it stands, which prices the whole plan.
    """
    tally, poses = tallies[0], state.poses
    count = len(poses)
    # The first pass writes each facility's boxes, and the second prices it against the right ones.
    for number in range(2 * count if is_first else len(stages) * moves):
        most = math.inf
        if is_first:
            _put_in_place(tables, poses, change, number % count)
        else:
            stage = stages[number // moves]
            if number % moves == 0:
                _adapt_penalties(tables, state, stage)
            i = state.movable[below(stream, len(state.movable))]
            propose(tables, state, change, stream, wheel[below(stream, len(wheel))], i, stage.step)
            most = -stage.temperature * math.log(uniform(stream))
        away = _away_after(tables, state, change, stream, tally.away, limit)
        if (
            change.counts[CHANGED]
            and (away <= limit or is_first)
            and energy_change(tables, state, change, most) <= most
        ):
            cost, broken = make_final(state, change)
            tally.cost += cost
            tally.broken += broken
            tally.away = away
            is_priced = not is_first or number == 2 * count - 1
            if is_priced and tally.broken == 0 and tally.cost < tally.best:
                tally.best = tally.cost
                tally.best_flows = _keep_as_best(state)
        else:
            take_back(state, change)
        clear(change)


@inlined
def _put_in_place(tables: Tables, poses: Floats, change: Change, i: int) -> None:
    if poses[i, AWAY]:
        list_as_changed(poses, change, i)
        set_boxes(tables, poses, i)
    else:
        send_home(tables, poses, change, i)


@inlined
def _away_after(tables: Tables, state: State, change: Change, stream: Stream, away: int, limit: int) -> int:
    """How many facilities the move leaves away from home. At the limit, another goes home in exchange."""
    poses = state.poses
    for slot in range(change.counts[CHANGED]):
        away += int(poses[change.changed[slot], AWAY] - change.old_poses[slot, AWAY])
    for _ in range(len(state.movable)):
        if away <= limit or change.counts[CHANGED] == MOST_CHANGED:
            break
        k = state.movable[below(stream, len(state.movable))]
        if poses[k, AWAY] and change.slot_of[k] < 0:
            send_home(tables, poses, change, k)
            away -= 1
    return away


@inlined
def _adapt_penalties(tables: Tables, state: State, stage: Any) -> None:
    for i in range(len(state.poses)):
        violation = state.poses[i, OWN_VIOLATION]
        for j in range(len(state.poses)):
            violation += state.pair_violations[i, j]
        penalty = state.penalties[i] * (stage.rise if violation > stage.tolerance else 1 / stage.fall)
        state.penalties[i] = max(penalty, stage.penalty * tables.facilities[i].strictness)


@inlined
def _keep_as_best(state: State) -> float:
    """Returns the cost of its flows."""
    for i in range(len(state.poses)):
        for column in range(COLUMNS):
            state.best_poses[i, column] = state.poses[i, column]
    total = 0.0
    for cost in state.flow_costs:
        total += cost
    return total
