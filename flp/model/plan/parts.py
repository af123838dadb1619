"""The parts of a plan floor, and the checks that their figures go through."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np
import shapely

from flp.model.errors import InputError, check_choice
from flp.model.layout import Rectangle
from flp.model.limits import MAX_AISLES, MAX_COORDINATE, MAX_CORNERS, MAX_NAMED_PARTS, MAX_OBSTACLES
from flp.model.plan.rectangles import DECIMALS
from flp.model.scene import Ring, corners

PART_LIMITS = {
    "obstacles": MAX_OBSTACLES,
    "aisles": MAX_AISLES,
    "doors": MAX_NAMED_PARTS,
    "zones": MAX_NAMED_PARTS,
    "stairs": MAX_NAMED_PARTS,
}
DIRECTIONS = ("west", "south", "east", "north")  # in the order of a box's edges


@dataclass(frozen=True)
class Part:
    """An obstacle, aisle, door, zone or stair. `one_way` is the one of DIRECTIONS in which an aisle runs."""

    name: str
    place: Rectangle
    one_way: str = field(default="", repr=False)  # stored results name their problem by a hash of the repr


def checked_rectangle(entry: Any, subject: str) -> Rectangle:
    figures = tuple(entry) if isinstance(entry, Iterable) else ()
    are_finite = all(isinstance(each, Real) and abs(float(each)) <= MAX_COORDINATE for each in figures)
    if len(figures) != 4 or not are_finite:
        raise InputError(f"{subject} is {entry}, not four finite numbers (x, y, width, length).")
    x, y, width, length = map(float, figures)
    if min(width, length) <= 0:
        raise InputError(f"{subject} is {width:g} × {length:g}, but both sides must be above 0.")
    return x, y, width, length


def checked_building(pieces: Iterable[Any]) -> tuple[Ring, ...]:
    rings = []
    for position, piece in enumerate(pieces, start=1):
        subject = f"Piece {position} of the building"
        rings.append(_ring(piece, subject))
        if sum(map(len, rings)) > MAX_CORNERS:
            raise InputError(f"The building has more than {MAX_CORNERS:,} corners, which is the limit.")
        _check_polygon(shapely.Polygon(rings[-1]), subject)
    if not rings:
        raise InputError("A plan needs a building: at least one rectangle or polygon.")
    return tuple(rings)


def _ring(piece: Any, subject: str) -> Ring:
    try:
        points = np.array(piece, dtype=np.float64)
    except (TypeError, ValueError):
        points = np.empty(0)
    if points.ndim < 2:
        points = np.array(corners(checked_rectangle(piece, subject)))
    if points.shape[1:] != (2,) or len(points) < 3 or not (np.abs(points) <= MAX_COORDINATE).all():
        raise InputError(f"{subject} needs three or more corners, each two finite numbers (x, y).")
    return tuple(map(tuple, points.round(DECIMALS).tolist()))


def _check_polygon(polygon: shapely.Polygon, subject: str) -> None:
    if polygon.is_valid and polygon.area > 0:
        return
    coordinates = shapely.is_valid_reason(polygon).partition("[")[2].rstrip("]")
    where = f", at {coordinates.replace(' ', ', ')}" if coordinates else ""
    raise InputError(f"{subject} crosses itself or has no area{where}.")


def checked_parts(given: Any, kind: str) -> tuple[Part, ...]:
    """`given` is a list of parts or rectangles, or rectangles by name. `kind` is a key of PART_LIMITS."""
    noun = kind.removesuffix("s")
    entries = [Part(*pair) for pair in given.items()] if isinstance(given, Mapping) else list(given)
    if len(entries) > PART_LIMITS[kind]:
        raise InputError(f"The floor has {len(entries):,} {kind}, and the limit is {PART_LIMITS[kind]:,}.")
    parts = []
    for position, entry in enumerate(entries, start=1):
        part = entry if isinstance(entry, Part) else Part("", entry)
        name = str(part.name).strip() or f"{noun.capitalize()} {position}"
        place = checked_rectangle(part.place, f"The {noun} “{name}”")
        if part.one_way:
            _check_direction(name, place, part.one_way, kind)
        parts.append(Part(name, place, part.one_way))
    return tuple(parts)


def directions_along(place: Rectangle) -> tuple[str, ...]:
    """The two in which an aisle of that shape can run."""
    return ("east", "west") if place[2] >= place[3] else ("north", "south")


def _check_direction(name: str, place: Rectangle, direction: str, kind: str) -> None:
    if kind != "aisles":
        raise InputError(f"“{name}” is no aisle, so it cannot be one-way.")
    check_choice(f"The direction of the one-way aisle “{name}”", direction, directions_along(place))
