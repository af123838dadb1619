"""A grid of square cells, and the distances between them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from flp.model import geometry
from flp.model.arrays import Floats, Ints, frozen
from flp.model.errors import InputError, check_choice, check_range
from flp.model.facilities import Facility, cells_for
from flp.model.floor import ProblemData
from flp.model.layout import Cell, Layout, Place, Point
from flp.model.limits import MAX_COORDINATE, MAX_GRID_CELLS, MAX_PLACES, MAX_WALKABLE_CELLS
from flp.model.owners import EMPTY, encode
from flp.model.places import FloorOfPlaces, check_place_count, describe_place
from flp.model.words import counted, number

FREE, BLOCKED, AISLE = ".", "#", "="
METRICS = ("rectilinear", "euclidean", "chebyshev", "minkowski", "walking")


@dataclass(frozen=True)
class Grid(FloorOfPlaces):
    """Square cells, a string for each row: "." is a place, "#" is blocked and "=" is an aisle.

    An aisle can be walked through but not built on. `power` is the r of the Minkowski metric.
    `origin` is the lower left corner in the user's own coordinates, which drawings keep.
    """

    cells: tuple[str, ...]
    cell_size: float = 1.0
    unit: str = ""
    metric: str = "rectilinear"
    power: float = 2.0
    origin: Point = (0.0, 0.0)

    is_grid = True
    kind_in_words = "a grid of cells"

    def __post_init__(self) -> None:
        object.__setattr__(self, "cells", tuple(self.cells))
        check_range("The cell size", self.cell_size, 1e-6, 1e6)
        check_choice("The metric", self.metric, METRICS)
        check_range("The Minkowski power", self.power, 0.1, math.inf)
        object.__setattr__(self, "cell_size", float(self.cell_size))
        object.__setattr__(self, "power", float(self.power))
        for coordinate in self.origin:
            check_range("The floor's origin", coordinate, -MAX_COORDINATE, MAX_COORDINATE)
        object.__setattr__(self, "origin", tuple(map(float, self.origin)))
        self._check_cells()
        if self.metric == "walking":
            self._check_reachable()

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
    def places(self) -> tuple[Cell, ...]:  # type: ignore[override]
        return tuple((row, column) for row, column in self.coordinates.tolist())

    @cached_property
    def cell_of(self) -> dict[Place, Cell]:  # type: ignore[override]
        return {place: place for place in self.places}

    @property
    def figures(self) -> int:
        return math.prod(self.shape)

    @cached_property
    def points(self) -> Floats:  # type: ignore[override]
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
    def distances(self) -> Floats:  # type: ignore[override]
        """Distances between all places, in the floor's unit."""
        return self.steps if self.cell_size == 1 else self.steps * self.cell_size

    @property
    def length_unit(self) -> str:
        if not self.unit and self.cell_size == 1:
            return "cells"
        return super().length_unit

    @property
    def cell_coordinates(self) -> Ints:
        return self.coordinates

    @property
    def is_separable(self) -> bool:
        return self.exponent == 1 and self.metric != "walking"

    def scaled_distances(self) -> tuple[Floats, float]:
        return self.steps, self.cell_size

    def between_groups(self, groups: Sequence[Sequence[int]]) -> Floats:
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

    def places_for(self, facility: Facility) -> int:
        return cells_for(facility.area, facility.footprint, self.cell_size)

    def neighbours(self, problem: ProblemData, layout: Layout) -> np.ndarray:
        """Those that share an edge."""
        plan = np.full(self.shape, EMPTY)
        plan[self.grid == FREE] = encode(problem, layout)
        beside = np.zeros((len(problem.names) + 1,) * 2, bool)  # EMPTY counts into the last row and column
        beside[plan[1:], plan[:-1]] = beside[plan[:, 1:], plan[:, :-1]] = True
        np.fill_diagonal(beside, False)
        return (beside | beside.T)[:-1, :-1]

    def digest(self, problem: ProblemData) -> bytes:
        own = repr((self.cells, self.cell_size, self.metric, self.exponent))
        return own.encode() + self._facilities_digest(problem)

    def in_words(self, problem: ProblemData) -> str:
        parts = [f"{counted(self.shape[0], 'row')} of {counted(self.shape[1], 'cell')}"]
        if self.unit or self.cell_size != 1:
            parts.append(f"each {number(self.cell_size)} {self.unit}".rstrip() + " wide")
        parts += [
            f"{count:,} {label}"
            for kind, label in ((BLOCKED, "blocked"), (AISLE, "of aisle"))
            if (count := int((self.grid == kind).sum()))
        ]
        metric = {
            "minkowski": f"Minkowski (r = {self.power:g})",
            "euclidean": "Euclidean",
            "chebyshev": "Chebyshev",
        }.get(self.metric, self.metric)
        return ", ".join(
            [*parts, f"{len(self.places) - sum(problem.sizes):,} to spare", f"{metric} distance"]
        )

    def describe(self, places: Sequence[Place]) -> str:
        if len(places) == 1:
            return describe_place(places[0])
        (top, left), (bottom, right) = np.min(places, axis=0) + 1, np.max(places, axis=0) + 1
        return f"rows {top}–{bottom}, columns {left}–{right}"

    def coordinates_table(self, problem: ProblemData, layout: Layout) -> list[dict[str, Any]]:
        """A row for each cell taken. x and y are its centre, from the top left corner."""

        def centre(count: int) -> float:
            return round((count + 0.5) * self.cell_size, 9)

        return [
            {"facility": name, "row": row, "column": column, "x": centre(column), "y": centre(row)}
            for name, cells in layout.items()
            for row, column in cells
        ]

    def _check_cells(self) -> None:
        if not self.cells or not all(isinstance(row, str) for row in self.cells):
            raise InputError("The floor needs at least one row of cells, each row a string.")
        check_extent(*self.shape)
        for position, row in enumerate(self.cells, start=1):
            if len(row) != self.shape[1]:
                raise InputError(f"Row {position} of the floor has {len(row)} cells, not {self.shape[1]}.")
            if strange := set(row) - {FREE, BLOCKED, AISLE}:
                raise InputError(
                    f"Row {position} of the floor holds “{min(strange)}”. "
                    f"Use {FREE} for a place, {BLOCKED} for a blocked cell and {AISLE} for an aisle."
                )
        places = sum(row.count(FREE) for row in self.cells)
        check_place_count(places)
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


@lru_cache(maxsize=3)  # 50 MB each at the limit, so old floors in an undo history must not keep theirs
def _steps(floor: Grid) -> Floats:
    if floor.metric == "walking":
        return frozen(geometry.walking(floor.grid != BLOCKED, floor.coordinates))
    return frozen(geometry.minkowski(floor.points, floor.exponent))


def check_extent(rows: int, columns: int) -> None:
    check_range("The number of rows", rows, 1, MAX_PLACES, whole=True)
    check_range("The number of columns", columns, 1, MAX_PLACES, whole=True)
    if rows * columns > MAX_GRID_CELLS:
        raise InputError(
            f"A floor of {rows:,} × {columns:,} cells is too large: the limit is {MAX_PLACES:,} places, "
            f"within {MAX_GRID_CELLS:,} cells. Use larger cells."
        )
