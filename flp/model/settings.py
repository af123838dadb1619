"""Parameters of the starts and searches. Each checks itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from flp.model.errors import check_choice, check_range

STARTS = ("random", "links", "rotlinks", "spectral")
METHODS = ("auto", "craft", "anneal")
SNAPPINGS = ("nearest", "optimal")
UNIT_FORCES = ("strongest", "one")  # readings of the force that moves an object by one step
MAX_RUNS = 1_000_000
MAX_SEED = 2**53 - 1  # the largest whole number that a browser holds exactly

LABELS = {  # of the parameters below, inside a sentence
    "alpha": "α",
    "step": "step",
    "buffer": "buffer zone",
    "max_steps": "step limit",
    "recentre": "centred",
    "angle": "rotation angle",
    "snapping": "snapping",
    "unit_force": "unit force",
    "acceptance": "first acceptance",
    "cooling": "cooling factor",
    "temperatures": "temperatures",
    "trials": "trials per facility",
    "limit": "shape limit",
    "rectangles": "rectangles only",
    "max_aspect": "aspect ratio limit",
}


@dataclass(frozen=True)
class LinksSettings:
    """How the scatter plot is made and put on the floor. Step and buffer are shares of the plane's side."""

    alpha: float = 0.2
    step: float = 0.1
    buffer: float = 0.05
    max_steps: int = 2000
    recentre: bool = True  # False follows the paper to the letter, and lets the plot drift
    angle: float = 5.0  # degrees between the rotations that RotLinks tries
    snapping: str = "nearest"
    unit_force: str = UNIT_FORCES[0]

    def __post_init__(self) -> None:
        check_range("Alpha", self.alpha, 0, 1)
        check_range("The step (a share of the plane)", self.step, 0.001, 1)
        check_range("The buffer zone (a share of the plane)", self.buffer, 0, 0.5)
        check_range("The step limit", self.max_steps, 1, 100_000, whole=True)
        check_range("The rotation angle", self.angle, 0.5, 360)
        check_choice("Snapping", self.snapping, SNAPPINGS)
        check_choice("The unit force", self.unit_force, UNIT_FORCES)


@dataclass(frozen=True)
class AnnealSettings:
    """The annealing schedule; the defaults are the paper's."""

    acceptance: float = 0.8  # the chance of taking an average worsening at the first temperature
    cooling: float = 0.9
    temperatures: int = 100
    trials: int = 10  # exchanges tried at each temperature, per facility

    def __post_init__(self) -> None:
        check_range("The first acceptance probability", self.acceptance, 0.001, 0.999)
        check_range("The cooling factor", self.cooling, 0.01, 0.9999)
        check_range("The number of temperatures", self.temperatures, 1, 10_000, whole=True)
        check_range("The number of trials per facility", self.trials, 1, 1_000, whole=True)


@dataclass(frozen=True)
class ShapeRule:
    """Which shapes a facility of several cells may take."""

    limit: float = 1.4  # on perimeter / (4 √area), which is 1 for a square
    rectangles: bool = False
    max_aspect: float = 3.0  # of a rectangle's long side to its short one, where `rectangles` is set

    def __post_init__(self) -> None:
        check_range("The shape limit", self.limit, 1, 10)
        check_range("The aspect ratio limit", self.max_aspect, 1, 100)


@dataclass(frozen=True)
class Settings:
    """Everything that decides a result, apart from the problem."""

    method: str = "auto"
    start: str | None = None  # None leaves it to the method
    runs: int | None = None
    seconds: float | None = None
    target: float | None = None
    seed: int = 0
    links: LinksSettings | None = None  # None takes the problem's own, or derives them from it
    anneal: AnnealSettings = field(default_factory=AnnealSettings)
    max_moves: int | None = None  # of facilities that may stand elsewhere than today

    def __post_init__(self) -> None:
        check_choice("The method", self.method, METHODS)
        check_range("The seed", self.seed, 0, MAX_SEED, whole=True)
        if self.start is not None:
            check_choice("The start", self.start, STARTS)
        if self.runs is not None:
            check_range("The number of runs", self.runs, 1, MAX_RUNS, whole=True)
        if self.seconds is not None:
            check_range("The time limit in seconds", self.seconds, 0.001, 604_800)
        if self.max_moves is not None:
            check_range("The limit on moves", self.max_moves, 0, MAX_RUNS, whole=True)
        if self.target is not None:
            check_range("The target cost", self.target, -1e300, 1e300)

    def with_parameters(self, parameters: Mapping[str, Any]) -> "Settings":
        """With some parameters of Links and annealing changed. For those of Links, `links` must be set."""
        anneal = {name: value for name, value in parameters.items() if hasattr(self.anneal, name)}
        links = {name: value for name, value in parameters.items() if name not in anneal}
        return replace(
            self,
            links=replace(self.links, **links) if self.links else None,
            anneal=replace(self.anneal, **anneal),
        )
