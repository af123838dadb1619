"""A plan floor from all that is said of the building, with today's layout on it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from flp.inputs.tables.content.facilities import Details
from flp.inputs.tables.content.site import Site
from flp.inputs.tables.joining.descriptions import Described
from flp.inputs.tables.joining.state import JoinState
from flp.inputs.tables.joining.units import asked_building
from flp.inputs.tables.labels import key_of
from flp.inputs.tables.sheet import listed, quoted
from flp.inputs.tables.vocabulary import is_outside_wall
from flp.model.errors import InputError
from flp.model.facilities import OUTSIDE_WALL, Facility, Needs
from flp.model.layout import Layout
from flp.model.plan.floor import PlanFloor
from flp.model.plan.orientation import is_crosswise
from flp.model.plan.parts import PART_LIMITS, Part
from flp.model.plan.rectangles import boxes_of, rectangles_of
from flp.model.plan.sizing import suggested_building
from flp.model.problem import Problem
from flp.model.scene import corners
from flp.model.words import number


def joined_plan(
    state: JoinState, described: Described, names: Sequence[str], needs: Mapping[str, Needs]
) -> tuple[PlanFloor, Layout]:
    details, units, earlier, notes = described.details, described.units, state.earlier_plan, state.notes
    if state.options.cell_size is not None:
        raise InputError("A building in real units has no cells, so it takes no cell size.")
    if distances := state.table_of("distances"):
        raise InputError(f"{distances.title} is a floor of named places, so it cannot go with a building.")
    if state.base and state.base.floor.is_grid:
        _keep_grid_positions(details, state.base)
    sites = [site.in_unit(units.unit, units.unstated) for site in state.sites]
    if twice := given_twice(sites):
        notes.append(f"Two floors put these in different places, and both were kept: {listed(twice)}.")
    doors = {door.name for site in sites for door in site.parts.get("doors", ())}
    if earlier:
        doors.update(earlier.ends)
    facilities = [
        Facility(name, details.areas.get(name), details.footprints.get(name), needs[name])
        for name in names
        if name not in doors
    ]
    today = todays_places(facilities, details)
    if state.options.building not in (None, "auto"):
        if not (asked := asked_building(state)):
            raise InputError(f"Both sides of the building must be above 0, not {state.options.building}.")
        sites = [asked.in_unit(units.unit), *(replace(site, building=[]) for site in sites)]
    elif not any(site.building for site in sites) and not earlier:
        if described.mentioned:
            sites.append(described.mentioned.in_unit(units.unit, units.unstated))
            size = " × ".join(map(number, sites[-1].building[0][2]))
            notes.append(f"The building is {size} {units.unit}, as {described.mentioned.title} says.")
        else:
            sites.append(suggestion(facilities or [Facility("")], today, sites, units.unit, notes))
    if unsized := [each.name for each in facilities if not (each.area or each.footprint)]:
        notes.append(f"No size was read for these, so each is 1 × 1 {units.unit}: {listed(unsized)}.")
    if details.cells or details.places:
        notes.append("Rows, columns and places were not used: in a building, give x and y.")
    state.settings.add("building")
    return plan_floor(sites, earlier, units.unit, state.options.aisle_width), today


def _keep_grid_positions(details: Details, base: Problem) -> None:
    """A facility that the tables do not place stays where its cells were."""
    boxes = {shape.name: shape.area.bounds for shape in base.scene(base.current).facilities}
    for name, (left, low, right, high) in boxes.items():
        details.points.setdefault(name, ((left + right) / 2, (low + high) / 2))
        details.extents.setdefault(name, (right - left, high - low))


def todays_places(facilities: Sequence[Facility], details: Details) -> Layout:
    """A room that is known only by its centre is a square."""
    layout = {}
    for facility in (facility for facility in facilities if facility.name in details.points):
        x, y = details.points[facility.name]
        is_turned = is_crosswise(details.rotations.get(facility.name, 0))
        width, length = details.extents.get(
            facility.name, facility.sides[::-1] if is_turned else facility.sides
        )
        layout[facility.name] = ((round(x - width / 2, 9), round(y - length / 2, 9), width, length),)
    return Layout(layout, rotations=details.rotations)


def plan_floor(
    sites: Sequence[Site], earlier: PlanFloor | None, unit: str, aisle_width: float | None
) -> PlanFloor:
    """The sites unite. Of an earlier floor, they replace the outline and the parts that they give again."""
    building = tuple(dict.fromkeys(ring for site in sites for ring in site.building))
    parts = {}
    for kind in PART_LIMITS:
        new = list(dict.fromkeys(part for site in sites for part in site.parts.get(kind, ())))
        parts[kind] = _merged(getattr(earlier, kind, ()), new)
    if earlier is None:
        return PlanFloor(building, unit=unit, aisle_width=aisle_width, **parts)  # type: ignore[arg-type]
    gains_aisles = aisle_width is not None or (parts["aisles"] and not earlier.aisles)
    return replace(
        earlier,
        building=building or earlier.building,
        metric="aisles" if gains_aisles and not earlier.by_vehicle else earlier.metric,
        aisle_width=earlier.aisle_width if aisle_width is None else aisle_width,
        **parts,  # type: ignore[arg-type]
    )


def given_twice(sites: Sequence[Site]) -> list[str]:
    """The names of parts that two sites disagree on, as two versions of one table would."""
    parts = [{part for each in site.parts.values() for part in each if part.name} for site in sites]
    differing = (
        {part.name for part in one - other} & {part.name for part in other - one}
        for one, other in combinations(parts, 2)
    )
    return sorted(set().union(*differing))


def _merged(earlier: Sequence[Part], new: Sequence[Part]) -> tuple[Part, ...]:
    names, places = {key_of(part.name) for part in new}, {part.place for part in new}
    kept = (p for p in earlier if p in new or not (key_of(p.name) in names or p.place in places))
    return tuple(dict.fromkeys((*kept, *new)))


def suggestion(
    facilities: Sequence[Facility], today: Layout, sites: Sequence[Site], unit: str, notes: list[str]
) -> Site:
    parts = (part.place for site in sites for each in site.parts.values() for part in each)
    boxes = boxes_of([suggested_building(facilities, today), *parts])
    [place] = rectangles_of(np.hstack([boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)])[None])
    notes.append(f"No building was read, so one of {' × '.join(map(number, place[2:]))} {unit} is suggested.")
    return Site([corners(place)], unit=unit)


def with_known_places(needs: Mapping[str, Needs], floor: PlanFloor, notes: list[str]) -> dict[str, Needs]:
    """The needs, with each “must be at” as the floor spells it.

    An unknown place is refused if the floor has doors or zones, and otherwise left out with a note.
    """
    parts = {key_of(part.name): part.name for part in (*floor.doors, *floor.zones)}
    spelled, unmet = dict(needs), []
    for name, each in needs.items():
        at = parts.get(key_of(each.at), OUTSIDE_WALL if is_outside_wall(each.at) else "")
        if each.at and not at and parts:
            raise InputError(
                f"{quoted(name)} must be at {quoted(each.at)}, which is no door or zone of this floor. "
                f"It can be at {listed([*parts.values(), OUTSIDE_WALL], 8)}."
            )
        if each.at and not at:
            unmet.append(each.at)
        spelled[name] = replace(each, at=at)
    if unmet:
        notes.append(
            f"The floor has no doors or zones, so “Must be at” {listed(dict.fromkeys(unmet))} was left out. "
            "Add a floor table that has them."
        )
    return spelled
