"""What all charts share: colours, number formats, and the making of a figure."""

import html
from typing import Any

import plotly.graph_objects as go

ACCENT = "#0f766e"
MUTED = "#8a949e"
WARNING = "#c2410c"
START_COLOURS = {
    "random": "#8a949e",
    "links": "#e69f00",
    "rotlinks": "#0072b2",
    "spectral": "#cc79a7",
}  # Okabe–Ito
SEQUENTIAL = "Viridis"
DIVERGING = [[0.0, "#b35806"], [0.25, "#f1a340"], [0.5, "#f7f7f7"], [0.75, "#67a9cf"], [1.0, "#2166ac"]]

Trace = dict[str, Any]


class _Animation(go.Figure):
    """Plotly would validate the frames in any case, so they join the figure only when it is written out."""

    def __init__(self, content: dict[str, Any], frames: list[Trace]) -> None:
        super().__init__(content, _validate=False)
        self._plain_frames = frames

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"frames": self._plain_frames}


def figure(
    traces: list[Trace], frames: list[Trace] | None = None, height: int = 360, **layout: Any
) -> go.Figure:
    """Plotly's validation costs more than all the rest of a page, so the tests do it instead."""
    legend = {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"}
    layout = {"height": height, "margin": {"l": 10, "r": 10, "t": 30, "b": 10}, "legend": legend} | layout
    content = {"data": traces, "layout": layout}
    return _Animation(content, frames) if frames else go.Figure(content, _validate=False)


def axis(title: str = "", **options: Any) -> dict[str, Any]:
    return {"title": {"text": title}, "automargin": True, **options}


def colour_bar(title: str, **options: Any) -> dict[str, Any]:
    return {"title": {"text": title, "side": "right"}, "thickness": 12, "outlinewidth": 0, **options}


def plain(text: str) -> str:
    """Users' text for Plotly, which would render tags."""
    return html.escape(text, quote=False)


def shortened(text: str, length: int = 22) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({plain(unit) or 'cells'})"
