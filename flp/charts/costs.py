"""Where a layout's cost comes from."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from flp.analysis.cost_units import flow_label
from flp.charts.style import ACCENT, MUTED, Trace, axis, figure, plain, with_unit
from flp.model.arrays import Floats
from flp.model.layout import Layout
from flp.model.problem import Problem

MAX_POINTS = 2000
SIZE, CHOSEN_SIZE, FAINT = 10, 15, 0.35

Pair = tuple[int, int]


@dataclass(frozen=True)
class Flow:
    source: str
    target: str
    weight: float
    distance: float
    cost: float


def _pair_costs(problem: Problem, layout: Layout) -> Floats:
    """(n, n): each pair's part of the reported cost."""
    weights = problem.parts.flow_weights if problem.has_flows else problem.cost_weights
    return (weights * problem.floor.trip_distances(problem, problem.whole(layout, "The layout"))).sum(axis=0)


def flows_by_cost(problem: Problem, layout: Layout, most: int | None = None) -> list[Flow]:
    distances, costs = problem.separations(layout), _pair_costs(problem, layout)
    weights = problem.parts.flows if problem.has_flows else problem.cost_weights.sum(axis=0)
    sources, targets = np.nonzero(weights)
    order = np.argsort(-costs[sources, targets], kind="stable")[:most]
    return [
        Flow(
            problem.names[i],
            problem.names[j],
            float(weights[i, j]),
            float(distances[i, j]),
            float(costs[i, j]),
        )
        for i, j in zip(sources[order], targets[order], strict=True)
    ]


def distance_intensity(problem: Problem, layout: Layout, chosen: Collection[Pair] = ()) -> go.Figure:
    """Each flow against its distance, with a line from where it is today. `chosen` flows stand out.

    A point's `customdata` is the numbers of its source and its target.
    """
    flows = flows_by_cost(problem, layout, MAX_POINTS)
    pairs = [(problem.index[flow.source], problem.index[flow.target]) for flow in flows]

    def points(name: str, distances: list[float], marker: Trace) -> Trace:
        return {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            "x": distances,
            "y": [flow.weight for flow in flows],
            "text": [plain(f"{flow.source} → {flow.target}") for flow in flows],
            "customdata": pairs,
            "marker": {
                "size": [CHOSEN_SIZE if pair in chosen else SIZE for pair in pairs],
                "opacity": [FAINT if chosen and pair not in chosen else 1 for pair in pairs],
                **marker,
            },
            "hovertemplate": "%{text}<br>flow %{y:,}, distance %{x:,.4~r}",
        }

    traces = [points("Proposal", [flow.distance for flow in flows], {"color": ACCENT})]
    if problem.moved(layout):
        separations = problem.separations(problem.current)
        today = [float(separations[pair]) for pair in pairs]
        traces = [_shifts(flows, today), points("Today", today, {"color": MUTED}), *traces]
    return figure(
        traces,
        height=360,
        xaxis=axis(with_unit("Distance", problem.floor.unit), rangemode="tozero"),
        yaxis=axis(plain(flow_label(problem)), rangemode="tozero"),
    )


def _shifts(flows: list[Flow], today: list[float]) -> Trace:
    """None lifts the pen between two lines."""
    return {
        "type": "scatter",
        "mode": "lines",
        "x": [x for flow, before in zip(flows, today, strict=True) for x in (before, flow.distance, None)],
        "y": [y for flow in flows for y in (flow.weight, flow.weight, None)],
        "line": {"color": MUTED, "width": 1},
        "opacity": FAINT,
        "hoverinfo": "skip",
        "showlegend": False,
    }
