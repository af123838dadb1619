"""The default search: representations race briefly, and the one that leads anneals at length."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from flp.model.arrays import Floats
from flp.search.cells.goal import Goal
from flp.search.cells.mending import mend
from flp.search.cells.walk import Representation, Walk, standing

# Shares of the work: for a first valid plan, each entrant's heat, the leader's run, and each reheating.
GLANCE, HEAT, FINAL, REHEAT = 0.05, 0.14, 0.35, 0.07
REHEATS = 5


def race(
    entrants: Sequence[Representation],
    goal: Goal,
    work: float,
    rng: np.random.Generator,
    plots: Sequence[Floats] = (),
) -> Iterator[Walk]:
    """Yield the leading walk after each short step. `plots` hold a point on the floor for each block."""
    stages = _Stages(entrants, goal, work, rng, plots)
    yield from stages.mend(GLANCE)
    for entrant in entrants:
        yield from stages.cool(entrant, HEAT)
    if stages.leader.is_valid:
        yield from stages.cool(stages.leader.representation, FINAL)
    else:
        yield from stages.mend(FINAL)
    for _ in range(REHEATS):
        yield from stages.reheat(REHEAT) if stages.leader.is_valid else stages.mend(REHEAT)


class _Stages:
    def __init__(
        self,
        entrants: Sequence[Representation],
        goal: Goal,
        work: float,
        rng: np.random.Generator,
        plots: Sequence[Floats],
    ) -> None:
        self.entrants, self.goal, self.work, self.rng, self.plots = entrants, goal, work, rng, plots
        self.sketches = 0
        self.walks: list[Walk] = []  # the best that has ended, and the one in hand

    @property
    def leader(self) -> Walk:
        return min(self.walks, key=standing)

    def mend(self, share: float) -> Iterator[Walk]:
        for walk in mend(self.entrants, self.goal, self._points(), share * self.work, self.rng):
            yield self._rank(walk)

    def cool(self, representation: Representation, share: float) -> Iterator[Walk]:
        walk = representation.walk(representation.sketch(self._points(), self.rng), self.goal, self.rng)
        for _ in walk.cool(representation.cooling, share * self.work):
            yield self._rank(walk)

    def reheat(self, share: float) -> Iterator[Walk]:
        """Warm the best plan enough to rearrange neighbours, but not to lose its order."""
        representation, full = self.leader.representation, self.leader.representation.cooling
        gentle = replace(full, hot=0.4 * full.hot, cold=0.7 * full.cold, penalty=1.3 * full.penalty)
        walk = representation.walk(self.leader.genes, self.goal, self.rng)
        for _ in walk.cool(gentle, share * self.work):
            yield self._rank(walk)

    def _points(self) -> Floats:
        """The scatter plots in turn, or random points if there are none."""
        self.sketches += 1
        if self.plots:
            return self.plots[(self.sketches - 1) % len(self.plots)]
        return self.entrants[0].site.scattered(self.rng)

    def _rank(self, walk: Walk) -> Walk:
        self.walks = [self.leader, walk] if self.walks else [walk]
        return self.leader
