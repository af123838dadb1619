"""Format version 1. Frozen: its keys and defaults are what released files and links mean."""

from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Discriminator, Field, Tag

Layout = dict[str, tuple[tuple[int, int] | str, ...]]
Costs = tuple[float, ...]


class Document(BaseModel):
    """A misspelt key is refused, since ignoring it would silently change the problem."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


class Grid(Document):
    cells: tuple[str, ...]
    cell_size: float = 1.0
    unit: str = ""
    metric: str = "rectilinear"
    power: float = 2.0


class Table(Document):
    places: tuple[str, ...]
    distances: list[list[float]]
    unit: str = ""


def _floor_kind(floor: Any) -> str:
    return "table" if isinstance(floor, dict) and "distances" in floor else "grid"


class Shape(Document):
    limit: float = 1.4
    rectangles: bool = False
    max_aspect: float = 3.0


class Links(Document):
    alpha: float = 0.2
    step: float = 0.1
    buffer: float = 0.05
    max_steps: int = 2000
    recentre: bool = True
    angle: float = 5.0
    snapping: str = "nearest"


class Anneal(Document):
    acceptance: float = 0.8
    cooling: float = 0.9
    temperatures: int = 100
    trials: int = 10


class Problem(Document):
    title: str = ""
    notes: tuple[str, ...] = ()
    facilities: tuple[str, ...] = Field(max_length=1_000)
    flows: dict[str, dict[str, float]]
    floor: Annotated[
        Annotated[Grid, Tag("grid")] | Annotated[Table, Tag("table")], Discriminator(_floor_kind)
    ]
    areas: dict[str, float] = {}
    footprints: dict[str, tuple[float, float]] = {}
    pins: Layout = {}
    current: Layout = {}
    shape: Shape = Field(default_factory=Shape)
    links_settings: Links | None = None
    distances_first: bool = False


class Settings(Document):
    method: str = "auto"
    start: str | None = None
    runs: int | None = None
    seconds: float | None = None
    target: float | None = None
    seed: int = 0
    links: Links | None = None
    anneal: Anneal = Field(default_factory=Anneal)


class Axis(Document):
    parameter: str
    low: float
    high: float
    count: int = 7


class SweepPlan(Document):
    x: Axis = Field(default_factory=lambda: Axis(parameter="alpha", low=0.05, high=0.95))
    y: Axis = Field(default_factory=lambda: Axis(parameter="buffer", low=0.0, high=0.12))
    runs: int = 20
    method: str = "craft"


class ExperimentPlan(Document):
    samples: tuple[str, ...] = ("chan-tansri-9", "el-baz-12", "kazerooni-24", "nugent-30")
    floors: tuple[str, ...] = ("row", "square", "ring")
    runs: int = 100


class Studies(Document):
    runs: int = 100
    extra_starts: tuple[str, ...] = ()
    sweep: SweepPlan = Field(default_factory=SweepPlan)
    experiment: ExperimentPlan = Field(default_factory=ExperimentPlan)


class Result(Document):
    layout: Layout
    cost: float
    costs: Costs
    seconds: float
    settings: Settings
    stopped: str
    problem_key: str
    lower_bound: float | None = None
    proof: str | None = None
    alternatives: tuple[Layout, ...] = ()
    notes: tuple[str, ...] = ()


class RoutineRuns(Document):
    start: str
    method: str
    costs: Costs
    seconds: float
    best: Layout


class Comparison(Document):
    problem_key: str
    settings: Settings
    routines: tuple[RoutineRuns, ...]


class Sweep(Document):
    problem_key: str
    plan: SweepPlan
    settings: Settings
    costs: tuple[Costs, ...] = ()


class Tuned(Document):
    problem_key: str
    seed: int
    winner: Links
    paper: Links
    winner_costs: Costs
    paper_costs: Costs
    random_costs: Costs


class Attempt(Document):
    problem_key: str
    origin: str
    settings: Settings
    method: str
    runs: int
    mean: float
    error: float
    best: float


class ConditionRuns(Document):
    sample: str
    floor: str
    comparison: Comparison


class Project(Document):
    problem: Problem
    settings: Settings = Field(default_factory=Settings)
    studies: Studies = Field(default_factory=Studies)
    layout: Layout | None = None
    scenarios: dict[str, Layout] = {}
    result: Result | None = None
    comparison: Comparison | None = None
    sweep: Sweep | None = None
    tuned: Tuned | None = None
    history: tuple[Attempt, ...] = ()
    experiments: tuple[ConditionRuns, ...] = ()
