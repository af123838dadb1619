"""Columns about sides, vehicles, storeys and merges. Only their headers or the user give them a role."""

from flp.inputs.tables.finding.columns import Columns
from flp.inputs.tables.travel_words import (
    direction_of,
    heads_vehicles,
    lists_storeys,
    machine_side,
    names_one_way,
    names_vehicles,
    travel_need_of,
    vehicle_role,
)
from flp.inputs.tables.vocabulary import names_predecessors, yes_or_no


def find_travel_columns(columns: Columns) -> None:
    has_flows = bool(columns.having("from", "product", "route", "step"))
    for column, header in columns.headers.items():
        cells = columns.samples.get(column, [])
        if (need := travel_need_of(header)) and _fits(columns, column, need):
            if need not in columns.chosen.values():
                columns.assign(need, [column])
        elif lists_storeys(header, cells):
            columns.supply("storey", [column])
        elif columns.has("product") and names_predecessors(header):
            columns.supply("follows", [column])
        elif names_one_way(header):
            columns.supply("one-way", [column])
        elif has_flows and names_vehicles(header) and not columns.is_figures(column):
            columns.supply("vehicle", [column])
    if columns.having("min-gap", "max-gap") and not columns.having("from", "to"):
        columns.assign("from", columns.headed("first", "between"))
        columns.assign("to", columns.headed("second", "and"))


def _fits(columns: Columns, column: int, need: str) -> bool:
    """“In” and “Out” may head times or amounts too, and “Windows” a count."""
    cells = columns.samples.get(column, [])
    if need in ("loads-in", "loads-out"):
        return not cells or any(machine_side(cell) or direction_of(cell) for cell in cells)
    if need == "daylight":
        return None not in map(yes_or_no, cells)
    return True


def find_vehicles(columns: Columns, chosen_kind: str | None) -> bool:
    """Whether the list is one of vehicles: their names come first, and they have a width."""
    if chosen_kind not in (None, "vehicles", "ignore"):
        return False
    worded = [column for column, cells in columns.samples.items() if cells and not columns.is_figures(column)]
    roles = {column: role for column in columns.samples if (role := vehicle_role(columns.header(column)))}
    roles |= columns.chosen
    is_headed = bool(worded) and heads_vehicles(columns.header(worded[0]))
    is_marked = bool(worded) and roles.get(worded[0]) == "vehicle"
    is_evident = (is_headed or is_marked) and "width" in roles.values()
    if not is_evident and chosen_kind != "vehicles":
        return False
    columns.roles = dict(columns.chosen)
    columns.supply("vehicle", worded)
    for column, role in roles.items():
        if column not in columns.roles:
            columns.supply(role, [column])
    return columns.has("vehicle")
