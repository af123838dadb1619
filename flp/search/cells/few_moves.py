"""The best plans in which only a few departments leave today's cells: a large neighbourhood search.

An attempt frees a group of blocks in a known plan, and anneals them anew while all others stay. It may first
send a block home, which saves its charge and frees a move for another.
"""

import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from flp.model.arrays import Ints
from flp.model.errors import InputError
from flp.model.grid import block_shapes as shapes
from flp.model.grid.block_rules import block_faults
from flp.model.owners import EMPTY, Owners, encode
from flp.search.cells.chain import base_work
from flp.search.cells.choice import representations
from flp.search.cells.craft import adjacency, swap_estimates
from flp.search.cells.instance import Instance
from flp.search.cells.objective import centroids_of, cost_of, distances, flow_objective
from flp.search.cells.portfolio import run_portfolio

TABLE_WORK = 5e9  # for all allowances: a few seconds, as someone waits at a chart
SET_UP_WORK = 2e6  # of one attempt, before its chain begins
CHAIN_WORK = 5e5  # times the square of the number of blocks in the attempt
MOST_SETTLING_WORK = 2e9  # of the main search on all the blocks that have moved
LARGEST_GROUP = 7  # larger ones are seldom solved in one short chain; several attempts add up to them
SWEEPS = 3  # over the allowances, so that each can build on what the others have found
PICKS_NEXT = 0.35  # the odds of each choice in a ranked list, once those before it are passed over
NEIGHBOUR_SHARE = 0.5  # of a group: neighbours make room, and the others make the saving
HOMING_SHARE = 0.3  # of the attempts
OVERSHOOT = 2  # moves past the limit: on a tight floor, good plans are reached by sending blocks home again
TRIED_ALONE = 12  # of the blocks whose flows cost most, each as the one further move

Steps = Iterator[None]


def limited_moves(instance: Instance, limit: int, rng: np.random.Generator) -> Iterator[dict[int, Owners]]:
    """Here a block that stays is taken as it stands, even if its shape breaks a rule."""
    _check_areas(instance)
    frontier = Frontier(instance, limit, rng, mends=False)

    def tables() -> Iterator[dict[int, Owners]]:
        for _ in itertools.chain([None], frontier.grow(TABLE_WORK)):
            yield {allowance: plan for allowance, plan in frontier.plans.items() if allowance <= limit}

    return tables()


