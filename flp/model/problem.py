"""The problem, its layouts and their cost."""

from __future__ import annotations

import hashlib
import math
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from flp.model.arrays import Floats, checked_names, checked_table, frozen
from flp.model.background import Background
from flp.model.errors import InputError, check_choice, check_range
from flp.model.facilities import NO_NEEDS, Facility, Needs
from flp.model.floor import Floor
from flp.model.forecast import RESCALED, Forecast
from flp.model.gaps import Gap
from flp.model.layout import Fault, Layout, Places
from flp.model.limits import MAX_FACILITIES, MAX_GAPS, MAX_VEHICLES
from flp.model.money import Money
from flp.model.read_only import ReadOnlyDict, RecentValues
from flp.model.scene import Scene
from flp.model.settings import UNIT_FORCES, LinksSettings, ShapeRule
from flp.model.units import metre_in
from flp.model.vehicles import Vehicle
from flp.model.weights import WeightParts
from flp.model.wishes import MISSED_WISH, RATINGS, WISHES, Wish, WishDistances
from flp.model.words import listed

Value = TypeVar("Value")

RECENT_LAYOUTS = 6  # whose trips are kept: a page shows today's, the proposal and a few more
ROTATIONS_MISSING = (
    "This layout gives no rotations, so each front is taken to face south or east. "
    "Pass flp.Layout(places, rotations=...) to say how the machines are turned."
)
AISLES_MISSING = (
    "The solver lays the aisles on this floor, and this layout has none, "
    "so its cost does not run along them. "
    "Pass flp.Layout(places, aisles=...) to give them."
)


