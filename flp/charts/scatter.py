"""The Links scatter plot, step by step, and the cost of each of its rotations."""

import base64
from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from flp.charts.lettering import LINE_HEIGHT, width_of
from flp.charts.style import MUTED, START_COLOURS, WARNING, Trace, axis, figure, plain, shortened, with_unit
from flp.model.arrays import Floats
from flp.model.problem import Problem
from flp.model.scene import AISLE, BUILDING, DOOR, OBSTACLE, Shape
from flp.starts.anchors import anchors_of, on_floor, spread_over_floor
from flp.starts.links import Scatter
from flp.study.animation import Frame

HEIGHT, STILL_HEIGHT, PLAN_HEIGHT = 600, 380, 480
PLANE_PIXELS, STILL_PLANE_PIXELS = 400, 280  # the plane's side inside the margins, in half of a laptop's page
MAX_LINKS, MAX_CIRCLES, MAX_LABELS = 120, 150, 40  # more only blot the plot, and slow every frame
FONT_SIZE, MARKER_SIZE = 11, 8
LABEL_LENGTH = 14
RIM_SHARE, LEAST_RIM = 0.04, 0.01  # the room round the plot: a share of its side, and one of the plane's
STEP_MILLISECONDS, LATER_MILLISECONDS = 140, 450  # the later frames each have a figure to read
LABEL_OFFSET = 6  # pixels from a marker's centre at which Plotly begins its label
SIDES = {  # the way to the label's centre, with y downwards
    "middle right": (1, 0), "middle left": (-1, 0), "top center": (0, -1), "bottom center": (0, 1),
    "top right": (1, -1), "bottom right": (1, 1), "top left": (-1, -1), "bottom left": (-1, 1),
}  # fmt: skip
PART_FILLS = {
    BUILDING: "rgba(0,0,0,0)",
    AISLE: "rgba(138,148,158,0.15)",
    OBSTACLE: "rgba(138,148,158,0.6)",
    DOOR: "rgba(194,65,12,0.5)",
}
_OUT_OF_SIGHT = np.array([100 + 100j, 101 + 101j])
_RIM = np.exp(2j * np.pi * np.append(np.arange(17), np.nan) / 16)  # the NaN lifts the pen


def scatter_plot(
    problem: Problem, scatter: Scatter, buffer: float, playable: bool = True, later: Sequence[Frame] = ()
) -> go.Figure:
    """Objects attract only while outside each other's circle. Only the heaviest links are drawn.

    It opens on the last step of Links. The animation plays the steps, and then the `later` frames.
    """
    shown = np.vstack([*scatter.path, *(frame.points for frame in later)]) if playable else scatter.points
    x, y = (shown.min(axis=0) + shown.max(axis=0)) / 2
    reach = (0.5 + RIM_SHARE) * np.ptp(shown, axis=0).max() + buffer + LEAST_RIM
    pixels = PLANE_PIXELS if playable else STILL_PLANE_PIXELS
    drawing = _Drawing(problem, pixels / (2 * reach))

    no_places = np.empty((0, 2))
    last_step = drawing.positions(Frame("", scatter.points, no_places), buffer)
    traces = [style | position for style, position in zip(drawing.styles(), last_step, strict=True)]
    plane: Trace = {"showgrid": False, "zeroline": False}
    layout: Trace = {
        "xaxis": axis("Share of the plane's side", range=[x - reach, x + reach], **plane),
        "yaxis": axis(scaleanchor="x", range=[y + reach, y - reach], **plane),
        "showlegend": False,
    }
    if not playable:
        return figure(traces, None, STILL_HEIGHT, **layout)

    by_step = dict(zip(scatter.frame_steps.tolist(), scatter.path, strict=True))
    steps = [Frame(f"Step {step:,}", points, no_places) for step, points in by_step.items()]
    frames = [{"name": frame.label, "data": drawing.positions(frame, buffer)} for frame in steps]
    frames += [{"name": frame.label, "data": drawing.positions(frame, buffer=0)} for frame in later]
    return figure(traces, frames, HEIGHT, margin=_margin(bottom=120), **layout, **_player(steps, later))


def scatter_over_plan(problem: Problem, scatter: Scatter, is_spread: bool = False) -> go.Figure:
    """The plot in the plan's own coordinates, over its outline and its parts. Held objects are marked."""
    scene = problem.scene({})
    *_, length = scene.bounds
    drawing = _Drawing(problem, PLANE_PIXELS / length)
    held = tuple(anchors_of(problem).numbers.tolist())
    points = spread_over_floor(problem, scatter.points) if is_spread else on_floor(problem, scatter.points)
    frame = Frame("", points, np.empty((0, 2)), held)
    styles = drawing.styles()
    positions = drawing.positions(frame, buffer=0, is_y_upwards=True)
    links, objects = (style | position for style, position in zip(styles[-2:], positions[-2:], strict=True))

    parts = [_plan_part(shape) for shape in scene.floor if shape.kind in PART_FILLS]
    plane: Trace = {"showgrid": False, "zeroline": False, "constrain": "domain"}
    return figure(
        [*parts, links, objects],
        height=PLAN_HEIGHT,
        showlegend=False,
        xaxis=axis(with_unit("x", problem.floor.unit), **plane),
        yaxis=axis(with_unit("y", problem.floor.unit), scaleanchor="x", **plane),
    )


