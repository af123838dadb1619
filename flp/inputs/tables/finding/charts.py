"""Charts with names down the side and along the top."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from flp.inputs.tables.finding.block import Block
from flp.inputs.tables.finding.chart_kind import chart_kind, is_entry
from flp.inputs.tables.finding.chart_names import is_counting, name_chart
from flp.inputs.tables.kinds import KINDS
from flp.inputs.tables.labels import Directory, key_of, name_of
from flp.inputs.tables.numbers import is_blank, is_filler, is_number, is_words, rough_value, share_of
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
_SAMPLE = 20  # rows and columns that a chart is judged by; more would be surer, and slow every attempt
_SYMMETRY_SAMPLE = 30  # likewise, to see whether its figures are symmetric
_SPARE_ROWS = 30  # beyond one for each column; more would pass longer asides, and run into the next table
_TOTAL_REACH = 100  # cells of a row that are searched for “Total”
_COMPARED_HEADS = 5  # by which a row is known to repeat the header

# Lower shares find more untidy charts, and take more lists for charts.
_SURE_MATCH = 0.9  # of the heads that name a row; then no other column is tried for the names
_FEW_MATCHES = 1 / 3  # of the heads; below it, rows are told by position and not by name
_LEAST_ENTRIES = 0.6  # of the cells that are figures or REL letters; below it, the chart holds words
_NEARLY_ALL_ENTRIES = 0.9  # the same, where no names match
_LEAST_DISTINCT = 2 / 3  # of the labels; those of a list repeat
_WELL_FILLED = 0.7  # of a chart's cells; under such a chart, a row with one figure stands out as a remark

_SMALL_CHART = 3  # facilities, up to which one matching name is evidence enough
_TINY_SHEET = 8  # cells; only a sheet with fewer can be a chart of one facility


@dataclass
class _Candidate:
    label_column: int
    heads: dict[int, Cell]
    rows: list[int]
    matches: int
    skipped: list[Cell]
    holds_words: bool = False  # its cells hold mostly text, such as the means of transport


class _Evidence(NamedTuple):
    """What a candidate's cells say for and against its being a chart."""

    corner: Cell
    labels: np.ndarray  # down the side
    heads: dict[int, Cell]  # along the top, without totals and asides
    strays: list[Cell]  # the heads that name no row
    body: list[Cell]  # a sample of its filled cells

    @property
    def has_plain_corner(self) -> bool:
        corner = self.corner
        return is_blank(corner) or is_corner(corner) or role_of(corner) in ("name", "code", "from", "to")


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
        guessed=best.holds_words,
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
            if best.matches > _SURE_MATCH * len(best.heads):
                break
    return best


def _is_inside_figures(block: Block) -> bool:
    """A row of numbers under another is no header, and is slow to try as one."""
    own, above = (block.cells_in(row)[-2:] for row in (block.top, block.top - 1))
    return block.top > 0 and len(above) > 1 and any(map(is_number, own)) and all(map(is_number, above))


def _candidate(block: Block, label_column: int) -> _Candidate | None:
    """The rows that would make a chart, if its names stand in this column."""
    heads = _heads(block, label_column)
    if not heads:
        return None
    cells, columns = block.sheet.cells, np.array(list(heads))
    directory = Directory(list(heads.values()))
    head_keys = [key_of(head) for head in heads.values()][:_COMPARED_HEADS]
    rows: list[int] = []
    skipped: list[tuple[int, Cell]] = []
    seen: set[int] = set()
    last_known, previous = -1, block.top
    for row in block.next_rows(2 * (len(heads) + _SPARE_ROWS)).tolist():  # every other row may be an aside
        label, values = cells[row, label_column], cells[row, columns[block.free[row, columns]]]
        number = directory.find_all([label])[0] if label != "" else None
        after_break, previous = row > (rows[-1] if rows else previous) + 1, row
        if number is not None:
            starts_over = number in seen and (after_break or len(rows) > len(heads) + _SPARE_ROWS)
            if starts_over:
                break
            seen.add(number)
            _check_size(block, label_column, len(seen))
            last_known = len(rows)
        elif rows and (_repeats_header(cells[row, columns], head_keys) or _is_totals_row(label, values)):
            break
        elif not rows and _numbers_the_columns(label, values, len(heads)):
            continue
        elif all(map(is_blank, values)) and (last_known >= 0 or not len(values)):
            skipped.append((row, label))
            continue
        elif _holds_only_words(values):
            is_above_figures = all(_is_about_columns(cells[each, label_column]) for each in rows)
            is_second_header_row = is_above_figures and (label == "" or role_of(label))
            if is_second_header_row:
                continue
            starts_another_table = after_break or len(seen) == len(heads) or role_of(label)
            if starts_another_table:
                break
        rows.append(row)
    rows = _without_tail(rows, last_known)
    if rows and len(seen) / min(len(heads), len(rows)) < _FEW_MATCHES:  # an empty row holds its position
        rows = _with_empty_rows(rows, [row for row, label in skipped if label != ""], block.top)
    passed = [label for row, label in skipped if rows and row < rows[-1] and row not in rows and label != ""]
    return _Candidate(label_column, heads, rows, len(seen), passed) if rows else None


