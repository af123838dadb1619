"""Where a layout's cost comes from."""

from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from flp.analysis.cost_units import cost_unit, flow_label
from flp.charts.style import ACCENT, MUTED, Trace, axis, figure, plain, shortened, with_unit
from flp.model.arrays import Floats
from flp.model.layout import Layout
from flp.model.problem import Problem

MAX_POINTS = 2000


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


def costliest_flows(problem: Problem, layout: Layout, most: int = 10) -> go.Figure:
    flows, unit = flows_by_cost(problem, layout, most), cost_unit(problem)
    bars = [("Proposal", ACCENT, [flow.cost for flow in flows])]
    if problem.current_cost is not None:
        today = _pair_costs(problem, problem.current)
        bars.append(
            ("Today", MUTED, [today[problem.index[f.source], problem.index[f.target]] for f in flows])
        )
    rows = list(range(len(flows)))
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "x": [cost * unit.factor for cost in costs],
            "y": rows,
            "marker": {"color": colour},
            "hovertext": [plain(f"{name}: {unit(cost)}") for cost in costs],
            "hoverinfo": "text",
        }
        for name, colour, costs in bars
    ]
    labels = [plain(f"{shortened(flow.source, 18)} → {shortened(flow.target, 18)}") for flow in flows]
    return figure(
        traces,
        height=400,
        xaxis=axis(plain(unit.titled("Cost"))),
        yaxis=axis(tickvals=rows, ticktext=labels, autorange="reversed"),
    )


def flow_against_distance(problem: Problem, layout: Layout) -> go.Figure:
    """In a good layout, no heavy flow goes far: the upper right stays empty."""

    def points(name: str, shown: Layout, marker: Trace) -> Trace:
        flows = flows_by_cost(problem, shown, MAX_POINTS)
        return {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            "x": [flow.distance for flow in flows],
            "y": [flow.weight for flow in flows],
            "text": [plain(f"{flow.source} → {flow.target}") for flow in flows],
            "marker": {"size": 9, "opacity": 0.8, **marker},
            "hovertemplate": "%{text}<br>flow %{y:,}, distance %{x:,.4~r}",
        }

    traces = [points("Proposal", layout, {"color": ACCENT})]
    if problem.current_cost is not None:
        traces.insert(0, points("Today", problem.current, {"color": MUTED, "symbol": "circle-open"}))
    return figure(
        traces,
        height=400,
        xaxis=axis(with_unit("Distance", problem.floor.unit), rangemode="tozero"),
        yaxis=axis(plain(flow_label(problem))),
    )
