"""The one door to the searches for departments of different sizes."""

import itertools
import math
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.grid.block_rules import block_faults
from flp.model.owners import Owners, encode
from flp.model.problem import Problem
from flp.model.settings import AnnealSettings
from flp.search.cells import annealing, craft, editing, few_moves, warmup
from flp.search.cells.chain import Representation, base_work
from flp.search.cells.choice import representations
from flp.search.cells.diagnosis import diagnose
from flp.search.cells.feasibility import check_feasible
from flp.search.cells.instance import Instance
from flp.search.cells.notes import shape_notes
from flp.search.cells.objective import Objective, cost_of, flow_objective
from flp.search.cells.portfolio import run_portfolio
from flp.search.cells.starts import Start, follow_points, pull_towards
from flp.search.stopping import NEVER, STOPPED_EARLY, Checkpoint, StopRule, carry_on

MOST_BASE_WORK = 4e9  # so that a first search ends within seconds, however many the blocks
MOVES_WORK_FACTOR = 4  # times the base work: the choice of who moves is searched too
FALLBACK_LEVELS = 3  # searches of doubling work, before a start gives up
CRAFT_STEP_WORK = 3e8  # of a step of exchanges in today's layout, each of which costs about facilities³


class BlockSearch:
    """Every plan that it returns is valid, and unless stopped depends only on the arguments.

    Threads may share it. Raises InputError if the areas or the shape rule plainly cannot be met.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._instance = Instance.whole(problem)
        if len(self._instance.movers):
            check_feasible(self._instance)
        self.notes = shape_notes(problem)
        self._latest: Start | None = None
        self._fallback: Start | None = None
        self._fallback_sought = False

    def warm_up(self) -> None:
        warmup.warm_up()

    def random_start(self, rng: np.random.Generator, stop: StopRule = NEVER) -> Start:
        return self.start_from(rng.random((len(self.problem.names), 2)), rng, stop)

    def start_from(self, points: Floats, rng: np.random.Generator, stop: StopRule = NEVER) -> Start:
        """A plan that follows a scatter plot: an (x, y) for each facility, y downwards, at any scale.

        If stopped, it is any valid plan that is known. Until there is one, only Cancel stops it.
        """

        def checkpoint() -> bool:
            reason = stop.interruption()
            return reason is None or (reason == "time" and not (self._latest or self._given))

        start = None
        if self._choices:
            points = self._instance.fitted(np.asarray(points, np.float64))
            start = follow_points(self._choices, points, rng, checkpoint)
        if start is None and (fallback := self._find_fallback(checkpoint)):
            start = pull_towards(fallback, points, rng, checkpoint)
        if start is None and checkpoint():
            raise self.failure()
        self._latest = start = start or self._latest or self._given
        if start is None:
            raise InputError(STOPPED_EARLY)
        return start

    def craft(self, start: Start, checkpoint: Checkpoint = carry_on) -> Owners:
        owners = start.owners
        if not self._choices:
            return owners
        for owners in craft.craft(self._instance, self._objective, start.owners):
            if not checkpoint():
                return owners
        return owners

    def anneal(
        self,
        start: Start,
        settings: AnnealSettings,
        rng: np.random.Generator,
        checkpoint: Checkpoint = carry_on,
    ) -> Owners:
        if not self._choices:
            return start.owners
        return annealing.anneal(start, self._objective, settings, rng, checkpoint)

    def search(
        self, level: int, rng: np.random.Generator, seeds: Sequence[Floats] = ()
    ) -> Iterator[Owners | None]:
        """One search in short steps, which yield a cheaper plan or None. Each level doubles the work."""
        least = math.inf
        for start in self._improvements(level, rng, seeds):
            if start is None or start.cost >= least:
                yield None
            else:
                least = start.cost
                yield start.owners

    def search_moves(
        self, index: int, level: int, limit: int, rng: np.random.Generator, seeds: Sequence[Floats] = ()
    ) -> Iterator[Owners | None]:
        """Like `search`, but it minds the charges for moves, and makes at most `limit`.

        Searches build up from today's layout. If all may move, every other one comes down from a free plan.
        """
        frontier, best = few_moves.Frontier(self._instance, limit, rng), None
        work = MOVES_WORK_FACTOR * min(base_work(frontier.limit), MOST_BASE_WORK) * 2**level
        afresh = index % 2 and limit >= len(self.problem.names)
        first = self.search(level, rng, seeds) if afresh else frontier.grow(work)
        for plan in itertools.chain([None], first, frontier.deepen(work / 2)):
            if plan is not None:
                frontier.keep(plan)
            leader = frontier.plans.get(frontier.limit)
            yield None if leader is best else leader
            best = leader

    def failure(self) -> InputError:
        """What to tell the user when no search found a valid plan. It searches briefly for a remedy."""
        return InputError(self._diagnosis)

    def exchange(self, owners: Owners, first: int, second: int) -> Owners:
        """The plan after two facilities change places; those that need not give way keep their cells."""
        return editing.exchange(self._instance, owners, first, second)

    def relocate(self, owners: Owners, facility: int, place: int) -> Owners:
        """The plan after a facility moves so as to cover a place."""
        return editing.relocate(self._instance, owners, facility, place)

    def limited_moves(self, limit: int, rng: np.random.Generator) -> Iterator[dict[int, Owners]]:
        """In short steps, the best plan so far in which at most k facilities leave today's cells, by k.

        Where pins contradict today's layout, the table lacks the values of k that are too small.
        """
        return few_moves.limited_moves(self._instance, limit, rng)

    def _improvements(
        self, level: int, rng: np.random.Generator, seeds: Sequence[Floats]
    ) -> Iterator[Start | None]:
        if self._given:
            yield self._given
        if not self._choices:
            return
        if self._given:  # on a floor too tight to pack anew, exchanges may be the only way forward
            exchanged, per_step = (
                self._given.owners,
                math.ceil(CRAFT_STEP_WORK / len(self.problem.names) ** 3),
            )
            for count, exchanged in enumerate(
                craft.craft(self._instance, self._objective, self._given.owners), 1
            ):
                if count % per_step == 0:
                    yield Start(exchanged, cost_of(self._instance, exchanged))
            yield Start(exchanged, cost_of(self._instance, exchanged))
        plots = [self._instance.fitted(np.asarray(seed, np.float64)) for seed in seeds]
        score, work = math.inf, min(base_work(len(self._instance.movers)), MOST_BASE_WORK) * 2**level
        for chain in run_portfolio(self._choices, self._objective, work, rng, plots):
            yield Start.of(chain) if chain.score < score else None
            score = chain.score

    def _find_fallback(self, checkpoint: Checkpoint) -> Start | None:
        """The first valid plan of a fixed search, which is kept: for floors that are hard to repair."""
        if not self._fallback_sought:
            searches = (self._improvements(k, np.random.default_rng(k), ()) for k in range(FALLBACK_LEVELS))
            found = self._given
            for start in itertools.chain.from_iterable(searches):
                if start and start.encoding is not None:
                    found = start
                    break
                if not checkpoint():
                    return None
            self._fallback, self._fallback_sought = found, True
        return self._fallback

    @cached_property
    def _choices(self) -> list[Representation]:
        return representations(self._instance) if len(self._instance.movers) else []

    @cached_property
    def _objective(self) -> Objective:
        return flow_objective(self._instance)

    @cached_property
    def _given(self) -> Start | None:
        """The plan that needs no search: the pins if they fix everything, or else today's if it is valid."""
        owners = encode(self.problem, self.problem.current) if self._choices else self._instance.kept
        return None if block_faults(self.problem, owners) else Start(owners, cost_of(self._instance, owners))

    @cached_property
    def _diagnosis(self) -> str:
        return str(diagnose(self._instance))
