"""The best plans in which only a few departments leave today's cells."""

import math
from collections.abc import Iterator

import numpy as np

from flp.model.errors import InputError
from flp.model.floors import block_shapes as shapes
from flp.model.owners import EMPTY, Owners, encode
from flp.search.cells.choice import representations
from flp.search.cells.craft import adjacency, swap_estimates
from flp.search.cells.instance import Instance
from flp.search.cells.objective import centroids_of, cost_of, distances, flow_objective

WORK = 1.6e9  # in all: a second or two, as someone waits at a slider
SET_UP_WORK = 2e6  # of one attempt, before its chain begins
CHAIN_WORK = 5e5  # times the square of the number of blocks in the attempt
LARGEST_GROUP = 7  # larger ones are seldom solved in one short chain; several attempts add up to them
SWEEPS = 3  # over the allowances, so that each can build on what the others have found
PICKS_NEXT = 0.35  # the odds of each choice in a ranked list, once those before it are passed over
NEIGHBOUR_SHARE = 0.5  # of a group: neighbours make room, and the others make the saving


def limited_moves(instance: Instance, limit: int, rng: np.random.Generator) -> Iterator[dict[int, Owners]]:
    """Raise the allowance step by step, rearranging small groups in the best plans with fewer moves."""
    return _Frontier(instance, limit, rng).fill()


class _Frontier:
    def __init__(self, instance: Instance, limit: int, rng: np.random.Generator) -> None:
        self.instance, self.limit, self.rng = instance, min(limit, len(instance.problem.names)), rng
        self.today = _today(instance)
        pinned = encode(instance.problem, instance.problem.pins)
        clash = (pinned != EMPTY) & (pinned != self.today)
        self.displaced = np.setdiff1d([pinned[clash], self.today[clash]], [EMPTY])  # pins make these move
        self.plans: dict[int, Owners] = {}
        self.costs: dict[int, float] = {}
        # Wholly pinned departments go straight to their pins; those in their way are put back later.
        fixed = np.setdiff1d(instance.order, instance.movers)
        self.origin = np.where(
            instance.kept != EMPTY, instance.kept, np.where(np.isin(self.today, fixed), EMPTY, self.today)
        )
        if not np.isin(self.displaced, instance.movers).any():
            self._keep(self.origin)

    def fill(self) -> Iterator[dict[int, Owners]]:
        yield dict(self.plans)
        allowances = (
            range(max(1, len(self.displaced)), self.limit + 1) if len(self.instance.movers) else range(0)
        )
        budget = 0.0
        for allowance in [*allowances] * SWEEPS:
            budget += WORK / (SWEEPS * len(allowances))
            while budget > 0:
                base, group = self._choose(allowance)
                work = CHAIN_WORK * min(len(group), LARGEST_GROUP) ** 2
                budget -= SET_UP_WORK + work
                if group:
                    self._rearrange(base, group, work)
                yield dict(self.plans)

    def _choose(self, allowance: int) -> tuple[Owners, list[int]]:
        """A plan, and a group whose rearrangement keeps it within the allowance."""
        instance, rng = self.instance, self.rng
        base = self.plans.get(allowance - int(rng.geometric(PICKS_NEXT)) + 1, self.origin)
        moved = np.isin(np.arange(len(instance.problem.names)), np.union1d(self._moved(base), self.displaced))
        group = np.intersect1d(self.displaced, instance.movers).tolist() if base is self.origin else []
        fresh = allowance - int(moved.sum())
        links = instance.problem.links
        apart = distances(instance.floor, centroids_of(instance.floor, base, len(links)))
        estimates = swap_estimates(links, apart)
        touching = adjacency(instance.spread(base, EMPTY), len(links))
        for _ in range(int(rng.integers(min(allowance, 2), min(allowance, LARGEST_GROUP) + 1)) - len(group)):
            candidates = np.setdiff1d(
                instance.movers if fresh > 0 else instance.movers[moved[instance.movers]], group
            )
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
        return base, group

    def _rearrange(self, base: Owners, group: list[int], work: float) -> None:
        rng = self.rng
        options = [option for part in self.instance.parts(base, group) for option in representations(part)]
        if not options:
            return
        representation = options[rng.integers(len(options))]
        part = representation.instance
        chain = representation.chain(
            representation.construct(part.scattered(rng), rng), flow_objective(part), rng
        )
        if chain.run(representation.cooling, work).is_valid:
            self._keep(chain.owners())

    def _moved(self, plan: Owners) -> np.ndarray:
        differs = plan != self.today
        return np.setdiff1d([plan[differs], self.today[differs]], [EMPTY])

    def _keep(self, plan: Owners) -> None:
        cost = cost_of(self.instance, plan)
        for allowance in range(len(self._moved(plan)), self.limit + 1):
            if cost + 1e-9 * abs(cost) < self.costs.get(allowance, math.inf):
                self.plans[allowance], self.costs[allowance] = plan, cost


def _today(instance: Instance) -> Owners:
    problem = instance.problem
    for facility, (name, size) in enumerate(zip(problem.names, problem.sizes, strict=True)):
        cells = len(problem.current.get(name, ()))
        if cells not in (size, shapes.covered_size(problem, facility)):
            raise InputError(
                f"In today's layout “{name}” covers {cells:,} cells, but its area is {size:,}. "
                "To limit the moves, today's layout must give every department its area."
            )
    return encode(problem, problem.current)
