"""The search of a sheet: first for tables with headers, then for the rest by what they hold."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from flp.inputs.tables.finding.bare_charts import find_bare_chart, find_diagonal_chart
from flp.inputs.tables.finding.block import Block
from flp.inputs.tables.finding.chart_kind import is_entry
from flp.inputs.tables.finding.charts import find_chart
from flp.inputs.tables.finding.columns import NOTHING_KNOWN, Known
from flp.inputs.tables.finding.lists import find_headed_list, find_plain_list
from flp.inputs.tables.finding.worksheets import find_worksheet
from flp.inputs.tables.kinds import KINDS
from flp.inputs.tables.numbers import is_words
from flp.inputs.tables.options import ReadOptions
from flp.inputs.tables.sheet import Sheet, where
from flp.inputs.tables.table import Chart, Table
from flp.inputs.tables.vocabulary import is_detail, role_of
from flp.model.errors import InputError
from flp.model.limits import MAX_PLACES

Recogniser: TypeAlias = Callable[[Block], Table | None]

# The shapes of table, the most telling first: the first that fits is taken.
_BY_HEADER: dict[Recogniser, str] = {
    find_worksheet: "a column for each REL letter",
    find_chart: "the same names along the top and down the side",
    find_diagonal_chart: "names on the diagonal",
    find_headed_list: "a list whose headers say what it holds",
}
_BY_CONTENT: dict[Recogniser, str] = {
    find_bare_chart: "a square of figures, with names on one side at most",
    find_plain_list: "a list whose values say what it holds",
}
_MAX_TABLES = 60
_ATTEMPTS = 15, 150  # rows that start no table before the search gives up; fewer on a wide sheet
_ATTEMPTED_CELLS = 5_000  # more would find a table under longer notes, and refuse a file more slowly
_MAX_SPANS = 40  # tables side by side; each costs an attempt in every row tried
_MAX_TURNED_ROWS = 60  # a longer sheet is not searched sideways, which would double the time
_MOST_STRAYS = 200  # cells around a table that are looked at
_STRAY_SHARE = (
    0.1  # of its cells; more figures around it make it a fragment, and less would drop small tables
)
_LEAST_TWO_CHARTS = 8  # columns; narrower ones that seem to touch are more likely one list


def find_tables(
    sheet: Sheet, options: ReadOptions, known: Known = NOTHING_KNOWN, kept: Sequence[Table] = ()
) -> tuple[list[Table], np.ndarray]:
    """The tables in reading order, and the filled cells that belong to none.

    A second search keeps some tables of the first, and knows the names that the flows use.
    """
    tables, free = _search(sheet, options, known, kept)
    is_unsure = all(table.guessed and not (table.chosen or table.chosen_roles) for table in tables)
    may_be_turned = is_unsure and not kept and len(sheet.cells) <= _MAX_TURNED_ROWS
    if may_be_turned and any(map(role_of, set(sheet.cells.flat))):
        try:
            turned, rest = _search(sheet.transposed(), options, known, ())
        except InputError:  # a fault in a table that is not there
            return tables, free
        kinds = ("routings",) if tables else ("routings", "volumes", "facilities")
        if len(turned) == 1 and (table := turned[0]).kind in kinds and _is_headed_list(table):
            table.notes.append(f"{table.title} has its headers down the side, and a column for each entry.")
            return turned, rest
    return tables, free


def _is_headed_list(table: Table) -> bool:
    is_distinct = len(set(table.headers.values())) == len(table.headers)
    is_whole = table.kind != "routings" or bool(table.columns_for("product"))
    return is_distinct and is_whole and not table.guessed and len(table.roles) > 1 and len(table.rows) > 1


def _search(
    sheet: Sheet, options: ReadOptions, known: Known, kept: Sequence[Table]
) -> tuple[list[Table], np.ndarray]:
    free, tables = sheet.filled.copy(), list(kept)
    whole = Block(sheet, free, 0, 0, 0, options, known)
    for table in kept:
        free[table.box.slices] = False
    for recognise in (_by_header, _by_content):
        start = 0
        while found := _next_tables(whole, start, recognise):
            for table in found:
                free[table.box.slices] = False
            tables += found
            start = found[0].box.top + 1
            if len(tables) > _MAX_TABLES:
                raise InputError(
                    f"{sheet.title} holds more than {_MAX_TABLES} tables. Set the range to read."
                )
    for table in tables:
        table.alone = len(tables) == 1
    return sorted(tables, key=lambda table: table.box), free


def _by_header(block: Block) -> Table | None:
    return None if _is_inside_links(block) else _first_to_fit(block, _BY_HEADER)


def _first_to_fit(block: Block, shapes: Mapping[Recogniser, str]) -> Table | None:
    winner, table = next(((each, table) for each in shapes if (table := each(block))), (None, None))
    if table and winner and block.options.account is not None:
        table.weighed.append(f"Taken: {shapes[winner]}.")
        for each, shape in (_BY_HEADER | _BY_CONTENT).items():
            with suppress(InputError):
                if each is not winner:
                    rival = each(block)
                    verdict = (
                        f"Also fits, as a {KINDS[rival.kind]}, but is less telling"
                        if rival
                        else "Does not fit"
                    )
                    table.weighed.append(f"{verdict}: {shape}.")
    return table


def _is_inside_links(block: Block) -> bool:
    if not block.top or len(block.columns) != 3:
        return block.starts_with_record
    own, above = ([*map(is_words, block.cells_in(row))] for row in (block.top, block.top - 1))
    return block.starts_with_record or own == above == [True, True, False]


def _by_content(block: Block) -> Table | None:
    table = _first_to_fit(block, _BY_CONTENT)
    if table is None or table.chosen or table.chosen_roles:
        return table
    return None if _is_fragment(table, block.free) else table


def _is_fragment(table: Table, free: np.ndarray) -> bool:
    """Part of a table that was not recognised must not pass for a small one with no header."""
    top, _, bottom, _ = table.box
    near = free[: bottom + MAX_PLACES]
    is_title = (near.sum(axis=1) == 1) & near[:, 0]
    is_title[is_title] = where(table.sheet.cells[: len(near), 0][is_title], lambda cell: " " in str(cell))
    gaps = np.flatnonzero(~near.any(axis=1) | is_title)
    start = max(gaps[gaps < top], default=-1) + 1
    end = min(gaps[gaps >= bottom], default=bottom + MAX_PLACES)
    around = free[start:end].copy()
    around[top - start : bottom - start, table.box.slices[1]] = False
    stray = table.sheet.cells[start:end][around][:_MOST_STRAYS]
    size = free[table.box.slices].sum()
    return sum(map(is_entry, stray)) > 1 + _STRAY_SHARE * size or len(stray) > size


def _next_tables(whole: Block, start: int, recognise: Recogniser) -> list[Table]:
    sheet, free = whole.sheet, whole.free
    attempts = np.clip(_ATTEMPTED_CELLS // free.shape[1], *_ATTEMPTS)
    for row in _likely_tops(free[start:])[:attempts] + start:
        spans = [part for span in _spans(free, row) for part in _parted(sheet, row, *span)]
        blocks = [replace(whole, top=int(row), left=left, right=right) for left, right in spans[:_MAX_SPANS]]
        if tables := _side_by_side(blocks, recognise):
            return tables
    return []


def _likely_tops(free: np.ndarray) -> np.ndarray:
    """Filled rows, apart from those deep inside a run of rows that are filled alike."""
    changed = np.ones(len(free), dtype=bool)
    changed[1:] = (free[1:] != free[:-1]).any(axis=1)
    near_change = changed.copy()
    for distance in (1, 2):
        near_change[distance:] |= changed[:-distance]
    return np.flatnonzero(near_change & free.any(axis=1))


def _spans(free: np.ndarray, top: int) -> list[tuple[int, int]]:
    """The runs of columns that are in use from this row down to the next empty one."""
    window = free[top : top + MAX_PLACES + 2]
    used = np.asarray(window.any(axis=1))
    second = int(np.argmax(used[1:])) + 1 if len(used) > 1 else 0
    gaps = np.flatnonzero(~used[second:])
    columns = window[: second + gaps[0] if len(gaps) else None].any(axis=0)
    columns |= window[used][:6].all(axis=0)
    edges = np.flatnonzero(np.diff(columns, prepend=False, append=False)).tolist()
    return list(pairwise(edges))[::2][:_MAX_SPANS]


def _parted(sheet: Sheet, top: int, left: int, right: int) -> list[tuple[int, int]]:
    """Two charts may touch. The second starts where the names start over, along the top and down the side."""
    rows = sheet.cells[top : top + 3, left:right]
    if (
        len(rows) == 3
        and right - left >= _LEAST_TWO_CHARTS
        and rows[0, 1] == rows[1, 0] != ""
        and is_words(rows[1, 0])
    ):
        for again in (np.flatnonzero(rows[0, 3:-1] == rows[0, 1]) + 2).tolist():
            if (rows[1:, again] == rows[1:, 0]).all():
                return [(left, left + again), *_parted(sheet, top, left + again, right)]
    return [(left, right)]


def _side_by_side(blocks: list[Block], recognise: Recogniser) -> list[Table]:
    """An empty column parts two tables only if what follows it is a table by itself."""
    groups: list[tuple[Block, Table | None, int]] = []
    for block in blocks:
        table = recognise(block) if block.first_row else None
        if groups and block.first_row and _continues(groups[-1][1], block, table):
            groups[-1] = (*groups[-1][:2], block.right)
        else:
            groups.append((block, table, block.right))
    tables = []
    for block, table, right in groups:
        if right > block.right:
            table = recognise(replace(block, right=right)) or table
        if table:
            tables.append(table)
    return tables


def _continues(neighbour: Table | None, block: Block, table: Table | None) -> bool:
    """“Part, Qty” beside links is the rest of them, but “Code, Rating” beside a chart is its legend."""
    if table is not None:
        return table.kind == "volumes" and neighbour is not None and "from" in neighbour.roles.values()
    is_legend = len(block.first_row) > 1 and all(map(is_detail, block.first_row.values()))
    return not (is_legend and isinstance(neighbour, Chart))
