"""Changes to a plan floor. Each keeps all that it does not invalidate, and says what else it did."""

import itertools
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from flp.editing import edits
from flp.model.errors import InputError
from flp.model.layout import Layout, Rectangle
from flp.model.plan.floor import PlanFloor, plan_of
from flp.model.plan.parts import PART_LIMITS, Part, directions_along
from flp.model.problem import Problem
from flp.model.words import listed

PART_KINDS = tuple(PART_LIMITS)


@dataclass(frozen=True)
class Change:
    """An edited problem, what to tell the user, and the new name of each facility or door that remains."""

    problem: Problem
    notes: list[str] = field(default_factory=list)
    renames: Mapping[str, str] | None = None


def with_plan(problem: Problem, part_renames: Mapping[str, str] | None = None, **changes: Any) -> Change:
    """Change fields of the floor. `part_renames` gives the new name of a door or zone by its old one.

    "Must be at", gaps and flows follow a door or zone that is renamed, and go with one that is removed.
    """
    old = plan_of(problem)
    notes: list[str] = []
    floor = replace(old, **changes | _metric_after(old, changes, notes))
    if problem.current.aisles and not floor.aisle_width and floor.aisles == old.aisles:
        notes.append("Today's layout has lost the aisles that the solver laid for it.")

    known = {*floor.locations, ""}
    followed = _followed_renames(old, known, part_renames or {})
    needs = {name: replace(each, at=followed.get(each.at, each.at)) for name, each in problem.needs.items()}
    if freed := [name for name, each in needs.items() if each.at not in known]:
        notes.append(f"May now stand anywhere, as the door or zone is gone: {listed(freed)}.")
        needs |= {name: replace(needs[name], at="") for name in freed}
    gap_ends = {end for gap in problem.gaps for end in (gap.first, gap.second)} - set(old.locations)
    gaps = edits.followed_gaps(problem.gaps, followed, gap_ends | known, notes)

    renames = {name: name for name in problem.facilities}
    doors = {name: followed.get(name, name) for name in problem.names if name in old.ends}
    renames |= {name: new for name, new in doors.items() if new in floor.ends}
    renames = {name: renames[name] for name in problem.names if name in renames}
    for name in (floor.ends.keys() - old.ends.keys()) & problem.facilities.keys():
        notes.append(f"“{name}” is now a door: its flows end there, and it needs no place.")
    # The names change on a floor without doors, which any name fits.
    bare = replace(
        problem, floor=PlanFloor(floor.building), needs={}, gaps=(), pins=Layout(), current=Layout()
    )
    bare, removed = edits.with_facilities(bare, _rows(problem, renames))
    placed = [name for name in problem.facilities if name not in floor.ends]
    current = problem.current.only(placed)
    edited = replace(
        bare,
        floor=floor,
        needs=needs,
        gaps=gaps,
        pins=problem.pins.only(placed),
        current=current if floor.aisle_width else current.with_aisles(()),
    )
    return Change(edited, notes + removed, renames)


def _metric_after(old: PlanFloor, changes: Mapping[str, Any], notes: list[str]) -> dict[str, str]:
    """Flows run along the aisles from the first that is drawn, and along the axes once the last is gone."""
    if old.by_vehicle:
        return {}
    has_aisles = bool(changes.get("aisles", old.aisles) or changes.get("aisle_width", old.aisle_width))
    gains_aisles = changes.get("aisle_width") or (has_aisles and not old.has_aisles)
    if old.metric != "aisles" and gains_aisles:
        notes.append("Distance is now measured along the aisles.")
        return {"metric": "aisles"}
    if old.metric == "aisles" and not has_aisles:
        notes.append("With no aisle left, distance is measured along the axes, between centres.")
        return {"metric": "rectilinear"}
    return {}


def _followed_renames(old: PlanFloor, known: Collection[str], renames: Mapping[str, str]) -> dict[str, str]:
    """A zone of several rectangles keeps its name while any of them does."""
    return {
        name: new.strip()
        for name, new in renames.items()
        if new.strip() and new.strip() in known and (name not in known or name in old.ends)
    }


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
    changes: dict[str, Any] = {}
    if kind == "aisles":
        for marked in ("planned", "replaced"):
            names = getattr(plan_of(problem), marked)
            changes[marked] = tuple(name.strip() if each == parts[index].name else each for each in names)
    parts[index] = replace(parts[index], name=name)
    return with_plan(problem, renames, **changes, **{kind: tuple(parts)})


def with_shapes(problem: Problem, shapes: Mapping[tuple[str, int], Any]) -> Change:
    """New places for parts, and new corners for pieces of the "building", by kind and index. None removes."""
    floor, changes = plan_of(problem), {}
    for kind in {kind for kind, _ in shapes}:
        entries = list(getattr(floor, kind))
        for index, old in enumerate(entries):
            if (kind, index) in shapes:
                shape = shapes[kind, index]
                entries[index] = _reshaped(old, shape) if shape and kind != "building" else shape
        changes[kind] = tuple(filter(None, entries))
    return with_plan(problem, None, **changes)


def _reshaped(part: Part, place: Rectangle) -> Part:
    """An aisle that comes to lie the other way is no longer one-way."""
    return Part(part.name, place, part.one_way if part.one_way in directions_along(place) else "")


def with_aisles_kept(problem: Problem, layout: Layout) -> Change:
    """The aisles that the solver laid for a layout become drawn ones, and it lays no more."""
    floor = plan_of(problem)
    change = with_plan(problem, aisles=(*floor.aisles, *floor.named_aisles(layout.aisles)), aisle_width=None)
    return change if layout.aisles == problem.current.aisles else as_planned(problem, change)


def as_planned(before: Problem, change: Change) -> Change:
    """The change, with the aisles that it adds marked as not there today."""
    floor = plan_of(change.problem)
    known = {aisle.name for aisle in plan_of(before).aisles}
    added = [aisle.name for aisle in floor.aisles if aisle.name not in known] if before.current else []
    floor = replace(floor, planned=(*floor.planned, *added))
    return replace(change, problem=replace(change.problem, floor=floor))


def with_today(problem: Problem, layout: Layout) -> Problem:
    """The layout is today's, and so all that was planned for it is there."""
    return replace(problem, floor=problem.floor.as_planned(), current=layout)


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
