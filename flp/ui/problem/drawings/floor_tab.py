"""On the Floor tab: the scale of a picture, and the way to another background."""

import math
from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from flp.inputs.cad.files import EXTENSIONS
from flp.inputs.tables import Source
from flp.model.background import Background
from flp.model.layout import Point
from flp.ui.components.text import literal
from flp.ui.components.widgets import action
from flp.ui.problem.drawings.dialogue import drawing_dialogue
from flp.ui.problem.drawings.draft import accepted_source, forget_draft
from flp.ui.session import state

PLACE, SCALE = "floor tab", "scale of the background"
FORM_HEIGHT = 72  # pixels, for the hint too, so that measuring does not shift the board
_ROUND, _AGAIN = "drawing uploads", "drawing again"


def scale_form(points: tuple[Point, Point] | None, forget_points: Callable[[], object]) -> None:
    """`points` are the two that were last measured on the board."""
    background = state.problem().background
    with st.container():  # always there, so that the board below keeps its state
        if not background or not background.picture:
            return
        with st.container(height=FORM_HEIGHT, border=False, vertical_alignment="bottom"):
            if points:
                _ask_distance(background, points, forget_points)
            else:
                st.info(
                    "To scale the picture, choose **Measure** and click two points whose distance you know.",
                    icon=":material/straighten:",
                )
        state.show_messages(SCALE)


def _ask_distance(
    background: Background, points: tuple[Point, Point], forget_points: Callable[[], object]
) -> None:
    unit = literal(state.problem().floor.unit)

    def apply() -> None:
        distance, x, y = (st.session_state[f"{name} {points}"] for name in ("distance", "first x", "first y"))
        with state.refusals(SCALE):
            _show(background.scaled(*points, distance, (x, y)), "the picture's scale")
            forget_points()

    with st.form(SCALE, border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        fields = {
            "distance": (f"True distance of the two points ({unit})", math.dist(*points), 240),
            "first x": ("First point at x", points[0][0], 140),
            "first y": ("and y", points[0][1], 140),
        }
        for name, (label, value, width) in fields.items():
            st.number_input(
                label,
                value=round(value, 3),
                format="%g",
                step=1.0,
                key=f"{name} {points}",
                width=width,
            )
        st.form_submit_button("Scale the picture", on_click=apply, type="primary")


def background_section() -> None:
    problem = state.problem()
    background, count = problem.background, st.session_state.get(_ROUND, 0)
    section = st.expander(
        "Your drawing or picture",
        icon=":material/architecture:",
        key=f"drawing section {count}",
        on_change="rerun",
    )
    if not section.open:
        return
    with section:
        earlier = accepted_source(problem)
        if background and background.name:
            _describe(background, earlier)
        file = st.file_uploader(
            "A DXF drawing gives the floor. A PNG, JPEG or PDF is a background to trace.",
            list(EXTENSIONS),
            key=f"drawing file {count}",
        )
        source = None
        if file:
            source = Source(file.name, file.getvalue())
        elif st.session_state.get(_AGAIN):
            source = earlier
        if source is None:
            forget_draft(PLACE)
        elif drawing_dialogue([source], PLACE, _close):
            st.rerun()


def _describe(background: Background, earlier: Source | None) -> None:
    words = (
        f"{background.name} is not shown" if background.is_blank else f"The background is {background.name}"
    )
    if background.unit:
        words += f". A DXF export lands on the drawing's coordinates, in {background.unit}"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.text(f"{words}.")
        if earlier:
            action("Change its layers or room", lambda: st.session_state.update({_AGAIN: True}))
        if not background.is_blank:
            rest = background.blank() if background.unit else None
            action(
                "Remove the background",
                lambda: _show(rest, "removing the background"),
                icon=":material/delete:",
            )


def _show(background: Background | None, step: str) -> None:
    state.edit_problem(replace(state.problem(), background=background), step, "page")


def _close() -> None:
    """An uploader can be emptied only by giving it a new key."""
    forget_draft(PLACE)
    st.session_state.update({_ROUND: st.session_state.get(_ROUND, 0) + 1, _AGAIN: False})
