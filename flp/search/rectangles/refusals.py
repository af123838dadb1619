"""Why a plan problem has no valid layout: what can be proved at once, and what a failed search can say."""

import math
from dataclasses import replace

import numpy as np
import shapely

from flp.model.errors import InputError
from flp.model.layout import Layout
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.rectangles import polygons
from flp.model.plan.rules.access import aisle_gaps
from flp.model.plan.rules.corridors import unmet_stairs
from flp.model.problem import Problem
from flp.model.words import area_with_unit, joined, listed, sides_with_unit
from flp.search.rectangles.insertion import MOST_LINES, nearest_spot, shapes_of
from flp.search.rectangles.instance import ScaledProblem

SLACK = 1 + 1e-9
MOST_CAUSES = 12  # in one message
MOST_MEASURED = 3  # facilities that fit nowhere, for which it is worked out by how much
HALVINGS, MOST_SHRINKING = 8, 0.99  # that find it to within half a percent
SHRINKINGS = (0.02, 0.05, 0.1, 0.2, 0.35, 0.5)  # of every area, tried after a search has failed


def check_feasible(instance: ScaledProblem) -> None:
    """Refuse a problem that no layout can solve, and name all that is in the way at once."""
    causes = [*_broken_aisles(instance), *_broken_pins(instance), *_shortages(instance), *_misfits(instance)]
    if len(causes) == 1:
        raise InputError(causes[0])
    if causes:
        numbered = [f"({number}) {cause}" for number, cause in enumerate(causes[:MOST_CAUSES], start=1)]
        more = f"And {len(causes) - MOST_CAUSES} more." if len(causes) > MOST_CAUSES else ""
        raise InputError(joined(f"{len(causes)} things block the search.", *numbered, more))


def _broken_aisles(instance: ScaledProblem) -> list[str]:
    floor = instance.floor
    if floor.lays_aisles:
        return []
    stairs = unmet_stairs(floor) if floor.has_corridors else ()
    return [fault.sentence for fault in (*aisle_gaps(floor, instance.problem), *stairs)]


def _broken_pins(instance: ScaledProblem) -> list[str]:
    problem, floor = instance.problem, instance.floor
    if floor.lays_aisles:  # which may yet reach what the drawn ones do not
        unrouted = replace(floor, aisle_width=None, metric="rectilinear")
        may_have_grown = {
            name for name, each in problem.facilities.items() if each.is_room and floor.by_vehicle
        }
        pins = problem.pins.only(name for name in problem.pins if name not in may_have_grown)
        problem = replace(problem, floor=unrouted, pins=pins)
    standing = {fault.sentence for fault in instance.standing}
    return [
        f"The pins break a rule, so no plan can keep them all. {fault.sentence}"
        for fault in problem.faults(problem.pins)
        if fault.names and fault.sentence not in standing
    ]


def _shortages(instance: ScaledProblem) -> list[str]:
    floor = instance.floor
    spaces = {"": floor.outline}
    for zone in floor.zones:
        spaces[zone.name] = shapely.union_all(polygons(floor.zone_boxes(zone.name))).intersection(
            floor.outline
        )
    return [cause for zone, space in spaces.items() if (cause := _shortage(instance, zone, space))]


def shrunk(problem: Problem, share: float) -> Problem:
    """With every unpinned facility smaller by that share of its area."""
    factor = {name: 1 if name in problem.pins else math.sqrt(1 - share) for name in problem.facilities}
    sides = {name: each.sides for name, each in problem.facilities.items() if not each.is_room}
    return replace(
        problem,
        areas={name: area * factor[name] ** 2 for name, area in problem.areas.items()},
        footprints={name: (x * factor[name], y * factor[name]) for name, (x, y) in sides.items()},
        needs={
            name: replace(needs, min_side=needs.min_side and needs.min_side * factor.get(name, 1))
            for name, needs in problem.needs.items()
        },
        current=Layout(),
    )


def no_plan_found(instance: ScaledProblem, fitting_share: float | None) -> InputError:
    """After a failed search, which proves no shortage. `fitting_share` is the least shrinking that helped."""
    floor, facilities = instance.floor, instance.problem.facilities
    before_aisles = ", before any aisle is laid" if floor.aisle_width else ""
    sentences = [
        "No valid plan was found, though one may exist.",
        f"With their clearances the facilities take {instance.fill:.0%} of the free floor{before_aisles}.",
    ]
    bound = [name for name, each in facilities.items() if each.needs.at]
    if fitting_share is not None:
        sentences.append(f"A plan was found with each of them {fitting_share:.0%} smaller.")
    elif bound:
        sentences.append(f"Look at where these must be: {listed(bound)}.")
    remedies = ["enlarge the building", "lower some clearances"]
    if instance.is_room.any():
        remedies.append("allow rooms to be more slender")
    if instance.problem.gaps:
        remedies.append("ease the gaps")
    if floor.aisle_width:
        remedies.append("narrow the aisles")
    elif floor.network:
        remedies.append("add an aisle")
    return InputError(
        joined(*sentences, f"Try a longer search, or {', '.join(remedies[:-1])} or {remedies[-1]}.")
    )


