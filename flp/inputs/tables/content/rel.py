"""REL ratings, from a chart or a list, as one weight for each pair."""

from dataclasses import replace

import numpy as np
import pandas as pd

from flp.inputs.tables.content.charts import by_name, part_of, same_facility, without_named_totals
from flp.inputs.tables.content.links import read_ends
from flp.inputs.tables.content.pairs import Pairs, check_count
from flp.inputs.tables.content.records import records_of
from flp.inputs.tables.labels import Directory, key_of, listed_names, name_of
from flp.inputs.tables.numbers import is_blank, is_words, mostly_numbers
from flp.inputs.tables.options import REL_WEIGHTS, ReadOptions
from flp.inputs.tables.ratings import rating_of
from flp.inputs.tables.sheet import quoted, take, where
from flp.inputs.tables.table import Chart, Table, Worksheet
from flp.model.arrays import Floats
from flp.model.errors import InputError

_LETTERS = list(REL_WEIGHTS)
_UNIMPORTANT, _REASON = _LETTERS.index("U"), -1
_NUMBERS = {None: _REASON} | {letter: number for number, letter in enumerate(_LETTERS)}


def read_rel(table: Table, options: ReadOptions) -> Pairs:
    if isinstance(table, Worksheet):
        pairs = _from_worksheet(table)
    else:
        pairs = _from_chart(table) if isinstance(table, Chart) else _from_list(table)
    letters = pairs.values
    np.fill_diagonal(letters, np.nan)
    if len(unlettered := np.argwhere((letters == _REASON) & ~(letters.T >= 0))):
        start, end = unlettered[0]
        raise InputError(f"{table.title}: {_pair(pairs, start, end)} have a number but no REL letter.")
    letters[letters == _REASON] = np.nan
    is_rated = ~np.isnan(letters) & (letters != _UNIMPORTANT)
    if len(contradictions := np.argwhere(is_rated & is_rated.T & (letters != letters.T))):
        start, end = contradictions[0]
        one = _LETTERS[int(letters[start, end])]
        other = _LETTERS[int(letters[end, start])]
        raise InputError(
            f"{table.title}: {_pair(pairs, start, end)} are rated both {one} and {other}. Keep one."
        )
    merged = np.where(is_rated | np.isnan(letters.T), letters, letters.T)
    rated = np.argwhere(np.triu(is_rated | is_rated.T, 1)).tolist()
    pairs.letters = [(start, end, _LETTERS[int(merged[start, end])]) for start, end in rated]
    scale = np.array([*(options.rel_weights[letter] for letter in _LETTERS), 0.0])
    pairs.values = np.triu(scale[np.nan_to_num(merged, nan=len(_LETTERS)).astype(int)], 1)
    weights = ", ".join(f"{letter} = {options.rel_weights[letter]:g}" for letter in _LETTERS)
    table.notes.append(f"Each pair in {table.title} counts once, with the REL weights {weights}.")
    return pairs


def _pair(pairs: Pairs, start: int, end: int) -> str:
    return f"{quoted(pairs.names[start])} and {quoted(pairs.names[end])}"


def _from_chart(whole: Chart) -> Pairs:
    chart = without_named_totals(whole)
    rated = [  # counts of letters and closeness totals often stand beside the chart
        number
        for number, (column, name) in enumerate(zip(chart.columns, chart.ends, strict=True))
        if name in chart.starts or not mostly_numbers(chart.texts(column))
    ]
    chart = part_of(chart, list(range(len(chart.rows))), rated)
    named = [  # reason codes may have a row of their own under each facility's
        number
        for number, (row, name) in enumerate(zip(chart.rows, chart.starts, strict=True))
        if name or any(map(rating_of, chart.sheet.cells[row, chart.columns]))
    ]
    chart = replace(chart, rows=chart.rows[named], starts=[chart.starts[number] for number in named])
    return by_name(chart, _letter_numbers(chart, chart.columns, same_facility(chart)))


def _from_list(listing: Table) -> Pairs:
    links = read_ends(listing)
    return links.once_each(_letter_numbers(links.table, listing.columns_for("rel")[:1])[:, 0], "rel")


def _from_worksheet(table: Worksheet) -> Pairs:
    names, partners = _partners(table, table.columns_for("rel"))
    values = np.full((len(names), len(names)), np.nan)
    for start, end, column in partners:
        if not np.isnan(values[start, end]):
            raise table.sheet.error(
                table.rows[start], column, f"{quoted(names[end])} is rated twice in this row."
            )
        values[start, end] = table.columns_for("rel").index(column)
    return Pairs(table, names, values)


def read_neighbours(listing: Table) -> Pairs:
    """A column that lists each room's neighbours: each pair once, as a wish to be next to each other."""
    table = records_of(listing, listing.columns_for("name"))
    names, partners = _partners(table, table.columns_for("neighbours"))
    pairs = sorted({(min(start, end), max(start, end)) for start, end, _ in partners})
    values = np.zeros((len(names), len(names)))
    for pair in pairs:
        values[pair] = 1
    table.notes.append(f"Each pair of neighbours in {table.title} counts once, with a weight of 1.")
    return Pairs(table, names, values, letters=[(*pair, "A") for pair in pairs])


def _partners(table: Table, columns: list[int]) -> tuple[list[str], list[tuple[int, int, int]]]:
    """The rows' names, and (row, other row, column) for each name or code that these columns list."""
    names = [name_of(cell) for cell in table.texts(table.columns_for("name")[0])]
    check_count(table, len(names))
    codes = [name_of(cell) for column in table.columns_for("code")[:1] for cell in table.texts(column)]
    directory, partners = Directory(names, dict(zip(codes, names, strict=False))), []
    keys = set(map(key_of, names))
    for column in columns:
        for start, cell in enumerate(table.texts(column)):
            mentioned = [cell] if key_of(cell) in keys else listed_names(cell)
            for partner in mentioned:
                if (end := directory.find_all([partner])[0]) is None or end == start:
                    raise table.sheet.error(
                        table.rows[start], column, f"{quoted(partner)} names no other row."
                    )
                partners.append((start, end, column))
    return names, partners


def _letter_numbers(table: Table, columns: list[int], skip: np.ndarray | bool = False) -> Floats:
    cells = np.where(skip, "", take(table.sheet.cells, table.rows, columns))
    is_other = where(cells, lambda cell: is_words(cell) and not rating_of(cell))
    if is_other.any():
        row, column = np.argwhere(is_other)[0]
        message = f"{quoted(cells[row, column])} is not one of the REL letters A E I O U X."
        raise table.sheet.error(table.rows[row], columns[column], message)
    codes, values = pd.factorize(cells.ravel(), use_na_sentinel=False)
    numbers = [np.nan if is_blank(cell) else _NUMBERS[rating_of(cell)] for cell in values]
    return np.array(numbers, dtype=float)[codes].reshape(cells.shape)