class Frontier:
    """`plans` holds the one of least objective so far, by the most moves that it may make.

    If it `mends`, a block whose shape breaks a rule today has to move.
    """

    def __init__(self, instance: Instance, limit: int, rng: np.random.Generator, mends: bool = True) -> None:
        problem = instance.problem
        self.instance, self.limit, self.rng = instance, min(limit, len(problem.names)), rng
        self.widest = min(self.limit + OVERSHOOT, len(problem.names))
        self.today, pinned = encode(problem, problem.current), encode(problem, problem.pins)
        self.charges = np.array([problem.move_charges.get(name, 0.0) for name in problem.names])
        clash = (pinned != EMPTY) & (pinned != self.today)
        faulty = [problem.index[each.names[0]] for each in block_faults(problem, self.today)] if mends else []
        self.displaced = np.setdiff1d([*pinned[clash], *self.today[clash], *faulty], [EMPTY]).astype(np.int64)
        self.plans: dict[int, Owners] = {}
        self.costs: dict[int, float] = {}
        # Wholly pinned departments go straight to their pins; those in their way are put back later.
        fixed = np.setdiff1d(instance.order, instance.movers)
        self.origin = np.where(
            instance.kept != EMPTY, instance.kept, np.where(np.isin(self.today, fixed), EMPTY, self.today)
        )
        if not np.isin(self.displaced, instance.movers).any():
            self.keep(self.origin)

    def keep(self, plan: Owners) -> None:
        moved = self._moved(plan)
        cost = cost_of(self.instance, plan) + self.charges[moved].sum()
        for allowance in range(len(moved), self.widest + 1):
            if cost + 1e-9 * abs(cost) < self.costs.get(allowance, math.inf):
                self.plans[allowance], self.costs[allowance] = plan, cost

    def grow(self, work: float) -> Steps:
        """Raise the allowance step by step, building on the best plans with fewer moves."""
        allowances = range(max(1, len(self.displaced)), self.limit + 1 if len(self.instance.movers) else 0)
        budget = 0.0
        for sweep in range(SWEEPS):
            for allowance in allowances:
                if sweep == 0 and allowance <= LARGEST_GROUP:
                    yield from self._extend(allowance)
                budget += work / (SWEEPS * len(allowances))
                while budget > 0:
                    budget -= self._attempt(allowance)
                    yield

    def deepen(self, work: float) -> Steps:
        """Attempts at the limit and just past it, and halfway the main search on all that have moved."""
        if not len(self.instance.movers) or self.limit < max(1, len(self.displaced)):
            return
        for half in range(2):
            budget = work / 2
            while budget > 0:
                budget -= self._attempt(min(self.limit + int(self.rng.geometric(0.5)) - 1, self.widest))
                yield
            if half == 0:
                yield from self._settle(work)

    def _extend(self, allowance: int) -> Steps:
        """One more block moves, together with those that have."""
        base = self.plans.get(allowance - 1)
        if base is None or EMPTY not in base:  # on a full floor no block can move alone
            return
        moved = np.intersect1d(self._moved(base), self.instance.movers).tolist()
        burdens = (np.abs(self.instance.problem.links) * self._apart(base)).sum(axis=1) - self.charges
        others = np.setdiff1d(self.instance.movers, moved)
        for block in others[np.argsort(-burdens[others], kind="stable")][:TRIED_ALONE].tolist():
            self._rearrange(self.instance.parts(base, [*moved, block])[-1:])
            yield

    def _attempt(self, allowance: int) -> float:
        """Returns its work."""
        homes = self.rng.random() < HOMING_SHARE
        moves = allowance + homes + 1 - int(self.rng.geometric(PICKS_NEXT))
        base = self.plans.get(min(moves, self.widest), self.origin)
        apart, touching = self._apart(base), adjacency(self.instance.spread(base, EMPTY), len(self.charges))
        group = np.intersect1d(self.displaced, self.instance.movers).tolist() if base is self.origin else []
        away = np.setdiff1d(np.intersect1d(self._moved(base), self.instance.movers), self.displaced)
        stays: list[int] = []
        if homes and len(away):
            stays = [int(self.rng.choice(away))]
            home = self.today == stays[0]
            group = np.setdiff1d(base[home], [EMPTY, *stays]).tolist()
            base = np.where(home, stays[0], np.where(base == stays[0], EMPTY, base))
            if not group:
                self.keep(base)
        group = self._filled(base, group, stays, allowance, apart, touching)
        if group:
            self._rearrange(self.instance.parts(base, group))
        return SET_UP_WORK + _chain_work(len(group))

    def _filled(
        self,
        base: Owners,
        group: list[int],
        stays: list[int],
        allowance: int,
        apart: np.ndarray,
        touching: np.ndarray,
    ) -> list[int]:
        """The group with further blocks, so that its rearrangement keeps the plan within the allowance."""
        movers, rng = np.setdiff1d(self.instance.movers, stays), self.rng
        moved = np.isin(np.arange(len(self.charges)), np.union1d(self._moved(base), self.displaced))
        fresh, estimates = allowance - int(moved.sum()), swap_estimates(self.instance.problem.links, apart)
        estimates += self.charges * ~moved
        least = 1 if EMPTY in base else min(allowance, 2)
        for _ in range(int(rng.integers(least, min(allowance, LARGEST_GROUP) + 1)) - len(group)):
            candidates = np.setdiff1d(movers if fresh > 0 else movers[moved[movers]], group)
            if len(candidates) == 0:
                break
            if not group:
                choice = rng.choice(candidates)
            elif rng.random() < NEIGHBOUR_SHARE:
                choice = candidates[
                    np.argmax(touching[group][:, candidates].sum(axis=0) + 2 * rng.random(len(candidates)))
                ]
            else:  # one of those that a member would gain most by changing places with
                ranked = candidates[np.argsort(estimates[rng.choice(group), candidates], kind="stable")]
                choice = ranked[(rng.geometric(PICKS_NEXT) - 1) % len(ranked)]
            group.append(int(choice))
            fresh -= not moved[choice]
        return group

    def _rearrange(self, parts: Sequence[Instance]) -> None:
        rng = self.rng
        if options := [option for part in parts for option in representations(part)]:
            representation = options[rng.integers(len(options))]
            part = representation.instance
            encoding = representation.construct(part.scattered(rng), rng)
            chain = representation.chain(encoding, flow_objective(part), rng)
            if chain.run(representation.cooling, _chain_work(len(part.movers))).is_valid:
                self.keep(chain.owners())

    def _settle(self, work: float) -> Steps:
        base = self.plans.get(self.limit, self.origin)
        group = np.intersect1d(np.union1d(self._moved(base), self.displaced), self.instance.movers).tolist()
        part = self.instance.parts(base, group)[-1] if group else None
        if part and (choices := representations(part)):
            score, work = math.inf, min(work, 2 * base_work(len(group)), MOST_SETTLING_WORK)
            for chain in run_portfolio(choices, flow_objective(part), work, self.rng):
                if chain.score < score:
                    self.keep(chain.owners())
                score = chain.score
                yield

    def _apart(self, plan: Owners) -> np.ndarray:
        floor = self.instance.floor
        return distances(floor, centroids_of(floor, plan, len(self.charges))) * floor.cell_size

    def _moved(self, plan: Owners) -> Ints:
        differs = plan != self.today
        return np.setdiff1d([plan[differs], self.today[differs]], [EMPTY])


def _chain_work(blocks: int) -> float:
    return CHAIN_WORK * min(blocks, LARGEST_GROUP) ** 2


def _check_areas(instance: Instance) -> None:
    problem = instance.problem
    for facility, (name, size) in enumerate(zip(problem.names, problem.sizes, strict=True)):
        cells = len(problem.current.get(name, ()))
        if cells not in (size, shapes.covered_size(problem, facility)):
            raise InputError(
                f"In today's layout “{name}” covers {cells:,} cells, but its area is {size:,}. "
                "To limit the moves, today's layout must give every department its area."
            )
