"""What all lists share: rows that are no records, columns of names, and the column of amounts."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from flp.io.reading.content.figures import read_column, read_figures
from flp.io.reading.content.pairs import check_count
from flp.io.reading.labels import key_of, name_of
from flp.io.reading.numbers import is_blank, is_number, is_spreadsheet_error, mostly_numbers
from flp.io.reading.options import AmbiguityError, ReadOptions
from flp.io.reading.sheet import Cell, column_letters, counted, listed, quoted, take
from flp.io.reading.table import Table
from flp.io.reading.vocabulary import is_identifier, is_period, is_time, is_total, mentions_total, role_of
from flp.model.arrays import Floats, Ints
from flp.model.errors import InputError

NO_NAME = -1
_MAIN_FIGURE = {
    "links": "flow",
    "routings": "flow",
    "volumes": "flow",
    "unit-costs": "unit-cost",
    "distances": "distance",
}
_MAX_LABELS_SEARCHED = 20_000


def where(cells: np.ndarray, test: Callable[[Cell], bool]) -> np.ndarray:
    """`test` for every cell, run once for each distinct value."""
    codes, values = pd.factorize(cells.ravel(), use_na_sentinel=False)
    return np.array([test(value) for value in values], dtype=bool)[codes].reshape(cells.shape)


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
    is_comment = where(first, lambda cell: isinstance(cell, str) and cell.startswith(("# ", "//")))
    if is_comment.any():
        table.notes.append(f"Left out {counted(int(is_comment.sum()), 'comment')} in {table.title}.")
    if is_sum.any():
        table.notes.append(f"Left out {counted(int(is_sum.sum()), 'row')} of totals in {table.title}.")
    kept = replace(table, rows=table.rows[~is_sum & ~is_comment])
    if not len(kept.rows):
        raise InputError(f"{table.title} holds nothing but totals.")
    _refuse_spilled_figures(kept)
    return kept


def _refuse_spilled_figures(table: Table) -> None:
    """1,200 without quotation marks in a comma-separated file makes two cells of one."""
    beyond = max(table.headers or table.roles) + 1
    if not table.sheet.separator or beyond >= table.box.right or beyond in table.roles:
        return
    cells = table.texts(beyond)
    if table.headers or (cells == "").any():
        for row in table.rows[where(cells, is_number)][:1]:
            message = (
                f"this row has more cells than the header. Does a value hold a “{table.sheet.separator}”?"
            )
            raise table.sheet.error(row, beyond, message)


def read_names(table: Table, columns: Sequence[int]) -> tuple[list[str], Ints]:
    """The distinct names in these columns, and each cell's number among them, or NO_NAME."""
    cells = take(table.sheet.cells, table.rows, columns)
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


def read_amounts(table: Table, role: str, options: ReadOptions) -> Floats | None:
    """The figures in the column with this role. Several are added up only if the user chose them."""
    columns = table.columns_for(role)
    if len(columns) > 1 and role not in table.chosen_roles.values():
        raise _which_column(table, role, columns)
    if not columns and role == _MAIN_FIGURE.get(table.kind):
        columns = _adopt_unexplained(table, role)
    if len(columns) < 2:
        return read_column(table, columns[0], options.decimal) if columns else None
    figures = read_figures(table, columns, options.decimal)
    return np.where(np.isnan(figures).all(axis=1), np.nan, np.nansum(figures, axis=1))


def read_weighting(table: Table, options: ReadOptions, amounts: Floats) -> Floats:
    """Each row's unit cost over its load size; 1 where the table has neither."""
    factors = np.ones(len(table.rows))
    for role, verb in (("unit-cost", "multiplied"), ("load-size", "divided")):
        figures = read_amounts(table, role, options)
        if figures is None or np.isnan(figures).all():
            continue
        column = table.columns_for(role)[0]
        unusable = np.isnan(figures) | ((figures <= 0) & (role == "load-size"))
        for row in table.rows[unusable & (np.nan_to_num(amounts) != 0)][:1]:
            raise table.sheet.error(row, column, f"this row needs a figure in {table.heading(column)}.")
        figures[unusable] = 1
        factors *= figures if role == "unit-cost" else 1 / figures
        table.notes.append(f"In {table.title}, each amount was {verb} by {table.heading(column)}.")
    return factors


def _adopt_unexplained(table: Table, role: str) -> list[int]:
    """A lone column of numbers holds the amounts, except in a log, where it may be a truck's number."""
    columns = _unexplained_figures(table, None)
    ends = take(table.sheet.cells, table.rows[:2000], table.columns_for("from", "to"))
    is_log = table.kind == "links" and len(set(map(tuple, ends))) < 0.8 * len(ends)
    is_by_operation = table.kind == "routings" and bool(table.columns_for("name"))
    if len(columns) > 1 or (columns and table.headers and (is_log or is_by_operation)):
        raise _which_column(table, role, columns)
    if (
        not columns
        and table.kind == "links"
        and not is_log
        and (others := _unexplained_figures(table, "ignore"))
    ):
        raise _which_column(table, role, others)  # each pair is listed once, so there is likely an amount
    for column in columns:
        table.roles[column] = role
        table.notes.append(f"In {table.title}, {table.heading(column)} was taken as the {role}.")
    return columns


def _unexplained_figures(table: Table, role: str | None) -> list[int]:
    def is_amount(column: int) -> bool:
        header = table.headers.get(column, "")
        is_index = not header and (bool(table.headers) or column < min(table.roles))
        is_label = is_index or is_identifier(header) or is_time(header) or is_period(header)
        return not is_label and role_of(header) != "code" and mostly_numbers(table.texts(column)[:200])

    columns = (
        column for column in range(table.box.left, table.box.right) if column not in table.chosen_roles
    )
    return [column for column in columns if table.roles.get(column) == role and is_amount(column)]


def _which_column(table: Table, role: str, columns: list[int]) -> AmbiguityError:
    choices = {
        table.heading(column).replace("c", "C", 1): [table.role_option(role, column)] for column in columns
    }
    if role == "flow" and len(columns) > 1:
        choices["All of them, added up"] = [table.role_option(role, column) for column in columns]
    if role == "flow":
        choices["None: each row counts as 1"] = [table.role_option("ignore", column) for column in columns]
    names = [table.headers.get(column) or column_letters(column) for column in columns]
    which = "any of the columns" if len(names) > 1 else "the column"
    return AmbiguityError(
        f"{table.title}: the {role} may be in {which} {listed(names)}. "
        f"Say so in the columns' roles, as in {role}={names[0][:60]} or ignore={names[0][:60]}.",
        "columns",
        choices,
    )
