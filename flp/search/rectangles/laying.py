"""One search in which the solver lays the aisles too: a brief chain on each of several patterns,
then more.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from flp.model.arrays import Floats
from flp.model.layout import Fault, Layout
from flp.model.limits import MAX_AISLES
from flp.model.plan.floor import plan_of
from flp.model.plan.rectangles import boxes_of, rectangles_of
from flp.model.plan.rules import access
from flp.model.plan.travel.access_legs import access_legs
from flp.search.aisles.patterns import TURNS, Patterns, trimmed
from flp.search.aisles.tracks import Line
from flp.search.ranking import rank_of
from flp.search.rectangles import schedules
from flp.search.rectangles.chains import Chain, Chains
from flp.search.rectangles.finishing import Candidate
from flp.search.rectangles.instance import ScaledProblem
from flp.search.rectangles.search import effort

FURTHER_PATTERNS = 6  # tried before a search gives up without a valid plan
PLAIN_WORK = 1.5  # of that on given aisles, since each pattern takes a while to set up
REWORKED_SHARES = 0.5, 0.9  # of the schedule, after the aisles have changed a little


@dataclass(frozen=True)
class Trial:
    lines: list[Line]
    plan: Candidate


class Laying:
    def __init__(self, instance: ScaledProblem, limit: int | None, afresh: bool = False) -> None:
        """`instance` has only the drawn aisles. Refuses a width for which there is no room."""
        self._instance = instance
        self._limit = limit
        self._afresh = afresh
        floor, pins, is_facility = instance.floor, instance.problem.pins, ~instance.is_door
        self._patterns = Patterns(
            floor,
            pinned=floor.boxes_in(pins, pins),
            gates=floor.boxes["doors"],
            typical_side=instance.unit,
            area=is_facility.sum() * instance.unit**2,
            frontage=float((2 * instance.least_half + instance.clearances)[is_facility].sum())
            * instance.unit,
        )
        in_use = access.doors_in_use(floor, instance.problem)
        self._doors = floor.doorways[[name in in_use for name in floor.ends]]
        self.apart: Fault | None = None  # what the last pattern that failed could not join

    def search(
        self, index: int, level: float, rng: np.random.Generator, plots: Sequence[Floats] = ()
    ) -> Iterator[Candidate | None]:
        """Fresh patterns, then changes to the best, then reheats on its trimmed aisles.

        Yields None at each pause, and each plan that is the search's best so far.
        """
        work, count = effort(self._instance, level)
        best: Trial | None = None
        for number in range(2 * count + FURTHER_PATTERNS):
            if best and number >= 2 * count:
                break
            lines = self._patterns.lines(TURNS[(index + number) % len(TURNS)], rng, index == number == 0)
            plot = plots[number % len(plots)] if plots else None
            if plan := (
                yield from self._chain(self._joined(lines), best, work, rng, is_fresh=True, plot=plot)
            ):
                yield (best := Trial(lines, plan)).plan
        if best is None:
            if self._instance.problem.move_charges and self._limit is None and not self._afresh:
                yield from Laying(self._instance, None, afresh=True).search(index, level, rng, plots)
            return
        for _ in range(count):
            lines = self._patterns.varied(best.lines, rng)
            if plan := (yield from self._chain(self._joined(lines), best, work, rng)):
                yield (best := Trial(lines, plan)).plan
        chains = Chains(
            without_stubs(best.plan).instance, self._limit, self._afresh
        )  # trimming has freed some floor
        for _ in range(2 * count):
            if plan := (yield from self._chain(chains, best, work, rng)):
                yield (best := Trial(best.lines, plan)).plan

    def _joined(self, lines: list[Line]) -> Chains | None:
        problem, drawn = self._instance.problem, self._instance.floor.aisles
        if not lines and not drawn:
            return None
        strips = self._patterns.tracks.strips(lines, self._doors)
        if len(strips) + len(drawn) > MAX_AISLES:
            return None
        instance = ScaledProblem(problem, rectangles_of(strips), self._instance.standing)
        if gaps := access.aisle_gaps(instance.floor, problem):
            self.apart = gaps[0]
            return None
        return Chains(instance, self._limit, self._afresh) if instance.fill <= 1 else None

    def _chain(
        self,
        chains: Chains | None,
        best: Trial | None,
        work: float,
        rng: np.random.Generator,
        is_fresh: bool = False,
        plot: Floats | None = None,
    ) -> Chain:
        """Returns only a plan that beats the best."""
        yield
        if chains is None:
            return None
        instance, rival = chains.instance, math.inf if best is None else best.plan.cost
        schedule = schedules.from_scratch(instance, rng)
        if not len(chains.movable):
            plan = chains.finished(chains.annealer(instance.fixed, rng, None, None))
        elif is_fresh or best is None:
            away = None if self._limit is None else chains.movable[:0]
            if plot is not None:
                schedule = schedules.tail(schedule, schedules.FROM_PLOT)
            plan = yield from chains.annealed(
                chains.scattered(rng, plot), schedule, PLAIN_WORK * work, rng, rival, away
            )
        else:
            schedule = schedules.tail(schedule, rng.uniform(*REWORKED_SHARES))
            plan = yield from chains.reheated(best.plan, schedule, PLAIN_WORK * work, rng)
        return plan if plan and plan.cost < rival else None


def without_stubs(plan: Candidate) -> Candidate:
    """The plan with no more aisle than it uses. Its legs are then out of date."""
    if not plan.instance.laid or plan.instance.floor.network is None:
        return plan
    floor = plan_of(plan.instance.problem).under(Layout())
    feet = access_legs(plan.instance.floor, list(plan.layout), plan.layout).feet
    plan = _with_strips(plan, trimmed(floor, boxes_of(plan.instance.laid), feet)) or plan
    for strip in boxes_of(plan.instance.laid):  # one that only closes a ring may carry no flow
        strips = boxes_of(plan.instance.laid)
        others = strips[(strips != strip).any(axis=1)]
        if len(others) < len(strips) and not ((feet >= strip[:2]) & (feet <= strip[2:])).all(axis=1).any():
            plan = _with_strips(plan, trimmed(floor, others, feet)) or plan
    return plan


def _with_strips(plan: Candidate, strips: Floats) -> Candidate | None:
    """None if the plan is worse with these, or reaches fewer doors."""
    old, problem = plan.instance, plan.instance.problem
    has_drawn_aisles = len(old.floor.aisles) > len(old.laid)
    if rectangles_of(strips) == old.laid or not (len(strips) or has_drawn_aisles):
        return None
    new = ScaledProblem(problem, rectangles_of(strips), old.standing)
    if len(list(access.unreached_doors(new.floor))) > len(list(access.unreached_doors(old.floor))):
        return None
    layout = plan.layout.with_aisles(new.laid)
    cost = rank_of(problem, layout, old.standing)
    if cost is None or cost > plan.cost + 1e-9 * abs(plan.cost):
        return None
    return replace(plan, layout=layout, cost=cost, instance=new)
