"""A plan floor from all that is said of the building, with today's layout on it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from flp.inputs.tables.content.facilities import Details
from flp.inputs.tables.content.site import Site
from flp.inputs.tables.labels import key_of
from flp.inputs.tables.sheet import listed, quoted
from flp.inputs.tables.vocabulary import is_outside_wall
from flp.model.errors import InputError
from flp.model.facilities import OUTSIDE_WALL, Facility, Needs
from flp.model.layout import Layout
from flp.model.plan.floor import PlanFloor
from flp.model.plan.parts import PART_LIMITS, Part
from flp.model.plan.rectangles import boxes_of, rectangles_of
from flp.model.plan.sizing import suggested_building
from flp.model.scene import corners
from flp.model.words import number


def todays_places(facilities: Sequence[Facility], details: Details) -> Layout:
    """A room that is known only by its centre is a square."""
    layout = {}
    for facility in (facility for facility in facilities if facility.name in details.points):
        (x, y), (width, length) = (
            details.points[facility.name],
            details.extents.get(facility.name, facility.sides),
        )
        layout[facility.name] = ((round(x - width / 2, 9), round(y - length / 2, 9), width, length),)
    return layout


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
        metric="aisles" if gains_aisles else earlier.metric,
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
    notes.append(f"No building is given, so one of {' × '.join(map(number, place[2:]))} {unit} is suggested.")
    return Site([corners(place)], unit=unit)


def with_known_places(needs: Mapping[str, Needs], floor: PlanFloor, notes: list[str]) -> dict[str, Needs]:
    """Each “must be at” as the floor spells it. It can only be a slip if the floor has named parts."""
    parts = {key_of(part.name): part.name for part in (*floor.doors, *floor.zones)}
    spelled, unmet = dict(needs), []
    for name, each in needs.items():
        at = parts.get(key_of(each.at), OUTSIDE_WALL if is_outside_wall(each.at) else "")
        if each.at and not at and parts:
            raise InputError(
                f"{quoted(name)} must be at {quoted(each.at)}, which is no door or zone of this floor. "
                f"It can be at {listed([*parts.values(), OUTSIDE_WALL], 8)}."
            )
        unmet += [each.at] if each.at and not at else []
        spelled[name] = replace(each, at=at)
    if unmet:
        notes.append(
            f"The floor has no doors or zones, so “Must be at” {listed(dict.fromkeys(unmet))} was left out. "
            "Add a floor table that has them."
        )
    return spelled
