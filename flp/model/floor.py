"""Floors: the places that facilities can take, and the distances between them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, TypeAlias

import numpy as np

from flp.model import geometry
from flp.model.arrays import Floats, Ints, checked_names, checked_table, frozen
from flp.model.errors import InputError, check_choice, check_range
from flp.model.limits import MAX_GRID_CELLS, MAX_PLACES, MAX_WALKABLE_CELLS

Cell: TypeAlias = tuple[int, int]
Place: TypeAlias = Cell | str

FREE, BLOCKED, AISLE = ".", "#", "="
METRICS = ("rectilinear", "euclidean", "chebyshev", "minkowski", "walking")


def describe_place(place: Place) -> str:
    """A place as people count it: rows and columns from 1."""
    return f"“{place}”" if isinstance(place, str) else f"row {place[0] + 1}, column {place[1] + 1}"


@dataclass(frozen=True)
class GridFloor:
    """Square cells, a string for each row: "." is a place, "#" is blocked and "=" is an aisle.

    An aisle can be walked through but not built on. `power` is the r of the Minkowski metric.
    """

    cells: tuple[str, ...]
    cell_size: float = 1.0
    unit: str = ""
    metric: str = "rectilinear"
    power: float = 2.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "cells", tuple(self.cells))
        check_range("The cell size", self.cell_size, 1e-6, 1e6)
        check_choice("The metric", self.metric, METRICS)
        check_range("The Minkowski power", self.power, 0.1, math.inf)
        object.__setattr__(self, "cell_size", float(self.cell_size))
        object.__setattr__(self, "power", float(self.power))
        self._check_cells()
        if self.metric == "walking":
            self._check_reachable()

    @classmethod
    def rectangle(cls, rows: int, columns: int, **options: Any) -> GridFloor:
        _check_extent(rows, columns)
        return cls((FREE * columns,) * rows, **options)

    @classmethod
    def ring(cls, rows: int, columns: int, **options: Any) -> GridFloor:
        """The border cells of a rectangle."""
        _check_extent(rows, columns)
        if min(rows, columns) < 3:
            return cls.rectangle(rows, columns, **options)
        edge, middle = FREE * columns, FREE + BLOCKED * (columns - 2) + FREE
        return cls((edge, *[middle] * (rows - 2), edge), **options)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.cells), len(self.cells[0])

    @cached_property
    def grid(self) -> np.ndarray:
        """The cells as a (rows, columns) array of characters."""
        return np.array([list(row) for row in self.cells])

    @cached_property
    def coordinates(self) -> Ints:
        """(row, column) of each place, in reading order."""
        return np.ascontiguousarray(np.argwhere(self.grid == FREE))

    @cached_property
    def places(self) -> tuple[Cell, ...]:
        return tuple((row, column) for row, column in self.coordinates.tolist())

    @cached_property
    def index(self) -> dict[Place, int]:
        return {place: number for number, place in enumerate(self.places)}

    @cached_property
    def points(self) -> Floats:
        """(x, y) of each place in cells, with y growing downwards."""
        return frozen(np.ascontiguousarray(self.coordinates[:, ::-1], dtype=np.float64))

    @property
    def exponent(self) -> float:
        """The r of the Minkowski distance that the metric amounts to where nothing is in the way."""
        return {"euclidean": 2.0, "chebyshev": math.inf, "minkowski": self.power}.get(self.metric, 1.0)

    @property
    def steps(self) -> Floats:
        """Distances between all places, in cells."""
        return _steps(self)

    @property
    def distances(self) -> Floats:
        """Distances between all places, in the floor's unit."""
        return self.steps if self.cell_size == 1 else self.steps * self.cell_size

    def separations(self, groups: Sequence[Sequence[int]]) -> Floats:
        """Distances between groups of places, centroid to centroid.

        A walk needs real cells, so it starts and ends at each group's cell nearest its centroid.
        """
        if all(len(group) == 1 for group in groups):
            return self.between([group[0] for group in groups])
        centres = np.array([self.points[list(group)].mean(axis=0) for group in groups])
        if self.metric == "walking":
            return self.between(
                [geometry.nearest(self.points, *pair) for pair in zip(groups, centres, strict=True)]
            )
        return geometry.minkowski(centres, self.exponent) * self.cell_size

    def between(self, places: Sequence[int] | Ints) -> Floats:
        """Distances between some places, without the table of all unless walking needs it."""
        if self.metric == "walking":
            return self.steps[np.asarray(places)[:, None], places] * self.cell_size
        return geometry.minkowski(self.points[places], self.exponent) * self.cell_size

    def _check_cells(self) -> None:
        if not self.cells or not all(isinstance(row, str) for row in self.cells):
            raise InputError("The floor needs at least one row of cells, each row a string.")
        _check_extent(*self.shape)
        for number, row in enumerate(self.cells, start=1):
            if len(row) != self.shape[1]:
                raise InputError(f"Row {number} of the floor has {len(row)} cells, not {self.shape[1]}.")
            if strange := set(row) - {FREE, BLOCKED, AISLE}:
                raise InputError(
                    f"Row {number} of the floor holds “{min(strange)}”. "
                    f"Use {FREE} for a place, {BLOCKED} for a blocked cell and {AISLE} for an aisle."
                )
        places = sum(row.count(FREE) for row in self.cells)
        _check_place_count(places)
        if places + sum(row.count(AISLE) for row in self.cells) > MAX_WALKABLE_CELLS:
            raise InputError(f"The floor has more than {MAX_WALKABLE_CELLS:,} places and aisle cells.")

    def _check_reachable(self) -> None:
        cut_off = geometry.unreachable(self.grid != BLOCKED, self.coordinates)
        if len(cut_off):
            others = f" and {len(cut_off) - 1} more" if len(cut_off) > 1 else ""
            raise InputError(
                f"The place at {describe_place(self.places[cut_off[0]])}{others} cannot be reached on "
                "foot from the rest of the floor. Open a way to it, or block it too."
            )


