"""Least and greatest gaps between things on a plan."""

from dataclasses import dataclass

from flp.model.errors import InputError, check_range
from flp.model.limits import MAX_LENGTH


@dataclass(frozen=True)
class Gap:
    """Bounds on the straight line between the two nearest edges.

    Either end names a facility, a door, a zone, or a group. A gap holds for each member of a group.
    """

    first: str
    second: str
    least: float | None = None
    most: float | None = None

    def __post_init__(self) -> None:
        pair = f"“{self.first}” and “{self.second}”"
        if self.least is None and self.most is None:
            raise InputError(f"The gap between {pair} needs a least or a greatest length.")
        if self.least is not None:
            check_range(f"The least gap between {pair}", self.least, 0, MAX_LENGTH)
            object.__setattr__(self, "least", float(self.least))
        if self.most is not None:
            check_range(f"The greatest gap between {pair}", self.most, self.least or 0, MAX_LENGTH)
            object.__setattr__(self, "most", float(self.most))
