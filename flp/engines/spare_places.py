"""Sparse problems on a grid with spare places: search a tight window first, and then the whole floor.

With few links, groups of facilities freeze wherever they form, and no exchange closes the gaps between
them. A window allows no gaps, and makes each exchange cheaper. Spare places can then only add to the result.
"""

from collections.abc import Sequence

import numpy as np

from flp.engines.workers import Ended, advance
from flp.model.arrays import Floats, Ints
from flp.model.problem import Problem
from flp.search.qap.assignment import Assignment
from flp.search.qap.memetic import LARGE_FROM, MemeticSearch, PlacementSteps
from flp.starts.windows import Window, best_window, snap_to_window, tight_windows

COMPACT_FROM = 25  # links for each facility; so many draw a layout together, and round, without a window
CLEARLY_CHEAPER = 0.9  # than in the squarest window: only then is a plot's shape worth keeping to


def windows_for(problem: Problem, assignment: Assignment) -> list[Window]:
    """None for a problem that is small or dense, keeps facilities apart, or needs every row and column."""
    cells, (count, places) = assignment.cells, assignment.size
    if cells is None or count <= LARGE_FROM or problem.weights.min() < 0:
        return []
    if problem.link_count > COMPACT_FROM * len(problem.names):
        return []
    pins = np.array([place for held in problem.pins.values() for place in held], np.int64).reshape(-1, 2)
    return [window for window in tight_windows(cells, count, pins) if len(window.places) < places]


class WindowedSearch:
    """Its placements are those of the whole floor."""

    def __init__(self, problem: Problem, assignment: Assignment, windows: list[Window]) -> None:
        self._problem, self._assignment, self._windows = problem, assignment, windows
        self._squarest = min(windows, key=lambda window: (sum(window.sides), len(window.places)))
        self._first, self._whole = self._within(self._squarest), MemeticSearch(problem, assignment)

    def warm_up(self) -> None:
        self._first.warm_up()
        self._whole.warm_up()

    def calibrate(self, rng: np.random.Generator) -> PlacementSteps:
        found = yield from _lifted(self._first.calibrate(rng), self._squarest)
        self._whole.take_temperatures(self._first)
        return found

    def search(
        self,
        index: int,
        level: float,
        rng: np.random.Generator,
        plots: Sequence[Floats],
        target: float,
    ) -> PlacementSteps:
        """Each of the plots is (angles, facilities, 2): a scatter plot in all its rotations."""
        assignment, window, seeds = self._assignment, self._squarest, []
        assert assignment.cells is not None
        plots = [plot[:, assignment.facilities] for plot in plots]
        if plots:
            window, placement = self._choose_window(np.concatenate(plots), assignment.cells)
            yield placement
        for plot in plots:
            seeds.append(snap_to_window(plot, assignment.cells, window, assignment.costs))
            yield seeds[-1]
        tight = self._first if window is self._squarest else self._within(window)
        tight.take_temperatures(self._first)
        starts = [np.searchsorted(window.places, seed) for seed in sorted(seeds, key=assignment.cost)]
        population = yield from _lifted(tight.search(index, level, rng, starts, target), window)
        population.sort(key=assignment.cost)
        return (yield from self._whole.search(index, level, rng, population, target))

    def _choose_window(self, plots: Floats, cells: Ints) -> tuple[Window, Ints]:
        assignment = self._assignment
        free, square = (
            best_window(plots, assignment.weights[0], cells, windows, assignment.costs)
            for windows in (self._windows, [self._squarest])
        )
        return free if assignment.cost(free[1]) < CLEARLY_CHEAPER * assignment.cost(square[1]) else square

    def _within(self, window: Window) -> MemeticSearch:
        return MemeticSearch(self._problem, self._assignment.restricted(window.places), cropped=True)


def _lifted(steps: PlacementSteps, window: Window) -> PlacementSteps:
    while not isinstance(step := advance(steps), Ended):
        yield None if step is None else window.places[step]
    return [window.places[placement] for placement in step.value]
