"""One search for a plan of rooms: brief chains on many patterns of corridors, then changes to the best.

Round by round, fewer patterns go on, and each gets more of the work.
"""

import math
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from flp.analysis.circulation import MOST_WASTE, waste
from flp.model.layout import Layout
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.floor import plan_of
from flp.search.bays.annealing import WORK_PER_CALL, Annealer, Outcome
from flp.search.bays.bay_plan import BayPlan
from flp.search.bays.corridors import Pattern, Site
from flp.search.bays.patterns import Patterns
from flp.search.bays.schedule import Schedule
from flp.search.bays.state import State
from flp.search.fronts.demand import Demand
from flp.search.ranking import rank_of


class Chain(NamedTuple):
    moves: int  # for each room
    share: float  # the last one of the schedule


class Effort(NamedTuple):
    """At level 0. Each level doubles the changes, and every second one doubles the patterns."""

    patterns: int
    kept: int  # one in so many goes on to the next round
    changes: int  # shared equally among the rounds


# Tuned on generated buildings and on the outpatients' clinic.
ONE_WING = Effort(patterns=20, kept=3, changes=50)
SEVERAL_WINGS = Effort(patterns=60, kept=5, changes=32)  # few fresh patterns suit every wing at once
FURTHER_TRIES = 6  # for each pattern that is wanted, since many are unsound or too small
FRESH = Chain(250, 1.0)
REHEAT = Chain(1500, 0.9)  # hot enough for whole groups of rooms to change sides
ON_DRAWN_CORRIDORS = Chain(400, 0.7)  # where every change is a reheat
REHEATING = 0.03  # the chance that a change keeps the corridors
# Most changes to the corridors are for the worse, and a brief chain shows that. Each chain here is run only
# if the plan so far is worse than the unchanged one by no more than the share beside it.
TRIALS = (
    (Chain(60, 0.35), math.inf),
    (Chain(200, 0.5), 0.25),
    (Chain(600, 0.6), 0.04),
)
DEARER_CORRIDORS = 0.05  # of the score: a change that adds more before any room is placed is not tried
PATTERN_WORK = 3e5  # making a pattern's bays, in the annealer's measure of work
# The shares by which scores are raised.
INVALID_SHARE = 0.25  # with less, lines stay invalid; with more, they cannot cross by way of invalid plans
TOO_MUCH_WASTE = 1.0
THRESHOLD = 0.03  # by which a change may be worse than the best of its line, and still be changed further


@dataclass(frozen=True, eq=False)
class Draft:
    bays: BayPlan
    outcome: Outcome

    @property
    def score(self) -> float:
        score = self.outcome.score + self.bays.price
        return score * (1 + INVALID_SHARE) if self.outcome.violation else score


@dataclass(frozen=True)
class Plan:
    """The model has found it valid.

    `score` is its objective, with the price of what an architect dislikes.
    """

    layout: Layout
    score: float
    is_wasteful: bool


Drafting: TypeAlias = Generator[float, None, Draft]
"""Yields the work that it has done."""


