"""Vehicles, gaps and the rooms that lead to others, under the names that the problem has."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from flp.inputs.tables.content.lengths import Lengths, converted
from flp.inputs.tables.content.links import read_ends
from flp.inputs.tables.content.vehicles import read_vehicles
from flp.inputs.tables.joining.copies import stem_of
from flp.inputs.tables.joining.state import JoinState
from flp.inputs.tables.joining.units import Units
from flp.inputs.tables.kinds import GAP_ROLES
from flp.inputs.tables.labels import Directory, key_of
from flp.inputs.tables.sheet import listed, quoted
from flp.inputs.tables.table import Table
from flp.model.errors import InputError
from flp.model.facilities import Needs
from flp.model.floor import Floor
from flp.model.forecast import Forecast
from flp.model.gaps import Gap
from flp.model.vehicles import Vehicle

_CORRIDORS = ("corridor", "hallway", "aisle", "circulation")  # from which every room is entered anyway


def joined_vehicles(state: JoinState, units: Units) -> tuple[Vehicle, ...]:
    """Those of the table, and then the base's others."""
    earlier = state.base.vehicles if state.base else ()
    if (table := state.table_of("vehicles")) is None:
        return earlier
    new = read_vehicles(table, state.options.decimal, units.unit, units.unstated)
    keys = {key_of(vehicle.name) for vehicle in new}
    return (*new, *(vehicle for vehicle in earlier if key_of(vehicle.name) not in keys))


def with_carriers(
    state: JoinState, forecast: Forecast | None, vehicles: Sequence[Vehicle]
) -> Forecast | None:
    """The forecast, with each vehicle as its table spells it."""
    if forecast is None or not forecast.vehicles:
        return forecast
    names = [vehicle.name for vehicle in vehicles]
    spelled = {key_of(name): name for name in reversed(names or forecast.vehicles)}
    if unknown := [name for name in forecast.vehicles if key_of(name) not in spelled]:
        titles = " and ".join(each.title for each in state.tables if each.columns_for("vehicle"))
        raise InputError(
            f"{titles}: some flows are carried by {listed(unknown)}, but the vehicles are {listed(names)}. "
            "Add a row to the table of vehicles, or spell them alike."
        )
    if not names and state.holds_flows:
        state.notes.append(
            f"The flows name the vehicles {listed(dict.fromkeys(spelled.values()))}. Until each has a width, "
            "one vehicle stands for all: add a table of vehicles, or add them on the Flows tab."
        )
    return forecast.with_vehicles({name: spelled[key_of(name)] for name in forecast.vehicles})


def joined_gaps(
    state: JoinState, earlier: Sequence[Gap], needs: Mapping[str, Needs], floor: Floor, units: Units
) -> tuple[Gap, ...]:
    """A pair that the tables give replaces that of the base. `needs` has an entry for each name."""
    tables = [table for table in state.tables if table.kind == "gaps" or table.columns_for(*GAP_ROLES)]
    if tables and not floor.is_plan:
        state.notes.append("The gaps were not used, as they need a building in real units.")
        return ()
    groups = filter(None, (each.group for each in needs.values()))
    ends = list(dict.fromkeys([*needs, *map(stem_of, needs), *floor.locations, *groups]))
    new = [gap for table in tables for gap in _read_gaps(state, table, ends, units)]
    pairs = {frozenset((gap.first, gap.second)) for gap in new}
    kept = (gap for gap in earlier if frozenset((gap.first, gap.second)) not in pairs)
    return tuple(dict.fromkeys([*kept, *new]))


def _read_gaps(state: JoinState, listing: Table, ends: list[str], units: Units) -> list[Gap]:
    if not listing.columns_for(*GAP_ROLES):
        raise InputError(f"{listing.title} needs a column Min gap or Max gap.")
    links = read_ends(replace(listing, notes=[]))
    table, directory = links.table, Directory(ends, state.roster.aliases)
    lengths = Lengths(table, state.options.decimal)
    bounds = np.full((len(table.rows), len(GAP_ROLES)), np.nan)
    for rank, role in enumerate(GAP_ROLES):
        if (column := table.column_for(role)) is not None:
            bounds[:, rank] = converted(lengths.read(column), lengths.unit or units.unstated, units.unit)

    def end(number: int, row: int, role: str) -> str:
        [found] = directory.find_all([links.names[number]])
        if found is None:
            message = f"{quoted(links.names[number])} is no facility, group, door or zone."
            raise table.sheet.error(row, table.columns_for(role)[0], message)
        return ends[found]

    gaps = []
    for row, first, second, figures in zip(
        table.rows, links.starts, links.ends, bounds.tolist(), strict=True
    ):
        is_elsewhere = any(key_of(links.names[each]) in state.context.left_out for each in (first, second))
        if np.isnan(figures).all() or is_elsewhere:
            continue
        least, most = (None if np.isnan(figure) else figure for figure in figures)
        if least is not None and most is not None and most < least:
            raise table.sheet.error(row, table.columns_for("max-gap")[0], "this is less than the least gap.")
        gaps.append(Gap(end(first, row, "from"), end(second, row, "to"), least, most))
    return gaps


def spell_hosts(hosts: dict[str, str], names: Sequence[str], aliases: Mapping[str, str]) -> None:
    """Each “Entered from” becomes a room's own name. A copy is entered from the copy with its number."""
    spellings = list(dict.fromkeys([*names, *map(stem_of, names)]))
    directory = Directory(spellings, aliases)
    for name, given in list(hosts.items()):
        [found] = directory.find_all([given])
        if found is None and key_of(given) in _CORRIDORS:
            hosts[name] = ""
            continue
        if found is None:
            raise InputError(f"{quoted(name)} is entered from {quoted(given)}, but there is no such room.")
        host = spellings[found]
        twin = host + name.removeprefix(stem_of(name))
        hosts[name] = next(each for each in (host, twin, f"{host} #1") if each in names)


def with_measure(state: JoinState, floor: Floor, needs: Mapping[str, Needs], has_vehicles: bool) -> Floor:
    """A new plan whose tables speak of vehicles or sides is measured as it is driven."""
    if not has_vehicles and not any(each.has_sides for each in needs.values()):
        return floor
    if floor.is_plan and not state.earlier_plan:
        return floor.with_metric("travel")
    if state.table_of("vehicles") and not floor.by_vehicle:
        state.notes.append("Vehicles count only in a building in real units, under the metric travel.")
    return floor
