"""Why a trip has no way: where its vehicle cannot stop, or where the way is too narrow for it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from flp.model.arrays import Floats
from flp.model.facilities import SIDES
from flp.model.layout import Fault, Point
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.orientation import strip_beside
from flp.model.plan.rectangles import between, gaps, grown, rectangles_of
from flp.model.plan.travel.driving import Driving
from flp.model.plan.travel.stops import End, served_walls
from flp.model.vehicles import USUAL_NAME, Vehicle

# Shares of the vehicle's width, tried in turn. The first that gets through finds nearly the widest way.
NARROWER = (0.8, 0.6, 0.4, 0.2, 0.02)
LEAST_MARK = 0.25  # of the vehicle's width, round a pinch: it can then be seen on the plan


def pinches(
    arrangement: Arrangement, vehicle: Vehicle, blocked: Sequence[tuple[End, End]]
) -> Iterator[Fault]:
    """A fault for each cause, however many of the trips it blocks."""
    ends = list(dict.fromkeys(end for pair in blocked for end in pair))
    driving = Driving(arrangement, vehicle.width, ends)
    faults = [_no_stop(arrangement, vehicle, end) for end in ends if not driving.stops.of[end]]
    left = [pair for pair in blocked if all(driving.stops.of[end] for end in pair)]
    faults += [_against_traffic(vehicle, *pair) for pair in left if _are_connected(driving, *pair)]
    left = [pair for pair in left if not _are_connected(driving, *pair)]
    sizes = np.bincount(driving.parts)

    def cut_off(pair: tuple[End, End]) -> str:
        return min(pair, key=lambda end: max(sizes[part] for part in driving.parts_at(end))).name

    for share in NARROWER:
        if not left:
            break
        trips = Driving(arrangement, share * vehicle.width, ends, on_foot=True).trips(left)
        for pair, trip in zip(left, trips, strict=True):
            if trip:
                faults.append(_too_narrow(arrangement, vehicle, cut_off(pair), trip.lane))
        left = [pair for pair, trip in zip(left, trips, strict=True) if trip is None]
    faults += [_no_way(arrangement, vehicle, cut_off(pair)) for pair in left]
    yield from {fault.sentence: fault for fault in faults}.values()


def _are_connected(driving: Driving, source: End, target: End) -> bool:
    return bool(driving.parts_at(source) & driving.parts_at(target))


def _subject(arrangement: Arrangement, vehicle: Vehicle) -> str:
    width = arrangement.floor.length_in_words(vehicle.width)
    if vehicle.name == USUAL_NAME:
        return f"A vehicle {width} wide"
    return f"“{vehicle.name}”, {width} wide,"


def _facilities_among(arrangement: Arrangement, *names: str) -> tuple[str, ...]:
    return tuple(name for name in dict.fromkeys(names) if name in arrangement.row)


def _no_stop(arrangement: Arrangement, vehicle: Vehicle, end: End) -> Fault:
    subject = _subject(arrangement, vehicle)
    if end.name in arrangement.floor.ends:
        return Fault(
            f"{subject} has no room to stop at “{end.name}”.", where=arrangement.floor.ends[end.name]
        )
    edge, wall = served_walls(arrangement, end)[0]
    spot = strip_beside(wall, edge, vehicle.width)
    if end.name in arrangement.room_doors:
        side = "the door"
    elif len(end.sides) == 1:
        side = f"the {SIDES[end.sides[0]]}"
    else:
        side = "a long side" if len(end.sides) == 2 else "any side"
    sentence = f"{subject} has no room to stop at {side} of “{end.name}”."
    return Fault(sentence, (end.name,), rectangles_of(spot[None])[0])


def _against_traffic(vehicle: Vehicle, source: End, target: End) -> Fault:
    sentence = (
        f"“{vehicle.name}” has no way from “{source.name}” to “{target.name}”, but against a one-way aisle."
    )
    return Fault(sentence, (source.name, target.name))


def _no_way(arrangement: Arrangement, vehicle: Vehicle, name: str) -> Fault:
    sentence = f"{_subject(arrangement, vehicle)} has no way to “{name}”."
    return Fault(sentence, _facilities_among(arrangement, name))


def _too_narrow(arrangement: Arrangement, vehicle: Vehicle, name: str, lane: Sequence[Point]) -> Fault:
    """Names the narrowest gap that a narrower vehicle's lane passes."""
    floor = arrangement.floor
    solids = np.vstack([arrangement.boxes, floor.solids, floor.outside])
    labels = [*arrangement.names, *(part.name for part in floor.solid_parts)]
    stretches = np.array(
        [[*np.minimum(start, end), *np.maximum(start, end)] for start, end in pairwise(lane)]
    )
    pinch = _narrowest(solids, stretches.reshape(-1, 4), vehicle.width, floor.tolerance)
    if pinch is None:
        return _no_way(arrangement, vehicle, name)
    width, first, second = pinch
    beside = [labels[solid] for solid in (first, second) if solid < len(labels)]
    words = [f"“{label}”" for label in beside]
    if len(words) < 2:
        words.append("the wall" if words else "the walls")
    sentence = (
        f"{_subject(arrangement, vehicle)} has no way to “{name}”: "
        f"it narrows to {floor.length_in_words(width)} between {' and '.join(words)}."
    )
    mark = grown(between(solids[first], solids[second])[None], LEAST_MARK * vehicle.width)
    return Fault(sentence, _facilities_among(arrangement, name, *beside), rectangles_of(mark)[0])


def _narrowest(
    solids: Floats, stretches: Floats, width: float, tolerance: float
) -> tuple[float, int, int] | None:
    """The least gap below `width` that the stretches pass, and the two solids that form it."""
    near = np.flatnonzero(gaps(solids, stretches).min(axis=1, initial=np.inf) < width)
    apart = gaps(solids[near], solids[near])
    firsts, seconds = np.nonzero(np.triu((apart > tolerance) & (apart < width - tolerance), 1))
    passed = [
        (float(apart[i, j]), int(near[i]), int(near[j]))
        for i, j in zip(firsts, seconds, strict=True)
        if gaps(between(solids[near[i]], solids[near[j]])[None], stretches).min() <= tolerance
    ]
    return min(passed, default=None)