class RoomSearch:
    """Threads may share it."""

    def __init__(self, demand: Demand) -> None:
        self._demand = demand
        self._schedule = Schedule(demand)
        self._site = Site(demand)
        self._patterns = Patterns(self._schedule, self._site) if demand.floor.lays_aisles else None
        self._needed_area = float(self._schedule.rooms["area"][demand.movable].sum())

    def plans(self, level: float, rng: np.random.Generator) -> Iterator[Plan | None]:
        """Each valid plan that beats those before it, and None every few tens of milliseconds."""
        work = 0.0
        best = math.inf
        leader: Draft | None = None
        for found in self._drafts(level, rng):
            if not isinstance(found, Draft):
                work += found
            elif found.outcome.violation == 0 and found.score < (leader.score if leader else best):
                leader = found
            if work >= WORK_PER_CALL:
                work = 0.0
                plan = self._checked(leader) if leader else None
                if leader and plan and not plan.is_wasteful:
                    best = leader.score
                leader = None
                yield plan
        yield self._checked(leader) if leader else None

    def _drafts(self, level: float, rng: np.random.Generator) -> Iterator[Draft | float]:
        effort = SEVERAL_WINGS if self._patterns and self._patterns.has_several_wings else ONE_WING
        count = round(effort.patterns * 2 ** (level / 2))
        pool: list[Draft] = []
        for _ in range(count * FURTHER_TRIES):
            yield PATTERN_WORK
            if bays := self._bays_on(self._fresh_pattern(rng)):
                pool.append((yield from _annealed(bays, bays.scattered(rng), FRESH, rng)))
                yield pool[-1]
            if len(pool) == count:
                break
        if not pool:
            return
        rounds = max(1, math.ceil(math.log(len(pool), effort.kept)))
        for _ in range(rounds):
            pool = sorted(pool, key=lambda draft: draft.score)[: math.ceil(len(pool) / effort.kept)]
            latest = list(pool)
            for turn in range(round(effort.changes * 2**level / rounds)):
                number = turn % len(pool)
                new = yield from self._changed(latest[number], rng)
                if new.score < pool[number].score * (1 + THRESHOLD):
                    latest[number] = new
                if new.score < pool[number].score:
                    pool[number] = new
                    yield new

    def _fresh_pattern(self, rng: np.random.Generator) -> Pattern | None:
        if self._patterns is None:
            return Pattern(np.empty((0, 4)), 2 ** rng.uniform(-2, 2))
        return self._patterns.fresh(rng)

    def _bays_on(self, pattern: Pattern | None) -> BayPlan | None:
        """None unless they have the area for the rooms."""
        if pattern is None:
            return None
        bays = BayPlan(self._schedule, self._site, pattern)
        return bays if bays.area >= self._needed_area else None

    def _changed(self, old: Draft, rng: np.random.Generator) -> Drafting:
        if self._patterns is None:
            return (yield from _annealed(old.bays, old.outcome.state, ON_DRAWN_CORRIDORS, rng))
        if rng.random() >= REHEATING:
            for _ in range(FURTHER_TRIES):
                yield PATTERN_WORK
                bays = self._bays_on(self._patterns.varied(old.bays.pattern, rng))
                if bays and bays.price < old.bays.price + DEARER_CORRIDORS * old.score:
                    return (yield from _tried(bays, old, rng))
        return (yield from _annealed(old.bays, old.outcome.state, REHEAT, rng))

    def _checked(self, draft: Draft) -> Plan | None:
        problem = self._demand.problem
        layout = problem.checked(draft.bays.layout(draft.outcome.state), "The plan")
        rank = rank_of(problem, layout)
        if rank is None:
            return None
        score = rank + (draft.score - draft.outcome.walks) * self._demand.cost_unit
        arrangement = Arrangement(plan_of(problem), problem, layout)
        is_wasteful = waste(arrangement) > MOST_WASTE * arrangement.floor.outline.area
        return Plan(layout, score * (1 + TOO_MUCH_WASTE) if is_wasteful else score, is_wasteful)


def _tried(bays: BayPlan, old: Draft, rng: np.random.Generator) -> Drafting:
    """The rooms of the old draft in other bays, annealed for as long as they look like beating it."""
    best = Draft(bays, Outcome(bays.carried(old.bays, old.outcome.state), math.inf, math.inf, math.inf))
    for chain, excess in TRIALS:
        if best.score > old.score * (1 + excess):
            break
        new = yield from _annealed(bays, best.outcome.state, chain, rng)
        best = min(best, new, key=lambda draft: draft.score)
    return best


def _annealed(bays: BayPlan, state: State, chain: Chain, rng: np.random.Generator) -> Drafting:
    annealer = Annealer(bays.tables, state, rng)
    yield from annealer.run(chain.share, chain.moves * len(bays.tables.movable))
    return Draft(bays, annealer.outcome)
