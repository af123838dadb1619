"""What a table says about each facility: its size, its needs, and where it stands today."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import numpy as np

from flp.inputs.tables.content.amounts import columns_meant
from flp.inputs.tables.content.figures import read_column, read_figures
from flp.inputs.tables.content.grid_export import GridPlace, grid_places, is_grid_export
from flp.inputs.tables.content.lengths import Lengths
from flp.inputs.tables.content.pairs import check_count
from flp.inputs.tables.content.records import NO_NAME, read_names, records_of
from flp.inputs.tables.kinds import CLEARANCE_ROLES
from flp.inputs.tables.labels import name_of
from flp.inputs.tables.numbers import is_blank, is_words, split_point, split_sides
from flp.inputs.tables.sheet import Cell, listed, quoted, where
from flp.inputs.tables.table import Chart, Table
from flp.inputs.tables.travel_words import machine_side
from flp.inputs.tables.vocabulary import (
    is_outside_wall,
    is_total,
    length_unit,
    role_of,
    says_pinned_or_free,
    yes_or_no,
)
from flp.inputs.tables.words import words_of
from flp.model.facilities import OUTSIDE_WALL
from flp.model.plan.orientation import QUARTER_TURN, is_crosswise

Couple: TypeAlias = tuple[float, float]


@dataclass
class Details:
    """Each by the facility's name, and only where it is given. From `rotate` on, they are fields of Needs."""

    areas: dict[str, float] = field(default_factory=dict)
    footprints: dict[str, Couple] = field(default_factory=dict)
    points: dict[str, Couple] = field(default_factory=dict)  # today's centres
    is_corner: dict[str, bool] = field(default_factory=dict)  # the point is still the lower left corner
    extents: dict[str, Couple] = field(default_factory=dict)  # today's sides, along x and along y
    rotations: dict[str, int] = field(default_factory=dict)  # today's
    cells: dict[str, Couple] = field(default_factory=dict)
    grid_places: dict[str, GridPlace] = field(default_factory=dict)
    places: dict[str, str] = field(default_factory=dict)
    fixed: dict[str, bool] = field(default_factory=dict)
    quantity: dict[str, float] = field(default_factory=dict)
    rotate: dict[str, bool] = field(default_factory=dict)
    max_aspect: dict[str, float] = field(default_factory=dict)
    min_side: dict[str, float] = field(default_factory=dict)
    clearance: dict[str, float] = field(default_factory=dict)
    at: dict[str, str] = field(default_factory=dict)
    group: dict[str, str] = field(default_factory=dict)
    move_cost: dict[str, float] = field(default_factory=dict)
    front_clearance: dict[str, float] = field(default_factory=dict)
    back_clearance: dict[str, float] = field(default_factory=dict)
    side_clearance: dict[str, float] = field(default_factory=dict)
    loads_in: dict[str, str] = field(default_factory=dict)
    loads_out: dict[str, str] = field(default_factory=dict)
    entered_from: dict[str, str] = field(default_factory=dict)

    def has_sides(self, name: str) -> bool:
        by_side = (
            self.front_clearance,
            self.back_clearance,
            self.side_clearance,
            self.loads_in,
            self.loads_out,
        )
        return any(name in given for given in by_side)


@dataclass(eq=False)
class Facts:
    """What one table says about the facilities, by its own names and in its own unit."""

    table: Table
    names: list[str]
    codes: list[str] = field(default_factory=list)
    details: Details = field(default_factory=Details)
    unit: str = ""
    repeated: list[str] = field(default_factory=list)  # names that several rows share

    def drop(self, name: str) -> None:
        number = self.names.index(name)
        self.table = replace(self.table, rows=np.delete(self.table.rows, number))
        del self.names[number], self.codes[number : number + 1]
        for given in vars(self.details).values():
            given.pop(name, None)

    def figures(self, figures: np.ndarray) -> dict[str, float]:
        given = zip(self.names, figures.tolist(), strict=True)
        return {name: figure for name, figure in given if not np.isnan(figure)}

    def words(self, role: str) -> dict[str, str]:
        cells = [cell for column in self.table.columns_for(role)[:1] for cell in self.table.texts(column)]
        return {
            name: name_of(cell) for name, cell in zip(self.names, cells, strict=False) if not is_blank(cell)
        }

    def answers(self, role: str) -> dict[str, Any]:
        answers = {name: yes_or_no(word) for name, word in self.words(role).items()}
        if unclear := [name for name, answer in answers.items() if answer is None]:
            raise self.error(unclear[0], role, "write yes or no")
        return answers

    def error(self, name: str, role: str, advice: str) -> Exception:
        table = self.table
        row = table.rows[self.names.index(name)]
        column = table.columns_for(role)[0]
        cell = quoted(table.sheet.cells[row, column])
        return table.sheet.error(row, column, f"{advice} in {table.heading(column)}, not {cell}.")


