"""One search in which the solver lays the aisles too: a brief walk on each of several patterns, then more."""

import math
from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace

import numpy as np

from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.floors import plan_rules
from flp.model.floors.rectangles import boxes_of, rectangles_of
from flp.model.layout import with_aisles
from flp.model.limits import MAX_AISLES
from flp.search.rectangles import schedules
from flp.search.rectangles.aisle_patterns import Pattern, Patterns, trimmed
from flp.search.rectangles.finishing import Plan
from flp.search.rectangles.instance import Instance
from flp.search.rectangles.search import base_work
from flp.search.rectangles.tracks import Line
from flp.search.rectangles.walks import Walks

TURNS = (Pattern.SPINE, Pattern.COMB, Pattern.COMB, Pattern.LOOP, Pattern.COMB)
FURTHER_PATTERNS = 6  # tried before a search gives up without a valid plan
REWORKED_SHARE = 0.7  # of the schedule, after the aisles have changed a little


@dataclass(frozen=True)
class Trial:
    lines: list[Line]
    plan: Plan


class Laying:
    def __init__(self, instance: Instance, limit: int | None) -> None:
        """`instance` has only the drawn aisles. Refuses a width for which there is no room."""
        self._instance, self._limit, self._patterns = instance, limit, Patterns(instance)
        self.refusal: InputError | None = None

    def search(self, index: int, level: float, rng: np.random.Generator) -> Iterator[Plan | None]:
        """Yields None at each pause, and each plan that is the search's best so far."""
        work, count = base_work(self._instance) * 2 ** (level / 2), round(2 * 2 ** (level / 2))
        best: Trial | None = None
        for number in range(2 * count + FURTHER_PATTERNS):
            if best and number >= 2 * count:
                break
            if best is None or number < count:
                lines = self._patterns.lines(
                    TURNS[(2 * index + number) % len(TURNS)], rng, index == number == 0
                )
                plan = yield from self._walk(self._strips(lines), None, work, rng)
            else:
                lines = self._patterns.varied(best.lines, rng)
                plan = yield from self._walk(self._strips(lines), best.plan, work, rng)
            if plan and (best is None or plan.cost < best.plan.cost):
                best = Trial(lines, plan)
                yield plan
        for _ in range(count if best else 0):  # trimming has freed some floor
            assert best is not None
            strips = boxes_of(without_stubs(best.plan).instance.laid)
            if (plan := (yield from self._walk(strips, best.plan, work, rng))) and plan.cost < best.plan.cost:
                best = Trial(best.lines, plan)
                yield plan

    def _strips(self, lines: list[Line]) -> Floats | None:
        if not lines and not self._instance.floor.aisles:
            return None
        try:
            return self._patterns.tracks.strips(lines)
        except InputError as error:  # another pattern may start on the right side of the bottleneck
            self.refusal = error
            return None

    def _walk(
        self, strips: Floats | None, old: Plan | None, work: float, rng: np.random.Generator
    ) -> Generator[None, None, Plan | None]:
        yield
        problem, floor = self._instance.problem, self._instance.floor
        if strips is None or not 0 < len(strips) + len(floor.aisles) <= MAX_AISLES:
            return None
        instance = Instance(problem, rectangles_of(strips))
        if not _is_joined(instance) or instance.fill > 1:
            return None
        walks = Walks(instance, self._limit)
        schedule = schedules.from_scratch(instance, rng)
        if not len(walks.movable):
            return walks.finished(walks.annealer(instance.fixed, rng, None, None))
        if old is not None:
            return (yield from walks.reheated(old, schedules.tail(schedule, REWORKED_SHARE), work, rng))
        away = walks.movable[:0] if self._limit is not None else None
        return (yield from walks.annealed(walks.scattered(rng), schedule, work, rng, math.inf, away))


def without_stubs(plan: Plan) -> Plan:
    """The plan with no more aisle than it uses. It is not fit to be compacted again."""
    problem, floor = plan.instance.problem, plan.instance.drawn_floor
    if not plan.instance.laid or (ways := floor.ways(list(plan.layout), plan.layout)) is None:
        return plan
    strips = trimmed(floor, boxes_of(plan.instance.laid), ways.legs.feet)
    plan = _with_strips(plan, strips) or plan
    for strip in plan.instance.laid:  # one that only closes a ring may carry no flow
        others = boxes_of(each for each in plan.instance.laid if each != strip)
        if len(others) < len(plan.instance.laid) and not _holds_any(boxes_of([strip])[0], ways.legs.feet):
            plan = _with_strips(plan, trimmed(floor, others, ways.legs.feet)) or plan
    assert problem.is_whole(plan.layout)
    return plan


def _holds_any(box: Floats, points: Floats) -> bool:
    return bool(((points >= box[:2]) & (points <= box[2:])).all(axis=1).any())


def _with_strips(plan: Plan, strips: Floats) -> Plan | None:
    problem = plan.instance.problem
    if not len(strips) and not plan.instance.drawn_floor.aisles:
        return None
    instance = Instance(problem, rectangles_of(strips))
    layout = with_aisles(plan.layout, instance.laid)
    if not _is_joined(instance) or (cost := problem.objective(layout)) > plan.cost + 1e-9 * abs(plan.cost):
        return None
    return (
        None
        if problem.floor.faults(problem, layout)
        else replace(plan, layout=layout, cost=cost, instance=instance)
    )


def _is_joined(instance: Instance) -> bool:
    floor = instance.floor
    return (
        floor.network is not None
        and len(floor.network.parts) == 1
        and not any(plan_rules.unreached_doors(floor))
    )
