"""A building with its parts, apart from any facility."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import shapely

from flp.model.arrays import Floats, checked_names
from flp.model.errors import InputError, check_choice, check_range
from flp.model.layout import Layout, Rectangle
from flp.model.plan.parts import PART_LIMITS, Part, checked_building, checked_parts
from flp.model.plan.rectangles import DECIMALS, boxes_of, gaps, grown, polygons
from flp.model.plan.travel.network import Network
from flp.model.plan.walls import outside_boxes, straight_walls
from flp.model.read_only import RecentValues
from flp.model.scene import Ring
from flp.model.units import metre_in
from flp.model.words import with_unit

METRICS = ("rectilinear", "euclidean", "aisles", "travel")
RECENT_AISLES = 8  # sets of laid aisles whose networks are kept: a page shows so many layouts
TOLERANCE = 1e-6  # of the building's longer side
NARROWEST = 1e-3  # of its shorter side, for an aisle or a vehicle
SLANT_STEP = 0.2  # metres: a slanted wall stops a vehicle as a staircase does, and finer steps are slower
THICKEST_WALL = 1.0  # metres through which a door that is drawn in a wall reaches the floor


@dataclass(frozen=True)
class PlanGeometry:
    """The fields of a `PlanFloor`, and what follows from them alone.

    It keeps no Shapely geometry, and makes a new one for each caller: GEOS builds indexes inside a geometry
    while it is read, and crashes if two threads do so at once.
    """

    building: tuple[Ring, ...]
    _: KW_ONLY
    obstacles: tuple[Part, ...] = ()
    aisles: tuple[Part, ...] = ()
    doors: tuple[Part, ...] = ()
    zones: tuple[Part, ...] = ()
    stairs: tuple[Part, ...] = ()
    unit: str = "m"
    metric: str = ""
    aisle_width: float | None = None
    vehicle_width: float | None = None
    planned: tuple[str, ...] = ()
    replaced: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        self._set("building", checked_building(self.building))
        for kind in PART_LIMITS:
            self._set(kind, checked_parts(getattr(self, kind), kind))
        # Planned aisles come last, so that the others have the same numbers with and without them.
        self._set("aisles", tuple(sorted(self.aisles, key=lambda aisle: aisle.name in self.planned)))
        names = [aisle.name for aisle in self.aisles]
        self._set("planned", tuple(name for name in names if name in self.planned))
        self._set("replaced", tuple(name for name in names if name in self.replaced))
        zone_names = {zone.name for zone in self.zones}
        checked_names([*(door.name for door in self.doors), *zone_names], "door or zone")
        self._check_metric()

    def _set(self, attribute: str, value: object) -> None:
        object.__setattr__(self, attribute, value)

    def _check_metric(self) -> None:
        self._set("metric", self.metric or ("aisles" if self.has_aisles else "rectilinear"))
        check_choice("The metric of a plan", self.metric, METRICS)
        if self.metric == "aisles" and not self.has_aisles:
            raise InputError(
                "Distance along aisles needs some: draw one, or give a width for the solver to lay."
            )
        for attribute, label in (
            ("aisle_width", "The aisle width"),
            ("vehicle_width", "The vehicle's width"),
        ):
            if (width := getattr(self, attribute)) is not None:
                check_range(label, width, NARROWEST * min(self.sides), min(self.sides))
                self._set(attribute, float(width))
        if self.aisle_width is not None and self.metric not in ("aisles", "travel"):
            raise InputError(
                f"The solver lays aisles for flows to run along, so the metric cannot be {self.metric}."
            )

    @property
    def has_aisles(self) -> bool:
        """Whether any is drawn, or will be laid."""
        return bool(self.aisles) or self.aisle_width is not None

    @property
    def lays_aisles(self) -> bool:
        return self.aisle_width is not None

    @property
    def by_vehicle(self) -> bool:
        return self.metric == "travel"

    @property
    def has_corridors(self) -> bool:
        """Whether rooms have doors, which must open on the aisles."""
        return self.by_vehicle and self.has_aisles

    @property
    def outline(self) -> shapely.Geometry:
        return shapely.from_wkb(self._outline_bytes)

    @property
    def tolerant_outline(self) -> shapely.Geometry:
        return shapely.from_wkb(self._tolerant_outline_bytes)

    @cached_property
    def _outline_bytes(self) -> bytes:
        return shapely.union_all([shapely.Polygon(ring) for ring in self.building]).simplify(0).wkb

    @cached_property
    def _tolerant_outline_bytes(self) -> bytes:
        return self.outline.buffer(self.tolerance, join_style="mitre").wkb

    @cached_property
    def bounds(self) -> Rectangle:
        left, bottom, right, top = self.outline.bounds
        return left, bottom, round(right - left, DECIMALS), round(top - bottom, DECIMALS)

    @property
    def sides(self) -> tuple[float, float]:
        return self.bounds[2:]

    @property
    def tolerance(self) -> float:
        return TOLERANCE * max(self.sides)

    @property
    def metre(self) -> float:
        return metre_in(self.unit)

    def length_in_words(self, length: float) -> str:
        return with_unit(length, self.unit)

    @cached_property
    def boxes(self) -> dict[str, Floats]:
        """Of each kind of part."""
        return {kind: boxes_of(part.place for part in getattr(self, kind)) for kind in PART_LIMITS}

    @property
    def solid_parts(self) -> tuple[Part, ...]:
        """Those on which nothing stands, and which no route crosses."""
        return *self.obstacles, *self.stairs

    @cached_property
    def solids(self) -> Floats:
        """The boxes of `solid_parts`."""
        return np.vstack([self.boxes["obstacles"], self.boxes["stairs"]])

    @cached_property
    def outside(self) -> Floats:
        """Boxes that cover what is not building, within the bounds and all round them."""
        [(left, bottom, right, top)] = boxes_of([self.bounds])
        far = max(self.sides)
        frame = [
            (left - far, bottom - far, left, top + far),
            (left - far, bottom - far, right + far, bottom),
            (right, bottom - far, right + far, top + far),
            (left - far, top, right + far, top + far),
        ]
        return np.vstack([outside_boxes(self.outline, SLANT_STEP * self.metre), frame])

    @cached_property
    def walls(self) -> list[tuple[int, Floats]]:
        """The outside walls along the axes, each as a flat box with the edge of a facility that can
        meet it.
        """
        return straight_walls(self.outline)

    @cached_property
    def ends(self) -> dict[str, Rectangle]:
        return {door.name: door.place for door in self.doors}

    @cached_property
    def doorways(self) -> Floats:
        """Each door's box, drawn out through the wall in which it lies until it meets the floor."""
        doorways = self.boxes["doors"].copy()
        reach = THICKEST_WALL * self.metre
        outline = self.outline
        for doorway in doorways:
            near = self.solids[gaps(self.solids, doorway[None])[:, 0] <= reach]
            around = outline.intersection(shapely.box(*grown(doorway[None], reach)[0]))
            free = around.difference(shapely.union_all(polygons(near)))
            patch = shapely.box(*doorway)
            if not free.is_empty and free.distance(patch) > self.tolerance:
                nearest = shapely.shortest_line(free, patch).coords[0]
                doorway[:2] = np.minimum(doorway[:2], nearest)
                doorway[2:] = np.maximum(doorway[2:], nearest)
        return doorways

    @cached_property
    def network(self) -> Network | None:
        """The aisles' centre lines. None where flows go straight, or no aisle has been laid yet."""
        if self.metric not in ("aisles", "travel") or not self.aisles:
            return None
        network = Network(self.boxes["aisles"], self.outline, self.solids, self.tolerance)
        return network if len(network.lines) else None

    def zone_boxes(self, name: str) -> Floats:
        return self.boxes["zones"][[zone.name == name for zone in self.zones]]

    def boxes_in(self, names: Iterable[str], layout: Layout) -> Floats:
        """Of facilities and of doors."""
        return boxes_of(self.ends.get(name) or layout[name][0] for name in names)

    def named_aisles(self, places: Sequence[Rectangle]) -> tuple[Part, ...]:
        """With names that no drawn aisle has."""
        taken = {aisle.name for aisle in self.aisles}
        numbered = (f"Aisle {number}" for number in itertools.count(len(self.aisles) + 1))
        return tuple(map(Part, (name for name in numbered if name not in taken), places))

    def under(self, layout: Layout) -> Self:
        """The floor with just the aisles that there are for this layout."""
        if layout.is_today and not layout.aisles:
            return self._as_built
        if not layout.aisles and not self.replaced:
            return self
        return self._with_laid.get(layout.aisles, lambda: self._for_proposal(layout.aisles))

    @cached_property
    def _with_laid(self) -> RecentValues[Self]:
        return RecentValues(RECENT_AISLES)

    def _for_proposal(self, laid: Sequence[Rectangle]) -> Self:
        kept = [aisle for aisle in self.aisles if aisle.name not in self.replaced]
        return self._with_aisles([*kept, *self.named_aisles(laid)], None if laid else self.aisle_width)

    @cached_property
    def _as_built(self) -> Self:
        if not self.planned:
            return self
        built = [aisle for aisle in self.aisles if aisle.name not in self.planned]
        return self._with_aisles(built, self.aisle_width)

    def _with_aisles(self, aisles: Sequence[Part], aisle_width: float | None) -> Self:
        has_lost_metric = self.metric == "aisles" and not aisles and aisle_width is None
        metric = "" if has_lost_metric else self.metric
        return replace(
            self, aisles=tuple(aisles), aisle_width=aisle_width, metric=metric, planned=(), replaced=()
        )