def read_facilities(listing: Table, decimal: str | None, is_plan: bool) -> Facts:
    if isinstance(listing, Chart) and listing.area_row and not listing.columns_for("area"):
        return _areas_in_row(listing, *listing.area_row, decimal)
    if is_grid_export(listing):
        places = grid_places(listing, decimal)
        return Facts(listing, list(places), details=Details(grid_places=places))
    facts = _chart_rows(listing) if isinstance(listing, Chart) else _list_rows(listing)
    table = _with_couples_apart(facts.table, "sides", ("width", "length"), split_sides, "3 x 4")
    table = facts.table = _with_couples_apart(table, "point", ("x", "y"), split_point, "(3, 4)")
    has_corners = bool(table.columns_for("left", "bottom"))
    if has_corners:
        table = facts.table = _with_corner_as_point(table)
    details, lengths = facts.details, Lengths(table, decimal)
    facts.unit = lengths.unit
    _read_needs(facts, lengths)
    _read_sizes(facts, lengths, is_plan)
    if has_corners:
        details.is_corner = dict.fromkeys(details.points, True)
    details.cells = _couples(facts, "row", "column", lambda column: read_column(table, column, decimal))
    details.places, pinned = facts.words("place"), facts.words("fixed")
    header = " ".join(table.headers.get(column, "") for column in table.columns_for("fixed"))
    if "place" in map(role_of, header.split()) and None in map(yes_or_no, pinned.values()):  # “Fixed room”
        details.places, details.fixed = details.places | pinned, dict.fromkeys(pinned, True)
    else:
        details.fixed = facts.answers("fixed")
    _read_movable(facts)
    return facts


def _read_movable(facts: Facts) -> None:
    """Under “Movable”, the answer “no” pins a facility. “Fixed” and “free” keep their own meaning."""
    words, fixed = facts.words("movable"), facts.details.fixed
    for name, answer in facts.answers("movable").items():
        is_pinned = answer if says_pinned_or_free(words[name]) else not answer
        fixed[name] = fixed.get(name, False) or is_pinned


def _with_corner_as_point(table: Table) -> Table:
    """“Left” for one axis holds for the other too."""
    table.notes.append(f"In {table.title}, a position is the lower left corner.")
    axes = {"left": "x", "bottom": "y"}
    return replace(table, roles={column: axes.get(role, role) for column, role in table.roles.items()})


def _read_needs(facts: Facts, lengths: Lengths) -> None:
    table, details = facts.table, facts.details
    for role in ("min-side", *CLEARANCE_ROLES):
        if columns := table.columns_for(role):
            largest = np.fmax.reduce([lengths.read(column) for column in columns])
            setattr(details, role.replace("-", "_"), facts.figures(largest))
        if len(columns) > 1:
            headers = listed(table.headers.get(column, "") for column in columns)
            table.notes.append(f"In {table.title}, the largest of {headers} is the {role.replace('-', ' ')}.")
    for role in ("max-aspect", "quantity", "move-cost"):
        if (column := table.column_for(role)) is not None:
            figures = read_column(table, column, lengths.decimal)
            setattr(details, role.replace("-", "_"), facts.figures(figures))
    if uncountable := [name for name, count in details.quantity.items() if count < 1 or count % 1]:
        raise facts.error(uncountable[0], "quantity", "write a whole number from 1")
    details.rotate = facts.answers("rotate")
    details.group = facts.words("group")
    details.entered_from = facts.words("entered-from")
    details.loads_in = _sides(facts, "loads-in")
    details.loads_out = _sides(facts, "loads-out")

    places = facts.words("at")
    lit = [name for name, answer in facts.answers("daylight").items() if answer]
    details.at = dict.fromkeys(lit, OUTSIDE_WALL) | places
    if elsewhere := [name for name in lit if not is_outside_wall(details.at[name])]:
        table.notes.append(
            f"These must be at a door or zone, so their daylight is no rule: {listed(elsewhere)}."
        )


def _sides(facts: Facts, role: str) -> dict[str, str]:
    sides = {}
    for name, word in facts.words(role).items():
        if (side := machine_side(word)) is None:
            raise facts.error(name, role, "write front, back, left or right")
        sides[name] = side
    return sides


def _read_rotations(facts: Facts, decimal: str | None, is_plan: bool) -> dict[str, int]:
    if (column := facts.table.column_for("rotation")) is None:
        return {}
    angles = facts.figures(read_column(facts.table, column, decimal))
    slanted = [name for name, angle in angles.items() if angle % QUARTER_TURN]
    if slanted and is_plan:
        raise facts.error(slanted[0], "rotation", "write 0, 90, 180 or 270")
    return {name: int(angle) % 360 for name, angle in angles.items() if name not in slanted}


