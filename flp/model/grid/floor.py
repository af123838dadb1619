"""A floor of square cells, with the rules for blocks on it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from flp.model.errors import InputError
from flp.model.floor import ProblemData
from flp.model.grid.block_rules import block_faults
from flp.model.grid.block_shapes import spans_grown_rectangle
from flp.model.grid.cells import BLOCKED, FREE, METRICS, Grid, check_extent
from flp.model.grid.scene import grid_scene
from flp.model.layout import Fault, Layout, Place
from flp.model.owners import encode
from flp.model.scene import Scene


@dataclass(frozen=True)
class GridFloor(Grid):
    """Square cells, a string for each row: "." is a place, "#" is blocked and "=" is an aisle."""

    @classmethod
    def rectangle(cls, rows: int, columns: int, **options: Any) -> GridFloor:
        check_extent(rows, columns)
        return cls((FREE * columns,) * rows, **options)

    @classmethod
    def ring(cls, rows: int, columns: int, **options: Any) -> GridFloor:
        """The border cells of a rectangle."""
        check_extent(rows, columns)
        if min(rows, columns) < 3:
            return cls.rectangle(rows, columns, **options)
        edge = FREE * columns
        middle = FREE + BLOCKED * (columns - 2) + FREE
        return cls((edge, *[middle] * (rows - 2), edge), **options)

    def with_metric(self, metric: str) -> GridFloor:
        if metric in ("aisles", "travel"):
            raise InputError(f"The metric “{metric}” needs a building with aisles. On a grid, use “walking”.")
        if metric in METRICS:
            return replace(self, metric=metric)
        try:
            power = float(metric)
        except ValueError:
            raise InputError(
                f"The metric must be one of {', '.join(METRICS)}, or a Minkowski power, not “{metric}”."
            ) from None
        if power == math.inf:
            return replace(self, metric="chebyshev", power=2)
        return replace(self, metric="minkowski", power=power)

    def faults(self, problem: ProblemData, layout: Layout) -> list[Fault]:
        if not problem.has_blocks:
            return super().faults(problem, layout)
        return block_faults(problem, encode(problem, layout), [problem.index[name] for name in layout])

    def may_pin(self, problem: ProblemData, name: str, places: Sequence[Place]) -> bool:
        return super().may_pin(problem, name, places) or spans_grown_rectangle(problem, name, places)

    def scene(self, problem: ProblemData, layout: Layout) -> Scene:
        return grid_scene(self, problem, layout)


def grid_of(problem: ProblemData) -> GridFloor:
    if not isinstance(problem.floor, GridFloor):
        raise InputError(f"This floor is {problem.floor.kind_in_words}, so it has no cells.")
    return problem.floor
