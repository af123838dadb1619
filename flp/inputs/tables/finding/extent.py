"""Where a list ends: empty rows may be inside it, and notes or another table may follow."""

import numpy as np
import pandas as pd

from flp.inputs.tables.finding.block import Block
from flp.inputs.tables.finding.chart_kind import is_entry
from flp.inputs.tables.labels import Directory, key_of
from flp.inputs.tables.numbers import is_blank, is_number, is_words
from flp.inputs.tables.sheet import take, where
from flp.inputs.tables.table import PAIR_SAMPLE_ROWS
from flp.inputs.tables.vocabulary import is_corner, is_detail, role_of
from flp.model.arrays import Ints
from flp.model.limits import MAX_FACILITIES

_FIGURES = ("flow", "unit-cost", "distance", "area", "width", "length", "x", "y", "row", "column", "sequence")
# More of either would find a table that follows a very ragged list, and slow every such list.
_MAX_SUSPECTS = 5_000
_MAX_BREAKS = 30
_LABELS = ("from", "to", "name", "code", "product", "step", "route", "vehicle")
_NEAR_ROWS = 3 * MAX_FACILITIES  # searched for a table below; a longer list has the sheet to itself
_CHART_CORNER = 3  # names, and columns for them, that show a chart; fewer would match by chance
_CHART_HEADS = 7  # searched for those names
_PAGE_HEADING_ROWS, _FOOTER_ROWS = 4, 40  # more would drop longer ones, and risk dropping records


def list_rows(block: Block, rows: Ints, roles: dict[int, str], headers: dict[int, str]) -> tuple[Ints, int]:
    """The rows that hold records, and the last row of the table."""
    cells, filled = block.sheet.cells, block.free[:, block.left : block.right]
    used = sorted(column for column, role in roles.items() if role != "ignore")
    rows = _above_chart(block, _above_wider_table(block, rows))
    rows = rows[take(block.free, rows, used).any(axis=1)]
    if not len(rows):
        return rows, block.top
    is_repeat = np.full(len(rows), bool(headers))  # printed reports repeat their header on every page
    for column in used[:3]:
        is_repeat &= cells[rows, column] == headers.get(column, "")
    if is_repeat.any():
        kept = ~_page_headings(block, rows, is_repeat, _figure_columns(block, rows, roles))
        rows, is_repeat = rows[kept], is_repeat[kept]
    is_lone = (filled[rows].sum(axis=1) == 1) & (len(used) > 1)
    after_break = np.diff(rows, prepend=rows[0]) > 1
    after_break[1:] |= is_lone[:-1]
    end = _first_foreign_row(block, rows, roles, after_break, is_repeat, is_lone)
    end = _before_notes(block, rows[:end], roles, after_break[:end], is_lone[:end])
    return rows[:end][~is_repeat[:end]], int(rows[end - 1])


def _above_wider_table(block: Block, rows: Ints) -> Ints:
    """The rows above another table, which shows by a wider row after a title or a gap."""
    near = rows[:_NEAR_ROWS]
    filled = block.free[near, block.left : block.right + 1]
    widths = filled.shape[1] - filled[:, ::-1].argmax(axis=1)
    inner = len(block.columns)
    is_wider = np.append(False, widths[1:] > np.maximum.accumulate(widths)[:-1])
    is_past = (widths > inner) & filled[:, inner - 1]
    after_gap = np.diff(near, prepend=block.top) > 1
    after_title = np.append(False, ((filled.sum(axis=1) == 1) & after_gap)[:-1])
    suspects = np.flatnonzero((is_past & after_gap) | (is_wider & after_title))
    if not len(suspects):
        return rows
    number = suspects[0]
    row = block.sheet.cells[near[number], block.left : block.right + 1]
    is_all_words_or_figures = len(set(map(is_number, row[filled[number]]))) == 1
    is_header = row[0] == "" or is_all_words_or_figures or (is_past[number] and after_title[number])
    return rows[:number] if is_header else rows


def _above_chart(block: Block, rows: Ints) -> Ints:
    """A chart under a list of facilities has their names down its side, and so looks like more of it."""
    near = rows[:_NEAR_ROWS]
    is_lone = block.free[near, block.left : block.right].sum(axis=1) == 1
    for number in np.flatnonzero((np.diff(near) > 1) | is_lone[:-1])[:_MAX_BREAKS] + 1:
        if heads_a_chart(block, rows[number], rows[number + 1 : number + 1 + _CHART_CORNER]):
            return rows[:number]
    return rows


