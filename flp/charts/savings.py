"""What moving saves: against the number of moves, against the outlay, and when the flows vary."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from flp.analysis.appraisal import Appraisal
from flp.analysis.cost_units import cost_unit, money_unit
from flp.charts.distributions import DENSITY, shares
from flp.charts.style import ACCENT, MUTED, WARNING, axis, colour_bar, figure, plain, shortened
from flp.model.problem import Problem
from flp.model.words import counted, titled
from flp.study.stress import Stress

STRESS_BINS = 40  # with more, chance shows as stripes; with fewer, scenarios far apart get one each
UNDIMMED = {"marker": {"opacity": 1}}  # colour shows the choice, which need not be the last click


def saving_by_moves(problem: Problem, plans: Mapping[int, Appraisal], chosen: Appraisal) -> go.Figure:
    """`plans` are the best for each limit on moves."""
    unit = cost_unit(problem)
    trace = {
        "type": "bar",
        "x": list(plans),
        "y": [each.saving * unit.factor for each in plans.values()],
        "marker": {"color": [ACCENT if each == chosen else MUTED for each in plans.values()]},
        "hovertext": [_hover(problem, each) for each in plans.values()],
        "hoverinfo": "text",
        "unselected": UNDIMMED,
    }
    ticks = {"dtick": 1} if len(plans) <= 24 else {}
    return figure(
        [trace],
        height=300,
        xaxis=axis("Facilities moved, at most", **ticks),
        yaxis=axis(plain(unit.titled("Saving"))),
    )


def saving_by_outlay(problem: Problem, plans: Sequence[Appraisal], chosen: Appraisal) -> go.Figure:
    unit, currency = cost_unit(problem), plain(problem.money.currency)
    trace = {
        "type": "scatter",
        "mode": "lines+markers",
        "cliponaxis": False,
        "x": [each.outlay for each in plans],
        "y": [each.saving * unit.factor for each in plans],
        "line": {"shape": "hv", "color": MUTED, "width": 1},
        "marker": {"size": 11, "color": [ACCENT if each == chosen else MUTED for each in plans]},
        "hovertext": [_hover(problem, each) for each in plans],
        "hoverinfo": "text",
        "unselected": UNDIMMED,
    }
    return figure(
        [trace],
        height=300,
        xaxis=axis(titled("Outlay", currency), rangemode="tozero"),
        yaxis=axis(plain(unit.titled("Saving")), rangemode="tozero"),
    )


def savings_heatmap(problem: Problem, stress: Stress) -> go.Figure:
    """A row for each layout. The stronger the colour, the more trials; a line marks no saving at all."""
    unit, rows = cost_unit(problem), list(range(len(stress.names)))
    edges, share = shares((stress.savings * unit.factor).tolist(), STRESS_BINS)
    middles = (edges[1:] + edges[:-1]) / 2 / unit.factor
    full = float(np.median(share.max(axis=1)))  # or a layout that never varies would pale the rest
    cells = {
        "type": "heatmap",
        "x": edges,
        "y": rows,
        "z": np.where(share == 0, np.nan, share),
        "text": [[plain(f"{name}: saves about {unit(each)}") for each in middles] for name in stress.names],
        "ygap": 4,
        "zmin": 0,
        "zmax": full,
        "colorscale": DENSITY,
        "colorbar": colour_bar("Trials", tickformat=".0%"),
        "hoverongaps": False,
        "hovertemplate": "%{text}<br>%{z:.1%} of trials<extra></extra>",
    }
    line = {"color": WARNING, "width": 2, "dash": "dash"}
    zero = {"type": "line", "x0": 0, "x1": 0, "yref": "paper", "y0": 0, "y1": 1, "line": line}
    return figure(
        [cells],
        height=150 + 42 * len(rows),
        shapes=[zero] if edges[0] <= 0 <= edges[-1] else [],
        xaxis=axis(plain(unit.titled(f"Saving over {'today' if stress.against_today else 'the proposal'}"))),
        yaxis=axis(
            tickvals=rows,
            ticktext=[plain(shortened(name)) for name in stress.names],
            range=[len(rows) - 0.5, -0.5],
            showgrid=False,
            zeroline=False,
        ),
    )


def _hover(problem: Problem, plan: Appraisal) -> str:
    saving = cost_unit(problem).difference(plan.today, plan.cost)
    if plan.share is not None:
        saving += f", {plan.share:.1%}"
    outlay = f" for {money_unit(problem.money)(plan.outlay)}" if plan.outlay else ""
    return plain(f"{counted(len(plan.moved), 'move')}{outlay}: saves {saving}")
