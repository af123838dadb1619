"""The chosen tables, read and put together: first who is there, then their sizes, floor and flows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any

import numpy as np

from flp.inputs.tables.content.facilities import Facts
from flp.inputs.tables.content.pairs import Pairs
from flp.inputs.tables.joining.context import Context
from flp.inputs.tables.joining.copies import copies_of, for_copies, shared
from flp.inputs.tables.joining.descriptions import Described, read_descriptions
from flp.inputs.tables.joining.details import centre_corners, keep_sizes, needs_of
from flp.inputs.tables.joining.floors import joined_places
from flp.inputs.tables.joining.flows import joined_letters, joined_weights
from flp.inputs.tables.joining.money import joined_money
from flp.inputs.tables.joining.plan import joined_plan, with_known_places
from flp.inputs.tables.joining.state import JoinState, start_joining
from flp.inputs.tables.joining.travel import (
    joined_gaps,
    joined_vehicles,
    spell_hosts,
    with_carriers,
    with_measure,
)
from flp.inputs.tables.joining.updating import (
    merged_names,
    placed,
    remaining_gaps,
    with_flows_of,
    with_remaining_hosts,
)
from flp.inputs.tables.labels import near_twins
from flp.inputs.tables.options import ReadOptions
from flp.inputs.tables.sheet import Sheet, counted, listed
from flp.inputs.tables.table import Chart, Table
from flp.model.floor import Floor
from flp.model.grid.sizing import rounding_note
from flp.model.layout import Layout
from flp.model.problem import Problem

APPLIED = "The files were applied to the current problem, and change only what they hold."


@dataclass(frozen=True)
class Assembly:
    """The problem, and what it was made of."""

    problem: Problem
    weights: list[Pairs]
    lists: list[Facts]
    settings: frozenset[str]  # the options that have a bearing on it
    extends_base: bool
    codes: dict[str, str]  # the name for each


def assemble(
    tables: Sequence[Table], sheets: Sequence[Sheet], options: ReadOptions, context: Context
) -> Assembly:
    state = start_joining(tables, options, context)
    described = read_descriptions(state, sheets)
    problem = _with_notes(state, _problem(state, described))
    return Assembly(
        problem,
        list(state.numbers),
        described.lists,
        frozenset(state.settings),
        extends_base=state.base is not None,
        codes=state.roster.aliases,
    )


def _problem(state: JoinState, described: Described) -> Problem:
    base, notes = state.base, state.notes
    known = [*described.details.points, *state.base_names] if state.is_plan else []
    copies = copies_of(state.roster.names, described.details.quantity, known)
    given = [name for group in copies.values() for name in group]
    names = merged_names(base, given, bool(state.descriptions), keeps_all=state.adds_ratings)
    if several := [name for name, group in copies.items() if len(group) > 1]:
        notes.append(f"Copies numbered #1, #2 and so on share the flows of {listed(several)}.")

    details = for_copies(described.details, names)
    if base:
        keep_sizes(details, base, names)
    centre_corners(details)
    spell_hosts(details.entered_from, names, state.roster.aliases)
    needs = with_remaining_hosts(needs_of(details, base, names), notes)
    described = described._replace(details=details)

    floor: Floor
    if state.is_plan:
        floor, current = joined_plan(state, described, names, needs)
        needs = with_known_places(needs, floor, notes)
    else:
        floor, current = joined_places(state, described, names)

    weights, forecast, flow_share = joined_weights(state)
    vehicles = joined_vehicles(state, described.units)
    forecast = with_carriers(state, forecast, vehicles)
    floor = with_measure(state, floor, needs, bool(vehicles or (forecast and forecast.vehicles)))
    earlier_gaps = remaining_gaps(base, needs, floor, notes) if base else ()
    fields: dict[str, Any] = {
        "names": tuple(names),
        "weights": shared(weights, copies, names),
        "forecast": forecast and forecast.regrouped(names, copies),
        "flow_share": flow_share,
        "floor": floor,
        "areas": details.areas,
        "footprints": details.footprints,
        "needs": needs,
        "ratings": joined_letters(state, copies),
        "vehicles": vehicles,
        "gaps": joined_gaps(state, earlier_gaps, needs, floor, described.units),
        "money": joined_money(state),
    }
    if base:
        problem = replace(base, pins=Layout(), current=Layout(), **fields)
    else:
        first = [*(pairs.table for pairs in state.numbers), *state.descriptions][0]
        problem = Problem(title=PurePath(first.sheet.file).stem, **fields)
    if base and state.adds_ratings:
        problem = with_flows_of(base, problem, given, state.options, notes)
        if not base.ratings:
            state.settings.add("rel_share")
    return placed(problem, base, current, details.fixed, notes)


def _with_notes(state: JoinState, problem: Problem) -> Problem:
    notes = state.notes
    if state.roster.numbered:
        notes.append(f"The facilities have no names, so they are numbered from 1 to {len(problem.names)}.")
    if state.holds_flows and (twins := near_twins(problem.names)):
        notes.append(
            f"Names that differ only in punctuation or accents are different facilities: {listed(twins)}."
        )
    if not state.base and not state.holds_flows:
        notes.append("No flows were read, so the facilities are only fitted into the building.")
    if state.base and state.tables:
        notes.insert(0, APPLIED)
    own = [note for table in state.tables for note in (*table.notes, *_notes_on(table))]
    return replace(problem, notes=tuple(filter(None, [*own, *notes, rounding_note(problem)])))


def _notes_on(table: Table) -> Iterator[str]:
    if len(hidden := table.rows[np.isin(table.rows, table.sheet.hidden_rows)]):
        yield (
            f"In {table.title}, rows that are hidden or filtered out count like the others "
            f"({counted(len(hidden), 'row')}, first row {hidden[0] + 1}). Delete them to leave them out."
        )
    unused = [text for column, text in table.headers.items() if table.roles.get(column, "ignore") == "ignore"]
    if unused and not isinstance(table, Chart) and not table.is_schedule:
        yield f"Columns of {table.title} that were not used: {listed(unused)}."
