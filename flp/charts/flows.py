"""The flows themselves: the from-to chart as a heatmap, and flow dominance among the published problems."""

import numpy as np
import plotly.graph_objects as go

from flp.charts.style import ACCENT, DIVERGING, MUTED, SEQUENTIAL, axis, colour_bar, figure, plain, shortened
from flp.editing.ratings import letters_of
from flp.model.problem import Problem

MAX_SIDE = 200
NAMED_UP_TO, LARGE_FONT_UP_TO, NUMBERED_UP_TO = 40, 24, 16  # facilities
PREFIXED_FROM = 1000  # flows from here on are written as 1.2k, to fit their squares


def flow_heatmap(problem: Problem) -> go.Figure:
    """Beyond MAX_SIDE facilities, each square adds up a group of them."""
    count = len(problem.names)
    group = -(-count // MAX_SIDE)
    starts = np.arange(0, count, group)
    weights = np.add.reduceat(np.add.reduceat(problem.weights, starts, axis=0), starts, axis=1)
    names = [
        plain(problem.names[first]) + (f" and {group - 1} more" if group > 1 else "") for first in starts
    ]
    scale = (
        {"colorscale": DIVERGING, "zmid": 0} if weights.min() < 0 else {"colorscale": SEQUENTIAL, "zmin": 0}
    )
    figures = "%{z:,.3~s}" if np.abs(weights).max() >= PREFIXED_FROM else "%{z:.3~g}"
    trace = {
        "type": "heatmap",
        "z": np.where(weights == 0, None, weights).tolist(),  # type: ignore[call-overload]
        "x": names,
        "y": names,
        "xgap": int(count <= NAMED_UP_TO),
        "ygap": int(count <= NAMED_UP_TO),
        "hoverongaps": False,
        "texttemplate": figures if count <= NUMBERED_UP_TO else "",
        "hovertemplate": "%{y} → %{x}: %{z:,}<extra></extra>",
        "colorbar": colour_bar("Flow"),
        **scale,
    }
    if problem.ratings and count <= NAMED_UP_TO:
        trace |= {"text": _lettered(problem), "texttemplate": "%{text}"}
    ticks = (
        {"tickvals": names, "ticktext": [plain(shortened(name)) for name in problem.names]}
        if count <= NAMED_UP_TO
        else {}
    )
    common = {
        "type": "category",
        "showgrid": count <= NAMED_UP_TO,
        "tickfont": {"size": 11 if count <= LARGE_FONT_UP_TO else 9},
        **ticks,
    }
    return figure(
        [trace], height=440, xaxis=axis("To", **common), yaxis=axis("From", autorange="reversed", **common)
    )


def _lettered(problem: Problem) -> list[list[str]]:
    """For each square that has a weight, the pair's REL letter."""
    letters = letters_of(problem)
    return [
        [
            letters.get(frozenset((name, other)), "") if weight else ""
            for other, weight in zip(problem.names, row, strict=True)
        ]
        for name, row in zip(problem.names, problem.weights, strict=True)
    ]


def dominance_bars(own: float, published: dict[str, float]) -> go.Figure:
    bars = sorted([(own, "This problem"), *((value, name) for name, value in published.items())])
    trace = {
        "type": "bar",
        "orientation": "h",
        "x": [value for value, _ in bars],
        "y": [name for _, name in bars],
        "marker": {"color": [ACCENT if name == "This problem" else MUTED for _, name in bars]},
        "texttemplate": "%{x:.2f}",
        "textposition": "outside",
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    return figure([trace], height=220, xaxis=axis("Flow dominance"), yaxis=axis(type="category"))
