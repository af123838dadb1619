"""The building and its parts, from floor tables or from a size that a workbook mentions."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from flp.inputs.tables.content.lengths import Lengths, converted
from flp.inputs.tables.content.records import records_of
from flp.inputs.tables.labels import name_of
from flp.inputs.tables.numbers import is_blank, is_words, parse_figure, rough_value, split_sides
from flp.inputs.tables.sheet import Cell, Sheet, quoted, where
from flp.inputs.tables.table import Table
from flp.inputs.tables.travel_words import direction_of
from flp.inputs.tables.vocabulary import length_unit, names_building, part_of_floor, side_of, yes_or_no
from flp.model.layout import Layout, Rectangle
from flp.model.plan.floor import PlanFloor
from flp.model.plan.parts import PART_LIMITS, Part, directions_along
from flp.model.scene import Ring, corners
from flp.model.units import metre_in, symbol_of

_DOOR_DEPTH = 0.2  # metres, of a door that is given as a line in a wall
_TWO_WAY = re.compile(r"both( ways)?|(two|2)[- ]?way", re.IGNORECASE)
_SEARCHED = np.s_[:200, :40]  # of each sheet, for the building's size
_SIZE_IN_TEXT = re.compile(r"\d[\d.,]* ?[a-z']{0,6} ?[x×] ?\d[\d.,]*(?: ?(?:[mc]?m|ft|feet|met\w+)\b|')?")


@dataclass
class Site:
    """What one source says of the floor, all in `unit`. `parts` is by the fields of PlanFloor."""

    building: list[Ring] = field(default_factory=list)
    parts: dict[str, list[Part]] = field(default_factory=dict)
    today: Layout = field(default_factory=Layout)
    unit: str = ""
    title: str = ""

    @classmethod
    def of(cls, floor: PlanFloor, today: Layout, title: str) -> "Site":
        parts = {kind: list(getattr(floor, kind)) for kind in PART_LIMITS}
        return cls(list(floor.building), parts, today, symbol_of(floor.unit) or "", title)

    def in_unit(self, unit: str, unstated: str = "") -> "Site":
        def scaled(figures: Sequence[float]) -> Any:
            return tuple(converted(np.array(figures), self.unit or unstated, unit).tolist())

        return Site(
            [tuple(map(scaled, ring)) for ring in self.building],
            {kind: [replace(p, place=scaled(p.place)) for p in parts] for kind, parts in self.parts.items()},
            Layout(
                {name: [scaled(place)] for name, (place,) in self.today.items()},
                rotations=self.today.rotations,
            ),
            unit,
            self.title,
        )


def read_site(listing: Table, decimal: str | None) -> Site:
    column = listing.columns_for("kind")[0]
    table = records_of(listing, [column])
    lengths = Lengths(table, decimal)
    site = Site(unit=lengths.unit, title=table.title)
    names = table.column_for("name")
    for row, (left, right, bottom, top) in zip(table.rows, _edges(table, lengths).tolist(), strict=True):
        cell = table.sheet.cells[row, column]
        if (kind := part_of_floor(cell)) is None:
            message = (
                f"{quoted(cell)} is no part of a floor. Write Building, Obstacle, Aisle, Door, Zone or Stair."
            )
            raise table.sheet.error(row, column, message)
        low = np.minimum([left, bottom], [right, top])
        sides = np.abs([right - left, top - bottom])
        if kind == "doors" and np.count_nonzero(sides) == 1:
            depth = np.where(sides == 0, _DOOR_DEPTH * metre_in(site.unit), 0.0)
            low, sides = low - depth / 2, sides + depth
        if not (sides > 0).all():
            raise table.sheet.error(row, column, "give two opposite corners, as x1, y1, x2 and y2.")
        x, y, width, length = np.round([*low, *sides], 9).tolist()
        if kind == "building":
            site.building.append(corners((x, y, width, length)))
        else:
            name = "" if names is None else name_of(table.sheet.cells[row, names])
            place = x, y, width, length
            one_way = _one_way(table, row, place, (right > left, top > bottom)) if kind == "aisles" else ""
            site.parts.setdefault(kind, []).append(Part(name, place, one_way))
    return site


def _one_way(table: Table, row: int, place: Rectangle, rises: tuple[bool, bool]) -> str:
    """“Yes” is from the first corner to the second. `rises` says whether x and y grow that way."""
    column = table.column_for("one-way")
    cell = "" if column is None else table.sheet.cells[row, column]
    if column is None or is_blank(cell) or _TWO_WAY.fullmatch(str(cell)):
        return ""
    forward, backward = directions_along(place)
    if str(cell).upper() == "N" and forward == "north":
        raise table.sheet.error(row, column, "“N” may be no or north. Write the whole word.")
    if yes_or_no(cell) is False:
        return ""
    direction = direction_of(cell)
    if direction is None and yes_or_no(cell):
        is_forward = rises[0] if forward == "east" else rises[1]
        direction = forward if is_forward else backward
    if direction not in (forward, backward):
        message = (
            f"this aisle runs {forward} or {backward}. Write one of these, yes or no, not {quoted(cell)}."
        )
        raise table.sheet.error(row, column, message)
    return str(direction)


def _edges(table: Table, lengths: Lengths) -> np.ndarray:
    """x1, x2, y1 and y2 of each row."""
    xs, ys, sides = (table.columns_for(*roles) for roles in (["x"], ["y"], ["width", "length"]))
    if len(xs) == len(ys) == 2:
        return np.column_stack([lengths.read(column) for column in (*xs, *ys)])
    if len(sides) != 2:
        raise table.sheet.error(table.box.top, table.box.left, "a floor table needs x1, y1, x2 and y2.")
    x, y = (lengths.read(axis[0]) if axis else np.zeros(len(table.rows)) for axis in (xs, ys))
    width, length = map(lengths.read, sides)
    table.notes.append(f"In {table.title}, each part starts at x and y, and its first side runs along x.")
    return np.column_stack([x, x + width, y, y + length])


def building_of(sides: Sequence[Cell], labels: Sequence[str], title: str) -> Site | None:
    """A plain hall. Each side's unit is in its cell or in its label, or is that of the other."""
    figures = [parse_figure(side) for side in sides]
    if not all(figure and rough_value(side) > 0 for figure, side in zip(figures, sides, strict=True)):
        return None
    units = [length_unit(f"{label} ({f.unit})") for label, f in zip(labels, figures, strict=True) if f]
    unit = units[0] or units[1]
    width, length = (float(converted(rough_value(s), u, unit)) for s, u in zip(sides, units, strict=True))
    return Site([corners((0, 0, width, length))], unit=unit, title=title)


