"""Charts with names down the side and along the top."""

from dataclasses import dataclass

import numpy as np

from flp.inputs.tables.finding.block import Block
from flp.inputs.tables.finding.chart_kind import chart_kind, is_entry
from flp.inputs.tables.finding.chart_names import is_counting, name_chart
from flp.inputs.tables.kinds import KINDS
from flp.inputs.tables.labels import Directory, key_of, name_of
from flp.inputs.tables.numbers import is_blank, is_filler, is_number, is_words, rough_value
from flp.inputs.tables.ratings import rating_of
from flp.inputs.tables.sheet import Cell, take, text_of
from flp.inputs.tables.table import Chart
from flp.inputs.tables.vocabulary import (
    DETAIL_ROLES,
    is_aside,
    is_corner,
    is_detail,
    is_gate,
    is_setting,
    is_total,
    mentions_total,
    mixes_halves,
    role_of,
)
from flp.model.errors import InputError
from flp.model.limits import MAX_FACILITIES

_LABEL_COLUMNS = 4  # tried for the names; more would pass more indexes, and slow every list
_SPARE_LABELS = 5  # totals and the like


@dataclass
class _Candidate:
    label_column: int
    heads: dict[int, Cell]
    rows: list[int]
    matches: int
    skipped: list[Cell]
    is_words: bool = False  # its cells hold mostly text, such as the means of transport


def find_chart(block: Block) -> Chart | None:
    if block.chosen_kind in ("bare-chart", "links", "routings") or "from" in block.chosen_roles.values():
        return None
    if _is_inside_figures(block) or (best := _best_candidate(block)) is None:
        return None
    corner = block.first_row.get(best.label_column, "")
    chart = Chart(
        sheet=block.sheet,
        kind="chart",
        box=block.box(best.rows[-1]),
        rows=np.array(best.rows),
        headers={column: text_of(cell) for column, cell in (block.first_row | best.heads).items()},
        columns=[],
        starts=[],
        ends=[],
        subject=block.subject(corner),
        chosen_roles=block.chosen_roles,
        guessed=best.is_words,
    )
    try:
        if not _has_real_labels(block, best, chart):
            return None
        if not block.chosen_kind and any(map(mixes_halves, block.captions())):
            raise InputError(
                f"{chart.title} has flows in one half and other figures in the other. Make a chart of each."
            )
        _leave_out_settings(chart, block, best)
        name_chart(chart, block, best.label_column, best.heads, best.skipped)
    except InputError as error:
        chart.kind = block.chosen_kind or (chart.subject if chart.subject in KINDS else chart.kind)
        chart.starts = [name_of(label) for label in chart.texts(best.label_column)]
        chart.fault, chart.chosen = error, block.chosen_kind is not None
        return chart
    chart.kind, chart.chosen = chart_kind(chart, block.chosen_kind)
    return chart if chart.columns and len(chart.rows) else None


def _best_candidate(block: Block) -> _Candidate | None:
    """The names may have an index or a side title to their left, or stand on the right."""
    best = None
    for column in (*block.columns[:-1][:_LABEL_COLUMNS], block.right - 1):
        candidate = _candidate(block, column)
        if candidate and (best is None or candidate.matches > best.matches) and _is_chart(block, candidate):
            best = candidate
            if best.matches > 0.9 * len(best.heads):
                break
    return best


def _is_inside_figures(block: Block) -> bool:
    """A row of numbers under another is no header, and is slow to try as one."""
    own, above = (block.cells_in(row)[-2:] for row in (block.top, block.top - 1))
    return block.top > 0 and len(above) > 1 and any(map(is_number, own)) and all(map(is_number, above))


