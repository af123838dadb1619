"""The Links scatter plot, step by step, and the cost of each of its rotations."""

import base64
from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from flp.charts.lettering import LINE_HEIGHT, width_of
from flp.charts.style import MUTED, START_COLOURS, Trace, axis, figure, plain, shortened
from flp.model.arrays import Floats
from flp.model.problem import Problem
from flp.starts.links import Scatter

HEIGHT, STILL_HEIGHT = 600, 380
PLANE_PIXELS, STILL_PLANE_PIXELS = 400, 280  # the plane's side inside the margins, in half of a laptop's page
MAX_LINKS, MAX_CIRCLES, MAX_LABELS = 400, 150, 40  # more of each only blot the plot
FAINT_LINKS_FROM = 150  # so many lines at full strength would hide the objects
FONT_SIZE, MARKER_SIZE = 11, 8
LABEL_OFFSET = 6  # pixels from a marker's centre at which Plotly begins its label
SIDES = {  # the way to the label's centre, with y downwards
    "middle right": (1, 0), "middle left": (-1, 0), "top center": (0, -1), "bottom center": (0, 1),
    "top right": (1, -1), "bottom right": (1, 1), "top left": (-1, -1), "bottom left": (-1, 1),
}  # fmt: skip
_RIM = np.exp(2j * np.pi * np.append(np.arange(17), np.nan) / 16)  # the NaN lifts the pen


def scatter_plot(problem: Problem, scatter: Scatter, buffer: float, playable: bool = True) -> go.Figure:
    """Objects attract only while outside each other's circle. It opens on the last step."""
    first, second = np.nonzero(np.triu(problem.links) > 0)
    heaviest = np.argsort(-problem.links[first, second], kind="stable")[:MAX_LINKS]
    first, second = first[heaviest], second[heaviest]

    shown = (scatter.path if playable else scatter.points).reshape(-1, 2)
    (x, y), reach = (
        (shown.min(axis=0) + shown.max(axis=0)) / 2,
        0.54 * np.ptp(shown, axis=0).max() + buffer + 0.01,
    )
    scale = (PLANE_PIXELS if playable else STILL_PLANE_PIXELS) / (2 * reach)
    labelled, labels = len(problem.names) <= MAX_LABELS, [shortened(name, 14) for name in problem.names]

    def positions(points: Floats) -> list[Trace]:
        spots = points[:, 0] + 1j * points[:, 1]
        circled = spots if len(spots) <= MAX_CIRCLES else spots[:0]
        circles = circled[:, None] + buffer * _RIM
        links = np.column_stack([spots[first], spots[second], np.full(len(first), complex(np.nan, np.nan))])
        traces: list[Trace] = [
            {"type": "scatter", "x": _packed(z.real), "y": _packed(z.imag)} for z in (circles, links, spots)
        ]
        if labelled:  # a name with no room shows on hover only
            sides = label_sides(points * scale, labels)
            traces[-1]["text"] = [
                plain(label) if side else "" for label, side in zip(labels, sides, strict=True)
            ]
            traces[-1]["textposition"] = [side or "top center" for side in sides]
        return traces

    styles: list[Trace] = [
        {"mode": "lines", "line": {"color": "rgba(0,114,178,0.3)", "width": 1}, "hoverinfo": "skip"},
        {
            "mode": "lines",
            "line": {"color": MUTED, "width": 1.2},
            "opacity": 0.8 if len(first) < FAINT_LINKS_FROM else 0.35,
            "hoverinfo": "skip",
        },
        {
            "mode": "markers+text" if labelled else "markers",
            "hovertext": [plain(name) for name in problem.names],
            "hoverinfo": "text",
            "textfont": {"size": FONT_SIZE},
            "cliponaxis": False,
            "marker": {
                "color": START_COLOURS["rotlinks"],
                "size": MARKER_SIZE if labelled else MARKER_SIZE / 2,
            },
        },
    ]
    traces = [style | position for style, position in zip(styles, positions(scatter.points), strict=True)]
    plane: Trace = {"showgrid": False, "zeroline": False}
    layout: Trace = {
        "xaxis": axis("Share of the plane's side", range=[x - reach, x + reach], **plane),
        "yaxis": axis(scaleanchor="x", range=[y + reach, y - reach], **plane),
        "showlegend": False,
    }
    if not playable:
        return figure(traces, None, STILL_HEIGHT, **layout)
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


def label_sides(pixels: Floats, labels: Sequence[str]) -> list[str | None]:
    """For each of the (n, 2) markers, a side on which its label covers nothing; None where there is none.

    The most crowded choose first, and each takes the free side that faces away from its neighbours.
    """
    ways, count = np.array(list(SIDES.values())), len(labels)
    halves = np.array([(width_of(label), LINE_HEIGHT) for label in labels]) * FONT_SIZE / 2
    centres = pixels[:, None] + ways * (halves[:, None] + LABEL_OFFSET)  # (n, sides, 2)
    squared = np.square(centres[:, :, None] - pixels).sum(axis=3) + 1  # (n, sides, n)
    crowding = (~np.eye(count, dtype=bool)[:, None] / squared).sum(axis=2)
    covers = (np.abs(centres[:, :, None] - pixels) < halves[:, None, None] + MARKER_SIZE / 2).all(axis=3)
    is_free = np.count_nonzero(covers, axis=2) == 0
    sides: list[str | None] = [None] * count
    for i in np.argsort(is_free.sum(axis=1), kind="stable"):
        if is_free[i].any():
            side = np.where(is_free[i], crowding[i], np.inf).argmin()
            is_free &= (np.abs(centres - centres[i, side]) >= halves[:, None] + halves[i]).any(axis=2)
            sides[i] = list(SIDES)[side]
    return sides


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
                ("Links", 0, START_COLOURS["links"]),
                ("RotLinks", best, START_COLOURS["rotlinks"]),
            )
        ),
    ]
    traces = [trace | {"hovertemplate": hover} for trace in traces]
    return figure(
        traces,
        height=HEIGHT,
        margin=_margin(bottom=50),
        xaxis=axis("Rotation (degrees)", dtick=90),
        yaxis=axis("Cost after snapping (flow × distance)"),
    )
