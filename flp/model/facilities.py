"""What each facility is, and what it asks of its place."""

import math
from dataclasses import dataclass

from flp.model.errors import InputError, check_range
from flp.model.limits import MAX_MAGNITUDE

OUTSIDE_WALL = "outside wall"
USUAL_ASPECT = 3.0
UNSIZED = (1.0, 1.0)  # the sides, on a plan floor, of a facility that has been given no size


@dataclass(frozen=True)
class Needs:
    """Lengths are in the floor's unit. Only `group` and `move_cost` count on floors other than a plan.

    rotate:     whether a machine may turn by 90°.
    max_aspect: of a room's long side to its short one; `min_side` limits the short one.
    clearance:  the least gap, along x or along y, to another facility, an obstacle or a wall.
    at:         the zone or the door at which it must be, or OUTSIDE_WALL.
    """

    rotate: bool = True
    max_aspect: float = USUAL_ASPECT
    min_side: float = 0.0
    clearance: float = 0.0
    at: str = ""
    group: str = ""
    move_cost: float = 0.0


@dataclass(frozen=True)
class Facility:
    """A machine has a footprint, (side along x, side along y) when it is not turned. A room has an area."""

    name: str
    area: float | None = None
    footprint: tuple[float, float] | None = None
    needs: Needs = Needs()

    def __post_init__(self) -> None:
        name, needs = self.name, self.needs
        if self.area is not None:
            check_range(f"The area of “{name}”", self.area, 1e-9, MAX_MAGNITUDE)
        if self.footprint is not None:
            for label, side in zip(("width", "length"), self.footprint, strict=True):
                check_range(f"The {label} of “{name}”", side, 1e-6, 1e7)
        if needs is Facility.needs:
            return
        check_range(f"The aspect limit of “{name}”", needs.max_aspect, 1, 1e9)
        check_range(f"The least side of “{name}”", needs.min_side, 0, 1e7)
        check_range(f"The clearance of “{name}”", needs.clearance, 0, 1e7)
        check_range(f"The move cost of “{name}”", needs.move_cost, 0, MAX_MAGNITUDE)
        if self.is_room and needs.min_side**2 > self.floor_area * (1 + 1e-9):
            raise InputError(
                f"“{name}” has an area of {self.floor_area:g}, but even a square with its least side of "
                f"{needs.min_side:g} takes {needs.min_side**2:g}."
            )

    @property
    def is_room(self) -> bool:
        return self.footprint is None and self.area is not None

    @property
    def floor_area(self) -> float:
        return math.prod(self.sides) if self.area is None or self.footprint else self.area

    @property
    def sides(self) -> tuple[float, float]:
        """Of a machine that is not turned, or of a room as a square."""
        return self.footprint or (UNSIZED if self.area is None else (math.sqrt(self.area),) * 2)

    @property
    def shortest_side(self) -> float:
        """The least that either side may be."""
        if not self.is_room:
            return min(self.sides)
        least = max(self.needs.min_side, math.sqrt(self.floor_area / self.needs.max_aspect))
        return min(least, self.sides[0])


def footprint_cells(footprint: tuple[float, float], cell_size: float) -> tuple[int, int]:
    """Width and length in whole cells, rounded up so that the machine fits."""
    width, length = (max(1, math.ceil(side / cell_size - 1e-9)) for side in footprint)
    return width, length


def cells_for(area: float | None, footprint: tuple[float, float] | None, cell_size: float) -> int:
    if footprint is not None:
        return math.prod(footprint_cells(footprint, cell_size))
    return 1 if area is None else max(1, math.floor(area / cell_size**2 + 0.5))
