"""One annealing walk over plans, whatever represents them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from flp.compiled.rng import new_stream
from flp.model.arrays import Floats, Ints
from flp.model.owners import Owners
from flp.search.cells.gauge import GAUGE
from flp.search.cells.goal import Goal
from flp.search.cells.runs import Records
from flp.search.cells.site import Site

# The charge for a step in an outline, where a plan costs a little over 1 for each block: so much
# for each block, which is about 0.6% of the cost, up to a most.
TIDINESS_PER_BLOCK, MOST_TIDINESS = 0.008, 0.1
STEP_WORK = 15e6  # work is counted in units of roughly a nanosecond, but never read from a clock
ROUNDS = 100
# A low penalty lets blocks pass each other, so it rises steeply only in the last rounds.
SETTING_ROUNDS, SETTING_STIFFENING = 25, 1.15


def base_work(blocks: int) -> float:
    """Enough for a good plan: about 0.1 s for 5 blocks, and 1.3 s for 35."""
    return 1e7 + 6e6 * blocks**1.5


@dataclass(frozen=True)
class Schedule:
    """Temperatures fall geometrically, while the penalty on faults follows how often the walk is valid."""

    hot: float
    cold: float
    penalty: float
    stiffening: float


class Representation(ABC):
    """A way to write down plans of a site as genes. It never changes, so threads may share it."""

    site: Site
    cooling: Schedule
    brief_penalty: float  # the first penalty of the paper's schedule, which has few moves

    @abstractmethod
    def sketch(self, points: Floats, rng: np.random.Generator) -> Records:
        """Genes, perhaps of an invalid plan, that put each block near its (x, y) point."""

    @abstractmethod
    def walk(self, genes: Records, goal: Goal, rng: np.random.Generator) -> "Walk":
        """A walk that starts from a copy of the genes."""

    @abstractmethod
    def move_work(self, goal: Goal) -> float:
        """The work of trying one move."""


class Walk(ABC):
    def __init__(self, representation: Representation, goal: Goal, rng: np.random.Generator) -> None:
        self.representation, self.goal, self.stream = representation, goal, new_stream(rng)
        tidiness = min(TIDINESS_PER_BLOCK * len(representation.site.movers), MOST_TIDINESS)
        self.gauges = np.array([(tidiness, 1.0, 1.0, -math.inf, math.inf, math.inf, 0.0)], GAUGE)
        self.gauge = self.gauges[0]

    @abstractmethod
    def advance(self, temperatures: Floats, trials: int) -> None:
        """Try `trials` moves at each temperature."""

    @property
    @abstractmethod
    def genes(self) -> Records:
        """Those of the best plan."""

    @abstractmethod
    def labels(self) -> Ints:
        """The best plan as (rows, columns) of block numbers."""

    @property
    def score(self) -> float:
        """That of the best valid plan, and infinite until there is one."""
        return float(self.gauge["best"])

    @property
    def is_valid(self) -> bool:
        return self.score < math.inf

    def owners(self) -> Owners:
        """The best valid plan or, until there is one, the plan with the least fault."""
        return self.representation.site.owners(self.labels())

    def cool(self, schedule: Schedule, work: float, *, until_valid: bool = False) -> Iterator[None]:
        """Spend `work` on a schedule, and pause after every short step."""
        move_work = self.representation.move_work(self.goal)
        trials = max(1, int(work / move_work / ROUNDS))
        pieces = math.ceil(trials * move_work / STEP_WORK)  # long rounds are made of several
        self.gauge["penalty"], self.gauge["enough"] = schedule.penalty, math.inf if until_valid else -math.inf
        rounds, trials = ROUNDS * pieces, max(1, trials // pieces)
        temperatures = schedule.hot * (schedule.cold / schedule.hot) ** (np.arange(rounds) / rounds)
        stride = max(1, int(STEP_WORK / (trials * move_work)))
        phases = np.split(temperatures, [(ROUNDS - SETTING_ROUNDS) * pieces])
        for phase, stiffening in zip(phases, (schedule.stiffening, SETTING_STIFFENING), strict=True):
            self.gauge["stiffening"] = stiffening ** (1 / pieces)
            for begin in range(0, len(phase), stride):
                self.advance(phase[begin : begin + stride], trials)
                yield
                if until_valid and self.is_valid:
                    return

    def run(self, schedule: Schedule, work: float) -> "Walk":
        """Cool without a pause."""
        for _ in self.cool(schedule, work):
            pass
        return self


def standing(walk: Walk) -> tuple[float, float]:
    """Orders walks by their best valid plan and, among those without one, by their least fault."""
    return walk.score, walk.gauge["least_fault"]