def _read_sizes(facts: Facts, lengths: Lengths, is_plan: bool) -> None:
    table, details = facts.table, facts.details
    if columns := columns_meant(table, "area"):
        areas = facts.figures(np.nansum([lengths.read(column) for column in columns], axis=0))
        details.areas = {name: area for name, area in areas.items() if area}
    details.footprints = _couples(
        facts, "width", "length", lambda c: np.where((f := lengths.read(c)), f, np.nan)
    )
    headed = table.columns_for("width", "length")
    if details.footprints and all(map(table.is_guess, headed)):
        table.notes.append(
            f"In {table.title}, {' and '.join(map(table.heading, headed))} were taken as the sides."
        )
    details.points = _couples(facts, "x", "y", lengths.read)
    details.rotations = _read_rotations(facts, lengths.decimal, is_plan)
    is_height = any("height" in words_of(table.headers.get(c, "")) for c in table.columns_for("length"))
    is_length_first = table.columns_for("length") < table.columns_for("width") and not is_height
    for name, (width, length) in details.footprints.items():
        sides = (length, width) if is_length_first else (width, length)  # the first runs along x
        details.extents[name] = _turned(sides, details.rotations.get(name, 0))
        if is_plan:
            details.footprints[name] = sides
    if len(table.columns_for("x")) == len(table.columns_for("y")) == 2:
        _read_corners(facts, lengths, is_plan)
    if is_plan:
        _settle_turned(facts)


def _turned(sides: Couple, rotation: int) -> Couple:
    return (sides[1], sides[0]) if is_crosswise(rotation) else sides


def _read_corners(facts: Facts, lengths: Lengths, is_plan: bool) -> None:
    table, details = facts.table, facts.details
    edges = np.column_stack([lengths.read(c) for c in (*table.columns_for("x"), *table.columns_for("y"))])
    for name in details.points:
        left, right, low, high = edges[facts.names.index(name)].tolist()
        if not abs((right - left) * (high - low)) > 0:
            raise facts.error(name, "x", "give one of two opposite corners")
        details.points[name] = (left + right) / 2, (low + high) / 2
        details.extents[name] = round(abs(right - left), 9), round(abs(high - low), 9)
        if not is_plan:
            details.footprints[name] = details.extents[name]
        elif name not in details.areas:
            details.footprints[name] = _turned(details.extents[name], details.rotations.get(name, 0))


def _settle_turned(facts: Facts) -> None:
    """A turned machine that may not turn keeps the way that it lies, unless it has a front."""
    details, freed = facts.details, []
    for name in details.footprints:
        if details.rotate.get(name, True) or not is_crosswise(details.rotations.get(name, 0)):
            continue
        if details.has_sides(name):
            details.rotate[name] = True
            freed.append(name)
        else:
            details.footprints[name] = details.extents[name]
            details.rotations[name] = 0
    if freed:
        facts.table.notes.append(
            f"These have a front and are turned today, so they may turn unless fixed: {listed(freed)}."
        )


def _couples(facts: Facts, first: str, second: str, read: Callable[[int], np.ndarray]) -> dict[str, Couple]:
    table = facts.table
    one, other = table.column_for(first), table.column_for(second)
    if one is None or other is None:
        return {}
    firsts, seconds = facts.figures(read(one)), facts.figures(read(other))
    for row, name in zip(table.rows, facts.names, strict=True):
        if (name in firsts) != (name in seconds):
            column = other if name in firsts else one
            raise table.sheet.error(row, column, f"give both {first} and {second}, or neither.")
    return {name: (figure, seconds[name]) for name, figure in firsts.items()}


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
    given = {name: area for name, area in zip(columns, areas.tolist(), strict=True) if abs(area) > 0}
    return Facts(chart, list(columns), details=Details(areas=given), unit=length_unit(label))


def _list_rows(listing: Table) -> Facts:
    column = listing.columns_for("name")[0]
    table = records_of(listing, [column])
    names, numbers = read_names(table, [column])
    check_count(table, len(names))
    named = numbers[:, 0] != NO_NAME
    is_heading = table.sheet.filled[table.rows, table.box.left : table.box.right].sum(axis=1) == 1
    is_heading &= where(table.texts(table.box.left), is_words)
    if len(unnamed := table.rows[:-1][(~named & ~is_heading)[:-1]]):  # the last may be a total
        raise table.sheet.error(unnamed[0], column, "this row needs a name.")
    table = table.without(~named, "row", " with no name")
    codes = [name_of(cell) for column in table.columns_for("code")[:1] for cell in table.texts(column)]
    names = [names[number] for number in numbers[named, 0]]
    repeated = [name for name, count in Counter(names).items() if count > 1]
    if repeated and len(set(codes) - {""}) < len(names):
        row = table.rows[[name == repeated[0] for name in names]][1]
        raise table.sheet.error(row, column, f"{quoted(repeated[0])} is listed twice. Keep one row.")
    if repeated:
        table.notes.append(
            f"In {table.title}, rows that share a name are told apart by their codes: {listed(repeated)}."
        )
        names = [
            f"{name} ({code})" if name in repeated else name for name, code in zip(names, codes, strict=True)
        ]
    return Facts(table, names, codes, repeated=repeated)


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
    headers = table.headers | {last: table.headers.get(column, "")}
    return replace(table, sheet=replace(table.sheet, cells=cells), roles=roles, headers=headers)
