"""What every kind of floor answers for: places, distances, broken rules and shapes to draw."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from typing import Any, Protocol

import numpy as np

from flp.model.arrays import Floats
from flp.model.facilities import USUAL_SHAPE, Facility, Needs, RoomShape
from flp.model.gaps import Gap
from flp.model.layout import Fault, Layout, Place
from flp.model.read_only import RecentValues
from flp.model.scene import Scene
from flp.model.settings import ShapeRule
from flp.model.vehicles import USUAL_NAME, Vehicle
from flp.model.wishes import Wish, WishDistances


class ProblemData(Protocol):
    """What a floor may read of its problem. `Problem` says what each of these is."""

    @property
    def names(self) -> tuple[str, ...]: ...
    @property
    def index(self) -> dict[str, int]: ...
    @property
    def weights(self) -> Floats: ...
    @property
    def floor(self) -> Floor: ...
    @property
    def facilities(self) -> dict[str, Facility]: ...
    @property
    def areas(self) -> Mapping[str, float]: ...
    @property
    def footprints(self) -> Mapping[str, tuple[float, float]]: ...
    @property
    def needs(self) -> Mapping[str, Needs]: ...
    @property
    def ratings(self) -> tuple[tuple[str, str, str], ...]: ...
    @property
    def strong_ratings(self) -> list[tuple[str, str, str]]: ...
    @property
    def wish_distances(self) -> WishDistances: ...
    @property
    def gaps(self) -> tuple[Gap, ...]: ...
    @property
    def fleet(self) -> tuple[Vehicle, ...]: ...
    @property
    def routed_weights(self) -> Floats: ...
    @property
    def driven_pairs(self) -> np.ndarray: ...
    @property
    def sizes(self) -> tuple[int, ...]: ...
    @property
    def has_blocks(self) -> bool: ...
    @property
    def shape(self) -> ShapeRule: ...
    @property
    def pins(self) -> Layout: ...
    @property
    def current(self) -> Layout: ...
    @property
    def measured(self) -> RecentValues[Any]: ...

    def is_whole(self, layout: Layout) -> bool: ...
    def __hash__(self) -> int: ...


class Floor(ABC):
    """Immutable. Layouts that are handed to it have been through `checked`, and may be partial."""

    unit: str

    is_plan = False  # in real units, with rectangles for places
    is_grid = False  # of square cells
    is_to_scale = True  # whether its scene can be measured
    kind_in_words = ""

    @property
    def ends(self) -> Collection[str]:
        """Names of parts of the floor itself at which a flow may start or end."""
        return ()

    @property
    def locations(self) -> list[str]:
        """What a facility's "must be at" may name."""
        return []

    @property
    def by_vehicle(self) -> bool:
        """Whether each trip is measured as its vehicle drives it."""
        return False

    @property
    def lays_aisles(self) -> bool:
        """Whether each proposal has aisles of its own."""
        return False

    @property
    def usual_vehicle(self) -> Vehicle:
        """The one that carries the flows of a problem that lists none."""
        return Vehicle(USUAL_NAME, 1.0)

    @property
    def usual_shape(self) -> RoomShape:
        """The limits on a room whose needs give none."""
        return USUAL_SHAPE

    @property
    def length_unit(self) -> str:
        """What a distance is counted in, as a word for a label."""
        return self.unit or "distance"

    @property
    @abstractmethod
    def figures(self) -> int:
        """About how many numbers it takes to write the floor down."""

    def places_for(self, facility: Facility) -> int:
        return 1

    @abstractmethod
    def with_metric(self, metric: str) -> Floor:
        """The floor with another measure of distance, by its name or as a Minkowski power."""

    @abstractmethod
    def check(self, problem: ProblemData) -> None:
        """Refuse facilities or pins that make no sense on this floor."""

    @abstractmethod
    def checked(self, problem: ProblemData, layout: Layout, subject: str) -> Layout:
        """The layout in canonical form, or a refusal that begins with `subject`."""

    @abstractmethod
    def carried(self, problem: ProblemData, layout: Layout, are_pins: bool) -> Layout:
        """The entries of a layout from before an edit that still mean something in the edited problem."""

    @abstractmethod
    def separations(self, problem: ProblemData, layout: Layout) -> Floats:
        """(n, n): the distance from each of the problem's names to each, in a whole layout."""

    def trip_distances(self, problem: ProblemData, layout: Layout) -> Floats:
        """(vehicles, n, n): the separations for each vehicle of the problem's fleet."""
        return self.separations(problem, layout)[np.newaxis]

    @abstractmethod
    def neighbours(self, problem: ProblemData, layout: Layout) -> np.ndarray:
        """(n, n) of bool: which stand next to each other, in a whole layout."""

    def wishes(self, problem: ProblemData, layout: Layout) -> list[Wish]:
        """An A or an E is met by standing next to each other, and an X by not doing so."""
        beside = self.neighbours(problem, layout)
        distances = self.separations(problem, layout)
        found = []
        for first, second, letter in problem.strong_ratings:
            pair = problem.index[first], problem.index[second]
            is_met = not beside[pair] if letter == "X" else bool(beside[pair])
            found.append(Wish(first, second, letter, is_met, float(distances[pair])))
        return found

    def keeps_rules(self, problem: ProblemData, layout: Layout) -> bool:
        return not self.faults(problem, layout)

    def faults(self, problem: ProblemData, layout: Layout) -> list[Fault]:
        """The rules that a layout breaks. Every floor has pins."""
        return [
            Fault(f"“{name}” is pinned to {self.describe(pin)}, but stands elsewhere.", (name,))
            for name, pin in problem.pins.items()
            if name in layout and not self.keeps_pin(pin, layout[name])
        ]

    def remarks(self, problem: ProblemData, layout: Layout | None = None) -> list[Fault]:
        """What is odd about the floor, with that layout's aisles, but makes no layout invalid."""
        return []

    def as_planned(self) -> Floor:
        """The floor once all that is planned for it has been built."""
        return self

    @abstractmethod
    def scene(self, problem: ProblemData, layout: Layout) -> Scene: ...

    @abstractmethod
    def digest(self, problem: ProblemData) -> bytes:
        """All about the floor and the facilities that decides which layouts are allowed, and their cost."""

    @abstractmethod
    def in_words(self, problem: ProblemData) -> str: ...

    @abstractmethod
    def describe(self, places: Sequence[Place]) -> str:
        """Where one facility stands, in words."""

    @abstractmethod
    def distance_moved(self, before: Sequence[Place], after: Sequence[Place]) -> float: ...

    @abstractmethod
    def coordinates_table(self, problem: ProblemData, layout: Layout) -> list[dict[str, Any]]:
        """The rows with which an export says where everything stands."""

    def is_same_place(self, before: Sequence[Place], after: Sequence[Place]) -> bool:
        return set(before) == set(after)

    def keeps_pin(self, pin: Sequence[Place], places: Sequence[Place]) -> bool:
        return set(pin) <= set(places)

    @abstractmethod
    def collisions(self, first: Sequence[Sequence[Place]], second: Sequence[Sequence[Place]]) -> np.ndarray:
        """(first, second) of bool: whether two facilities cannot stand at those places at once."""

    def cells_for_study(self, count: int) -> Floor:
        """The floor on which the paper's methods place so many facilities."""
        return self
