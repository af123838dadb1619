"""The two columns that make a list one of links."""

from itertools import pairwise

from flp.inputs.tables.finding.columns import Columns
from flp.inputs.tables.numbers import is_number
from flp.inputs.tables.ratings import rating_of
from flp.inputs.tables.vocabulary import counts_things
from flp.inputs.tables.words import words_of

_MOST_COLUMNS = 7  # of a list with twin headers; in a wider one, they are more likely steps or periods


def find_ends(columns: Columns, by_content: bool) -> None:
    """Find the origins and destinations, and the ratings or counts beside them, where headers do not say."""
    if columns.having("area", "x", "width") and not columns.has("flow") and not _ends_meet(columns):
        columns.assign("ignore", columns.having("from", "to"))  # “Source” and “Target area” of rooms
    if columns.has("from"):
        columns.supply("to", columns.headed("a"))  # “De” and “À”
    if not columns.having("from", "to", "route"):
        pair = _twin_headers(columns) or (_overlapping(columns) if by_content or columns.has("flow") else [])
        columns.assign("from", pair[:1])
        columns.assign("to", pair[1:])
    if columns.has("from", "to") and not columns.having("flow", "rel"):
        others = [*columns.spare(), *columns.having("code", "product")]
        columns.supply("rel", [column for column in others if _is_ratings(columns, column)])
        counts = [column for column in others if counts_things(columns.header(column))]
        columns.assign("flow", list(filter(columns.is_figures, counts)))


def _ends_meet(columns: Columns) -> bool:
    starts, ends = (set().union(*map(columns.keys, columns.having(role))) for role in ("from", "to"))
    return bool(starts & ends)


def _is_ratings(columns: Columns, column: int) -> bool:
    """Without a header to say so, A1 and E2 are more likely codes than ratings with reasons."""
    keys = columns.keys(column)
    return bool(keys) and all(rating_of(key) and not key[1:2].isdigit() for key in keys)


def _twin_headers(columns: Columns) -> list[int]:
    """“Start station” and “End station”, “Department 1” and “Department 2”, or i and j."""
    named = {"".join(words_of(columns.header(c))): c for c in columns.having("name", "place")}
    for header, column in named.items():
        if header.startswith("start") and (end := f"end{header.removeprefix('start')}") in named:
            return [column, named[end]]
    if len(columns.having("step")) > 2 or len(columns.headers) > _MOST_COLUMNS:
        return []
    if columns.has("product") and not columns.has("rel"):
        return []
    squeezed = {column: "".join(words_of(header)) for column, header in columns.headers.items()}
    for (first, one), (second, other) in pairwise(squeezed.items()):
        is_pair = one[:-1] == other[:-1] and one[-1:] + other[-1:] in ("12", "ab", "ij", "uv")
        is_telling = len(one) > 1 or (one.isalpha() and (len(squeezed) < 4 or columns.has("flow")))
        is_series = {one[:-1] + "3", one[:-1] + "c"} & set(squeezed.values()) and len(one) > 1
        is_open = columns.roles.get(first) in (None, "name", "step", "place", "area")
        if is_pair and is_telling and is_open and not is_series:
            return [first, second]
    return []


def _overlapping(columns: Columns) -> list[int]:
    """Two neighbouring columns that share names, or the first two of three where the third is numbers."""
    open_ = [
        column
        for column, cells in columns.samples.items()
        if cells
        and columns.roles.get(column) in (None, "name", "place")
        and not columns.has_arrows(column)
        and not columns.is_times(column)
    ]
    if any(is_number(columns.header(column)) for column in open_):
        return []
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
