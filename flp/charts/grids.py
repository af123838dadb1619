"""Heatmaps whose cells can be picked: a parameter sweep, and the experiments' gains."""

from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from flp.charts.style import DIVERGING, SEQUENTIAL, START_COLOURS, Trace, axis, colour_bar, figure
from flp.model.arrays import Floats
from flp.study.sweep import Sweep

MEASURES = {
    "mean": "Mean cost",
    "best": "Best cost",
    "spread": "Spread (standard deviation)",
    "share": "Runs that reach the best",
}


def sweep_heatmap(
    sweep: Sweep, measure: str, marked: Collection[int] = (), picked: int | None = None
) -> go.Figure:
    """Brighter is better in each measure. A ring marks the cells that cannot be told from the best."""
    values, plan, is_share = sweep.measure(measure), sweep.plan, measure == "share"
    columns, rows = ([f"{value:g}" for value in each.values()] for each in (plan.x, plan.y))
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
    labels = [f"{plan.x.label} {x}, {plan.y.label.lower()} {y}" for y in rows for x in columns]
    axes = _ticks(plan.x.label, columns), _ticks(plan.y.label, rows)
    return _pickable(values, heatmap, [rings], labels, style, picked, axes, height=330)


def gain_heatmap(differences: pd.DataFrame, picked: int | None = None) -> go.Figure:
    """The gain over random starts; a star marks a significant one. `picked` counts conditions."""
    table = _over_random(differences)
    conditions, routines = list(table["Condition"].unique()), list(table["Routine"].unique())
    gains = table["Gain"].to_numpy().reshape(len(conditions), len(routines))
    stars = table["Significant"].to_numpy().reshape(gains.shape)
    text = [
        [f"{gain:z.1%}*" if star else f"{gain:z.1%}" for gain, star in zip(*row, strict=True)]
        for row in zip(gains, stars, strict=True)
    ]
    heatmap = {
        "colorscale": DIVERGING,
        "zmid": 0,
        "text": text,
        "texttemplate": "%{text}",
        "colorbar": colour_bar("Gain over random starts", tickformat=".0%"),
    }
    labels = [f"{condition}: {routine}" for condition in conditions for routine in routines]
    across = _ticks("", [routine.replace(" + ", "<br>+ ") for routine in routines]) | {"side": "top"}
    down = _ticks("", conditions) | {"range": [len(conditions) - 0.5, -0.5]}
    chart = _pickable(
        gains, heatmap, [], labels, ".1%", None, (across, down), height=110 + 26 * max(6, len(conditions))
    )
    if picked is not None:
        chart.layout.shapes = [_frame(-0.5, len(routines) - 0.5, picked)]
    return chart


def gain_against_dominance(differences: pd.DataFrame) -> go.Figure:
    table = _over_random(differences)
    traces = [
        {
            "type": "scatter",
            "mode": "markers",
            "name": routine,
            "x": rows["Flow dominance"].tolist(),
            "y": rows["Gain"].tolist(),
            "text": rows["Condition"].tolist(),
            "marker": {
                "size": 9,
                "color": START_COLOURS[rows["Start"].iloc[0].lower()],
                "symbol": "circle" if "CRAFT" in routine else "x-open",
            },
            "hovertemplate": "%{text}: %{y:.1%}",
        }
        for routine, rows in table.groupby("Routine", sort=False)
    ]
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
    labels: list[str],
    style: str,
    picked: int | None,
    axes: tuple[Trace, Trace],
    height: int,
) -> go.Figure:
    """A heatmap sends no clicks, so unseen markers lie over it; a picked point's index is its cell's."""
    rows, columns = np.divmod(np.arange(np.isfinite(values).sum()), values.shape[1])
    overlay = {
        "type": "scatter",
        "mode": "markers",
        "x": columns.tolist(),
        "y": rows.tolist(),
        "text": labels[: len(rows)],
        "customdata": values.ravel()[: len(rows)].tolist(),
        "marker": {"symbol": "square", "size": 22, "color": "rgba(0,0,0,0)"},
        "hovertemplate": f"%{{text}}<br>%{{customdata:{style}}}<extra></extra>",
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
