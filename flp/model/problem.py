"""The problem, its layouts and their cost."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from flp.model.arrays import Floats, checked_names, checked_table, frozen
from flp.model.background import Background
from flp.model.errors import InputError, check_choice
from flp.model.facilities import Facility, Needs
from flp.model.floor import Floor
from flp.model.forecast import RESCALED, Forecast
from flp.model.layout import Fault, Layout, ReadOnlyDict
from flp.model.limits import MAX_FACILITIES
from flp.model.money import Money
from flp.model.scene import Scene
from flp.model.settings import UNIT_FORCES, LinksSettings, ShapeRule

RATINGS = ("A", "E", "I", "O", "U", "X")


@dataclass(frozen=True, eq=False)
class Problem:
    """Facilities, the flows between them, and a floor. Immutable, and checked when it is made.

    weights:    flow × unit cost from each facility (a row) to each (a column); negative keeps apart.
    areas:      in the floor's unit squared. A facility with no area and no footprint takes one place.
    footprints: (width, length), which gives the area too.
    needs:      clearance and the like, as Needs or as a dict of its fields.
    ratings:    (name, name, letter) from a REL chart. They explain the weights, and add nothing to them.
    pins:       places that a facility must cover; as many as it has cells fix it entirely.
    current:    today's layout. It has a cost once every facility is in it.
    background: the user's own drawing, to show beneath a plan.
    forecast:   the cases and products that the weights are made of. It follows a change of the weights.
    """

    names: tuple[str, ...]
    weights: Floats = field(repr=False)
    floor: Floor = field(repr=False)
    areas: Mapping[str, float] = field(default_factory=dict, kw_only=True)
    footprints: Mapping[str, tuple[float, float]] = field(default_factory=dict, kw_only=True)
    needs: Mapping[str, Needs] = field(default_factory=dict, kw_only=True)
    ratings: tuple[tuple[str, str, str], ...] = field(default=(), kw_only=True, repr=False)
    pins: Layout = field(default_factory=dict, kw_only=True)
    current: Layout = field(default_factory=dict, kw_only=True, repr=False)
    shape: ShapeRule = field(default_factory=ShapeRule, kw_only=True)
    background: Background | None = field(default=None, kw_only=True, repr=False)
    money: Money = field(default_factory=Money, kw_only=True)
    forecast: Forecast | None = field(default=None, kw_only=True, repr=False)
    title: str = field(default="", kw_only=True)
    notes: tuple[str, ...] = field(default=(), kw_only=True)
    links_settings: LinksSettings | None = field(default=None, kw_only=True)  # published with the problem
    unit_force: str = field(default=UNIT_FORCES[0], kw_only=True)  # of the Links settings derived for it
    distances_first: bool = field(default=False, kw_only=True)  # in its QAPLIB file, which turns a .sln

    def __post_init__(self) -> None:
        if not 1 <= len(self.names) <= MAX_FACILITIES:
            raise InputError(f"A problem needs 1 to {MAX_FACILITIES:,} facilities, not {len(self.names):,}.")
        self._set("names", checked_names(self.names, "facility"))
        self._set("weights", checked_table(self.weights, self.names, "flow"))
        self._set("notes", tuple(self.notes))
        check_choice("The unit force", self.unit_force, UNIT_FORCES)
        self._check_facilities()
        self._check_ratings()
        self._match_forecast()
        self._check_entries(self.pins, "The pins")
        self._set("pins", {name: tuple(places) for name, places in self.pins.items()})
        self.floor.check(self)
        self._set("pins", self.checked(self.pins, "The pins"))
        self._set("current", self.floor.as_today(self.checked(self.current or {}, "Today's layout")))

    @cached_property
    def facilities(self) -> dict[str, Facility]:
        """Those that need a place: all names but the floor's own doors."""
        return {
            name: Facility(
                name, self.areas.get(name), self.footprints.get(name), self.needs.get(name, Facility.needs)
            )
            for name in self.names
            if name not in self.floor.ends
        }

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
        return tuple(map(self.floor.places_for, self.facilities.values()))

    @cached_property
    def has_blocks(self) -> bool:
        return max(self.sizes) > 1

    @cached_property
    def current_cost(self) -> float | None:
        return self.cost(self.current) if self.is_whole(self.current) else None

    @cached_property
    def key(self) -> str:
        """A digest of all that decides which layouts are allowed and what they cost; not of the names."""
        charges = [
            (self.index[name], charge, self.current[name]) for name, charge in self.move_charges.items()
        ]
        moves = ascii(sorted(charges)).encode() if charges else b""
        return hashlib.sha256(self.weights.tobytes() + self.floor.digest(self) + moves).hexdigest()[:16]

    @cached_property
    def on_cells(self) -> Problem:
        """The problem as the paper's methods take it: itself, unless its floor is a plan."""
        return self.floor.on_cells(self)

    @property
    def floor_in_words(self) -> str:
        return self.floor.in_words(self)

    def cost(self, layout: Mapping[str, Iterable[Any]]) -> float:
        """Σ weight × distance over all ordered pairs of facilities."""
        return self.unchecked_cost(self.whole(layout, "The layout"))

    def unchecked_cost(self, layout: Layout) -> float:
        """Of a layout that is known to be whole and canonical."""
        return float((self.weights * self.floor.separations(self, layout)).sum())

    @cached_property
    def move_charges(self) -> dict[str, float]:
        """Each move's cost as flow × distance. Empty without a horizon, or without a layout today."""
        if self.money.horizon is None or not self.is_whole(self.current):
            return {}
        worth = self.money.horizon * (self.money.rate or 1.0)
        costs = {name: facility.needs.move_cost for name, facility in self.facilities.items()}
        return {name: cost / worth for name, cost in costs.items() if cost}

    def objective(self, layout: Layout) -> float:
        """What the solver minimises: a whole, canonical layout's cost, and the charges for its moves."""
        return self.unchecked_cost(layout) + self.charge(layout)

    def charge(self, layout: Layout) -> float:
        stays = self.floor.is_same_place
        return sum(
            each for name, each in self.move_charges.items() if not stays(self.current[name], layout[name])
        )

    def separations(self, layout: Mapping[str, Iterable[Any]]) -> Floats:
        """The distance from each facility to each in a layout that holds them all."""
        return self.floor.separations(self, self.whole(layout, "The layout"))

    def faults(self, layout: Mapping[str, Iterable[Any]]) -> list[Fault]:
        """The rules that a whole or partial layout breaks."""
        return self.floor.faults(self, self.checked(layout, "The layout"))

    def scene(self, layout: Layout) -> Scene:
        return self.floor.scene(self, layout)

    def is_whole(self, layout: Layout) -> bool:
        return len(layout) == len(self.facilities)

    def checked(self, layout: Mapping[str, Iterable[Any]], subject: str) -> Layout:
        """A whole or partial layout in canonical form: known names, and places of this floor."""
        self._check_entries(layout, subject)
        return self.floor.checked(self, layout, subject)

    def whole(self, layout: Mapping[str, Iterable[Any]], subject: str) -> Layout:
        checked = self.checked(layout, subject)
        if missing := [name for name in self.facilities if name not in checked]:
            raise InputError(f"{subject} has no place for “{missing[0]}”.")
        return checked

    def _set(self, attribute: str, value: object) -> None:
        object.__setattr__(self, attribute, value)

    def _check_known(self, names: Iterable[str], subject: str) -> None:
        for name in names:
            if name not in self.index:
                raise InputError(f"{subject}: there is no facility called “{name}”.")

    def _check_entries(self, layout: Mapping[str, Iterable[Any]], subject: str) -> None:
        self._check_known(layout, subject)
        for name, places in layout.items():
            if isinstance(places, str) or not isinstance(places, Iterable):
                raise InputError(f"{subject}: “{name}” needs a list of places.")

    def _check_facilities(self) -> None:
        self._check_known(self.areas, "The areas")
        self._check_known(self.footprints, "The widths and lengths")
        self._check_known(self.needs, "The needs")
        needs = {name: _as_needs(name, each) for name, each in self.needs.items()}
        self._set("needs", ReadOnlyDict({name: each for name, each in needs.items() if each != Needs()}))
        for name in (*self.areas, *self.footprints):  # refuses what is no number, before it is made a float
            Facility(name, self.areas.get(name), self.footprints.get(name))
        self._set("areas", ReadOnlyDict({name: float(area) for name, area in self.areas.items()}))
        footprints = {name: tuple(map(float, sides)) for name, sides in self.footprints.items()}
        self._set("footprints", ReadOnlyDict(footprints))

    def _match_forecast(self) -> None:
        if self.forecast is not None:
            forecast, was_rescaled = self.forecast.matching(self.names, self.weights)
            self._set("forecast", forecast)
            if was_rescaled and RESCALED not in self.notes:
                self._set("notes", (*self.notes, RESCALED))

    def _check_ratings(self) -> None:
        self._set("ratings", tuple(map(tuple, self.ratings)))
        for first, second, letter in self.ratings:
            self._check_known((first, second), "The ratings")
            check_choice(f"The rating of “{first}” and “{second}”", letter, RATINGS)


def _as_needs(name: str, needs: Needs | Mapping[str, Any]) -> Needs:
    if isinstance(needs, Needs):
        return needs
    for key in needs:
        check_choice(f"A need of “{name}”", key, list(vars(Needs())))
    return Needs(**needs)
