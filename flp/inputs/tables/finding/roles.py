"""The role of each column of a list, and the kind of list that they make together."""

import re

from flp.inputs.tables.finding.chart_names import is_counting
from flp.inputs.tables.finding.columns import Columns
from flp.inputs.tables.finding.end_columns import find_ends
from flp.inputs.tables.finding.facility_columns import (
    find_corners,
    find_needs,
    find_sides,
    follow_the_flows,
    neighbour_columns,
)
from flp.inputs.tables.finding.route_columns import (
    find_events,
    find_route,
    is_by_operation,
    settle_routings,
    timestamps,
)
from flp.inputs.tables.finding.travel_columns import find_travel_columns, find_vehicles
from flp.inputs.tables.kinds import FIGURE_ROLES, PLAN_ROLES, TABLE_KINDS
from flp.inputs.tables.numbers import are_serial_numbers, is_number, split_point, split_sides
from flp.inputs.tables.sheet import text_of
from flp.inputs.tables.vocabulary import (
    are_products,
    counts_trips,
    is_identifier,
    is_needed,
    names_equipment,
    names_pairs,
    names_points,
    names_sizes,
    need_of,
    part_of_floor,
    role_of,
)
from flp.inputs.tables.words import words_of

_EDGES = ("1", "2", "min", "max")  # after x or y, the corners of a rectangle
_STEP_MARK = re.compile(r"\w\s*[-–>→,;]+\s*\w")
_SAMPLE = 5  # cells that must look like sides or points; more would let one odd cell hide the column
_MOST_PAIR_COLUMNS = 6  # of a list with a pair in each cell; in a wider one, “A-1” is more likely a code
_MOST_LINK_COLUMNS = 4  # of a list whose first two columns are taken as ends; in a wider one, that is a guess
_LONGEST_STEP = 4  # characters of an operation's number; a longer figure may be a route such as 1.2.3


def complete_roles(columns: Columns, chosen_kind: str | None, by_content: bool) -> str | None:
    """Give the columns their roles and return the kind of list, if they make one."""
    if find_vehicles(columns, chosen_kind):
        return "vehicles"
    _read_headers(columns)
    find_travel_columns(columns)
    _find_geometry(columns)
    if not columns.has("kind") and not neighbour_columns(columns):
        find_ends(columns, by_content or chosen_kind in ("links", "rel", "gaps") or columns.has("min-gap"))
    if by_content or columns.has("product"):
        find_route(columns)
    if chosen_kind not in ("links", "rel"):
        find_events(columns)
    kind = _kind(columns)
    is_unsure = kind in (None, "facilities", "volumes") or (by_content and kind == "links")
    if is_unsure and follow_the_flows(columns, kind):
        kind = "facilities"
    if kind is None and columns.figures_left() and (products := columns.listing(columns.known.products)):
        columns.assign("product", products[:1])
        kind = "volumes"
    if kind == "facilities":
        find_needs(columns)
        find_sides(columns)
        find_corners(columns)
    is_open = by_content or kind in (None, chosen_kind, "volumes") or columns.has("from", "to")
    may_force = is_open and (chosen_kind != kind or kind == "facilities")
    if chosen_kind and may_force and TABLE_KINDS[chosen_kind].roles and _force(columns, chosen_kind):
        kind = chosen_kind
    if kind is not None:
        _settle(columns, kind)
    return kind


def _read_headers(columns: Columns) -> None:
    """The roles that the user and the headers give, unless a column's values contradict its header."""
    for column, header in columns.headers.items():
        if (role := role_of(header)) and column in columns.samples and role not in columns.chosen.values():
            columns.roles[column] = role
    columns.roles.update(columns.chosen)
    for column in [c for c, cells in columns.samples.items() if cells and c not in columns.chosen]:
        if role := _role_by_values(columns, column):
            columns.roles[column] = role
        else:
            columns.roles.pop(column, None)


def _find_geometry(columns: Columns) -> None:
    """Sides under single letters, corners such as x1 and x2, and the kinds of part in a floor table."""
    if len(columns.having("width", "length")) + len(columns.headed("w", "b", "l", "h", "d", "height")) > 1:
        columns.supply("width", columns.headed("w", "b"))
        columns.supply("length", columns.headed("l") or columns.headed("d") or columns.headed("h", "height"))
    for axis in "xy":
        if len(edges := columns.headed(*(axis + edge for edge in _EDGES))) == 2 and not columns.has("from"):
            columns.assign(axis, edges)
    if columns.having("x", "width"):
        columns.supply("kind", [column for column in columns.samples if _names_floor_parts(columns, column)])
    if not columns.having("from", "product", "kind"):
        find_sides(columns)
    if columns.has("width", "length") and not columns.having("from", "sequence", "route"):
        columns.assign("name", [c for c in columns.having("product") if names_equipment(columns.header(c))])


