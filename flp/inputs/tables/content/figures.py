"""The numbers in a table's cells, under one decimal mark and one unit."""

import math
from collections.abc import Sequence
from operator import attrgetter

import numpy as np
import pandas as pd

from flp.inputs.tables.kinds import FIGURE_ROLES
from flp.inputs.tables.numbers import UNCALCULATED, Figure, is_blank, is_spreadsheet_error, parse_figure
from flp.inputs.tables.options import AmbiguityError
from flp.inputs.tables.sheet import Cell, quoted, take
from flp.inputs.tables.table import Chart, Table
from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.limits import MAX_MAGNITUDE

_BLANK = Figure(math.nan, math.nan)


def read_column(table: Table, column: int, decimal: str | None) -> Floats:
    return read_figures(table, [column], decimal)[:, 0]


def read_figures(
    table: Table,
    columns: Sequence[int],
    decimal: str | None,
    skip: np.ndarray | None = None,
    any_unit: bool = False,
) -> Floats:
    """The table's rows in these columns, NaN where empty. Words are let pass in the cells marked `skip`."""
    cells = take(table.sheet.cells, table.rows, columns)
    if skip is not None:
        cells[skip] = [cell if parse_figure(cell) else "" for cell in cells[skip]]
    codes, values = pd.factorize(cells.ravel(), use_na_sentinel=False)  # each spelling is parsed once

    def locate(value: int) -> tuple[int, int]:
        row, column = divmod(int(np.argmax(codes == value)), len(columns))
        return int(table.rows[row]), columns[column]

    figures = []
    for number, value in enumerate(values):
        figure = _BLANK if is_blank(value) else parse_figure(value)
        if figure is None:
            raise _cell_error(table, *locate(number), _why_no_number(value))
        figures.append(figure)
    units = {figure.unit: number for number, figure in enumerate(figures) if figure.unit}
    if len(units) > 1 and not any_unit:
        first, second = list(units.values())[:2]
        reason = (
            f"is in another unit than {quoted(values[first])} in cell {table.sheet.address(*locate(first))}"
        )
        raise _cell_error(table, *locate(second), reason)
    readings = {mark: np.array(list(map(attrgetter(mark), figures))) for mark in ("point", "comma")}
    differ = np.flatnonzero(~np.isclose(readings["point"], readings["comma"], rtol=0, atol=0, equal_nan=True))
    example = next((number for number in differ if np.nansum(figures[number][:2])), min(differ, default=0))
    mark = decimal or (_decimal_mark(table, figures, locate(int(example))) if len(differ) else "point")
    numbers = readings[mark]
    if len(misfits := differ[np.isnan(numbers[differ])]):
        raise _cell_error(
            table, *locate(misfits[0]), f"does not fit the others, whose decimal mark is a {mark}"
        )
    is_given = np.array([figure is not _BLANK for figure in figures], dtype=bool)
    if len(too_large := np.flatnonzero(is_given & ~(np.abs(numbers) <= MAX_MAGNITUDE))):
        raise _cell_error(
            table, *locate(too_large[0]), f"is not a finite number of at most {MAX_MAGNITUDE:g}"
        )
    return numbers[codes].reshape(cells.shape)


def _decimal_mark(table: Table, figures: list[Figure], example: tuple[int, int]) -> str:
    """1,5 can be read in one way only and settles the matter, here or in the table's other figures."""
    mark = _proven_mark(figures)
    if mark is None:
        others = take(table.sheet.cells, table.rows, table.columns_for(*FIGURE_ROLES))
        mark = _proven_mark([figure for cell in set(others.flat) if (figure := parse_figure(cell))])
    if mark is None and table.sheet.separator == ",":
        mark = "point"
    cell = table.sheet.cells[example]
    figure = parse_figure(cell) or _BLANK
    if mark is None:
        raise AmbiguityError(
            f"{table.sheet.title}, cell {table.sheet.address(*example)}: {quoted(cell)} is "
            f"{figure.point:.15g} with a decimal point and {figure.comma:.15g} with a decimal comma. "
            "Set the decimal mark to point or comma.",
            "decimal",
            {
                f"{figure.point:.15g} (decimal point)": "point",
                f"{figure.comma:.15g} (decimal comma)": "comma",
            },
        )
    value = getattr(figure, mark)
    is_plain = mark == "point" and "," not in cell
    if not is_plain and not any("decimal" in note for note in table.notes):
        table.notes.append(
            f"Numbers in {table.sheet.title} have a decimal {mark}: {quoted(cell)} is {value:.15g}."
        )
    return mark


def _proven_mark(figures: list[Figure]) -> str | None:
    points = sum(math.isnan(figure.comma) and not math.isnan(figure.point) for figure in figures)
    commas = sum(math.isnan(figure.point) and not math.isnan(figure.comma) for figure in figures)
    if points == commas == 0:
        return None
    return "point" if points >= commas else "comma"


def _why_no_number(cell: Cell) -> str:
    if cell == UNCALCULATED:
        return "stands for a formula with no result. Open the workbook in a spreadsheet and save it again"
    if is_spreadsheet_error(cell):
        return "is a spreadsheet error. Mend the formula, or empty the cell"
    return "is not a number. Write one, or leave the cell empty"


def _cell_error(table: Table, row: int, column: int, reason: str) -> InputError:
    where = table.heading(column)
    if isinstance(table, Chart) and column in table.columns:
        start = table.starts[table.rows.tolist().index(row)]
        end = table.ends[table.columns.index(column)]
        where = f"row {quoted(start)}, column {quoted(end)}"
    return table.sheet.error(row, column, f"{quoted(table.sheet.cells[row, column])} in {where} {reason}.")
