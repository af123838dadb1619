"""Named places with a table of the distances between them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import scipy  # which imports its slow parts on their first use

from flp.model import geometry
from flp.model.arrays import Floats, Ints, checked_names, checked_table, frozen
from flp.model.errors import InputError
from flp.model.floor import ProblemData
from flp.model.layout import Cell, Layout, Place, Rectangle
from flp.model.places import FloorOfPlaces, check_place_count
from flp.model.scene import EMPTY_PLACE, FACILITY, Scene, Shape, corners
from flp.model.words import counted

MOST_ASSIGNED = 400  # places; beyond it the optimal sketch takes seconds, and the nearest free cell will do
NEXT_DOOR = 1.25  # times a place's shortest distance: farther ones are not its neighbours


@dataclass(frozen=True, eq=False)
class TableFloor(FloorOfPlaces):
    """Named places, with the distance from each (a row) to each (a column)."""

    places: tuple[str, ...]
    distances: Floats
    unit: str = ""

    is_to_scale = False
    kind_in_words = "a table of distances"

    def __post_init__(self) -> None:
        check_place_count(len(self.places))
        object.__setattr__(self, "places", checked_names(self.places, "place"))
        object.__setattr__(self, "distances", checked_table(self.distances, self.places, "distance"))
        if (self.distances < 0).any():
            row, column = np.argwhere(self.distances < 0)[0]
            raise InputError(
                f"The distance from “{self.places[row]}” to “{self.places[column]}” is negative."
            )

    @property
    def figures(self) -> int:
        return self.distances.size

    @cached_property
    def points(self) -> Floats:  # type: ignore[override]
        """Estimated from the distances."""
        return frozen(geometry.map_of(self.distances))

    @cached_property
    def cell_of(self) -> dict[Place, Cell]:  # type: ignore[override]
        """A sketch: each place in the cell of a small grid that is nearest its point on the map."""
        count = len(self.places)
        columns = math.ceil(math.sqrt(1.4 * count))
        cells = np.argwhere(np.ones((math.ceil(1.2 * count / columns), columns)))
        span = np.ptp(self.points, axis=0)
        shares = np.where(span > 1e-9 * span.max(), (self.points - self.points.min(0)) / (span + 1e-300), 0.5)
        gaps = scipy.spatial.distance.cdist(shares[:, ::-1] * cells[-1], cells, "sqeuclidean")
        if count <= MOST_ASSIGNED:
            chosen = scipy.optimize.linear_sum_assignment(gaps)[1]
        else:
            chosen = _nearest_free(gaps)
        return {place: tuple(cell) for place, cell in zip(self.places, cells[chosen].tolist(), strict=True)}

    def with_metric(self, metric: str) -> TableFloor:
        raise InputError("This floor is a table of distances, so it has no cells to measure in another way.")

    def scaled_distances(self) -> tuple[Floats, float]:
        return self.distances, 1.0

    def between(self, places: Sequence[int] | Ints) -> Floats:
        return self.distances[np.asarray(places)[:, None], places]

    def neighbours(self, problem: ProblemData, layout: Layout) -> np.ndarray:
        apart = np.minimum(self.distances, self.distances.T) + np.diag(np.full(len(self.places), np.inf))
        near = apart <= NEXT_DOOR * apart.min(axis=0)
        taken = [self.index[layout[name][0]] for name in problem.names]
        return (near | near.T)[np.ix_(taken, taken)]

    def scene(self, problem: ProblemData, layout: Layout) -> Scene:
        rows, columns = (np.max(list(self.cell_of.values()), axis=0) + 1).tolist()

        def box(place: Place) -> Rectangle:
            row, column = self.cell_of[place]
            return column, rows - 1 - row, 1, 1

        def facility(name: str, place: Place) -> Shape:
            ring = corners(box(place))
            pin = ring[-1] if problem.pins.get(name) == (place,) else None
            return Shape(FACILITY, (ring,), box(place), name, place, pin=pin)

        taken = {places[0] for places in layout.values()}
        return Scene(
            (0, 0, columns, rows),
            tuple(Shape.rectangle(EMPTY_PLACE, box(p), p) for p in self.places if p not in taken),
            tuple(facility(name, places[0]) for name, places in layout.items()),
            "A sketch from the distance table, not to scale",
            cell=1,
        )

    def digest(self, problem: ProblemData) -> bytes:
        return repr(self.places).encode() + self.distances.tobytes() + self._facilities_digest(problem)

    def in_words(self, problem: ProblemData) -> str:
        spare = len(self.places) - len(problem.names)
        return f"{counted(len(self.places), 'named place')} with a table of distances, {spare:,} to spare"

    def coordinates_table(self, problem: ProblemData, layout: Layout) -> list[dict[str, Any]]:
        return [{"facility": name, "place": places[0]} for name, places in layout.items()]


def _nearest_free(gaps: Floats) -> list[int]:
    chosen = []
    for row in gaps:
        chosen.append(int(row.argmin()))
        gaps[:, chosen[-1]] = np.inf
    return chosen
