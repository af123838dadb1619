"""The one door to the searches for departments of different sizes."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.floors.block_rules import block_faults
from flp.model.owners import Owners, encode
from flp.model.problem import Problem
from flp.model.settings import AnnealSettings
from flp.search.cells import annealing, craft, editing, limited, warmup
from flp.search.cells.choice import representations
from flp.search.cells.diagnosis import diagnose
from flp.search.cells.feasibility import check_feasible
from flp.search.cells.goal import Goal, cost_of, flow_goal
from flp.search.cells.notes import shape_notes
from flp.search.cells.race import race
from flp.search.cells.site import Site
from flp.search.cells.starts import Start, draw_towards, follow_points
from flp.search.cells.walk import Representation, base_work

MOST_BASE_WORK = 4e9
FALLBACK_LEVELS = 3


class BlockSearch:
    """Every plan that it returns is valid, and depends only on the arguments; threads may share it.

    Raises InputError if the areas or the shape rule plainly cannot be met.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._site = Site.whole(problem)
        if len(self._site.movers):
            check_feasible(self._site)
        self.notes = shape_notes(problem)

    def warm_up(self) -> None:
        warmup.warm_up()

    def random_start(self, rng: np.random.Generator) -> Start:
        return self.start_from(rng.random((len(self.problem.names), 2)), rng)

    def start_from(self, points: Floats, rng: np.random.Generator) -> Start:
        """A plan that follows a scatter plot: an (x, y) for each facility, y downwards, at any scale."""
        if self._choices:
            points = self._site.fitted(np.asarray(points, np.float64))
            if start := follow_points(self._choices, points, rng):
                return start
        if self._fallback is None:
            raise self.failure()
        return draw_towards(self._fallback, points, rng)

    def craft(self, start: Start) -> Owners:
        return craft.craft(self._site, self._goal, start.owners) if self._choices else start.owners

    def anneal(self, start: Start, settings: AnnealSettings, rng: np.random.Generator) -> Owners:
        return annealing.anneal(start, self._goal, settings, rng) if self._choices else start.owners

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

    def failure(self) -> InputError:
        """What to tell the user when no search found a valid plan. It searches briefly for a remedy."""
        return InputError(self._diagnosis)

    def exchange(self, owners: Owners, first: int, second: int) -> Owners:
        """The plan after two facilities change places; those that need not give way keep their cells."""
        return editing.exchange(self._site, owners, first, second)

    def relocate(self, owners: Owners, facility: int, place: int) -> Owners:
        """The plan after a facility moves so as to cover a place."""
        return editing.relocate(self._site, owners, facility, place)

    def limited_moves(self, limit: int, rng: np.random.Generator) -> Iterator[dict[int, Owners]]:
        """In short steps, the best plan so far in which at most k facilities leave today's cells, by k.

        Where pins contradict today's layout, the table lacks the values of k that are too small.
        """
        return limited.limited_moves(self._site, limit, rng)

    def _improvements(
        self, level: int, rng: np.random.Generator, seeds: Sequence[Floats]
    ) -> Iterator[Start | None]:
        if self._given:
            yield self._given
        if not self._choices:
            return
        if self._given:  # on a floor too tight to pack anew, exchanges may be the only way forward
            exchanged = self.craft(self._given)
            yield Start(exchanged, cost_of(self._site, exchanged))
        plots = [self._site.fitted(np.asarray(seed, np.float64)) for seed in seeds]
        score, work = math.inf, min(base_work(len(self._site.movers)), MOST_BASE_WORK) * 2**level
        for walk in race(self._choices, self._goal, work, rng, plots):
            yield Start.of(walk) if walk.score < score else None
            score = walk.score

    @cached_property
    def _choices(self) -> list[Representation]:
        return representations(self._site) if len(self._site.movers) else []

    @cached_property
    def _goal(self) -> Goal:
        return flow_goal(self._site)

    @cached_property
    def _given(self) -> Start | None:
        """The plan that needs no search: the pins if they fix everything, or else today's if it is valid."""
        owners = encode(self.problem, self.problem.current) if self._choices else self._site.kept
        return None if block_faults(self.problem, owners) else Start(owners, cost_of(self._site, owners))

    @cached_property
    def _fallback(self) -> Start | None:
        """The first valid plan of a fixed search, for floors on which a sketch is rarely mended."""
        for level in range(FALLBACK_LEVELS):
            for start in self._improvements(level, np.random.default_rng(level), ()):
                if start and start.genes is not None:
                    return start
        return self._given

    @cached_property
    def _diagnosis(self) -> str:
        return str(diagnose(self._site))
