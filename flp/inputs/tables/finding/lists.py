"""Lists: tables with a record in each row."""

import re
from itertools import pairwise

import numpy as np

from flp.inputs.tables.finding.block import Block
from flp.inputs.tables.finding.chart_names import is_counting
from flp.inputs.tables.finding.columns import Columns
from flp.inputs.tables.finding.extent import heads_a_chart, list_rows
from flp.inputs.tables.finding.roles import complete_roles
from flp.inputs.tables.finding.route_columns import timestamps
from flp.inputs.tables.labels import key_of
from flp.inputs.tables.numbers import is_number, is_words, mostly_numbers
from flp.inputs.tables.sheet import Cell, take, text_of
from flp.inputs.tables.table import PAIR_SAMPLE_ROWS, Table
from flp.inputs.tables.times import has_date
from flp.inputs.tables.travel_words import names_vehicles, vehicle_role
from flp.inputs.tables.vocabulary import (
    are_products,
    is_bill_of_materials,
    is_detail,
    length_unit,
    role_of,
    unit_in_title,
)
from flp.model.arrays import Ints

_MAX_COLUMNS = 1_100  # a column for each facility and some more; anything wider is slow to try, and no list
_SAMPLE_ROWS, _SAMPLE_COLUMNS = (
    40,
    30,
)  # that a list is judged by; more would be surer, and slow every attempt


def find_headed_list(block: Block) -> Table | None:
    first = block.first_row
    if len(block.columns) > _MAX_COLUMNS or not any(map(role_of, first.values())):
        return None
    if not _may_be_header(block):
        return None
    rows = block.next_rows(_SAMPLE_ROWS + 1)
    if len(rows) > 3 and heads_a_chart(block, rows[0], rows[1:4]):
        return None  # the upper row of a chart's header
    if len(rows) > 1 and _is_banner(block, rows):
        return None
    headers = {column: text_of(cell) for column, cell in first.items()}
    if len(rows) > 1 and (joined := _two_row_headers(block, headers, rows)):
        return _table(block, joined, skip=1, guessed=False)
    return _table(block, headers, skip=0, guessed=False)


def find_plain_list(block: Block) -> Table | None:
    """A list with no header, or with one in words that mean nothing to us."""
    first, rows = block.first_row, block.next_rows(_SAMPLE_ROWS)
    if len(first) < 2 or len(block.columns) > _MAX_COLUMNS or not block.chosen_roles.keys() <= first.keys():
        return None
    if 2 * len(first) <= block.free[rows[:3], block.left : block.right].sum(axis=1).max(initial=0):
        return None  # a title
    if len(rows) and _is_header(block, first, rows):
        return _table(block, {column: text_of(cell) for column, cell in first.items()}, skip=0, guessed=True)
    return _table(block, {}, skip=-1, guessed=True)


def _may_be_header(block: Block) -> bool:
    """“Part store, Machine shop, 5” is a record, and “From, 1.1.2026, To, 31.1.2026” a report's period."""
    cells = list(block.first_row.values())
    headings = sum(map(is_detail, cells))
    if len(cells) == 1:
        return headings == 1 and block.sheet.filled.any(axis=0).sum() == 1
    if any(role_of(first) == "from" and has_date(second) for first, second in pairwise(cells)):
        return False
    if block.chosen_roles and 2 * headings < len(cells):
        return (
            all(is_words(block.first_row.get(column, "")) for column in block.chosen_roles) and headings > 1
        )
    return headings > 0 or not any(map(is_number, cells))


def _is_banner(block: Block, rows: Ints) -> bool:
    """A title such as “Routing report” has a heading's word in it, but a whole header under it."""
    upper, lower = list(block.first_row.values()), block.sheet.cells[rows[0], block.left : block.right]
    if len(upper) >= len(lower) or not all(map(is_words, lower)) or {"from", "to"} & set(map(role_of, upper)):
        return False
    roles = {role_of(cell) for cell in lower if is_detail(cell)} - {None}
    heads_figures = any(mostly_numbers(block.sample(column, rows[1:])) for column in block.columns)
    return (
        {"from", "to"} <= roles
        or (heads_figures and not any(map(length_unit, map(text_of, upper))))
        or (len(roles) > 2 and not all(map(is_detail, upper)))
    )


def _is_header(block: Block, first: dict[int, Cell], rows: Ints) -> bool:
    if not all(map(is_words, first.values())):
        return False
    if any(len(key_of(cell)) > 2 and role_of(cell) and is_detail(cell) for cell in first.values()):
        return True
    if any(mostly_numbers(block.sample(column, rows)) for column in first):
        return True
    below = {
        key_of(cell)
        for cell in set(block.sheet.cells[block.below[:PAIR_SAMPLE_ROWS], block.left : block.right].flat)
    }
    return not any(key_of(cell) in below or ">" in key_of(cell) for cell in first.values())


