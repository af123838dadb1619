"""The columns that make a list one of routings."""

import re
from collections import Counter
from itertools import pairwise, takewhile

from flp.inputs.tables.finding.columns import Columns
from flp.inputs.tables.numbers import rough_value
from flp.inputs.tables.sheet import Cell, text_of
from flp.inputs.tables.times import has_date, has_hours
from flp.inputs.tables.vocabulary import (
    counts_things,
    is_duration,
    is_ending,
    is_hourly,
    is_time,
    is_timestamp,
    station_rank,
)
from flp.inputs.tables.words import words_of

_EARLIEST_SERIAL = 30_000  # of a time that is stored as a number: in days, that is 1982
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_MOST_DISTINCT_STEPS = (
    2 / 3
)  # of all steps, as routes share stations; more would take descriptions for routes


def find_route(columns: Columns) -> None:
    if columns.having("route", "from"):
        return
    open_ = [column for column in columns.samples if columns.roles.get(column) in (None, "name", "flow")]
    columns.assign("route", [column for column in open_ if columns.has_arrows(column)][:1])
    columns.supply(
        "route",
        [column for column in columns.spare() if _lists_stations(columns, column)],
    )
    numbered = [column for column, header in columns.headers.items() if header.isdigit()]
    is_series = len(numbered) > 1 and columns.headers[numbered[0]].lstrip("0") in ("1", "10")
    if is_series and not columns.is_figures(numbered[0]):
        columns.assign("step", numbered)
    elif len(ordinals := columns.headed(*_ORDINALS)) > 2:
        columns.assign("step", ordinals)
    elif columns.has("product") and not columns.repeats_products():
        columns.assign("visit", _visits(columns))
        if is_series and columns.has("flow") and not columns.has("visit") and _get_shorter(columns, numbered):
            columns.assign("step", numbered)
        columns.supply("route", [c for c in columns.having("name") if _lists_stations(columns, c)])
        words = columns.spare_words()
        if len(words) > 2 and all(
            columns.keys(one) & columns.keys(other) for one, other in pairwise(words[:3])
        ):
            columns.assign("step", words)


def _get_shorter(columns: Columns, steps: list[int]) -> bool:
    """Routes differ in length, whereas the volumes of numbered weeks fill every column."""
    counts = [len(columns.samples[column]) for column in steps]
    return counts == sorted(counts, reverse=True) and counts[-1] < counts[1] == counts[0]


def _lists_stations(columns: Columns, column: int) -> bool:
    """True of “Machines” over “Saw, Mill, Pack”, and of lists in which a name takes several places."""
    routes = [re.split(r"\s*[,;–-]\s*", text) for text in set(columns.texts(column))]
    long_routes = sum(len(route) > 2 for route in routes)
    if not routes or long_routes < len(routes) / 2:
        return False
    if columns.roles.get(column) == "name":
        return any(word.endswith("s") for word in words_of(columns.header(column)))
    places = {(rank, step) for route in routes for rank, step in enumerate(route) if not step.isdigit()}
    steps = [step for route in routes for step in route]
    changes_rank = len(places) > len({step for _, step in places}) > 2
    return changes_rank and len(set(steps)) / len(steps) <= _MOST_DISTINCT_STEPS


def is_by_operation(columns: Columns) -> bool:
    """True if a product takes several rows, each at a station of its own."""
    if columns.has("sequence", "name") and not columns.having("area", "x", "width"):
        return True
    if columns.has("product") and columns.having("name", "place") and timestamps(columns):
        return not columns.has("flow") or columns.repeats_products()  # a log of scans
    if not columns.repeats_products():
        return False
    products = columns.samples[columns.having("product")[0]]
    stations = (columns.samples[column] for column in columns.having("name", "place", "step", "sequence"))
    return any(
        len(cells) != len(products) or len(set(zip(products, cells, strict=True))) > len(set(products))
        for cells in stations
    )


def settle_routings(columns: Columns) -> None:
    """Keep one account of the route, and take in the steps that spill past the last header."""
    counts = [column for column in columns.having("product")[1:] if counts_things(columns.header(column))]
    columns.supply("flow", list(filter(columns.is_figures, counts)))
    if routes := columns.having("route"):
        route = max(routes, key=lambda column: sum(len(text_of(cell)) for cell in columns.samples[column]))
        columns.assign("ignore", [column for column in routes if column != route])
        if columns.headers and (spilled := _unheaded_after(columns, route)):
            columns.assign("step", [route, *spilled])
    elif len(steps := columns.having("step")) > 1:
        if columns.headers:
            columns.assign("step", _unheaded_after(columns, steps[-1]))
    elif not columns.has("visit"):
        _settle_operations(columns)
        return
    columns.supply("product", [*columns.having("name"), *columns.having("code"), *columns.spare_words()])
    columns.assign("ignore", columns.having("name", "sequence"))


def _unheaded_after(columns: Columns, last: int) -> list[int]:
    following = list(
        takewhile(lambda column: column not in columns.headers, (c for c in columns.samples if c > last))
    )
    return following if any(columns.samples[column] for column in following) else []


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
    starts_each_row = (
        is_ranked and ranks[0] in (1, 10) and counts[ranks[0]] == products == max(counts.values())
    )
    return headed if starts_each_row else []


