"""A floor in real units: a building with obstacles, aisles, doors and zones. docs/plans.md has its rules."""

from __future__ import annotations

import itertools
import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely

from flp.model import geometry
from flp.model.arrays import Floats, checked_names
from flp.model.errors import InputError, check_choice, check_range
from flp.model.facilities import OUTSIDE_WALL, Facility
from flp.model.floor import Floor
from flp.model.grid.floor import GridFloor
from flp.model.layout import Fault, Layout, Place, Rectangle, TodaysLayout, laid_aisles, with_aisles
from flp.model.limits import (
    MAX_AISLES,
    MAX_COORDINATE,
    MAX_CORNERS,
    MAX_NAMED_PARTS,
    MAX_OBSTACLES,
    MAX_PLAN_FACILITIES,
)
from flp.model.plan import plan_rules
from flp.model.plan import scene as plan_scene
from flp.model.plan.rectangles import boxes_of, centres, gaps
from flp.model.plan.travel.aisles import Legs, Network, Ways, walkable_area
from flp.model.scene import Ring, Scene, centre_of, corners
from flp.model.units import metre_in
from flp.model.words import counted, listed, number

if TYPE_CHECKING:
    from flp.model.problem import Problem

METRICS = ("rectilinear", "euclidean", "aisles")
PART_LIMITS = {
    "obstacles": MAX_OBSTACLES,
    "aisles": MAX_AISLES,
    "doors": MAX_NAMED_PARTS,
    "zones": MAX_NAMED_PARTS,
}
RECENT_AISLES = 8  # sets of laid aisles whose networks are kept: a page shows so many layouts
TOLERANCE = 1e-6  # of the building's longer side


@dataclass(frozen=True)
class Part:
    """An obstacle, aisle, door or zone."""

    name: str
    place: Rectangle


