"""The best plans in which only a few departments leave today's cells."""

import math
from collections.abc import Iterator

import numpy as np

from flp.model.errors import InputError
from flp.model.floors import block_shapes as shapes
from flp.model.owners import EMPTY, Owners, encode
from flp.search.cells.choice import representations
from flp.search.cells.craft import adjacency, swap_estimates
from flp.search.cells.goal import cost_of, distances, flow_goal, spots_of
from flp.search.cells.site import Site

WORK = 1.6e9
SET_UP_WORK = 2e6  # of one attempt, before its walk begins
WALK_WORK = 5e5  # times the square of the number of blocks in the attempt
LARGEST_GROUP = 7
SWEEPS = 3


def limited_moves(site: Site, limit: int, rng: np.random.Generator) -> Iterator[dict[int, Owners]]:
    """Raise the allowance step by step, rearranging small groups in the best plans with fewer moves."""
    return _Table(site, limit, rng).fill()


class _Table:
    def __init__(self, site: Site, limit: int, rng: np.random.Generator) -> None:
        self.site, self.limit, self.rng = site, min(limit, len(site.problem.names)), rng
        self.today = _today(site)
        pinned = encode(site.problem, site.problem.pins)
        clash = (pinned != EMPTY) & (pinned != self.today)
        self.displaced = np.setdiff1d([pinned[clash], self.today[clash]], [EMPTY])  # pins make these move
        self.plans: dict[int, Owners] = {}
        self.costs: dict[int, float] = {}
        # Wholly pinned departments go straight to their pins; those in their way are put back later.
        fixed = np.setdiff1d(site.order, site.movers)
        self.origin = np.where(
            site.kept != EMPTY, site.kept, np.where(np.isin(self.today, fixed), EMPTY, self.today)
        )
        if not np.isin(self.displaced, site.movers).any():
            self._note(self.origin)

    def fill(self) -> Iterator[dict[int, Owners]]:
        yield dict(self.plans)
        allowances = range(max(1, len(self.displaced)), self.limit + 1) if len(self.site.movers) else range(0)
        budget = 0.0
        for allowance in [*allowances] * SWEEPS:
            budget += WORK / (SWEEPS * len(allowances))
            while budget > 0:
                base, group = self._choose(allowance)
                work = WALK_WORK * min(len(group), LARGEST_GROUP) ** 2
                budget -= SET_UP_WORK + work
                if group:
                    self._rearrange(base, group, work)
                yield dict(self.plans)

    def _choose(self, allowance: int) -> tuple[Owners, list[int]]:
        """A plan, and a group whose rearrangement keeps it within the allowance."""
        site, rng = self.site, self.rng
        base = self.plans.get(allowance - int(rng.geometric(0.35)) + 1, self.origin)
        moved = np.isin(np.arange(len(site.problem.names)), np.union1d(self._moved(base), self.displaced))
        group = np.intersect1d(self.displaced, site.movers).tolist() if base is self.origin else []
        fresh = allowance - int(moved.sum())
        links = site.problem.links
        apart = distances(site.floor, spots_of(site.floor, base, len(links)))
        estimates, touching = swap_estimates(links, apart), adjacency(site.spread(base, EMPTY), len(links))
        for _ in range(int(rng.integers(min(allowance, 2), min(allowance, LARGEST_GROUP) + 1)) - len(group)):
            candidates = np.setdiff1d(site.movers if fresh > 0 else site.movers[moved[site.movers]], group)
            if len(candidates) == 0:
                break
            if not group:
                choice = rng.choice(candidates)
            elif rng.random() < 0.5:  # a neighbour, which makes room
                choice = candidates[
                    np.argmax(touching[group][:, candidates].sum(axis=0) + 2 * rng.random(len(candidates)))
                ]
            else:  # one of those that a member would gain most by changing places with
                ranked = candidates[np.argsort(estimates[rng.choice(group), candidates], kind="stable")]
                choice = ranked[(rng.geometric(0.35) - 1) % len(ranked)]
            group.append(int(choice))
            fresh -= not moved[choice]
        return base, group

    def _rearrange(self, base: Owners, group: list[int], work: float) -> None:
        rng = self.rng
        options = [option for part in self.site.parts(base, group) for option in representations(part)]
        if not options:
            return
        representation = options[rng.integers(len(options))]
        part = representation.site
        walk = representation.walk(representation.sketch(part.scattered(rng), rng), flow_goal(part), rng)
        if walk.run(representation.cooling, work).is_valid:
            self._note(walk.owners())

    def _moved(self, plan: Owners) -> np.ndarray:
        differs = plan != self.today
        return np.setdiff1d([plan[differs], self.today[differs]], [EMPTY])

    def _note(self, plan: Owners) -> None:
        cost = cost_of(self.site, plan)
        for allowance in range(len(self._moved(plan)), self.limit + 1):
            if cost + 1e-9 * abs(cost) < self.costs.get(allowance, math.inf):
                self.plans[allowance], self.costs[allowance] = plan, cost


def _today(site: Site) -> Owners:
    problem = site.problem
    for facility, (name, size) in enumerate(zip(problem.names, problem.sizes, strict=True)):
        cells = len(problem.current.get(name, ()))
        if cells not in (size, shapes.covered_size(problem, facility)):
            raise InputError(
                f"In today's layout “{name}” covers {cells:,} cells, but its area is {size:,}. "
                "To limit the moves, today's layout must give every department its area."
            )
    return encode(problem, problem.current)
