"""The best plan that moves at most k facilities, for each k: a search over which of them move.

A set of movers is judged by a brief chain in which only they move. Sets grow one at a time from the best of
the last size, and are then varied. Only the most promising get a long chain and the linear programme.
"""

import math
from collections.abc import Collection, Generator, Iterator
from dataclasses import dataclass

import numpy as np

from flp.search.ranking import is_faultless
from flp.search.rectangles import schedules
from flp.search.rectangles.chains import Chains
from flp.search.rectangles.finishing import Candidate, checked
from flp.search.rectangles.instance import Placement, ScaledProblem
from flp.search.rectangles.state import placement_of

BRIEF_WORK = 2_000  # pricings for each mover: enough to rank sets, though not to settle one
LONG_FACTOR = 12  # a long chain, in brief ones
LONG_SHARES = (
    1.0,
    0.4,
)  # of the schedule: one long chain starts afresh, and one refines the brief chain's end
BEAM = 3  # sets of one size that the next grows from, and that get a long chain
CANDIDATES = 20  # facilities tried as the next mover: those whose flows cost most
EVERY_SIZE_UP_TO = 12  # beyond it, chains that choose their own movers do as well, and sizes are spaced out
SPACED_SIZES = 8
VARIATIONS = 40  # of the best set of each size: more find better sets, at a brief chain each
VARIATIONS_OF_PAIRS = 150  # the best pair is often an exchange, of which neither half pays alone
# A newcomer's chance is its burden less this share of the least burden. At 1, that one never comes.
BURDEN_BIAS = 0.9
PAUSE_EVERY = 8  # brief chains

Steps = Generator[None, None, None]


@dataclass(frozen=True, eq=False)
class MoverSet:
    movers: frozenset[int]
    energy: float
    violation: float
    placement: Placement
    burdens: np.ndarray  # (n,): what each facility's flows and violations cost there