@dataclass(frozen=True)
class PlanFloor(Floor):
    """A building in real units, with y upwards. A rectangle is (x, y, width, length), from its lower left.

    building:    pieces that unite, each a rectangle or a polygon's corners.
    obstacles, aisles, doors, zones: rectangles, as a list or by name. Doors and zones need names.
    metric:      "rectilinear", "euclidean" or "aisles", which is the default once there are any.
    aisle_width: lets the solver lay aisles of this width, besides those that are drawn.
    planned:     the names of aisles that are not there today. They serve every layout but today's.
    """

    building: tuple[Ring, ...]
    _: KW_ONLY
    obstacles: tuple[Part, ...] = ()
    aisles: tuple[Part, ...] = ()
    doors: tuple[Part, ...] = ()
    zones: tuple[Part, ...] = ()
    unit: str = "m"
    metric: str = ""
    aisle_width: float | None = None
    planned: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "building", _checked_building(self.building))
        for kind, most in PART_LIMITS.items():
            object.__setattr__(self, kind, _checked_parts(getattr(self, kind), kind[:-1], most))
        # Planned aisles come last, so that the others have the same numbers with and without them.
        aisles = sorted(self.aisles, key=lambda aisle: aisle.name in self.planned)
        object.__setattr__(self, "aisles", tuple(aisles))
        object.__setattr__(self, "planned", tuple(each.name for each in aisles if each.name in self.planned))
        checked_names(
            [*(door.name for door in self.doors), *{zone.name for zone in self.zones}], "door or zone"
        )
        has_aisles = bool(self.aisles) or self.aisle_width is not None
        object.__setattr__(self, "metric", self.metric or ("aisles" if has_aisles else "rectilinear"))
        check_choice("The metric of a plan", self.metric, METRICS)
        if self.metric == "aisles" and not has_aisles:
            raise InputError(
                "Distance along aisles needs some: draw one, or give a width for the solver to lay."
            )
        if self.aisle_width is not None:
            check_range("The aisle width", self.aisle_width, 1e-3 * min(self.sides), min(self.sides))
            object.__setattr__(self, "aisle_width", float(self.aisle_width))
            if self.metric != "aisles":
                raise InputError(
                    f"The solver lays aisles for flows to run along, so the metric cannot be {self.metric}."
                )

    @classmethod
    def rectangle(cls, width: float, length: float, **options: Any) -> PlanFloor:
        return cls((corners(checked_rectangle((0, 0, width, length), "The building")),), **options)

    @cached_property
    def outline(self) -> shapely.Geometry:
        return shapely.union_all([shapely.Polygon(ring) for ring in self.building]).simplify(0)

    @cached_property
    def tolerant_outline(self) -> shapely.Geometry:
        shapely.prepare(area := self.outline.buffer(self.tolerance, join_style="mitre"))
        return area

    @cached_property
    def bounds(self) -> Rectangle:
        left, bottom, right, top = self.outline.bounds
        return left, bottom, round(right - left, 9), round(top - bottom, 9)

    @property
    def sides(self) -> tuple[float, float]:
        return self.bounds[2:]

    @property
    def tolerance(self) -> float:
        return TOLERANCE * max(self.sides)

    @property
    def metre(self) -> float:
        return metre_in(self.unit)

    @cached_property
    def boxes(self) -> dict[str, Floats]:
        """Of each kind of part."""
        return {kind: boxes_of(part.place for part in getattr(self, kind)) for kind in PART_LIMITS}

    @cached_property
    def ends(self) -> dict[str, Rectangle]:
        return {door.name: door.place for door in self.doors}

    @property
    def figures(self) -> int:
        return 2 * sum(map(len, self.building)) + 4 * sum(map(len, self.boxes.values()))

    @cached_property
    def network(self) -> Network | None:
        """None where flows go straight: by the metric, or since no aisle has been laid yet."""
        if self.metric != "aisles" or not self.aisles:
            return None
        strips = self.boxes["aisles"]
        network = Network(
            strips, walkable_area(self.outline, self.boxes["obstacles"], strips), self.tolerance
        )
        return network if len(network.lines) else None

    def keeping(self, aisles: Sequence[Rectangle]) -> PlanFloor:
        """The floor with laid aisles as drawn ones, and no more to lay."""
        taken = {aisle.name for aisle in self.aisles}
        names = (name for k in itertools.count(len(self.aisles) + 1) if (name := f"Aisle {k}") not in taken)
        return replace(self, aisles=(*self.aisles, *map(Part, names, aisles)), aisle_width=None, planned=())

    @cached_property
    def as_built(self) -> PlanFloor:
        """The floor without its planned aisles."""
        aisles = self.aisles[: len(self.aisles) - len(self.planned)]
        keeps_metric = aisles or self.aisle_width or self.metric != "aisles"
        return replace(self, aisles=aisles, metric=self.metric if keeps_metric else "")

    def as_today(self, layout: Layout) -> Layout:
        return TodaysLayout(layout) if self.planned and layout and not laid_aisles(layout) else layout

    def under(self, layout: Layout) -> PlanFloor:
        """The floor as it is with that layout's own aisles."""
        if isinstance(layout, TodaysLayout):
            return self.as_built
        if not (aisles := laid_aisles(layout)):
            return self
        recent = self.__dict__.get("_recent", {})  # replaced whole, since threads share the floor
        if (floor := recent.get(aisles)) is None:
            floor = self.keeping(aisles)
            self.__dict__["_recent"] = dict([*recent.items(), (aisles, floor)][-RECENT_AISLES:])
        return floor

    def ways(self, names: Sequence[str], layout: Layout) -> Ways | None:
        """Between these facilities and doors, if flows run along aisles."""
        if (network := self.under(layout).network) is None:
            return None
        boxes, is_door = self.boxes_in(names, layout), np.array([name in self.ends for name in names], bool)
        starts, is_clear = centres(boxes), np.ones(len(names), bool)
        feet = network.nearest(starts)
        if not is_door.all():
            own = network.legs(boxes[~is_door], self.boxes["obstacles"], self.tolerant_outline)
            starts[~is_door], feet[~is_door], is_clear[~is_door] = own.starts, own.feet, own.is_clear
        return Ways(network, Legs(starts.round(9), feet, is_clear))

    def boxes_in(self, names: Iterable[str], layout: Layout) -> Floats:
        return boxes_of(self.ends.get(name) or layout[name][0] for name in names)

    def check(self, problem: Problem) -> None:
        if not 1 <= len(problem.facilities) <= MAX_PLAN_FACILITIES:
            raise InputError(
                f"A plan holds 1 to {MAX_PLAN_FACILITIES} facilities, not {len(problem.facilities):,}."
            )
        for name in self.ends.keys() & {*problem.areas, *problem.footprints}:
            raise InputError(f"“{name}” is both a door and a facility with a size. Rename one of them.")
        known = [*dict.fromkeys(part.name for part in (*self.doors, *self.zones)), OUTSIDE_WALL]
        for name, facility in problem.facilities.items():
            if facility.needs.at and facility.needs.at not in known:
                raise InputError(
                    f"“{name}” must be at “{facility.needs.at}”, which is no door or zone of this floor. "
                    f"It can be at {listed(known, 8)}."
                )

    def checked(self, problem: Problem, layout: Mapping[str, Iterable[Any]], subject: str) -> Layout:
        for name in self.ends.keys() & layout.keys():
            raise InputError(f"{subject}: “{name}” is a door, which has its place already.")
        checked = {}
        for name in (name for name in problem.facilities if name in layout):
            if len(places := tuple(layout[name])) > 1:
                raise InputError(f"{subject}: “{name}” needs a list of one (x, y, width, length).")
            if places:
                checked[name] = (checked_rectangle(places[0], f"{subject}: the place of “{name}”"),)
        aisles = [checked_rectangle(aisle, f"{subject}: an aisle") for aisle in laid_aisles(layout)]
        canonical = with_aisles(checked, aisles)
        return self.as_today(canonical) if isinstance(layout, TodaysLayout) else canonical

    def carried(self, problem: Problem, layout: Layout, are_pins: bool) -> Layout:
        """A facility whose size has changed keeps its centre."""
        places = {
            name: (_resized(problem.facilities[name], place),)
            for name, (place, *_) in layout.items()
            if name in problem.facilities and len(place) == 4 and not isinstance(place, str)
        }
        return with_aisles(places, laid_aisles(layout) if self.aisle_width else ())

    def separations(self, problem: Problem, layout: Layout) -> Floats:
        if ways := self.ways(problem.names, layout):
            return ways.distances()
        points = centres(self.boxes_in(problem.names, layout))
        return geometry.minkowski(points, 2 if self.metric == "euclidean" else 1)

    def neighbours(self, problem: Problem, layout: Layout) -> np.ndarray:
        return plan_rules.facing(self.under(layout), problem, self.boxes_in(problem.names, layout))

    def faults(self, problem: Problem, layout: Layout) -> list[Fault]:
        return plan_rules.faults(self.under(layout), problem, dict(layout)) + super().faults(problem, layout)

    def remarks(self, problem: Problem, layout: Layout | None = None) -> list[Fault]:
        return plan_rules.remarks(self, problem, layout or {})

    def scene(self, problem: Problem, layout: Layout) -> Scene:
        return plan_scene.plan_scene(self.under(layout), problem, dict(layout))

    def digest(self, problem: Problem) -> bytes:
        def rules(each: Facility) -> tuple[object, ...]:
            needs = each.needs
            lengths = map(float, (needs.max_aspect, needs.min_side, needs.clearance))
            return (
                each.area,
                each.footprint,
                bool(needs.rotate),
                *lengths,
                needs.at,
                problem.pins.get(each.name),
            )

        floor = self.building, self.unit, self.metric, self.aisle_width, self.doors, self.zones
        ends = [(k, name) for k, name in enumerate(problem.names) if name in self.ends]
        described = ascii((floor, ends, [rules(each) for each in problem.facilities.values()]))
        return described.encode() + b"|".join(boxes.tobytes() for boxes in self.boxes.values())

    def in_words(self, problem: Problem) -> str:
        size = f"{' × '.join(map(number, self.sides))} {self.unit}".strip()
        parts = [counted(len(boxes), kind[:-1]) for kind, boxes in self.boxes.items() if len(boxes)]
        share = sum(each.floor_area for each in problem.facilities.values()) / self.outline.area
        distance = {"euclidean": "straight-line distance", "aisles": "distance along the aisles"}
        whole = f"A building of {size}" + f" with {', '.join(parts)}" * bool(parts)
        return (
            f"{whole}; facilities take {share:.0%} of it; {distance.get(self.metric, 'rectilinear distance')}"
        )

    def describe(self, places: Sequence[Place]) -> str:
        (x, y), sides = centre_of(places[0]), " × ".join(map(number, places[0][2:]))
        return f"x = {number(x)}, y = {number(y)} ({sides} {self.unit}".strip() + ")"

    def distance_moved(self, before: Sequence[Place], after: Sequence[Place]) -> float:
        return math.dist(centre_of(before[0]), centre_of(after[0]))

    def coordinates_table(self, problem: Problem, layout: Layout) -> list[dict[str, Any]]:
        return plan_scene.schedule(self, problem, layout)

    def is_same_place(self, before: Sequence[Place], after: Sequence[Place]) -> bool:
        return all(abs(one - other) <= self.tolerance for one, other in zip(before[0], after[0], strict=True))

    def keeps_pin(self, pin: Sequence[Place], places: Sequence[Place]) -> bool:
        return self.is_same_place(pin, places)

    def collisions(self, first: Sequence[Sequence[Place]], second: Sequence[Sequence[Place]]) -> np.ndarray:
        return gaps(*(boxes_of(place for (place,) in each) for each in (first, second))) < -self.tolerance

    def on_cells(self, problem: Problem) -> Problem:
        """One cell for each facility, and for each door that a flow names."""
        columns = math.ceil(math.sqrt(len(problem.names)))
        floor = GridFloor.rectangle(math.ceil(len(problem.names) / columns), columns)
        kept: Collection[str] = ("title", "links_settings", "unit_force")
        return type(problem)(
            problem.names, problem.weights, floor, **{key: getattr(problem, key) for key in kept}
        )


