"""Lengths and areas, in whatever units their cells, headers and titles state."""

import numpy as np

from flp.inputs.tables.content.figures import read_figures
from flp.inputs.tables.kinds import LENGTH_ROLES
from flp.inputs.tables.numbers import parse_figure
from flp.inputs.tables.sheet import quoted
from flp.inputs.tables.table import Table
from flp.inputs.tables.vocabulary import is_unit_column, length_unit
from flp.model.arrays import Floats
from flp.model.units import METRES, plan_unit, symbol_of

_PARTNERS = {"width": "length", "length": "width", "x": "y", "y": "x"}


def converted(figures: Floats | float, unit: str, target: str, power: int = 1) -> Floats:
    """Lengths in the target unit, or areas with a power of 2. Rounded, so that 3,800 mm is exactly 3.8 m."""
    if unit == target or not (unit and target):
        return np.asarray(figures)
    return (np.asarray(figures) * (METRES[unit] / METRES[target]) ** power).round(12)


class Lengths:
    """Reads a table's lengths in its first unit, which is empty if it states none."""

    def __init__(self, table: Table, decimal: str | None) -> None:
        self.table, self.decimal = table, decimal
        self.by_row = {column: self._units_by_row(column) for column in table.columns_for(*LENGTH_ROLES)}
        stated = {column: next(filter(None, units), "") for column, units in self.by_row.items()}
        self.stated = {table.roles[column]: unit for column, unit in stated.items() if unit}
        self.unit = next(filter(None, stated.values()), table.unit)

    def read(self, column: int) -> Floats:
        table, role = self.table, self.table.roles[column]
        figures = read_figures(table, [column], self.decimal, any_unit=True)[:, 0]
        if role not in ("x", "y") and len(negative := table.rows[figures < 0]):
            raise table.sheet.error(negative[0], column, f"the {role.replace('-', ' ')} cannot be negative.")
        usual = self.stated.get(role) or self.stated.get(_PARTNERS.get(role, "")) or table.unit
        if not usual and self.unit:
            usual = plan_unit(self.unit) if role == "area" else self._likelier_unit(figures)
            table.notes.append(f"In {table.title}, {table.heading(column)} was taken to be in {usual}.")
        units = np.array([unit or usual for unit in self.by_row[column]])
        power = 2 if role == "area" else 1
        for unit in set(units.tolist()):
            figures[units == unit] = converted(figures[units == unit], unit, self.unit, power)
        return figures

    def _likelier_unit(self, figures: Floats) -> str:
        """Beside sides in mm, bare figures may be mm or m: whichever makes them more like those sides."""
        stated = next(column for column, units in self.by_row.items() if any(units))
        own, other = (np.abs(np.nan_to_num(each)).max() for each in (figures, self.read(stated)))
        if not (own and other) or self.table.roles[stated] == "area":
            return self.unit
        units = self.unit, plan_unit(self.unit)
        return min(units, key=lambda unit: abs(np.log(converted(own, unit, self.unit) / other)))

    def _units_by_row(self, column: int) -> list[str]:
        """Each row's unit: the cell's own, or else the header's, or else that in a column of units."""
        table = self.table
        in_header = length_unit(table.headers.get(column, ""))
        beside = [table.texts(other) for other, header in table.headers.items() if is_unit_column(header)]
        units = []
        for number, cell in enumerate(table.texts(column)):
            own = figure.unit if (figure := parse_figure(cell)) else ""
            if own and not length_unit(f"({own})"):
                raise table.sheet.error(table.rows[number], column, f"{quoted(cell)} is no length or area.")
            in_row = symbol_of(str(beside[0][number])) if beside else None
            units.append(length_unit(f"({own})") or in_header or in_row or "")
        return units