def _is_about_columns(label: Cell) -> bool:
    """True of “Area”, whose row may stand between the header and the flows."""
    return label == "" or is_aside(label)


def _repeats_header(cells: np.ndarray, head_keys: list[str]) -> bool:
    return len(head_keys) > 1 and [key_of(cell) for cell in cells[: len(head_keys)]] == head_keys


def _is_totals_row(label: Cell, values: np.ndarray) -> bool:
    """It has no name, and “Total” stands among its first cells."""
    return label == "" and any(map(mentions_total, values[:_TOTAL_REACH]))


def _numbers_the_columns(label: Cell, values: np.ndarray, heads: int) -> bool:
    """True of “No., 1, 2, 3” under the columns' names."""
    return len(values) == heads > 2 and bool(role_of(label)) and is_counting(list(values))


def _holds_only_words(values: np.ndarray) -> bool:
    return not any(map(is_entry, values)) and not all(map(is_blank, values))


def _check_size(block: Block, label_column: int, names: int) -> None:
    """Only a table of distances may name more than the most facilities."""
    if names != MAX_FACILITIES + _SPARE_LABELS:
        return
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
    if block.top and len(heads) > 2:  # a heading may be two rows high, with its text in the upper one
        for column in range(label_column + 1, block.right):
            above = block.sheet.cells[block.top - 1, column] if block.free[block.top - 1, column] else ""
            if column not in heads and (is_total(above) or role_of(above) in DETAIL_ROLES):
                heads[column] = above
    return dict(sorted(heads.items()))


def _without_tail(rows: list[int], last_known: int) -> list[int]:
    """Rows after the last familiar name belong to the chart only if they keep its spacing."""
    end = max(last_known, 0) + 1
    spacing = int(np.median(np.diff(rows[: max(end, 3)]))) if len(rows) > 2 else 1
    if last_known < 0:  # with no familiar name to go by, one empty row does not end the chart
        spacing += 1
    while end < len(rows) and rows[end] - rows[end - 1] <= spacing:
        end += 1
    return rows[:end]


def _with_empty_rows(rows: list[int], empty: list[int], top: int) -> list[int]:
    joined = sorted([*rows, *(row for row in empty if top + 1 < row < rows[-1])])
    while joined[-1] + 1 in empty:
        joined.append(joined[-1] + 1)
    return joined


def _is_chart(block: Block, candidate: _Candidate) -> bool:
    evidence = _evidence_of(block, candidate)
    heads, labels, body = evidence.heads, evidence.labels, evidence.body
    candidate.holds_words = bool(body) and share_of(is_entry, body) < _LEAST_ENTRIES
    is_square = not evidence.strays and 2 < len(heads) <= len(labels)
    is_mostly_unnamed = (labels == "").sum() > len(labels) / 2
    if not heads or (candidate.holds_words and not is_square) or is_mostly_unnamed:
        return False
    if _is_list(block, candidate, evidence):
        return False
    names = sum(not is_total(label) and label != "" for label in labels)
    least_matches = 2 if names > _SMALL_CHART else 1
    names_match = candidate.matches >= max(least_matches, min(len(heads), names) / 2)
    if not names_match:
        return _is_chart_by_position(block, candidate, evidence, names)
    if len(heads) > 1:
        return True
    return names == 1 and evidence.has_plain_corner and block.free.sum() < _TINY_SHEET


