"""The chosen tables, read and put together."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

import numpy as np

from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.floors.table import TableFloor
from flp.model.limits import MAX_FACILITIES
from flp.model.owners import places_of
from flp.model.problem import Problem
from flp.model.sizing import rounding_note
from flp.reading.content.facilities import read_facilities
from flp.reading.joining.details import Details, enrol, gather
from flp.reading.joining.floors import choose_floor
from flp.reading.joining.roster import Roster
from flp.reading.joining.weights import Weights, blend, read_pairs, read_weights, with_unit_costs
from flp.reading.labels import key_of, name_of, near_twins
from flp.reading.options import ReadOptions
from flp.reading.sheet import listed, take
from flp.reading.table import Chart, Table
from flp.reading.vocabulary import DETAIL_ROLES


def assemble(tables: Sequence[Table], options: ReadOptions, base: Problem | None) -> tuple[Problem, set[str]]:
    """The problem, and the names of the options that have a bearing on it.

    `base` is given only if the tables hold no flows.
    """
    notes: list[str] = []
    descriptions = [table for table in tables if _describes_facilities(table)]
    known = {key_of(name) for table in descriptions for name in _labels(table)}
    weights = read_weights(tables, known, options)
    roster = Roster(base.names if base else ())
    parts = [(pairs, roster.add_pairs(pairs)) for pairs in (*weights.flows, *weights.ratings)]
    facts = (read_facilities(table, options) for table in descriptions if _is_relevant(table, tables, roster))
    enrolled = [(entry, enrol(entry, roster)) for entry in facts]
    spread = [roster.spread(pairs.values, numbers) for pairs, numbers in parts]
    matrix = _weight_matrix(tables, weights, spread, roster, base, options, notes)
    if roster.numbered:
        notes.append(f"The facilities have no names, so they are numbered from 1 to {len(roster.names)}.")
    if not base and (twins := near_twins(roster.names)):
        notes.append(
            f"Names that differ only in punctuation or accents are different facilities: {listed(twins)}."
        )
    details = gather(enrolled, roster.names, base.floor.unit if base else "", notes)
    if base:
        _keep_sizes(base, details)
    distances = next((read_pairs(table, options) for table in tables if table.kind == "distances"), None)
    floor, current = choose_floor(roster, details, distances, base, options.cell_size, notes)
    if isinstance(floor, TableFloor) and (details.areas or details.footprints):
        notes.append("On a floor of named places, each facility takes one place whatever its area.")
    if unplaced := [name for name in roster.names if current and name not in current]:
        notes.append(f"Today's layout has no cost yet, as it lacks {listed(unplaced)}.")
    problem = Problem(
        tuple(roster.names),
        matrix,
        floor,
        areas=details.areas,
        footprints=details.footprints,
        current=current,
        pins={name: places for name, places in current.items() if name in details.fixed},
        title=base.title if base else PurePath((parts[0][0].table if parts else tables[0]).sheet.file).stem,
    )
    if base:
        problem = _carry_over(base, problem, notes)
    if details.areas or details.footprints or details.points:
        weights.settings.add("cell_size")
    notes += filter(None, map(_note_on_unused_columns, tables))
    all_notes = [*(note for table in tables for note in table.notes), *notes, rounding_note(problem)]
    return replace(problem, notes=tuple(filter(None, all_notes))), weights.settings


def _note_on_unused_columns(table: Table) -> str | None:
    if isinstance(table, Chart) or table.kind == "ignore":
        return None
    unused = [
        header for column, header in table.headers.items() if table.roles.get(column, "ignore") == "ignore"
    ]
    return f"Columns of {table.title} that were not used: {listed(unused)}." if unused else None


def _describes_facilities(table: Table) -> bool:
    if isinstance(table, Chart):
        return table.kind != "distances" and bool(table.area_row or table.columns_for(*DETAIL_ROLES))
    return table.kind == "facilities"


def _labels(table: Table) -> list[str]:
    cells = take(table.sheet.cells, table.rows[: 2 * MAX_FACILITIES], table.columns_for("name", "code"))
    return [name_of(cell) for cell in cells.flat if cell != ""]


def _is_relevant(table: Table, tables: Sequence[Table], roster: Roster) -> bool:
    """A workbook's list of names may as well be one of products, people or reasons."""
    names_some = any(number is not None for number in roster.find(_labels(table)))
    names_a_chart = roster.numbered and 0 <= len(table.rows) - len(roster.names) <= 1
    is_own_file = sum(other.sheet.file == table.sheet.file for other in tables) == 1
    if names_some or names_a_chart or is_own_file or table.chosen or isinstance(table, Chart):
        return True
    table.kind = "ignore"
    table.notes.append(f"{table.title} names none of the facilities, and was not used.")
    return False


def _weight_matrix(
    tables: Sequence[Table],
    weights: Weights,
    spread: list[Floats],
    roster: Roster,
    base: Problem | None,
    options: ReadOptions,
    notes: list[str],
) -> Floats:
    nothing = np.zeros((len(roster.names), len(roster.names)))
    flows = base.weights if base else sum(spread[: len(weights.flows)], nothing)
    if len(weights.flows) > 1:
        notes.append(f"The flows of {len(weights.flows)} tables were added up.")
    for table in (table for table in tables if table.kind == "unit-costs"):
        for pairs in (pairs for pairs in weights.flows if pairs.costed):
            raise InputError(f"Both {pairs.table.title} and {table.title} give unit costs. Leave one out.")
        flows = with_unit_costs(flows, read_pairs(table, options), roster)
    return blend(flows, sum(spread[len(weights.flows) :], nothing), options.rel_share, notes)


def _keep_sizes(base: Problem, details: Details) -> None:
    resized = details.areas.keys() | details.footprints.keys()
    details.areas |= {name: area for name, area in base.areas.items() if name not in resized}
    details.footprints |= {name: sides for name, sides in base.footprints.items() if name not in resized}


def _carry_over(base: Problem, problem: Problem, notes: list[str]) -> Problem:
    """Whatever the new tables leave valid of the existing problem."""
    same_places = places_of(problem).places == places_of(base).places
    notes.insert(0, "The files hold no flows, so they were applied to the current problem.")
    if not same_places:
        notes.append("The floor was replaced" + (", and the pins on it removed." if base.pins else "."))
    taken = {place for places in problem.pins.values() for place in places}
    pins = {
        name: places
        for name, places in base.pins.items()
        if same_places
        and len(places) <= problem.sizes[problem.index[name]]
        and not taken.intersection(places)
    }
    if base.current and not problem.current:
        notes.append("Today's layout no longer fits, and was removed.")
    return replace(
        problem,
        pins={**pins, **problem.pins},
        shape=base.shape,
        unit_force=base.unit_force,
        links_settings=base.links_settings,
    )