def _candidate(block: Block, label_column: int) -> _Candidate | None:
    heads = _heads(block, label_column)
    if not heads:
        return None
    cells, columns = block.sheet.cells, np.array(list(heads))
    directory, head_keys = Directory(list(heads.values())), [key_of(head) for head in heads.values()]
    rows: list[int] = []
    skipped: list[tuple[int, Cell]] = []
    seen: set[int] = set()
    last_known, previous = -1, block.top
    for row in block.next_rows(2 * len(heads) + 60).tolist():
        label, values = cells[row, label_column], cells[row, columns[block.free[row, columns]]]
        number = directory.find_all([label])[0] if label != "" else None
        after_break, previous = row > (rows[-1] if rows else previous) + 1, row
        if number is not None:
            if number in seen and (after_break or len(rows) > len(heads) + 30):
                break
            seen.add(number)
            if len(seen) == MAX_FACILITIES + _SPARE_LABELS:
                _refuse_unless_distances(block, label_column)
            last_known = len(rows)
        elif rows and (
            (len(heads) > 1 and [*map(key_of, cells[row, columns[:5]])] == head_keys[:5])
            or (label == "" and any(map(mentions_total, values[:100])))
        ):
            break
        elif not rows and len(values) == len(heads) > 2 and role_of(label) and is_counting(list(values)):
            continue  # the columns' numbers, under their names
        elif all(map(is_blank, values)) and (last_known >= 0 or not len(values)):
            skipped.append((row, label))
            continue
        elif len(values) and not any(map(is_entry, values)) and not all(map(is_blank, values)):
            if not rows and (label == "" or role_of(label)):  # the header's second row
                continue
            if after_break or len(seen) == len(heads) or role_of(label):
                break
        rows.append(row)
    rows = _without_tail(rows, last_known)
    if 3 * len(seen) < min(len(heads), len(rows)):  # few names match, so an empty row holds its position
        rows = _with_empty_rows(rows, [row for row, label in skipped if label != ""], block.top)
    passed = [label for row, label in skipped if rows and row < rows[-1] and row not in rows and label != ""]
    return _Candidate(label_column, heads, rows, len(seen), passed) if rows else None


def _refuse_unless_distances(block: Block, label_column: int) -> None:
    kind = block.chosen_kind or block.subject(block.first_row.get(label_column, ""))
    if kind not in ("distances", "ignore"):
        raise InputError(f"{block.sheet.title} names more than {MAX_FACILITIES:,} facilities, the limit.")


def _heads(block: Block, label_column: int) -> dict[int, Cell]:
    """The header's cells by column. Some programs leave out the corner, which shifts them all."""
    first, rows = block.first_row, block.next_rows(1)
    if label_column == block.right - 1:
        return {column: cell for column, cell in first.items() if column < label_column and is_words(cell)}
    is_short = label_column == block.left and list(first) == list(block.columns[:-1]) and len(rows) == 1
    if is_short and key_of(first[label_column]) == key_of(block.sheet.cells[rows[0], label_column]):
        return {column + 1: cell for column, cell in first.items()}
    heads = {column: cell for column, cell in first.items() if column > label_column}
    for column in block.columns if block.top and len(heads) > 2 else ():  # headings two rows high
        above = block.sheet.cells[block.top - 1, column] if block.free[block.top - 1, column] else ""
        if (
            column > label_column
            and column not in heads
            and (is_total(above) or role_of(above) in DETAIL_ROLES)
        ):
            heads[column] = above
    return dict(sorted(heads.items()))


def _without_tail(rows: list[int], last_known: int) -> list[int]:
    """Rows after the last familiar name belong to the chart only if they keep its spacing."""
    end = max(last_known, 0) + 1
    spacing = int(np.median(np.diff(rows[: max(end, 3)]))) if len(rows) > 2 else 1
    while end < len(rows) and rows[end] - rows[end - 1] <= spacing + (last_known < 0):
        end += 1
    return rows[:end]


def _with_empty_rows(rows: list[int], empty: list[int], top: int) -> list[int]:
    joined = sorted([*rows, *(row for row in empty if top + 1 < row < rows[-1])])
    while joined[-1] + 1 in empty:
        joined.append(joined[-1] + 1)
    return joined


def _is_chart(block: Block, candidate: _Candidate) -> bool:
    cells, corner = block.sheet.cells, block.first_row.get(candidate.label_column, "")
    labels = cells[candidate.rows, candidate.label_column]
    directory = Directory(list(labels))
    found = dict(zip(candidate.heads, directory.find_all(list(candidate.heads.values())), strict=True))
    heads = {
        column: head
        for column, head in candidate.heads.items()
        if found[column] is not None or not (is_aside(head) or is_total(head))
    }
    matched = [column for column in heads if found[column] is not None]
    judged = matched if 2 * len(matched) > len(heads) else list(heads)
    body = [
        cell
        for number, row in enumerate(candidate.rows[:20])
        for column in judged[:20]
        if not is_blank(cell := cells[row, column])
        and (is_entry(cell) or not (is_filler(cell) or (found[column] == number and len(matched) > 2)))
    ]
    candidate.is_words = 5 * sum(map(is_entry, body)) < 3 * len(body)
    is_square = 2 < len(matched) == len(heads) <= len(labels)
    if not heads or (candidate.is_words and not is_square) or (labels == "").sum() * 2 > len(labels):
        return False
    is_plain_corner = (
        is_blank(corner) or is_corner(corner) or role_of(corner) in ("name", "code", "from", "to")
    )
    strays = [head for column, head in heads.items() if found[column] is None]
    is_record = is_number(corner) and bool(strays) and any(map(is_number, heads.values()))
    if is_record or (not is_plain_corner and any(map(is_number, strays)) and len(heads) < 4):
        return False  # the first row of a list or of a bare chart
    roles = set(map(role_of, list(block.first_row.values())[:20]))
    has_ends = any(role_of(head) in ("from", "to") for head in strays[:20])
    if 2 * candidate.matches <= len(heads) and {"from", "to"} <= roles:
        return False
    count = sum(not is_total(label) and label != "" for label in labels)
    if len(set(map(key_of, labels))) * 3 < 2 * len(labels):
        return False
    if candidate.matches > (count > 3) and 2 * candidate.matches >= min(len(heads), count):
        return len(heads) > 1 or (count == 1 and is_plain_corner and block.free.sum() < 8)
    if len(heads) < 2 or not body or min(heads) < candidate.label_column or has_ends:
        return False
    if is_corner(corner) or (block.chosen_kind == "chart" and not any(map(is_number, (corner, *strays[:1])))):
        return True
    return (
        is_plain_corner
        and 10 * sum(map(is_entry, body)) > 9 * len(body)
        and _in_step(list(heads.values()), list(labels[:count]))
    )


