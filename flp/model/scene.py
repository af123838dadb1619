"""What there is to draw: shapes in the floor's own coordinates, with y upwards."""

from dataclasses import dataclass
from typing import TypeAlias

import shapely

from flp.model.layout import Point, Rectangle

Ring: TypeAlias = tuple[Point, ...]

BUILDING, ZONE, AISLE, DOOR, OBSTACLE = "building", "zone", "aisle", "door", "obstacle"
STAIR, EMPTY_PLACE, FACILITY = "stair", "empty place", "facility"


@dataclass(frozen=True)
class Sides:
    """How a machine with a front lies. An edge is 0 for west, 1 for south, 2 for east and 3 for north."""

    front: int
    loads_in: tuple[int, ...]  # the edges at any of which loads may arrive
    loads_out: tuple[int, ...]
    operator_place: Rectangle | None


@dataclass(frozen=True)
class Doorway:
    """A room's door, in one of its edges."""

    centre: Point
    edge: int
    width: float


@dataclass(frozen=True)
class Shape:
    kind: str
    rings: tuple[Ring, ...]  # closed; one within another is a hole
    box: Rectangle  # where a label has room
    name: str = ""
    detail: str = ""  # a second line for the label
    pin: Point | None = None  # the upper left corner of what is pinned
    rotation: int = 0
    clear_zone: Rectangle | None = None  # the facility grown by its clearances
    sides: Sides | None = None
    doorway: Doorway | None = None
    one_way: str = ""  # the direction of an aisle that has one

    @classmethod
    def rectangle(cls, kind: str, box: Rectangle, name: str = "") -> "Shape":
        return cls(kind, (corners(box),), box, name)

    @classmethod
    def of(cls, kind: str, area: shapely.Geometry) -> "Shape":
        left, bottom, right, top = area.bounds
        return cls(kind, rings_of(area), (left, bottom, right - left, top - bottom))

    @property
    def area(self) -> shapely.Geometry:
        return shapely.build_area(shapely.MultiLineString([(*ring, ring[0]) for ring in self.rings]))

    @property
    def centre(self) -> Point:
        return centre_of(self.box) if self.rings == (corners(self.box),) else self.area.centroid.coords[0]


@dataclass(frozen=True)
class Route:
    """The way that one flow travels. The last four fields are for the metric `travel`.

    lane:    the part of `points` that the vehicle's centre drives, from stop to stop.
    has_way: False where the vehicle cannot get through, and the points are a generous guess.
    """

    source: str
    target: str
    weight: float
    points: tuple[Point, ...]
    vehicle: str = ""
    width: float = 0.0
    lane: tuple[Point, ...] = ()
    has_way: bool = True


@dataclass(frozen=True)
class Scene:
    """A floor with a whole or partial layout on it. The plan and every export draw this."""

    bounds: Rectangle
    floor: tuple[Shape, ...]  # in the order in which they are drawn
    facilities: tuple[Shape, ...]
    caption: str = ""
    cell: float | None = None  # the side of a cell, where places are cells
    routes: tuple[Route, ...] | None = None  # None where flows go straight

    def of_kind(self, kind: str) -> list[Shape]:
        return [shape for shape in self.floor if shape.kind == kind]


def corners(rectangle: Rectangle) -> Ring:
    x, y, width, length = rectangle
    return (x, y), (x + width, y), (x + width, y + length), (x, y + length)


def centre_of(rectangle: Rectangle) -> Point:
    x, y, width, length = rectangle
    return x + width / 2, y + length / 2


def rings_of(area: shapely.Geometry) -> tuple[Ring, ...]:
    return tuple(tuple(ring.coords)[:-1] for ring in shapely.get_rings(shapely.get_parts(area.simplify(0))))
