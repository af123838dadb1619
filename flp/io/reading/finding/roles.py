"""The role of each column of a list, and the kind of list that they make together."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise

from flp.io.reading.finding.chart_names import is_counting
from flp.io.reading.labels import key_of
from flp.io.reading.numbers import is_number, mostly_numbers
from flp.io.reading.ratings import rating_of
from flp.io.reading.sheet import Cell, text_of
from flp.io.reading.vocabulary import counts_things, is_identifier, is_time, role_of, words_of

_FIGURE_ROLES = ("flow", "unit-cost", "distance", "area", "width", "length", "x", "y", "load-size")
_USED_BY = {
    "links": ("from", "to", "flow", "unit-cost", "load-size", "rel"),
    "rel": ("from", "to", "rel"),
    "unit-costs": ("from", "to", "unit-cost"),
    "distances": ("from", "to", "distance"),
    "routings": ("product", "route", "step", "visit", "sequence", "name", "flow", "unit-cost", "load-size"),
    "volumes": ("product", "flow", "unit-cost", "load-size"),
    "facilities": ("name", "code", "area", "width", "length", "x", "y", "row", "column", "place", "fixed"),
}
_STEP_MARK = re.compile(r"\w\s*[-–>→,;]+\s*\w")
_ARROWS = (">", "→", "➔", "⇒", "»")


@dataclass
class Columns:
    """A list's headers and first values, by column."""

    headers: dict[int, str]
    samples: dict[int, list[Cell]]
    roles: dict[int, str] = field(default_factory=dict)
    chosen: dict[int, str] = field(default_factory=dict)

    def having(self, *roles: str) -> list[int]:
        return sorted(column for column, role in self.roles.items() if role in roles)

    def has(self, *roles: str) -> bool:
        return set(roles) <= set(self.roles.values())

    def spare(self) -> list[int]:
        return [column for column, cells in self.samples.items() if cells and column not in self.roles]

    def is_figures(self, column: int) -> bool:
        return mostly_numbers(self.samples[column])

    def keys(self, column: int) -> set[str]:
        return set(map(key_of, self.samples[column]))

    def figures_left(self) -> bool:
        return self.has("flow") or any(map(self.is_figures, self.spare()))

    def names_a_flow(self) -> bool:
        vague = ("value", "values", "weight", "wert", "amount")
        return any(key_of(self.headers.get(column, "")) not in vague for column in self.having("flow"))

    def assign(self, role: str, columns: list[int]) -> None:
        self.roles.update({column: role for column in columns if column not in self.chosen})


def complete_roles(
    columns: Columns, chosen: dict[int, str], chosen_kind: str | None, by_content: bool
) -> str | None:
    """Give the columns their roles and return the kind of list, if they make one."""
    columns.chosen = chosen
    for column, header in columns.headers.items():
        role = role_of(header)
        if role and column in columns.samples and (role not in chosen.values() or role == "ignore"):
            columns.roles[column] = role
    columns.roles.update(chosen)
    _correct_by_values(columns)
    _find_ends(columns, by_content or chosen_kind in ("links", "rel"))
    if by_content or columns.has("product"):
        _find_route(columns)
    kind = _kind(columns)
    if (
        chosen_kind in _USED_BY
        and chosen_kind != kind
        and (by_content or kind is None or columns.has("from", "to"))
    ):
        kind = chosen_kind if _force(columns, chosen_kind) else kind
    if kind is not None:
        _settle(columns, kind)
    return kind


