"""What becomes of an uploaded drawing: by itself, or together with tables."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import streamlit as st

from flp.inputs.cad.files import DWG, DXF, kind_of
from flp.inputs.measure import as_new_project
from flp.inputs.tables import Context, Reading, ReadOptions, Source
from flp.inputs.tables_on_drawing import only_drawing
from flp.model.errors import InputError
from flp.ui.components.text import literal, show_error
from flp.ui.problem.drawings.draft import DrawingDraft, accepted_source, draft_of, keep_accepted
from flp.ui.problem.review import REVIEW_COLUMNS, show_summary
from flp.ui.session import state

WITH_TABLES = "with tables"


def drawing_dialogue(sources: Sequence[Source], place: str, close: Callable[[], None]) -> bool:
    """For a drawing or picture by itself. Returns whether it has just been accepted."""
    reading, draft = None, draft_of(sources[0], place)
    with st.container(border=True):
        heading = st.container(horizontal=True, vertical_alignment="center")  # in sight, above all else
        picture, aside = st.columns(REVIEW_COLUMNS)
        try:
            only_drawing(sources)
            with picture:
                reading = _read(draft, (), ReadOptions(), Context(state.problem()))
        except InputError as error:
            with aside:
                show_error(error)
        if reading and not reading.extends_base:
            reading = replace(reading, problem=as_new_project(reading.problem))
        if reading and reading.problem.background and not reading.problem.background.picture:
            with aside:
                show_summary(reading)
        is_drawing = kind_of(draft.source.name, draft.source.data) in (DXF, DWG)
        with heading:
            st.markdown(f"**{literal(draft.source.name)}**", width="stretch")
            label = "Use this drawing" if is_drawing else "Use as background"
            is_accepted = st.button(
                label, type="primary", icon=":material/check:", disabled=not reading, key=draft.key("accept")
            )
            st.button("Discard", on_click=close, key=draft.key("discard"))
    if not (is_accepted and reading):
        return False
    with state.refusals("page"):
        if reading.extends_base:
            state.edit_problem(reading.problem, "the drawing" if is_drawing else "the background", "page")
        else:
            state.open_problem(reading.problem)
    keep_accepted(draft)
    close()
    return True


def with_drawing(
    drawings: Sequence[Source],
    tables: Sequence[Source],
    options: ReadOptions,
    context: Context,
    alone: Reading,
) -> Reading | InputError | None:
    """The tables on their drawing, or None while a question is open. `alone` is what they give without it.

    Tables that open a new project are offered the drawing of the present one, which may have come first.
    """
    if not drawings and not alone.extends_base and (earlier := accepted_source(state.problem())):
        label = literal(f"On the floor of {earlier.name}")
        if st.checkbox(label, value=True, key="on the earlier drawing"):
            drawings = [earlier]
    if not drawings:
        return alone
    try:
        draft = draft_of(only_drawing(drawings), WITH_TABLES)
        return _read(draft, tables, options, context)
    except InputError as error:
        return error


def accept_with_tables(reading: Reading) -> None:
    if reading.problem.background and (draft := st.session_state.get(f"drawing draft {WITH_TABLES}")):
        keep_accepted(draft)


def _read(
    draft: DrawingDraft, tables: Sequence[Source], options: ReadOptions, context: Context
) -> Reading | None:
    # Imported here, as their libraries would add half a second to the start of the app.
    if kind_of(draft.source.name, draft.source.data) == DXF:
        from flp.ui.problem.drawings.reading import read_drawing

        return read_drawing(draft, tables, options, context)
    from flp.ui.problem.drawings.picture import read_with_picture

    return read_with_picture(draft, tables, options, context)
