"""The kinds of table. Flags, the page's controls and the search for lists all follow from this one table."""

from dataclasses import dataclass

CLEARANCE_ROLES = ("clearance", "front-clearance", "back-clearance", "side-clearance")
GAP_ROLES = ("min-gap", "max-gap")
PLAN_ROLES = (
    "rotate",
    "max-aspect",
    "min-side",
    *CLEARANCE_ROLES,
    "loads-in",
    "loads-out",
    "at",
    "daylight",
    "entered-from",
    "quantity",
)
"""Columns of a list of facilities that count only on a plan floor."""
LENGTH_ROLES = ("area", "width", "length", "x", "y", "min-side", *CLEARANCE_ROLES, *GAP_ROLES)
FIGURE_ROLES = ("flow", "unit-cost", "distance", "load-size", *LENGTH_ROLES)


@dataclass(frozen=True)
class Kind:
    """
    roles:  the columns that a list of this kind uses.
    signs:  sets of roles, any one of which makes a list this kind. The first kind to fit is taken.
    figure: the role of a lone column of numbers whose header says nothing.
    """

    title: str
    roles: tuple[str, ...] = ()
    signs: tuple[str, ...] = ()
    figure: str | None = None


_ENDS = ("from", "to")
_WEIGHTING = ("flow", "unit-cost", "load-size")
_SIZE = ("area", "width", "length", "sides")
_POSITION = ("x", "y", "left", "bottom", "point", "rotation", "row", "column", "place", "fixed", "movable")

TABLE_KINDS = {
    "chart": Kind("from-to chart"),
    "bare-chart": Kind("from-to chart without names"),
    "ranks": Kind("chart of ranks, 1 the nearest"),
    "floor": Kind(
        "floor table",
        ("kind", "name", "x", "y", "width", "length", "one-way", "storey"),
        ("kind x y", "kind width"),
    ),
    "links": Kind(
        "list of links", (*_ENDS, *_WEIGHTING, "vehicle", "rel", *GAP_ROLES), ("from to flow",), "flow"
    ),
    "rel": Kind("table of REL ratings", (*_ENDS, "rel", *GAP_ROLES), ("from to rel",)),
    "gaps": Kind("table of gaps", (*_ENDS, *GAP_ROLES), ("from to min-gap", "from to max-gap")),
    "unit-costs": Kind("table of unit costs", (*_ENDS, "unit-cost"), ("from to unit-cost",), "unit-cost"),
    "distances": Kind("distance table", (*_ENDS, "distance"), ("from to distance",), "distance"),
    "routings": Kind(
        "table of routings",
        ("product", "route", "step", "visit", "sequence", "follows", "name", *_WEIGHTING, "vehicle"),
        ("route", "visit"),
        "flow",
    ),
    "facilities": Kind(
        "list of facilities",
        ("name", "code", *_SIZE, *_POSITION, *PLAN_ROLES, "group", "move-cost", "neighbours", "storey"),
        ("area", "sides", "point", "width length", "x y", "row column", "neighbours"),
    ),
    "volumes": Kind("list of product volumes", ("product", *_WEIGHTING), ("product flow",), "flow"),
    "vehicles": Kind(
        "table of vehicles", ("vehicle", "width", "speed", "handling", "hourly-cost", "hours", "empty-return")
    ),
    "ignore": Kind("table to leave out"),
}
KINDS = {name: kind.title for name, kind in TABLE_KINDS.items()}
ROLES = (*dict.fromkeys(role for kind in TABLE_KINDS.values() for role in kind.roles), "building", "ignore")
FLOW_KINDS = ("chart", "bare-chart", "ranks", "links", "routings")
