"""Sizes, needs and positions from all the tables, by the facilities' final names and in one unit."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from flp.inputs.tables.content.facilities import Details, Facts
from flp.inputs.tables.content.lengths import converted
from flp.inputs.tables.joining.copies import stem_of
from flp.inputs.tables.joining.roster import Roster
from flp.inputs.tables.numbers import is_words
from flp.inputs.tables.sheet import listed, quoted
from flp.model.errors import InputError
from flp.model.facilities import Facility, Needs
from flp.model.layout import Layout
from flp.model.plan.orientation import is_crosswise
from flp.model.problem import Problem
from flp.model.scene import centre_of

_LENGTHS = (
    "footprints",
    "points",
    "extents",
    "min_side",
    "clearance",
    "front_clearance",
    "back_clearance",
    "side_clearance",
)
_POWERS = {"areas": 2} | dict.fromkeys(_LENGTHS, 1)
_NOUNS = {"areas": "area", "footprints": "size", "points": "position", "cells": "position", "places": "place"}
_WORKING_ROOM = 1.05  # an area this much above width × length is more than their rounded product


def enrol(facts: Facts, roster: Roster) -> dict[str, int | str]:
    """Each row's number in the roster, or its own name if it is a copy or the original of one there."""
    if with_flows := [name for name in facts.repeated if roster.find([name]) != [None]]:
        name = quoted(with_flows[0])
        raise InputError(
            f"{name} has flows, and is listed twice in {facts.table.title}. Give each its own name."
        )
    by_name, by_code = roster.find(facts.names), roster.find(facts.codes)
    is_unmatched = None in by_name and (None in by_code or not by_code)
    if roster.numbered and len(facts.names) == len(roster.names) and is_unmatched:
        by_code = list(range(len(roster.names)))
        facts.table.notes.append(
            f"The chart has no names, and took those of {facts.table.title} in their order."
        )
    found = by_name
    if len(by_code) - by_code.count(None) > len(by_name) - by_name.count(None):
        found, roster.numbered = by_code, False  # flows that use a list's codes take its names
        for name, number in zip(facts.names, by_code, strict=True):
            if number is not None and not roster.is_given:
                roster.aliases[roster.names[number]] = name
                roster.names[number] = name
    stems = set(map(stem_of, roster.names))
    rows = {
        name: number
        for name, number in zip(facts.names, found, strict=True)
        if number is not None or (stem_of(name) if facts.table.is_schedule else name) not in stems
    }
    numbers = roster.admit(facts.table, list(rows), list(rows.values())) if rows else []
    enrolled = dict(zip(rows, numbers, strict=True))
    codes = {code: name for code, name in zip(facts.codes, facts.names, strict=False) if is_words(code)}
    for code, name in codes.items():  # other tables may use either
        if name in enrolled:
            roster.aliases.setdefault(code, roster.names[enrolled[name]])
    return {name: name for name in facts.names} | enrolled


def in_unit(facts: Facts, names: Mapping[str, str], unit: str, unstated: str) -> Details:
    details = Details()
    for part, given in vars(facts.details).items():
        for name, value in given.items():
            if part in _POWERS:
                value = converted(value, facts.unit or unstated, unit, _POWERS[part]).tolist()
            getattr(details, part)[names[name]] = tuple(value) if isinstance(value, list) else value
    return details


def add(details: Details, more: Details, title: str) -> None:
    for part, given in vars(more).items():
        for name, value in given.items():
            if getattr(details, part).setdefault(name, value) != value and part != "extents":
                noun = _NOUNS.get(part, f"“{part.replace('_', ' ')}”")
                raise InputError(f"{title} gives {quoted(name)} another {noun} than an earlier table.")


def settle_double_sizes(details: Details, is_plan: bool, notes: list[str]) -> None:
    """An area well above width × length includes room to work in. A plan has clearances for that."""
    both = [name for name in details.footprints if name in details.areas]
    with_larger_area = [
        n for n in both if details.areas[n] > _WORKING_ROOM * math.prod(details.footprints[n])
    ]
    for name in both:
        if name in with_larger_area and not is_plan:
            del details.footprints[name]
        else:
            del details.areas[name]
    if with_larger_area and is_plan:
        notes.append(
            f"These keep their sides, and their larger area was not used: {listed(with_larger_area)}."
        )
    elif with_larger_area:
        notes.append(f"The area was used where it is larger than width × length: {listed(with_larger_area)}.")


def of_places(today: Layout) -> Details:
    return Details(
        points={name: centre_of(place) for name, (place,) in today.items()},
        extents={name: place[2:] for name, (place,) in today.items()},
        rotations=today.rotations,
    )


def take_positions(details: Details, positions: Details) -> list[str]:
    """Remove the positions that a table of nothing else gives anew. Returns the names that it moves."""
    moved = [name for name, point in positions.points.items() if details.points.get(name, point) != point]
    for name in positions.points:
        details.points.pop(name, None)
        details.is_corner.pop(name, None)
    for name in positions.rotations:
        details.rotations.pop(name, None)
        if name in details.footprints:
            details.extents.pop(name, None)
    return moved


def override(details: Details, schedule: Details) -> None:
    """An exported plan says where everything now stands. Only its rooms have an area."""
    details.is_corner = {name: True for name in details.is_corner if name not in schedule.points}
    details.points |= schedule.points
    details.extents |= schedule.extents
    details.rotations = {n: each for n, each in details.rotations.items() if n not in schedule.extents}
    details.rotations |= schedule.rotations
    for name, sides in schedule.footprints.items():
        if name in schedule.areas:
            details.areas[name] = schedule.areas[name]
            details.footprints.pop(name, None)
        elif not np.allclose(sorted(sides), sorted(details.footprints.get(name, (0, 0)))):
            details.footprints[name] = sides
            details.areas.pop(name, None)


def keep_sizes(details: Details, base: Problem, names: Sequence[str]) -> None:
    for name in names:
        was = (
            name if name in base.index else next((n for n in base.names if stem_of(n) == stem_of(name)), name)
        )
        if name not in details.areas and name not in details.footprints:
            if was in base.areas:
                details.areas[name] = base.areas[was]
            if was in base.footprints:
                details.footprints[name] = base.footprints[was]


def centre_corners(details: Details) -> None:
    """Once every size is known, a point that is a corner becomes the centre."""
    for name in details.is_corner:
        sides = Facility(name, details.areas.get(name), details.footprints.get(name)).sides
        if is_crosswise(details.rotations.get(name, 0)):
            sides = sides[::-1]
        (x, y), (width, length) = details.points[name], details.extents.get(name, sides)
        details.points[name] = x + width / 2, y + length / 2


def needs_of(details: Details, base: Problem | None, names: Sequence[str]) -> dict[str, Needs]:
    """Each facility's needs: those that the tables give, over those that it had."""
    given = {part: getattr(details, part) for part in vars(Needs()) if hasattr(details, part)}
    earlier = base.needs if base else {}
    return {
        name: replace(earlier.get(name, Needs()), **{p: of[name] for p, of in given.items() if name in of})
        for name in names
    }
