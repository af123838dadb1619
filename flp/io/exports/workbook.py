"""A workbook: the plan as coloured cells, coordinates, flows with their distances, and the runs."""

import io
from collections.abc import Iterable, Sequence
from typing import Any

import xlsxwriter

from flp.charts.costs import flows_by_cost
from flp.charts.drawing import blocks_of, canvas_of
from flp.charts.plan import WALKWAY, WALL
from flp.io.exports.coordinates import place_table
from flp.io.project import Project
from flp.model.floor import AISLE, BLOCKED, GridFloor
from flp.model.problem import Layout, Problem


def write(project: Project, layout: Layout) -> bytes:
    problem, file = project.problem, io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        _plan(book, "Plan", problem, layout)
        if problem.current_cost is not None and problem.current != layout:
            _plan(book, "Today", problem, problem.current)
        places = place_table(problem, layout)
        _table(book, "Coordinates", list(places.columns), places.itertuples(index=False))
        flows = ((f.source, f.target, f.weight, f.distance, f.cost) for f in flows_by_cost(problem, layout))
        _table(book, "Flows", ["from", "to", "flow", "distance", "cost"], flows)
        _table(book, "Runs", ["start", "method", "run", "cost"], _runs(project))
    return file.getvalue()


def _runs(project: Project) -> Iterable[Sequence[Any]]:
    if result := project.proposal_result:
        settings = result.settings
        yield from (
            (settings.start or "auto", settings.method, *run) for run in enumerate(result.costs, start=1)
        )
    for runs in project.comparison.routines if project.comparison else ():
        yield from ((*runs.routine, *run) for run in enumerate(runs.costs, start=1))


def _table(book: Any, title: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    sheet = book.add_worksheet(title)
    sheet.write_row(0, 0, header, book.add_format({"bold": True, "bottom": 1}))
    sheet.freeze_panes(1, 0)
    sheet.set_column(0, len(header) - 1, 18)
    for row, values in enumerate(rows, start=1):
        for column, value in enumerate(values):
            # The general write() would turn some names into formulas or links.
            (sheet.write_string if isinstance(value, str) else sheet.write_number)(row, column, value)


def _plan(book: Any, title: str, problem: Problem, layout: Layout) -> None:
    sheet, canvas = book.add_worksheet(title), canvas_of(problem.floor)
    rows, columns = canvas.shape
    side = max(14, min(90, 1000 // columns)) if problem.has_blocks else 90
    sheet.set_column_pixels(0, columns - 1, side)
    for row in range(rows):
        sheet.set_row_pixels(row, side)
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 1)
    for kind, colour in ((BLOCKED, WALL), (AISLE, WALKWAY)) if isinstance(problem.floor, GridFloor) else ():
        style = book.add_format({"bg_color": colour})
        for cell in canvas.cells_of_kind(kind):
            sheet.write_blank(*cell, None, style)
    for block in blocks_of(problem, layout):
        fill = book.add_format(
            {"bg_color": block.fill, "align": "center", "valign": "vcenter", "text_wrap": True}
        )
        for cell in block.cells:
            sheet.write_blank(*cell, None, fill)
        left, top, width, height = block.label_box()
        if width * height > 1:
            sheet.merge_range(top, left, top + height - 1, left + width - 1, "", fill)
        sheet.write_string(top, left, block.name, fill)
    sheet.write_string(rows + 1, 0, f"Cost: {problem.cost(layout):,.10g}")
