"""One annealing chain over plans, whatever represents them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from flp.compiled.rng import new_stream
from flp.model.arrays import Floats, Ints
from flp.model.owners import Owners
from flp.search.cells.acceptance import CHAIN_STATE
from flp.search.cells.instance import Instance
from flp.search.cells.objective import Objective
from flp.search.cells.segments import Records
from flp.search.stopping import Checkpoint, carry_on

# The charge for a step in an outline, where a plan costs a little over 1 for each block: so much
# for each block, which is about 0.6% of the cost, up to a most.
OUTLINE_PRICE_PER_BLOCK, MOST_OUTLINE_PRICE = 0.008, 0.1
STEP_WORK = 15e6  # work is counted in units of roughly a nanosecond, but never read from a clock
ROUNDS = 100  # temperatures of a schedule, and so chances for the penalty to adapt
# A low penalty lets blocks pass each other, so it rises steeply only in the last rounds.
FINAL_ROUNDS, FINAL_PENALTY_GROWTH = 25, 1.15


def base_work(blocks: int) -> float:
    """Enough for a good plan: about 0.1 s for 5 blocks, and 1.3 s for 35."""
    return 1e7 + 6e6 * blocks**1.5


@dataclass(frozen=True)
class Schedule:
    """Temperatures fall geometrically, while the penalty on faults follows how often the chain is valid."""

    hot: float  # in the objective's unit: at 1, moving a block by its own side is often accepted
    cold: float
    penalty: float  # at first, for one fault
    penalty_growth: float  # for each round; faster growth gives valid plans sooner, and worse ones


class Representation(ABC):
    """A way to encode the plans of an instance. It never changes, so threads may share it."""

    instance: Instance
    cooling: Schedule
    paper_penalty: float  # the first penalty of the paper's schedule, which has few moves

    @abstractmethod
    def construct(self, points: Floats, rng: np.random.Generator) -> Records:
        """An encoding, perhaps of an invalid plan, that puts each block near its (x, y) point."""

    @abstractmethod
    def chain(self, encoding: Records, objective: Objective, rng: np.random.Generator) -> "Chain":
        """A chain that starts from a copy of the encoding."""

    @abstractmethod
    def move_work(self, objective: Objective) -> float:
        """The work of trying one move. It sets the number of moves, and with it every seed's result."""


class Chain(ABC):
    def __init__(
        self, representation: Representation, objective: Objective, rng: np.random.Generator
    ) -> None:
        self.representation, self.objective, self.stream = representation, objective, new_stream(rng)
        outline_price = min(OUTLINE_PRICE_PER_BLOCK * len(representation.instance.movers), MOST_OUTLINE_PRICE)
        self.states = np.zeros(1, CHAIN_STATE)  # a kernel can write to a record only within an array
        self.state = state = self.states[0]
        state["outline_price"], state["enough"] = outline_price, -math.inf
        state["penalty"] = state["penalty_growth"] = 1.0
        state["best"] = state["least_fault"] = math.inf

    @abstractmethod
    def advance(self, temperatures: Floats, trials: int, begin: int, end: int) -> None:
        """Make moves `begin` to `end` of a schedule that has `trials` at each temperature."""

    @property
    @abstractmethod
    def encoding(self) -> Records:
        """That of the best plan."""

    @abstractmethod
    def labels(self) -> Ints:
        """The best plan as (rows, columns) of block numbers."""

    @property
    def score(self) -> float:
        """That of the best valid plan, and infinite until there is one."""
        return float(self.state["best"])

    @property
    def is_valid(self) -> bool:
        return self.score < math.inf

    def owners(self) -> Owners:
        """The best valid plan or, until there is one, the plan with the least fault."""
        return self.representation.instance.owners(self.labels())

    def cool(self, schedule: Schedule, work: float, *, until_valid: bool = False) -> Iterator[None]:
        """Spend `work` on a schedule, and pause after every short step."""
        move_work = self.representation.move_work(self.objective)
        trials = max(1, int(work / move_work / ROUNDS))
        pieces = math.ceil(trials * move_work / STEP_WORK)  # long rounds are made of several
        self.state["penalty"], self.state["enough"] = schedule.penalty, math.inf if until_valid else -math.inf
        rounds, trials = ROUNDS * pieces, max(1, trials // pieces)
        temperatures = schedule.hot * (schedule.cold / schedule.hot) ** (np.arange(rounds) / rounds)
        stride = max(1, int(STEP_WORK / (trials * move_work)))
        phases = np.split(temperatures, [(ROUNDS - FINAL_ROUNDS) * pieces])
        for phase, growth in zip(phases, (schedule.penalty_growth, FINAL_PENALTY_GROWTH), strict=True):
            self.state["penalty_growth"] = growth ** (1 / pieces)
            for begin in range(0, len(phase), stride):
                step = phase[begin : begin + stride]
                self.advance(step, trials, 0, trials * len(step))
                yield
                if until_valid and self.is_valid:
                    return

    def run(self, schedule: Schedule, work: float, checkpoint: Checkpoint = carry_on) -> "Chain":
        """Cool to the end, or until the checkpoint says to stop."""
        for _ in self.cool(schedule, work):
            if not checkpoint():
                break
        return self

    def anneal(self, temperatures: Floats, trials: int, checkpoint: Checkpoint) -> bool:
        """Try `trials` moves at each temperature, and tell whether the checkpoint let all be tried."""
        total = trials * len(temperatures)
        chunk = math.ceil(STEP_WORK / self.representation.move_work(self.objective))
        for begin in range(0, total, chunk):
            self.advance(temperatures, trials, begin, min(begin + chunk, total))
            if not checkpoint():
                return False
        return True


def rank(chain: Chain) -> tuple[float, float]:
    """Orders chains by their best valid plan and, among those without one, by their least fault."""
    return chain.score, chain.state["least_fault"]
