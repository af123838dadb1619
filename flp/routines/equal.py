"""The engine for facilities of one place each. A start is the place of each unpinned facility."""

from collections.abc import Callable, Generator, Iterator, Sequence
from functools import cached_property

import numpy as np

from flp.model.arrays import Floats, Ints
from flp.model.floor import GridFloor
from flp.model.problem import Owners, Problem
from flp.model.settings import AnnealSettings
from flp.routines.engine import Engine, Snapped, Steps
from flp.routines.workers import Ended, advance, seconds_for
from flp.search import exact, memetic
from flp.search.anneal import anneal
from flp.search.assignment import Assignment
from flp.search.craft import craft
from flp.search.exact.bounds import lower_bound
from flp.search.moves import limited_moves
from flp.search.stopping import Checkpoint
from flp.starts import snapping

SEED_ANGLES = np.arange(0.0, 360, 7.5)
SEED_ASSIGNMENTS = 4


class EqualEngine(Engine):
    patience = 250, 2000

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.assignment = Assignment.of(problem)

    def random_start(self, rng: np.random.Generator) -> Ints:
        count, places = self.assignment.size
        return rng.permutation(places)[:count]

    def snap(self, points: Floats, angles: Floats, optimal: bool, rng: np.random.Generator) -> Snapped:
        affordable = snapping.affordable_assignments(*self.assignment.size)
        return self._snap(points, angles, affordable if optimal else 0, rng)

    def owners(self, start: Ints) -> Owners:
        return self.assignment.owners(start)

    def craft(self, start: Ints, checkpoint: Checkpoint) -> Owners:
        return self.owners(craft(self.assignment, start, checkpoint))

    def anneal(
        self, start: Ints, settings: AnnealSettings, rng: np.random.Generator, checkpoint: Checkpoint
    ) -> Owners:
        return self.owners(anneal(self.assignment, start, settings, rng, checkpoint))

    def warm_up_search(self) -> float:
        return seconds_for(self._memetic.warm_up) if self._has_choice else 0.0

    def prepare(self, rng: np.random.Generator) -> Steps:
        yield self.owners(self.random_start(rng))
        if self._has_choice:
            yield from self._as_owners(self._memetic.calibrate(rng))
        return None

    def search(
        self, index: int, level: float, rng: np.random.Generator, plots: Sequence[Floats], target: float
    ) -> Steps:
        if not self._has_choice:
            yield self.owners(self.random_start(rng))
            return None
        seeds, fit = [], snapping.compacted if self._is_roomy else snapping.fitted
        for plot in plots:
            assignments = min(SEED_ASSIGNMENTS, snapping.affordable_assignments(*self.assignment.size))
            angles = SEED_ANGLES + (rng.uniform(0, SEED_ANGLES[1]) if index else 0)
            seeds.append(self._snap(plot, angles, assignments, rng, fit).start)
            yield self.owners(seeds[-1])
        seeds.sort(key=self.assignment.cost)
        return (yield from self._as_owners(self._memetic.search(index, level, rng, seeds, target)))

    def is_allowed(self, owners: Owners) -> bool:
        return self.assignment.placement(owners) is not None

    def limited_moves(self, limit: int, rng: np.random.Generator) -> Iterator[dict[int, Owners]]:
        return limited_moves(self.assignment, self.problem.encode(self.problem.current), limit, rng)

    def drop(self, owners: Owners, facility: int, place: int) -> Owners:
        changed = owners.copy()
        changed[owners == facility], changed[place] = owners[place], facility
        return changed

    def lower_bound(self, thorough: bool) -> float:
        return lower_bound(self.assignment, thorough)

    def prove(self, incumbent: Owners) -> Generator[None, None, tuple[Owners, str | None]]:
        placement = self.assignment.placement(incumbent)
        assert placement is not None
        best, proof = yield from exact.prove(self.assignment, placement)
        return self.owners(best), proof

    @property
    def _has_choice(self) -> bool:
        count, places = self.assignment.size
        return count > 0 and places > 1

    @property
    def _is_roomy(self) -> bool:
        """A plot stretched over such a floor would leave gaps between its links."""
        floor = self.problem.floor
        return (
            isinstance(floor, GridFloor)
            and min(floor.shape) > 2
            and len(floor.places) > 1.1 * len(self.problem.names)
        )

    @cached_property
    def _memetic(self) -> memetic.MemeticSearch:
        return memetic.MemeticSearch(self.problem, self.assignment)

    def _as_owners(self, steps: memetic.Steps) -> Steps:
        while not isinstance(step := advance(steps), Ended):
            yield None if step is None else self.owners(step)
        return [self.owners(placement) for placement in step.value]

    def _snap(
        self,
        points: Floats,
        angles: Floats,
        assignments: int,
        rng: np.random.Generator,
        fit: Callable[[Floats, Floats], Floats] = snapping.fitted,
    ) -> Snapped:
        """Snap each rotation to the nearest cells, and the most promising `assignments` optimally."""
        assignment, floor = self.assignment, self.problem.floor.points
        plots = fit(snapping.rotations(points, angles), floor)
        plots, places = np.ascontiguousarray(plots[:, assignment.facilities]), floor[assignment.places]
        if assignments >= len(angles):
            placements = snapping.snap_optimally(plots, places)
        else:
            placements = snapping.snap_nearest(plots, places, rng)
            if assignments:
                promising = np.argsort(assignment.costs(placements), kind="stable")[:assignments]
                placements[promising] = snapping.snap_optimally(plots[promising], places)
        costs = assignment.costs(placements)
        return Snapped(placements[costs.argmin()], angles, costs)
