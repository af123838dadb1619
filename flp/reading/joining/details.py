"""Sizes and positions from all the tables, by the facilities' final names and in one unit."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from flp.model.errors import InputError
from flp.reading.content.facilities import Facts
from flp.reading.joining.roster import Roster
from flp.reading.sheet import listed, quoted
from flp.reading.vocabulary import METRES

Couple: TypeAlias = tuple[float, float]


@dataclass
class Details:
    areas: dict[str, float] = field(default_factory=dict)
    footprints: dict[str, Couple] = field(default_factory=dict)
    points: dict[str, Couple] = field(default_factory=dict)
    cells: dict[str, Couple] = field(default_factory=dict)
    places: dict[str, str] = field(default_factory=dict)
    fixed: set[str] = field(default_factory=set)
    unit: str = ""


def enrol(facts: Facts, roster: Roster) -> list[int]:
    """Each row's number in the roster. Flows that use a list's codes take its names."""
    by_name, by_code = roster.find(facts.names), roster.find(facts.codes)
    if (
        roster.numbered
        and len(facts.names) == len(roster.names)
        and None in by_name
        and (None in by_code or not by_code)
    ):
        by_code = list(range(len(roster.names)))
        facts.table.notes.append(
            f"The chart has no names, and took those of {facts.table.title} in their order."
        )
    if len(by_code) - by_code.count(None) <= len(by_name) - by_name.count(None):
        return roster.admit(facts.table, facts.names, by_name)
    for name, number in zip(facts.names, by_code, strict=True):
        if number is not None and not roster.closed:
            roster.aliases[roster.names[number]] = name
            roster.names[number] = name
    roster.numbered = False
    return roster.admit(facts.table, facts.names, by_code)


def gather(
    enrolled: Sequence[tuple[Facts, list[int]]], names: Sequence[str], unit: str, notes: list[str]
) -> Details:
    """`unit` is that of an existing floor, if there is one."""
    units = [unit for facts, _ in enrolled for unit in facts.units.values()]
    details = Details(unit=unit if unit in METRES else next(iter(units), unit))
    if others := set(units) - {details.unit}:
        notes.append(
            f"Sizes and positions in {' and '.join(sorted(others))} were converted to {details.unit}."
        )
    for facts, numbers in enrolled:
        _add(details, facts, [names[number] for number in numbers])
    sized = details.areas.keys() | details.footprints.keys()
    if both := [name for name in details.footprints if name in details.areas]:
        _settle_double_sizes(details, both, notes)
    if sized and not unit and (unsized := [name for name in names if name not in sized]):
        notes.append(f"Facilities with no area take one cell each: {listed(unsized)}.")
    return details


def _add(details: Details, facts: Facts, names: list[str]) -> None:
    def scale(*roles: str) -> float:
        unit = next((facts.units[role] for role in roles if role in facts.units), details.unit)
        return METRES[unit] / METRES[details.unit] if unit != details.unit else 1.0

    def scaled(couples: dict[int, Couple], first: str, second: str) -> dict[int, Couple]:
        return {key: (a * scale(first, second), b * scale(second, first)) for key, (a, b) in couples.items()}

    parts: list[tuple[str, dict[str, Any], dict[int, Any]]] = [
        ("area", details.areas, {number: area * scale("area") ** 2 for number, area in facts.areas.items()}),
        ("size", details.footprints, scaled(facts.footprints, "width", "length")),
        ("position", details.points, scaled(facts.points, "x", "y")),
        ("position", details.cells, facts.cells),
        ("place", details.places, facts.places),
    ]
    for noun, known, given in parts:
        for number, value in given.items():
            if known.setdefault(names[number], value) != value:
                raise InputError(
                    f"{facts.table.title} gives {quoted(names[number])} another {noun} than an earlier table."
                )
    details.fixed |= {names[number] for number in facts.fixed}


def _settle_double_sizes(details: Details, names: list[str], notes: list[str]) -> None:
    """An area well above width × length includes room to work in, which the layout must leave."""
    roomy = [
        name
        for name in names
        if details.areas[name] > 1.05 * details.footprints[name][0] * details.footprints[name][1]
    ]
    for name in names:
        del (details.footprints if name in roomy else details.areas)[name]
    if roomy:
        notes.append(f"The area was used where it is larger than width × length: {listed(roomy)}.")