def _plan_part(shape: Shape) -> Trace:
    gap = (np.nan, np.nan)
    corners = np.array([corner for ring in shape.rings for corner in (*ring, ring[0], gap)])
    return {
        "type": "scatter",
        "mode": "lines",
        "x": corners[:, 0],
        "y": corners[:, 1],
        "fill": "toself",
        "fillcolor": PART_FILLS[shape.kind],
        "line": {"color": MUTED, "width": 2 if shape.kind == BUILDING else 0},
        "hoverinfo": "skip",
    }


class _Drawing:
    """The four traces of a plot: the floor's places, the buffer circles, the links and the objects."""

    def __init__(self, problem: Problem, pixels_per_unit: float) -> None:
        first, second = np.nonzero(np.triu(problem.links) > 0)
        heaviest = np.argsort(-problem.links[first, second], kind="stable")[:MAX_LINKS]
        self._first, self._second = first[heaviest], second[heaviest]
        self._names, self._scale = problem.names, pixels_per_unit
        self._labels = [shortened(name, LABEL_LENGTH) for name in problem.names]
        self._is_labelled = len(problem.names) <= MAX_LABELS
        self._size = MARKER_SIZE if self._is_labelled else MARKER_SIZE / 2

    def styles(self) -> list[Trace]:
        places = {
            "mode": "markers",
            "marker": {"symbol": "square-open", "color": MUTED, "size": 2 * self._size},
            "hoverinfo": "skip",
        }
        circles = {"mode": "lines", "line": {"color": "rgba(0,114,178,0.3)", "width": 1}, "hoverinfo": "skip"}
        links = {
            "mode": "lines",
            "line": {"color": MUTED, "width": 1.2},
            "opacity": 0.7,
            "hoverinfo": "skip",
        }
        objects = {
            "mode": "markers+text" if self._is_labelled else "markers",
            "hovertext": [plain(name) for name in self._names],
            "hoverinfo": "text",
            "textfont": {"size": FONT_SIZE},
            "cliponaxis": False,
        }
        return [places, circles, links, objects]

    def positions(self, frame: Frame, buffer: float, is_y_upwards: bool = False) -> list[Trace]:
        """What changes from frame to frame."""
        spots = frame.points @ [1, 1j]
        circled = spots if buffer and len(spots) <= MAX_CIRCLES else spots[:0]
        gaps = np.full(len(self._first), complex(np.nan, np.nan))  # a NaN lifts the pen
        links = np.column_stack([spots[self._first], spots[self._second], gaps])
        circles = circled[:, None] + buffer * _RIM
        traces = [_trace(points) for points in (frame.places @ [1, 1j], circles, links, spots)]
        traces[-1]["marker"] = self._marker(frame.marked)
        if self._is_labelled:  # a name with no room shows on hover only
            sides = self._sides(frame, is_y_upwards)
            labels = zip(self._labels, sides, strict=True)
            traces[-1]["text"] = [plain(label) if side else "" for label, side in labels]
            traces[-1]["textposition"] = [side or "top center" for side in sides]
        return traces

    def _sides(self, frame: Frame, is_y_upwards: bool) -> Sequence[str | None]:
        if len(frame.places):  # on the floor, each label stays put while the others are exchanged
            return ["top center" for _ in self._labels]
        to_pixels = (self._scale, -self._scale) if is_y_upwards else (self._scale, self._scale)
        return label_sides(frame.points * to_pixels, self._labels)

    def _marker(self, marked: Sequence[int]) -> Trace:
        usual = START_COLOURS["rotlinks"]
        if not marked:
            return {"color": usual, "size": self._size}
        return {
            "color": [WARNING if i in marked else usual for i in range(len(self._names))],
            "size": self._size,
        }


def _trace(points: np.ndarray) -> Trace:
    """Of complex points. An empty trace would keep showing the last frame's, so it gets some out of sight."""
    if not points.size:
        points = _OUT_OF_SIGHT
    return {"type": "scatter", "x": _packed(points.real), "y": _packed(points.imag)}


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


def _player(steps: Sequence[Frame], later: Sequence[Frame]) -> Trace:
    def timing(frame: Trace | list[Trace]) -> Trace:
        return {"mode": "immediate", "frame": frame, "transition": {"duration": 0}}

    def lasting(milliseconds: int) -> Trace:
        return {"duration": milliseconds, "redraw": False}

    labels = [frame.label for frame in (*steps, *later)]
    durations = [lasting(STEP_MILLISECONDS) for _ in steps] + [lasting(LATER_MILLISECONDS) for _ in later]
    play = {"label": "▶ Play", "method": "animate", "args": [labels, timing(durations)]}
    below = {"y": -0.1, "yanchor": "top"}
    button = {
        "type": "buttons",
        "buttons": [play],
        "showactive": False,
        "x": 0,
        "xanchor": "left",
        "pad": {"t": 20},
    }
    slider = {
        "active": len(steps) - 1,
        "steps": [
            {"label": label, "method": "animate", "args": [[label], timing(lasting(0))]} for label in labels
        ],
        "currentvalue": {"xanchor": "right", "font": {"color": MUTED, "size": 13}},
        "font": {"color": "rgba(0,0,0,0)", "size": 1},  # hides the ticks' labels, which are too long for it
        "x": 0.3,
        "len": 0.7,
        "ticklen": 0,
        "minorticklen": 0,
    }
    return {"updatemenus": [button | below], "sliders": [slider | below]}


def cost_by_angle(angles: Floats, costs: Floats, playable: bool = True) -> go.Figure:
    """As high as the scatter plot beside it, which is higher if it is `playable`."""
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
        height=HEIGHT if playable else STILL_HEIGHT,
        margin=_margin(bottom=50),
        xaxis=axis("Rotation (degrees)", dtick=90),
        yaxis=axis("Cost after snapping (flow × distance)"),
    )
