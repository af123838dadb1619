"""Layouts: the places that each facility occupies, and the rules that one breaks."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NoReturn, TypeAlias

Cell: TypeAlias = tuple[int, int]
"""(row, column) on a grid, from 0."""

Rectangle: TypeAlias = tuple[float, float, float, float]
"""(x, y, width, length): the lower left corner, the side along x and the side along y."""

Point: TypeAlias = tuple[float, float]

Place: TypeAlias = Any
"""A Cell, a name in a table of distances, or a Rectangle. Only the floor looks into one."""

Layout: TypeAlias = Mapping[str, tuple[Place, ...]]


class ReadOnlyDict(dict[str, Any]):
    """Unlike a mapping proxy, it can be pickled and sent to a cluster."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("A problem cannot be changed; make a new one with dataclasses.replace.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)


class TodaysLayout(ReadOnlyDict):
    """Today's layout on a floor with planned aisles, which are not there for it."""


class LayoutWithAisles(ReadOnlyDict):
    """A layout for which the solver laid aisles. They belong to it, since its cost runs along them."""

    def __init__(self, places: Layout, aisles: Iterable[Rectangle]) -> None:
        super().__init__(places)
        self.aisles = tuple(aisles)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LayoutWithAisles) and self.aisles == other.aisles and super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __reduce__(self) -> tuple[Any, ...]:
        return LayoutWithAisles, (dict(self), self.aisles)


def laid_aisles(layout: Mapping[str, Any]) -> tuple[Rectangle, ...]:
    return layout.aisles if isinstance(layout, LayoutWithAisles) else ()


def with_aisles(places: Layout, aisles: Iterable[Rectangle]) -> Layout:
    return LayoutWithAisles(places, laid) if (laid := tuple(aisles)) else ReadOnlyDict(places)


def renamed(by_name: Mapping[str, Any], renames: Mapping[str, str]) -> Mapping[str, Any]:
    """The entries of the facilities that remain, under their new names."""
    kept = {renames[name]: value for name, value in by_name.items() if name in renames}
    return with_aisles(kept, laid_aisles(by_name))


@dataclass(frozen=True)
class Fault:
    """A broken rule, the facilities that break it, and where to look if that is not simply at them."""

    sentence: str
    names: tuple[str, ...] = ()
    where: Rectangle | None = None
