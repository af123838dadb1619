"""The three things that a kind of floor can offer. Each is safe to share between threads."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, TypeAlias, TypeVar

import numpy as np

from flp.analysis.differences import faults_of_staying
from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.layout import Layout, Place
from flp.model.owners import Owners, decode, encode, owners_cost
from flp.model.problem import Problem
from flp.model.settings import AnnealSettings
from flp.model.words import joined
from flp.search.stopping import NEVER, STOPPED_EARLY, Checkpoint, StopRule
from flp.starts.plots import Plots

Solution = TypeVar("Solution")
"""A layout in a searcher's own form. The driver passes it on and never looks into it."""

Steps: TypeAlias = Generator[Solution | None, None, Sequence[Solution] | None]
"""Work in short steps. Each yields a better solution or None, and the end may return other good ones."""


class Searcher(ABC, Generic[Solution]):
    """The default solver's searches for one problem. No solution moves more than `max_moves` facilities."""

    notes: tuple[str, ...] = ()
    seeds_itself = True  # with scatter plots, where no start is chosen
    follows_plots = True  # whether a start that is chosen has any effect
    ranks_by_cost = True  # False where `cost` may hold more than the problem's cost and the charges
    level_step = 0.5  # from one search to the next
    fills_time = False  # whether one search that takes all the time allowed beats several shorter ones
    patience: tuple[int, int]  # the least and the most steps after which the driver gives up

    def __init__(self, problem: Problem, max_moves: int | None = None) -> None:
        self.problem, self.max_moves = problem, max_moves

    @cached_property
    def plots(self) -> Plots:
        return Plots(self.problem)

    @abstractmethod
    def cost(self, solution: Solution) -> float:
        """The problem's objective, which holds the charges for moves. Bounds and proofs are of this."""

    def plain_cost(self, solution: Solution) -> float:
        """The problem's cost, without all that the objective adds to it."""
        return self.problem.unchecked_cost(self.layout(solution))

    @abstractmethod
    def layout(self, solution: Solution) -> Layout: ...

    @abstractmethod
    def solution(self, layout: Layout) -> Solution | None:
        """None for a valid layout that is still no answer, such as one without the aisles asked for."""

    def warm_up(self) -> float:
        """Compile the kernels that only the searcher's own tables can choose. Returns the seconds taken."""
        return 0.0

    def prepare(self, rng: np.random.Generator) -> Steps[Solution]:
        """What is done once, before the searches."""
        yield None
        return None

    @abstractmethod
    def search(
        self, index: int, level: float, rng: np.random.Generator, plots: Sequence[Floats], target: float
    ) -> Steps[Solution]:
        """One independent search, seeded by the scatter plots. Each level doubles its effort."""

    @abstractmethod
    def limited_moves(self, limit: int, rng: np.random.Generator) -> Iterator[dict[int, Solution]]:
        """The best solutions so far, by the number of facilities that they move from today's layout."""

    def too_few_moves(self) -> InputError:
        faults = faults_of_staying(self.problem)
        cause = faults[0].sentence if faults else ""
        failure = f"No layout was found that moves at most {self.max_moves} and breaks no further rule."
        return InputError(joined(failure, cause, "Allow more moves."))

    def lower_bound(self, thorough: bool) -> float | None:
        return None

    def prove(self, incumbent: Solution) -> Generator[None, None, tuple[Solution, str | None]]:
        """The best solution known afterwards, and the name of the proof that it is optimal, if any."""
        yield
        return incumbent, None

    def failure(self) -> InputError:
        """What to tell the user when no search has found a valid layout."""
        return InputError(STOPPED_EARLY)


class OwnersSearcher(Searcher[Owners]):
    """For floors of numbered places."""

    def cost(self, solution: Owners) -> float:
        charge = self.problem.charge(self.layout(solution)) if self.problem.move_charges else 0.0
        return owners_cost(self.problem, solution) + charge

    def plain_cost(self, solution: Owners) -> float:
        return owners_cost(self.problem, solution)

    def layout(self, solution: Owners) -> Layout:
        return decode(self.problem, solution)

    def solution(self, layout: Layout) -> Owners:
        return encode(self.problem, layout)


@dataclass(frozen=True)
class Snapped:
    """The cheapest rotation of a plot on the floor, and the cost at each angle tried."""

    start: Any
    angles: Floats
    costs: Floats

    @property
    def angle(self) -> float:
        return float(self.angles[self.costs.argmin()])


class PaperMethods(ABC):
    """The paper's starts, CRAFT and annealing, on a floor of numbered places. A start is opaque."""

    notes: tuple[str, ...] = ()

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def __reduce__(self) -> tuple[type, tuple[Problem]]:
        return type(self), (self.problem,)  # a cluster rebuilds the tables faster than it receives them

    @cached_property
    def plots(self) -> Plots:
        return Plots(self.problem)

    @abstractmethod
    def random_start(self, rng: np.random.Generator, stop: StopRule = NEVER) -> Any: ...

    @abstractmethod
    def snap(
        self, points: Floats, angles: Floats, optimal: bool, rng: np.random.Generator, stop: StopRule = NEVER
    ) -> Snapped: ...

    @abstractmethod
    def owners(self, start: Any) -> Owners: ...

    def costs(self, layouts: Sequence[Owners]) -> Floats:
        return np.array([owners_cost(self.problem, layout) for layout in layouts])

    @abstractmethod
    def craft(self, start: Any, checkpoint: Checkpoint) -> Owners: ...

    @abstractmethod
    def anneal(
        self, start: Any, settings: AnnealSettings, rng: np.random.Generator, checkpoint: Checkpoint
    ) -> Owners: ...

    def has_brief_runs(self, settings: AnnealSettings) -> bool:
        """Whether runs are so short that several should be made in one go, with no checkpoint."""
        return False

    def craft_each(self, starts: Sequence[Any], checkpoint: Checkpoint) -> list[Owners]:
        return [self.craft(start, checkpoint) for start in starts]

    def anneal_each(
        self,
        starts: Sequence[Any],
        settings: AnnealSettings,
        rngs: Sequence[np.random.Generator],
        checkpoint: Checkpoint,
    ) -> list[Owners]:
        return [
            self.anneal(start, settings, rng, checkpoint) for start, rng in zip(starts, rngs, strict=True)
        ]


class Editor(ABC):
    """Changes made by hand."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    @abstractmethod
    def drop(self, layout: Layout, name: str, place: Place) -> Layout:
        """The layout after a facility is dragged to a place."""

    def tidy(self, layout: Layout) -> Layout:
        """The layout with its broken rules mended by the least movement."""
        raise InputError("Only a plan in real units can be tidied up. Solve again instead.")

    def _check_unpinned(self, layout: Layout, name: str, place: Place) -> None:
        for involved in (name, *(other for other, places in layout.items() if place in places)):
            if involved in self.problem.pins:
                raise InputError(f"“{involved}” is pinned. Unpin it first.")
