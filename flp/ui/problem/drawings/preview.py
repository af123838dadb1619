"""The floor that a drawing would give, as a picture."""

from collections.abc import Sequence

import shapely
import streamlit as st

from flp.charts.plan import plan_svg
from flp.charts.style import shortened
from flp.charts.svg import element, text
from flp.charts.view import FLOW, View
from flp.inputs.cad.survey import Room
from flp.model.problem import Problem
from flp.model.units import metre_in

WIDEST, TALLEST = 1300, 440  # pixels: the buttons below stay in sight
ROOMS_NAMED = 24


def preview_svg(problem: Problem, rooms: Sequence[Room]) -> tuple[str, int]:
    """With the width at which to show it. Rooms that the drawing does not name get their numbers."""
    view, metre = View.of(problem, problem.scene(problem.current)), metre_in(problem.floor.unit)
    zoom = min(WIDEST / view.width, TALLEST / view.height)
    names = []
    for room in (room for room in rooms[:ROOMS_NAMED] if not room.is_labelled):
        x, y = view.point(metre * shapely.get_coordinates(shapely.maximum_inscribed_circle(room.area))[0])
        names.append(element("text", text(shortened(room.name, 14)), x=x, y=y + 4 / zoom))
    svg = plan_svg(problem, problem.current, flows=0).removesuffix("</svg>")
    return svg + element("g", *names, font_size=11 / zoom, fill=FLOW) + "</svg>", round(zoom * view.width)


def show_svg(svg: str, width: int) -> None:
    st.image(svg, width=width, alt="The floor as it is read")
