"""The figures of a chart, by name."""

from dataclasses import replace

import numpy as np

from flp.inputs.tables.content.figures import read_figures
from flp.inputs.tables.content.pairs import Pairs, check_count
from flp.inputs.tables.numbers import is_filler
from flp.inputs.tables.sheet import listed, quoted, take
from flp.inputs.tables.table import Chart
from flp.inputs.tables.vocabulary import is_total, mentions_total
from flp.model.arrays import Floats

# In a chart of up to so many rows, a last row and column can both add up by chance.
_CHANCE_ROWS = 5
_SUM_TOLERANCE = 1e-4  # relative; more would pass rounded totals, and take more facilities for totals


def read_chart(chart: Chart, decimal: str | None) -> Pairs:
    if not chart.labelled and len(chart.rows) > len(chart.columns):
        values = np.zeros((len(chart.rows),) * 2)
        values[~np.eye(len(values), dtype=bool)] = read_figures(chart, chart.columns, decimal).ravel()
        chart.notes.append(f"Each row of {chart.title} was taken to leave out its own column.")
        return _bare(chart, values)
    inner = without_named_totals(chart)
    if not inner.labelled:
        check_count(inner, len(inner.rows))
    values = read_figures(inner, inner.columns, decimal, skip=same_facility(inner) | _crossed_out_half(inner))
    _refuse_short_row(inner, values)
    if inner.labelled or len(values) > 3:
        inner, values = _without_unnamed_totals(inner, values)
    if not inner.labelled:
        return _bare(inner, _aligned(inner, values))
    inner, values = _without_balances(inner, values)
    return by_name(inner, _aligned(inner, values))


def same_facility(chart: Chart) -> np.ndarray:
    numbers = {name: number for number, name in enumerate(chart.starts)}
    return np.arange(len(chart.starts))[:, None] == np.array([numbers.get(name, -1) for name in chart.ends])


def by_name(chart: Chart, values: Floats) -> Pairs:
    """The square table over every name, whether it heads a row, a column or both."""
    if len(unnamed := np.argwhere(~np.isnan(values) & _unnamed(chart))):
        row, column = unnamed[0]
        side = "row" if not chart.starts[row] else "column"
        cell = int(chart.rows[row]), chart.columns[column]
        raise chart.sheet.error(*cell, f"{quoted(chart.sheet.cells[cell])} is in a {side} with no name.")
    names = [name for name in dict.fromkeys([*chart.starts, *chart.ends]) if name]
    check_count(chart, len(names))
    numbers = {name: number for number, name in enumerate(names)} | {"": len(names)}
    square = np.full((len(numbers), len(numbers)), np.nan)
    square[np.ix_([numbers[name] for name in chart.starts], [numbers[name] for name in chart.ends])] = values
    for side, others in (("row", set(chart.ends)), ("column", set(chart.starts))):
        if alone := [name for name in names if name not in others]:
            chart.notes.append(f"In {chart.title}, there is only a {side} for {listed(alone)}.")
    return Pairs(chart, names, square[:-1, :-1], chart.aliases, chart.labelled)


def without_named_totals(chart: Chart) -> Chart:
    """“Total quality lab” has both a row and a column, and “Total sent by truck” only one."""
    lone = set(chart.starts) ^ set(chart.ends)
    totals = {
        name
        for name in (*chart.starts, *chart.ends)
        if is_total(name) or (name in lone and mentions_total(name))
    }
    rows = [number for number, name in enumerate(chart.starts) if name not in totals]
    columns = [number for number, name in enumerate(chart.ends) if name not in totals]
    return part_of(chart, rows, columns)


def _without_balances(chart: Chart, values: Floats) -> tuple[Chart, Floats]:
    """Columns beside a whole chart may hold what each facility sends, receives, or the two together."""
    if len(chart.starts) < 4 or not set(chart.starts) < set(chart.ends) or "" in chart.starts:
        return chart, values
    figures = np.nan_to_num(values)
    square = figures[:, [chart.ends.index(name) for name in chart.starts]]
    sent, received = square.sum(axis=1), square.sum(axis=0)
    balances = [
        each
        for each in (sent, received, sent + received, sent - received, received - sent)
        if np.count_nonzero(each) > 2
    ]
    kept = [
        number
        for number, name in enumerate(chart.ends)
        if name in chart.starts or not any(np.allclose(figures[:, number], each) for each in balances)
    ]
    return part_of(chart, list(range(len(values))), kept), values[:, kept]


def _crossed_out_half(chart: Chart) -> np.ndarray:
    cells = take(chart.sheet.cells, chart.rows, chart.columns)
    lower = np.tri(len(cells), len(chart.columns), k=-1, dtype=bool)
    if chart.starts == chart.ends and len(cells) > 2 and any(map(is_filler, (cells[1, 0], cells[0, 1]))):
        for half in (lower, lower.T):
            if all(map(is_filler, set(cells[half]))):
                return half
    return np.zeros_like(lower)


