"""The problem, its layouts and their cost."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from typing import Any, NoReturn, TypeAlias

import numpy as np

from flp.model.arrays import Floats, Ints, checked_names, checked_table, frozen
from flp.model.errors import InputError, check_range
from flp.model.floor import Floor, GridFloor, Place, describe_place
from flp.model.limits import MAX_FACILITIES, MAX_MAGNITUDE
from flp.model.settings import LinksSettings, ShapeRule

Layout: TypeAlias = Mapping[str, tuple[Place, ...]]
"""The places that each facility occupies, by its name."""

Owners: TypeAlias = Ints
"""A layout as the searches hold it: for each place, the number of its facility, or EMPTY."""

EMPTY = -1


class ReadOnlyDict(dict[str, Any]):
    """Unlike a mapping proxy, it can be pickled and sent to a cluster."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("A problem cannot be changed; make a new one with dataclasses.replace.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[type, tuple[dict[str, Any]]]:
        return ReadOnlyDict, (dict(self),)


@dataclass(frozen=True, eq=False)
class Problem:
    """Facilities, the flows between them, and a floor. Immutable, and checked when it is made.

    weights:    flow × unit cost from each facility (a row) to each (a column); negative keeps apart.
    areas:      in the floor's unit squared. A facility with no area and no footprint takes one place.
    footprints: (width, length), which gives the area too.
    pins:       places that a facility must cover; as many as it has cells fix it entirely.
    current:    today's layout. It has a cost once every facility is in it.
    """

    names: tuple[str, ...]
    weights: Floats = field(repr=False)
    floor: Floor = field(repr=False)
    areas: Mapping[str, float] = field(default_factory=dict, kw_only=True)
    footprints: Mapping[str, tuple[float, float]] = field(default_factory=dict, kw_only=True)
    pins: Layout = field(default_factory=dict, kw_only=True)
    current: Layout = field(default_factory=dict, kw_only=True, repr=False)
    shape: ShapeRule = field(default_factory=ShapeRule, kw_only=True)
    title: str = field(default="", kw_only=True)
    notes: tuple[str, ...] = field(default=(), kw_only=True)
    links_settings: LinksSettings | None = field(default=None, kw_only=True)  # published with the problem
    distances_first: bool = field(default=False, kw_only=True)  # in its QAPLIB file, which turns a .sln

    def __post_init__(self) -> None:
        if not 1 <= len(self.names) <= MAX_FACILITIES:
            raise InputError(f"A problem needs 1 to {MAX_FACILITIES:,} facilities, not {len(self.names):,}.")
        self._set("names", checked_names(self.names, "facility"))
        self._set("weights", checked_table(self.weights, self.names, "flow"))
        self._set("notes", tuple(self.notes))
        self._check_areas()
        self._check_fit()
        self._set("pins", self.checked(self.pins, "The pins"))
        self._set("current", self.checked(self.current or {}, "Today's layout"))
        for name, places in self.pins.items():
            if len(places) > (size := self.sizes[self.index[name]]):
                raise InputError(f"“{name}” is pinned to {len(places)} cells, but its area is {size}.")

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.names)}

    @cached_property
    def links(self) -> Floats:
        """The paper's symmetric link matrix: the weight of each pair, both ways added."""
        links = self.weights + self.weights.T
        np.fill_diagonal(links, 0)
        return frozen(links)

    @cached_property
    def link_count(self) -> int:
        """Unordered pairs with a weight in either direction."""
        return int(np.triu((self.weights != 0) | (self.weights.T != 0), 1).sum())

    @cached_property
    def total_weight(self) -> float:
        return math.fsum(self.weights[self.weights != 0].tolist())

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        """The number of places that each facility covers."""
        if not isinstance(self.floor, GridFloor):
            return (1,) * len(self.names)
        side = self.floor.cell_size
        return tuple(cells_for(self.areas.get(name), self.footprints.get(name), side) for name in self.names)

    @cached_property
    def has_blocks(self) -> bool:
        return max(self.sizes) > 1

    @cached_property
    def current_cost(self) -> float | None:
        return self.cost(self.current) if len(self.current) == len(self.names) else None

    @cached_property
    def key(self) -> str:
        """A digest of all that decides which layouts are allowed and what they cost; not of the names."""
        floor = self.floor
        digest = hashlib.sha256(self.weights.tobytes())
        if isinstance(floor, GridFloor):
            digest.update(repr((floor.cells, floor.cell_size, floor.metric, floor.exponent)).encode())
        else:
            digest.update(repr(floor.places).encode() + floor.distances.tobytes())
        shape = (float(self.shape.limit), self.shape.rectangles, float(self.shape.max_aspect))
        facilities = [(self.footprints.get(name), self.pins.get(name)) for name in self.names]
        digest.update(ascii((self.sizes, facilities, shape)).encode())
        return digest.hexdigest()[:16]

    def cost(self, layout: Mapping[str, Iterable[Any]]) -> float:
        """Σ weight × distance over all ordered pairs of facilities."""
        return float((self.weights * self.separations(layout)).sum())

    def separations(self, layout: Mapping[str, Iterable[Any]]) -> Floats:
        """The distance from each facility to each in a layout that holds them all."""
        layout = self.checked(layout, "The layout")
        for name in self.names:
            if name not in layout:
                raise InputError(f"The layout has no place for “{name}”.")
        return self.floor.separations([[self.floor.index[p] for p in layout[name]] for name in self.names])

    def owners_cost(self, owners: Owners) -> float:
        return float((self.weights * self.owners_separations(owners)).sum())

    def owners_separations(self, owners: Owners) -> Floats:
        if self.has_blocks:
            return self.floor.separations(self._groups(owners))
        return self.floor.between(np.argsort(owners)[len(owners) - len(self.names) :])

    def encode(self, layout: Layout) -> Owners:
        owners = np.full(len(self.floor.places), EMPTY)
        for name, places in layout.items():
            owners[[self.floor.index[place] for place in places]] = self.index[name]
        return owners

    def decode(self, owners: Owners) -> Layout:
        places = self.floor.places
        groups = zip(self.names, self._groups(owners), strict=True)
        return {name: tuple(places[number] for number in group) for name, group in groups if group}

    def checked(self, layout: Mapping[str, Iterable[Any]], subject: str) -> Layout:
        """A whole or partial layout in canonical form: known names, real places, no overlap."""
        taken: dict[Place, str] = {}
        for name, places in layout.items():
            self._check_known(name, subject)
            if isinstance(places, str) or not isinstance(places, Iterable):
                raise InputError(f"{subject}: “{name}” needs a list of places.")
            for count, place in enumerate((_place(entry, name, subject) for entry in places), start=1):
                where = describe_place(place)
                if place not in self.floor.index:
                    raise InputError(
                        f"{subject}: “{name}” is at {where}, which is not a place on this floor."
                    )
                if place in taken:
                    raise InputError(f"{subject}: “{taken[place]}” and “{name}” are both at {where}.")
                if count > 1 and not self.has_blocks:
                    raise InputError(f"{subject}: “{name}” has several places, but its area is one place.")
                taken[place] = name
        groups: dict[str, list[Place]] = {name: [] for name in self.names}
        for place in sorted(taken, key=self.floor.index.__getitem__):
            groups[taken[place]].append(place)
        return ReadOnlyDict({name: tuple(group) for name, group in groups.items() if group})

    def _groups(self, owners: Owners) -> list[list[int]]:
        groups: list[list[int]] = [[] for _ in self.names]
        for place, owner in enumerate(owners.tolist()):
            if owner != EMPTY:
                groups[owner].append(place)
        return groups

    def _set(self, attribute: str, value: object) -> None:
        object.__setattr__(self, attribute, value)

    def _check_known(self, name: str, subject: str) -> None:
        if name not in self.index:
            raise InputError(f"{subject}: there is no facility called “{name}”.")

    def _check_areas(self) -> None:
        for name, area in self.areas.items():
            self._check_known(name, "The areas")
            check_range(f"The area of “{name}”", area, 1e-9, MAX_MAGNITUDE)
        for name, sides in self.footprints.items():
            self._check_known(name, "The widths and lengths")
            for label, side in zip(("width", "length"), sides, strict=True):
                check_range(f"The {label} of “{name}”", side, 1e-6, 1e7)
        self._set("areas", ReadOnlyDict({name: float(area) for name, area in self.areas.items()}))
        footprints = {
            name: (float(width), float(length)) for name, (width, length) in self.footprints.items()
        }
        self._set("footprints", ReadOnlyDict(footprints))

    def _check_fit(self) -> None:
        needed, room = sum(self.sizes), len(self.floor.places)
        if needed <= room:
            return
        if not self.has_blocks:
            raise InputError(
                f"There are {needed:,} facilities but only {room:,} places on the floor. "
                f"Add at least {needed - room:,} more."
            )
        raise InputError(
            f"The areas do not fit: they need {needed:,} cells and the floor has {room:,}, "
            f"{needed - room:,} too few. Enlarge the floor or its cells, or shrink the areas by "
            f"{math.ceil(100 * (1 - room / needed))}%."
        )


def footprint_cells(footprint: tuple[float, float], cell_size: float) -> tuple[int, int]:
    """Width and length in whole cells, rounded up so that the machine fits."""
    width, length = (max(1, math.ceil(side / cell_size - 1e-9)) for side in footprint)
    return width, length


def cells_for(area: float | None, footprint: tuple[float, float] | None, cell_size: float) -> int:
    if footprint is not None:
        return math.prod(footprint_cells(footprint, cell_size))
    return 1 if area is None else max(1, math.floor(area / cell_size**2 + 0.5))


def _place(entry: Any, name: str, subject: str) -> Place:
    if isinstance(entry, str):
        return entry
    cell = tuple(entry) if isinstance(entry, Iterable) else ()
    if len(cell) != 2 or not all(isinstance(part, Integral) for part in cell):
        raise InputError(f"{subject}: a place of “{name}” is {entry}, not a name or a (row, column) pair.")
    return int(cell[0]), int(cell[1])
