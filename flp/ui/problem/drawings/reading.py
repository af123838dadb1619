"""A DXF drawing, step by step, with the questions that it raises.

Each step is worked out again only if what it rests on has changed.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from flp.inputs.cad import candidates, units
from flp.inputs.cad.drawing import Drawing
from flp.inputs.cad.dxf import read_dxf
from flp.inputs.cad.files import TooLargeError
from flp.inputs.cad.importing import (
    floor_unit,
    imported_plan,
    in_metres,
    shows_other_facilities,
    slant_of,
    wanted_by,
)
from flp.inputs.cad.naming import with_names_for_codes
from flp.inputs.cad.picks import with_picks
from flp.inputs.cad.roles import suggested_roles
from flp.inputs.cad.survey import Survey
from flp.inputs.tables import Context, Reading, ReadOptions, Source
from flp.inputs.tables_on_drawing import before_drawing, on_drawing
from flp.model.errors import InputError
from flp.model.words import number
from flp.ui.components.text import literal
from flp.ui.components.widgets import bound
from flp.ui.problem.drawings import pointing
from flp.ui.problem.drawings.draft import DrawingDraft
from flp.ui.problem.drawings.layers import show_roles
from flp.ui.problem.remembering import recalled_codes, recalled_layers

WHOLE = ""  # the choice of no room


def read_drawing(
    draft: DrawingDraft, tables: Sequence[Source], options: ReadOptions, context: Context
) -> Reading | None:
    """None while a question is open."""
    shown = st.container()
    controls = st.container(horizontal=True, vertical_alignment="bottom")
    if draft.window is not None:
        controls.button(
            "Read the whole file", on_click=draft.reframe, args=("window", None), key=draft.key("all")
        )
    with shown:
        drawing = _opened(draft)
        unit = drawing and _unit(draft, drawing)
        if not drawing or not unit:
            return None
        if not tables and _opens_new_project(draft, drawing, context):
            context = Context()
    with controls:
        choices = dict.fromkeys([*units.USUAL_UNITS, unit])
        change = partial(draft.reframe, "unit")
        bound(
            st.selectbox,
            "Unit of the drawing",
            unit,
            change,
            key=draft.key("unit"),
            options=choices,
            width=130,
        )

    inputs = tables, options, context
    known = draft.memo("known", (inputs, unit), lambda: before_drawing(*inputs, unit))
    with controls, st.spinner("Finding the floor…"):
        suggested = _suggested(draft, drawing, unit, known)
    roles = {
        **suggested.roles,
        **{name: role for name, role in draft.roles.items() if name in suggested.roles},
    }
    show_roles(draft, roles)  # first, so that it is there if these roles give no floor
    survey = draft.memo(
        "corrected",
        (suggested, roles, draft.picks, draft.outline),
        lambda: with_picks(replace(suggested, roles=roles, chosen_outline=draft.outline), draft.picks),
    )
    own_unit = floor_unit(known.problem if known else None, unit)

    def is_in_doubt(doubt: str | None) -> bool:
        if not doubt or draft.is_confirmed or draft.room:
            return False
        outlines = draft.memo("outlines", survey, lambda: candidates.outline_candidates(survey))
        pointing.ask_outline(draft, suggested.drawing, doubt, outlines, own_unit)
        return True

    with shown:
        try:
            if is_in_doubt(
                draft.memo("outline doubt", survey, lambda: candidates.doubt_about_outline(survey))
            ):
                return None
            with controls, st.spinner("Finding the floor…"):
                room = _room(draft, survey, own_unit)
                imported = draft.memo(
                    "imported", (survey, room, own_unit), lambda: imported_plan(survey, own_unit, room)
                )
            solid = partial(candidates.doubt_about_floor, drawing.name, imported.floor)
            if is_in_doubt(draft.memo("floor doubt", imported, solid)):
                return None
        except InputError:
            pointing.show_original(draft, suggested.drawing)
            raise
        reading = draft.memo("reading", (imported, known), lambda: on_drawing(imported, known, *inputs))
        pointing.show_floor(draft, suggested.drawing, reading.problem, [] if room else survey.rooms)
    with controls:
        _view_controls(draft)
    return reading


def _opened(draft: DrawingDraft) -> Drawing | None:
    """None while the file is too large."""
    source = draft.source
    try:
        with st.spinner("Reading the drawing…"):
            drawing = draft.memo(
                "file", draft.window, lambda: read_dxf(source.name, source.data, draft.window)
            )
    except TooLargeError as error:
        st.warning(literal(error.excess), icon=":material/crop_free:")
        pointing.show_sketch(draft)
        return None
    if not draft.layer_names:
        draft.layer_names = frozenset(layer.name for layer in drawing.layers)
        draft.roles = recalled_layers(draft.layer_names)
    return drawing


def _unit(draft: DrawingDraft, drawing: Drawing) -> str | None:
    """None while it is in doubt."""
    doubt = draft.memo("doubt", drawing, lambda: units.doubt_about_unit(drawing))
    if draft.unit or not doubt:
        return draft.unit or drawing.unit
    st.warning(literal(f"{doubt} In which unit is it drawn?"), icon=":material/help:")
    likely = draft.memo("likely units", drawing, lambda: units.likely_units(drawing))
    with st.container(horizontal=True):
        for unit in dict.fromkeys([*likely, *filter(None, [drawing.unit]), *units.USUAL_UNITS]):
            st.button(
                f"{unit}: {draft.memo(unit, drawing, partial(units.across, drawing, unit))}",
                type="primary" if unit == likely[0] else "secondary",
                on_click=draft.reframe,
                args=("unit", unit),
                key=draft.key(unit),
            )
    return None


def _suggested(draft: DrawingDraft, drawing: Drawing, unit: str, known: Reading | None) -> Survey:
    """With the suggested roles, and turned to the axes unless the user says no."""
    wanted = wanted_by(known.problem if known else None, unit)
    codes = {**recalled_codes(wanted), **known.codes} if known else {}

    def surveyed(angle: float) -> Survey:
        shown = with_names_for_codes(in_metres(drawing, unit, drawing.turn + angle), codes)
        return Survey(shown, suggested_roles(shown, wanted), wanted)

    as_drawn = draft.memo("as drawn", (drawing, unit, wanted, codes), lambda: surveyed(0))
    if not (angle := draft.memo("slant", as_drawn, lambda: slant_of(as_drawn))):
        return as_drawn
    bound(
        st.checkbox,
        f"Turn it by {number(-angle)}°, so that its walls run along the axes",
        draft.straightens,
        partial(draft.reframe, "straightens"),
        key=draft.key("straightens"),
        help="A DXF export turns back.",
    )
    return draft.memo("turned", as_drawn, lambda: surveyed(angle)) if draft.straightens else as_drawn


def _room(draft: DrawingDraft, survey: Survey, unit: str) -> str | None:
    areas = {room.name: room.area.area for room in draft.memo("rooms", survey, lambda: survey.rooms)}
    room = draft.room if draft.room in areas else None

    def described(name: str) -> str:
        return f"{name} ({units.area_in_words(areas[name], unit)})" if name else "The whole building"

    if areas:
        bound(
            st.selectbox,
            "Floor to plan",
            room or WHOLE,
            partial(setattr, draft, "room"),
            key=draft.key("room"),
            options=[WHOLE, *areas],
            format_func=described,
            width=220,
        )
    return room


def _view_controls(draft: DrawingDraft) -> None:
    change = partial(setattr, draft, "shows_sheet")
    bound(st.toggle, "Show the whole sheet", draft.shows_sheet, change, key=draft.key("sheet"))
    if draft.is_confirmed:
        st.button(
            "Choose the outline again", on_click=draft.reframe, args=("room", None), key=draft.key("again")
        )


def _opens_new_project(draft: DrawingDraft, drawing: Drawing, context: Context) -> bool:
    assert context.base is not None
    base, codes = context.base, recalled_codes(context.base.names)
    if not draft.memo(
        "others",
        (drawing, context),
        lambda: shows_other_facilities(with_names_for_codes(drawing, codes), base),
    ):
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