def _refuse_short_row(chart: Chart, values: Floats) -> None:
    """Where zeros are written out, a row that stops early has lost a cell, and nothing says which."""
    if not chart.sheet.row_lengths:
        return
    is_short = np.array(chart.sheet.row_lengths)[chart.rows] <= chart.columns[-1]
    is_full = take(chart.sheet.filled, chart.rows[~is_short], chart.columns).all()
    are_few = 0 < is_short.sum() < len(values) / 2
    if is_full and are_few and (values[~same_facility(chart)] == 0).any():
        short = chart.rows[is_short & ~np.isnan(values).all(axis=1)]
        if len(short):
            raise chart.sheet.error(short[0], chart.columns[-1], "this row has fewer cells than the others.")


def _unnamed(chart: Chart) -> np.ndarray:
    return np.array([not name for name in chart.starts])[:, None] | np.array(
        [not name for name in chart.ends]
    )


def part_of(chart: Chart, rows: list[int], columns: list[int]) -> Chart:
    if len(rows) == len(chart.starts) and len(columns) == len(chart.ends):
        return chart
    if not rows or not columns:
        raise chart.sheet.error(chart.box.top, chart.box.left, "this chart holds nothing but totals.")
    if (note := f"The totals in {chart.title} were left out.") not in chart.notes:
        chart.notes.append(note)
    return replace(
        chart,
        rows=chart.rows[rows],
        starts=[chart.starts[number] for number in rows],
        columns=[chart.columns[number] for number in columns],
        ends=[chart.ends[number] for number in columns],
    )


def _without_unnamed_totals(chart: Chart, values: Floats) -> tuple[Chart, Floats]:
    """Totals under no name, or one that we do not know, give themselves away by adding up."""
    figures = np.nan_to_num(values)
    start = chart.starts[-1]
    end = chart.ends[-1]
    last_row, last_column = _adds_up(figures), _adds_up(figures.T)
    is_crossing = (
        last_row and last_column and (figures[-1, -1] != 0 or start != end or len(figures) > _CHANCE_ROWS)
    )
    if not is_crossing:
        last_row &= not start or (start not in chart.ends and _is_no_accident(figures))
        last_column &= not end or (end not in chart.starts and _is_no_accident(figures.T))
    rows = len(chart.starts) - 1 if last_row else len(chart.starts)
    columns = len(chart.ends) - 1 if last_column else len(chart.ends)
    return part_of(chart, list(range(rows)), list(range(columns))), values[:rows, :columns]


def _adds_up(figures: Floats) -> bool:
    """True if the last row is the sum of the others; the corner may be left empty."""
    if len(figures) < 3 or not figures[-1].any():
        return False
    agrees = np.isclose(figures[:-1].sum(axis=0), figures[-1], rtol=_SUM_TOLERANCE)
    return bool(agrees[:-1].all() and (agrees[-1] or figures[-1, -1] == 0) and figures[-1, agrees].any())


def _is_no_accident(figures: Floats) -> bool:
    return bool(np.count_nonzero(figures[:-1].any(axis=1)) > 1 and np.count_nonzero(figures[-1]) > 1)


def _aligned(chart: Chart, values: Floats) -> Floats:
    """An upper triangle typed without its leading blanks, moved back to the right."""
    size = len(values)
    given = take(chart.sheet.filled, chart.rows, chart.columns)
    if size < 3 or chart.starts != chart.ends:
        return values
    for missing in (0, 1):
        if np.array_equal(given, np.tri(size, k=-missing, dtype=bool)[::-1]):
            shifted = np.full_like(values, np.nan)
            shifted[np.triu_indices(size, missing)] = values[given]
            chart.notes.append(f"The rows of {chart.title} get shorter, and were read as an upper triangle.")
            return shifted
    return values


def _bare(chart: Chart, values: Floats) -> Pairs:
    """The pairs of a chart without names. Figures on its diagonal show that an empty line is missing."""
    size, given = len(values), ~np.isnan(values)
    if np.nan_to_num(np.diag(values)).any() and not given.all() and not chart.chosen:
        upper = not np.tril(given, -1).any()
        lower = not np.triu(given, 1).any()
        if not upper and not lower:
            raise chart.ask_kind(
                "it has no names, and figures on its diagonal, so an empty row or column may be missing. "
                "Add names or zeros, or set the kind of table to bare-chart to read it as it is.",
                "bare-chart",
            )
        values = np.pad(values, ((0, 1), (1, 0)) if upper else ((1, 0), (0, 1)), constant_values=np.nan)
        size += 1
        chart.notes.append(f"{chart.title} was read as one triangle without its diagonal.")
    check_count(chart, size)
    return Pairs(chart, [str(number + 1) for number in range(size)], values, labelled=False)
