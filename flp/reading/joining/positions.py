"""A floor and today's layout from the facilities' positions."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.facilities import cells_for
from flp.model.floors.base import Floor
from flp.model.floors.grid import GridFloor
from flp.model.floors.table import TableFloor
from flp.model.layout import Layout, Place
from flp.model.limits import MAX_PLACES
from flp.model.sizing import suggest_floor
from flp.reading.joining.details import Details
from flp.reading.sheet import quoted

_DECIMALS = 10**6
_MAX_CELLS_A_FACILITY = 8


def floor_from_cells(
    names: Sequence[str], details: Details, floor: Floor | None, cell_size: float | None, notes: list[str]
) -> tuple[Floor, Layout]:
    """Rows and columns of a grid, on the existing floor if they fit it."""
    cells = np.array(list(details.cells.values()))
    if (cells != cells.round()).any() or cells.min() < 0 or cells.max() > MAX_PLACES:
        raise InputError(
            f"Rows and columns must be whole numbers up to {MAX_PLACES:,}. For lengths, use x and y."
        )
    first = int(cells.min() > 0)
    notes.append(f"Rows and columns are counted from {first}.")
    layout = {
        name: ((int(row) - first, int(column) - first),) for name, (row, column) in details.cells.items()
    }
    if isinstance(floor, GridFloor) and all(places[0] in floor.index for places in layout.values()):
        return floor, layout
    rows, columns = (int(extent) + 1 - first for extent in cells.max(axis=0))
    rows = max(rows, math.ceil(len(names) / columns))
    side = cell_size or suggest_floor(names, details.areas, details.footprints).cell_size
    return GridFloor.rectangle(rows, columns, cell_size=side, unit=details.unit), layout


def floor_from_points(
    names: Sequence[str], details: Details, cell_size: float | None, notes: list[str]
) -> tuple[Floor, Layout]:
    points = np.array(list(details.points.values()))
    _refuse_shared_points(details)
    if details.areas or details.footprints:
        side = suggest_floor(names, details.areas, details.footprints, cell_size=cell_size).cell_size
        if any(cells_for(details.areas.get(name), details.footprints.get(name), side) > 1 for name in names):
            notes.append(
                "Today's layout was drawn around x and y as centres, y upwards, so its cost is approximate."
            )
            return _around_centres(names, details, side)
    offsets = points - points.min(axis=0)
    step = math.gcd(*(round(offset * _DECIMALS) for offset in offsets.flat)) / _DECIMALS or 1.0
    side = cell_size or step
    columns, rows = (round(extent / side) + 1 for extent in offsets.max(axis=0).tolist())
    is_sparse = rows * columns > min(max(_MAX_CELLS_A_FACILITY * len(names), 150), MAX_PLACES)
    if is_sparse and cell_size is None and len(points) == len(names):
        notes.append(
            "The positions lie on no coarse grid, so they are the places, with rectilinear distances; "
            "set a cell size for a grid."
        )
        places = tuple(f"{x:.12g}, {y:.12g}" for x, y in points)
        floor = TableFloor(places, cdist(points, points, "cityblock"), details.unit)
        return floor, {name: (place,) for name, place in zip(details.points, places, strict=True)}
    rounded = (
        ""
        if np.allclose(offsets / side, (offsets / side).round())
        else ", each moved to the nearest free cell"
    )
    notes.append(
        f"The floor is a grid of cells of {side:g} around today's positions{rounded}, with y upwards."
    )
    grid = GridFloor.rectangle(
        max(rows, math.ceil(len(names) / columns)), columns, cell_size=side, unit=details.unit
    )
    targets = np.column_stack([offsets[:, 0] / side, rows - 1 - offsets[:, 1] / side])
    return grid, _assign(
        grid, list(details.points), cdist(targets, grid.points, "sqeuclidean"), [1] * len(points)
    )


def _refuse_shared_points(details: Details) -> None:
    seen: dict[tuple[float, float], str] = {}
    for name, point in details.points.items():
        if (other := seen.setdefault(point, name)) != name:
            raise InputError(
                f"{quoted(other)} and {quoted(name)} are both at x = {point[0]:g}, y = {point[1]:g}."
            )


def _around_centres(names: Sequence[str], details: Details, side: float) -> tuple[Floor, Layout]:
    """Each facility takes the cells nearest its centre, in its own proportions where it has them."""
    sizes = {name: cells_for(details.areas.get(name), details.footprints.get(name), side) for name in names}
    placed = list(details.points)
    centres = np.array([(x, -y) for x, y in details.points.values()]) / side
    extents = np.array(
        [
            np.divide(details.footprints[name], side)
            if name in details.footprints
            else [sizes[name] ** 0.5] * 2
            for name in placed
        ]
    )
    low, high = (centres - extents / 2).min(axis=0), (centres + extents / 2).max(axis=0)
    columns, rows = (max(1, math.ceil(extent - 1e-6)) for extent in (high - low).tolist())
    rows = max(rows, math.ceil(sum(sizes.values()) / columns))
    if rows * columns > MAX_PLACES:
        if side >= 1e5 or len(names) > MAX_PLACES / 2:
            raise InputError(
                "Today's positions span too large a floor. Check their unit, or set a larger cell size."
            )
        return _around_centres(names, details, side * 2)
    grid = GridFloor.rectangle(rows, columns, cell_size=side, unit=details.unit)
    reach = np.abs(grid.points[None] + 0.5 - (centres - low)[:, None]) / extents[:, None]
    costs = reach.max(axis=2) ** 2 + 1e-3 * (reach**2).sum(axis=2)
    return grid, _assign(grid, placed, costs, [sizes[name] for name in placed])


def _assign(grid: GridFloor, names: list[str], costs: Floats, sizes: list[int]) -> Layout:
    owners = np.repeat(np.arange(len(names)), sizes)
    layout: dict[str, list[Place]] = {name: [] for name in names}
    for share, place in zip(*linear_sum_assignment(costs[owners]), strict=True):
        layout[names[owners[share]]].append(grid.places[place])
    return {name: tuple(places) for name, places in layout.items()}
