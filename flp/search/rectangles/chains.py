"""The ways to one valid plan. Each is a generator that pauses every few tens of milliseconds."""

import math
from collections.abc import Generator
from dataclasses import replace
from functools import cached_property
from typing import TypeAlias

import numpy as np

from flp.model.arrays import Floats, Ints
from flp.search.rectangles import schedules
from flp.search.rectangles.annealing import NO_LIMIT, Annealer, Cooling
from flp.search.rectangles.finishing import Candidate, checked, compacted
from flp.search.rectangles.insertion import inserted
from flp.search.rectangles.instance import Placement, ScaledProblem
from flp.search.rectangles.moves import Move
from flp.search.rectangles.state import Tables, home_boxes, legs_of, new_tables, placement_of

Chain: TypeAlias = Generator[None, None, Candidate | None]

MENDINGS = 3  # cold spells with ever stiffer penalties, for a chain that ends in an overlap
MENDING_SHARE = 0.15  # of the chain's own length, for each
FINISHING_GAIN = 0.06  # of the cost: more than the linear programme takes off the end of a chain
PACKING_NOISE = 0.9, 1.1  # on a facility's area, so that those of like size are packed in varying orders
BOUND_HARDNESS = 10  # times its area, for one that must be at a wall, a door or a zone


class Chains:
    """Annealing chains on one floor, whose aisles are given. Threads may share it.

    `work` is in pricings of one facility. Chains that start `afresh` take no heed of today's layout.
    """

    def __init__(self, instance: ScaledProblem, limit: int | None = None, afresh: bool = False) -> None:
        self.instance = instance
        self._limit = NO_LIMIT if limit is None else limit
        self.movable = np.flatnonzero(~instance.is_fixed)
        problem = instance.problem
        moves_matter = limit is not None or bool(problem.move_charges)
        self.minds_moves = moves_matter and problem.current_cost is not None and not afresh

    @cached_property
    def tables(self) -> Tables:
        instance, tables = self.instance, new_tables(self.instance)
        if not self.minds_moves:
            return tables
        problem = instance.problem
        tables.rules["move_cost"] = [
            problem.move_charges.get(name, 0) / instance.cost_unit for name in problem.names
        ]
        return tables._replace(homes=home_boxes(instance, problem.current.updated(problem.pins)))

    def scattered(self, rng: np.random.Generator, plot: Floats | None = None) -> Placement:
        """A start that follows a scatter plot, or else a random one, about as large as the plan will be."""
        instance, placement = self.instance, self.instance.fixed.copy()
        if plot is None:
            shares = rng.uniform(-1, 1, (instance.count, 2))
        else:
            is_anchored = instance.is_fixed.any()  # doors and pins then say which way round the plot lies
            angle = 0.0 if is_anchored else 2 * math.pi * rng.random()
            turned = (plot[:, 0] + 1j * plot[:, 1]) * np.exp(1j * angle)
            ranks = np.argsort(np.argsort([turned.real, turned.imag], axis=1), axis=1).T
            shares = (2 * ranks + 1) / instance.count - 1
        reach = instance.bounds[2:] * min(1.0, instance.fill) ** 0.5
        middle = rng.uniform(-1, 1, 2) * (instance.bounds[2:] - reach) / 2
        placement[self.movable, :2] = (middle + shares * reach)[self.movable]
        return placement

    def annealed(
        self,
        start: Placement,
        schedule: Cooling,
        work: float,
        rng: np.random.Generator,
        rival: float = math.inf,
        away: Ints | None = None,
        movable: Ints | None = None,
    ) -> Chain:
        """Free rectangles from a start. Those not `away` start at home, and only the `movable` move."""
        annealer = self.annealer(start, rng, away, movable)
        if self.minds_moves:
            schedule = replace(schedule, moves={**schedule.moves, Move.GO_HOME: schedules.HOMING})
        yield from annealer.run(schedule, work)
        if self._is_hopeless(annealer, rival):
            return None
        for attempt in range(MENDINGS + 1):
            if attempt:
                mending = schedules.mending(schedule, attempt)
                yield from annealer.run(mending, MENDING_SHARE * work)
            if plan := self.finished(annealer, rival):
                return plan
            yield
        return None

    def annealer(
        self, start: Placement, rng: np.random.Generator, away: Ints | None, movable: Ints | None
    ) -> Annealer:
        tables = self.tables
        if movable is not None:
            rules = tables.rules.copy()
            rules["is_movable"] = np.isin(np.arange(len(rules)), movable)
            tables = tables._replace(rules=rules, movable=movable)
        return Annealer(tables, start, tables.movable if away is None else away, rng, self._limit)

    def finished(self, annealer: Annealer, rival: float = math.inf) -> Candidate | None:
        instance, placement = self.instance, placement_of(annealer.state, self.instance)
        is_fixed = ~np.isin(np.arange(instance.count), annealer.away)
        if self.minds_moves:
            placement[is_fixed] = instance.homes[is_fixed]
        legs = legs_of(annealer.state, instance)
        if is_fixed.all():
            return checked(instance, placement, is_fixed, legs)
        return compacted(instance, placement, is_fixed, legs, rival)

    def _is_hopeless(self, annealer: Annealer, rival: float) -> bool:
        """Whether finishing would be wasted. Other terms than flows make the chain's own cost no guide."""
        instance = self.instance
        is_comparable = not (instance.leg_pulls.any() and instance.aisles) and (instance.links >= 0).all()
        return bool(is_comparable and annealer.cost * instance.cost_unit > rival * (1 + FINISHING_GAIN) > 0)

    def reheated(self, plan: Candidate, schedule: Cooling, work: float, rng: np.random.Generator) -> Chain:
        away = np.flatnonzero(~plan.is_fixed)
        return (yield from self.annealed(plan.placement, schedule, work, rng, plan.cost, away))

    def packed(self, rng: np.random.Generator) -> Placement | None:
        """Bottom-left packing, the hardest to place first, which fills a floor that machines tile."""
        instance = self.instance
        hardness = instance.quarter_areas * rng.uniform(*PACKING_NOISE, instance.count)
        hardness *= np.where(instance.is_bound, BOUND_HARDNESS, 1)
        order = self.movable[np.argsort(-hardness[self.movable], kind="stable")]
        return inserted(instance, instance.fixed, order, rng.permutation([1.0, 1e3]))

    def from_tree(self, cells: Placement, work: float, rng: np.random.Generator) -> Chain:
        """A slicing tree's cells, with a cool chain if a facility does not fit its own, or meets a column."""
        instance = self.instance
        plan = compacted(instance, cells, instance.is_fixed, None)
        if plan or instance.fill > schedules.FULL:
            return plan
        return (
            yield from self.annealed(
                cells, schedules.tail(schedules.OPEN_FLOOR, schedules.FROM_TREE), work, rng
            )
        )
