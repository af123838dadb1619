"""What is worth a word about a plan, though it makes no layout invalid."""

from collections.abc import Iterator

import numpy as np
import shapely

from flp.model.arrays import Floats
from flp.model.floor import ProblemData
from flp.model.layout import Fault, Layout
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.geometry import PlanGeometry
from flp.model.plan.rectangles import gaps, grown, polygons
from flp.model.plan.rules.access import doors_in_use, unreached_doors
from flp.model.plan.travel.kinds import travel_in
from flp.model.scene import Route
from flp.model.words import listed

GRAZING = 0.1  # metres of an operator's place that a vehicle may touch, since its width includes some play


def plan_remarks(floor: PlanGeometry, problem: ProblemData, layout: Layout) -> list[Fault]:
    remarks = [*_doors_without_aisle(floor.under(layout), problem), *_parts_outside(floor)]
    sentences = [_docks_in_wall(floor, problem), _narrow_aisles(floor.under(layout), problem)]
    sentences.append(_crossed_operators(floor, problem, layout))
    sentences.append(_doubt_of_saving(floor, problem))
    return remarks + [Fault(sentence) for sentence in sentences if sentence]


def _doors_without_aisle(floor: PlanGeometry, problem: ProblemData) -> Iterator[Fault]:
    """A door of a flow is left out under `aisles`, where it breaks a rule."""
    if not floor.network or floor.aisle_width:
        return
    in_use = doors_in_use(floor, problem)
    for name, fault in unreached_doors(floor):
        if name in in_use and name not in problem.index:
            yield fault


def _parts_outside(floor: PlanGeometry) -> Iterator[Fault]:
    building = floor.tolerant_outline
    shapely.prepare(building)
    for kind, boxes in (floor.boxes | {"doors": floor.doorways}).items():
        outside = np.flatnonzero(~shapely.intersects(building, polygons(boxes)))
        if len(outside):
            part = getattr(floor, kind)[outside[0]]
            more = f" So do {len(outside) - 1} more." if len(outside) > 1 else ""
            sentence = f"The {kind.removesuffix('s')} “{part.name}” lies outside the building.{more}"
            yield Fault(sentence, where=part.place)


def _docks_in_wall(floor: PlanGeometry, problem: ProblemData) -> str:
    docks = sorted(Arrangement(floor, problem, problem.pins).docks)
    if not docks:
        return ""
    return f"Pinned in a wall or over a door, and so taken as part of the building: {listed(docks)}."


def _narrow_aisles(floor: PlanGeometry, problem: ProblemData) -> str:
    if not floor.by_vehicle or not floor.aisles:
        return ""
    widest = max(min(aisle.place[2:]) for aisle in floor.aisles)
    too_wide = [vehicle.name for vehicle in problem.fleet if vehicle.width > widest + floor.tolerance]
    if not too_wide:
        return ""
    return f"No aisle is wide enough for {listed(too_wide)}, which drives wherever it fits."


def _crossed_operators(floor: PlanGeometry, problem: ProblemData, layout: Layout) -> str:
    """Clear zones stop no vehicle. But an operator should know of traffic that is meant for others."""
    if not floor.by_vehicle or not layout or not problem.is_whole(layout):
        return ""
    arrangement = Arrangement(floor, problem, layout)
    if not (places := arrangement.operator_places):
        return ""
    names = list(places)
    boxes = np.array(list(places.values()))
    crossed: set[str] = set()
    for route in travel_in(arrangement).routes or ():
        if route.has_way:
            depths = -gaps(_swept(route), boxes).min(axis=0, initial=0.0)
            passed = {names[k] for k in np.flatnonzero(depths > GRAZING * floor.metre)}
            crossed |= passed - {route.source, route.target}
    if not crossed:
        return ""
    crossed_names = listed([name for name in names if name in crossed])
    return (
        f"Trips between other facilities pass through the operator's place at {crossed_names}. "
        "Check that this is safe."
    )


def _swept(route: Route) -> Floats:
    """The boxes that the vehicle covers. The first and the last point lie on the sides that it serves."""
    points = np.array(route.points)[1:-1]
    starts, ends = points[:-1], points[1:]
    return grown(np.hstack([np.minimum(starts, ends), np.maximum(starts, ends)]), route.width / 2)


def _doubt_of_saving(floor: PlanGeometry, problem: ProblemData) -> str:
    """Why today's cost does not compare with a proposal's. Empty where it does."""
    if not problem.is_whole(problem.current):
        return ""
    today = floor.under(problem.current)
    if floor.planned and floor.by_vehicle:
        return f"Today's layout is measured without the planned {listed(floor.planned, 3)}."
    if floor.planned:
        how = "along the other aisles" if today.network else "between centres, along the axes"
        return f"Today's layout is measured {how}, without the planned {listed(floor.planned, 3)}."
    if today.network is None and floor.aisle_width and not floor.by_vehicle:
        return (
            "Today's layout has no aisles, so its cost is measured between centres, along the axes. "
            "Draw today's aisles for a saving that compares like with like."
        )
    if today.network is None:
        return ""
    boxes = floor.boxes_in(problem.current, problem.current)
    is_on_aisle = (gaps(boxes, today.boxes["aisles"]) < -floor.tolerance).any(axis=1)
    names = [list(problem.current)[row] for row in np.flatnonzero(is_on_aisle)]
    if not names:
        return ""
    return (
        f"Today's cost is measured along aisles that run through today's {listed(names, 2)}. "
        "If those aisles are not there today, the saving may be far too high."
    )
