"""A floor and today's layout from the facilities' positions."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from flp.inputs.tables.content.facilities import Details
from flp.inputs.tables.sheet import quoted
from flp.model.errors import InputError
from flp.model.facilities import cells_for, footprint_cells
from flp.model.floor import Floor
from flp.model.grid.cells import FREE
from flp.model.grid.floor import GridFloor
from flp.model.grid.sizing import suggest_floor
from flp.model.layout import Layout, Place
from flp.model.limits import MAX_PLACES
from flp.model.table.floor import TableFloor
from flp.model.words import round_length

_DECIMALS = 10**6
_MAX_CELLS_A_FACILITY = 8  # more would keep odd positions on a grid, and slow the search
_SMALL_GRID = 150  # cells, which are few enough however few the facilities are
_LARGEST_CELL = 1e5  # positions that need larger cells are in a wrong unit


def floor_from_cells(
    names: Sequence[str],
    details: Details,
    unit: str,
    floor: GridFloor | None,
    cell_size: float | None,
    notes: list[str],
) -> tuple[GridFloor, Layout]:
    """Rows and columns of a grid, on the existing floor if they fit it."""
    cells = np.array(list(details.cells.values()))
    if (cells != cells.round()).any() or cells.min() < 0 or cells.max() > MAX_PLACES:
        raise InputError(
            f"Rows and columns must be whole numbers up to {MAX_PLACES:,}. For lengths, use x and y."
        )
    first = 1 if cells.min() > 0 else 0
    notes.append(f"Rows and columns are counted from {first}.")
    layout = {
        name: ((int(row) - first, int(column) - first),) for name, (row, column) in details.cells.items()
    }
    if (
        floor
        and len(floor.places) >= len(names)
        and all(places[0] in floor.index for places in layout.values())
    ):
        return floor, Layout(layout)
    rows, columns = (int(extent) + 1 - first for extent in cells.max(axis=0))
    rows = max(rows, math.ceil(len(names) / columns))
    side = cell_size or suggest_floor(names, details.areas, details.footprints).cell_size
    return GridFloor.rectangle(rows, columns, cell_size=side, unit=unit), Layout(layout)


def floor_from_points(
    names: Sequence[str],
    details: Details,
    unit: str,
    earlier: GridFloor | None,
    cell_size: float | None,
    notes: list[str],
) -> tuple[Floor, Layout]:
    """A grid around today's centres, in the user's own coordinates: the earlier one if they lie on it."""
    _refuse_shared_points(details)
    points = np.array(list(details.points.values()))
    side = earlier.cell_size if earlier else cell_size
    if details.areas or details.footprints:
        side = side or suggest_floor(names, details.areas, details.footprints).cell_size
    if not side or (not earlier and not cell_size and max(_sizes(names, details, side).values()) == 1):
        offsets = points - points.min(axis=0)
        side = math.gcd(*(round(offset * _DECIMALS) for offset in offsets.flat)) / _DECIMALS or 1.0
        spanned = np.prod((offsets.max(axis=0) / side).round() + 1)
        if spanned > min(max(_MAX_CELLS_A_FACILITY * len(names), _SMALL_GRID), MAX_PLACES):
            if len(points) == len(names):
                return _as_places(details, unit, notes)
            side = max(
                side, round_length(float(offsets.max()) / math.sqrt(_MAX_CELLS_A_FACILITY * len(names)))
            )
    while (grid := _grid_around(names, details, side, unit)) is None:
        if cell_size or side >= _LARGEST_CELL:
            raise InputError(
                f"In cells of {side:g}, today's positions span more than {MAX_PLACES:,}, the limit. "
                "Check their unit, set a larger cell size, or give a building."
            )
        side *= 2
    if earlier and earlier.shape == grid.shape and earlier.cell_size == side:
        earlier = replace(earlier, origin=grid.origin)
    if earlier and (layout := _placed_on(earlier, names, details, must_hold=True)):
        return earlier, layout
    if earlier:
        return floor_from_points(names, details, unit, None, cell_size, notes)
    while (layout := _placed_on(grid, names, details)) is None:  # rounding up made rectangles collide
        rows, columns = grid.shape
        grid = replace(grid, cells=GridFloor.rectangle(rows + 1, columns + 1).cells)
    notes.append(
        f"The floor is a grid of cells of {side:g} with its lower left corner at x = {grid.origin[0]:g}, "
        f"y = {grid.origin[1]:g}, and y upwards. Each facility takes the free cells nearest its centre."
    )
    return grid, layout


def _as_places(details: Details, unit: str, notes: list[str]) -> tuple[Floor, Layout]:
    notes.append(
        "The positions lie on no coarse grid, so they are the places, with rectilinear distances; "
        "set a cell size for a grid."
    )
    points = np.array(list(details.points.values()))
    places = tuple(f"{x:.12g}, {y:.12g}" for x, y in points)
    floor = TableFloor(places, cdist(points, points, "cityblock"), unit)
    return floor, Layout({name: (place,) for name, place in zip(details.points, places, strict=True)})


def _refuse_shared_points(details: Details) -> None:
    seen: dict[tuple[float, float], str] = {}
    for name, point in details.points.items():
        if (other := seen.setdefault(point, name)) != name:
            raise InputError(
                f"{quoted(other)} and {quoted(name)} are both at x = {point[0]:g}, y = {point[1]:g}."
            )


def _sizes(names: Sequence[str], details: Details, side: float) -> dict[str, int]:
    return {name: cells_for(details.areas.get(name), details.footprints.get(name), side) for name in names}


def _spans(details: Details, name: str, side: float) -> tuple[float, float]:
    """In cells, along x and along y."""
    if name in details.footprints:
        return footprint_cells(details.extents.get(name, details.footprints[name]), side)
    return (cells_for(details.areas.get(name), None, side) ** 0.5,) * 2


def _grid_around(names: Sequence[str], details: Details, side: float, unit: str) -> GridFloor | None:
    centres = np.array(list(details.points.values()))
    halves = np.array([_spans(details, name, side) for name in details.points]) * side / 2
    low = (centres - halves).min(axis=0)
    high = (centres + halves).max(axis=0)
    slack = 0.5 if (halves == side / 2).all() else 1e-6  # a single cell goes to the nearest
    columns, rows = (max(1, math.ceil(extent - slack)) for extent in ((high - low) / side).tolist())
    rows = max(rows, math.ceil(sum(_sizes(names, details, side).values()) / columns))
    if rows * columns > MAX_PLACES:
        return None
    return GridFloor.rectangle(rows, columns, cell_size=side, unit=unit, origin=tuple(low.round(9).tolist()))


def _placed_on(
    grid: GridFloor, names: Sequence[str], details: Details, must_hold: bool = False
) -> Layout | None:
    """Machines as rectangles, the largest first; then the others, on the cells that are left."""
    side = grid.cell_size
    free = grid.grid == FREE
    sizes = _sizes(names, details, grid.cell_size)
    centres = {  # as (row, column) from the top left corner
        name: np.array([len(free) - (y - grid.origin[1]) / side, (x - grid.origin[0]) / side])
        for name, (x, y) in details.points.items()
    }
    is_outside = any((centre < 0).any() or (centre > grid.shape).any() for centre in centres.values())
    if (must_hold and is_outside) or sum(sizes.values()) > free.sum():
        return None
    layout: dict[str, list[Place]] = {name: [] for name in centres}
    for name in sorted(
        (n for n in centres if n in details.footprints and sizes[n] > 1), key=lambda n: -sizes[n]
    ):
        width, height = map(int, _spans(details, name, side))
        if height > free.shape[0] or width > free.shape[1]:
            return None
        if not len(spots := np.argwhere(sliding_window_view(free, (height, width)).all(axis=(2, 3)))):
            return None
        top, left = spots[
            ((spots + np.array([height, width]) / 2 - centres[name]) ** 2).sum(axis=1).argmin()
        ].tolist()
        free[top : top + height, left : left + width] = False
        layout[name] = list(product(range(top, top + height), range(left, left + width)))
    if rest := [name for name in centres if not layout[name]]:
        cells = np.argwhere(free)
        reach = np.array([np.abs(cells + 0.5 - centres[name]) / sizes[name] ** 0.5 for name in rest])
        costs = (reach**2).sum(axis=2)
        if max(sizes.values()) > 1:  # squares, where the distance alone would give discs
            costs = reach.max(axis=2) ** 2 + 1e-3 * costs
        owners = np.repeat(np.arange(len(rest)), [sizes[name] for name in rest])
        for share, cell in zip(*linear_sum_assignment(costs[owners]), strict=True):
            layout[rest[owners[share]]].append(tuple(cells[cell].tolist()))
    return Layout(layout)
