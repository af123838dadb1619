"""A layout: where each facility stands, how it is turned, and the aisles that were laid for it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from flp.model.read_only import ReadOnlyDict

Cell: TypeAlias = tuple[int, int]
"""(row, column) on a grid, from 0."""

Rectangle: TypeAlias = tuple[float, float, float, float]
"""(x, y, width, length): the lower left corner, the side along x and the side along y."""

Point: TypeAlias = tuple[float, float]

Place: TypeAlias = Any
"""A Cell, a name in a table of distances, or a Rectangle. Only the floor looks into one."""

Places: TypeAlias = Mapping[str, Iterable[Place]]
"""Each facility's places by its name: a Layout, or a plain mapping that a user has written."""

ROTATIONS = (0, 90, 180, 270)


class Position(tuple[Place, ...]):
    """One facility's places, and its rotation in degrees, anticlockwise. That is None where none is given.

    A position also remembers its layout's aisles, and whether that layout is today's. So a program that
    copies a layout with `dict(layout)` loses nothing that decides its cost.
    """

    rotation: int | None = None
    aisles: tuple[Rectangle, ...] = ()
    is_today: bool = False

    @classmethod
    def turned(cls, places: Iterable[Place], rotation: int | None) -> Position:
        position = cls(places)
        position.rotation = rotation
        return position

    def __eq__(self, other: object) -> bool:
        return tuple.__eq__(self, other) is True and are_turned_alike(self, other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = tuple.__hash__


def rotation_of(places: object) -> int | None:
    return places.rotation if isinstance(places, Position) else None


def are_turned_alike(first: object, second: object) -> bool:
    """True also where one of the two rotations is not given."""
    rotations = rotation_of(first), rotation_of(second)
    return None in rotations or rotations[0] == rotations[1]


class Layout(ReadOnlyDict[Position]):
    """A read-only mapping from each facility's name to its places. It may lack some facilities.

    rotations: degrees by name, anticlockwise: 0, 90, 180 or 270. Only a plan has them.
    aisles:    those that the solver laid. They belong to the layout, since its cost runs along them.
    is_today:  whether it is measured on the floor as that is built today, without planned aisles.
    """

    def __init__(
        self,
        places: Places | None = None,
        *,
        rotations: Mapping[str, int] | None = None,
        aisles: Iterable[Rectangle] = (),
        is_today: bool = False,
    ) -> None:
        self.aisles = tuple(aisles)
        self.is_today = is_today
        rotations = rotations or {}
        positions = {}
        for name, own in (places or {}).items():
            position = Position.turned(own, rotations.get(name, rotation_of(own)))
            position.aisles = self.aisles
            position.is_today = is_today
            positions[name] = position
        super().__init__(positions)

    @classmethod
    def of(cls, places: Places) -> Layout:
        """A layout as it is. A plain mapping gets what its positions remember of their layout."""
        if isinstance(places, Layout):
            return places
        positions = [each for each in places.values() if isinstance(each, Position)]
        aisles = next((each.aisles for each in positions if each.aisles), ())
        are_todays = [each.is_today for each in positions]
        is_today = bool(places) and sum(are_todays) == len(places)
        return cls(places, aisles=aisles, is_today=is_today)

    @property
    def rotations(self) -> dict[str, int]:
        return {name: each.rotation for name, each in self.items() if each.rotation is not None}

    @property
    def key(self) -> tuple[object, ...]:
        """A hashable value that is equal for equal layouts."""
        entries = tuple((name, tuple(each), each.rotation) for name, each in self.items())
        return entries, self.aisles, self.is_today

    def with_places(self, places: Places) -> Layout:
        """The layout with these facilities in place of its own."""
        return Layout(places, aisles=self.aisles, is_today=self.is_today)

    def updated(self, places: Places) -> Layout:
        """The layout with these facilities moved or added."""
        return self.with_places({**self, **places})

    def only(self, names: Iterable[str]) -> Layout:
        return self.with_places({name: self[name] for name in names if name in self})

    def renamed(self, renames: Mapping[str, str]) -> Layout:
        """The facilities that remain, under their new names."""
        return self.with_places({renames[name]: each for name, each in self.items() if name in renames})

    def with_aisles(self, aisles: Iterable[Rectangle]) -> Layout:
        return Layout(self, aisles=aisles, is_today=self.is_today)

    def as_today(self) -> Layout:
        return Layout(self, aisles=self.aisles, is_today=True)

    def as_proposal(self) -> Layout:
        return Layout(self, aisles=self.aisles)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, dict) or not dict.__eq__(self, other):
            return False
        return self.aisles == Layout.of(other).aisles

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __reduce__(self) -> tuple[Any, ...]:
        return Layout, (dict(self),), vars(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        for position in self.values():
            vars(position).update(state)


@dataclass(frozen=True)
class Fault:
    """A broken rule, the facilities that break it, and where to look if that is not simply at them."""

    sentence: str
    names: tuple[str, ...] = ()
    where: Rectangle | None = None
