"""What a run needs of a problem, whether its facilities take one place each or cover blocks of cells."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.problem import Owners, Problem
from flp.model.settings import AnnealSettings, LinksSettings
from flp.search.stopping import Checkpoint
from flp.starts.links import Links
from flp.starts.spectral import hop_plot, spectral_plot

Steps = Generator[Owners | None, None, Sequence[Owners] | None]
"""Work in short steps. Each yields a better layout or None, and the end may return other good ones."""


@dataclass(frozen=True)
class Snapped:
    """The cheapest rotation of a plot on the floor, and the cost at each angle tried."""

    start: Any  # in the engine's own form
    angles: Floats
    costs: Floats

    @property
    def angle(self) -> float:
        return float(self.angles[self.costs.argmin()])


class Engine(ABC):
    """Safe to share between threads. Starts are in a form of its own, and layouts are Owners."""

    notes: tuple[str, ...] = ()
    patience: tuple[int, int]  # the least and the most steps after which the default solver gives up

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def __reduce__(self) -> tuple[type, tuple[Problem]]:
        return type(self), (self.problem,)  # a cluster rebuilds the tables faster than it receives them

    @cached_property
    def links(self) -> Links:
        return Links(self.problem)

    @cached_property
    def spectral_plot(self) -> Floats:
        return spectral_plot(self.problem)

    @cached_property
    def hop_plot(self) -> Floats:
        return hop_plot(self.problem)

    def links_settings(self, chosen: LinksSettings | None = None) -> LinksSettings:
        return chosen or self.problem.links_settings or self.links.derived_settings()

    @abstractmethod
    def random_start(self, rng: np.random.Generator) -> Any: ...

    @abstractmethod
    def snap(self, points: Floats, angles: Floats, optimal: bool, rng: np.random.Generator) -> Snapped: ...

    @abstractmethod
    def owners(self, start: Any) -> Owners: ...

    @abstractmethod
    def craft(self, start: Any, checkpoint: Checkpoint) -> Owners: ...

    @abstractmethod
    def anneal(
        self, start: Any, settings: AnnealSettings, rng: np.random.Generator, checkpoint: Checkpoint
    ) -> Owners: ...

    @abstractmethod
    def warm_up_search(self) -> float:
        """Compile what `prepare` and `search` will need. Returns the seconds that compiling took."""

    @abstractmethod
    def prepare(self, rng: np.random.Generator) -> Steps:
        """What the default solver does once, before its searches."""

    @abstractmethod
    def search(
        self, index: int, level: float, rng: np.random.Generator, plots: Sequence[Floats], target: float
    ) -> Steps:
        """One independent search of the default solver, seeded by the scatter plots."""

    @abstractmethod
    def is_allowed(self, owners: Owners) -> bool: ...

    @abstractmethod
    def limited_moves(self, limit: int, rng: np.random.Generator) -> Iterator[dict[int, Owners]]:
        """The best layouts so far, by the number of facilities that they move from today's."""

    @abstractmethod
    def drop(self, owners: Owners, facility: int, place: int) -> Owners:
        """The layout after a facility is dragged to a place, in exchange for whatever is there."""

    def lower_bound(self, thorough: bool) -> float | None:
        return None

    def prove(self, incumbent: Owners) -> Generator[None, None, tuple[Owners, str | None]]:
        yield
        return incumbent, None

    def failure(self) -> InputError:
        return InputError("The search was stopped before it had found a layout.")