@dataclass(frozen=True, eq=False)
class Problem:
    """Facilities, the flows between them, and a floor. Immutable, and checked when it is made.

    weights:    flow × unit cost from each facility (a row) to each (a column); negative keeps apart.
    areas:      in the floor's unit squared. A facility with no area and no footprint takes one place.
    footprints: (width, length), which gives the area too.
    needs:      clearance and the like, as Needs or as a dict of its fields.
    gaps:       least and greatest gaps on a plan, each as Gap or as a dict of its fields.
    vehicles:   those that carry the flows under the metric "travel", each as Vehicle or as a dict.
    ratings:    (name, name, letter) from a REL chart. They explain the weights, and add nothing to them.
    flow_share: how much the flows count in weights that are a blend of flows and ratings.
    pins:       places that a facility must cover; as many as it has cells fix it entirely.
    current:    today's layout. It has a cost once every facility is in it.
    background: the user's own drawing, to show beneath a plan.
    forecast:   the cases, products, vehicles and ratings that the weights are made of. It follows them.
    """

    names: tuple[str, ...]
    weights: Floats = field(repr=False)
    floor: Floor = field(repr=False)
    areas: Mapping[str, float] = field(default_factory=dict, kw_only=True)
    footprints: Mapping[str, tuple[float, float]] = field(default_factory=dict, kw_only=True)
    needs: Mapping[str, Needs] = field(default_factory=dict, kw_only=True)
    gaps: tuple[Gap, ...] = field(default=(), kw_only=True)
    vehicles: tuple[Vehicle, ...] = field(default=(), kw_only=True)
    ratings: tuple[tuple[str, str, str], ...] = field(default=(), kw_only=True, repr=False)
    flow_share: float = field(default=1.0, kw_only=True, repr=False)
    wish_distances: WishDistances = field(default_factory=WishDistances, kw_only=True, repr=False)
    pins: Layout = field(default_factory=Layout, kw_only=True)
    current: Layout = field(default_factory=Layout, kw_only=True, repr=False)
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
        self._check_gaps_and_vehicles()
        self._set("pins", self._as_layout(self.pins, "The pins"))
        self.floor.check(self)
        self._set("pins", Layout(self.checked(self.pins, "The pins")))
        self._set("current", self.checked(self.current or {}, "Today's layout").as_today())

    @cached_property
    def facilities(self) -> dict[str, Facility]:
        """Those that need a place: all names but the floor's own doors."""
        usual_shape = self.floor.usual_shape
        return {
            name: Facility(
                name,
                self.areas.get(name),
                self.footprints.get(name),
                self.needs.get(name, NO_NEEDS),
                usual_shape,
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
            (self.index[name], charge, self.current[name]) for name, charge in self._spread_move_costs.items()
        ]
        content = self.weights.tobytes() + self.floor.digest(self)
        if charges:
            content += ascii(sorted(charges)).encode()
        if self.floor.by_vehicle:
            content += self.cost_weights.tobytes() + ascii(self.current.rotations if charges else "").encode()
        return hashlib.sha256(content).hexdigest()[:16]

    @cached_property
    def on_cells(self) -> Problem:
        """The problem as the paper's methods take it. On a plan, each facility and door gets one cell."""
        floor = self.floor.cells_for_study(len(self.names))
        if floor is self.floor:
            return self
        return Problem(
            self.names,
            self.weights,
            floor,
            title=self.title,
            links_settings=self.links_settings,
            unit_force=self.unit_force,
        )

    @property
    def floor_in_words(self) -> str:
        return self.floor.in_words(self)

    @cached_property
    def measured(self) -> RecentValues[Any]:
        """Where the floor keeps the trips of the layouts that it has last measured."""
        return RecentValues(RECENT_LAYOUTS)

    @cached_property
    def parts(self) -> WeightParts:
        """The weights taken apart: the flows by vehicle, and the ratings."""
        return WeightParts(self.weights, self.forecast, self.flow_share, self._rated_pairs, self.fleet)

    @cached_property
    def fleet(self) -> tuple[Vehicle, ...]:
        """The vehicles that count. There is just one, unless the floor measures trips by vehicle."""
        if self.vehicles and self.floor.by_vehicle:
            return self.vehicles
        return (self.floor.usual_vehicle,)

    @property
    def has_flows(self) -> bool:
        """Whether anything travels. Ratings and wishes to keep apart are no flows."""
        return self.parts.has_flows

    @property
    def routed_weights(self) -> Floats:
        return self.parts.routed_weights

    @property
    def driven_pairs(self) -> np.ndarray:
        return self.parts.driven_pairs

    @cached_property
    def cost_weights(self) -> Floats:
        """(vehicles, n, n): what each distance is multiplied by in the cost."""
        if not self.floor.by_vehicle:
            return self.weights[np.newaxis]
        return self.parts.flow_weights if self.has_flows else self.parts.routed_weights

    @cached_property
    def is_cost_of_flows(self) -> bool:
        """Whether the cost holds nothing but flows. Only then is it money, or does it save a percentage."""
        if self.floor.by_vehicle:
            return self.has_flows or not self.ratings
        return self.parts.is_all_flows

    @property
    def rate(self) -> float | None:
        """The money for a cost of 1. Where vehicles have their prices, the cost is money already."""
        if self.ratings and not self.has_flows:
            return None
        return 1.0 if self.parts.is_priced else self.money.rate

    @property
    def price(self) -> float | None:
        """The rate. A horizon without one takes the flows to be money already."""
        if self.rate is None and self.money.horizon is not None and self.has_flows:
            return 1.0
        return self.rate

    def cost(self, layout: Places) -> float:
        """Σ weight × distance over all ordered pairs of facilities."""
        self._warn_of_missing_parts(layout)
        return self.unchecked_cost(self.whole(layout, "The layout"))

    def unchecked_cost(self, layout: Layout) -> float:
        """Of a layout that is known to be whole and canonical."""
        return float((self.cost_weights * self.floor.trip_distances(self, layout)).sum())

    def flow_cost(self, layout: Places) -> float:
        """The cost of the flows alone, from which every saving comes."""
        distances = self.floor.trip_distances(self, self.whole(layout, "The layout"))
        return float((self.parts.flow_weights * distances).sum())

    @cached_property
    def _spread_move_costs(self) -> dict[str, float]:
        """Each move's cost as a cost of flows in one period."""
        if self.money.horizon is None or not self.is_whole(self.current):
            return {}
        rate = 1.0 if self.parts.is_priced else self.money.rate or 1.0
        worth = self.money.horizon * rate
        costs = {name: facility.needs.move_cost for name, facility in self.facilities.items()}
        return {name: cost / worth for name, cost in costs.items() if cost}

    @cached_property
    def move_charges(self) -> dict[str, float]:
        """What each move adds to the objective. Empty without a horizon, or without a layout today."""
        return {name: self.flow_scale * cost for name, cost in self._spread_move_costs.items()}

    @property
    def flow_scale(self) -> float:
        """How much the cost of the flows counts in the objective."""
        return 1.0 if self.floor.by_vehicle else self.flow_share or 1.0

    def objective(self, layout: Layout) -> float:
        """What the solver minimises, of a whole and canonical layout."""
        return self.unchecked_cost(layout) + self.charge(layout) + self.wish_penalty(layout)

    def charge(self, layout: Layout) -> float:
        stays = self.floor.is_same_place
        return sum(
            each for name, each in self.move_charges.items() if not stays(self.current[name], layout[name])
        )

    def wish_penalty(self, layout: Layout) -> float:
        """What ratings add to the objective where trips are measured by vehicle.

        Elsewhere they are in the cost.
        """
        if not self.floor.by_vehicle or not self.parts.wish_weights.any():
            return 0.0
        weights = self.parts.wish_weights
        penalty = 0.0
        if self.has_flows:
            penalty += float((np.maximum(weights, 0) * self.floor.trip_distances(self, layout)[0]).sum())
        missing = MISSED_WISH * metre_in(self.floor.unit)
        for wish in self.wishes(layout):
            if not wish.is_met:
                pair = sorted((self.index[wish.first], self.index[wish.second]))
                penalty += abs(weights[*pair]) * (missing + wish.shortfall)
        return penalty

    @cached_property
    def strong_ratings(self) -> list[tuple[str, str, str]]:
        """The A, E and X pairs, in that order."""
        return sorted((each for each in self.ratings if each[2] in WISHES), key=lambda each: each[2])

    def wishes(self, layout: Places) -> list[Wish]:
        """How a whole layout does by each of `strong_ratings`."""
        if not self.strong_ratings:
            return []
        return self.floor.wishes(self, self.whole(layout, "The layout"))

    def separations(self, layout: Places) -> Floats:
        """The distance from each facility to each in a layout that holds them all."""
        return self.floor.separations(self, self.whole(layout, "The layout"))

    def faults(self, layout: Places) -> list[Fault]:
        """The rules that a whole or partial layout breaks."""
        return self.floor.faults(self, self.checked(layout, "The layout"))

    def moved(self, layout: Layout) -> list[str]:
        """Those that stand elsewhere today, or otherwise turned. None, unless today's layout is whole."""
        if not self.is_whole(self.current):
            return []
        stays = self.floor.is_same_place
        return [name for name, places in layout.items() if not stays(self.current[name], places)]

    def scene(self, layout: Places) -> Scene:
        return self.floor.scene(self, self.checked(layout, "The layout"))

    def is_whole(self, layout: Places) -> bool:
        return len(layout) == len(self.facilities)

    def checked(self, layout: Places, subject: str) -> Layout:
        """A whole or partial layout in canonical form: known names, and places of this floor."""
        return self.floor.checked(self, self._as_layout(layout, subject), subject)

    def whole(self, layout: Places, subject: str) -> Layout:
        checked = self.checked(layout, subject)
        if missing := [name for name in self.facilities if name not in checked]:
            raise InputError(f"{subject} has no place for “{missing[0]}”.")
        return checked

    def _warn_of_missing_parts(self, places: Places) -> None:
        """A mapping that was written by hand, or read from JSON, holds only rectangles."""
        if isinstance(places, Layout) or not self.floor.is_plan:
            return
        layout = self._as_layout(places, "The layout")
        fronts = {name for name, facility in self.facilities.items() if facility.has_front}
        if fronts and not fronts & layout.rotations.keys():
            warnings.warn(ROTATIONS_MISSING, stacklevel=3)
        if self.floor.lays_aisles and not layout.aisles and layout != self.current:
            warnings.warn(AISLES_MISSING, stacklevel=3)

    def _set(self, attribute: str, value: object) -> None:
        object.__setattr__(self, attribute, value)

    def _check_known(self, names: Iterable[str], subject: str) -> None:
        for name in names:
            if name not in self.index:
                raise InputError(f"{subject}: there is no facility called “{name}”.")

    def _as_layout(self, layout: Places, subject: str) -> Layout:
        self._check_known(layout, subject)
        for name, places in layout.items():
            if isinstance(places, str) or not isinstance(places, Iterable):
                raise InputError(f"{subject}: “{name}” needs a list of places.")
        return Layout.of(layout)

    def _check_facilities(self) -> None:
        self._check_known(self.areas, "The areas")
        self._check_known(self.footprints, "The widths and lengths")
        self._check_known(self.needs, "The needs")
        needs = {name: _made(Needs, each, f"A need of “{name}”") for name, each in self.needs.items()}
        self._set("needs", ReadOnlyDict({name: each for name, each in needs.items() if each != NO_NEEDS}))
        for name in (*self.areas, *self.footprints):  # refuses what is no number, before it is made a float
            Facility(name, self.areas.get(name), self.footprints.get(name))
        self._set("areas", ReadOnlyDict({name: float(area) for name, area in self.areas.items()}))
        footprints = {name: tuple(map(float, sides)) for name, sides in self.footprints.items()}
        self._set("footprints", ReadOnlyDict(footprints))

    def _match_forecast(self) -> None:
        if self.forecast is None:
            return
        forecast, was_rescaled = self.forecast.matching(self.names, self.weights)
        self._set("forecast", forecast)
        has_named_parts = bool(forecast.shares or forecast.products)
        if was_rescaled and has_named_parts and RESCALED not in self.notes:
            self._set("notes", (*self.notes, RESCALED))

    def _check_ratings(self) -> None:
        self._set("ratings", tuple(map(tuple, self.ratings)))
        check_range("The flows' share of the weights", self.flow_share, 0, 1)
        for first, second, letter in self.ratings:
            self._check_known((first, second), "The ratings")
            check_choice(f"The rating of “{first}” and “{second}”", letter, RATINGS)

    @property
    def _rated_pairs(self) -> list[tuple[int, int, str]]:
        return [(self.index[first], self.index[second], letter) for first, second, letter in self.ratings]

    def _check_gaps_and_vehicles(self) -> None:
        for noun, given, most in (("gaps", self.gaps, MAX_GAPS), ("vehicles", self.vehicles, MAX_VEHICLES)):
            if len(given) > most:
                raise InputError(f"There are {len(given):,} {noun}, and the limit is {most:,}.")
        self._set("gaps", tuple(_made(Gap, each, "A field of a gap") for each in self.gaps))
        self._set("vehicles", tuple(_made(Vehicle, each, "A field of a vehicle") for each in self.vehicles))
        names = checked_names([vehicle.name for vehicle in self.vehicles], "vehicle")
        carriers = self.forecast.vehicles if self.forecast else []
        if names and (unknown := [name for name in carriers if name not in names]):
            raise InputError(
                f"Some flows are carried by “{unknown[0]}”, which is not among the vehicles: {listed(names)}."
            )


def _made(kind: type[Value], given: Value | Mapping[str, Any], label: str) -> Value:
    """One of the model's small dataclasses, from itself or from a dict of its fields."""
    if not isinstance(given, Mapping):
        return given
    for key in given:
        check_choice(label, key, [each.name for each in fields(kind)])  # type: ignore[arg-type]
    return kind(**given)
