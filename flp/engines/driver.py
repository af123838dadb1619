"""The default solver's driver: independent searches of growing effort on all workers, and a try at a proof.

Search k depends only on the seed and k. Unless the clock, a target or Cancel ends the work, the
verdict is drawn from the searches in their order, so it is the same on any number of workers.
Under a time limit, some searchers are given searches of just the length that is left.
"""

import math
import time
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from flp.analysis.differences import faults_of_staying
from flp.engines.interfaces import Searcher, Steps
from flp.engines.seeding import gains_from_links
from flp.engines.workers import Ended, Workers, advance
from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.layout import Layout
from flp.model.settings import Settings
from flp.search.stopping import STOPPED_EARLY, StopRule
from flp.starts.anchors import anchors_of
from flp.starts.snapping import rotations

BOUND_PROOF = "a lower bound"
PROOF_AFTER = 2  # searches: enough for an incumbent that prunes well
AGREEMENT, LEAST_SEARCHES = 4, 8  # so many searches ending at one cost, out of at least so many, settle it
MAX_LEVEL = 12  # 4,096 times the first search: hours of work, in searches that still end
RUNS_OF_GROWING_LEVEL = 2  # where the number of runs is set, the later ones are all alike
STRETCH_MARGIN = 1.2  # a part of each search does not grow with its level, so a long one ends early
MOST_STRETCH = 32  # times the longest search so far: the length of a longer one is hard to foresee
FEWEST_PLOTTED = 4  # facilities; a plot of fewer tells nothing
WITHOUT_LINKS_EVERY = 3  # of the searches on a large plan, in case its plots mislead
SPARSE_LINKS = 4  # for each facility; beyond that a scatter plot says little, unless the problem is large
LARGE_FROM = 200  # facilities; a search from random starts is then slow to reach what any plot gives
STALL_FACTOR = 3  # times the effort that found the best cost; more seldom finds a better one
MAX_CANDIDATES = 200  # weighed as alternatives; fewer beyond 100 facilities, where each takes longer

Solution = Any  # in the searcher's own form
Report = Callable[[float, int, Callable[[], Layout] | None], object]
"""Told the best cost so far, the number of runs finished, and how to get that layout, once there is one."""


@dataclass
class Search:
    steps: Steps[Solution]
    level: float = 0.0
    began: float = 0.0
    seconds: float = 0.0  # that it took, once it has ended
    best: Solution | None = None
    cost: float = math.inf  # with the charges for moves
    plain_cost: float = math.inf
    effort: int = 0
    ended: bool = False
    others: list[Solution] = field(default_factory=list)


@dataclass(frozen=True)
class Outcome:
    best: Solution
    costs: tuple[float, ...]
    stopped: str
    candidates: tuple[Solution, ...] = ()  # for alternatives, cheapest first
    lower_bound: float | None = None
    proof: str | None = None


def same_cost(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=1e-11)


