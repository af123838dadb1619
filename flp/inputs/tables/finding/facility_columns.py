"""The columns of a list of facilities, by what they hold where their headers do not say."""

from flp.inputs.tables.finding.columns import Columns
from flp.inputs.tables.labels import key_of, listed_names
from flp.inputs.tables.numbers import rough_value
from flp.inputs.tables.vocabulary import (
    is_other_measure,
    is_total,
    length_unit,
    names_corner,
    need_of,
    yes_or_no,
)

_SIZES = ("area", "width", "length", "x", "y")
_LEAST_DISTINCT = 2 / 3  # of the cells in a column of names; less would take a log for a list of facilities
_LONGEST_LETTER_CODE, _LONGEST_CODE = 3, 8  # characters; more would let a description replace a short name


def follow_the_flows(columns: Columns, kind: str | None) -> bool:
    """Whether one column lists the flows' facilities. If so, it holds the names, whatever its header."""
    listing = columns.listing(columns.known.facilities)
    distinct = [
        column
        for column in listing
        if len(columns.keys(column)) / len(columns.samples[column]) > _LEAST_DISTINCT
    ]
    if not distinct or (len(listing) > 1 and kind != "facilities") or "name" in columns.chosen.values():
        return False
    best = distinct[0]
    keys = {key for key in columns.keys(best) if not is_total(key)}
    role = columns.roles.get(best)
    is_short = all(len(key) <= (_LONGEST_LETTER_CODE if key.isalpha() else _LONGEST_CODE) for key in keys)
    has_fuller = any(c != best and len(columns.keys(c)) >= len(keys) for c in columns.having("name"))
    holds_codes = role == "code" or (is_short and role == "name")
    if not (kind == "facilities" and has_fuller and holds_codes):
        columns.assign("ignore", columns.having("name", "product", "from", "to"))
        columns.assign("name", [best])
    return True


def find_needs(columns: Columns) -> None:
    """“Rotation” over yes and no says whether a machine may turn, and “Rotate” over 90 that it is turned."""
    columns.supply("neighbours", neighbour_columns(columns))
    for column, header in columns.headers.items():
        role, cells = need_of(header), columns.samples.get(column, [])
        if role in ("rotate", "rotation") and set(cells) - {"0", 0}:
            role = "rotate" if any(map(yes_or_no, cells)) or not columns.is_figures(column) else "rotation"
        if role in ("fixed", "movable") and all(yes_or_no(cell) is None for cell in cells):
            continue  # it may head remarks, such as “With a crane”
        if role and role != "neighbours" and columns.having("name") != [column]:
            columns.supply(role, [column])


def find_sides(columns: Columns) -> None:
    """In a list with no other size, just two columns whose headers state a unit of length are the sides."""
    if columns.having(*_SIZES[:3], "sides"):
        return
    lengths = [
        column
        for column in filter(columns.is_figures, columns.spare())
        if length_unit(header := columns.header(column)) and not (is_other_measure(header) or need_of(header))
    ]
    are_positive = all(rough_value(cell) > 0 for column in lengths for cell in columns.samples[column])
    if len(lengths) == 2 and are_positive:
        columns.assign("width", lengths[:1])
        columns.assign("length", lengths[1:])


def find_corners(columns: Columns) -> None:
    """A position is the centre, unless its headers speak of the lower left corner."""
    if len(columns.having("x")) > 1:
        return
    for axis, role, edge in (("x", "left", ("x0", "x1", "xmin")), ("y", "bottom", ("y0", "y1", "ymin"))):
        columns.supply(
            role, [column for column in columns.having(axis) if names_corner(columns.header(column))]
        )
        if columns.headed("left") and columns.headed("bottom"):
            columns.supply(role, columns.headed(role))
        if not columns.has(axis):
            columns.supply(role, columns.headed(*edge))


def neighbour_columns(columns: Columns) -> list[int]:
    """The columns that list each row's neighbours: their cells name other rows, or their header says so."""
    if columns.has("from") or (columns.having("flow", "product") and not columns.having(*_SIZES)):
        return []
    full = max(map(len, columns.samples.values()))
    own = [c for c in columns.samples if len(columns.keys(c)) == full and columns.roles.get(c) not in _SIZES]
    found = []
    for column, cells in columns.samples.items():
        is_named = need_of(columns.header(column)) == "neighbours"
        if not is_named and (not own or columns.is_figures(column)):
            continue
        lists = [listed_names(cell) for cell in cells]
        names = {key_of(name) for each in lists for name in each}
        share = max((len(names & columns.keys(other)) for other in own if other != column), default=0)
        is_evident = max(map(len, lists), default=0) > 1 and share == len(names) > 2
        by_header = is_named and (share or columns.having(*_SIZES))
        by_values = is_evident and not columns.has_arrows(column)
        if by_header or by_values:
            found.append(column)
    return found
