"""One search in which the solver lays the aisles too: a brief walk on each of several patterns, then more."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from flp.model.arrays import Floats
from flp.model.layout import Fault, with_aisles
from flp.model.limits import MAX_AISLES
from flp.model.plan import plan_rules
from flp.model.plan.rectangles import boxes_of, rectangles_of
from flp.search.rectangles import schedules
from flp.search.rectangles.aisle_patterns import Pattern, Patterns, trimmed
from flp.search.rectangles.finishing import Plan
from flp.search.rectangles.instance import Instance
from flp.search.rectangles.search import effort
from flp.search.rectangles.tracks import Line
from flp.search.rectangles.walks import Walk, Walks

TURNS = (Pattern.SPINE, Pattern.COMB, Pattern.SPINE, Pattern.SPINE, Pattern.LOOP, Pattern.COMB)
FURTHER_PATTERNS = 6  # tried before a search gives up without a valid plan
PLAIN_WORK = 1.5  # of that on given aisles, since each pattern takes a while to set up
REWORKED_SHARES = 0.5, 0.9  # of the schedule, after the aisles have changed a little


@dataclass(frozen=True)
class Trial:
    lines: list[Line]
    plan: Plan


class Laying:
    def __init__(self, instance: Instance, limit: int | None) -> None:
        """`instance` has only the drawn aisles. Refuses a width for which there is no room."""
        self._instance, self._limit, self._patterns = instance, limit, Patterns(instance)
        self._doors = plan_rules.doors_in_use(instance.floor, instance.problem)
        self.apart: Fault | None = None  # what the last pattern that failed could not join

    def search(self, index: int, level: float, rng: np.random.Generator) -> Iterator[Plan | None]:
        """Fresh patterns, then changes to the best, then reheats on its trimmed aisles.

        Yields None at each pause, and each plan that is the search's best so far.
        """
        work, count = effort(self._instance, level)
        best: Trial | None = None
        for number in range(2 * count + FURTHER_PATTERNS):
            if best and number >= 2 * count:
                break
            lines = self._patterns.lines(TURNS[(index + number) % len(TURNS)], rng, index == number == 0)
            if plan := (yield from self._walk(self._joined(lines), best, work, rng, is_fresh=True)):
                yield (best := Trial(lines, plan)).plan
        if best is None:
            return
        for _ in range(count):
            lines = self._patterns.varied(best.lines, rng)
            if plan := (yield from self._walk(self._joined(lines), best, work, rng)):
                yield (best := Trial(lines, plan)).plan
        walks = Walks(without_stubs(best.plan).instance, self._limit)  # trimming has freed some floor
        for _ in range(2 * count):
            if plan := (yield from self._walk(walks, best, work, rng)):
                yield (best := Trial(best.lines, plan)).plan

    def _joined(self, lines: list[Line]) -> Walks | None:
        problem, drawn = self._instance.problem, self._instance.floor.aisles
        if not lines and not drawn:
            return None
        strips = self._patterns.tracks.strips(lines, self._doors)
        if len(strips) + len(drawn) > MAX_AISLES:
            return None
        instance = Instance(problem, rectangles_of(strips))
        for gap in plan_rules.aisle_gaps(instance.floor, problem):
            self.apart = gap
            return None
        return Walks(instance, self._limit) if instance.fill <= 1 else None

    def _walk(
        self,
        walks: Walks | None,
        best: Trial | None,
        work: float,
        rng: np.random.Generator,
        is_fresh: bool = False,
    ) -> Walk:
        """Returns only a plan that beats the best."""
        yield
        if walks is None:
            return None
        instance, rival = walks.instance, math.inf if best is None else best.plan.cost
        schedule = schedules.from_scratch(instance, rng)
        if not len(walks.movable):
            plan = walks.finished(walks.annealer(instance.fixed, rng, None, None))
        elif is_fresh or best is None:
            away = None if self._limit is None else walks.movable[:0]
            plan = yield from walks.annealed(
                walks.scattered(rng), schedule, PLAIN_WORK * work, rng, rival, away
            )
        else:
            schedule = schedules.tail(schedule, rng.uniform(*REWORKED_SHARES))
            plan = yield from walks.reheated(best.plan, schedule, PLAIN_WORK * work, rng)
        return plan if plan and plan.cost < rival else None


def without_stubs(plan: Plan) -> Plan:
    """The plan with no more aisle than it uses. Its legs are then out of date."""
    floor = plan.instance.drawn_floor
    if not plan.instance.laid or (ways := floor.ways(list(plan.layout), plan.layout)) is None:
        return plan
    feet = ways.legs.feet
    plan = _with_strips(plan, trimmed(floor, boxes_of(plan.instance.laid), feet)) or plan
    for strip in boxes_of(plan.instance.laid):  # one that only closes a ring may carry no flow
        strips = boxes_of(plan.instance.laid)
        others = strips[(strips != strip).any(axis=1)]
        if len(others) < len(strips) and not ((feet >= strip[:2]) & (feet <= strip[2:])).all(axis=1).any():
            plan = _with_strips(plan, trimmed(floor, others, feet)) or plan
    return plan


def _with_strips(plan: Plan, strips: Floats) -> Plan | None:
    """None if the plan is worse with these, or reaches fewer doors."""
    old, problem = plan.instance, plan.instance.problem
    if rectangles_of(strips) == old.laid or not (len(strips) or old.drawn_floor.aisles):
        return None
    new = Instance(problem, rectangles_of(strips))
    layout = with_aisles(plan.layout, new.laid)
    unreached = [len(list(plan_rules.unreached_doors(each.floor))) for each in (old, new)]
    if unreached[1] > unreached[0] or problem.floor.faults(problem, layout):
        return None
    cost = problem.objective(layout)
    return (
        replace(plan, layout=layout, cost=cost, instance=new)
        if cost <= plan.cost + 1e-9 * abs(plan.cost)
        else None
    )
