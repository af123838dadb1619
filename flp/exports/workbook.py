"""A workbook: the plan as coloured cells, coordinates, flows, vehicles, routes, the moves and the runs."""

import io
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
import xlsxwriter

from flp.analysis.appraisal import reported_cost
from flp.analysis.cost_units import cost_unit, travel_unit
from flp.analysis.fleet import FIGURES, has_vehicles, workloads
from flp.charts.costs import flows_by_cost
from flp.charts.view import DOORWAY, WALKWAY, WALL, fills_of
from flp.exports.coordinates import move_table, place_table
from flp.exports.saving_tables import named_layouts
from flp.model.layout import Layout, Rectangle
from flp.model.problem import Problem
from flp.model.scene import AISLE, BUILDING, DOOR, OBSTACLE, STAIR, Route, Shape
from flp.model.words import round_length
from flp.project.project import Project

RASTER_CELLS = 100  # at least, along a plan's longer side: enough to show gaps, and few enough to print
VEHICLE_HEADER = ["vehicle", "layout", *(figure.replace("_", " ") for figure in FIGURES)]
ROUTE_HEADER = ["from", "to", "vehicle", "flow", "length", "way (x, y)"]
FLOOR_FILLS = {BUILDING: "#f1f4f6", AISLE: WALKWAY, DOOR: DOORWAY, OBSTACLE: WALL, STAIR: WALL}


def write(project: Project, layout: Layout) -> bytes:
    problem, file = project.problem, io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        _plan(book, "Plan", problem, layout)
        if problem.current_cost is not None and problem.current != layout:
            _plan(book, "Today", problem, problem.current)
        unit = cost_unit(problem) if problem.parts.is_priced else travel_unit(problem, exact=True)
        cost = unit.titled("cost")
        places = place_table(problem, layout)
        _table(book, "Coordinates", list(places.columns), places.itertuples(index=False))
        flows = ((f.source, f.target, f.weight, f.distance, f.cost) for f in flows_by_cost(problem, layout))
        _table(book, "Flows", ["from", "to", "flow", "distance", cost], flows)
        if has_vehicles(problem):
            _table(book, "Vehicles", VEHICLE_HEADER, _vehicles(problem, layout))
        if routes := problem.scene(layout).routes:
            _table(book, "Routes", ROUTE_HEADER, _routes(routes))
        if not (moves := move_table(problem, layout)).empty:
            _table(book, "Moves", list(moves.columns), moves.itertuples(index=False))
        _table(book, "Runs", ["start", "method", "run", cost], _runs(project))
    return file.getvalue()


def _vehicles(problem: Problem, layout: Layout) -> Iterable[Sequence[Any]]:
    for name, shown in named_layouts(problem, layout).items():
        for load in workloads(problem, shown):
            yield load.vehicle.name, name, *load.figures.values()


def _routes(routes: Iterable[Route]) -> Iterable[Sequence[Any]]:
    """The heaviest first, each by its ends and the corners that it turns."""
    for route in sorted(routes, key=lambda each: -each.weight):
        if route.weight > 0 and len(route.points) > 1:
            line = shapely.LineString(route.points)
            way = " → ".join(f"({x:z.2f}, {y:z.2f})" for x, y in line.simplify(0).coords)
            yield route.source, route.target, route.vehicle, route.weight, line.length, way


def _runs(project: Project) -> Iterable[Sequence[Any]]:
    if result := project.proposal_result:
        settings = result.settings
        yield from (
            (settings.start or "auto", settings.method, *run) for run in enumerate(result.costs, start=1)
        )
    if project.comparison is None:
        return
    for runs in project.comparison.routines:
        yield from ((*runs.routine, *run) for run in enumerate(runs.costs, start=1))


def _table(book: Any, title: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    sheet = book.add_worksheet(title)
    sheet.write_row(0, 0, header, book.add_format({"bold": True, "bottom": 1}))
    sheet.freeze_panes(1, 0)
    sheet.set_column(0, len(header) - 1, 18)
    for row, values in enumerate(rows, start=1):
        for column, value in enumerate(values):
            # The general write() would turn some names into formulas or links.
            if isinstance(value, str):
                sheet.write_string(row, column, value)
            elif value is not None and math.isfinite(value):
                sheet.write_number(row, column, value)


def _plan(book: Any, title: str, problem: Problem, layout: Layout) -> None:
    sheet, scene, fills = book.add_worksheet(title), problem.scene(layout), fills_of(problem)
    raster = _Raster(scene.bounds, scene.cell or round_length(max(scene.bounds[2:]) / RASTER_CELLS))
    _, _, rows, columns = raster.span(scene.bounds)
    side = max(8, min(90, 1000 // columns)) if problem.has_blocks or not scene.cell else 90
    sheet.set_column_pixels(0, columns - 1, side)
    for row in range(rows):
        sheet.set_row_pixels(row, side)
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 1)
    for shape in (shape for shape in scene.floor if shape.kind in FLOOR_FILLS):
        style = book.add_format({"bg_color": FLOOR_FILLS[shape.kind]})
        for cell in raster.cells(shape):
            sheet.write_blank(*cell, None, style)
    merged = np.zeros((rows, columns), bool)
    for shape in scene.facilities:
        fill = book.add_format(
            {"bg_color": fills[shape.name], "align": "center", "valign": "vcenter", "text_wrap": True}
        )
        top, left, bottom, right = raster.span(shape.box)
        window = merged[max(top, 0) : max(bottom, 0), max(left, 0) : max(right, 0)]
        if window.shape != (bottom - top, right - left) or not window.size or window.any():
            continue  # a layout made by hand may overlap or leave the floor, which a sheet cannot show
        window[:] = True
        for cell in raster.cells(shape):
            sheet.write_blank(*cell, None, fill)
        if window.size > 1:
            sheet.merge_range(top, left, bottom - 1, right - 1, "", fill)
        sheet.write_string(top, left, shape.name, fill)
    sheet.write_string(rows + 1, 0, f"Cost: {cost_unit(problem)(reported_cost(problem, layout))}")


@dataclass(frozen=True)
class _Raster:
    """The sheet's cells over the floor."""

    bounds: Rectangle
    side: float

    def span(self, box: Rectangle) -> tuple[int, int, int, int]:
        """The first row and column of a rectangle, and those past its last."""
        (left, bottom, _, length), (x, y, width, height) = self.bounds, box
        top, start = bottom + length - y - height, x - left
        first_row, first_column, last_row, last_column = (
            round(edge / self.side) for edge in (top, start, top + height, start + width)
        )
        return first_row, first_column, last_row, last_column

    def cells(self, shape: Shape) -> list[list[int]]:
        """Those whose centres it covers."""
        area, (left, bottom, _, length) = shape.area, self.bounds
        x, y, right, top = area.bounds
        first_row, first_column, last_row, last_column = self.span((x, y, right - x, top - y))
        rows, columns = np.mgrid[
            max(first_row, 0) : max(last_row, 0), max(first_column, 0) : max(last_column, 0)
        ]
        xs, ys = left + (columns + 0.5) * self.side, bottom + length - (rows + 0.5) * self.side
        inside = shapely.intersects_xy(area, xs, ys)
        return np.column_stack([rows[inside], columns[inside]]).tolist()
