"""What all the lists and drawings say about the facilities, by the roster's names and in one unit."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from flp.inputs.tables.content.facilities import Details, Facts, read_facilities
from flp.inputs.tables.content.site import Site, building_of, mentioned_building
from flp.inputs.tables.joining import details as detailing
from flp.inputs.tables.joining.copies import stem_of
from flp.inputs.tables.joining.state import JoinState
from flp.inputs.tables.joining.units import Units, settle_units
from flp.inputs.tables.kinds import PLAN_ROLES
from flp.inputs.tables.labels import key_of
from flp.inputs.tables.sheet import Sheet, listed
from flp.inputs.tables.vocabulary import is_building
from flp.model.layout import Layout

_ROUNDING = 1.001  # by which the other rows together may exceed the row that stands for the whole
_LEAST_SUMMED = 3  # rows above a total; fewer add up to the last by chance


class Described(NamedTuple):
    details: Details
    lists: list[Facts]
    units: Units
    mentioned: Site | None  # a building whose size the files mention outside a floor table


def read_descriptions(state: JoinState, sheets: Sequence[Sheet]) -> Described:
    """It also adds the facilities that only the lists name to the roster."""
    roster = state.roster
    if not state.is_plan:
        for table in state.descriptions:
            table.roles.update(dict.fromkeys(table.columns_for(*PLAN_ROLES), "ignore"))
    lists = [read_facilities(table, state.options.decimal, state.is_plan) for table in state.descriptions]
    mentioned = None
    for facts in lists:
        if not facts.table.sheet.is_export:
            mentioned = _take_out_sums(state, facts) or mentioned
    enrolled = [(facts, detailing.enrol(facts, roster)) for facts in lists]
    doors = [door.name for site in state.sites for door in site.parts.get("doors", ())]
    roster.respell([*map(stem_of, state.base_names), *doors])
    if state.earlier_plan:
        roster.respell(list(state.earlier_plan.ends))
    mentioned = mentioned or mentioned_building(sheets, state.tables)
    units = settle_units(state, lists, mentioned)

    details, schedules = Details(), []
    follows_sizes = False
    for facts, rows in sorted(enrolled, key=lambda pair: _gives_only_positions(pair[0])):
        names = {label: row if isinstance(row, str) else roster.names[row] for label, row in rows.items()}
        own = detailing.in_unit(facts, names, units.unit, units.unstated)
        if facts.table.is_schedule:
            schedules.append(own)
            continue
        if follows_sizes and _gives_only_positions(facts) and detailing.take_positions(details, own):
            state.notes.append(f"The positions in {facts.table.title} replace those in the list of sizes.")
        follows_sizes = bool(own.areas or own.footprints)
        detailing.add(details, own, facts.table.title)
    detailing.settle_double_sizes(details, state.is_plan, state.notes)
    for site in state.sites:
        detailing.override(details, _places_in(state, site.in_unit(units.unit)))
    for schedule in schedules:
        detailing.override(details, schedule)
    return Described(details, lists, units, mentioned)


def _gives_only_positions(facts: Facts) -> bool:
    return bool(facts.details.points) and not (facts.details.areas or facts.details.footprints)


def _take_out_sums(state: JoinState, facts: Facts) -> Site | None:
    """Drop rows that no flow names: a total, in whatever language, and a “Hall” as large as all the rest.

    Returns the building that such a hall gives.
    """
    sides = facts.details.footprints
    areas = {name: math.prod(each) for name, each in sides.items()} | facts.details.areas
    building, total = None, sum(areas.values())
    for name, area in areas.items():
        if not 0 < total - area < _ROUNDING * area:
            continue
        is_total = name == facts.names[-1] and len(areas) > _LEAST_SUMMED and math.isclose(2 * area, total)
        is_hall = name in sides and is_building(name)
        if state.roster.find([name]) == [None] and (is_total or is_hall):
            if is_hall:
                building = building_of(
                    facts.details.extents[name], [f"({facts.unit})"] * 2, facts.table.title
                )
            state.notes.append(f"In {facts.table.title}, “{name}” is the whole, and no facility.")
            facts.drop(name)
    return building


def _places_in(state: JoinState, site: Site) -> Details:
    """Where the site says that facilities stand today."""
    known = [*state.roster.names, *state.base_names]
    spelled = {key_of(name): name for name in known}
    places = {spelled.get(key_of(name), name): place for name, place in site.today.items()}
    if unknown := [name for name in places if name not in known and stem_of(name) not in known]:
        state.notes.append(f"In {site.title}, these are no facilities: {listed(unknown)}.")
    return detailing.of_places(Layout(places))
