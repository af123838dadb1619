"""Changes to a plan floor. Each keeps all that it does not invalidate, and says what else it did."""

import itertools
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from flp.editing import edits
from flp.model.errors import InputError
from flp.model.facilities import OUTSIDE_WALL, Facility
from flp.model.layout import Layout, Point, Rectangle, laid_aisles, with_aisles
from flp.model.plan.floor import PART_LIMITS, Part, PlanFloor
from flp.model.problem import Problem
from flp.model.words import listed

PART_KINDS = tuple(PART_LIMITS)


@dataclass(frozen=True)
class Change:
    """An edited problem, what to tell the user, and the new name of each facility or door that remains."""

    problem: Problem
    notes: list[str] = field(default_factory=list)
    renames: Mapping[str, str] | None = None


def plan_of(problem: Problem) -> PlanFloor:
    if not isinstance(problem.floor, PlanFloor):
        raise InputError("This floor is not a building in real units.")
    return problem.floor


def with_plan(problem: Problem, part_renames: Mapping[str, str] | None = None, **changes: Any) -> Change:
    """Change fields of the floor. `part_renames` gives the new name of a door or zone by its old one.

    Flows run along the aisles from the first that is drawn, and along the axes again once the last is gone.
    "Must be at" and flows follow a door or zone that is renamed, and go with one that is removed.
    """
    old, notes = plan_of(problem), []
    had_aisles = bool(old.aisles or old.aisle_width)
    has_aisles = bool(changes.get("aisles", old.aisles) or changes.get("aisle_width", old.aisle_width))
    if old.metric != "aisles" and (changes.get("aisle_width") or (has_aisles and not had_aisles)):
        changes["metric"] = "aisles"
        notes.append("Distance is now measured along the aisles.")
    elif old.metric == "aisles" and not has_aisles:
        changes["metric"] = "rectilinear"
        notes.append("With no aisle left, distance is measured along the axes, between centres.")
    floor = replace(old, **changes)
    if laid_aisles(problem.current) and not floor.aisle_width and floor.aisles == old.aisles:
        notes.append("Today's layout has lost the aisles that the solver laid for it.")

    known = {part.name for part in (*floor.doors, *floor.zones)} | {OUTSIDE_WALL, ""}

    def followed(name: str) -> str:
        new = (part_renames or {}).get(name, "").strip()
        return new if new in known and new and (name not in known or name in old.ends) else name

    needs = {name: replace(each, at=followed(each.at)) for name, each in problem.needs.items()}
    if freed := [name for name, each in needs.items() if each.at not in known]:
        notes.append(f"May now stand anywhere, as the door or zone is gone: {listed(freed)}.")
        needs |= {name: replace(needs[name], at="") for name in freed}
    names = {name: followed(name) if name in old.ends else name for name in problem.names}
    renames = {name: new for name, new in names.items() if name not in old.ends or new in floor.ends}
    for name in (floor.ends.keys() - old.ends.keys()) & problem.facilities.keys():
        notes.append(f"“{name}” is now a door: its flows end there, and it needs no place.")
    # The names change on a floor without doors, which any name fits.
    between = replace(problem, floor=PlanFloor(floor.building), needs={}, pins={}, current={})
    between, removed = edits.with_facilities(between, _rows(problem, renames))
    bare = replace(between, floor=floor, needs=needs)
    pins, current = (
        {n: p for n, p in each.items() if n not in floor.ends} for each in (problem.pins, problem.current)
    )
    aisles = laid_aisles(problem.current) if floor.aisle_width else ()
    return Change(replace(bare, pins=pins, current=with_aisles(current, aisles)), notes + removed, renames)


def unused_names(noun: str, taken: Collection[str]) -> Iterable[str]:
    return (name for k in itertools.count(1) if (name := f"{noun} {k}") not in taken)


