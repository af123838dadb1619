"""What each facility is, and what it asks of its place."""

import math
import re
from dataclasses import dataclass
from typing import NamedTuple

from flp.model.errors import InputError, check_choice, check_range
from flp.model.limits import MAX_LENGTH, MAX_MAGNITUDE

OUTSIDE_WALL = "outside wall"
UNSIZED = (1.0, 1.0)  # the sides, on a plan floor, of a facility that has been given no size
ROUNDING = 1e-9  # of a figure: what arithmetic may have added to it or taken from it

# A machine's own sides. At a rotation of 0 they face west, south, east and north.
SIDES = ("left", "front", "right", "back")
LEFT, FRONT, RIGHT, BACK = range(4)

_COPY = re.compile(r"(.+) #\d+")


class RoomShape(NamedTuple):
    max_aspect: float  # of its long side to its short one
    min_side: float
    most_growth: float  # the share by which it may exceed its area, where that closes a gap


USUAL_SHAPE = RoomShape(max_aspect=3.0, min_side=0.0, most_growth=0.0)


@dataclass(frozen=True)
class Needs:
    """Lengths are in the floor's unit. Only `group` and `move_cost` count on floors other than a plan.

    rotate:       whether a machine may turn by 90°.
    max_aspect:   of a room's long side to its short one; `min_side` limits the short one.
    clearance:    the least gap, along x or along y, to another facility, an obstacle or a wall.
                  A machine's front, back and side clearances replace it where they are given.
    at:           the zone or the door at which it must be, or OUTSIDE_WALL.
    loads_in:     the one of SIDES at which loads arrive. They leave there too, unless `loads_out` is given.
    entered_from: the room through which this room is reached, in place of a corridor.
    """

    rotate: bool = True
    max_aspect: float | None = None
    min_side: float | None = None
    clearance: float = 0.0
    at: str = ""
    group: str = ""
    move_cost: float = 0.0
    front_clearance: float | None = None
    back_clearance: float | None = None
    side_clearance: float | None = None
    loads_in: str = ""
    loads_out: str = ""
    entered_from: str = ""

    @property
    def has_sides(self) -> bool:
        """Whether any need tells one side from another."""
        clearances = self.front_clearance, self.back_clearance, self.side_clearance
        return bool(self.loads_in or self.loads_out) or clearances != (None, None, None)

    def check(self, name: str) -> None:
        if self.rotate not in (True, False):
            raise InputError(f"“rotate” of “{name}” must be True or False, not “{self.rotate}”.")
        if self.max_aspect is not None:
            check_range(f"The aspect limit of “{name}”", self.max_aspect, 1, 1e9)
        lengths = {
            "least side": self.min_side,
            "front clearance": self.front_clearance,
            "back clearance": self.back_clearance,
            "side clearance": self.side_clearance,
        }
        for label, length in lengths.items():
            if length is not None:
                check_range(f"The {label} of “{name}”", length, 0, MAX_LENGTH)
        check_range(f"The clearance of “{name}”", self.clearance, 0, MAX_LENGTH)
        check_range(f"The move cost of “{name}”", self.move_cost, 0, MAX_MAGNITUDE)
        for need in ("at", "group", "entered_from"):
            if not isinstance(text := getattr(self, need), str):
                raise InputError(f"“{need}” of “{name}” must be a name, not {text}.")
        for label, side in (("arrive at", self.loads_in), ("leave", self.loads_out)):
            if side != "":
                check_choice(f"The side at which loads {label} “{name}”", side, SIDES)


NO_NEEDS = Needs()