def latest(candidates: list[Solution], facilities: int) -> list[Solution]:
    return candidates[-MAX_CANDIDATES * 100 // max(100, facilities) :]


class Driver:
    def __init__(
        self,
        searcher: Searcher[Any],
        settings: Settings,
        stop: StopRule,
        workers: Workers,
        report: Report,
    ) -> None:
        self._searcher, self._settings, self._stop = searcher, settings, stop
        self._workers, self._report = workers, report
        self._searches: list[Search] = []
        self._judged = 0  # searches, from the first on, that have ended and been taken into account
        self._outside = Search(searcher.prepare(self._rng(0)))  # holds the best layout that no search found
        self._bound = searcher.lower_bound(thorough=False)
        self._goal = max(
            (goal for goal in (settings.target, self._bound) if goal is not None), default=-math.inf
        )
        self._proof: str | None = None
        self._gains_from_links = searcher.follows_plots and gains_from_links(searcher.problem)

    def solve(self) -> Outcome:
        problem = self._searcher.problem
        if problem.current_cost is not None and not faults_of_staying(problem):
            self._record(self._outside, self._searcher.solution(problem.current.as_proposal()))
        while not self._outside.ended and not self._interruption():
            self._record(self._outside, self._workers.call(advance, self._outside.steps))
        stopped = self._search()
        counted = (
            self._searches if stopped in ("cancelled", "time", "target") else self._searches[: self._judged]
        )
        leader = self._leader(counted)
        if leader.best is None:
            raise InputError(STOPPED_EARLY) if stopped == "cancelled" else self._searcher.failure()
        if stopped != "target" and self._judged < PROOF_AFTER:
            self._bound = self._searcher.lower_bound(thorough=True)
        proof = self._proof or (BOUND_PROOF if self._meets_bound(leader.cost) else None)
        found = [search for search in counted if search.best is not None]
        candidates = [each for search in found for each in (search.best, *search.others) if each is not None]
        bound = leader.cost if proof else self._bound
        return Outcome(
            leader.best,
            tuple(search.plain_cost for search in found) or (leader.plain_cost,),
            "proved" if proof and stopped != "target" else stopped,
            tuple(sorted(latest(candidates, len(problem.names)), key=self._searcher.cost)),
            None if problem.move_charges else bound,  # with the charges, it bounds no cost
            proof,
        )

    def _search(self) -> str:
        """Keep every worker on a search until there is a reason to stop, and return that reason."""
        running: dict[Future[Any], Search] = {}
        waiting: list[Search] = []
        try:
            while not (reason := self._interruption() or self._judge()):
                while len(running) + len(waiting) < self._workers.count and (search := self._new_search()):
                    waiting.append(search)
                running.update({self._workers.executor.submit(advance, each.steps): each for each in waiting})
                waiting.clear()
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    self._record(search := running.pop(future), future.result())
                    if not search.ended:
                        waiting.append(search)
            return reason
        finally:
            for future in running:
                future.cancel()

    def _new_search(self) -> Search | None:
        index, runs = len(self._searches), self._settings.runs
        if index == runs:
            return None
        level = self._level(index)
        self._searches.append(Search(self._steps(index, level), level, time.perf_counter()))
        return self._searches[-1]

    def _level(self, index: int) -> float:
        step = self._searcher.level_step
        if self._settings.runs is not None:
            return step * min(index, RUNS_OF_GROWING_LEVEL)
        timed = [search for search in self._searches if search.seconds]
        follows_clock = self._searcher.fills_time and self._settings.seconds is not None
        if not follows_clock or not timed:
            return min(step * index, MAX_LEVEL)
        longest = max(timed, key=lambda search: search.level)
        left = max(self._stop.deadline - time.perf_counter(), 1e-9)
        stretch = min(STRETCH_MARGIN * left / longest.seconds, MOST_STRETCH)
        return float(np.clip(longest.level + math.log2(stretch), 0, MAX_LEVEL))

    def _steps(self, index: int, level: float) -> Steps[Solution]:
        rng = self._rng(1 + index)
        return (yield from self._searcher.search(index, level, rng, self._plots(index, rng), self._goal))

    def _plots(self, index: int, rng: np.random.Generator) -> list[Floats]:
        """Scatter plots to seed a search. Unless the user asks for them, some searches go without."""
        problem, plots, start = self._searcher.problem, self._searcher.plots, self._settings.start
        count = len(problem.names)
        takes_links = start is None and index % WITHOUT_LINKS_EVERY != 2 and self._gains_from_links
        if start in ("links", "rotlinks") or takes_links:
            return [plots.links.scatter(plots.links_settings(self._settings.links), rng).points]
        if start == "spectral" and len(anchors_of(problem).numbers):  # which no search would turn
            return list(rotations(plots.spectral, rng.uniform(0, 360, 1)))
        if start == "spectral":
            return [plots.spectral]
        if start == "random" or index % 2 or count < FEWEST_PLOTTED or not self._searcher.seeds_itself:
            return []
        if problem.link_count <= SPARSE_LINKS * count:
            return [plots.spectral, plots.hops]
        return [plots.spectral] if count > LARGE_FROM else []

    def _record(self, search: Search, step: Solution | Ended | None) -> None:
        search.effort += 1
        if isinstance(step, Ended):
            search.ended, search.others = True, list(step.value or ())
            search.seconds = time.perf_counter() - search.began
        elif step is not None:
            self._offer(search, step)
        leader = self._leader(self._searches)
        layout = None if leader.best is None else partial(self._searcher.layout, leader.best)
        self._report(leader.plain_cost, self._judged, layout)

    def _offer(self, search: Search, solution: Solution) -> None:
        if (cost := self._searcher.cost(solution)) < search.cost:
            search.best, search.cost, search.plain_cost = solution, cost, cost
            if self._searcher.problem.move_charges or not self._searcher.ranks_by_cost:
                search.plain_cost = self._searcher.plain_cost(solution)
            search.ended = search.ended or (search is not self._outside and cost <= self._goal)

    def _interruption(self) -> str | None:
        cost = self._leader(self._searches).plain_cost
        if self._stop.reached(cost):
            return "target"
        reason = self._stop.interruption()
        return None if reason == "time" and cost == math.inf and not self._judged else reason

    def _judge(self) -> str | None:
        """Take in each search that has ended in its turn, and tell if the work is then done."""
        settings = self._settings
        while self._judged < len(self._searches) and self._searches[self._judged].ended:
            self._judged += 1
            judged = self._searches[: self._judged]
            if self._judged == PROOF_AFTER:
                self._try_proof(self._leader(judged))
            if settings.runs is not None:
                if self._judged == settings.runs:
                    return "runs"
            elif self._proof or self._meets_bound(self._leader(judged).cost):
                return "proved"
            elif settings.seconds is None and (verdict := _verdict(judged, *self._searcher.patience)):
                return verdict
        return self._interruption()

    def _try_proof(self, leader: Search) -> None:
        self._bound = self._workers.call(self._searcher.lower_bound, True)
        if leader.best is None or self._meets_bound(leader.cost):
            return
        steps: Iterator[None] = self._searcher.prove(leader.best)
        while not self._interruption():
            if isinstance(step := self._workers.call(advance, steps), Ended):
                best, self._proof = step.value
                self._offer(self._outside, best)
                return

    def _leader(self, searches: list[Search]) -> Search:
        return min([self._outside, *searches], key=lambda search: search.cost)

    def _meets_bound(self, cost: float) -> bool:
        return self._bound is not None and (cost <= self._bound or same_cost(cost, self._bound))

    def _rng(self, number: int) -> np.random.Generator:
        return np.random.default_rng([self._settings.seed, number])


def _verdict(searches: list[Search], least_steps: int, most_steps: int) -> str | None:
    """Why more time is unlikely to help, if it is."""
    best = min(search.cost for search in searches)
    agreeing = [number for number, search in enumerate(searches) if same_cost(search.cost, best)]
    if len(searches) >= LEAST_SEARCHES and len(agreeing) >= AGREEMENT:
        return "agreed"
    effort = sum(search.effort for search in searches)
    needed = sum(search.effort for search in searches[: agreeing[0] + 1])
    return "stalled" if effort >= min(most_steps, max(least_steps, STALL_FACTOR * needed)) else None
