"""The Links scatter plot, step by step, and the cost of each of its rotations."""

import base64

import numpy as np
import plotly.graph_objects as go

from flp.charts.style import MUTED, START_COLOURS, Trace, axis, figure, plain, shortened
from flp.model.arrays import Floats
from flp.model.problem import Problem
from flp.starts.links import Scatter

HEIGHT = 600
MAX_LINKS, MAX_CIRCLES, MAX_LABELS = 400, 150, 40
_SIDES = (
    "middle right", "bottom right", "bottom center", "bottom left",
    "middle left", "top left", "top center", "top right",
)  # fmt: skip
_RIM = np.exp(2j * np.pi * np.append(np.arange(17), np.nan) / 16)  # the NaN lifts the pen


def scatter_plot(problem: Problem, scatter: Scatter, buffer: float, playable: bool = True) -> go.Figure:
    """Objects attract only while outside each other's circle. It opens on the last step."""
    first, second = np.nonzero(np.triu(problem.links) > 0)
    heaviest = np.argsort(-problem.links[first, second], kind="stable")[:MAX_LINKS]
    first, second = first[heaviest], second[heaviest]

    def positions(points: Floats) -> list[Trace]:
        spots = points[:, 0] + 1j * points[:, 1]
        circles = spots[: len(spots) * (len(spots) <= MAX_CIRCLES), None] + buffer * _RIM
        links = np.column_stack([spots[first], spots[second], np.full(len(first), complex(np.nan, np.nan))])
        return [
            {"type": "scatter", "x": _packed(z.real), "y": _packed(z.imag)} for z in (circles, links, spots)
        ]

    labelled = len(problem.names) <= MAX_LABELS
    styles: list[Trace] = [
        {"mode": "lines", "line": {"color": "rgba(0,114,178,0.3)", "width": 1}, "hoverinfo": "skip"},
        {
            "mode": "lines",
            "line": {"color": MUTED, "width": 1.2},
            "opacity": 0.8 if len(first) < 150 else 0.35,
            "hoverinfo": "skip",
        },
        {
            "mode": "markers+text" if labelled else "markers",
            "text": [plain(shortened(name, 14)) for name in problem.names],
            "hovertext": [plain(name) for name in problem.names],
            "hoverinfo": "text",
            "textposition": _open_sides(scatter.points) if labelled else "top center",
            "textfont": {"size": 11},
            "cliponaxis": False,
            "marker": {"color": START_COLOURS["rotlinks"], "size": 8 if labelled else 4},
        },
    ]
    traces = [style | position for style, position in zip(styles, positions(scatter.points), strict=True)]
    shown = (scatter.path if playable else scatter.points).reshape(-1, 2)
    (x, y), reach = (
        (shown.min(axis=0) + shown.max(axis=0)) / 2,
        0.54 * np.ptp(shown, axis=0).max() + buffer + 0.01,
    )
    plane: Trace = {"showgrid": False, "zeroline": False}
    layout: Trace = {
        "xaxis": axis("Share of the plane's side", range=[x - reach, x + reach], **plane),
        "yaxis": axis(scaleanchor="x", range=[y + reach, y - reach], **plane),
        "showlegend": False,
    }
    if not playable:
        return figure(traces, None, 380, **layout)
    steps = [str(step) for step in dict.fromkeys(scatter.frame_steps.tolist())]
    frames = [
        {"name": step, "data": positions(points)} for step, points in zip(steps, scatter.path, strict=False)
    ]
    return figure(traces, frames, HEIGHT, margin=_margin(bottom=120), **layout, **_player(steps))


def _packed(values: Floats) -> Trace:
    """Plotly's own form of an array. It takes long to get there by itself, and there are many frames."""
    return {"dtype": "f4", "bdata": base64.b64encode(values.astype("<f4").tobytes()).decode()}


def _margin(bottom: int) -> Trace:
    """Fixed, since Plotly draws a chart again for each margin that it has to measure."""
    return {"l": 64, "r": 44, "t": 30, "b": bottom, "autoexpand": False}


def _open_sides(points: Floats) -> list[str]:
    """Where each label goes: away from the object's close neighbours."""
    away = points[:, None] - points
    x, y = (away / (np.square(away).sum(axis=2, keepdims=True) + 1e-9) ** 2).sum(axis=1).T
    return [_SIDES[eighth % 8] for eighth in np.rint(np.arctan2(y, x) * 4 / np.pi).astype(int)]


def _player(steps: list[str]) -> Trace:
    def timing(milliseconds: int) -> Trace:
        return {
            "mode": "immediate",
            "frame": {"duration": milliseconds, "redraw": False},
            "transition": {"duration": 0},
        }

    play = {"label": "▶ Play", "method": "animate", "args": [steps, timing(140)]}
    below = {"y": -0.1, "yanchor": "top"}
    return {
        "updatemenus": [
            {
                "type": "buttons",
                "buttons": [play],
                "showactive": False,
                "x": 0,
                "xanchor": "left",
                "pad": {"t": 20},
                **below,
            }
        ],
        "sliders": [
            {
                "active": len(steps) - 1,
                "steps": [
                    {"label": step, "method": "animate", "args": [[step], timing(0)]} for step in steps
                ],
                "currentvalue": {"prefix": "Step ", "xanchor": "right"},
                "x": 0.25,
                "len": 0.75,
                "ticklen": 0,
                "minorticklen": 0,
                **below,
            }
        ],
    }


def cost_by_angle(angles: Floats, costs: Floats) -> go.Figure:
    best = int(costs.argmin())
    hover = "%{x}°: %{y:,.6~r}<extra></extra>"
    traces: list[Trace] = [
        {
            "type": "scatter",
            "mode": "lines",
            "x": angles,
            "y": costs,
            "line": {"color": MUTED},
            "showlegend": False,
        },
        *(
            {
                "type": "scatter",
                "mode": "markers",
                "name": name,
                "x": [angles[at]],
                "y": [costs[at]],
                "marker": {"color": colour, "size": 12},
            }
            for name, at, colour in (
                ("Links (not turned)", 0, START_COLOURS["links"]),
                ("RotLinks (cheapest)", best, START_COLOURS["rotlinks"]),
            )
        ),
    ]
    traces = [trace | {"hovertemplate": hover} for trace in traces]
    return figure(
        traces,
        height=HEIGHT,
        margin=_margin(bottom=50),
        xaxis=axis("Rotation (degrees)", dtick=90),
        yaxis=axis("Cost after snapping"),
    )
