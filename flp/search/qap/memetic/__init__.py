"""The default solver for equal sizes: a small population, improved by short annealings or by descent;
or, where there is no pattern to inherit, tabu search.

Nothing is set by the user. Temperatures are read off a local optimum of the problem itself, and each
later search gets more members and slower annealing than the one before.
"""

import math
from collections.abc import Generator, Mapping, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from flp.compiled.rng import new_stream
from flp.model.arrays import Ints
from flp.model.problem import Problem
from flp.search.qap.assignment import Assignment
from flp.search.qap.memetic.evolution import STATE, Parameters, evolve
from flp.search.qap.memetic.operators import Population
from flp.search.qap.memetic.tables import Tables
from flp.search.qap.memetic.tabu import is_unstructured, tabu_search

WORK_PER_STEP = 60_000_000  # about 15 ms

# Temperatures, as the number of worsening exchanges that a facility would accept in a local optimum:
# enough to melt a random layout, to loosen a good one, and to end close to an optimum.
HOT, WARM, COLD = 2.2, 0.45, 0.1
CHEAPEST_WORSENINGS = 16  # for each facility; dearer ones are never accepted at these temperatures
# A typical worsening this many times the warm temperature means costs of very different scales, as
# between and within buildings. Annealing then only stirs the small scale, and descent does better.
MULTISCALE_RATIO = 80.0
LARGE_FROM = 40  # facilities; beyond it descent alone falls behind, and annealing needs more sweeps for each

INITIAL_SWEEPS = 1.6  # for each facility; longer annealings leave time for fewer children
CHILD_SHARE = 0.4  # of those sweeps: a child starts half in order
SWEEP_BUDGET = 1.2e5  # sweeps × facilities, at most, so that a large population forms within seconds
SAMPLING_SWEEPS = 6  # in place of one that scans: a sampling turn offers one place, not all
SPARE_PLACES_POWER = 0.25  # of places over facilities: spare ones dilute the offers, but few lie near
TABU_PATIENCE = 20  # phases with no new best that end a first tabu search


class Method(NamedTuple):
    """How a population evolves. The figures are those of a first search."""

    anneals: bool
    members: int  # more keep more variety, and converge later
    patience: int  # children for each member, with no new best, that end the search
    mutations: float
    uniform_crossovers: float


ANNEALING = Method(anneals=True, members=10, patience=6, mutations=0.15, uniform_crossovers=0.3)
# Descent stays near its start, so its children must differ more from their parents; and they are cheap.
DESCENT = Method(anneals=False, members=8, patience=10, mutations=0.4, uniform_crossovers=0.9)

# Searches take these turns in order. No method wins everywhere, so each portfolio keeps a second.
USUAL_PORTFOLIO = {ANNEALING: 4, DESCENT: 1}
MULTISCALE_PORTFOLIO = {DESCENT: 3, ANNEALING: 1}
SMALL_PORTFOLIO = {DESCENT: 1, ANNEALING: 1}  # where exchanges cannot be scanned
UNSTRUCTURED_PORTFOLIO = {"tabu": 3, "population": 1}

Choice = TypeVar("Choice")
PlacementSteps = Generator[Ints | None, None, list[Ints]]
"""A search: each step yields its best placement if that improved, and the end returns its population."""


