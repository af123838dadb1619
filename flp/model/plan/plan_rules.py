"""The rules of a plan floor, checked plainly. Nothing here is shared with the solver's kernels."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
import shapely

from flp.model.arrays import Floats
from flp.model.facilities import OUTSIDE_WALL, Facility
from flp.model.layout import Fault, Layout, Point
from flp.model.plan.rectangles import axis_gaps, centres, gaps, grown, polygons, rectangles_of
from flp.model.words import listed, number

if TYPE_CHECKING:
    from flp.model.plan.floor import PlanFloor
    from flp.model.problem import Problem

FEW_DOORS = 12  # a drawing with more has a door to every room
AREA_TOLERANCE = 1e-6
DOOR_REACH = 1.0  # metres beyond its clearance, within which a facility is at a door
NEIGHBOUR_REACH = 0.5  # metres beyond their clearance, within which two facilities are next to each other
SHARED_WALL = 0.5  # metres over which they must face each other, or the shorter one's whole side


def faults(floor: PlanFloor, problem: Problem, layout: Layout) -> list[Fault]:
    facilities = [problem.facilities[name] for name in layout]
    boxes = floor.boxes_in(layout, layout)
    found = [
        Fault(f"“{facility.name}” {breach}.", (facility.name,))
        for facility, box in zip(facilities, boxes, strict=True)
        for breach in (
            *_shape(floor, facility, layout[facility.name][0][2:]),
            *_position(floor, facility, box),
        )
    ]
    found += _crowding(floor, facilities, boxes)
    if layout and (ways := floor.ways(list(layout), layout)):
        found += [
            Fault(f"“{name}” is walled in: no side has a clear, straight way to an aisle.", (name,))
            for name, is_clear in zip(layout, ways.legs.is_clear, strict=True)
            if not is_clear
        ]
    return found + ([] if floor.aisle_width else aisle_gaps(floor, problem))


def aisle_gaps(floor: PlanFloor, problem: Problem) -> list[Fault]:
    """What keeps flows from running along the aisles, wherever the facilities stand."""
    if floor.metric != "aisles" or not floor.aisles:
        return []
    if floor.network is None:
        return [Fault("No aisle has its centre line inside the building.", where=floor.aisles[0].place)]
    return [*_breaks(floor), *(fault for name, fault in unreached_doors(floor) if name in problem.index)]


def remarks(floor: PlanFloor, problem: Problem, layout: Layout) -> list[Fault]:
    """What is worth a word, though it makes no layout invalid."""
    found = []
    if (laid := floor.under(layout)).network and not laid.aisle_width:
        doors = doors_in_use(floor, problem)
        found += [
            fault for name, fault in unreached_doors(laid) if name in doors and name not in problem.index
        ]
    for kind, boxes in floor.boxes.items():
        outside = np.flatnonzero(~shapely.intersects(floor.tolerant_outline, polygons(boxes)))
        for part in (getattr(floor, kind)[position] for position in outside[:1]):
            more = f" So do {len(outside) - 1} more." * (len(outside) > 1)
            found.append(
                Fault(f"The {kind[:-1]} “{part.name}” lies outside the building.{more}", where=part.place)
            )
    if doubt := _doubt_of_saving(floor, problem):
        found.append(Fault(doubt))
    return found


def _doubt_of_saving(floor: PlanFloor, problem: Problem) -> str:
    """Why today's cost does not compare with a proposal's. Empty where it does."""
    if not problem.is_whole(problem.current):
        return ""
    today = floor.under(problem.current)
    if floor.planned:
        how = "along the other aisles" if today.network else "between centres, along the axes"
        return f"Today's layout is measured {how}, without the planned {listed(floor.planned, 3)}."
    if today.network is None:
        words = "Today's layout has no aisles, so its cost is measured between centres, along the axes."
        advice = "Draw today's aisles for a saving that compares like with like."
        return f"{words} {advice}" if floor.aisle_width else ""
    boxes = floor.boxes_in(problem.current, problem.current)
    overlaps = gaps(boxes, today.boxes["aisles"]) < -floor.tolerance
    if not (names := [name for name, row in zip(problem.current, overlaps, strict=True) if row.any()]):
        return ""
    return (
        f"Today's cost is measured along aisles that run through today's {listed(names, 2)}. "
        "If those aisles are not there today, the saving may be far too high."
    )


def doors_in_use(floor: PlanFloor, problem: Problem) -> list[str]:
    """Those that an aisle should reach: all, or where there are many, those that a flow or a need names."""
    named = {*problem.names, *(needs.at for needs in problem.needs.values())}
    return [name for name in floor.ends if name in named or len(floor.doors) <= FEW_DOORS]


def facing(floor: PlanFloor, problem: Problem, boxes: Floats) -> np.ndarray:
    """(n, n): which face each other across no more than their clearance, or across an aisle."""
    clearances = np.array([problem.needs.get(name, Facility.needs).clearance for name in problem.names])
    apart, shortest = axis_gaps(boxes, boxes), (boxes[:, 2:] - boxes[:, :2]).min(axis=1)
    wall = np.minimum(SHARED_WALL * floor.metre, np.minimum.outer(shortest, shortest)) - floor.tolerance
    reach = np.maximum.outer(clearances, clearances) + NEIGHBOUR_REACH * floor.metre
    opposite = (-apart.min(axis=0) >= wall) & ~np.eye(len(boxes), dtype=bool)
    near = apart.max(axis=0) <= reach
    for strip in floor.boxes["aisles"]:
        beside = gaps(boxes, strip[None])[:, 0] <= clearances + NEIGHBOUR_REACH * floor.metre
        width = (strip[2:] - strip[:2]).min()
        near |= (
            np.outer(beside, beside)
            & (np.abs(apart.max(axis=0) - width) <= 2 * reach)
            & _across(boxes, strip)
        )
    return opposite & near


def _across(boxes: Floats, strip: Floats) -> np.ndarray:
    axis = int(np.argmin(strip[2:] - strip[:2]))
    is_beyond = centres(boxes)[:, axis] > (strip[axis] + strip[axis + 2]) / 2
    return is_beyond[:, None] != is_beyond


def _length(floor: PlanFloor, length: float) -> str:
    return f"{number(length)} {floor.unit}".strip()


def _shape(floor: PlanFloor, facility: Facility, sides: tuple[float, float]) -> Iterator[str]:
    def matches(wanted: tuple[float, float]) -> bool:
        return max(abs(sides[0] - wanted[0]), abs(sides[1] - wanted[1])) <= floor.tolerance

    needs, short, long = facility.needs, min(sides), max(sides)
    if facility.is_room:
        if abs(short * long / facility.floor_area - 1) > AREA_TOLERANCE:
            yield f"has an area of {short * long:.7g}, and needs {facility.floor_area:.7g}"
        if long > needs.max_aspect * short + floor.tolerance:
            yield f"is {long / short:.2f} times as long as wide, and the limit is {needs.max_aspect:g}"
        if short < needs.min_side - floor.tolerance:
            yield f"is {_length(floor, short)} wide, and needs {_length(floor, needs.min_side)}"
    elif not matches(facility.sides):
        if not matches(facility.sides[::-1]):
            yield "is {:g} × {:g}, but its sides are {:g} × {:g}".format(*sides, *facility.sides)
        elif not needs.rotate:
            yield "is turned, which it may not be"


def _position(floor: PlanFloor, facility: Facility, box: Floats) -> Iterator[str]:
    clearance, at, tolerance = facility.needs.clearance, facility.needs.at, floor.tolerance
    clear_zone = grown(box[None], clearance)[0]
    if not floor.tolerant_outline.covers(shapely.box(*clear_zone)):
        is_inside = floor.tolerant_outline.covers(shapely.box(*box))
        yield (
            f"is nearer than {_length(floor, clearance)} to a wall"
            if is_inside
            else "is not inside the building"
        )
    if at in floor.ends:
        gap = gaps(box[None], floor.boxes_in([at], {}))[0, 0]
        if gap > (reach := clearance + DOOR_REACH * floor.metre) + tolerance:
            yield f"is {_length(floor, gap)} from “{at}”, and must be within {_length(floor, reach)}"
    elif zones := [k for k, zone in enumerate(floor.zones) if zone.name == at]:
        if not shapely.union_all(polygons(grown(floor.boxes["zones"][zones], tolerance))).covers(
            shapely.box(*box)
        ):
            yield f"is not inside “{at}”"
    elif at == OUTSIDE_WALL:
        (left, bottom, right, top), walls = box, floor.outline.boundary.buffer(tolerance)
        sides = [[(x, bottom), (x, top)] for x in clear_zone[::2]] + [
            [(left, y), (right, y)] for y in clear_zone[1::2]
        ]
        if not shapely.covers(walls, shapely.linestrings(sides)).any():
            yield "has no side along an outside wall"


def _crowding(floor: PlanFloor, facilities: list[Facility], boxes: Floats) -> Iterator[Fault]:
    def too_near(name: str, other: str, gap: float, needed: float) -> str:
        if gap < -floor.tolerance:
            return f"“{name}” overlaps “{other}”."
        return (
            f"“{name}” is {_length(floor, max(gap, 0))} from “{other}”, and needs {_length(floor, needed)}."
        )

    clearances = np.array([each.needs.clearance for each in facilities])
    apart, needed = gaps(boxes, boxes), np.maximum.outer(clearances, clearances)
    for i, j in np.argwhere(np.triu(apart < needed - floor.tolerance, 1)):
        pair = facilities[i].name, facilities[j].name
        yield Fault(too_near(*pair, apart[i, j], needed[i, j]), pair)
    for kind in ("obstacles", "aisles", "doors"):
        apart, needed = gaps(boxes, floor.boxes[kind]), clearances * (kind == "obstacles")
        for i, k in np.argwhere(apart < needed[:, None] - floor.tolerance):
            name = facilities[i].name
            yield Fault(too_near(name, getattr(floor, kind)[k].name, apart[i, k], needed[i]), (name,))


def _gap_fault(floor: PlanFloor, sentence: str, start: Point, end: Point) -> Fault:
    box = np.hstack([np.minimum(start, end), np.maximum(start, end)])[None]
    x, y = centres(box)[0]
    where = rectangles_of(grown(box, max(floor.sides) / 100))[0]
    return Fault(sentence.replace("{at}", f"x = {number(x)}, y = {number(y)}"), where=where)


def _breaks(floor: PlanFloor) -> Iterator[Fault]:
    """Each part of the network that is cut off, at its narrowest gap to those before it."""
    assert floor.network is not None
    strips = polygons(floor.boxes["aisles"])
    parts = [shapely.multilinestrings(part.reshape(-1, 2, 2)) for part in floor.network.parts]
    joined = parts.pop(0)
    while parts:
        part = parts.pop(int(shapely.distance(joined, parts).argmin()))
        ends = shapely.shortest_line(joined, part).coords
        first, second = (int(shapely.distance(strips, shapely.Point(end)).argmin()) for end in ends)
        names = " and ".join(dict.fromkeys(f"“{floor.aisles[k].name}”" for k in (first, second)))
        if (gap := shapely.shortest_line(strips[first], strips[second])).length > floor.tolerance:
            words = f"The aisles {names} do not join up: a gap of {_length(floor, gap.length)} at {{at}}."
            yield _gap_fault(floor, words, *gap.coords)
        else:
            words = f"The way along {names} is broken at {{at}}, by an obstacle, a wall or a mere corner."
            yield _gap_fault(floor, words, *ends)
        joined = joined.union(part)


def unreached_doors(floor: PlanFloor) -> Iterator[tuple[str, Fault]]:
    strips = polygons(floor.boxes["aisles"])
    for door, patch in zip(floor.doors, polygons(floor.boxes["doors"]), strict=True):
        nearest = int(shapely.distance(strips, patch).argmin())
        if (gap := shapely.shortest_line(patch, strips[nearest])).length > floor.tolerance:
            words = (
                f"No aisle reaches the door “{door.name}”: there is a gap of {_length(floor, gap.length)} "
                f"to “{floor.aisles[nearest].name}”, at {{at}}."
            )
            yield door.name, _gap_fault(floor, words, *gap.coords)
