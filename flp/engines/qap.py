"""The engines for facilities of one place each. A start is the place of each unpinned facility."""

import math
from collections.abc import Callable, Generator, Iterator, Sequence
from functools import cached_property
from itertools import chain

import numpy as np

from flp.engines.interfaces import Editor, OwnersSearcher, PaperMethods, Snapped, Steps
from flp.engines.spare_places import WindowedSearch, windows_for
from flp.engines.workers import Ended, advance, seconds_for
from flp.model.arrays import Floats, Ints
from flp.model.layout import Layout, Place
from flp.model.owners import Owners, encode, places_of
from flp.model.problem import Problem
from flp.model.settings import AnnealSettings
from flp.search.qap import brief_runs, exact, memetic
from flp.search.qap.anneal import anneal
from flp.search.qap.assignment import Assignment
from flp.search.qap.conditioning import capped_distances, narrowed_distances
from flp.search.qap.craft import craft
from flp.search.qap.exact.bounds import lower_bound
from flp.search.qap.exact.enumeration import best_within
from flp.search.qap.exchange import Exchanges
from flp.search.qap.few_moves import FewMoves, Today
from flp.search.stopping import NEVER, Checkpoint, StopRule
from flp.starts import snapping

SEED_ANGLES = np.arange(0.0, 360, 7.5)  # finer ones seed no better, and each costs a snapping
SEED_ASSIGNMENTS = 4  # rotations snapped optimally; the best of all is nearly always among so many
ROOMY_FROM = 1.1  # places for each facility


class QapSearcher(OwnersSearcher):
    patience = 250, 2000  # from about 4 s to a minute of one core

    def __init__(self, problem: Problem, max_moves: int | None = None) -> None:
        super().__init__(problem, max_moves)
        self.assignment = self._assignment_on(narrowed_distances(problem))
        # The limit counts the facilities that are not pinned.
        self._limit = None if max_moves is None else max_moves - self._today.pinned_moves
        if self._limit is not None:
            self.patience = 1500, 6000  # its steps are several times shorter
        if self._limit is not None and self._limit < self._today.away(self._today.start):
            raise self.too_few_moves()

    def warm_up(self) -> float:
        if self._limit is not None:
            return seconds_for(lambda: next(self._few_moves(np.random.default_rng(0)).deepen(1, 1), None))
        return seconds_for((self._windowed or self._memetic).warm_up) if self._has_choice else 0.0

    def prepare(self, rng: np.random.Generator) -> Steps[Owners]:
        if self._limit is not None:
            yield self.assignment.owners(self._today.start)
            return None
        yield self.assignment.owners(_random_placement(self.assignment, rng))
        if self._has_choice:
            yield from self._as_owners((self._windowed or self._memetic).calibrate(rng))
        return None

    def search(
        self, index: int, level: float, rng: np.random.Generator, plots: Sequence[Floats], target: float
    ) -> Steps[Owners]:
        assignment = self.assignment
        if self._limit is not None:
            return (yield from self._within_limit(self._limit, level, rng))
        if not self._has_choice:
            yield assignment.owners(_random_placement(assignment, rng))
            return None
        if self._windowed:
            turned = [snapping.rotations(plot, _seed_angles(index, rng)) for plot in plots]
            return (yield from self._as_owners(self._windowed.search(index, level, rng, turned, target)))
        seeds = [self._today.start] if assignment.has_charges and index % 2 == 0 else []
        fit = snapping.compacted if self._is_roomy else snapping.fitted
        for plot in plots:
            assignments = min(SEED_ASSIGNMENTS, snapping.affordable_assignments(*assignment.size))
            angles = _seed_angles(index, rng)
            seeds.append(_snap(self.problem, assignment, plot, angles, assignments, rng, fit).start)
            yield assignment.owners(seeds[-1])
        seeds.sort(key=assignment.cost)
        return (yield from self._as_owners(self._memetic.search(index, level, rng, seeds, target)))

    def limited_moves(self, limit: int, rng: np.random.Generator) -> Iterator[dict[int, Owners]]:
        few, pinned = self._few_moves(rng), self._today.pinned_moves
        for _ in chain([None], few.grow(limit - pinned)):
            yield {
                away + pinned: self.assignment.owners(each)
                for away, each in few.table(limit - pinned).items()
            }

    def lower_bound(self, thorough: bool) -> float:
        return lower_bound(self.assignment, thorough)

    def prove(self, incumbent: Owners) -> Generator[None, None, tuple[Owners, str | None]]:
        problem = self.problem
        true = self.assignment if self.assignment.cells is not None else self._assignment_on(None)
        while True:
            cost = self.cost(incumbent)
            assignment = true if true.resolves(cost) else self._assignment_on(capped_distances(problem, cost))
            placement = assignment.placement(incumbent)
            assert placement is not None
            best, proof = yield from self._prove(assignment, placement)
            incumbent = assignment.owners(best)
            if proof or assignment.resolves(assignment.cost(best)) or self.cost(incumbent) >= cost:
                return incumbent, proof  # otherwise the lower cost allows a lower cap

    def _prove(
        self, assignment: Assignment, incumbent: Ints
    ) -> Generator[None, None, tuple[Ints, str | None]]:
        if self._limit is None:
            return (yield from exact.prove(assignment, incumbent))
        best, complete = yield from best_within(assignment, self._today, self._limit, incumbent)
        return best, "enumeration" if complete and assignment.resolves(assignment.cost(best)) else None

    def _within_limit(self, limit: int, level: float, rng: np.random.Generator) -> Steps[Owners]:
        sketch = self._few_moves(rng.spawn(1)[0])
        few = self._few_moves(rng)
        thorough = chain([None], few.grow(limit), few.deepen(limit, 2**level))
        least = math.inf
        for search, steps in ((sketch, sketch.sketch(limit)), (few, thorough)):
            for _ in steps:
                cost = self.assignment.cost(best := search.best(limit))
                yield self.assignment.owners(best) if cost < least else None
                least = min(least, cost)
        return None

    def _few_moves(self, rng: np.random.Generator) -> FewMoves:
        return FewMoves(self.assignment, self._today, rng)

    def _assignment_on(self, table: Floats | None) -> Assignment:
        problem, assignment = self.problem, Assignment.of(self.problem, table)
        if not problem.move_charges:
            return assignment
        charges = np.array([problem.move_charges.get(name, 0.0) for name in problem.names])
        return assignment.charged(charges, encode(problem, problem.current))

    @cached_property
    def _today(self) -> Today:
        return Today.of(self.assignment, encode(self.problem, self.problem.current))

    @property
    def _has_choice(self) -> bool:
        count, places = self.assignment.size
        return count > 0 and places > 1

    @property
    def _is_roomy(self) -> bool:
        """A plot stretched over such a grid would leave gaps between its links."""
        cells = self.assignment.cells
        return (
            cells is not None
            and np.ptp(cells, axis=0).min() > 1
            and len(places_of(self.problem).places) > ROOMY_FROM * len(self.problem.names)
        )

    @cached_property
    def _memetic(self) -> memetic.MemeticSearch:
        return memetic.MemeticSearch(self.problem, self.assignment)

    @cached_property
    def _windowed(self) -> WindowedSearch | None:
        windows = [] if self.assignment.has_charges else windows_for(self.problem, self.assignment)
        return WindowedSearch(self.problem, self.assignment, windows) if windows else None

    def _as_owners(self, steps: memetic.PlacementSteps) -> Steps[Owners]:
        while not isinstance(step := advance(steps), Ended):
            yield None if step is None else self.assignment.owners(step)
        return [self.assignment.owners(placement) for placement in step.value]