def names_in_use(problem: Problem) -> set[str]:
    floor = plan_of(problem)
    return {*problem.names, *(part.name for kind in PART_KINDS for part in getattr(floor, kind))}


def with_new_parts(problem: Problem, kind: str, places: Sequence[Rectangle], noun: str = "") -> Change:
    """`kind` is one of PART_KINDS. They are numbered, as "Aisle 2" or with another noun."""
    names = unused_names(noun or kind[:-1].capitalize(), names_in_use(problem))
    parts: dict[str, Any] = {kind: (*getattr(plan_of(problem), kind), *map(Part, names, places))}
    return with_plan(problem, **parts)


def with_part_renamed(problem: Problem, kind: str, index: int, name: str) -> Change:
    parts = list(getattr(plan_of(problem), kind))
    if not name.strip():
        raise InputError(f"“{parts[index].name}” needs a name.")
    renames = {parts[index].name: name} if kind in ("doors", "zones") else {}
    planned = plan_of(problem).planned
    if kind == "aisles":
        planned = tuple(name.strip() if each == parts[index].name else each for each in planned)
    parts[index] = replace(parts[index], name=name)
    return with_plan(problem, renames, planned=planned, **{kind: tuple(parts)})


def with_shapes(problem: Problem, shapes: Mapping[tuple[str, int], Any]) -> Change:
    """New places for parts, and new corners for pieces of the "building", by kind and index. None removes."""
    floor, changes = plan_of(problem), {}
    for kind in {kind for kind, _ in shapes}:
        entries = list(getattr(floor, kind))
        for index, old in enumerate(entries):
            if (kind, index) in shapes:
                shape = shapes[kind, index]
                entries[index] = Part(old.name, shape) if shape and kind != "building" else shape
        changes[kind] = tuple(filter(None, entries))
    return with_plan(problem, None, **changes)


def with_aisles_kept(problem: Problem, layout: Layout) -> Change:
    """The aisles that the solver laid for a layout become drawn ones, and it lays no more."""
    kept = plan_of(problem).keeping(laid_aisles(layout))
    change = with_plan(problem, aisles=kept.aisles, aisle_width=None)
    return change if laid_aisles(layout) == laid_aisles(problem.current) else as_planned(problem, change)


def as_planned(before: Problem, change: Change) -> Change:
    """The change, with the aisles that it adds marked as not there today."""
    floor, known = plan_of(change.problem), {aisle.name for aisle in plan_of(before).aisles}
    added = [aisle.name for aisle in floor.aisles if aisle.name not in known] if before.current else []
    floor = replace(floor, planned=(*floor.planned, *added))
    return replace(change, problem=replace(change.problem, floor=floor))


def with_today(problem: Problem, layout: Layout) -> Problem:
    """The layout is today's, and so all that was planned for it is there."""
    if isinstance(floor := problem.floor, PlanFloor):
        floor = replace(floor, planned=())
    return replace(problem, floor=floor, current=layout)


def with_doors_as_ends(problem: Problem, names: Iterable[str]) -> Problem:
    """The problem in which flows can name these, of which some may be doors that none has named yet."""
    if not (new := [name for name in dict.fromkeys(names) if name not in problem.index]):
        return problem
    kept = _rows(problem, {name: name for name in problem.names})
    return edits.with_facilities(problem, [*kept, *map(edits.FacilityRow, new)])[0]


def _rows(problem: Problem, renames: Mapping[str, str]) -> list[edits.FacilityRow]:
    return [
        edits.FacilityRow(new, name, problem.areas.get(name), problem.footprints.get(name))
        for name, new in renames.items()
    ]


def place_at(facility: Facility, centre: Point, is_turned: bool, before: Rectangle | None) -> Rectangle:
    """A room keeps the sides that it had `before`."""
    sides = before[2:] if before and facility.is_room else facility.sides
    width, length = sides[::-1] if is_turned else sides
    return round(centre[0] - width / 2, 9), round(centre[1] - length / 2, 9), width, length