def _evidence_of(block: Block, candidate: _Candidate) -> _Evidence:
    cells = block.sheet.cells
    labels = cells[candidate.rows, candidate.label_column]
    directory = Directory(list(labels))
    found = dict(zip(candidate.heads, directory.find_all(list(candidate.heads.values())), strict=True))
    heads = {
        column: head
        for column, head in candidate.heads.items()
        if found[column] is not None or not (is_aside(head) or is_total(head))
    }
    matched = [column for column in heads if found[column] is not None]
    judged = matched if len(matched) > len(heads) / 2 else list(heads)
    body = []
    for number, row in enumerate(candidate.rows[:_SAMPLE]):
        for column in judged[:_SAMPLE]:
            cell = cells[row, column]
            is_on_diagonal = found[column] == number and len(matched) > 2  # where any text may stand
            if not is_blank(cell) and (is_entry(cell) or not (is_on_diagonal or is_filler(cell))):
                body.append(cell)
    strays = [head for column, head in heads.items() if found[column] is None]
    return _Evidence(block.first_row.get(candidate.label_column, ""), labels, heads, strays, body)


def _is_list(block: Block, candidate: _Candidate, evidence: _Evidence) -> bool:
    """Whether the cells are rather a list, or a chart without names."""
    corner, labels, heads, strays, _ = evidence
    starts_with_figures = is_number(corner) and bool(strays) and any(map(is_number, heads.values()))
    starts_with_short_record = (
        not evidence.has_plain_corner and any(map(is_number, strays)) and len(heads) <= _SMALL_CHART
    )
    if starts_with_figures or starts_with_short_record:
        return True
    roles = set(map(role_of, list(block.first_row.values())[:_SAMPLE]))
    is_headed_as_links = {"from", "to"} <= roles and candidate.matches <= len(heads) / 2
    labels_repeat = len(set(map(key_of, labels))) / len(labels) < _LEAST_DISTINCT
    return is_headed_as_links or labels_repeat


def _is_chart_by_position(block: Block, candidate: _Candidate, evidence: _Evidence, names: int) -> bool:
    """Where few heads name a row, the corner, the user or the order of the heads must speak for a chart."""
    corner, labels, heads, strays, body = evidence
    has_ends = any(role_of(head) in ("from", "to") for head in strays[:_SAMPLE])
    has_names_on_right = min(heads) < candidate.label_column
    if len(heads) < 2 or not body or has_names_on_right or has_ends:
        return False
    is_chosen = block.chosen_kind == "chart" and not any(map(is_number, (corner, *strays[:1])))
    if is_corner(corner) or is_chosen:
        return True
    return (
        evidence.has_plain_corner
        and share_of(is_entry, body) > _NEARLY_ALL_ENTRIES
        and _in_step(list(heads.values()), list(labels[:names]))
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
    """Whether the first row and column are names. Those of a bare symmetric chart match just as well."""
    corner, heads = block.first_row.get(candidate.label_column, ""), list(candidate.heads.values())
    heads_repeat = len(set(heads)) < len(heads)
    if heads_repeat and all(is_blank(head) or rating_of(head) for head in heads):
        return False  # the first row of a bare REL chart
    if is_words(corner) or any(map(is_words, heads)):
        return True
    if heads_repeat or any(map(is_blank, heads)) or len(heads) < 2:
        return False
    if block.chosen_kind == "chart" or (is_blank(corner) and is_counting(heads)):
        return True
    labels = list(block.sheet.cells[candidate.rows, candidate.label_column])
    if is_blank(corner) and (_is_trimmed(labels, heads) or _is_trimmed(heads, labels)):
        return True
    figure_columns = block.right - candidate.label_column - 1
    if len(heads) != len(candidate.rows) or len(heads) < figure_columns:
        return is_blank(corner) and len(heads) == figure_columns
    cells = take(
        block.sheet.cells, candidate.rows[:_SYMMETRY_SAMPLE], list(candidate.heads)[:_SYMMETRY_SAMPLE]
    )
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
    is_marked = any(map(is_setting, labels)) or (
        filled[:size].mean() > _WELL_FILLED and not all(map(is_gate, labels))
    )
    if is_remark and is_marked:
        chart.rows, chart.box = chart.rows[:size], block.box(chart.rows[size - 1])
