"""Repeated runs of a start followed by CRAFT or annealing.

Run k draws its randomness from the seed and k alone, so no result depends on the number of workers.
The routines of one run share its scatter plot and its starts, which pairs them for comparison.
"""

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from flp.engines.interfaces import PaperMethods, Snapped
from flp.model.arrays import Floats
from flp.model.owners import Owners, places_of
from flp.model.settings import METHODS, STARTS, LinksSettings, Settings
from flp.search.stopping import NEVER, StopRule
from flp.starts.links import Scatter
from flp.starts.plots import TimedScatter

TASK_ENTRIES = 100_000  # facilities × places, over a task's runs: enough to hide the cost of a task
MAX_TASK_RUNS = 10  # so that a hundred small runs still spread over the workers
START_LABELS = {"random": "Random", "links": "Links", "rotlinks": "RotLinks", "spectral": "Spectral"}
METHOD_LABELS = {"craft": "CRAFT", "anneal": "annealing"}


class Routine(NamedTuple):
    start: str
    method: str

    @property
    def label(self) -> str:
        return f"{START_LABELS[self.start]} + {METHOD_LABELS[self.method]}"


@dataclass(frozen=True)
class Batch:
    """Consecutive runs of several routines."""

    costs: Floats  # (routines, runs)
    seconds: Floats  # (routines,) of processor time: a shared start counts towards each routine that uses it
    best: tuple[Owners, ...]

    @classmethod
    def joined(cls, batches: Sequence["Batch"]) -> "Batch":
        leaders = np.argmin([batch.costs.min(axis=1) for batch in batches], axis=0)
        return cls(
            np.hstack([batch.costs for batch in batches]),
            np.sum([batch.seconds for batch in batches], axis=0),
            tuple(batches[leader].best[routine] for routine, leader in enumerate(leaders)),
        )


class Run:
    """One run's starts, each made once and timed."""

    def __init__(
        self, methods: PaperMethods, links: LinksSettings | None, seed: int, number: int, frames: int = 0
    ) -> None:
        self._engine = methods
        self._links = links
        self._seed = seed
        self._number = number
        self._frames = frames
        self._scatter: TimedScatter | None = None
        self._starts: dict[str, tuple[Any, float]] = {}

    def rng(self, purpose: str) -> np.random.Generator:
        return np.random.default_rng(self._entropy(purpose))

    def _entropy(self, purpose: str) -> tuple[int, ...]:
        return self._seed, self._number, ("scatter", *STARTS, *METHODS).index(purpose)

    def scatter(self) -> Scatter:
        return self._timed_scatter().scatter

    def _timed_scatter(self) -> TimedScatter:
        if self._scatter is None:
            plots = self._engine.plots
            self._scatter = plots.scatter(
                plots.links_settings(self._links), self._entropy("scatter"), self._frames
            )
        return self._scatter

    def snapped(self, start: str, stop: StopRule = NEVER) -> Snapped:
        settings = self._engine.plots.links_settings(self._links)
        angles = np.zeros(1) if start == "links" else np.arange(0.0, 360, settings.angle)
        points = self._engine.plots.spectral if start == "spectral" else self.scatter().points
        rng = self.rng(start)
        if start == "spectral" and self._number > 0:
            angles += rng.uniform(0, settings.angle)  # the plot is always the same, and so would every run be
        return self._engine.snap(
            points, angles, start == "spectral" or settings.snapping == "optimal", rng, stop
        )

    def start(self, start: str, stop: StopRule = NEVER) -> tuple[Any, float]:
        """The start, and the seconds that making it took."""
        if start not in self._starts:
            uses_scatter = start in ("links", "rotlinks")
            scatter_seconds = self._timed_scatter().seconds if uses_scatter else 0.0
            began = time.thread_time()
            made = (
                self._engine.random_start(self.rng(start), stop)
                if start == "random"
                else self.snapped(start, stop).start
            )
            self._starts[start] = made, scatter_seconds + time.thread_time() - began
        return self._starts[start]


def run_batch(
    methods: PaperMethods, routines: Sequence[Routine], settings: Settings, runs: range, stop: StopRule
) -> Batch:
    """The runs, or at least the first of them if the rule stops it."""
    is_open_ended = stop.target is None and stop.deadline == math.inf
    size = len(runs) if is_open_ended and methods.has_brief_runs(settings.anneal) else 1
    batches = []
    for first in range(0, len(runs), size):
        group = [Run(methods, settings.links, settings.seed, number) for number in runs[first : first + size]]
        batches.append(_run_group(methods, routines, settings, group, stop))
        if not stop.carry_on() or stop.reached(batches[-1].costs.min()):
            break
    return Batch.joined(batches)


def _run_group(
    methods: PaperMethods, routines: Sequence[Routine], settings: Settings, runs: list[Run], stop: StopRule
) -> Batch:
    costs = np.empty((len(routines), len(runs)))
    seconds = np.empty(len(routines))
    best = []
    for row, routine in enumerate(routines):
        starts, spent = zip(*(run.start(routine.start, stop) for run in runs), strict=True)
        began = time.thread_time()
        if routine.method == "craft":
            layouts = methods.craft_each(starts, stop.carry_on)
        else:
            rngs = [run.rng("anneal") for run in runs]
            layouts = methods.anneal_each(starts, settings.anneal, rngs, stop.carry_on)
        seconds[row] = sum(spent) + time.thread_time() - began
        costs[row] = methods.costs(layouts)
        best.append(layouts[costs[row].argmin()])
    return Batch(costs, seconds, tuple(best))


def batch_tasks(
    methods: PaperMethods, routines: Sequence[Routine], settings: Settings, runs: range, stop: StopRule
) -> Iterator["partial[Batch]"]:
    """The runs as tasks of some tens of milliseconds: short enough to take turns, and to be cancelled."""
    problem = methods.problem
    entries = len(routines) * len(problem.names) * len(places_of(problem).places)
    size = 1 if problem.has_blocks else int(np.clip(TASK_ENTRIES // entries, 1, MAX_TASK_RUNS))
    for first in range(0, len(runs), size):
        yield partial(run_batch, methods, routines, settings, runs[first : first + size], stop)
