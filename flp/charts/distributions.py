"""The goal function's distribution under each routine, on one shared cost axis."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from flp.charts.style import START_COLOURS, WARNING, Trace, axis, colour_bar, figure
from flp.model.arrays import Floats
from flp.model.words import number
from flp.study.compare import RoutineRuns

COST_AXIS = "Cost (goal function), in flow × distance"
BINS = 28  # with more, chance shows as stripes in a hundred runs
SHOWN_SHARE = 0.9  # of each routine's runs lie on the heatmap's axis; more lets outliers stretch it
EXACT_BELOW = 2**53  # floats hold whole numbers exactly up to here
FRACTION_GRAINS = 10_000  # steps into which a span of fractional costs is cut: far finer than any bin
DENSITY = [[0, "rgba(0,114,178,0.06)"], [1, "rgba(0,114,178,1)"]]  # fades into a light or a dark page


def shares(samples: Sequence[Sequence[float]], bins: int = BINS) -> tuple[Floats, Floats]:
    """Common bin edges, and the share of each sample in each bin.

    Whole costs get bins that hold equally many possible values, or the heatmap would show false stripes.
    """
    everything = np.concatenate(samples)
    low, span = everything.min(), float(np.ptp(everything))
    whole = np.array_equal(everything, np.rint(everything)) and span < EXACT_BELOW
    if whole:
        grain = float(np.gcd.reduce((everything - low).astype(np.int64)) or 1)
    else:
        grain = (span or 1) / FRACTION_GRAINS
    if whole and span / grain < bins / 2:  # a few far-apart costs, which wide bins would blur
        grain = 1.0
    width = grain * np.ceil((span + grain) / grain / bins)
    edges = low - grain / 2 + width * np.arange(int(np.ceil((span + grain) / width)) + 1)
    return edges, np.array([np.histogram(sample, edges)[0] / len(sample) for sample in samples])


def distribution_heatmap(routines: Sequence[RoutineRuns], best_known: float | None = None) -> go.Figure:
    """The stronger the colour, the more runs. Outliers share the last bin, or they would set the axis."""
    labels = [runs.routine.label for runs in routines]
    samples = [runs.costs for runs in routines]
    cap = max(max(np.quantile(costs, SHOWN_SHARE, method="higher"), np.mean(costs)) for costs in samples)
    edges, _ = shares(
        [[cost for cost in costs if cost <= cap] + [min(map(min, samples))] for costs in samples]
    )
    if has_overflow := bool(max(map(max, samples)) > edges[-1]):
        edges = np.append(edges, 2 * edges[-1] - edges[-2])
    share = np.array([np.histogram(np.minimum(costs, edges[-1]), edges)[0] / len(costs) for costs in samples])
    bins = [f"about {_rounded(middle)}" for middle in (edges[1:] + edges[:-1]) / 2]
    if has_overflow:
        bins[-1] = f"above {_rounded(edges[-2])}"
    full = float(np.median(share.max(axis=1)))  # or one routine that always ends alike would pale the rest
    top_tick = f"{full:.0%}+" if share.max() > full else f"{full:.0%}"
    cells = {
        "type": "heatmap",
        "x": edges,
        "y": labels,
        "z": np.where(share == 0, np.nan, share),
        "text": [bins] * len(routines),
        "ygap": 4,
        "zmin": 0,
        "zmax": full,
        "colorscale": DENSITY,
        "colorbar": colour_bar(
            "Share of runs",
            tickvals=[0, full / 2, full],
            ticktext=["0%", f"{full / 2:.0%}", top_tick],
        ),
        "hoverongaps": False,
        "hovertemplate": "%{y}<br>cost %{text}: %{z:.0%} of runs<extra></extra>",
    }
    means = {
        "type": "scatter",
        "mode": "markers",
        "name": "Mean",
        "x": [float(np.mean(costs)) for costs in samples],
        "y": labels,
        "marker": {
            "symbol": "diamond",
            "size": 11,
            "color": "white",
            "line": {"color": "black", "width": 1.5},
        },
        "hovertemplate": "%{y}<br>mean %{x:,.6~r}<extra></extra>",
    }
    title = f"{COST_AXIS};<br>the last column holds all higher costs" if has_overflow else COST_AXIS
    return _by_routine([cells, means], routines, best_known, title)


def _rounded(cost: float) -> str:
    return number(float(f"{cost:.5g}"))


def distribution_boxes(routines: Sequence[RoutineRuns], best_known: float | None = None) -> go.Figure:
    traces = [
        {
            "type": "box",
            "x": np.array(runs.costs),
            "name": runs.routine.label,
            "boxmean": True,
            "showlegend": False,
            "marker": {"color": START_COLOURS[runs.start]},
        }
        for runs in routines
    ]
    return _by_routine(traces, routines, best_known)


def distribution_curves(routines: Sequence[RoutineRuns], best_known: float | None = None) -> go.Figure:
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
    return figure(
        traces,
        shapes=[_best_line(routines, best_known)],
        xaxis=axis(COST_AXIS),
        yaxis=axis("Share of runs at or below", tickformat=".0%"),
    )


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


def _best_line(routines: Sequence[RoutineRuns], best_known: float | None) -> Trace:
    """A shape, named in the legend, at the lowest cost known from these runs or elsewhere."""
    found = min(min(runs.costs) for runs in routines)
    cost = found if best_known is None else min(found, best_known)
    name = "Lowest of these runs" if best_known is None else "Best known"
    return {
        "type": "line",
        "name": f"{name}, {number(cost)}",
        "showlegend": True,
        "x0": cost,
        "x1": cost,
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "line": {"color": WARNING, "width": 2, "dash": "dash"},
    }


def _by_routine(
    traces: list[Trace], routines: Sequence[RoutineRuns], best_known: float | None, title: str = COST_AXIS
) -> go.Figure:
    return figure(
        traces,
        height=130 + 42 * len(routines),
        showlegend=True,
        shapes=[_best_line(routines, best_known)],
        xaxis=axis(title),
        yaxis=axis(range=[len(routines) - 0.5, -0.5], showgrid=False),
    )


VIEWS = {
    "Heatmap": distribution_heatmap,
    "Boxes": distribution_boxes,
    "Cumulative (ECDF)": distribution_curves,
}