class FewMoves:
    """`plans` holds the best so far, by the number of facilities that it moves."""

    def __init__(self, instance: ScaledProblem, rng: np.random.Generator, effort: float = 1.0) -> None:
        self._instance, self._rng, self._effort = instance, rng, effort
        self._chains = Chains(instance, instance.count)
        self._schedule = schedules.from_scratch(instance, rng)
        problem = instance.problem
        self._forced = len(problem.moved(problem.current.updated(problem.pins)))  # by pins
        self.plans: dict[int, Candidate] = {}
        self._keep(checked(instance, instance.homes, np.ones(instance.count, bool), None))

    def search(self, limit: int) -> Iterator[None]:
        free = min(limit - self._forced, len(self._chains.movable))
        beam = [self._trial(frozenset(), self._instance.homes)]
        for _ in range(min(free, EVERY_SIZE_UP_TO)):
            trials: dict[frozenset[int], MoverSet] = {}
            yield from self._grow(beam, trials)
            yield from self._vary(trials)
            beam = self._most_promising(trials.values())
            for trial in beam:
                yield from self._settle(trial)
            yield from self._roam(len(beam[0].movers))
        if free > EVERY_SIZE_UP_TO:
            for size in np.unique(
                np.geomspace(EVERY_SIZE_UP_TO + 1, free, SPACED_SIZES).round().astype(int)
            ).tolist():
                yield from self._roam(size)

    def sketch(self, limit: int) -> Iterator[None]:
        """One chain that uses the whole limit at once, for a search that has little time."""
        if (free := min(limit - self._forced, len(self._chains.movable))) > 0:
            yield from self._roam(free)

    def best(self, limit: int) -> Candidate | None:
        return min(
            (plan for count, plan in self.plans.items() if count <= limit),
            key=lambda plan: plan.cost,
            default=None,
        )

    def _most_promising(self, trials: Collection[MoverSet]) -> list[MoverSet]:
        """Until there is a valid plan, also those that mend most of what today's layout breaks."""
        width = math.ceil(BEAM * self._effort**0.5)
        cheapest = sorted(trials, key=lambda trial: trial.energy)[:width]
        has_valid_plan = any(is_faultless(self._instance.problem, plan.cost) for plan in self.plans.values())
        mending = [] if has_valid_plan else sorted(trials, key=lambda trial: trial.violation)[:width]
        return list(dict.fromkeys(cheapest + mending))

    def _grow(self, beam: list[MoverSet], trials: dict[frozenset[int], MoverSet]) -> Steps:
        for parent in beam:
            others = [i for i in self._chains.movable.tolist() if i not in parent.movers]
            for i in sorted(others, key=lambda i: -parent.burdens[i])[: round(CANDIDATES * self._effort)]:
                yield from self._try(parent.movers | {i}, parent.placement, trials)

    def _vary(self, trials: dict[frozenset[int], MoverSet]) -> Steps:
        """One or two movers of the best set give way to others: an exchange needs both at once."""
        movable, rng = self._chains.movable, self._rng
        size = len(next(iter(trials)))
        for _ in range(round(self._effort * (VARIATIONS_OF_PAIRS if size == 2 else VARIATIONS))):
            best = min(trials.values(), key=lambda trial: trial.energy)
            others = np.setdiff1d(movable, list(best.movers))
            if count := min(int(rng.integers(1, 3)), size, len(others)):
                chances = (
                    best.burdens[others] - best.burdens[others].min() * BURDEN_BIAS + 1e-9
                    if count == 1
                    else np.ones(len(others))
                )
                leaving = rng.choice(sorted(best.movers), count, replace=False).tolist()
                coming = rng.choice(
                    others, count, replace=False, p=np.abs(chances) / np.abs(chances).sum()
                ).tolist()
                start = best.placement.copy()
                start[leaving] = self._instance.homes[leaving]
                yield from self._try(best.movers.difference(leaving).union(coming), start, trials)

    def _try(self, movers: frozenset[int], start: Placement, trials: dict[frozenset[int], MoverSet]) -> Steps:
        trial = self._trial(movers, start)
        if movers not in trials or trial.energy < trials[movers].energy:
            trials[movers] = trial
        if self._rng.integers(PAUSE_EVERY) == 0:
            yield

    def _trial(self, movers: frozenset[int], start: Placement) -> MoverSet:
        chosen = np.array(sorted(movers), np.int64)
        annealer = self._chains.annealer(start, self._rng, chosen, chosen)
        if movers:
            for _ in annealer.run(self._schedule, BRIEF_WORK * len(movers)):
                pass
        stiffness = self._schedule.penalties[1]
        violation = float(annealer.violations.sum()) / 2
        # Faults among those that stay may stand, and then cost nothing.
        own_violation = float(annealer.violations[chosen].sum()) if self._instance.standing else violation
        energy = annealer.cost + stiffness * own_violation
        placement = placement_of(annealer.state, self._instance)
        return MoverSet(
            movers, energy, violation, placement, annealer.costs + stiffness * annealer.violations
        )

    def _settle(self, trial: MoverSet) -> Steps:
        chosen = np.array(sorted(trial.movers), np.int64)
        work = BRIEF_WORK * LONG_FACTOR * len(chosen) * self._effort**0.5
        for share in LONG_SHARES:
            schedule = schedules.tail(self._schedule, share)
            chain = self._chains.annealed(
                trial.placement, schedule, work * share, self._rng, math.inf, chosen, chosen
            )
            self._keep((yield from chain))

    def _roam(self, size: int) -> Steps:
        """A chain from the best plan so far, in which any facility may move while the count allows."""
        chains = Chains(self._instance, size)
        start = self.best(size + self._forced)
        work = BRIEF_WORK * LONG_FACTOR * size * self._effort**0.5
        if start is None:
            chain = chains.annealed(
                self._instance.homes, self._schedule, work, self._rng, away=chains.movable[:0]
            )
        else:
            chain = chains.reheated(start, self._schedule, work, self._rng)
        self._keep((yield from chain))

    def _keep(self, plan: Candidate | None) -> None:
        if plan is not None:
            count = len(self._instance.problem.moved(plan.layout))
            if (rival := self.best(count)) is None or plan.cost < rival.cost:
                self.plans[count] = plan