@dataclass(frozen=True)
class Facility:
    """A machine has a footprint, (side along x, side along y) when it is not turned. A room has an area.

    `usual_shape` limits a room whose needs do not.
    """

    name: str
    area: float | None = None
    footprint: tuple[float, float] | None = None
    needs: Needs = NO_NEEDS
    usual_shape: RoomShape = USUAL_SHAPE

    def __post_init__(self) -> None:
        name = self.name
        if self.area is not None:
            check_range(f"The area of “{name}”", self.area, 1e-9, MAX_MAGNITUDE)
        if self.footprint is not None:
            for label, side in zip(("width", "length"), self.footprint, strict=True):
                check_range(f"The {label} of “{name}”", side, 1e-6, MAX_LENGTH)
        if self.needs is NO_NEEDS:
            return
        self.needs.check(name)
        if self.is_room and self.min_side**2 > self.floor_area * (1 + ROUNDING):
            raise InputError(
                f"“{name}” has an area of {self.floor_area:g}, but even a square with its least side of "
                f"{self.min_side:g} takes {self.min_side**2:g}."
            )

    @property
    def is_room(self) -> bool:
        return self.footprint is None and self.area is not None

    @property
    def floor_area(self) -> float:
        if self.footprint or self.area is None:
            return math.prod(self.sides)
        return self.area

    @property
    def sides(self) -> tuple[float, float]:
        """Of a machine that is not turned, or of a room as a square."""
        if self.footprint:
            return self.footprint
        if self.area is None:
            return UNSIZED
        return math.sqrt(self.area), math.sqrt(self.area)

    @property
    def max_aspect(self) -> float:
        return self.needs.max_aspect or self.usual_shape.max_aspect

    @property
    def min_side(self) -> float:
        if self.needs.min_side is not None:
            return self.needs.min_side
        return min(self.usual_shape.min_side, math.sqrt(self.floor_area))

    @property
    def shortest_side(self) -> float:
        """The least that either side may be."""
        if not self.is_room:
            return min(self.sides)
        least = max(self.min_side, math.sqrt(self.floor_area / self.max_aspect))
        return min(least, self.sides[0])

    @property
    def has_front(self) -> bool:
        """Whether half a turn makes a difference to it."""
        return not self.is_room and self.needs.has_sides

    @property
    def clearances(self) -> tuple[float, ...]:
        """On each of SIDES."""
        needs = self.needs
        if not self.has_front:
            return (needs.clearance,) * len(SIDES)
        given = needs.side_clearance, needs.front_clearance, needs.side_clearance, needs.back_clearance
        return tuple(needs.clearance if each is None else each for each in given)

    @property
    def operator_depth(self) -> float:
        """Of the operator's place, which is the strip in front. It is 0 where there is none."""
        return 0.0 if self.is_room else self.needs.front_clearance or 0.0

    @property
    def sides_in(self) -> tuple[int, ...]:
        """The sides at any of which loads may arrive."""
        if self.is_room:
            return FRONT, BACK, LEFT, RIGHT
        if self.needs.loads_in:
            return (SIDES.index(self.needs.loads_in),)
        if self.operator_depth:
            return (FRONT,)
        along_x, along_y = self.sides
        if along_x == along_y:
            return FRONT, BACK, LEFT, RIGHT
        return (FRONT, BACK) if along_x > along_y else (LEFT, RIGHT)

    @property
    def sides_out(self) -> tuple[int, ...]:
        if self.needs.loads_out and not self.is_room:
            return (SIDES.index(self.needs.loads_out),)
        return self.sides_in

    @property
    def original(self) -> str:
        return original_of(self.name)


def original_of(name: str) -> str:
    """The name that a facility shares with its copies, such as "Exam" for "Exam #2".

    Empty if it is no copy.
    """
    match = _COPY.fullmatch(name)
    return match[1] if match else ""


def footprint_cells(footprint: tuple[float, float], cell_size: float) -> tuple[int, int]:
    """Width and length in whole cells, rounded up so that the machine fits."""
    width, length = (max(1, math.ceil(side / cell_size - ROUNDING)) for side in footprint)
    return width, length


def cells_for(area: float | None, footprint: tuple[float, float] | None, cell_size: float) -> int:
    if footprint is not None:
        return math.prod(footprint_cells(footprint, cell_size))
    if area is None:
        return 1
    return max(1, math.floor(area / cell_size**2 + 0.5))