def _role_by_values(columns: Columns, column: int) -> str | None:
    """“Area” may head names, “Sequence” a whole route, and “Relationship” numbers."""
    role, cells = columns.roles.get(column), columns.samples[column]
    if columns.is_times(column) and role not in ("route", "sequence", *FIGURE_ROLES):
        return None  # “Start” and “End” over times are no facilities
    is_headed_as_size = role in ("area", "x", "width", "length") or names_sizes(columns.header(column))
    if is_headed_as_size and all(map(split_sides, cells[:_SAMPLE])):
        return "sides"
    if names_points(columns.header(column)) and all(
        split_point(cell) and not is_number(cell) for cell in cells[:_SAMPLE]
    ):
        return "point"
    may_be_pairs = names_pairs(columns.header(column)) and not columns.having("from", "to")
    if (
        may_be_pairs
        and len(columns.samples) <= _MOST_PAIR_COLUMNS
        and all(_STEP_MARK.search(text_of(cell)) for cell in cells)
    ):
        return "route"
    if role in ("route", "sequence") and columns.has("area") and not columns.has("product"):
        return "code" if columns.is_figures(column) else "name"
    if column == min(columns.samples) and are_products(list(columns.keys(column))):
        return "product"
    if role == "route" and _names_the_routing(columns, column):
        return "product"
    return (
        _role_of_figures(columns, column) if columns.is_figures(column) else _role_of_words(columns, column)
    )


def _role_of_figures(columns: Columns, column: int) -> str | None:
    role, cells = columns.roles.get(column), columns.samples[column]
    if role == "route" and columns.samples.get(column + 1) and column + 1 not in columns.headers:
        return role  # its steps spill into the columns to the right
    if role == "route" and len(columns.having("step")) > 1:
        return None  # “Steps” counts them
    if role == "route" and max(len(text_of(cell)) for cell in cells) <= _LONGEST_STEP:
        return "sequence" if columns.repeats_products() else "step"
    if role == "flow" and _numbers_the_rows(columns, column):
        return "code"
    return "flow" if role == "rel" else role


def _role_of_words(columns: Columns, column: int) -> str | None:
    role, cells = columns.roles.get(column), columns.samples[column]
    if role == "sequence" and not columns.repeats_products():
        return "route"
    if any(map(is_number, cells)):
        return role
    if role == "flow" and columns.has("product") and _STEP_MARK.search(text_of(cells[0])):
        return "route"  # “Product flow”
    if role == "load-size":
        return None  # “Unit load” over “Pallet”
    if role in FIGURE_ROLES and role != "area" and len(cells) > 1 and len(columns.having(role)) > 1:
        return None  # whereas words in the only column of a role are a fault to report
    return "name" if role == "area" else role


def _names_the_routing(columns: Columns, column: int) -> bool:
    """Beside numbered operations and their work centres, “Routing” is a key such as RT-001."""
    has_operations = columns.has("name") and any(map(columns.is_figures, columns.having("sequence")))
    return has_operations and 2 * len(columns.keys(column)) <= len(columns.samples[column])


def _numbers_the_rows(columns: Columns, column: int) -> bool:
    """True of “Move” over 1, 2, 3."""
    if column in columns.headed("move", "trip", "pallet") and are_serial_numbers(columns.samples[column]):
        return True
    is_singular = column in columns.headed("move", "trip", "load", "flow", "pallet")
    return is_singular and column == min(columns.samples) and is_counting(columns.samples[column])


def _names_floor_parts(columns: Columns, column: int) -> bool:
    """A list of machines may have a “Type” too, and one of rooms a “Hall” among its names."""
    parts = [part_of_floor(cell) for cell in columns.samples[column]]
    is_kind = column in columns.headed("kind", "type", "art", "typ", "tipo", "element")
    others = parts.count(None)
    if is_kind:
        return any(parts) and others <= len(parts) / 2
    return others < len(parts) / 2 and len(set(parts) - {None}) > 2


