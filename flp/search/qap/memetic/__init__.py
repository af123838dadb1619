"""The default solver for equal sizes: a small population, improved by short annealings or by descent;
or, where there is no pattern to inherit, tabu search.

Nothing is set by the user. Temperatures are read off a local optimum of the problem itself, and each
later search gets more members and slower annealing than the one before.
"""

import math
from collections.abc import Generator, Sequence

import numpy as np

from flp.compiled.rng import new_stream
from flp.model.arrays import Ints
from flp.model.problem import Problem
from flp.search.qap.assignment import Assignment
from flp.search.qap.memetic.breeding import Population
from flp.search.qap.memetic.evolution import STATE, Plan, evolve
from flp.search.qap.memetic.tables import Tables
from flp.search.qap.memetic.tabu import is_patternless, tabu_search

WORK_PER_STEP = 60_000_000  # about 15 ms
# Temperatures, as the number of worsening exchanges that a facility would accept in a local optimum.
HOT, WARM, COLD = 2.2, 0.45, 0.1
# A typical worsening this many times the warm temperature means costs of very different scales, as
# between and within buildings. Annealing then only stirs the small scale, and descent does better.
STIFF = 80.0
# A first annealing search: its members, each founder's sweeps per facility, a child's share of those,
# and the barren children, per member, that end it.
MEMBERS, SWEEPS, CHILD_SHARE, PATIENCE = 10, 1.6, 0.4, 6
MUTATIONS, SCATTERED = 0.15, 0.3
SWEEP_BUDGET = 1.2e5  # sweeps × facilities of a first founder, at most
TABU_PATIENCE = 20  # barren walks that end a first tabu search

Steps = Generator[Ints | None, None, list[Ints]]
"""A search: each step yields its best placement if that improved, and the end returns its population."""