def _area(instance: ScaledProblem, area: float) -> str:
    return area_with_unit(area, instance.floor.unit)


def _shortage(instance: ScaledProblem, zone: str, space: shapely.Geometry) -> str:
    """Halves of clearances overlap neither each other nor an obstacle, though they may lie over an aisle."""
    problem, constraints = instance.problem, instance.constraints
    docks = Arrangement(instance.floor, problem, problem.pins).docks
    inside = [
        each for name, each in problem.facilities.items() if name not in docks and zone in ("", each.needs.at)
    ]
    clear = space.difference(shapely.union_all(polygons(constraints.solids)))
    free = clear.difference(shapely.union_all(polygons(constraints.kept_free)))
    sums = [("", sum(each.floor_area for each in inside), free.area)]
    if inside and not zone:
        margin = min(min(each.clearances) for each in inside) / 2
        padded = sum(math.prod(side + min(each.clearances) for side in each.sides) for each in inside)
        within_margin = clear.intersection(space.buffer(-margin, join_style="mitre"))
        sums.append((" with their clearances", padded, within_margin.area))
    for how, needed, there in sums:
        if needed > there * SLACK:
            who, where = (f"that must be in “{zone}” ", "it") if zone else ("", "the floor")
            return (
                f"The facilities {who}need {_area(instance, needed)}{how}, and {where} has "
                f"{_area(instance, there)} free: {_area(instance, needed - there)} short. "
                "Enlarge it, or shrink the facilities."
            )
    return ""


def _misfits(instance: ScaledProblem) -> list[str]:
    misfits = [i for i in np.flatnonzero(~instance.is_fixed).tolist() if not _fits_somewhere(instance, i)]
    return [_misfit_in_words(instance, i, is_measured=rank < MOST_MEASURED) for rank, i in enumerate(misfits)]


def _fits_somewhere(instance: ScaledProblem, i: int) -> bool:
    if not len(instance.regions[i]):
        return False
    is_pinned = instance.is_fixed & ~instance.is_door
    can_try_every_spot = 2 * (len(instance.obstacles) + is_pinned.sum()) + 3 <= MOST_LINES
    if not can_try_every_spot:
        return True
    # A room takes any shape between those tried, but none narrower than its least side.
    shapes = np.full((1, 2), instance.least_half[i]) if instance.is_room[i] else shapes_of(instance, i)
    others, clearances = instance.fixed[is_pinned], instance.clearances[is_pinned]
    return nearest_spot(instance, i, shapes, others, clearances, np.zeros(2), np.ones(2)) is not None


def _misfit_in_words(instance: ScaledProblem, i: int, is_measured: bool) -> str:
    facility, floor = instance.problem.facilities[instance.problem.names[i]], instance.floor
    size = (
        _area(instance, facility.floor_area)
        if facility.is_room
        else sides_with_unit(facility.sides, floor.unit)
    )
    if clearance := min(facility.clearances):
        size += f", with {floor.length_in_words(clearance)} clear"
    where = f"at “{facility.needs.at}”" if facility.needs.at else "in the building"
    shortfall = _shortfall(instance, i) if is_measured else ""
    return f"“{facility.name}” ({size}) fits nowhere {where}.{shortfall}"


def _shortfall(instance: ScaledProblem, i: int) -> str:
    """By how much it is too large, found by halving."""
    name, low, high = instance.problem.names[i], 0.0, MOST_SHRINKING
    is_pinned = instance.is_fixed & ~instance.is_door
    for _ in range(HALVINGS):
        smaller = ScaledProblem(shrunk(instance.problem, share := (low + high) / 2))
        others, clearances = smaller.fixed[is_pinned], smaller.clearances[is_pinned]
        spot = nearest_spot(smaller, i, shapes_of(smaller, i), others, clearances, np.zeros(2), np.ones(2))
        low, high = (share, high) if spot is None else (low, share)
    if high == MOST_SHRINKING:
        return " Even a far smaller one would not: look at its clearance."
    turning = "" if instance.problem.facilities[name].needs.rotate else ", or perhaps if it could turn"
    return f" It would with sides {math.ceil(100 * (1 - math.sqrt(1 - high)))}% shorter{turning}."