class MemeticSearch:
    def __init__(self, problem: Problem, assignment: Assignment, cropped: bool = False) -> None:
        self._assignment = assignment
        self._tables = Tables(problem, assignment, cropped)
        self._temperatures = (1.0, 1.0, 1.0)
        self._multiscale = False
        self._unstructured = is_unstructured(assignment)

    def warm_up(self) -> None:
        """Compile, or load, the kernel for this problem's type of figures."""
        next(self._run(Parameters(self._tables.tolerance), 1, [], np.random.default_rng(0), work=0))
        if self._unstructured:
            next(self._tabu(1, np.random.default_rng(0), [], -math.inf))

    def calibrate(self, rng: np.random.Generator) -> PlacementSteps:
        """Descend once, and take the temperatures from the exchanges that lead out of that optimum."""
        [placement] = yield from self._run(Parameters(self._tables.tolerance), 1, [], rng)
        worsenings = self._worsenings(placement)
        if len(worsenings):
            count = len(placement)
            least = np.sort(worsenings)[: CHEAPEST_WORSENINGS * count]
            ladder = np.geomspace(least[0] / 8, least[-1] * 4, 24)  # spans all three, finely enough
            accepted = np.exp(-least / ladder[:, None]).sum(axis=1) / count
            hot, warm, cold = np.exp(np.interp(np.log([HOT, WARM, COLD]), np.log(accepted), np.log(ladder)))
            self._temperatures = float(hot), float(warm), float(cold)
            self._multiscale = bool(worsenings.mean() > MULTISCALE_RATIO * warm)
        return [placement]

    def take_temperatures(self, calibrated: "MemeticSearch") -> None:
        """Use those of a search for the same facilities on other places."""
        ratio = self._tables.scale / calibrated._tables.scale
        hot, warm, cold = (ratio * each for each in calibrated._temperatures)
        self._temperatures, self._multiscale = (hot, warm, cold), calibrated._multiscale

    def search(
        self, index: int, level: float, rng: np.random.Generator, seeds: Sequence[Ints], target: float
    ) -> PlacementSteps:
        """One independent search, of about 2^level times the least effort, that ends early at the target."""
        target = (target - self._assignment.constant) * self._tables.scale
        if self._unstructured and _in_turn(UNSTRUCTURED_PORTFOLIO, index) == "tabu":
            return self._tabu(round(TABU_PATIENCE * 2**level), rng, seeds, target)
        method, growth = _in_turn(self._portfolio, index), 2 ** (level / 2)
        size = max(len(seeds), round(method.members * growth))
        sweeps = self._sweeps * growth if method.anneals else 0
        hot, warm, cold = self._temperatures
        parameters = Parameters(
            tolerance=self._tables.tolerance,
            target=target,
            seeded=len(seeds),
            initial_sweeps=math.ceil(sweeps),
            child_sweeps=math.ceil(CHILD_SHARE * sweeps),
            hot=hot,
            warm=warm,
            cold=cold,
            mutations=method.mutations,
            uniform_crossovers=method.uniform_crossovers,
            patience=method.patience * size,
        )
        return self._run(parameters, size, seeds, rng)

    def _tabu(
        self, patience: int, rng: np.random.Generator, seeds: Sequence[Ints], target: float
    ) -> PlacementSteps:
        assignment, tables = self._assignment, self._tables
        start = seeds[0] if seeds else rng.permutation(assignment.size[1])[: assignment.size[0]]
        goal = target - self._scaled_cost(start)
        return tabu_search(tables.priced_layout(start), rng, patience, tables.tolerance, goal)

    def _scaled_cost(self, placement: Ints) -> float:
        return (self._assignment.cost(placement) - self._assignment.constant) * self._tables.scale

    @property
    def _portfolio(self) -> Mapping[Method, int]:
        if self._tables.neighbourhood.scanning:
            return USUAL_PORTFOLIO
        if self._multiscale:
            return MULTISCALE_PORTFOLIO
        return USUAL_PORTFOLIO if self._assignment.size[0] > LARGE_FROM else SMALL_PORTFOLIO

    @property
    def _sweeps(self) -> float:
        """Of each initial member in a first search."""
        count, places = self._assignment.size
        turns = 1 if self._tables.neighbourhood.scanning else SAMPLING_SWEEPS
        sweeps = min(count * INITIAL_SWEEPS * max(1, count / LARGE_FROM), SWEEP_BUDGET / count)
        return turns * sweeps * (places / count) ** SPARE_PLACES_POWER

    def _run(
        self,
        parameters: Parameters,
        size: int,
        seeds: Sequence[Ints],
        rng: np.random.Generator,
        work: int = WORK_PER_STEP,
    ) -> PlacementSteps:
        assignment, tables = self._assignment, self._tables
        count, places = assignment.size
        members = np.array([*seeds, *(rng.permutation(places)[:count] for _ in range(size - len(seeds)))])
        layout, states = tables.priced_layout(members[0]), np.zeros(1, STATE)
        states["cost"] = self._scaled_cost(members[0])
        states["best_cost"] = states["child_cost"] = reported = math.inf
        population = Population(
            members=members.astype(np.uint16),
            costs=np.full(size, np.inf),
            symmetries=assignment.symmetries.astype(np.uint16),
            child=np.zeros(count, np.uint16),
            scratch=np.zeros(places, np.uint16),
            stream=new_stream(rng),
        )
        ended = False
        while not ended:
            ended = evolve(layout, tables.neighbourhood, population, parameters, states, work)
            leader = population.costs.argmin()
            cost, placement = population.costs[leader], population.members[leader]
            if not ended and states["cost"][0] < cost:  # a long first annealing has a best so far, too
                cost, placement = states["cost"][0], layout.place[:count]
            yield placement.astype(np.int64) if cost < reported else None
            reported = min(reported, cost)
        return list(population.members[np.isfinite(population.costs)].astype(np.int64))

    def _worsenings(self, placement: Ints) -> np.ndarray:
        """The cost of each worsening exchange, scaled, and over its items' temperature scales."""
        assignment, count = self._assignment, len(placement)
        table = assignment.table(placement)
        alone = table - table[np.arange(count), placement][:, None]
        apart = assignment.distances[0][placement][:, placement]
        pairs = (
            alone[:, placement] + alone[:, placement].T + assignment.weights.sum(axis=0) * (apart + apart.T)
        )
        scales = self._tables.neighbourhood.temperature_scales
        into_empty = np.delete(alone, placement, axis=1) / scales[-1]
        changes = np.hstack([pairs / scales[:count], into_empty]) / scales[:count, None]
        noise = 1e3 * assignment.tolerance  # a small scale magnifies rounding
        return changes[changes > noise] * self._tables.scale


def _in_turn(portfolio: Mapping[Choice, int], index: int) -> Choice:
    turns = [choice for choice, weight in portfolio.items() for _ in range(weight)]
    return turns[index % len(turns)]
