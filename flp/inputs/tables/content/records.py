"""What all lists share: rows that are no records, and columns of names."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from flp.inputs.tables.content.pairs import check_count
from flp.inputs.tables.labels import key_of, name_of
from flp.inputs.tables.numbers import is_blank, is_number, is_spreadsheet_error
from flp.inputs.tables.sheet import Cell, listed, quoted, take, where
from flp.inputs.tables.table import Table
from flp.inputs.tables.vocabulary import is_total, mentions_total
from flp.model.arrays import Ints
from flp.model.errors import InputError

NO_NAME = -1
_MAX_LABELS_SEARCHED = 20_000  # past this, only the last row is tried as a total, which saves seconds


def records_of(table: Table, labels: Sequence[int]) -> Table:
    """The table without its totals and comments. A total names nothing else in the `labels` columns."""
    cells = take(table.sheet.cells, table.rows, labels)
    blank = where(cells, is_blank)
    is_sum = np.zeros(len(cells), dtype=bool)
    if len(pd.unique(cells.ravel())) < _MAX_LABELS_SEARCHED:
        total = where(cells, is_total)
        is_sum = total.any(axis=1) & (total | blank).all(axis=1) | (total[:, -1] & ~total.all())
        if len(labels) > 1:  # “Saw total”, as pivot tables write it
            is_sum |= where(cells[:, 0], mentions_total) & blank[:, 1:].all(axis=1)
    else:
        is_sum[-1] = is_total(cells[-1, 0])
    first = table.texts(table.box.left)
    is_sum[blank.all(axis=1)] |= where(first[blank.all(axis=1)], mentions_total)
    is_exported = _exported_rows(table)
    is_sum &= ~is_exported
    is_comment = _comments(table, first) & ~is_exported
    kept = table.without(is_comment, "comment").without(is_sum[~is_comment], "total")
    if not len(kept.rows):
        raise InputError(f"{table.title} holds nothing but totals.")
    _refuse_spilled_figures(kept)
    return kept


def _exported_rows(table: Table) -> np.ndarray:
    """The rows that we wrote. A total that the user has added below them has no position, or no two ends."""
    if not table.sheet.is_export:
        return np.zeros(len(table.rows), dtype=bool)
    columns = table.columns_for("name", "x", "y", "row", "column", "place", "from", "to")
    return np.asarray(take(table.sheet.filled, table.rows, columns).all(axis=1))


def _comments(table: Table, first: np.ndarray) -> np.ndarray:
    """“#Saw” is a row that was commented out, unless that is how names are written here, as in “#2 Press”."""
    marked = where(first, lambda cell: isinstance(cell, str) and cell.startswith(("#", "//")))
    if not marked.any():
        return marked
    plain = set(table.sheet.cells[table.rows[~marked], table.box.left : table.box.right].flat)

    def is_comment(cell: Cell) -> bool:
        is_name = cell in plain or is_spreadsheet_error(cell) or 2 * marked.sum() > len(marked)
        return (
            str(cell).startswith(("# ", "##", "//"))
            or str(cell)[1:] in plain
            or (str(cell)[1:2].isalpha() and not is_name)
        )

    marked[marked] = where(first[marked], is_comment)
    return marked


def _refuse_spilled_figures(table: Table) -> None:
    """1,200 without quotation marks in a comma-separated file makes two cells of one."""
    beyond = max(table.headers or table.roles) + 1
    if not table.sheet.separator or beyond >= table.box.right or beyond in table.roles:
        return
    cells = table.texts(beyond)
    is_unexpected = bool(table.headers) or (cells == "").any()
    if is_unexpected and len(spilled := table.rows[where(cells, is_number)]):
        message = f"this row has more cells than the header. Does a value hold a “{table.sheet.separator}”?"
        raise table.sheet.error(spilled[0], beyond, message)


def read_names(table: Table, columns: Sequence[int]) -> tuple[list[str], Ints]:
    """The distinct names in these columns, and each cell's number among them, or NO_NAME."""
    cells = take(table.sheet.labels, table.rows, columns)
    codes, values = pd.factorize(cells.ravel(), use_na_sentinel=False)
    if len(values) > _MAX_LABELS_SEARCHED and table.roles[columns[0]] != "product":
        check_count(table, len(values))
    numbers: dict[str, int] = {}
    names: list[str] = []
    renumbered, respelled = [], []
    for code, value in enumerate(values):
        if is_spreadsheet_error(value):
            row, column = divmod(int(np.argmax(codes == code)), len(columns))
            raise table.sheet.error(
                table.rows[row], columns[column], f"{quoted(value)} is an error, not a name."
            )
        number = NO_NAME if is_blank(value) else numbers.setdefault(key_of(value), len(numbers))
        if number == len(names):
            names.append(name_of(value))
        elif number != NO_NAME and name_of(value) != names[number]:
            respelled.append(names[number])
        renumbered.append(number)
    if respelled:
        table.notes.append(
            f"Spellings that differ only in case count as one: {listed(dict.fromkeys(respelled))}."
        )
    return names, np.array(renumbered, dtype=np.int64)[codes].reshape(cells.shape)


def filled_down(numbers: Ints) -> Ints:
    """Each NO_NAME replaced by the name above it."""
    return numbers[np.maximum.accumulate(np.where(numbers != NO_NAME, np.arange(len(numbers)), 0))]
