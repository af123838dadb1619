"""The worksheet behind a REL chart: a row for each facility, and under each letter its partners' numbers."""

import numpy as np

from flp.inputs.tables.finding.block import Block
from flp.inputs.tables.options import REL_WEIGHTS
from flp.inputs.tables.sheet import text_of
from flp.inputs.tables.table import Worksheet
from flp.model.limits import MAX_FACILITIES


def find_worksheet(block: Block) -> Worksheet | None:
    letters = {column: str(cell).upper() for column, cell in block.first_row.items() if column > block.left}
    letters = {column: letter for column, letter in letters.items() if letter in REL_WEIGHTS}
    if list(letters.values()) not in (list(REL_WEIGHTS), list(REL_WEIGHTS)[:-1]):
        return None
    labels = min(letters) - 1
    rows = block.next_rows(MAX_FACILITIES + 1)
    rows = rows[np.cumprod((np.diff(rows, prepend=block.top) <= 2) & block.free[rows, labels]).astype(bool)]
    rows = rows[block.free[rows][:, list(letters)].any(axis=1)]
    if len(rows) < 2 or labels > block.left + 1 or block.chosen_kind not in (None, "rel", "ignore"):
        return None
    if set(block.sheet.cells[rows, labels]) <= set(REL_WEIGHTS):
        return None  # a chart of facilities that happen to be called so
    return Worksheet(
        sheet=block.sheet,
        kind=block.chosen_kind or "rel",
        box=block.box(rows[-1]),
        rows=rows,
        headers={column: text_of(cell) for column, cell in block.first_row.items()},
        roles={block.left: "code", labels: "name"} | dict.fromkeys(letters, "rel"),
        chosen=block.chosen_kind is not None,
    )
