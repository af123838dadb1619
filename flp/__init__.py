"""Facility layout: load a problem, solve it, read the result. Only the names in __all__ are public."""

import os
from typing import Any

from flp.model.errors import InputError
from flp.model.grid.floor import GridFloor
from flp.model.layout import Layout
from flp.model.plan.floor import PlanFloor
from flp.model.problem import Problem
from flp.model.table.floor import TableFloor
from flp.solve import Result, solve

__all__ = [
    "GridFloor",
    "InputError",
    "Layout",
    "PlanFloor",
    "Problem",
    "Result",
    "TableFloor",
    "load",
    "solve",
]


def load(
    *inputs: str | os.PathLike[str], floor: str | None = None, metric: str | None = None, **options: Any
) -> Problem:
    """The problem in one or more files, or the sample of that name.

    floor:   "row", "square", "ring" or "ROWSxCOLUMNS", in place of the problem's own.
    metric:  "rectilinear", "euclidean", "chebyshev", "walking", "aisles", "travel", or a Minkowski power.
    options: building ("42x24" or "auto"), unit, aisle_width, replace_aisles, vehicle_width and storey, for a
             plan in real units; and
             corrections to the reading, as for `flp inspect`: sheet, range, kind, columns, symmetric,
             decimal, encoding, rel_weights, rel_share and cell_size; for a drawing, unit, layers, room,
             window and outline; and cases ("equal", or shares by name), which keeps flow tables apart.
    """
    from flp.inputs.loading import load_project  # the readers bring pandas, which solving does not need

    return load_project(inputs, floor, metric, **options).problem
