"""What every kind of floor answers for: places, distances, broken rules and shapes to draw."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from flp.model.arrays import Floats
from flp.model.facilities import Facility
from flp.model.layout import Fault, Layout, Place
from flp.model.scene import Scene

if TYPE_CHECKING:
    from flp.model.problem import Problem


class Floor(ABC):
    """Immutable. Layouts that are handed to it have been through `checked`, and may be partial."""

    unit: str

    @property
    def ends(self) -> Collection[str]:
        """Names of parts of the floor itself at which a flow may start or end."""
        return ()

    @property
    @abstractmethod
    def figures(self) -> int:
        """About how many numbers it takes to write the floor down."""

    def places_for(self, facility: Facility) -> int:
        return 1

    @abstractmethod
    def check(self, problem: Problem) -> None:
        """Refuse facilities or pins that make no sense on this floor."""

    @abstractmethod
    def checked(self, problem: Problem, layout: Mapping[str, Iterable[Any]], subject: str) -> Layout:
        """The layout in canonical form, or a refusal that begins with `subject`."""

    @abstractmethod
    def carried(self, problem: Problem, layout: Layout, are_pins: bool) -> Layout:
        """The entries of a layout from before an edit that still mean something in the edited problem."""

    @abstractmethod
    def separations(self, problem: Problem, layout: Layout) -> Floats:
        """(n, n): the distance from each of the problem's names to each, in a whole layout."""

    @abstractmethod
    def neighbours(self, problem: Problem, layout: Layout) -> np.ndarray:
        """(n, n) of bool: which stand next to each other, in a whole layout."""

    def faults(self, problem: Problem, layout: Layout) -> list[Fault]:
        """The rules that a layout breaks. Every floor has pins, and a kind adds its own."""
        return [
            Fault(f"“{name}” is pinned to {self.describe(pin)}, but stands elsewhere.", (name,))
            for name, pin in problem.pins.items()
            if name in layout and not self.keeps_pin(pin, layout[name])
        ]

    def as_today(self, layout: Layout) -> Layout:
        """A checked layout as today's, for a floor that is not yet all as it is planned."""
        return layout

    def remarks(self, problem: Problem, layout: Layout | None = None) -> list[Fault]:
        """What is odd about the floor, with that layout's aisles, but makes no layout invalid."""
        return []

    @abstractmethod
    def scene(self, problem: Problem, layout: Layout) -> Scene: ...

    @abstractmethod
    def digest(self, problem: Problem) -> bytes:
        """All about the floor and the facilities that decides which layouts are allowed, and their cost."""

    @abstractmethod
    def in_words(self, problem: Problem) -> str: ...

    @abstractmethod
    def describe(self, places: Sequence[Place]) -> str:
        """Where one facility stands, in words."""

    @abstractmethod
    def distance_moved(self, before: Sequence[Place], after: Sequence[Place]) -> float: ...

    @abstractmethod
    def coordinates_table(self, problem: Problem, layout: Layout) -> list[dict[str, Any]]:
        """The rows with which an export says where everything stands."""

    def is_same_place(self, before: Sequence[Place], after: Sequence[Place]) -> bool:
        return set(before) == set(after)

    def keeps_pin(self, pin: Sequence[Place], places: Sequence[Place]) -> bool:
        return set(pin) <= set(places)

    @abstractmethod
    def collisions(self, first: Sequence[Sequence[Place]], second: Sequence[Sequence[Place]]) -> np.ndarray:
        """(first, second) of bool: whether two facilities cannot stand at those places at once."""

    def on_cells(self, problem: Problem) -> Problem:
        """The problem as the paper's methods can take it."""
        return problem
