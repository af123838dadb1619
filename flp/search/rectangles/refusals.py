"""Why a plan problem has no valid layout: what can be proved at once, and what a failed search can say."""

import math
from dataclasses import replace

import numpy as np
import shapely

from flp.model.errors import InputError
from flp.model.plan import plan_rules
from flp.model.plan.rectangles import polygons
from flp.model.problem import Problem
from flp.model.words import listed, number
from flp.search.rectangles.insertion import MOST_LINES, nearest_spot, shapes_of
from flp.search.rectangles.instance import Instance

SLACK = 1 + 1e-9
SHRINKINGS = (0.02, 0.05, 0.1, 0.2, 0.35, 0.5)  # of every area, tried after a search has failed


def check_feasible(instance: Instance) -> None:
    problem, floor = instance.problem, instance.floor
    if floor.aisle_width is None:
        for fault in plan_rules.aisle_gaps(floor, problem):
            raise InputError(fault.sentence)
    unrouted = (
        replace(problem, floor=replace(floor, aisle_width=None, metric="rectilinear"))
        if floor.aisle_width
        else problem
    )
    for fault in unrouted.faults(problem.pins):
        raise InputError(f"The pins break a rule, so no plan can keep them all. {fault.sentence}")
    _check_area(instance, "", floor.outline)
    for zone in dict.fromkeys(each.name for each in floor.zones):
        boxes = floor.boxes["zones"][[each.name == zone for each in floor.zones]]
        _check_area(instance, zone, shapely.union_all(polygons(boxes)).intersection(floor.outline))
    _check_each_fits(instance)


def shrunk(problem: Problem, share: float) -> Problem:
    """With every unpinned facility smaller by that share of its area."""
    factor = {name: 1 if name in problem.pins else math.sqrt(1 - share) for name in problem.facilities}
    sides = {name: each.sides for name, each in problem.facilities.items() if not each.is_room}
    return replace(
        problem,
        areas={name: area * factor[name] ** 2 for name, area in problem.areas.items()},
        footprints={name: (x * factor[name], y * factor[name]) for name, (x, y) in sides.items()},
        needs={
            name: replace(needs, min_side=needs.min_side * factor.get(name, 1))
            for name, needs in problem.needs.items()
        },
        current={},
    )


def shortage(instance: Instance, fitting_share: float | None) -> InputError:
    """After a failed search. `fitting_share` is the least shrinking with which a plan was found."""
    floor, facilities = instance.floor, instance.problem.facilities
    words = "No valid plan was found. With their clearances the facilities take "
    words += f"{instance.fill:.0%} of the free floor"
    words += ", before any aisle is laid." if floor.aisle_width else "."
    if fitting_share is not None:
        area = fitting_share * sum(each.floor_area for each in facilities.values())
        words += f" They fit once each is {fitting_share:.0%} smaller, "
        words += f"so about {_area(instance, area)} of floor is short."
    elif bound := [name for name, each in facilities.items() if each.needs.at]:
        words += f" Half the areas would not fit either, so look at where these must be: {listed(bound)}."
    remedies = ["enlarge the building", "lower some clearances", "allow rooms to be more slender"]
    remedies += ["narrow the aisles"] if floor.aisle_width else ["add an aisle"] * bool(floor.network)
    return InputError(f"{words} Try a longer search, or {', '.join(remedies[:-1])} or {remedies[-1]}.")


def _area(instance: Instance, area: float) -> str:
    return number(area) + f" {instance.floor.unit}²" * bool(instance.floor.unit)


def _check_area(instance: Instance, zone: str, space: shapely.Geometry) -> None:
    """Halves of clearances overlap neither each other nor an obstacle, though they may lie over an aisle."""
    floor = instance.floor
    inside = [each for each in instance.problem.facilities.values() if not zone or each.needs.at == zone]
    clear = space.difference(shapely.union_all(polygons(floor.boxes["obstacles"])))
    free = clear.difference(
        shapely.union_all(polygons(np.vstack([floor.boxes["aisles"], floor.boxes["doors"]])))
    )
    sums = [("", sum(each.floor_area for each in inside), free.area)]
    if not zone:
        margin = min(each.needs.clearance for each in inside) / 2
        padded = sum(math.prod(side + each.needs.clearance for side in each.sides) for each in inside)
        sums.append(
            (
                " with their clearances",
                padded,
                clear.intersection(space.buffer(-margin, join_style="mitre")).area,
            )
        )
    for how, needed, there in sums:
        if needed > there * SLACK:
            who, where = (f"that must be in “{zone}” ", "it") if zone else ("", "the floor")
            raise InputError(
                f"The facilities {who}need {_area(instance, needed)}{how}, and {where} has "
                f"{_area(instance, there)} free: {_area(instance, needed - there)} short. "
                "Enlarge it, or shrink the facilities."
            )


def _check_each_fits(instance: Instance) -> None:
    problem, unit, is_pinned = instance.problem, instance.floor.unit, instance.is_fixed & ~instance.is_door
    is_exhaustive = 2 * (len(instance.obstacles) + is_pinned.sum()) + 3 <= MOST_LINES

    def fits(i: int, shapes: np.ndarray) -> bool:
        others, clearances = instance.fixed[is_pinned], instance.clearances[is_pinned]
        return nearest_spot(instance, i, shapes, others, clearances, np.zeros(2), np.ones(2)) is not None

    for i in np.flatnonzero(~instance.is_fixed).tolist():
        facility = problem.facilities[problem.names[i]]
        # A room takes any shape between those tried, but none narrower than its least side.
        shapes = np.full((1, 2), instance.least_half[i]) if facility.is_room else shapes_of(instance, i)
        if len(instance.regions[i]) and (not is_exhaustive or fits(i, shapes)):
            continue
        size = (
            _area(instance, facility.floor_area)
            if facility.is_room
            else f"{' × '.join(map(number, facility.sides))} {unit}".strip()
        )
        clearance = f", with {number(facility.needs.clearance)} {unit} clear".replace("  ", " ") * bool(
            facility.needs.clearance
        )
        where = f"at “{facility.needs.at}”" if facility.needs.at else "in the building"
        raise InputError(
            f"“{facility.name}” ({size}{clearance}) fits nowhere {where}.{_shortfall(instance, i)}"
        )


def _shortfall(instance: Instance, i: int) -> str:
    """By how much it is too large, found by halving."""
    name, low, high = instance.problem.names[i], 0.0, 0.99
    is_pinned = instance.is_fixed & ~instance.is_door
    for _ in range(8):
        smaller = Instance(shrunk(instance.problem, share := (low + high) / 2))
        others, clearances = smaller.fixed[is_pinned], smaller.clearances[is_pinned]
        spot = nearest_spot(smaller, i, shapes_of(smaller, i), others, clearances, np.zeros(2), np.ones(2))
        low, high = (share, high) if spot is None else (low, share)
    if high == 0.99:
        return " Even a far smaller one would not: look at its clearance."
    turning = "" if instance.problem.facilities[name].needs.rotate else ", or perhaps if it could turn"
    return f" It would with sides {math.ceil(100 * (1 - math.sqrt(1 - high)))}% shorter{turning}."
