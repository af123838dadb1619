"""What a grid and a table of distances share: a finite list of places."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Iterable, Sequence
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np

from flp.model.arrays import Floats, Ints
from flp.model.errors import InputError
from flp.model.floor import Floor, ProblemData
from flp.model.layout import Cell, Layout, Place
from flp.model.limits import MAX_PLACES


def describe_place(place: Place) -> str:
    """A place as people count it: rows and columns from 1."""
    return f"“{place}”" if isinstance(place, str) else f"row {place[0] + 1}, column {place[1] + 1}"


class FloorOfPlaces(Floor):
    places: tuple[Any, ...]
    distances: Floats
    points: Floats  # (places, 2): x and y on a map, with y downwards
    cell_of: dict[Place, Cell]  # the row and column in which the scene shows each place

    @cached_property
    def index(self) -> dict[Place, int]:
        return {place: number for number, place in enumerate(self.places)}

    def place_at(self, cell: Cell) -> Place | None:
        return next((place for place, drawn in self.cell_of.items() if drawn == cell), None)

    @property
    def cell_coordinates(self) -> Ints | None:
        """(places, 2): the row and the column of each, where the places are cells."""
        return None

    @property
    def is_separable(self) -> bool:
        """Whether a distance is the rows plus the columns between two cells."""
        return False

    @abstractmethod
    def scaled_distances(self) -> tuple[Floats, float]:
        """A table between all places, in whole numbers where it can be, and what 1 in it stands for."""

    @abstractmethod
    def between(self, places: Sequence[int] | Ints) -> Floats:
        """Distances between some places, given by number."""

    def between_groups(self, groups: Sequence[Sequence[int]]) -> Floats:
        return self.between([group[0] for group in groups])

    def separations(self, problem: ProblemData, layout: Layout) -> Floats:
        return self.between_groups([[self.index[place] for place in layout[name]] for name in problem.names])

    def distance_moved(self, before: Sequence[Place], after: Sequence[Place]) -> float:
        return float(self.between_groups([[self.index[p] for p in each] for each in (before, after)])[0, 1])

    def collisions(self, first: Sequence[Sequence[Place]], second: Sequence[Sequence[Place]]) -> np.ndarray:
        holders = np.zeros((len(self.places), len(second)), bool)
        for column, places in enumerate(second):
            holders[[self.index[place] for place in places], column] = True
        return np.array([holders[[self.index[place] for place in places]].any(axis=0) for places in first])

    def describe(self, places: Sequence[Place]) -> str:
        return describe_place(places[0])

    def check(self, problem: ProblemData) -> None:
        needed, room = sum(problem.sizes), len(self.places)
        if needed > room and not problem.has_blocks:
            raise InputError(
                f"There are {needed:,} facilities but only {room:,} places on the floor. "
                f"Add at least {needed - room:,} more."
            )
        if needed > room:
            raise InputError(
                f"The areas do not fit: they need {needed:,} cells and the floor has {room:,}, "
                f"{needed - room:,} too few. Enlarge the floor or its cells, or shrink the areas by "
                f"{math.ceil(100 * (1 - room / needed))}%."
            )
        for name, places in self.checked(problem, problem.pins, "The pins").items():
            if not self.may_pin(problem, name, places):
                size = problem.sizes[problem.index[name]]
                raise InputError(f"“{name}” is pinned to {len(places)} cells, but its area is {size}.")

    def may_pin(self, problem: ProblemData, name: str, places: Sequence[Place]) -> bool:
        """Whether the facility is large enough to cover these places."""
        return len(places) <= problem.sizes[problem.index[name]]

    def checked(self, problem: ProblemData, layout: Layout, subject: str) -> Layout:
        taken: dict[Place, str] = {}
        for name, places in layout.items():
            for count, place in enumerate((_place(entry, name, subject) for entry in places), start=1):
                where = describe_place(place)
                if place not in self.index:
                    raise InputError(
                        f"{subject}: “{name}” is at {where}, which is not a place on this floor."
                    )
                if place in taken:
                    raise InputError(f"{subject}: “{taken[place]}” and “{name}” are both at {where}.")
                if count > 1 and not problem.has_blocks:
                    raise InputError(f"{subject}: “{name}” has several places, but its area is one place.")
                taken[place] = name
        groups: dict[str, list[Place]] = {name: [] for name in problem.names}
        for place in sorted(taken, key=self.index.__getitem__):
            groups[taken[place]].append(place)
        return Layout({name: tuple(group) for name, group in groups.items() if group})

    def carried(self, problem: ProblemData, layout: Layout, are_pins: bool) -> Layout:
        may_have_any_size = problem.has_blocks and not are_pins
        return layout.only(
            name
            for name, places in layout.items()
            if self.index.keys() >= set(places) and (may_have_any_size or self.may_pin(problem, name, places))
        )

    def _facilities_digest(self, problem: ProblemData) -> bytes:
        """Stored results name their problem by a hash of this, so its form must not change."""
        shape = (float(problem.shape.limit), problem.shape.rectangles, float(problem.shape.max_aspect))
        facilities = [(problem.footprints.get(name), problem.pins.get(name)) for name in problem.names]
        return ascii((problem.sizes, facilities, shape)).encode()


def check_place_count(count: int) -> None:
    if count == 0:
        raise InputError("The floor has no free place.")
    if count > MAX_PLACES:
        raise InputError(f"The floor has {count:,} places, and the limit is {MAX_PLACES:,}.")


def _place(entry: Any, name: str, subject: str) -> Place:
    if isinstance(entry, str):
        return entry
    cell = tuple(entry) if isinstance(entry, Iterable) else ()
    if len(cell) != 2 or not all(isinstance(part, Integral) for part in cell):
        raise InputError(f"{subject}: a place of “{name}” is {entry}, not a name or a (row, column) pair.")
    return int(cell[0]), int(cell[1])
