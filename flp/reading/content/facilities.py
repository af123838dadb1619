"""What a table says about each facility: its size, and where it stands today."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from flp.reading.content.amounts import read_amounts
from flp.reading.content.figures import read_column, read_figures
from flp.reading.content.pairs import check_count
from flp.reading.content.records import NO_NAME, read_names, records_of
from flp.reading.labels import key_of, name_of
from flp.reading.numbers import is_blank, parse_figure, split_point, split_sides
from flp.reading.options import ReadOptions
from flp.reading.sheet import Cell, quoted
from flp.reading.table import Chart, Table
from flp.reading.vocabulary import is_total, length_unit, role_of

_YES = {
    "yes",
    "y",
    "x",
    "1",
    "true",
    "fixed",
    "pinned",
    "ja",
    "j",
    "wahr",
    "oui",
    "vrai",
    "si",
    "sí",
    "sim",
    "tak",
}
_NO = {"no", "n", "0", "false", "nein", "falsch", "non", "faux", "não", "nie", "free"}


@dataclass(eq=False)
class Facts:
    """Each dictionary is by the facility's number in `names`. `units` is by role."""

    table: Table
    names: list[str]
    codes: list[str] = field(default_factory=list)
    areas: dict[int, float] = field(default_factory=dict)
    footprints: dict[int, tuple[float, float]] = field(default_factory=dict)
    points: dict[int, tuple[float, float]] = field(default_factory=dict)
    cells: dict[int, tuple[float, float]] = field(default_factory=dict)
    places: dict[int, str] = field(default_factory=dict)
    fixed: set[int] = field(default_factory=set)
    units: dict[str, str] = field(default_factory=dict)


def read_facilities(listing: Table, options: ReadOptions) -> Facts:
    if isinstance(listing, Chart) and listing.area_row and not listing.columns_for("area"):
        return _areas_in_row(listing, *listing.area_row, options.decimal)
    facts = _chart_rows(listing) if isinstance(listing, Chart) else _list_rows(listing)
    table = _with_couples_apart(facts.table, "sides", ("width", "length"), split_sides, "3 x 4")
    table = _with_couples_apart(table, "point", ("x", "y"), split_point, "(3, 4)")
    if (areas := read_amounts(table, "area", options)) is not None:
        _refuse_negative(table, "area", areas)
        facts.areas = {number: float(area) for number, area in enumerate(areas) if area > 0}
    facts.footprints = _read_couples(table, "width", "length", options)
    facts.points = _read_couples(table, "x", "y", options)
    if len(table.columns_for("x")) == len(table.columns_for("y")) == 2:
        _read_rectangles(facts, table, options)
    facts.cells = _read_couples(table, "row", "column", options)
    for column in table.columns_for("place")[:1]:
        facts.places = {
            number: name_of(cell) for number, cell in enumerate(table.texts(column)) if not is_blank(cell)
        }
    for column in table.columns_for("fixed")[:1]:
        given = {
            number: name_of(cell) for number, cell in enumerate(table.texts(column)) if not is_blank(cell)
        }
        names_places = "place" in map(role_of, table.headers.get(column, "").split())  # “Fixed room”
        if names_places and not all(key_of(place) in _YES | _NO for place in given.values()):
            facts.places, facts.fixed = facts.places | given, set(given)
        else:
            facts.fixed = {number for number, row in enumerate(table.rows) if _is_yes(table, row, column)}
    for column in table.columns_for("area", "width", "length", "x", "y"):
        in_cells = (figure.unit for cell in table.texts(column) if (figure := parse_figure(cell)))
        if unit := length_unit(f"{table.headers.get(column, '')} {next(filter(None, in_cells), '')}"):
            facts.units[table.roles[column]] = unit
    return facts


def _chart_rows(chart: Chart) -> Facts:
    named = [number for number, name in enumerate(chart.starts) if name and not is_total(name)]
    names = [chart.starts[number] for number in named]
    return Facts(replace(chart, rows=chart.rows[named], starts=names), names)


