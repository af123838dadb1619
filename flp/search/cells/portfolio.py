"""The default search: each representation is annealed briefly, and the one that leads at length."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from flp.model.arrays import Floats
from flp.search.cells.chain import Chain, Representation, rank
from flp.search.cells.objective import Objective
from flp.search.cells.repair import repair

WORK_SHARES = {
    "first valid plan": 0.05,  # so that there is soon something to show
    "each trial": 0.14,  # enough to tell which representation suits the floor
    "main annealing": 0.35,
    "each reheating": 0.07,
}
REHEATINGS = 5  # several short ones, as each starts from the best of those before
# Of the full schedule's figures: warm enough to rearrange neighbours, but not to lose the plan's order.
REHEATED_HOT, REHEATED_COLD, REHEATED_PENALTY = 0.4, 0.7, 1.3


def run_portfolio(
    choices: Sequence[Representation],
    objective: Objective,
    work: float,
    rng: np.random.Generator,
    plots: Sequence[Floats] = (),
) -> Iterator[Chain]:
    """Yield the leading chain after each short step. `plots` hold a point on the floor for each block."""
    stages = _Stages(choices, objective, rng, plots)
    first, trial, main, reheating = (share * work for share in WORK_SHARES.values())
    yield from stages.repair(first)
    for representation in choices:
        yield from stages.cool(representation, trial)
    if stages.leader.is_valid:
        yield from stages.cool(stages.leader.representation, main)
    else:
        yield from stages.repair(main)
    for _ in range(REHEATINGS):
        yield from stages.reheat(reheating) if stages.leader.is_valid else stages.repair(reheating)


class _Stages:
    def __init__(
        self,
        choices: Sequence[Representation],
        objective: Objective,
        rng: np.random.Generator,
        plots: Sequence[Floats],
    ) -> None:
        self.choices, self.objective, self.rng, self.plots = choices, objective, rng, plots
        self.plots_taken = 0
        self.chains: list[Chain] = []  # the best that has ended, and the one in hand

    @property
    def leader(self) -> Chain:
        return min(self.chains, key=rank)

    def repair(self, work: float) -> Iterator[Chain]:
        for chain in repair(self.choices, self.objective, self._take_points(), work, self.rng):
            yield self._enter(chain)

    def cool(self, representation: Representation, work: float) -> Iterator[Chain]:
        encoding = representation.construct(self._take_points(), self.rng)
        chain = representation.chain(encoding, self.objective, self.rng)
        for _ in chain.cool(representation.cooling, work):
            yield self._enter(chain)

    def reheat(self, work: float) -> Iterator[Chain]:
        representation, full = self.leader.representation, self.leader.representation.cooling
        gentle = replace(
            full,
            hot=REHEATED_HOT * full.hot,
            cold=REHEATED_COLD * full.cold,
            penalty=REHEATED_PENALTY * full.penalty,
        )
        chain = representation.chain(self.leader.encoding, self.objective, self.rng)
        for _ in chain.cool(gentle, work):
            yield self._enter(chain)

    def _take_points(self) -> Floats:
        """The scatter plots in turn, or random points if there are none."""
        self.plots_taken += 1
        if self.plots:
            return self.plots[(self.plots_taken - 1) % len(self.plots)]
        return self.choices[0].instance.scattered(self.rng)

    def _enter(self, chain: Chain) -> Chain:
        """Make it the chain in hand, and return the leader."""
        self.chains = [self.leader, chain] if self.chains else [chain]
        return self.leader