@dataclass(frozen=True, eq=False)
class TableFloor:
    """Named places, with the distance from each (a row) to each (a column)."""

    places: tuple[str, ...]
    distances: Floats
    unit: str = ""

    def __post_init__(self) -> None:
        _check_place_count(len(self.places))
        object.__setattr__(self, "places", checked_names(self.places, "place"))
        object.__setattr__(self, "distances", checked_table(self.distances, self.places, "distance"))
        for row, column in np.argwhere(self.distances < 0)[:1]:
            raise InputError(
                f"The distance from “{self.places[row]}” to “{self.places[column]}” is negative."
            )

    @cached_property
    def index(self) -> dict[Place, int]:
        return {place: number for number, place in enumerate(self.places)}

    @cached_property
    def points(self) -> Floats:
        """(x, y) of each place, on a map estimated from the distances."""
        return frozen(geometry.map_of(self.distances))

    def separations(self, groups: Sequence[Sequence[int]]) -> Floats:
        return self.between([group[0] for group in groups])

    def between(self, places: Sequence[int] | Ints) -> Floats:
        return self.distances[np.asarray(places)[:, None], places]


Floor: TypeAlias = GridFloor | TableFloor


@lru_cache(maxsize=3)  # 50 MB each at the limit, so old floors in an undo history must not keep theirs
def _steps(floor: GridFloor) -> Floats:
    if floor.metric == "walking":
        return frozen(geometry.walking(floor.grid != BLOCKED, floor.coordinates))
    return frozen(geometry.minkowski(floor.points, floor.exponent))


def _check_extent(rows: int, columns: int) -> None:
    check_range("The number of rows", rows, 1, MAX_PLACES, whole=True)
    check_range("The number of columns", columns, 1, MAX_PLACES, whole=True)
    if rows * columns > MAX_GRID_CELLS:
        raise InputError(
            f"A floor of {rows:,} × {columns:,} cells is too large: the limit is {MAX_PLACES:,} places, "
            f"within {MAX_GRID_CELLS:,} cells. Use larger cells."
        )


def _check_place_count(count: int) -> None:
    if count == 0:
        raise InputError("The floor has no free place.")
    if count > MAX_PLACES:
        raise InputError(f"The floor has {count:,} places, and the limit is {MAX_PLACES:,}.")
