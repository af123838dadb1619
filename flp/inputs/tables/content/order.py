"""The order of operations or events, from their numbers or their times."""

import re
from collections import defaultdict

import numpy as np
import pandas as pd

from flp.inputs.tables.labels import key_of, listed_names
from flp.inputs.tables.numbers import is_number, is_spreadsheet_error, rough_value
from flp.inputs.tables.sheet import Cell, counted, quoted, text_of
from flp.inputs.tables.table import Table
from flp.inputs.tables.times import day_first_in, is_moment, moments
from flp.inputs.tables.vocabulary import is_time
from flp.model.arrays import Ints


def in_order(table: Table, routings: Ints, stations: Ints, needed: np.ndarray) -> Ints:
    """The numbers of the `needed` rows, routing by routing and step by step."""
    columns, rows = table.columns_for("sequence"), np.flatnonzero(needed)
    if not columns or not len(rows):
        table.notes.append(
            f"{table.title} has no column that was read as operation numbers, so the steps follow the rows."
        )
        return rows[np.argsort(routings[rows], kind="stable")]
    is_timed = is_moment(table.texts(columns[0])[rows[0]])
    ranks = (
        _by_time(table, columns, rows, routings[rows]) if is_timed else _by_number(table, columns[0], rows)
    )
    order = np.lexsort((ranks, routings[rows]))
    rows, ranks = rows[order], ranks[order]
    ties = np.flatnonzero(
        (np.diff(routings[rows]) == 0) & (np.diff(ranks) == 0) & (np.diff(stations[rows]) != 0)
    )
    if len(ties):
        first, second = table.rows[rows[ties[0] : ties[0] + 2]]
        if not is_timed and not is_time(table.headers.get(columns[0], "")):
            message = f"row {first + 1} has the same product and operation, so their order is open."
            message += " If the routing merges, add a column Predecessors."
            raise table.sheet.error(second, columns[0], message)
        table.notes.append(
            f"In {table.title}, steps at the same time keep the order of their rows "
            f"({counted(len(ties), 'time')}, first row {second + 1})."
        )
    return rows


def _by_number(table: Table, column: int, rows: Ints) -> Ints:
    codes, values = pd.factorize(table.texts(column)[rows], use_na_sentinel=False)
    keys = [_sort_key(value) for value in values]
    if () in keys:
        row = table.rows[rows[np.argmax(codes == keys.index(()))]]
        raise table.sheet.error(row, column, "this operation needs a number.")
    ranks = {key: rank for rank, key in enumerate(sorted(set(keys)))}
    return np.array([ranks[key] for key in keys])[codes]


def _sort_key(cell: Cell) -> tuple[float, ...]:
    """Orders 10 before 100, and OP20 before OP100."""
    if is_spreadsheet_error(cell):
        return ()
    return (rough_value(cell),) if is_number(cell) else tuple(map(float, re.findall(r"\d+", text_of(cell))))


def _by_time(table: Table, columns: list[int], rows: Ints, routings: Ints) -> Ints:
    """A date and a time of day may have a column each."""
    cells = table.texts(columns[0])[rows]
    if len(columns) > 1:
        cells = np.array(
            [
                " ".join(sorted(map(text_of, row), key=lambda text: ":" in text))
                for row in table.sheet.cells[table.rows[rows]][:, columns]
            ],
            dtype=object,
        )
    codes, values = pd.factorize(cells, use_na_sentinel=False)
    texts = list(map(text_of, values))
    proven = day_first_in(texts)
    readings = []
    possible = (True, False) if proven is None else (proven,)
    for day_first in possible:
        times = moments(texts, day_first)[codes]
        if len(unread := np.flatnonzero(np.isnat(times))):
            number = unread[0]
            raise table.sheet.error(
                table.rows[rows[number]], columns[0], f"{quoted(cells[number])} is no time."
            )
        readings.append(times.astype(np.int64))
    orders = [np.lexsort((times, routings)) for times in readings]
    if np.array_equal(orders[0], orders[-1]):
        return readings[0]
    for times, order, first in zip(readings, orders, ("day", "month"), strict=True):
        if np.array_equal(order, np.argsort(routings, kind="stable")):
            table.notes.append(
                f"Dates in {table.title} were read {first} first, as the rows are then in order."
            )
            return times
    message = f"{quoted(cells[0])} may have the day or the month first. Write the dates like 2026-03-31."
    raise table.sheet.error(table.rows[rows[0]], columns[0], message)


def merging_moves(table: Table, routings: Ints, rows: Ints) -> tuple[Ints, Ints]:
    """The rows that moves leave and reach. Each row names the stations or operations that it follows."""
    column = table.columns_for("follows")[0]
    labels = table.sheet.cells[table.rows][
        :, [*table.columns_for("sequence")[:1], *table.columns_for("name")[:1]]
    ]
    by_label: dict[tuple[int, str], list[int]] = defaultdict(list)
    for row in rows.tolist():
        for key in set(map(key_of, labels[row])):
            by_label[routings[row], key].append(row)

    moves = []
    for row, cell in zip(rows.tolist(), table.texts(column)[rows], strict=True):
        is_one_name = (routings[row], key_of(cell)) in by_label and cell != ""
        names = [cell] if is_one_name else listed_names(cell)
        for name in names:
            earlier = [other for other in by_label.get((routings[row], key_of(name)), ()) if other != row]
            if len(earlier) != 1:
                count = "several operations" if earlier else "no other operation"
                raise table.sheet.error(
                    table.rows[row], column, f"{quoted(name)} names {count} of this product."
                )
            moves.append((earlier[0], row))
    leaving, reaching = np.array(moves, np.int64).reshape(-1, 2).T
    return leaving, reaching