def _in_step(heads: list[Cell], labels: list[Cell]) -> bool:
    """True if the columns are the rows again, by number or by a short form."""
    if len(heads) != len(labels):
        return False
    if not all(map(is_words, labels)):
        return (
            is_counting(labels)
            and all(map(is_number, labels))
            and all(is_words(head) and not is_detail(head) for head in heads)
        )
    return is_counting(heads) or all(
        key_of(a)[:1] == key_of(b)[:1] for a, b in zip(heads, labels, strict=True)
    )


def _has_real_labels(block: Block, candidate: _Candidate, chart: Chart) -> bool:
    """The first row and column of a bare symmetric chart match as well as any names do."""
    corner, heads = block.first_row.get(candidate.label_column, ""), list(candidate.heads.values())
    if all(is_blank(head) or rating_of(head) for head in heads) and len(set(heads)) < len(heads):
        return False
    if is_words(corner) or not all(is_number(head) or is_blank(head) for head in heads):
        return True
    if len(set(heads)) < len(heads) or any(map(is_blank, heads)) or len(heads) < 2:
        return False
    if block.chosen_kind == "chart" or (is_blank(corner) and is_counting(heads)):
        return True
    labels = list(block.sheet.cells[candidate.rows, candidate.label_column])
    if is_blank(corner) and (_is_trimmed(labels, heads) or _is_trimmed(heads, labels)):
        return True
    if len(heads) != len(candidate.rows) or len(heads) < block.right - candidate.label_column - 1:
        return is_blank(corner) and len(heads) == block.right - candidate.label_column - 1
    cells = take(block.sheet.cells, candidate.rows[:30], list(candidate.heads)[:30])
    body = np.vectorize(rough_value, otypes=[float])(cells)
    if not np.array_equal(body, body.T):
        return candidate.matches == len(heads) and (is_blank(corner) or is_counting(heads))
    if is_blank(corner) and cells[0, 0] != corner:
        return True
    if not is_blank(corner) and not is_counting(heads):
        return False
    question = (
        "the first row and column may be the facilities' numbers, or flows. "
        "Set the kind of table to chart if they are numbers of facilities, or to bare-chart."
    )
    raise chart.ask_kind(question, "chart", "bare-chart")


def _is_trimmed(early: list[Cell], late: list[Cell]) -> bool:
    """With no column for the first facility and no row for the last: 1, 2, 3 against 2, 3, 4."""
    return len(early) > 2 and early[1:] == late[:-1]


def _leave_out_settings(chart: Chart, block: Block, candidate: _Candidate) -> None:
    """Under a whole chart, a name with one figure next to it is more often a remark than a facility."""
    columns = list(candidate.heads)
    found = Directory(list(candidate.heads.values())).find_all(list(chart.texts(candidate.label_column)))
    size = max((rank + 1 for rank, number in enumerate(found) if number is not None), default=0)
    labels = chart.texts(candidate.label_column)[size:]
    if not len(labels) or candidate.matches < max(len(columns), 3) or block.chosen_kind:
        return
    filled = take(block.sheet.filled, chart.rows, columns)
    is_remark = not filled[size:, 1:].any() and not any(map(is_total, labels))
    is_marked = any(map(is_setting, labels)) or (filled[:size].mean() > 0.7 and not all(map(is_gate, labels)))
    if is_remark and is_marked:
        chart.rows, chart.box = chart.rows[:size], block.box(chart.rows[size - 1])