def _correct_by_values(columns: Columns) -> None:
    """“Area” may head names, “Sequence” a whole route, and “Relationship” numbers."""
    for column, role in list(columns.roles.items()):
        cells = columns.samples.get(column, [])
        if column in columns.chosen or not cells:
            continue
        is_figures, has_number = columns.is_figures(column), any(map(is_number, cells))
        if role == "area" and not has_number:
            columns.roles[column] = "name"
        elif (
            role == "flow"
            and columns.has("product")
            and not has_number
            and _STEP_MARK.search(text_of(cells[0]))
        ):
            columns.roles[column] = "route"  # “Product flow”
        elif role in ("route", "sequence") and columns.has("area") and not columns.has("product"):
            columns.roles[column] = "code" if is_figures else "name"
        elif role in _FIGURE_ROLES and not has_number and len(cells) > 1 and not _is_only(columns, column):
            del columns.roles[column]
        elif role == "flow" and _numbers_the_rows(columns, column):
            columns.roles[column] = "code"  # “Move” over 1, 2, 3
        elif role == "rel" and is_figures:
            columns.roles[column] = "flow"
        elif role == "route" and is_figures and max(len(text_of(cell)) for cell in cells) < 5:
            columns.roles[column] = "sequence" if _repeats_products(columns) else "step"
        elif role == "sequence" and not is_figures and not _repeats_products(columns):
            columns.roles[column] = "route"


def _numbers_the_rows(columns: Columns, column: int) -> bool:
    is_singular = words_of(columns.headers[column]) in (["move"], ["trip"], ["load"], ["flow"], ["pallet"])
    return is_singular and column == min(columns.samples) and is_counting(columns.samples[column])


def _is_only(columns: Columns, column: int) -> bool:
    """Text in the only column of its role is a fault to report, not a reason to look elsewhere."""
    return len(columns.having(columns.roles[column])) == 1 and columns.roles[column] != "x"


def _repeats_products(columns: Columns) -> bool:
    longest = max(map(len, columns.samples.values()))
    return any(len(columns.keys(column)) < longest for column in columns.having("product")[:1])


def _find_ends(columns: Columns, by_content: bool) -> None:
    if columns.has("from") and not columns.has("to"):  # “De” and “À”
        columns.assign(
            "to", [column for column, header in columns.headers.items() if words_of(header) == ["a"]]
        )
    if not columns.having("from", "to", "route"):
        pair = _twin_headers(columns) or (_overlapping(columns) if by_content or columns.has("flow") else [])
        columns.assign("from", pair[:1])
        columns.assign("to", pair[1:])
    if columns.has("from", "to") and not columns.having("flow", "rel"):
        others = [
            column for column in columns.samples if columns.roles.get(column) in (None, "code", "product")
        ]
        columns.assign("rel", [column for column in others if _is_ratings(columns, column)][:1])
        counts = [column for column in others if counts_things(columns.headers.get(column, ""))]
        columns.assign("flow", list(filter(columns.is_figures, counts)))


def _is_ratings(columns: Columns, column: int) -> bool:
    """Without a header to say so, A1 and E2 are more likely codes than ratings with reasons."""
    keys = columns.keys(column)
    return bool(keys) and all(rating_of(key) and not key[1:2].isdigit() for key in keys)


def _twin_headers(columns: Columns) -> list[int]:
    """“Department 1” and “Department 2”, or i and j."""
    if (
        len(columns.having("step")) > 2
        or len(columns.headers) > 7
        or (columns.has("product") and not columns.has("rel"))
    ):
        return []
    squeezed = {column: "".join(words_of(header)) for column, header in columns.headers.items()}
    for (first, one), (second, other) in pairwise(squeezed.items()):
        is_pair = one[:-1] == other[:-1] and one[-1:] + other[-1:] in ("12", "ab", "ij", "uv")
        is_telling = len(one) > 1 or (one.isalpha() and (len(squeezed) < 4 or columns.has("flow")))
        if is_pair and is_telling and columns.roles.get(first) in (None, "name", "step", "place", "area"):
            return [first, second]
    return []


def _overlapping(columns: Columns) -> list[int]:
    """Two neighbouring columns that share names, or the first two of three where the third is numbers."""
    open_ = [
        column
        for column, cells in columns.samples.items()
        if cells and columns.roles.get(column) in (None, "name", "place") and not _has_arrows(columns, column)
    ]
    words = [column for column in open_ if not columns.is_figures(column)]
    sharing = [
        [first, second]
        for first, second in pairwise(words)
        if columns.keys(first) & columns.keys(second) and columns.samples[first] != columns.samples[second]
    ]
    if sharing:  # more than two such columns are the steps of routings
        return sharing[0] if len(sharing) == 1 or _is_ratings(columns, sharing[1][1]) else []
    if len(columns.samples) != 3 or len(open_) < 2 or columns.having("product", "code"):
        return []
    pair = open_[:2]
    one, other = map(columns.keys, pair)
    are_numbers = not words and all(map(str.isdigit, one | other)) and bool(one & other)
    are_names = words == pair and not columns.headers and columns.is_figures(max(columns.samples))
    return pair if are_numbers or are_names else []


