"""Our own CSV of a grid, which has a row for each cell. Its rows count from 0 at the top."""

from typing import NamedTuple

import numpy as np

from flp.inputs.tables.content.figures import read_column
from flp.inputs.tables.content.records import NO_NAME, read_names, records_of
from flp.inputs.tables.table import Table
from flp.model.layout import Cell
from flp.model.limits import MAX_PLACES


class GridPlace(NamedTuple):
    cells: tuple[Cell, ...]
    cell_size: float


def is_grid_export(table: Table) -> bool:
    return table.sheet.is_export and all(map(table.columns_for, ("row", "column", "x")))


def grid_places(listing: Table, decimal: str | None) -> dict[str, GridPlace]:
    table = records_of(listing, listing.columns_for("name"))
    names, numbers = read_names(table, table.columns_for("name"))
    rows, columns, xs = (
        read_column(table, table.columns_for(role)[0], decimal) for role in ("row", "column", "x")
    )
    cells = np.column_stack([rows, columns])
    is_cell = ((cells % 1 == 0) & (cells >= 0) & (cells <= MAX_PLACES)).all(axis=1)
    if len(faulty := table.rows[~is_cell | ~(xs > 0) | (numbers[:, 0] == NO_NAME)]):
        raise table.sheet.error(faulty[0], table.box.left, "give a name, a row and a column from 0, and x.")
    cell_size = round(float(xs[0] / (columns[0] + 0.5)), 9)
    own = ([(int(row), int(column)) for row, column in cells[numbers[:, 0] == k]] for k in range(len(names)))
    return {name: GridPlace(tuple(each), cell_size) for name, each in zip(names, own, strict=True)}
