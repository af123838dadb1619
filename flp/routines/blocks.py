"""The engine for facilities that cover several cells."""

from collections.abc import Iterator, Sequence

import numpy as np

from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.problem import EMPTY, Owners, Problem
from flp.model.settings import AnnealSettings
from flp.routines.engine import Engine, Snapped, Steps
from flp.routines.workers import seconds_for
from flp.search.blocks import BlockSearch, Start, violations
from flp.search.stopping import Checkpoint
from flp.starts.snapping import rotations


class BlockEngine(Engine):
    patience = 250, 400  # searches seldom agree on blocks, and late gains are fractions of a percent

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._blocks = BlockSearch(problem)
        self.notes = self._blocks.notes

    def random_start(self, rng: np.random.Generator) -> Start:
        return self._blocks.random_start(rng)

    def snap(self, points: Floats, angles: Floats, optimal: bool, rng: np.random.Generator) -> Snapped:
        starts = [self._blocks.start_from(plot, rng) for plot in rotations(points, angles)]
        costs = np.array([start.cost for start in starts])
        return Snapped(starts[costs.argmin()], angles, costs)

    def owners(self, start: Start) -> Owners:
        return start.owners

    def craft(self, start: Start, checkpoint: Checkpoint) -> Owners:
        return self._blocks.craft(start)

    def anneal(
        self, start: Start, settings: AnnealSettings, rng: np.random.Generator, checkpoint: Checkpoint
    ) -> Owners:
        return self._blocks.anneal(start, settings, rng)

    def warm_up_search(self) -> float:
        return seconds_for(self._blocks.warm_up)

    def prepare(self, rng: np.random.Generator) -> Steps:
        yield None
        return None

    def search(
        self, index: int, level: float, rng: np.random.Generator, plots: Sequence[Floats], target: float
    ) -> Steps:
        yield from self._blocks.search(int(level), rng, plots)
        return None

    def is_allowed(self, owners: Owners) -> bool:
        return not violations(self.problem, owners)

    def limited_moves(self, limit: int, rng: np.random.Generator) -> Iterator[dict[int, Owners]]:
        return self._blocks.limited_moves(limit, rng)

    def drop(self, owners: Owners, facility: int, place: int) -> Owners:
        if owners[place] == EMPTY:
            return self._blocks.relocate(owners, facility, place)
        return self._blocks.exchange(owners, facility, int(owners[place]))

    def failure(self) -> InputError:
        return self._blocks.failure()