def checked_rectangle(entry: Any, subject: str) -> Rectangle:
    figures = tuple(entry) if isinstance(entry, Iterable) else ()
    if len(figures) != 4 or not all(
        isinstance(each, Real) and abs(float(each)) <= MAX_COORDINATE for each in figures
    ):
        raise InputError(f"{subject} is {entry}, not four finite numbers (x, y, width, length).")
    x, y, width, length = map(float, figures)
    if min(width, length) <= 0:
        raise InputError(f"{subject} is {width:g} × {length:g}, but both sides must be above 0.")
    return x, y, width, length


def _checked_building(pieces: Iterable[Any]) -> tuple[Ring, ...]:
    rings = []
    for position, piece in enumerate(pieces, start=1):
        subject = f"Piece {position} of the building"
        try:
            points = np.array(piece, dtype=np.float64)
        except (TypeError, ValueError):
            points = np.empty(0)
        if points.ndim < 2:
            points = np.array(corners(checked_rectangle(piece, subject)))
        if points.shape[1:] != (2,) or len(points) < 3 or not (np.abs(points) <= MAX_COORDINATE).all():
            raise InputError(f"{subject} needs three or more corners, each two finite numbers (x, y).")
        rings.append(tuple(map(tuple, points.round(9).tolist())))
        if sum(map(len, rings)) > MAX_CORNERS:
            raise InputError(f"The building has more than {MAX_CORNERS:,} corners, which is the limit.")
        if not (polygon := shapely.Polygon(rings[-1])).is_valid or polygon.area == 0:
            where = shapely.is_valid_reason(polygon).partition("[")[2].rstrip("]").replace(" ", ", ")
            raise InputError(f"{subject} crosses itself or has no area" + f", at {where}" * bool(where) + ".")
    if not rings:
        raise InputError("A plan needs a building: at least one rectangle or polygon.")
    return tuple(rings)


def _checked_parts(given: Any, noun: str, most: int) -> tuple[Part, ...]:
    entries = [Part(*pair) for pair in given.items()] if isinstance(given, Mapping) else list(given)
    if len(entries) > most:
        raise InputError(f"The floor has {len(entries):,} {noun}s, and the limit is {most:,}.")
    parts = []
    for position, entry in enumerate(entries, start=1):
        name, place = (entry.name, entry.place) if isinstance(entry, Part) else ("", entry)
        name = str(name).strip() or f"{noun.capitalize()} {position}"
        parts.append(Part(name, checked_rectangle(place, f"The {noun} “{name}”")))
    return tuple(parts)


def _resized(facility: Facility, place: Rectangle) -> Rectangle:
    width, length = sides = place[2:]
    if facility.is_room:
        factor = math.sqrt(facility.floor_area / (width * length))
        sides = width * factor, length * factor
    else:  # whichever way round is nearer
        sides = min(facility.sides, facility.sides[::-1], key=lambda new: math.dist(new, place[2:]))
    if np.allclose(sides, (width, length), rtol=1e-7, atol=0):
        return place
    x, y = centre_of(place)
    return x - sides[0] / 2, y - sides[1] / 2, *sides
