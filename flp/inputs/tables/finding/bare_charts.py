"""Charts with names on one side only, on the diagonal, or nowhere."""

import numpy as np

from flp.inputs.tables.finding.block import Block
from flp.inputs.tables.finding.chart_kind import CHART_KINDS, chart_kind, is_entry
from flp.inputs.tables.finding.chart_names import is_counting
from flp.inputs.tables.labels import key_of, name_of
from flp.inputs.tables.numbers import is_blank, is_number, is_words, rough_value, share_of
from flp.inputs.tables.sheet import Cell
from flp.inputs.tables.table import Chart
from flp.inputs.tables.vocabulary import role_of
from flp.model.limits import MAX_PLACES

_SAMPLE = 30  # cells of a row or column that it is judged by; more would be surer, and slow every attempt
_CORNER = 20  # likewise, the rows and columns at the top left
_LEAST_ENTRIES = 0.8  # of the cells beside a diagonal of names; less would take a list of words for a chart
_LINK_COLUMNS = 3  # from, to and flow: a block as wide as this may be a list of links
_CELLS_ABOVE = 8  # that are searched for figures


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
    is_square = lacks_diagonal or len(rows) == len(columns) > 1
    if not is_square or not _mostly_entries(cells[rows[:_SAMPLE], columns[0]]):
        return None
    labels = [name_of(name) for name in names] if names else [str(number + 1) for number in range(len(rows))]
    chart = _chart(block, rows, columns, labels, labelled=names is not None)
    chart.guessed = True
    has_diagonal = not lacks_diagonal and any(map(rough_value, cells[rows, columns]))
    lengths = [block.sheet.row_lengths[row] for row in rows if block.sheet.row_lengths]
    if has_diagonal and (names or len(set(np.diff(lengths))) > 1) and not chart.chosen:
        return None  # more likely a list that happens to be square, or ragged
    may_be_links = has_diagonal and len(rows) == _LINK_COLUMNS and is_full
    if (lacks_diagonal or may_be_links) and not chart.chosen:
        form = f"{len(rows)} rows of {len(columns)} numbers may be a chart"
        if lacks_diagonal:
            form += " without its diagonal"
        question = f"{form} or a list. Set the kind of table to bare-chart or links."
        chart.fault = chart.ask_kind(question, "bare-chart", "links")
    if names:
        chart.notes.append(
            f"{chart.title} has names on one side; the other was taken to be in the same order."
        )
    return chart


def find_diagonal_chart(block: Block) -> Chart | None:
    """A chart whose names stand on its diagonal, like the table of distances in a road atlas."""
    size = len(block.columns)
    cells = block.sheet.cells[block.top : block.top + size, block.left : block.right]
    if block.chosen_kind not in (None, *CHART_KINDS) or size < 3 or len(cells) < size:
        return None
    if not all(map(is_words, cells.diagonal())) or not _are_names(list(cells.diagonal())):
        return None
    corner = cells[:_CORNER, :_CORNER]
    others = [cell for cell in corner[~np.eye(len(corner), dtype=bool)] if not is_blank(cell)]
    if share_of(is_entry, others) < _LEAST_ENTRIES:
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
    return len(above) > 1 and (is_headed or any(map(is_number, above[1 : 1 + _CELLS_ABOVE])))


def _are_names(cells: list[Cell]) -> bool:
    distinct = len({key_of(cell) for cell in cells if not is_blank(cell)}) == len(cells)
    is_header = {"from", "to"} <= set(map(role_of, cells[:_CORNER]))
    return distinct and not is_header and not any(map(is_number, cells)) and not all(map(is_entry, cells))


def _mostly_entries(cells: np.ndarray) -> bool:
    given = [cell for cell in cells if not is_blank(cell)]
    return 2 * sum(map(is_entry, given)) >= len(given)


def _rows_of_figures(block: Block, include_first: bool) -> list[int]:
    """Down to the first row of words, or to an empty row once the chart is square."""
    width = len(block.columns)
    candidates = block.next_rows(min(width, MAX_PLACES + 1) + 2).tolist()
    if include_first:
        candidates.insert(0, block.top)
    rows: list[int] = []
    for row in candidates:
        cells = block.cells_in(row)[:_SAMPLE]
        is_title = len(cells) == 1 and not is_entry(cells[0]) and not is_blank(cells[0])
        if is_title or not _mostly_entries(cells[1:]):
            break
        is_spaced = len(rows) > 1 and rows[-1] - rows[-2] > 1
        if len(rows) == width and row > rows[-1] + 1 and not is_spaced and width != _LINK_COLUMNS:
            break
        rows.append(row)
    return rows
