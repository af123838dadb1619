"""The goal function's distribution under each routine, on one shared cost axis."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from flp.charts.style import SEQUENTIAL, START_COLOURS, axis, colour_bar, figure
from flp.model.arrays import Floats
from flp.study.compare import RoutineRuns

COST_AXIS = "Cost (goal function)"
TICKS = (0.01, 0.05, 0.15, 0.3, 0.6, 1)


def shares(samples: Sequence[Sequence[float]], bins: int = 40) -> tuple[Floats, Floats]:
    """Common bin edges, and the share of each sample in each bin.

    Whole costs get bins that hold equally many possible values, or the heatmap would show false stripes.
    """
    everything = np.concatenate(samples)
    low, span = everything.min(), float(np.ptp(everything))
    whole = np.array_equal(everything, np.rint(everything)) and span < 2**53
    grain = float(np.gcd.reduce((everything - low).astype(np.int64)) or 1) if whole else (span or 1) / 1e4
    if whole and span / grain < bins / 2:  # a few far-apart costs, which wide bins would blur
        grain = 1.0
    width = grain * np.ceil((span + grain) / grain / bins)
    edges = low - grain / 2 + width * np.arange(int(np.ceil((span + grain) / width)) + 1)
    return edges, np.array([np.histogram(sample, edges)[0] / len(sample) for sample in samples])


def distribution_heatmap(routines: Sequence[RoutineRuns]) -> go.Figure:
    edges, share = shares([runs.costs for runs in routines])
    trace = {
        "type": "heatmap",
        "x": edges,
        "y": [runs.routine.label for runs in routines],
        "z": np.sqrt(np.where(share == 0, np.nan, share)),  # or one crowded bin would black out the rest
        "customdata": share,
        "ygap": 4,
        "zmin": 0,
        "colorscale": SEQUENTIAL,
        "colorbar": colour_bar(
            "Share of runs", tickvals=np.sqrt(TICKS), ticktext=[f"{t:.0%}" for t in TICKS]
        ),
        "hoverongaps": False,
        "hovertemplate": "%{y}<br>cost about %{x:,.5~r}: %{customdata:.0%} of runs<extra></extra>",
    }
    return _by_routine([trace], len(routines))


def distribution_boxes(routines: Sequence[RoutineRuns]) -> go.Figure:
    traces = [
        {
            "type": "box",
            "x": np.array(runs.costs),
            "name": runs.routine.label,
            "boxmean": True,
            "marker": {"color": START_COLOURS[runs.start]},
        }
        for runs in routines
    ]
    return _by_routine(traces, len(routines))


def distribution_curves(routines: Sequence[RoutineRuns]) -> go.Figure:
    traces = [
        {
            "type": "scatter",
            "mode": "lines",
            "name": runs.routine.label,
            "x": np.sort([min(runs.costs), *runs.costs]),
            "y": np.arange(len(runs.costs) + 1) / len(runs.costs),
            "line": {
                "shape": "hv",
                "color": START_COLOURS[runs.start],
                "dash": "solid" if runs.method == "craft" else "dot",
            },
        }
        for runs in routines
    ]
    return figure(traces, xaxis=axis(COST_AXIS), yaxis=axis("Share of runs at or below", tickformat=".0%"))


def cost_histogram(costs: Sequence[float], others: Sequence[float]) -> go.Figure:
    """One cell's runs, on the axis that the best cell's need too."""
    edges, share = shares([costs, others], bins=24)
    middles = (edges[1:] + edges[:-1]) / 2
    traces = [
        {
            "type": "bar",
            "name": "This cell",
            "x": middles,
            "y": share[0],
            "marker": {"color": START_COLOURS["rotlinks"]},
        },
        {
            "type": "scatter",
            "mode": "lines",
            "name": "Best cell",
            "x": middles,
            "y": share[1],
            "line": {"shape": "hvh", "color": START_COLOURS["random"]},
        },
    ]
    return figure(
        traces, height=380, bargap=0.05, xaxis=axis(COST_AXIS), yaxis=axis("Share of runs", tickformat=".0%")
    )


def _by_routine(traces: list[dict], rows: int) -> go.Figure:
    return figure(
        traces,
        height=130 + 42 * rows,
        showlegend=False,
        xaxis=axis(COST_AXIS),
        yaxis=axis(autorange="reversed", showgrid=False),
    )


VIEWS = {
    "Heatmap": distribution_heatmap,
    "Boxes": distribution_boxes,
    "Cumulative (ECDF)": distribution_curves,
}