def _two_row_headers(block: Block, upper: dict[int, str], rows: Ints) -> dict[int, str] | None:
    """“From” over “Code” and “Name”, “Route” over 1, 2, 3, or “Flow” over “(pallets)”."""
    lower = {column: text for column in block.columns if (text := block.sheet.text(rows[0], column))}
    repeated = {column for column, text in lower.items() if text == upper.get(column)}
    rest = [text for column, text in lower.items() if column not in repeated]
    # A heading that takes both rows leaves a gap in a column that is otherwise full.
    hangs = bool(repeated) or any(block.free[rows[1:4], c].all() for c in upper.keys() - lower.keys())
    ranks = [
        re.sub(r"(?<=\d)(st|nd|rd|th|\.)$", "", text) for text in rest if is_number(text) or text[0].isdigit()
    ]
    is_ranked = hangs and len(ranks) > 1 and is_counting(ranks) and bool(lower.keys() - upper.keys())
    words = [text for text in rest if not (is_ranked and text[0].isdigit())]
    below = set(take(block.sheet.cells, rows[1:], block.columns).flat)
    is_spanned = lower.keys() - upper.keys() or any(mostly_numbers(block.sample(c, rows[1:])) for c in lower)
    are_headings = all(is_detail(text) or text[0] in "([" for text in words)
    are_unique = hangs and is_spanned and below.isdisjoint(words)
    if not rest or any(map(is_number, words)) or not (are_headings or are_unique):
        return None
    headers, spanning = {}, ""
    for column in block.columns:
        spanning = upper.get(column, spanning if column in lower else "")
        own = "" if column in repeated else lower.get(column, "")
        headers[column] = _joined(spanning, own)
    return {column: header for column, header in headers.items() if header}


def _joined(upper: str, lower: str) -> str:
    """One header from its upper and its lower row: the more telling of the two, or else both."""
    above, below = role_of(upper), role_of(lower)
    if lower[:1].isdigit() and above in ("route", "sequence", "name"):
        return f"Step {lower}"
    if lower and is_number(f"1 {lower}"):
        return f"{upper} ({lower})"
    if above == "step" and below in ("name", "place"):
        return upper
    needs_upper = below in (None, "name", "code") or above in ("from", "to", "step") or lower[0] in "(["
    if needs_upper and below not in ("from", "to"):
        return f"{upper} {lower}".strip()
    if length_unit(upper) and not length_unit(lower):
        return f"{lower} ({length_unit(upper)})"
    return lower


def _table(block: Block, headers: dict[int, str], skip: int, guessed: bool) -> Table | None:
    """`skip` counts the header's further rows, and is -1 where the first row is data."""

    def body(rows: Ints) -> Ints:
        return np.insert(rows, 0, block.top) if skip < 0 else rows[skip:]

    near = _own_rows(block, body(block.next_rows(_SAMPLE_ROWS + 1)))
    if not len(near):
        return None
    samples = {column: block.sample(column, near) for column in block.columns}
    columns = Columns(headers, samples, chosen=block.chosen_roles, known=block.known)
    is_product = role_of(headers.get(block.left, "")) == "product"
    if (is_product and _are_steps(samples[block.left])) or are_products(list(headers.values())[1:]):
        return None  # a column for each product, which the search finds once it turns the sheet
    kind = complete_roles(columns, block.chosen_kind or _captioned_kind(block, columns), by_content=guessed)
    if kind is None:
        return None
    roles = set(map(role_of, headers.values()))
    may_be_bill = kind in ("volumes", "links") and not block.chosen_kind and "from" not in roles
    if may_be_bill and any(map(is_bill_of_materials, (*headers.values(), *block.captions()))):
        kind = "ignore"
    if kind == "links" and not columns.names_a_flow() and block.chosen_kind != "links":
        subject = block.subject()
        kind = subject if subject in ("unit-costs", "distances") and columns.figures_left() else kind
    rows, last = list_rows(block, body(block.below), columns.roles, headers)
    if not len(rows):
        return None
    is_unsaid_log = kind == "routings" and "product" not in roles
    table = Table(
        sheet=block.sheet,
        kind="ignore" if block.chosen_kind == "ignore" else kind,
        box=block.box(last),
        rows=rows,
        headers=headers,
        roles=columns.roles,
        chosen_roles=block.chosen_roles,
        unit=next(filter(None, map(unit_in_title, block.captions())), ""),
        guessed=guessed or (is_unsaid_log and bool(timestamps(columns))),
        chosen=block.chosen_kind in (kind, "ignore"),
    )
    if guessed and not block.chosen_roles and kind != "ignore":
        used = [(column, role) for column, role in sorted(table.roles.items()) if role != "ignore"]
        uses = ", ".join(f"{table.heading(column)} as {role}" for column, role in used[:6])
        table.notes.append(f"{table.title} has no header that names its columns; read {uses}.")
    return table


def _captioned_kind(block: Block, columns: Columns) -> str | None:
    """Vehicles, and names with one number each, are whatever their title, sheet or file is called."""
    has_vehicle_figures = {"width", "speed"} <= set(map(vehicle_role, columns.headers.values()))
    if has_vehicle_figures and any(map(names_vehicles, block.captions())):
        return "vehicles"
    if columns.headers or len(columns.samples) != 2 or columns.is_figures(block.left):
        return None
    is_areas = any(role_of(caption) == "area" for caption in block.captions())
    return "facilities" if is_areas and columns.is_figures(block.left + 1) else None


def _are_steps(labels: list[Cell]) -> bool:
    return (
        len({label for label in labels if re.fullmatch(r"(?i)(op|operation|step) ?\d+", text_of(label))}) > 1
    )


def _own_rows(block: Block, rows: Ints) -> Ints:
    """Rows to judge the columns by: those above the title or header of any table further down."""
    cells = take(block.sheet.cells, rows, block.columns[:_SAMPLE_COLUMNS])
    for number in np.flatnonzero(np.diff(rows) > 1) + 1:
        given = [cell for cell in cells[number] if cell != ""]
        lacks_figures = any(map(is_number, cells[0])) and not any(map(is_number, given))
        if lacks_figures or len(given) < 2 or cells[number, 0] == "" or sum(map(is_detail, given)) > 1:
            return rows[:number]
    return rows
