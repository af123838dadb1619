"""Heatmaps whose cells can be picked: a parameter sweep, and the experiments' gains."""

from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from flp.charts.style import (
    DIVERGING,
    SEQUENTIAL,
    START_COLOURS,
    WARNING,
    Trace,
    axis,
    colour_bar,
    figure,
    plain,
    shortened,
)
from flp.model.arrays import Floats
from flp.model.words import number
from flp.study.sweep import Sweep
from flp.study.tables import SHARE

LABEL_LENGTH = 18  # of a problem's name beside the heatmap; a longer one leaves a phone no room for the cells


def sweep_heatmap(
    sweep: Sweep, measure: str, marked: Collection[int] = (), picked: int | None = None
) -> go.Figure:
    """Brighter is better in each measure. A ring marks the cells that cannot be told from the best."""
    values = sweep.measure(measure)
    design = sweep.design
    is_share = measure == "share"
    columns, rows = ([each.written(value) for value in each.values()] for each in (design.x, design.y))
    style = ".0%" if is_share else ",.5~r"
    heatmap = {
        "colorscale": SEQUENTIAL,
        "reversescale": not is_share,
        "colorbar": colour_bar("", tickformat=style),
    }
    at = np.array(list(marked), dtype=int)
    rings = {
        "type": "scatter",
        "mode": "markers",
        "x": at % len(columns),
        "y": at // len(columns),
        "marker": {"color": "white", "size": 7, "line": {"color": "black", "width": 1.5}},
        "unselected": {"marker": {"opacity": 1}},
        "hoverinfo": "skip",
    }
    labels = [f"{design.x.label} {x}, {design.y.label.lower()} {y}" for y in rows for x in columns]
    figures = [f"{value:.0%}" if is_share else number(value) for value in values.ravel()[: len(sweep.costs)]]
    hints = [f"{label}<br>{written}" for label, written in zip(labels, figures, strict=False)]
    axes = _ticks(design.x.label, columns), _ticks(design.y.label, rows)
    return _pickable(values, heatmap, [rings], hints, picked, axes, height=330)


def gain_heatmap(differences: pd.DataFrame, picked: int | None = None) -> go.Figure:
    """The gain over random starts; a star marks a significant one. `picked` counts conditions.

    A gain that is a cost and no share is written, but gets no colour.
    """
    table = _over_random(differences)
    conditions = list(table["Condition"].unique())
    routines = list(table["Routine"].unique())
    shape = len(conditions), len(routines)
    shares = table["Gain"].where(table["Unit"] == SHARE, 0).to_numpy().reshape(shape)
    heatmap = {
        "colorscale": DIVERGING,
        "zmid": 0,
        "text": table["Written"].to_numpy().reshape(shape).tolist(),
        "texttemplate": "%{text}",
        "showscale": False,  # every cell has its figure
    }
    hints = [f"{plain(row.Condition)}: {row.Routine}<br>{row.Written}" for row in table.itertuples()]
    across = _ticks("", [routine.replace(" + ", "<br>+ ") for routine in routines])
    across |= {"side": "top", "tickangle": 0, "tickfont": {"size": 10}}
    down = _ticks("", [_row_label(condition) for condition in conditions])
    down |= {"range": [len(conditions) - 0.5, -0.5], "tickfont": {"size": 11}}
    height = 110 + 30 * max(6, len(conditions))
    chart = _pickable(shares, heatmap, [], hints, None, (across, down), height)
    if picked is not None:
        chart.layout.shapes = [_frame(-0.5, len(routines) - 0.5, picked)]
    return chart


def _row_label(condition: str) -> str:
    problem, _, floor = condition.rpartition(", ")
    return f"{plain(shortened(problem, LABEL_LENGTH))}<br>{floor}"


def gain_against_dominance(differences: pd.DataFrame) -> go.Figure:
    """A ring marks the user's own problems. A gain that is a cost and no share is left out."""
    table = _over_random(differences)
    table = table[table["Unit"] == SHARE]
    traces: list[Trace] = [
        {
            "type": "scatter",
            "mode": "markers",
            "name": routine,
            "x": rows["Flow dominance"].tolist(),
            "y": rows["Gain"].tolist(),
            "text": [plain(condition) for condition in rows["Condition"]],
            "marker": {
                "size": 9,
                "color": START_COLOURS[rows["Start"].iloc[0].lower()],
                "symbol": "circle" if "CRAFT" in routine else "x-open",
            },
            "hovertemplate": "%{text}: %{y:.1%}",
        }
        for routine, rows in table.groupby("Routine", sort=False)
    ]
    own = table[table["Yours"]]
    if not own.empty:
        traces.append(
            {
                "type": "scatter",
                "mode": "markers",
                "name": "Your problems",
                "x": own["Flow dominance"].tolist(),
                "y": own["Gain"].tolist(),
                "marker": {"size": 17, "symbol": "circle-open", "color": WARNING, "line": {"width": 2}},
                "hoverinfo": "skip",
            }
        )
    return figure(
        traces,
        height=420,
        xaxis=axis("Flow dominance"),
        yaxis=axis("Gain over random starts", tickformat=".0%"),
    )


def _over_random(differences: pd.DataFrame) -> pd.DataFrame:
    table = differences[differences["Against"] == "Random"]
    return table.assign(Routine=table["Start"] + " + " + table["Method"])


def _ticks(title: str, labels: Sequence[str]) -> Trace:
    span = [-0.5, len(labels) - 0.5]
    return axis(
        title,
        tickvals=list(range(len(labels))),
        ticktext=labels,
        range=span,
        showgrid=False,
        zeroline=False,
        fixedrange=True,
    )


def _frame(left: float, right: float, row: int) -> Trace:
    return {
        "type": "rect",
        "x0": left,
        "x1": right,
        "y0": row - 0.5,
        "y1": row + 0.5,
        "line": {"color": "#e11d48", "width": 3},
    }


def _pickable(
    values: Floats,
    heatmap: Trace,
    marks: list[Trace],
    hints: list[str],
    picked: int | None,
    axes: tuple[Trace, Trace],
    height: int,
) -> go.Figure:
    """A heatmap sends no clicks, so unseen markers lie over it; a picked point's index is its cell's."""
    rows, columns = np.divmod(np.arange(len(hints)), values.shape[1])
    overlay = {
        "type": "scatter",
        "mode": "markers",
        "x": columns.tolist(),
        "y": rows.tolist(),
        "text": hints,
        "marker": {"symbol": "square", "size": 22, "color": "rgba(0,0,0,0)"},
        "hovertemplate": "%{text}<extra></extra>",
    }
    cells = {"type": "heatmap", "z": values, "xgap": 1, "ygap": 1, "hoverinfo": "skip", **heatmap}
    shapes = [] if picked is None else [_frame(columns[picked] - 0.5, columns[picked] + 0.5, rows[picked])]
    return figure(
        [cells, *marks, overlay],
        height=height,
        showlegend=False,
        shapes=shapes,
        xaxis=axes[0],
        yaxis=axes[1],
        hoverdistance=80,
        hovermode="closest",
    )
