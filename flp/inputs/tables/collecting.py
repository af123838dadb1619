"""The tables in the files, within the sheets and ranges that the user chose."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from flp.inputs.tables.finding.block import column_at, row_at
from flp.inputs.tables.finding.columns import Known
from flp.inputs.tables.finding.search import find_tables
from flp.inputs.tables.joining.copies import stem_of
from flp.inputs.tables.kinds import KINDS
from flp.inputs.tables.labels import key_of
from flp.inputs.tables.numbers import is_words, mostly_numbers
from flp.inputs.tables.options import AmbiguityError, ReadOptions, Scoped
from flp.inputs.tables.own_exports import sheets_to_read_back, with_exports_marked
from flp.inputs.tables.sheet import Box, Sheet, counted, listed, quoted, take
from flp.inputs.tables.table import Chart, Table
from flp.model.errors import InputError

_SEARCHED_AGAIN = 3_000  # rows, within which a list of facilities starts
_SAMPLE = 50  # rows and columns that tell why nothing was found


def aimed_at_first(options: ReadOptions, file: str) -> ReadOptions:
    """A range, kind or role that names no file or sheet is meant for the first file."""

    def aimed(entries: tuple[Scoped, ...]) -> tuple[Scoped, ...]:
        return tuple(entry if entry.scope else Scoped(entry.value, (file,)) for entry in entries)

    return replace(
        options, range=aimed(options.range), kind=aimed(options.kind), columns=aimed(options.columns)
    )


def collect_tables(
    files: Sequence[Sequence[Sheet]], options: ReadOptions, names: Sequence[str], notes: list[str]
) -> list[Table]:
    """Sheets are searched twice: for flows, and then for what speaks of their facilities, or of `names`."""
    files = [with_exports_marked(file) for file in files]
    sheets = [sheet for file in files for sheet in file]
    for entry in options.sheet:
        if not any(_is_named(sheet, entry) for sheet in sheets):
            names = listed((sheet.name for sheet in sheets if sheet.name), most=20)
            raise InputError(
                f"There is no sheet {quoted(str(entry))} with anything on it. "
                + (f"The sheets are {names}." if names else "These files have no sheets.")
            )
    for entry in options.range:
        if not any(entry.applies(sheet.file, sheet.name) for sheet in sheets):
            raise InputError(f"The range {quoted(str(entry))} names no file or sheet that was given.")
    searches = [[_Search(part, options) for part in _parts_of(file, options)] for file in files]
    flows = [table for file in searches for each in file for table in each.tables if table.holds_weights]
    flows = [table for table in flows if not table.guessed or table.chosen] or flows[:1]
    keys = set().union(*(table.keys() for table in flows)) or {key_of(stem_of(name)) for name in names}
    products = set().union(*(table.keys("product") for table in flows if table.kind == "routings"))
    # Only words are evidence: any column of numbers would match facilities called 1, 2 and 3.
    known, tables = Known(*(frozenset(filter(is_words, each)) for each in (keys, products))), []
    for file, parts in zip(files, searches, strict=True):
        for search in parts:
            search.again(flows, known)
        tables += _tables_of(file, parts, options, notes)
    _check_all_applied(tables, options)
    return tables


class _Search:
    """The search of one sheet or range. A fault is kept, since another sheet may hold all that is needed."""

    def __init__(self, sheet: Sheet, options: ReadOptions) -> None:
        self.sheet, self.options = sheet, options
        self.tables: list[Table] = []
        self.fault = InputError(f"{sheet.title}: {sheet.fault}") if sheet.fault else None
        if self.fault:
            return
        try:
            self.tables, self.free = find_tables(sheet, options)
        except InputError as error:
            self.fault = error

    def again(self, flows: Sequence[Table], known: Known) -> None:
        kept = [
            table
            for table in self.tables
            if table in flows or isinstance(table, Chart) or table.kind == "gaps"
        ]
        rest = self.sheet.filled[:_SEARCHED_AGAIN].copy()
        for table in kept:
            rest[table.box.slices] = False
        is_turned = any(table.sheet.turned for table in kept)
        keys = set(map(key_of, set(self.sheet.cells[:_SEARCHED_AGAIN][rest])))
        if not self.fault and not is_turned and keys & (known.facilities | known.products):
            self.tables, self.free = find_tables(self.sheet, self.options, known, kept)


def _is_named(sheet: Sheet, entry: Scoped) -> bool:
    return entry.applies(sheet.file) and key_of(entry.value) == key_of(sheet.name)


def _parts_of(file: Sequence[Sheet], options: ReadOptions) -> list[Sheet]:
    """A sheet that is named, by itself or in a range, is read without the others."""
    named = [
        sheet
        for sheet in file
        if any(_is_named(sheet, entry) for entry in options.sheet)
        or any(e.applies(sheet.file, sheet.name) and not e.applies(sheet.file) for e in options.range)
    ]
    sheets = named or sheets_to_read_back(file) or [sheet for sheet in file if not sheet.hidden] or file
    return [part for sheet in sheets for part in _ranges_of(sheet, options)]


def _tables_of(
    file: Sequence[Sheet], parts: list[_Search], options: ReadOptions, notes: list[str]
) -> list[Table]:
    tables = [table for part in parts for table in part.tables]
    for part in parts:
        is_wanted = any(_is_named(part.sheet, entry) for entry in options.sheet)
        if part.fault and (is_wanted or not any(table.holds_weights for table in tables)):
            raise part.fault
        if part.fault:
            notes.append(f"Left out, as it cannot be read: {part.fault}")
        elif part.tables and (note := _note_on_rest(part.tables[0].sheet, part.tables, part.free)):
            notes.append(note)
    if not tables:
        raise _nothing_found([part.sheet for part in parts], file[0], options)
    used = {table.sheet.name for table in tables}
    if unused := [sheet.name for sheet in file if sheet.name not in used]:
        notes.append(f"Nothing was read from these sheets of {file[0].file}: {listed(unused)}.")
    return tables


def _ranges_of(sheet: Sheet, options: ReadOptions) -> list[Sheet]:
    boxes = dict.fromkeys(
        Box.parse(entry.value) for entry in options.range if entry.applies(sheet.file, sheet.name)
    )
    if not boxes or sheet.fault:
        return [sheet]
    return [part for part in map(sheet.within, boxes) if part.filled.any()]


def _note_on_rest(sheet: Sheet, tables: list[Table], free: np.ndarray) -> str | None:
    """Titles go without saying, but cells below or beside a table might have been meant as part of it."""
    rest = np.argwhere(free[(top := tables[0].box.top) :])
    if not len(rest):
        return None
    row, column = rest[0][0] + top, rest[0][1]
    return (
        f"Left out {counted(len(rest), 'cell')} outside the tables of {sheet.title}, "
        f"starting with {quoted(sheet.cells[row, column])} in {sheet.address(row, column)}."
    )


def _nothing_found(parts: Sequence[Sheet], first: Sheet, options: ReadOptions) -> InputError:
    if not parts:
        return InputError(f"{first.title}: the range is empty.")
    sheet = max(parts, key=lambda part: part.filled.sum())
    rows = np.flatnonzero(sheet.filled.sum(axis=1) > 1)
    columns = np.flatnonzero(sheet.filled[rows].any(axis=0))
    cells = take(sheet.cells, rows[:_SAMPLE], columns[:_SAMPLE])
    if len(rows) and mostly_numbers(cells[:, 0]) and mostly_numbers(cells.flat):
        return InputError(
            f"{sheet.title}: {counted(len(rows), 'row')} by {counted(len(columns), 'column')} of numbers is "
            "no from-to chart, which is square. Set the range, or add headers such as From, To and Flow."
        )
    has_kind = any(entry.applies(sheet.file) for entry in options.kind)
    if len(columns) == 2 and mostly_numbers(cells[:, 1]) and not has_kind:
        scope = tuple(filter(None, (sheet.file, sheet.name)))
        return AmbiguityError(
            f"{sheet.title}: names with one number each may be areas or product volumes. Add a header such "
            "as Area or Volume, or set the kind of table to facilities or volumes.",
            "kind",
            {"Areas": [Scoped("facilities", scope)], "Product volumes": [Scoped("volumes", scope)]},
        )
    start = f" Its first row of several cells holds {listed(filter(None, cells[0]))}." if len(rows) else ""
    return InputError(
        f"{sheet.title}: no table of flows, routings, areas or distances was found.{start} A chart needs "
        "the same names along the top and down the side, and a list needs headers such as From, To and "
        "Flow with rows under them. Or set the kind of table and the columns' roles."
    )


def _check_all_applied(tables: list[Table], options: ReadOptions) -> None:
    """A correction that changes nothing must not pass for one that worked."""
    for entry in options.kind:
        if not any(table.chosen and entry.applies(*table.scope) for table in tables):
            raise InputError(
                f"No {KINDS[entry.value]} was found in {', '.join(entry.scope)}. Check the kind of table."
            )
    for entry in options.columns:
        reference = entry.value.partition("=")[2]
        mine = [table for table in tables if entry.applies(*table.scope)]
        headers = [header for table in mine for header in table.headers.values()]
        column = column_at(reference)
        row, boxes = row_at(reference), [table.box for table in mine]
        is_inside = any(column in range(b.left, b.right) or row in range(b.top, b.bottom) for b in boxes)
        if key_of(reference) not in map(key_of, headers) and not is_inside:
            if not mine and column is not None:
                raise InputError(
                    f"No table was found in {', '.join(entry.scope)} with these roles. "
                    "Say what its other columns hold too, beginning with the names."
                )
            known = f" Its headers are {listed(headers, most=12)}." if headers else ""
            raise InputError(f"There is no column {quoted(reference)} in {', '.join(entry.scope)}.{known}")