def _kind(columns: Columns) -> str | None:
    fitting = (
        name for name, kind in TABLE_KINDS.items() for sign in kind.signs if columns.has(*sign.split())
    )
    kind = next(fitting, None)
    if columns.has("from", "to"):
        is_log = kind == "distances" and timestamps(columns)  # which may say how far each move went
        return kind if kind and "from" in TABLE_KINDS[kind].roles and not is_log else "links"
    if kind in ("floor", "routings"):
        return kind
    if len(columns.having("step")) > 1 or is_by_operation(columns):
        return "routings"
    if columns.has("product"):
        return "volumes" if columns.figures_left() and not columns.has("area") else None
    has_needs = set(map(need_of, columns.headers.values())) - {None, "quantity", "neighbours"}
    has_needs |= set(columns.roles.values()) & set(PLAN_ROLES)
    is_described = columns.has("name") and (columns.having("place", "code") or has_needs)
    is_one_column = len(columns.samples) == 1 and columns.having("name", "code")
    if kind or is_described or is_one_column or neighbour_columns(columns):
        return "facilities" if _find_names(columns) else None
    if len(columns.samples) == 2 and columns.has("flow") and columns.having("name", "code"):
        columns.assign("product", columns.having("name", "code"))
        return "volumes"
    return None


def _find_names(columns: Columns) -> bool:
    find_needs(columns)
    labels = [*columns.having("code"), *columns.having("place", "group")]
    columns.supply("name", [*columns.spare_words(), *labels, *columns.spare()])
    return columns.has("name")


def _force(columns: Columns, kind: str) -> bool:
    """Fill in what the user's kind of list needs from the columns that are left."""
    if "from" in TABLE_KINDS[kind].roles:
        if len(columns.samples) <= _MOST_LINK_COLUMNS:
            columns.supply("from", columns.spare())
            columns.supply("to", columns.spare())
        if kind == "rel":
            columns.supply("rel", columns.having("flow") or columns.spare())
        elif kind == "links":
            columns.supply("flow", columns.having("unit-cost"))
        return columns.has("from", "to") and (kind != "rel" or columns.has("rel"))
    if columns.has("from", "to") and columns.headers:
        return False
    columns.roles = {column: role for column, role in columns.roles.items() if role not in ("from", "to")}
    if kind == "vehicles":
        return False
    if kind == "floor":
        columns.supply("kind", columns.spare_words())
        return columns.has("kind")
    if kind == "facilities":
        columns.supply("name", columns.having("product"))
        has_names, figures = _find_names(columns), list(filter(columns.is_figures, columns.spare()))
        if len(figures) == 1 and len(columns.roles) == 1:
            columns.assign("area", figures)
        return has_names
    columns.supply("product", columns.having("name") or columns.spare())
    if kind == "routings":
        words = columns.spare_words()
        columns.assign("route" if len(words) == 1 else "step", words)
        return bool(words)
    return columns.has("product")


def _settle(columns: Columns, kind: str) -> None:
    """Keep the roles that this kind uses, and one column for each role that takes only one."""
    if kind == "routings":
        settle_routings(columns)
    elif kind == "facilities" and len(names := columns.having("name")) > 1:
        coded = [column for column in names if is_identifier(columns.header(column))]
        longest = max(names, key=lambda column: len(columns.keys(column)))
        distinct = [column for column in names if len(columns.keys(column)) == len(columns.keys(longest))]
        fuller = [column for column in distinct if "name" in words_of(columns.header(column))]
        others = [column for column in names if column != (fuller or [longest])[0]]
        columns.assign("code", coded if 0 < len(coded) < len(names) else others)
        columns.assign("ignore", [column for column in others if column not in distinct])
    elif kind in ("unit-costs", "distances") and not columns.has(wanted := TABLE_KINDS[kind].roles[-1]):
        columns.assign(wanted, columns.having("flow", "unit-cost", "distance"))
    ends = [
        sorted(columns.having(role), key=lambda column: _unlike_a_name(columns, column))
        for role in ("from", "to")
    ]
    columns.roles.update(dict.fromkeys([*ends[0][1:], *ends[1][1:]], "ignore"))
    if len(needed := [column for column in columns.having("area") if is_needed(columns.header(column))]) == 1:
        columns.assign("ignore", [column for column in columns.having("area") if column not in needed])
    if any(counts_trips(columns.header(column)) for column in columns.having("flow")):
        columns.assign("ignore", columns.having("load-size"))
    if not all(len(columns.headed(*(axis + edge for edge in _EDGES))) == 2 for axis in "xy"):
        columns.assign("ignore", [*columns.having("x")[1:], *columns.having("y")[1:]])
    columns.assign("ignore", [*columns.having("width")[1:], *columns.having("length")[1:]])
    for column, role in list(columns.roles.items()):
        if role not in TABLE_KINDS[kind].roles:
            columns.roles[column] = "ignore"


def _unlike_a_name(columns: Columns, column: int) -> tuple[bool, bool, bool, int]:
    """A sort key that puts “From machine” before “From id” and “From operation”."""
    opposite = columns.having("to" if columns.roles[column] == "from" else "from")
    is_apart = not any(columns.keys(column) & columns.keys(other) for other in opposite)
    header = columns.header(column)
    return is_apart, is_identifier(header), columns.is_figures(column), len(words_of(header))