def heads_a_chart(block: Block, top: int, below: Ints) -> bool:
    """True if the names in the three rows `below` stand in the row `top` too, over figures."""
    if len(below) != _CHART_CORNER:
        return False
    cells = block.sheet.cells
    for column in block.columns[:_CHART_CORNER]:
        span = slice(column + 1, column + 1 + _CHART_HEADS)
        heads = Directory([cell for cell in cells[top, span] if cell != ""])
        names_match = len(set(heads.find_all(list(cells[below, column]))) - {None}) == _CHART_CORNER
        body = [cell for cell in cells[below, span].flat if not is_blank(cell)]
        has_figures = sum(map(is_entry, body)) >= max(len(body) - _CHART_CORNER, 1)  # but for the diagonal
        if names_match and has_figures and not is_number(cells[top, column]):
            return True
    return False


def _first_foreign_row(
    block: Block,
    rows: Ints,
    roles: dict[int, str],
    after_break: np.ndarray,
    is_repeat: np.ndarray,
    is_lone: np.ndarray,
) -> int:
    """The header of the next table is words where this one has figures, or headings where it has names."""
    cells = block.sheet.cells
    labels = [column for column, role in roles.items() if role in _LABELS]
    figures = _figure_columns(block, rows, roles)
    suspect = ~is_lone
    suspect[0] = False
    if figures:
        suspect &= ~where(cells[rows, figures[0]], is_number)
    else:
        suspect &= after_break
    if not suspect.any():
        return len(rows)
    seen = _seen_before(take(cells, rows, labels))
    for number in np.flatnonzero(suspect & (is_repeat | ~seen.any(axis=1)))[:_MAX_SUSPECTS].tolist():
        if is_repeat[number]:
            has_title = is_lone[number - 1] and after_break[number - 1]
            if has_title:
                return number
            continue
        row = cells[rows[number], block.left : block.right]
        words = [cell for cell in row if cell != ""]
        is_heading = sum(is_detail(cell) or is_corner(cell) for cell in words) >= 2 or is_corner(words[0])
        if figures:
            resumes = len(labels) > 1 and number + 1 < len(rows) and seen[number + 1].all()
            is_header = any(is_words(cells[rows[number], column]) for column in figures) and not resumes
        else:
            is_header = row[0] == "" and len(words) > 1
        if is_heading or (after_break[number] and is_header and all(map(is_words, words))):
            return number
    return len(rows)


def _seen_before(labels: np.ndarray) -> np.ndarray:
    """Which cells hold a name that an earlier cell holds too."""
    repeated = pd.Series(labels.ravel(), dtype=object).duplicated().to_numpy()
    return repeated.reshape(labels.shape) & (labels != "")


def _page_headings(block: Block, rows: Ints, is_repeat: np.ndarray, figures: list[int]) -> np.ndarray:
    """The few rows above a repeated header that a printed report starts each page with."""
    is_heading = np.zeros(len(rows), dtype=bool)
    for repeat in np.flatnonzero(is_repeat)[:_MAX_SUSPECTS].tolist():
        start = repeat
        while start > max(repeat - _PAGE_HEADING_ROWS, 1) and _is_no_record(block, rows[start - 1], figures):
            start -= 1
        is_heading[start:repeat] = any(_is_page_break(block, row) for row in rows[start:repeat])
    return is_heading


def _is_no_record(block: Block, row: int, figures: list[int]) -> bool:
    is_lone = block.free[row, block.left : block.right].sum() == 1
    lacks_figures = bool(figures) and not any(map(is_number, block.sheet.cells[row, figures]))
    return is_lone or lacks_figures or _is_page_break(block, row)


def _is_page_break(block: Block, row: int) -> bool:
    text = " ".join(map(key_of, block.sheet.cells[row, block.left : block.right]))
    return any(word in text.split() for word in ("page", "seite", "página", "pagina", "strona"))


def _before_notes(
    block: Block, rows: Ints, roles: dict[int, str], after_break: np.ndarray, is_lone: np.ndarray
) -> int:
    """Drop the footer: lone cells, and rows after a break that have none of the list's figures."""
    cells = block.sheet.cells
    figures = _figure_columns(block, rows, roles)
    end = len(rows)
    for number in range(len(rows) - 1, max(len(rows) - _FOOTER_ROWS, 0), -1):
        has_figures = any(is_number(cells[rows[number], column]) for column in figures)
        first = next(cell for cell in cells[rows[number], block.left : block.right] if cell != "")
        is_remark = isinstance(first, str) and (first.endswith(":") or first.startswith(("#", "*")))
        if is_lone[number] and end == number + 1 and (after_break[number] or is_remark or " " in str(first)):
            end = number
        elif has_figures or (not figures and not is_remark):
            break
        elif (after_break[number] or is_remark) and role_of(first) != "step":
            if first in take(cells, rows[: min(number, PAIR_SAMPLE_ROWS)], list(roles)):
                break
            end = number
    return end


def _figure_columns(block: Block, rows: Ints, roles: dict[int, str]) -> list[int]:
    first = block.sheet.cells[rows[0]]
    return [column for column, role in roles.items() if role in _FIGURES and is_number(first[column])]
