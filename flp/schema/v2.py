"""Format version 2, as its differences from version 1.

A class is repeated where it holds one that changed, which a type checker takes for a clash.
"""
# mypy: disable-error-code="assignment"

from typing import Annotated, Any

from pydantic import Discriminator, Field, Tag

from flp.schema import v1
from flp.schema.v1 import Document

Anneal, Axis, ExperimentPlan, RoutineRuns = v1.Anneal, v1.Axis, v1.ExperimentPlan, v1.RoutineRuns
Shape, SweepPlan = v1.Shape, v1.SweepPlan
Table = v1.Table

Point = tuple[float, float]
Rectangle = tuple[float, float, float, float]


def _place_kind(place: Any) -> str:
    if isinstance(place, str):
        return "name"
    return "rectangle" if isinstance(place, list | tuple) and len(place) == 4 else "cell"


Place = Annotated[
    Annotated[tuple[int, int], Tag("cell")]
    | Annotated[str, Tag("name")]
    | Annotated[Rectangle, Tag("rectangle")],
    Discriminator(_place_kind),
]
Places = dict[str, tuple[Place, ...]]


class PlacesWithAisles(Document):
    places: Places
    aisles: tuple[Rectangle, ...]


def _layout_kind(layout: Any) -> str:
    """A facility may be called "places", but it holds a list."""
    return "with aisles" if isinstance(layout, dict) and isinstance(layout.get("places"), dict) else "places"


Layout = Annotated[
    Annotated[Places, Tag("places")] | Annotated[PlacesWithAisles, Tag("with aisles")],
    Discriminator(_layout_kind),
]


class Grid(v1.Grid):
    origin: Point = (0.0, 0.0)


class Part(Document):
    name: str
    place: Rectangle


class Plan(Document):
    building: tuple[tuple[Point, ...], ...]
    obstacles: tuple[Part, ...] = ()
    aisles: tuple[Part, ...] = ()
    doors: tuple[Part, ...] = ()
    zones: tuple[Part, ...] = ()
    unit: str = "m"
    metric: str = ""
    aisle_width: float | None = None
    planned: tuple[str, ...] = ()


def _floor_kind(floor: Any) -> str:
    keys = floor if isinstance(floor, dict) else ()
    return "table" if "distances" in keys else "plan" if "building" in keys else "grid"


class Needs(Document):
    rotate: bool = True
    max_aspect: float = 3.0
    min_side: float = 0.0
    clearance: float = 0.0
    at: str = ""
    group: str = ""
    move_cost: float = 0.0


class Background(Document):
    place: Rectangle
    name: str = ""
    unit: str = ""
    turn: float = 0.0
    lines: str = ""
    labels: tuple[tuple[float, float, float, float, str], ...] = ()
    picture: str = ""


class Money(Document):
    rate: float | None = None
    horizon: float | None = None
    currency: str = ""
    period: str = ""
    flow_unit: str = ""


class Stream(Document):
    flows: dict[str, dict[str, float]]
    case: str = ""
    product: str = ""


class Forecast(Document):
    streams: tuple[Stream, ...]
    shares: dict[str, float] = Field(default_factory=dict)


class Studies(v1.Studies):
    variation: float = 0.3


class Links(v1.Links):
    unit_force: str = "strongest"


class Problem(v1.Problem):
    floor: Annotated[
        Annotated[Grid, Tag("grid")] | Annotated[Table, Tag("table")] | Annotated[Plan, Tag("plan")],
        Discriminator(_floor_kind),
    ]
    pins: Places = Field(default_factory=dict)
    current: Layout = Field(default_factory=dict)
    links_settings: Links | None = None
    unit_force: str = "strongest"
    needs: dict[str, Needs] = Field(default_factory=dict)
    money: Money = Field(default_factory=Money)
    ratings: tuple[tuple[str, str, str], ...] = ()
    background: Background | None = None
    forecast: Forecast | None = None


class Settings(v1.Settings):
    links: Links | None = None
    max_moves: int | None = None


class Result(v1.Result):
    layout: Layout
    settings: Settings
    alternatives: tuple[Layout, ...] = ()


class Comparison(v1.Comparison):
    settings: Settings


class Sweep(v1.Sweep):
    settings: Settings


class Tuned(v1.Tuned):
    winner: Links
    paper: Links


class Attempt(v1.Attempt):
    settings: Settings


class ConditionRuns(v1.ConditionRuns):
    comparison: Comparison


class Project(v1.Project):
    problem: Problem
    settings: Settings = Field(default_factory=Settings)
    studies: Studies = Field(default_factory=Studies)
    layout: Layout | None = None
    scenarios: dict[str, Layout] = Field(default_factory=dict)
    result: Result | None = None
    comparison: Comparison | None = None
    sweep: Sweep | None = None
    tuned: Tuned | None = None
    history: tuple[Attempt, ...] = ()
    experiments: tuple[ConditionRuns, ...] = ()