def _areas_in_row(chart: Chart, row: int, label_column: int, decimal: str | None) -> Facts:
    label = chart.sheet.text(row, label_column)
    columns = {
        name: column
        for name, column in zip(chart.ends, chart.columns, strict=True)
        if name and not is_total(name)
    }
    areas = read_figures(
        replace(chart, rows=np.array([row]), starts=[label]), list(columns.values()), decimal
    )[0]
    given = {number: float(area) for number, area in enumerate(areas) if area != 0 and not np.isnan(area)}
    return Facts(
        chart, list(columns), areas=given, units={"area": unit} if (unit := length_unit(label)) else {}
    )


def _list_rows(listing: Table) -> Facts:
    column = listing.columns_for("name")[0]
    table = records_of(listing, [column])
    names, numbers = read_names(table, [column])
    check_count(table, len(names))
    named = numbers[:, 0] != NO_NAME
    for row in table.rows[:-1][~named[:-1]][:1]:  # the last may be a total
        raise table.sheet.error(row, column, "this row needs a name.")
    table = replace(table, rows=table.rows[named])
    for number in np.flatnonzero(numbers[named, 0] != np.arange(named.sum()))[:1]:
        name = names[numbers[named, 0][number]]
        raise table.sheet.error(table.rows[number], column, f"{quoted(name)} is listed twice. Keep one row.")
    codes = [name_of(cell) for column in table.columns_for("code")[:1] for cell in table.texts(column)]
    return Facts(table, names, codes)


def _with_couples_apart(
    table: Table, role: str, parts: tuple[str, str], split: Callable[[Cell], list[str]], example: str
) -> Table:
    """A column of “3 × 4” as one of widths and, past the sheet's edge, one of lengths."""
    column = table.column_for(role)
    if column is None:
        return table
    cells = np.pad(table.sheet.cells, ((0, 0), (0, 1)), constant_values="")
    last = cells.shape[1] - 1
    for row, cell in zip(table.rows, table.texts(column), strict=True):
        if not split(cell) and not is_blank(cell):
            raise table.sheet.error(row, column, f"write the {role} like {example}, not {quoted(cell)}.")
        cells[row, [column, last]] = split(cell) or ""
    roles = table.roles | {column: parts[0], last: parts[1]}
    return replace(table, sheet=replace(table.sheet, cells=cells), roles=roles)


def _read_couples(
    table: Table, first: str, second: str, options: ReadOptions
) -> dict[int, tuple[float, float]]:
    one, other = table.column_for(first), table.column_for(second)
    if one is None or other is None:
        return {}
    couples = np.column_stack([read_column(table, column, options.decimal) for column in (one, other)])
    if first == "width":
        _refuse_negative(table, first, couples[:, 0])
        _refuse_negative(table, second, couples[:, 1])
        couples[couples == 0] = np.nan
    missing = np.isnan(couples)
    for number, side in np.argwhere(missing & ~missing[:, ::-1])[:1]:
        raise table.sheet.error(
            table.rows[number], (one, other)[side], f"give both {first} and {second}, or neither."
        )
    return {number: (a, b) for number, (a, b) in enumerate(couples.tolist()) if not missing[number, 0]}


def _read_rectangles(facts: Facts, table: Table, options: ReadOptions) -> None:
    """Two opposite corners give both a centre and a size."""
    corners = read_figures(table, [*table.columns_for("x"), *table.columns_for("y")], options.decimal)
    for number in facts.points:
        left, right, low, high = corners[number].tolist()
        if not abs((right - left) * (high - low)) > 0:
            raise table.sheet.error(
                table.rows[number], table.columns_for("x")[1], "give two opposite corners."
            )
        facts.points[number] = (left + right) / 2, (low + high) / 2
        facts.footprints[number] = abs(right - left), abs(high - low)


def _refuse_negative(table: Table, role: str, figures: np.ndarray) -> None:
    for row in table.rows[figures < 0][:1]:
        raise table.sheet.error(row, table.columns_for(role)[0], f"the {role} cannot be negative.")


def _is_yes(table: Table, row: int, column: int) -> bool:
    cell = table.sheet.cells[row, column]
    if not is_blank(cell) and key_of(cell) not in _YES | _NO:
        raise table.sheet.error(
            row, column, f"write yes or no in {table.heading(column)}, not {quoted(cell)}."
        )
    return key_of(cell) in _YES
