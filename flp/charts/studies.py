"""Two charts of a study's runs: cost against time, and boxes of labelled costs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from flp.charts.style import ACCENT, START_COLOURS, Trace, axis, figure, plain
from flp.study.compare import Comparison, RoutineRuns
from flp.study.statistics import Costs
from flp.study.tables import labelled_runs

CURVE_POINTS = 25  # on a logarithmic axis, enough for a smooth curve


class Series(NamedTuple):
    label: str
    colour: str
    costs: Costs


def expected_best(costs: Costs, count: int) -> float:
    """The mean of the lowest cost, over all ways to choose `count` of the runs."""
    ordered = np.sort(costs)
    left = np.arange(len(ordered), 0, -1)  # the runs from each one upwards
    chance_to_miss = np.maximum(0, 1 - count / left)  # each run, given that all cheaper ones were missed
    beyond = np.cumprod(chance_to_miss)[:-1]
    return float(ordered[0] + np.diff(ordered) @ beyond)


def cost_against_time(comparison: Comparison) -> go.Figure:
    """What restarts buy. Each curve begins at one run's time and mean, and ends at the best of all runs."""
    traces = []
    for label, runs in labelled_runs(comparison).items():
        counts = np.unique(np.geomspace(1, len(runs.costs), CURVE_POINTS).round().astype(int))
        line: Trace = {"color": ACCENT, "width": 3}
        if isinstance(runs, RoutineRuns):
            line = {"color": START_COLOURS[runs.start], "dash": "solid" if runs.method == "craft" else "dot"}
        traces.append(
            {
                "type": "scatter",
                "mode": "lines",
                "name": label,
                "x": 1000 * counts * runs.seconds / len(runs.costs),
                "y": [expected_best(runs.costs, count) for count in counts],
                "customdata": counts.tolist(),
                "line": line,
                "hovertemplate": "The best of %{customdata}: %{y:,.6~r} after %{x:,.3~r} ms",
            }
        )
    return figure(
        traces,
        height=420,
        xaxis=axis("Time on one core (ms)", type="log", dtick=1),
        yaxis=axis("Expected best cost (flow × distance)"),
    )


def cost_boxes(series: Sequence[Series], unit: str) -> go.Figure:
    traces = [
        {
            "type": "box",
            "x": np.array(each.costs),
            "name": each.label,
            "boxmean": True,
            "marker": {"color": each.colour},
        }
        for each in series
    ]
    return figure(
        traces,
        height=110 + 42 * len(series),
        showlegend=False,
        xaxis=axis(f"Cost ({plain(unit)})"),
        yaxis=axis(range=[len(series) - 0.5, -0.5], showgrid=False),
    )
