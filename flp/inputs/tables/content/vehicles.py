"""A table of vehicles, in whatever units its headers and cells state."""

import re

import numpy as np

from flp.inputs.tables.content.figures import read_column
from flp.inputs.tables.content.lengths import Lengths, converted
from flp.inputs.tables.content.records import NO_NAME, read_names, records_of
from flp.inputs.tables.numbers import parse_figure
from flp.inputs.tables.sheet import quoted
from flp.inputs.tables.table import Table
from flp.inputs.tables.words import words_of
from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.units import symbol_of
from flp.model.vehicles import Vehicle

_MINUTES = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1 / 60),
    **dict.fromkeys(("min", "mins", "minute", "minutes"), 1.0),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 60.0),
}
_SHORT_SPEEDS = {"mph": "mi h", "kph": "km h", "kmh": "km h", "fpm": "ft min", "fps": "ft s", "mpm": "m min"}
_LARGEST_SHARE = 2  # a larger empty return is in per cent, even with no sign to say so


def read_vehicles(listing: Table, decimal: str | None, unit: str, unstated: str) -> list[Vehicle]:
    """With lengths in `unit`. `unstated` is the unit of those that state none."""
    column = listing.columns_for("vehicle")[0]
    table = records_of(listing, [column])
    if (width_column := table.column_for("width")) is None:
        raise InputError(f"{table.title} needs a column Width.")
    names, numbers = read_names(table, [column])
    lengths = Lengths(table, decimal)
    own_unit = lengths.unit or unstated or unit
    figures = {
        "width": converted(lengths.read(width_column), own_unit, unit),
        "speed": _speeds(table, decimal, unit),
        "handling": _handling_minutes(table, decimal),
        "cost_per_hour": _figures(table, "hourly-cost", decimal),
        "hours_available": _figures(table, "hours", decimal),
        "empty_return": _empty_returns(table, decimal),
    }
    vehicles: list[Vehicle] = []
    for rank, (row, number) in enumerate(zip(table.rows, numbers[:, 0], strict=True)):
        if number != rank:
            reason = "needs a name" if number == NO_NAME else "is listed twice. Keep one row"
            raise table.sheet.error(row, column, f"this vehicle {reason}.")
        given = {field: float(each[rank]) for field, each in figures.items() if not np.isnan(each[rank])}
        if "width" not in given:
            raise table.sheet.error(row, width_column, f"{quoted(names[rank])} needs a width.")
        try:
            vehicles.append(Vehicle(names[rank], **given))
        except InputError as error:
            raise InputError(f"{table.title}, row {row + 1}: {error}") from None
    return vehicles


def _figures(table: Table, role: str, decimal: str | None) -> Floats:
    column = table.column_for(role)
    return np.full(len(table.rows), np.nan) if column is None else read_column(table, column, decimal)


def _stated_unit(table: Table, role: str) -> str:
    """The cells' own unit, or else the header, which may hold one."""
    column = table.columns_for(role)[0]
    figures = filter(None, map(parse_figure, table.texts(column)))
    return next((figure.unit for figure in figures if figure.unit), table.headers.get(column, ""))


def _speeds(table: Table, decimal: str | None, unit: str) -> Floats:
    speeds = _figures(table, "speed", decimal)
    if np.isnan(speeds).all():
        return speeds
    stated = _stated_unit(table, "speed")
    parts = " ".join(_SHORT_SPEEDS.get(word, word) for word in words_of(stated)).split()
    length = next(filter(None, map(symbol_of, reversed(parts))), None)
    minutes = next((_MINUTES[word] for word in parts if word in _MINUTES), None)
    if length and minutes:
        return converted(speeds, length, unit) / minutes
    if minutes or re.search(r"[(\[/]", stated):
        message = f"the unit of {quoted(stated)} is not known. Write m/min, m/s, km/h, ft/min or mph."
        raise table.sheet.error(table.box.top, table.columns_for("speed")[0], message)
    table.notes.append(f"In {table.title}, speeds state no unit, and were taken as {unit or 'm'}/min.")
    return speeds


def _handling_minutes(table: Table, decimal: str | None) -> Floats:
    times = _figures(table, "handling", decimal)
    if np.isnan(times).all():
        return times
    for word in words_of(_stated_unit(table, "handling")):
        if word in _MINUTES:
            return times * _MINUTES[word]
    table.notes.append(f"In {table.title}, handling times state no unit, and were taken as minutes.")
    return times


def _empty_returns(table: Table, decimal: str | None) -> Floats:
    """A workbook keeps a cell that shows 50% as 0.5, whatever its header says."""
    figures = _figures(table, "empty-return", decimal)
    if np.isnan(figures).all() or _stated_unit(table, "empty-return") == "%":
        return figures
    largest = np.nanmax(figures)
    if largest > _LARGEST_SHARE:
        return figures / 100
    if largest:
        table.notes.append(f"In {table.title}, an empty return of {largest:g} was taken as {largest:.0%}.")
    return figures
