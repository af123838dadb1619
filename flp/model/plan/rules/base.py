"""What every kind of rule offers, and the data in which it tells a search what is allowed."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from flp.model.arrays import Floats
from flp.model.facilities import Facility
from flp.model.floor import ProblemData
from flp.model.layout import Fault, Layout
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.geometry import PlanGeometry


@dataclass(frozen=True)
class Location:
    """Where a facility must be. Just one of the three kinds is given.

    walls:  flat boxes, each with the edge of the facility's clear zone that may lie along it.
    near:   a box, from which the clear zone is at most `reach` away.
    inside: boxes, of which one holds the facility.
    """

    walls: list[tuple[int, Floats]] | None = None
    near: Floats | None = None
    reach: float = 0.0
    inside: Floats | None = None


class Separation(NamedTuple):
    """Bounds on the straight gap from a facility to another, or else to the nearest of some boxes."""

    facility: str
    other: str
    boxes: Floats | None
    least: float
    most: float


class Constraints:
    """All that a search must keep to, in the floor's unit. Each rule fills in its own part.

    Arrays have a row for each of the problem's names, doors included.
    """

    def __init__(self, floor: PlanGeometry, problem: ProblemData) -> None:
        self.floor = floor
        self.problem = problem
        self.facilities = [problem.facilities.get(name) or Facility(name) for name in problem.names]
        count = len(problem.names)

        self.sides = np.zeros((count, 2))  # of a machine that is not turned, or of a room as a square
        self.shortest_sides = np.zeros(count)
        self.is_room = np.zeros(count, bool)
        self.may_turn = np.zeros(count, bool)  # by a quarter
        self.most_growth = 0.0  # the share by which a room may exceed its area
        self.same_sides: list[list[int]] = []  # groups of rooms

        self.clearances = np.zeros((count, 4))  # by the facility's own sides
        self.solids = np.empty((0, 4))  # which clear zones keep out of
        self.kept_free = np.empty(
            (0, 4)
        )  # which facilities keep out of: the aisles first, and then the doors
        self.operator_depths = np.zeros(count)  # of the strip in front, which keeps out of the aisles

        self.locations: list[Location | None] = [None] * count
        self.separations: list[Separation] = []
        self.pins = Layout()

        self.door_walls = np.zeros(count)  # the wall that each room must share with a corridor or its host
        self.hosts = np.full(count, -1)  # the room that each is entered from


@dataclass
class BoardData:
    """Plain data for the browser's board, which checks a plan while it is dragged."""

    floor: dict[str, Any] = field(default_factory=dict)
    facilities: dict[str, dict[str, Any]] = field(default_factory=dict)


class Rule(ABC):
    @abstractmethod
    def faults(self, arrangement: Arrangement) -> Iterator[Fault]:
        """Each breach of this rule, in words."""

    def holds(self, arrangement: Arrangement) -> bool:
        return next(self.faults(arrangement), None) is None

    def check(self, floor: PlanGeometry, problem: ProblemData) -> None:  # noqa: B027
        """Refuse a problem that states this rule in a way that makes no sense."""

    @abstractmethod
    def constrain(self, constraints: Constraints) -> None:
        """Tell a search what this rule allows."""

    @abstractmethod
    def board_data(self, floor: PlanGeometry, problem: ProblemData) -> BoardData: ...


def fault_of(name: str, breach: str, *others: str) -> Fault:
    """`breach` completes a sentence whose subject is the facility."""
    return Fault(f"“{name}” {breach}.", (name, *others))