def _has_arrows(columns: Columns, column: int) -> bool:
    cells = columns.samples[column]
    return 2 * sum(any(arrow in text_of(cell) for arrow in _ARROWS) for cell in cells) > len(cells)


def _find_route(columns: Columns) -> None:
    if columns.having("route", "from"):
        return
    open_ = [column for column in columns.samples if columns.roles.get(column) in (None, "name", "flow")]
    columns.assign("route", [column for column in open_ if _has_arrows(columns, column)][:1])
    numbered = [column for column, header in columns.headers.items() if header.isdigit()]
    if len(numbered) > 1 and columns.headers[numbered[0]] == "1" and not columns.is_figures(numbered[0]):
        columns.assign("step", numbered)
    elif columns.has("product") and not _repeats_products(columns):
        columns.assign("visit", _visits(columns))


def _visits(columns: Columns) -> list[int]:
    """In a matrix of products by machines, each row holds the numbers 1, 2, 3 of its operations."""
    headed = [
        column
        for column in columns.headers
        if columns.roles.get(column) in (None, "name", "step")
        and (columns.is_figures(column) or not columns.samples[column])
    ]
    cells = [text_of(cell) for column in headed for cell in columns.samples[column]]
    counts = Counter(int(number) for cell in cells for number in re.findall(r"[1-9][0-9]{0,3}", cell))
    products, ranks = len(columns.samples[columns.having("product")[0]]), sorted(counts)
    is_ranked = len(ranks) > 1 and ranks == [ranks[0] * (step + 1) for step in range(len(ranks))]
    return (
        headed
        if is_ranked and ranks[0] in (1, 10) and counts[ranks[0]] == products == max(counts.values())
        else []
    )


def _kind(columns: Columns) -> str | None:
    if columns.has("from", "to"):
        if columns.has("flow"):
            return "links"
        by_role = {"rel": "rel", "unit-cost": "unit-costs", "distance": "distances"}
        return next((kind for role, kind in by_role.items() if columns.has(role)), "links")
    if columns.having("route", "visit") or len(columns.having("step")) > 1:
        return "routings"
    has_station = columns.having("name", "place", "step") or columns.has("sequence")
    if columns.has("product") and has_station and _repeats_products(columns):
        return "routings"
    if columns.has("sequence", "name") and not columns.having("product", "area", "x"):
        return "routings"
    if columns.has("product"):
        return "volumes" if columns.figures_left() and not columns.has("area") else None
    is_placed = columns.has("x", "y") or columns.has("row", "column") or columns.has("place", "name")
    if columns.has("area") or columns.has("width", "length") or is_placed or columns.has("code", "name"):
        return "facilities" if _find_names(columns) else None
    if len(columns.samples) == 1 and columns.having("name", "code"):
        return "facilities" if _find_names(columns) else None
    if len(columns.samples) == 2 and columns.has("flow") and columns.having("name", "code"):
        columns.assign("product", columns.having("name", "code"))
        return "volumes"
    return None


def _find_names(columns: Columns) -> bool:
    if not columns.has("name"):
        words = [column for column in columns.spare() if not columns.is_figures(column)]
        columns.assign(
            "name", (words or columns.having("code") or columns.having("place") or columns.spare())[:1]
        )
    return columns.has("name")