def _settle_operations(columns: Columns) -> None:
    """With a row for each operation, the station is a work centre rather than an operation's name."""
    worded = [
        column for column in columns.having("sequence") if not re.search(r"\d", "".join(columns.keys(column)))
    ]
    vague = columns.headed("name", "label", "bezeichnung", "nom", "nombre", "nazwa", "process")
    is_log = bool(timestamps(columns))

    def rank(column: int) -> tuple[bool, tuple[int, bool], bool]:
        return len(columns.keys(column)) < 2, station_rank(columns.header(column), is_log), column in vague

    stations = [*sorted(columns.having("name"), key=rank), *columns.having("place", "step"), *worded]
    columns.assign("ignore", stations)
    columns.supply("name", stations)
    numbered = sorted(
        columns.having("sequence"),
        key=lambda column: (len(columns.keys(column)) < 2, not columns.is_figures(column)),
    )
    columns.assign("ignore", numbered[1:])
    if not columns.has("sequence"):
        columns.assign("sequence", timestamps(columns) or _ranks(columns)[:1])
    columns.supply("product", _owners(columns))
    for column in columns.having("flow"):  # a machine's speed differs along the route, and a volume does not
        varies = len(columns.keys(column)) > len(columns.samples[column]) / 2
        if is_hourly(columns.header(column)) and (varies or len(columns.having("flow")) > 1):
            columns.assign("ignore", [column])


def _owners(columns: Columns) -> list[int]:
    """Where operation numbers start over, the product is the column that tells their runs apart."""
    ranks = [cell for column in columns.having("sequence") for cell in columns.samples[column]]
    starts_over = len(set(ranks)) < len(ranks)

    def tells_runs_apart(cells: list[Cell]) -> bool:
        has_long_runs = len(cells) == len(ranks) and len(set(cells)) <= len(cells) / 2
        return has_long_runs and len(set(zip(cells, ranks, strict=True))) == len(ranks)

    candidates = [*columns.having("code"), *columns.spare_words()]
    return [column for column in candidates if starts_over and tells_runs_apart(columns.samples[column])]


def _ranks(columns: Columns) -> list[int]:
    """Under any header, numbers that go up in equal steps and are used once by each product."""
    if not columns.has("product", "name"):
        return []
    products, stations = (columns.samples[columns.having(role)[0]] for role in ("product", "name"))
    found = []
    for column in [*columns.spare(), *columns.having("code", "ignore"), *columns.having("product")[1:]]:
        cells, keys = columns.samples[column], columns.keys(column)
        if len(cells) == len(products) == len(stations) and all(map(str.isdecimal, keys)):
            is_even = len({second - first for first, second in pairwise(sorted(map(int, keys)))}) == 1
            is_used_once = len(set(zip(products, cells, strict=True))) == len(cells) > len(keys)
            names_stations = len(set(zip(stations, cells, strict=True))) == len(set(stations))
            if is_even and is_used_once and not names_stations and not is_time(columns.header(column)):
                found.append(column)
    return found


def timestamps(columns: Columns) -> list[int]:
    """When each row's event began: one column, or one of dates and one of times of day."""
    found = [
        column
        for column in (*columns.having("sequence"), *columns.spare())
        if columns.is_times(column) and not is_duration(columns.header(column))
    ]
    found.sort(key=lambda column: is_ending(columns.header(column)))
    dated = [column for column in found if has_date(columns.samples[column][0])]

    whole = [column for column in dated if any(map(has_hours, columns.samples[column]))]
    clocks = [
        column for column in found if column not in dated and any(map(has_hours, columns.samples[column]))
    ]
    counted = [
        c
        for c in columns.spare()
        if is_timestamp(columns.header(c)) and min(map(rough_value, columns.samples[c])) > _EARLIEST_SERIAL
    ]
    return whole[:1] or [*dated[:1], *clocks[:1]] or counted[:1]


def find_events(columns: Columns) -> None:
    """Find the cases and stations of a log. A case's rows tend to follow each other, and stations change."""
    is_timed, is_headed = bool(timestamps(columns)), columns.roles != columns.chosen
    if columns.having("from", "route", "area", "x", "width") or (is_headed and not is_timed):
        return
    repeating = [
        column
        for column in (*columns.having("code", "name", "place"), *columns.spare())
        if 1 < len(columns.keys(column)) < len(columns.samples[column]) and not columns.is_times(column)
    ]
    needed = 1 if columns.has("product") else 2  # the stations, and the cases unless those are known
    if len(repeating) < needed:
        return

    def changes(column: int) -> int:
        return sum(one != other for one, other in pairwise(columns.samples[column]))

    cases = [
        column
        for column in repeating
        if columns.roles.get(column) in (None, "code")
        and (column == min(repeating) or column in columns.roles or not columns.is_figures(column))
    ]
    columns.supply(
        "product", sorted(cases, key=lambda column: (column not in columns.roles, changes(column)))
    )
    if columns.has("product") and not columns.having("name", "place", "sequence"):
        columns.supply("name", [column for column in repeating if column in columns.spare_words()])
    if not is_timed and not _ranks(columns):
        columns.roles = dict(columns.chosen)