class MemeticSearch:
    def __init__(self, problem: Problem, assignment: Assignment) -> None:
        self._assignment = assignment
        self._tables = Tables(problem, assignment)
        self._temperatures = (1.0, 1.0, 1.0)
        self._stiff = False
        self._patternless = is_patternless(assignment)

    def warm_up(self) -> None:
        """Compile, or load, the kernel for this problem's type of figures."""
        next(self._run(self._descent_plan(0, 0, -math.inf), 1, [], np.random.default_rng(0), work=0))
        if self._patternless:
            next(self._tabu(1, np.random.default_rng(0), [], -math.inf))

    def calibrate(self, rng: np.random.Generator) -> Steps:
        """Descend once, and take the temperatures from the exchanges that lead out of that optimum."""
        [placement] = yield from self._run(self._descent_plan(0, 0, -math.inf), 1, [], rng)
        worsenings = self._worsenings(placement)
        if len(worsenings):
            count = len(placement)
            least = np.sort(worsenings)[: 16 * count]
            ladder = np.geomspace(least[0] / 8, least[-1] * 4, 24)
            accepted = np.exp(-least / ladder[:, None]).sum(axis=1) / count
            hot, warm, cold = np.exp(np.interp(np.log([HOT, WARM, COLD]), np.log(accepted), np.log(ladder)))
            self._temperatures = float(hot), float(warm), float(cold)
            self._stiff = bool(worsenings.mean() > STIFF * warm)
        return [placement]

    def search(
        self, index: int, level: float, rng: np.random.Generator, seeds: Sequence[Ints], target: float
    ) -> Steps:
        """One independent search, of about 2^level times the least effort, that ends early at the target."""
        target = (target - self._assignment.constant) * self._tables.scale
        growth = 2 ** (level / 2)
        if self._patternless and index % 4 != 3:
            return self._tabu(round(TABU_PATIENCE * 2**level), rng, seeds, target)
        if self._descends(index):
            size = max(len(seeds), round(8 * growth))
            return self._run(self._descent_plan(len(seeds), 10 * size, target), size, seeds, rng)
        size, sweeps = max(len(seeds), round(MEMBERS * growth)), self._sweeps() * growth
        plan = Plan(
            len(seeds), math.ceil(sweeps), math.ceil(CHILD_SHARE * sweeps), *self._temperatures,
            MUTATIONS, SCATTERED, PATIENCE * size, self._tables.tolerance, target,
        )  # fmt: skip
        return self._run(plan, size, seeds, rng)

    def _tabu(self, patience: int, rng: np.random.Generator, seeds: Sequence[Ints], target: float) -> Steps:
        assignment, tables = self._assignment, self._tables
        start = seeds[0] if seeds else rng.permutation(assignment.size[1])[: assignment.size[0]]
        goal = target - self._board_cost(start)
        return tabu_search(tables.new_board(start), rng, patience, tables.tolerance, goal)

    def _board_cost(self, placement: Ints) -> float:
        return (self._assignment.cost(placement) - self._assignment.constant) * self._tables.scale

    def _descends(self, index: int) -> bool:
        """Whether a search does without annealing. Neither kind wins everywhere, so both get turns."""
        scanning, count = self._tables.proposals.scanning, self._assignment.size[0]
        if scanning or (count > 40 and not self._stiff):
            return index % 5 == 4
        return index % 4 != 3 if self._stiff else index % 2 == 0

    def _sweeps(self) -> float:
        count, places = self._assignment.size
        turns = 1 if self._tables.proposals.scanning else 6  # a sampling turn offers one place, not all
        # Large problems get quick first searches, so that a population forms within seconds.
        return (
            turns * min(count * SWEEPS * max(1, count / 40), SWEEP_BUDGET / count) * (places / count) ** 0.25
        )

    def _descent_plan(self, seeded: int, patience: int, target: float) -> Plan:
        return Plan(seeded, 0, 0, 1.0, 1.0, 1.0, 0.4, 0.9, patience, self._tables.tolerance, target)

    def _run(
        self,
        plan: Plan,
        size: int,
        seeds: Sequence[Ints],
        rng: np.random.Generator,
        work: int = WORK_PER_STEP,
    ) -> Steps:
        assignment, tables = self._assignment, self._tables
        count, places = assignment.size
        members = np.array([*seeds, *(rng.permutation(places)[:count] for _ in range(size - len(seeds)))])
        board, states = tables.new_board(members[0]), np.zeros(1, STATE)
        states["cost"] = self._board_cost(members[0])
        states["best_cost"] = states["child_cost"] = reported = math.inf
        population = Population(
            members.astype(np.uint16), np.full(size, np.inf), assignment.symmetries.astype(np.uint16),
            np.zeros(count, np.uint16), np.zeros(places, np.uint16), new_stream(rng),
        )  # fmt: skip
        ended = False
        while not ended:
            ended = evolve(board, tables.proposals, population, plan, states, work)
            leader = population.costs.argmin()
            cost, placement = population.costs[leader], population.members[leader]
            if not ended and states["cost"][0] < cost:  # a long first annealing has a best so far, too
                cost, placement = states["cost"][0], board.place[:count]
            yield placement.astype(np.int64) if cost < reported else None
            reported = min(reported, cost)
        return list(population.members[np.isfinite(population.costs)].astype(np.int64))

    def _worsenings(self, placement: Ints) -> np.ndarray:
        """The cost of each worsening exchange, in the board's units and relative to its warmth."""
        assignment, count = self._assignment, len(placement)
        table = assignment.table(placement)
        alone = table - table[np.arange(count), placement][:, None]
        apart = assignment.distances[0][placement][:, placement]
        pairs = (
            alone[:, placement] + alone[:, placement].T + assignment.weights.sum(axis=0) * (apart + apart.T)
        )
        warmth = self._tables.proposals.warmth
        into_empty = np.delete(alone, placement, axis=1) / warmth[-1]
        changes = np.hstack([pairs / warmth[:count], into_empty]) / warmth[:count, None]
        return changes[changes > 1e3 * assignment.tolerance] * self._tables.scale