class QapMethods(PaperMethods):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.assignment = Assignment.of(problem)
        self._exchanges = Exchanges(self.assignment)

    def random_start(self, rng: np.random.Generator, stop: StopRule = NEVER) -> Ints:
        return _random_placement(self.assignment, rng)

    def snap(
        self, points: Floats, angles: Floats, optimal: bool, rng: np.random.Generator, stop: StopRule = NEVER
    ) -> Snapped:
        affordable = snapping.affordable_assignments(*self.assignment.size)
        return _snap(self.problem, self.assignment, points, angles, affordable if optimal else 0, rng)

    def owners(self, start: Ints) -> Owners:
        return self.assignment.owners(start)

    def costs(self, layouts: Sequence[Owners]) -> Floats:
        return self.assignment.costs(self.assignment.placements(np.array(layouts)))

    def craft(self, start: Ints, checkpoint: Checkpoint) -> Owners:
        return self.owners(craft(self._narrowed, start, checkpoint))

    def anneal(
        self, start: Ints, settings: AnnealSettings, rng: np.random.Generator, checkpoint: Checkpoint
    ) -> Owners:
        return self.owners(anneal(self._exchanges, start, settings, rng, checkpoint))

    def has_brief_runs(self, settings: AnnealSettings) -> bool:
        return brief_runs.suit_annealing(self._exchanges, settings)

    def craft_each(self, starts: Sequence[Ints], checkpoint: Checkpoint) -> list[Owners]:
        if not brief_runs.suit_craft(self._narrowed):
            return super().craft_each(starts, checkpoint)
        return list(map(self.owners, brief_runs.craft_each(self._narrowed, starts)))

    def anneal_each(
        self,
        starts: Sequence[Ints],
        settings: AnnealSettings,
        rngs: Sequence[np.random.Generator],
        checkpoint: Checkpoint,
    ) -> list[Owners]:
        if not self.has_brief_runs(settings):
            return super().anneal_each(starts, settings, rngs, checkpoint)
        return list(map(self.owners, brief_runs.anneal_each(self._exchanges, starts, settings, rngs)))

    @cached_property
    def _narrowed(self) -> Exchanges:
        table = narrowed_distances(self.problem)
        return self._exchanges if table is None else Exchanges(Assignment.of(self.problem, table))


class QapEditor(Editor):
    def drop(self, layout: Layout, name: str, place: Place) -> Layout:
        """Whatever stands at the place takes the facility's old one."""
        self._check_unpinned(layout, name, place)
        displaced = {other: layout[name] for other, places in layout.items() if place in places}
        return layout.updated({**displaced, name: (place,)})


def _seed_angles(index: int, rng: np.random.Generator) -> Floats:
    return SEED_ANGLES + (rng.uniform(0, SEED_ANGLES[1]) if index else 0)


def _random_placement(assignment: Assignment, rng: np.random.Generator) -> Ints:
    count, places = assignment.size
    return rng.permutation(places)[:count]


def _snap(
    problem: Problem,
    assignment: Assignment,
    points: Floats,
    angles: Floats,
    assignments: int,
    rng: np.random.Generator,
    fit: Callable[[Floats, Floats], Floats] = snapping.fitted,
) -> Snapped:
    """Snap each rotation to the nearest cells, and the most promising `assignments` optimally."""
    floor = places_of(problem).points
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
