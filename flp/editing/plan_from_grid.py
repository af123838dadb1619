"""A problem on a grid, turned into one on a plan floor."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely

from flp.editing.plan_edits import Change
from flp.model.grid.cells import AISLE, BLOCKED
from flp.model.grid.floor import GridFloor, grid_of
from flp.model.layout import Cell, Layout, Position, Rectangle
from flp.model.plan.floor import PlanFloor
from flp.model.plan.rectangles import boxes_of, polygons
from flp.model.plan.sizing import suggested_building
from flp.model.problem import Problem
from flp.model.scene import corners, rings_of
from flp.model.words import listed


def as_plan(problem: Problem) -> Change:
    """The same building. Each facility keeps its centre, and gets its exact size back."""
    grid, notes = grid_of(problem), []
    floor = _floor_of(grid)
    if floor.metric != grid.metric:
        notes.append(
            f"Distance is now measured along the {'aisles' if floor.metric == 'aisles' else 'axes'}."
        )
    if unsized := [name for name, each in problem.facilities.items() if not (each.area or each.footprint)]:
        side = f"{grid.cell_size:g}"
        notes.append(f"With no size of their own, these are {side} × {side} {floor.unit}: {listed(unsized)}.")
    footprints = {**problem.footprints, **dict.fromkeys(unsized, (grid.cell_size, grid.cell_size))}
    bare = replace(problem, floor=floor, footprints=footprints, pins=Layout(), current=Layout())

    def real(layout: Mapping[str, Position]) -> Layout:
        places = Layout({name: [_around(grid, cells)] for name, cells in layout.items()})
        return floor.carried(bare, places, are_pins=False)

    # A pin on some of a facility's cells says too little, unless today's layout says the rest.
    pins = {name: problem.current.get(name, cells) for name, cells in problem.pins.items()}
    pins = {
        name: cells if set(problem.pins[name]) <= set(cells) else problem.pins[name]
        for name, cells in pins.items()
    }
    if partly := [
        name for name, cells in pins.items() if 2 * len(cells) <= problem.sizes[problem.index[name]]
    ]:
        notes.append(f"No longer pinned, as only a part was: {listed(partly)}.")
    pins = {name: cells for name, cells in pins.items() if name not in partly}
    return Change(replace(bare, pins=real(pins), current=real(problem.current)), notes)


def suggested_plan(problem: Problem) -> PlanFloor:
    """An empty building with room for the facilities."""
    building = corners(suggested_building(problem.facilities.values(), Layout()))
    return PlanFloor((building,), unit=problem.floor.unit or "m")


def _floor_of(grid: GridFloor) -> PlanFloor:
    """Blocked cells at the edge shape the outline, and the others are obstacles."""
    blocked, aisles = (_rectangles(grid, grid.grid == kind) for kind in (BLOCKED, AISLE))
    rows, columns = grid.shape
    whole = polygons(boxes_of([_around(grid, [(0, 0), (rows - 1, columns - 1)])]))[0]
    free = whole.difference(shapely.union_all(polygons(boxes_of(blocked))))
    outline = shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(free))))
    within = shapely.contains(outline, shapely.centroid(polygons(boxes_of(blocked))))
    metrics = {"euclidean": "euclidean", "walking": "aisles" if aisles else "rectilinear"}
    return PlanFloor(
        rings_of(outline),
        obstacles=[place for place, is_within in zip(blocked, within, strict=True) if is_within],  # type: ignore[arg-type]
        aisles=aisles,  # type: ignore[arg-type]
        unit=grid.unit or "m",
        metric=metrics.get(grid.metric, "rectilinear"),
    )


def _rectangles(grid: GridFloor, marked: np.ndarray) -> list[Rectangle]:
    """Rectangles that cover the marked cells, each as long as it can be, so that crossing aisles overlap."""
    left, found = marked.copy(), []
    for row, column in np.argwhere(marked).tolist():
        if left[row, column]:
            rows, columns = max(
                _grown(marked, row, column),
                _grown(marked.T, column, row)[::-1],
                key=lambda spans: left[spans].sum(),
            )
            left[rows, columns] = False
            found.append(_around(grid, [(rows.start, columns.start), (rows.stop - 1, columns.stop - 1)]))
    return found


def _grown(marked: np.ndarray, row: int, column: int) -> tuple[slice, ...]:
    """The cell's whole run along its row, in as many rows as have that run."""

    def run(flags: np.ndarray, at: int) -> slice:
        gaps = np.flatnonzero(~flags)
        return slice(int(gaps[gaps < at].max(initial=-1)) + 1, int(gaps[gaps > at].min(initial=len(flags))))

    columns = run(marked[row], column)
    return run(marked[:, columns].min(axis=1), row), columns


def _around(grid: GridFloor, cells: Sequence[Cell]) -> Rectangle:
    (top, left), (bottom, right) = np.min(cells, axis=0).tolist(), (np.max(cells, axis=0) + 1).tolist()
    side, (x, y) = grid.cell_size, grid.origin
    return x + left * side, y + (grid.shape[0] - bottom) * side, (right - left) * side, (bottom - top) * side