def mentioned_building(sheets: Sequence[Sheet], tables: Sequence[Table]) -> Site | None:
    """“Hall: 42 × 24 m”, or a width and a length beside the word “Building”, outside the tables in use."""
    if chosen := [(each, column) for each in tables for column in each.columns_for("building")]:
        table, column = chosen[0]
        sides = [cell for cell in table.texts(column) if cell != ""]
        if len(sides) != 2:
            raise table.sheet.error(table.box.top, column, "this column must hold the building's two sides.")
        return building_of(sides, [table.headers.get(column, "")] * 2, table.title)
    for sheet in sheets:
        cells = sheet.cells[_SEARCHED].copy()
        for table in tables:
            if table.sheet.title == sheet.title and table.kind != "ignore" and not table.sheet.turned:
                cells[table.box.slices] = ""
        found = list(_sides_of_building(np.pad(cells, (0, 2), constant_values=""), sheet))
        sides = [side for side, _ in found]
        labels = [label for _, label in found]
        if len(found) == 2 and (site := building_of(sides, labels, sheet.title)):
            return site
    return None


def _sides_of_building(cells: np.ndarray, sheet: Sheet) -> Iterator[tuple[Cell, str]]:
    """Each side with its label."""
    is_building = where(cells, names_building)
    is_all_about_it = names_building(sheet.name or sheet.file)
    if not is_all_about_it and not is_building.any():
        return
    for row, column in np.argwhere(where(cells, is_words)).tolist():
        label, near = cells[row, column], np.s_[max(row - 3, 0) : row + 2, max(column - 2, 0) : column + 1]
        if not is_all_about_it and not is_building[near].any():
            continue
        if size := _SIZE_IN_TEXT.search(label):
            left = cells[row, column - 1] if column else ""
            if is_building[row, column] or names_building(left) or is_all_about_it:
                yield from ((side, f"{left}") for side in split_sides(size[0]))
        elif side_of(label):
            right, below = cells[row, column + 1], cells[row + 1, column]
            yield (right, f"{label} {cells[row, column + 2]}") if parse_figure(right) else (below, label)
