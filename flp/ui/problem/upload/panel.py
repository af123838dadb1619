"""The panel from top to bottom."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from flp.inputs.measure import as_new_project
from flp.inputs.tables import TEMPLATES, AmbiguityError, Reading, Source
from flp.inputs.tables_on_drawing import is_drawing
from flp.model.errors import InputError
from flp.project.project import Project
from flp.ui.components.text import literal, show_error
from flp.ui.problem.drawings.dialogue import accept_with_tables, drawing_dialogue, with_drawing
from flp.ui.problem.remembering import remember_codes, remember_tables
from flp.ui.problem.review import REVIEW_COLUMNS, bullets, show_floor_or_flows, show_summary
from flp.ui.problem.upload.changes import changes, losses
from flp.ui.problem.upload.columns import show_tables
from flp.ui.problem.upload.corrections import show_corrections, show_weighting
from flp.ui.problem.upload.draft import Draft, clear_panel, draft_of, forget_draft, widget_key
from flp.ui.problem.upload.marking import show_sheet
from flp.ui.session import state

PASTED = "Pasted cells"


def upload_panel(
    project: Project, is_own: bool, accept: Callable[[Reading], None], open_whole: Callable[[Source], bool]
) -> None:
    """Nothing is replaced until the user accepts what was read.

    `open_whole` is offered a single uploaded file first, and returns True if it has dealt with it.
    """
    uploaded, pasted = _ask_for_sources()
    drawings = list(filter(is_drawing, uploaded))
    sources = [source for source in uploaded if source not in drawings] + pasted
    if drawings and not sources and drawing_dialogue(drawings, "upload", clear_panel):
        st.session_state.uploaded = "Floor"
        st.rerun()
    if not sources or (len(sources) == 1 and not (pasted or drawings) and open_whole(sources[0])):
        forget_draft()
        return
    draft = draft_of(sources)
    with st.container(border=True):
        heading = st.container(horizontal=True, vertical_alignment="center")  # in sight, above all else
        outcome = _review(draft, drawings, draft.outcome(project.problem, is_own), project)
        show_weighting(draft)
        show_tables(draft)
        sheet = st.expander(
            "The sheet",
            bool(draft.trouble),
            icon=":material/grid_on:",
            key=f"upload_sheet_{id(draft)}",
            on_change="rerun",
        )
        if sheet.open:
            with sheet:
                show_sheet(draft)
        show_corrections(draft)
        with heading:
            st.markdown("**What was read**", width="stretch")
            is_read = isinstance(outcome, Reading)
            is_accepted = st.button(
                "Use this data", type="primary", icon=":material/check:", disabled=not is_read
            )
            st.button("Discard", on_click=clear_panel)
    if is_accepted and isinstance(outcome, Reading):
        clear_panel()  # first, in case `accept` reruns the page itself
        remember_tables(outcome.tables)
        remember_codes(outcome.codes)
        accept(outcome)
        accept_with_tables(outcome)
        st.rerun()


def _review(
    draft: Draft, drawings: list[Source], alone: Reading | InputError, project: Project
) -> Reading | InputError | None:
    """The floor beside the summary, or else the question or the refusal. `alone` is without the drawing."""
    messages = st.container()
    outcome: Reading | InputError | None = alone
    if isinstance(alone, Reading):
        picture, aside = st.columns(REVIEW_COLUMNS)
        with picture:
            outcome = read = with_drawing(drawings, draft.sources, draft.options, draft.context, alone)
            if isinstance(read, Reading) and not read.extends_base:
                measured = state.memo("new project", read.problem, lambda: as_new_project(read.problem))
                outcome = replace(read, problem=measured)
            if read is alone and isinstance(outcome, Reading):
                show_floor_or_flows(outcome.problem)
        if isinstance(outcome, Reading):
            with aside:
                show_summary(outcome)
                _show_effect(draft, outcome, project)
    with messages:
        if draft.is_recalled:
            st.info(
                "Your corrections to an earlier file with these headers were applied.",
                icon=":material/history:",
            )
        if isinstance(outcome, AmbiguityError):
            _ask(draft, outcome)
        elif isinstance(outcome, InputError):
            show_error(outcome)
        if draft.complaint:
            show_error(draft.complaint)
    return outcome


def _show_effect(draft: Draft, reading: Reading, project: Project) -> None:
    """What accepting would do to the open project, with the other way where there is one."""
    names = set(map(str.casefold, project.problem.names))
    if reading.holds_flows and names.intersection(map(str.casefold, reading.problem.names)):
        key = draft.key("update")
        st.radio(
            "With this data",
            (True, False),
            index=int(not reading.extends_base),
            format_func={True: "Update the open project", False: "Open a new project"}.__getitem__,
            horizontal=True,
            key=key,
            on_change=lambda: setattr(draft, "update", st.session_state[key]),
        )
    if not reading.extends_base:
        st.caption("This opens as a new project. The present one stays as it is, and Undo brings it back.")
        return
    st.markdown("**What changes**")
    bullets(changes(project.problem, reading.problem) or ["Nothing: the project holds all this already."])
    if lost := losses(project, reading.problem):
        st.warning("\n- ".join(["**What would be dropped**", *map(literal, lost)]), icon=":material/delete:")
    st.caption("Everything else stays as it is.")


def _ask_for_sources() -> tuple[list[Source], list[Source]]:
    files = st.file_uploader(
        "Your files",
        accept_multiple_files=True,
        key=widget_key("files"),
        help="A from-to chart, a list of moves, a REL chart or routings, as a workbook, CSV, text or JSON. "
        "Add machines or rooms, the floor, volumes, costs or distances on other sheets or in other files. "
        "A DXF drawing gives the floor, and a PNG, JPEG or PDF a background to trace.",
    )
    pasting, templates = st.columns(2)
    with pasting.expander("Paste cells instead", icon=":material/content_paste:"):
        text = st.text_area(
            PASTED,
            key=widget_key("paste"),
            height=140,
            placeholder="Copy the cells in your spreadsheet, with their headers, and paste them here.",
        )
    with templates.expander("Templates", icon=":material/download:"), st.container(horizontal=True):
        for template in TEMPLATES:
            st.download_button(
                template.title, template.text, template.file_name, "text/csv", on_click="ignore"
            )
    pasted = [Source(PASTED, text.encode(errors="replace"))] if text.strip() else []
    return [Source(file.name, file.getvalue()) for file in files], pasted


def _ask(draft: Draft, question: AmbiguityError) -> None:
    st.warning(literal(str(question)), icon=":material/help:")
    with st.container(horizontal=True):
        for number, choice in enumerate(question.choices):
            st.button(
                literal(choice),
                key=draft.key(f"choice{number}"),
                on_click=draft.answer,
                args=(question, choice),
            )
