"""Charts with names on one side only, on the diagonal, or nowhere."""

import numpy as np

from flp.inputs.tables.finding.block import Block
from flp.inputs.tables.finding.chart_kind import CHART_KINDS, chart_kind, is_entry
from flp.inputs.tables.finding.chart_names import is_counting
from flp.inputs.tables.labels import key_of, name_of
from flp.inputs.tables.numbers import is_blank, is_number, is_words, rough_value
from flp.inputs.tables.sheet import Cell
from flp.inputs.tables.table import Chart
from flp.inputs.tables.vocabulary import role_of
from flp.model.limits import MAX_PLACES


def find_bare_chart(block: Block) -> Chart | None:
    if block.chosen_kind not in (None, *CHART_KINDS) or block.chosen_roles or _continues_figures(block):
        return None
    cells, columns = block.sheet.cells, list(block.columns)
    first = list(block.first_row.values())
    has_header = len(first) == len(columns) > 1 and _are_names(first)
    rows = _rows_of_figures(block, include_first=not has_header)
    if not rows:
        return None
    side = list(cells[rows, block.left])
    names: list[Cell] | None = None
    if has_header:
        names = first
    elif len(columns) == len(rows) + 1 > 2 and (_are_names(side) or is_counting(side)):
        names, columns = side, columns[1:]
    elif len(rows) == len(first) + 1 == len(columns) + 1 > 2 and is_counting(first):
        names, rows = first, rows[1:]
    is_full = bool(block.sheet.filled[rows][:, columns].all())
    lacks_diagonal = (
        names is None and len(rows) == len(columns) + 1 > 3 and is_full and all(map(is_number, side))
    )
    is_square = len(rows) == len(columns) + lacks_diagonal > 1
    if not is_square or not _mostly_entries(cells[rows[:30], columns[0]]):
        return None
    labels = [name_of(name) for name in names] if names else [str(number + 1) for number in range(len(rows))]
    chart = _chart(block, rows, columns, labels, labelled=names is not None)
    chart.guessed = True
    has_diagonal = not lacks_diagonal and any(map(rough_value, cells[rows, columns]))
    lengths = [block.sheet.row_lengths[row] for row in rows if block.sheet.row_lengths]
    if has_diagonal and (names or len(set(np.diff(lengths))) > 1) and not chart.chosen:
        return None  # more likely a list that happens to be square, or ragged
    if (lacks_diagonal or (has_diagonal and len(rows) == 3 and is_full)) and not chart.chosen:
        form = f"{len(rows)} rows of {len(columns)} numbers may be a chart"
        form += " without its diagonal" * lacks_diagonal
        question = f"{form} or a list. Set the kind of table to bare-chart or links."
        chart.fault = chart.ask_kind(question, "bare-chart", "links")
    if names:
        chart.notes.append(
            f"{chart.title} has names on one side; the other was taken to be in the same order."
        )
    return chart


def find_diagonal_chart(block: Block) -> Chart | None:
    """As in a road atlas."""
    size = len(block.columns)
    cells = block.sheet.cells[block.top : block.top + size, block.left : block.right]
    if block.chosen_kind not in (None, *CHART_KINDS) or size < 3 or len(cells) < size:
        return None
    if not all(map(is_words, cells.diagonal())) or not _are_names(list(cells.diagonal())):
        return None
    corner = cells[:20, :20]
    others = [cell for cell in corner[~np.eye(len(corner), dtype=bool)] if not is_blank(cell)]
    if not others or 5 * sum(map(is_entry, others)) < 4 * len(others):
        return None
    names = [name_of(cell) for cell in cells.diagonal()]
    return _chart(block, list(range(block.top, block.top + size)), list(block.columns), names, labelled=True)


def _chart(block: Block, rows: list[int], columns: list[int], names: list[str], labelled: bool) -> Chart:
    chart = Chart(
        sheet=block.sheet,
        kind="chart",
        box=block.box(rows[-1]),
        rows=np.array(rows),
        columns=columns,
        starts=names,
        ends=names[: len(columns)],
        labelled=labelled,
        subject=block.subject(),
    )
    chart.kind, chart.chosen = chart_kind(chart, block.chosen_kind)
    return chart


def _continues_figures(block: Block) -> bool:
    """The rows under a full header, or under other figures, are no chart, even if they are square."""
    above = block.cells_in(block.top - 1) if block.top else np.array([])
    starts_with_zero = rough_value(block.first_row.get(block.left, "")) == 0
    is_headed = len(above) == len(block.columns) and block.sheet.separator != " " and not starts_with_zero
    return len(above) > 1 and (is_headed or any(map(is_number, above[1:9])))


def _are_names(cells: list[Cell]) -> bool:
    distinct = len({key_of(cell) for cell in cells if not is_blank(cell)}) == len(cells)
    is_header = {"from", "to"} <= set(map(role_of, cells[:20]))
    return distinct and not is_header and not any(map(is_number, cells)) and not all(map(is_entry, cells))


def _mostly_entries(cells: np.ndarray) -> bool:
    given = [cell for cell in cells if not is_blank(cell)]
    return 2 * sum(map(is_entry, given)) >= len(given)


def _rows_of_figures(block: Block, include_first: bool) -> list[int]:
    """Down to the first row of words, or to an empty row once the chart is square."""
    width = len(block.columns)
    candidates = [block.top] * include_first + block.next_rows(min(width, MAX_PLACES + 1) + 2).tolist()
    rows: list[int] = []
    for row in candidates:
        cells = block.cells_in(row)[:30]
        is_title = len(cells) == 1 and not is_entry(cells[0]) and not is_blank(cells[0])
        if is_title or not _mostly_entries(cells[1:]):
            break
        is_spaced = len(rows) > 1 and rows[-1] - rows[-2] > 1
        if len(rows) == width and row > rows[-1] + 1 and not is_spaced and width != 3:
            break
        rows.append(row)
    return rows
