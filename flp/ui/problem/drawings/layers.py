"""The questions about a DXF drawing: its unit, its layers and the room, with a preview of the floor."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from flp.inputs.cad import units, vocabulary
from flp.inputs.cad.drawing import Drawing
from flp.inputs.cad.dxf import read_dxf
from flp.inputs.cad.importing import (
    floor_unit,
    imported_plan,
    in_metres,
    shows_other_facilities,
    slant_of,
    wanted_by,
)
from flp.inputs.cad.roles import suggested_roles
from flp.inputs.cad.survey import Survey
from flp.inputs.tables import Context, Reading, ReadOptions, Source
from flp.inputs.tables_on_drawing import before_drawing, on_drawing
from flp.model.words import number
from flp.ui.components.text import literal
from flp.ui.components.widgets import bound
from flp.ui.problem.drawings.draft import DrawingDraft
from flp.ui.problem.drawings.preview import preview_svg, show_svg

WHOLE = ""  # the choice of no room
ROLE_HELP = {
    vocabulary.OUTLINE: "The edge of the floor. With none, the outer walls are.",
    vocabulary.WALLS: "Nothing stands across these lines. The rooms between them stay floor.",
    vocabulary.OBSTACLES: "Nothing stands within these shapes: columns, pits, lifts.",
    vocabulary.STAIRS: "Obstacles that a corridor must meet.",
    vocabulary.DOORS: "They stay free, and flows may name them.",
    vocabulary.AISLES: "They stay free, and flows run along them.",
    vocabulary.ZONES: "Named parts of the floor, at which a facility may have to be.",
    vocabulary.FACILITIES: "Shapes with your facilities' names are today's layout; the rest are obstacles.",
}


def read_drawing(
    draft: DrawingDraft, tables: Sequence[Source], options: ReadOptions, context: Context
) -> Reading | None:
    """None while the unit is in doubt. Each step is worked out again only if what it rests on has changed."""
    source = draft.source
    with st.spinner("Reading the drawing…"):
        drawing = draft.memo("file", None, lambda: read_dxf(source.name, source.data))
    doubt = draft.memo("doubt", None, lambda: units.doubt_about_unit(drawing))
    if (unit := draft.unit or (None if doubt else drawing.unit)) is None:
        _ask_unit(draft, drawing, str(doubt))
        return None
    controls, shown, corrections = (
        st.container(horizontal=True, vertical_alignment="bottom"),
        st.container(),
        st.container(),
    )
    with controls:
        choices = dict.fromkeys([*units.USUAL_UNITS, unit])
        _answer(st.selectbox, "Unit of the drawing", unit, draft, "unit", options=choices, width=160)
    if not tables and _opens_new_project(draft, drawing, context):
        context = Context()
    inputs = tables, options, context
    known = draft.memo("known", (inputs, unit), lambda: before_drawing(*inputs, unit))
    problem = known.problem if known else None
    with st.spinner("Finding the floor…"):
        wanted = wanted_by(problem, unit)
        survey = draft.memo("as drawn", (unit, wanted), lambda: _survey(in_metres(drawing, unit), wanted))
        angle = draft.memo("slant", survey, lambda: slant_of(survey))
        if angle and draft.straightens:
            turned = partial(in_metres, drawing, unit, drawing.turn + angle)
            survey = draft.memo("turned", survey, lambda: _survey(turned(), wanted))
        roles = {**survey.roles, **draft.roles}
        with corrections:  # first, so that it is there if these roles give no floor
            _show_roles(draft, roles)
        survey = draft.memo("corrected", (survey, roles), lambda: replace(survey, roles=roles))
        rooms = {room.name: room for room in draft.memo("rooms", survey, lambda: survey.rooms)}
        room, own_unit = draft.room if draft.room in rooms else None, floor_unit(problem, unit)
        with controls:
            if rooms:
                _pick_room(draft, room, {name: each.area.area for name, each in rooms.items()}, own_unit)
            if angle:
                label = f"Turn it by {number(-angle)}°, so that its walls run along the axes"
                _answer(
                    st.checkbox,
                    label,
                    draft.straightens,
                    draft,
                    "straightens",
                    help="A DXF export turns back.",
                )
        imported = draft.memo(
            "imported", (survey, room, own_unit), lambda: imported_plan(survey, own_unit, room)
        )
        reading = draft.memo("reading", (imported, known), lambda: on_drawing(imported, known, *inputs))
    with shown:
        named = [] if room else list(rooms.values())
        show_svg(*draft.memo("preview", reading, lambda: preview_svg(reading.problem, named)))
        if not tables:
            st.markdown("\n".join(f"- {literal(note)}" for note in reading.problem.notes))
    return reading


def _survey(drawing: Drawing, wanted: dict[str, float | None]) -> Survey:
    return Survey(drawing, suggested_roles(drawing, wanted), wanted)


def _answer(widget: Any, label: str, value: object, draft: DrawingDraft, field: str, **options: Any) -> None:
    bound(widget, label, value, partial(setattr, draft, field), key=draft.key(field), **options)


def _ask_unit(draft: DrawingDraft, drawing: Drawing, doubt: str) -> None:
    st.warning(literal(f"{doubt} In which unit is it drawn?"), icon=":material/help:")
    likely = draft.memo("likely units", None, lambda: units.likely_units(drawing))
    with st.container(horizontal=True):
        for unit in dict.fromkeys([*likely, *filter(None, [drawing.unit]), *units.USUAL_UNITS]):
            st.button(
                f"{unit}: {draft.memo(unit, None, partial(units.across, drawing, unit))}",
                type="primary" if unit == likely[0] else "secondary",
                on_click=setattr,
                args=(draft, "unit", unit),
                key=draft.key(unit),
            )


def _opens_new_project(draft: DrawingDraft, drawing: Drawing, context: Context) -> bool:
    assert context.base is not None
    if not draft.memo("others", context, partial(shows_other_facilities, drawing, context.base)):
        return False
    is_new = draft.is_new_project is not False
    labels = {True: "Open a new project, with the facilities that it shows", False: "Take only its floor"}
    key = draft.key("project")
    st.radio(
        "This drawing shows other facilities than the open project has",
        labels,
        index=int(not is_new),
        format_func=labels.__getitem__,
        horizontal=True,
        key=key,
        on_change=lambda: setattr(draft, "is_new_project", st.session_state[key]),
    )
    return is_new


def _pick_room(draft: DrawingDraft, room: str | None, areas: dict[str, float], unit: str) -> None:
    def described(name: str) -> str:
        return f"{name} ({units.area_in_words(areas[name], unit)})" if name else "The whole building"

    options = [WHOLE, *areas]
    _answer(
        st.selectbox,
        "Floor to plan",
        room or WHOLE,
        draft,
        "room",
        options=options,
        format_func=described,
        width=280,
    )


def _show_roles(draft: DrawingDraft, roles: dict[str, str]) -> None:
    def assign(role: str, layers: list[str]) -> None:
        dropped = {name: vocabulary.BACKGROUND for name, its in roles.items() if its == role}
        draft.roles = draft.roles | dropped | dict.fromkeys(layers, role)

    with st.expander("Correct the layers", icon=":material/layers:", key=draft.key("layers")):
        for slot, (role, explanation) in zip(
            [*st.columns(4), *st.columns(4)], ROLE_HELP.items(), strict=False
        ):
            with slot:
                bound(
                    st.multiselect,
                    role.capitalize(),
                    [name for name, its in roles.items() if its == role],
                    partial(assign, role),
                    key=draft.key(role),
                    options=list(roles),
                    placeholder="No layer",
                    help=explanation,
                )
        st.caption("Every other layer shows in the background only.")
