"""The grid or the named places that the tables describe or imply, with today's layout on it."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from flp.editing.edits import resized
from flp.inputs.tables.content.facilities import Details
from flp.inputs.tables.content.pairs import Pairs
from flp.inputs.tables.joining.descriptions import Described
from flp.inputs.tables.joining.positions import floor_from_cells, floor_from_points
from flp.inputs.tables.joining.roster import Roster
from flp.inputs.tables.joining.state import JoinState
from flp.inputs.tables.joining.weights import read_pairs
from flp.inputs.tables.labels import Directory
from flp.inputs.tables.sheet import listed, quoted
from flp.inputs.tables.vocabulary import length_unit
from flp.model.errors import InputError
from flp.model.facilities import cells_for
from flp.model.floor import Floor
from flp.model.grid.floor import GridFloor, grid_of
from flp.model.grid.sizing import suggest_floor
from flp.model.layout import Layout
from flp.model.limits import MAX_PLACES
from flp.model.problem import Problem
from flp.model.table.floor import TableFloor


def joined_places(state: JoinState, described: Described, names: Sequence[str]) -> tuple[Floor, Layout]:
    details, notes = described.details, state.notes
    if state.options.aisle_width is not None:
        raise InputError("An aisle width needs a building. Give a floor table, or --building.")
    sized = details.areas.keys() | details.footprints.keys()
    if sized and not state.base and (unsized := [name for name in names if name not in sized]):
        notes.append(f"No area was read for these, so they take one cell each: {listed(unsized)}.")
    if sized or details.points:
        state.settings.add("cell_size")
    if sized and state.descriptions and not state.context.prefers_plan:
        mentioned = described.mentioned
        source = f", which takes its size from {mentioned.title}" if mentioned else " or WIDTHxLENGTH"
        notes.append(f"Sizes are counted in cells. For a plan in real units, add --building auto{source}.")
    table = state.table_of("distances")
    distances = read_pairs(table, state.options) if table else None
    return _choose_floor(state, names, details, described.units.label, distances)


def _choose_floor(
    state: JoinState, names: Sequence[str], details: Details, unit: str, distances: Pairs | None
) -> tuple[Floor, Layout]:
    base, roster, cell_size, notes = state.base, state.roster, state.options.cell_size, state.notes
    if details.grid_places:
        return _exported_grid(details, grid_of(base) if base and base.floor.is_grid else None, unit)
    existing = base.floor if base else None
    table = _table_floor(distances, notes) if distances else existing
    if isinstance(table, TableFloor) and (distances or not (details.points or details.cells)):
        if details.areas or details.footprints or cell_size:
            notes.append(
                "A floor of named places has no cells: each facility takes one place whatever its area."
            )
        own = (
            _in_own_places(table, roster, distances, notes) if distances and not details.places else Layout()
        )
        return table, _in_places(table, details) or own
    grid = grid_of(base) if base and base.floor.is_grid else None
    if grid and cell_size not in (None, grid.cell_size):
        grid = None
    if details.points:
        return floor_from_points(
            names, details, unit, grid if base and base.current else None, cell_size, notes
        )
    if details.cells:
        floor, layout = floor_from_cells(names, details, unit, grid, cell_size, notes)
        if max(_sizes(names, details, floor)) > 1:
            raise InputError(
                "A row and a column cannot place a facility of several cells. Give x and y of its centre."
            )
        return floor, layout
    if details.places:
        notes.append(
            "The facilities' places were not used, for want of a table of the distances between them."
        )
    if base and grid and (kept := _kept_floor(names, details, base, replace(grid, unit=unit))):
        return kept, Layout()
    return suggest_floor(names, details.areas, details.footprints, unit, cell_size), Layout()


def _exported_grid(details: Details, grid: GridFloor | None, unit: str) -> tuple[Floor, Layout]:
    """The existing grid if it has the cells. A facility of several cells and no size takes their area."""
    layout = Layout({name: place.cells for name, place in details.grid_places.items()})
    cells = [cell for own in layout.values() for cell in own]
    cell_size = next(iter(details.grid_places.values())).cell_size
    if grid is None or not all(cell in grid.index for cell in cells):
        rows, columns = (np.max(cells, axis=0) + 1).tolist()
        grid = GridFloor.rectangle(rows, columns, cell_size=cell_size, unit=unit)
    for name, own in layout.items():
        if len(own) > 1 and name not in details.footprints:
            details.areas.setdefault(name, len(own) * grid.cell_size**2)
    return grid, layout


def _sizes(names: Sequence[str], details: Details, floor: GridFloor) -> list[int]:
    return [cells_for(details.areas.get(n), details.footprints.get(n), floor.cell_size) for n in names]


def _kept_floor(names: Sequence[str], details: Details, base: Problem, floor: GridFloor) -> GridFloor | None:
    """The existing floor, with rows added for new facilities, unless first sizes call for other cells."""
    needed = sum(_sizes(names, details, floor))
    if (details.areas or details.footprints) and not (base.areas or base.footprints):
        is_too_coarse = min(details.areas.values(), default=np.inf) < floor.cell_size**2 / 2
        return None if is_too_coarse or needed > len(floor.places) else floor
    (rows, columns), lacking = floor.shape, max(needed - len(floor.places), 0)
    if lacking and needed >= MAX_PLACES - columns:
        return None
    return resized(floor, rows + math.ceil(lacking / columns), columns)


def _table_floor(distances: Pairs, notes: list[str]) -> TableFloor:
    table, values = distances.table, distances.mirrored()
    np.fill_diagonal(values, 0)
    if len(missing := np.argwhere(np.isnan(values))):
        start, end = (distances.names[number] for number in missing[0])
        raise InputError(f"{table.title} has no distance between {quoted(start)} and {quoted(end)}.")
    if (np.nan_to_num(distances.values) != values)[~np.eye(len(values), dtype=bool)].any():
        notes.append(f"Distances that {table.title} gives one way also count for the way back.")
    headers = [table.headers.get(column, "") for column in table.columns_for("distance", "name")]
    return TableFloor(tuple(distances.names), values, length_unit(" ".join(headers)))


def _in_places(floor: TableFloor, details: Details) -> Layout:
    distinct = list(dict.fromkeys(details.places.values()))
    found = dict(zip(distinct, Directory(floor.places).find_all(distinct), strict=True))
    layout = {}
    for name, place in details.places.items():
        if (number := found[place]) is None:
            raise InputError(
                f"{quoted(name)} is in {quoted(place)}, but the places are {listed(floor.places)}."
            )
        layout[name] = (floor.places[number],)
    return Layout(layout)


def _in_own_places(floor: TableFloor, roster: Roster, distances: Pairs, notes: list[str]) -> Layout:
    """Distances between the facilities themselves describe where they stand today."""
    found = roster.find(distances.names, distances.aliases) if distances.labelled else []
    layout = {
        roster.names[number]: (place,)
        for number, place in zip(found, floor.places, strict=False)
        if number is not None
    }
    if len(layout) < len(roster.names):
        return Layout()
    notes.append(
        "The places are named after the facilities, so each is taken to stand in its own place today."
    )
    return Layout(layout)
