"""The columns that make a list one of routings."""

import re
from collections import Counter
from itertools import pairwise, takewhile

from flp.io.reading.finding.columns import Columns
from flp.io.reading.sheet import text_of
from flp.io.reading.vocabulary import is_time


def find_route(columns: Columns) -> None:
    if columns.having("route", "from"):
        return
    open_ = [column for column in columns.samples if columns.roles.get(column) in (None, "name", "flow")]
    columns.assign("route", [column for column in open_ if columns.has_arrows(column)][:1])
    numbered = [column for column, header in columns.headers.items() if header.isdigit()]
    if len(numbered) > 1 and columns.headers[numbered[0]] == "1" and not columns.is_figures(numbered[0]):
        columns.assign("step", numbered)
    elif columns.has("product") and not columns.repeats_products():
        columns.assign("visit", _visits(columns))
        words = columns.spare_words()
        if len(words) > 2 and all(
            columns.keys(one) & columns.keys(other) for one, other in pairwise(words[:3])
        ):
            columns.assign("step", words)


def is_by_operation(columns: Columns) -> bool:
    """True if a product takes several rows, each at a station of its own."""
    if columns.has("sequence", "name") and not columns.having("area", "x"):
        return True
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
    if routes := columns.having("route"):
        route = max(routes, key=lambda column: sum(len(text_of(cell)) for cell in columns.samples[column]))
        columns.assign("ignore", [column for column in routes if column != route])
        if columns.headers and (spilled := _unheaded_after(columns, route)):
            columns.assign("step", [route, *spilled])
    elif len(steps := columns.having("step")) > 1:
        columns.assign("step", _unheaded_after(columns, steps[-1]) if columns.headers else [])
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
    stations = [
        *sorted(columns.having("name"), key=vague.__contains__),
        *columns.having("place", "step"),
        *worded,
    ]
    columns.assign("ignore", stations)
    columns.supply("name", stations)
    times = [column for column in columns.spare() if is_time(columns.header(column))]
    if len(times) == 1 and all(re.match(r"\d{4}-\d\d-", key) for key in columns.keys(times[0])):
        columns.supply("sequence", times)
