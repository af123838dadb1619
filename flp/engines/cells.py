"""The engines for facilities that cover several cells of a grid."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from flp.analysis.differences import faults_of_staying
from flp.engines.interfaces import Editor, OwnersSearcher, PaperMethods, Snapped, Steps
from flp.engines.workers import seconds_for
from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.layout import Layout, Place
from flp.model.owners import Owners, decode, encode, places_of
from flp.model.problem import Problem
from flp.model.settings import AnnealSettings
from flp.search.cells import BlockSearch, Start
from flp.search.stopping import NEVER, Checkpoint, StopRule
from flp.starts.snapping import rotations


class CellSearcher(OwnersSearcher):
    patience = 250, 400  # searches seldom agree on blocks, and late gains are fractions of a percent

    def __init__(self, problem: Problem, max_moves: int | None = None) -> None:
        super().__init__(problem, max_moves)
        self._blocks = BlockSearch(problem)
        self.notes = self._blocks.notes
        if max_moves is not None or problem.move_charges:
            self.patience = 800, 1300  # these steps are shorter, and the searches differ more

    def warm_up(self) -> float:
        return seconds_for(self._blocks.warm_up)

    def search(
        self, index: int, level: float, rng: np.random.Generator, plots: Sequence[Floats], target: float
    ) -> Steps[Owners]:
        if self.max_moves is None and not self.problem.move_charges:
            yield from self._blocks.search(int(level), rng, plots)
        elif self.max_moves is not None and self._faulty_today > self.max_moves:
            for table in self._blocks.limited_moves(self.max_moves, rng):  # which lets faults stand
                yield min(table.values(), key=self.cost, default=None)
        else:
            limit = len(self.problem.names) if self.max_moves is None else self.max_moves
            yield from self._blocks.search_moves(index, int(level), limit, rng, plots)
        return None

    @cached_property
    def _faulty_today(self) -> int:
        """Each of these must move if its fault is to be mended."""
        return len({name for fault in faults_of_staying(self.problem) for name in fault.names})

    def limited_moves(self, limit: int, rng: np.random.Generator) -> Iterator[dict[int, Owners]]:
        return self._blocks.limited_moves(limit, rng)

    def failure(self) -> InputError:
        return self._blocks.failure() if self.max_moves is None else self.too_few_moves()


class CellMethods(PaperMethods):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._blocks = BlockSearch(problem)
        self.notes = self._blocks.notes

    def random_start(self, rng: np.random.Generator, stop: StopRule = NEVER) -> Start:
        return self._blocks.random_start(rng, stop)

    def snap(
        self, points: Floats, angles: Floats, optimal: bool, rng: np.random.Generator, stop: StopRule = NEVER
    ) -> Snapped:
        starts = []
        for plot in rotations(points, angles):
            starts.append(self._blocks.start_from(plot, rng, stop))
            if not stop.carry_on():
                break
        costs = np.array([start.cost for start in starts])
        return Snapped(starts[costs.argmin()], angles[: len(costs)], costs)

    def owners(self, start: Start) -> Owners:
        return start.owners

    def craft(self, start: Start, checkpoint: Checkpoint) -> Owners:
        return self._blocks.craft(start, checkpoint)

    def anneal(
        self, start: Start, settings: AnnealSettings, rng: np.random.Generator, checkpoint: Checkpoint
    ) -> Owners:
        return self._blocks.anneal(start, settings, rng, checkpoint)


class CellEditor(Editor):
    def drop(self, layout: Layout, name: str, place: Place) -> Layout:
        """The block comes to cover the place, or changes places with the one that does."""
        self._check_unpinned(layout, name, place)
        problem = self.problem
        number = places_of(problem).index[place]
        return decode(
            problem, BlockSearch(problem).relocate(encode(problem, layout), problem.index[name], number)
        )
