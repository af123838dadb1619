"""What a chart holds: flows, REL letters, unit costs or distances."""

import numpy as np

from flp.inputs.tables.numbers import is_number
from flp.inputs.tables.ratings import rating_of
from flp.inputs.tables.sheet import Cell, take
from flp.inputs.tables.table import Chart

CHART_KINDS = ("chart", "bare-chart", "ranks", "rel", "unit-costs", "distances", "ignore")
_SAMPLE = 100  # rows and columns searched for REL letters; more would only cost time
_LEAST_LETTERS = 1 / 3  # of the entries, as reason codes may fill the other half; less would misread flows


def is_entry(cell: Cell) -> bool:
    return is_number(cell) or rating_of(cell) is not None


def chart_kind(chart: Chart, chosen: str | None) -> tuple[str, bool]:
    """The kind, and whether it is the user's choice."""
    plain = "chart" if chart.labelled else "bare-chart"
    if chosen in ("chart", "bare-chart"):
        return plain, True
    if chosen in CHART_KINDS:
        return chosen, True
    cells = take(chart.sheet.cells, chart.rows[:_SAMPLE], chart.columns[:_SAMPLE])
    is_pair = np.array(chart.starts[:_SAMPLE])[:, None] != np.array(chart.ends[:_SAMPLE])
    entries = [cell for cell in cells[is_pair] if cell not in ("", "0", 0)]
    letters = [letter for letter in map(rating_of, entries) if letter]
    if set(letters) - {"X"} and len(letters) / len(entries) >= _LEAST_LETTERS:
        return "rel", False
    return chart.subject if chart.subject in ("unit-costs", "distances") else plain, False