def _force(columns: Columns, kind: str) -> bool:
    """Fill in what the user's kind of list needs from the columns that are left."""
    if kind in ("links", "rel", "unit-costs", "distances"):
        if not columns.has("from", "to") and len(columns.samples) <= 4:
            for role in ("from", "to"):
                columns.assign(role, [] if columns.has(role) else columns.spare()[:1])
        if kind == "rel":
            columns.assign(
                "rel", [] if columns.has("rel") else (columns.having("flow") or columns.spare())[:1]
            )
        elif kind == "links" and not columns.has("flow"):
            columns.assign("flow", columns.having("unit-cost"))
        return columns.has("from", "to") and (kind != "rel" or columns.has("rel"))
    if columns.has("from", "to") and columns.headers:
        return False
    columns.roles = {column: role for column, role in columns.roles.items() if role not in ("from", "to")}
    if kind == "facilities":
        figures = [column for column in columns.spare()[1:] if columns.is_figures(column)]
        columns.assign("area", figures if len(figures) == 1 else [])
        return _find_names(columns)
    columns.assign(
        "product", [] if columns.has("product") else (columns.having("name") or columns.spare())[:1]
    )
    if kind == "routings":
        words = [column for column in columns.spare() if not columns.is_figures(column)]
        columns.assign("route" if len(words) == 1 else "step", words)
        return bool(words)
    return columns.has("product")


def _settle(columns: Columns, kind: str) -> None:
    """Keep the roles that this kind uses, and one column for each role that takes only one."""
    if kind == "routings":
        _settle_routings(columns)
    elif kind == "facilities" and len(names := columns.having("name")) > 1:
        coded = [column for column in names if is_identifier(columns.headers.get(column, ""))]
        longest = max(names, key=lambda column: len(columns.keys(column)))
        fuller = [column for column in names if "name" in words_of(columns.headers.get(column, ""))]
        others = [column for column in names if column != (fuller or [longest])[0]]
        columns.assign("code", coded if 0 < len(coded) < len(names) else others)
    elif kind in ("unit-costs", "distances") and not columns.has(wanted := _USED_BY[kind][-1]):
        columns.assign(wanted, columns.having("flow", "unit-cost", "distance"))
    for role in ("from", "to"):
        ends = columns.having(role)
        best = [column for column in ends if not is_identifier(columns.headers.get(column, ""))] or ends
        columns.roles = {
            column: kept for column, kept in columns.roles.items() if kept != role or column == best[0]
        }
    for column, role in list(columns.roles.items()):
        if role not in _USED_BY[kind] and role != "ignore":
            columns.roles[column] = "ignore"


def _settle_routings(columns: Columns) -> None:
    if routes := columns.having("route"):
        route = max(routes, key=lambda column: sum(len(text_of(cell)) for cell in columns.samples[column]))
        columns.assign("ignore", [column for column in routes if column != route])
        following = range(
            route + 1, min((column for column in columns.headers if column > route), default=10**6)
        )
        spilled = [column for column in columns.spare() if column in following]
        columns.assign("step", [route, *spilled] if spilled and columns.headers else [])
    elif len(steps := columns.having("step")) > 1:
        columns.assign(
            "step",
            [
                column
                for column in columns.samples
                if column > steps[-1] and column > max(columns.headers, default=10**6)
            ],
        )
    elif not columns.has("visit"):
        _settle_operations(columns)
        return
    if not columns.has("product"):
        words = [column for column in columns.spare() if not columns.is_figures(column)]
        columns.assign("product", (columns.having("name") or columns.having("code") or words)[:1])
    columns.assign("ignore", columns.having("name", "sequence"))


def _settle_operations(columns: Columns) -> None:
    """With a row for each operation, the station is a work centre rather than an operation's name."""
    worded = [
        column
        for column in columns.having("sequence")
        if not any(char.isdigit() for key in columns.keys(column) for char in key)
    ]
    vague = ("name", "label", "bezeichnung", "nom", "nombre", "nazwa", "process")
    names = sorted(
        columns.having("name"), key=lambda column: key_of(columns.headers.get(column, "")) in vague
    )
    stations = [*names, *columns.having("place", "step"), *worded]
    columns.assign("ignore", stations)
    columns.assign(
        "name",
        [column for column in stations if columns.chosen.get(column, "name") == "name"][:1]
        if "name" not in columns.chosen.values()
        else [],
    )
    if not columns.has("sequence"):
        times = [column for column in columns.spare() if is_time(columns.headers.get(column, ""))]
        stamped = [
            column
            for column in times
            if all(key[:4].isdigit() and key[4:5] == "-" for key in columns.keys(column))
        ]
        columns.assign("sequence", stamped[:1] if len(times) == 1 else [])
