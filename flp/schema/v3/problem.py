"""Version 3: the problem, its layouts and the solver's result."""
# mypy: disable-error-code="assignment"

from typing import Annotated, Any

from pydantic import Discriminator, Field, Tag

from flp.schema import v2
from flp.schema.v1 import Document


class FullLayout(Document):
    """A layout with aisles of its own, or with rotations that its rectangles do not show."""

    places: v2.Places
    aisles: tuple[v2.Rectangle, ...] = ()
    rotations: dict[str, int] = Field(default_factory=dict)


def _layout_kind(layout: Any) -> str:
    """A facility may be called "places", but it holds a list."""
    is_full = isinstance(layout, dict) and isinstance(layout.get("places"), dict)
    return "full" if is_full or isinstance(layout, FullLayout) else "places"


Layout = Annotated[
    Annotated[v2.Places, Tag("places")] | Annotated[FullLayout, Tag("full")], Discriminator(_layout_kind)
]


class Part(v2.Part):
    one_way: str = ""


class Plan(v2.Plan):
    obstacles: tuple[Part, ...] = ()
    aisles: tuple[Part, ...] = ()
    doors: tuple[Part, ...] = ()
    zones: tuple[Part, ...] = ()
    stairs: tuple[Part, ...] = ()
    vehicle_width: float | None = None
    replaced: tuple[str, ...] = ()


def _floor_kind(floor: Any) -> str:
    keys = dict(floor) if isinstance(floor, dict | Document) else {}
    if "distances" in keys:
        return "table"
    return "plan" if "building" in keys else "grid"


class Needs(v2.Needs):
    max_aspect: float | None = None
    min_side: float | None = None
    front_clearance: float | None = None
    back_clearance: float | None = None
    side_clearance: float | None = None
    loads_in: str = ""
    loads_out: str = ""
    entered_from: str = ""


class Gap(Document):
    first: str
    second: str
    least: float | None = None
    most: float | None = None


class Vehicle(Document):
    name: str
    width: float
    speed: float | None = None
    handling: float = 0.0
    cost_per_hour: float | None = None
    hours_available: float | None = None
    empty_return: float = 1.0


class WishDistances(Document):
    a: float | None = None
    e: float | None = None
    x: float | None = None


class Stream(v2.Stream):
    vehicle: str = ""
    is_rating: bool = False


class Forecast(v2.Forecast):
    streams: tuple[Stream, ...]


class Problem(v2.Problem):
    floor: Annotated[
        Annotated[v2.Grid, Tag("grid")] | Annotated[v2.Table, Tag("table")] | Annotated[Plan, Tag("plan")],
        Discriminator(_floor_kind),
    ]
    pins: Layout = Field(default_factory=dict)
    current: Layout = Field(default_factory=dict)
    needs: dict[str, Needs] = Field(default_factory=dict)
    forecast: Forecast | None = None
    gaps: tuple[Gap, ...] = ()
    vehicles: tuple[Vehicle, ...] = ()
    flow_share: float = 1.0
    wish_distances: WishDistances = Field(default_factory=WishDistances)


class Result(v2.Result):
    layout: Layout
    alternatives: tuple[Layout, ...] = ()
