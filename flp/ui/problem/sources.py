"""Where a problem comes from: a sample, files, or nothing."""

import streamlit as st

from flp.editing.edits import blank_problem
from flp.inputs.loading import whole_project
from flp.inputs.tables import Reading, Source
from flp.model.errors import InputError
from flp.model.words import counted
from flp.project.project import Project
from flp.samples import SAMPLE_NAMES, Sample, load_sample, sample, sample_in_app
from flp.ui.components.text import show_error
from flp.ui.components.widgets import action, bound
from flp.ui.problem.upload import upload_panel
from flp.ui.problem.upload.draft import clear_panel
from flp.ui.session import state
from flp.ui.shell import page_of


def open_sample() -> tuple[str, Sample] | tuple[None, None]:
    """The sample that the problem is, as long as nothing that matters to its cost has been changed."""
    problem = state.problem()
    matches = (
        name
        for name in SAMPLE_NAMES
        if load_sample(name).title == problem.title and sample_in_app(name).key == problem.key
    )
    return (name, sample(name)) if (name := next(matches, None)) else (None, None)


def source_row() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        bound(
            st.selectbox,
            "Sample",
            open_sample()[0],
            _open,
            key="sample",
            options=SAMPLE_NAMES,
            format_func=lambda name: f"{load_sample(name).title} · {name}",
            placeholder="Open a sample…",
            width=400,
        )
        action("Start from nothing", _start_blank, icon=":material/add:")
        st.space("stretch")
        if st.button(
            "Find the best layout", type="primary", icon=":material/arrow_forward:", icon_position="right"
        ):
            st.session_state.search_wanted = True
            st.switch_page(page_of("layout"))
    with st.expander(
        "Upload or paste your own data", icon=":material/upload:", key="uploading", on_change="rerun"
    ):
        is_own = open_sample()[0] is None or bool(state.project().scenarios)
        upload_panel(state.project(), is_own, _accept, _offer_whole)


def _open(name: str | None) -> None:
    if name:
        state.open_problem(sample_in_app(name))


def _start_blank() -> None:
    state.open_problem(blank_problem())
    st.session_state.problem_tab = "Facilities"


def _accept(reading: Reading) -> None:
    with state.refusals("page"):
        if reading.extends_base:
            state.edit_problem(reading.problem, "the upload", "page")
        else:
            state.open_problem(reading.problem)
        st.session_state.uploaded = "Overview"


def close_after_upload() -> None:
    """Before the widgets are made, since their state cannot be set afterwards."""
    if tab := st.session_state.pop("uploaded", None):
        st.session_state.uploading, st.session_state.problem_tab = False, tab


def _offer_whole(source: Source) -> bool:
    """Show back a project or QAPLIB file. False for any other."""
    try:
        project: Project | None = state.memo("uploaded project", source, lambda: whole_project(source))
    except InputError as error:
        show_error(error)
        return True
    if project is None:
        return False
    problem = project.problem
    parts = (
        counted(len(problem.names), "facility", "facilities"),
        counted(problem.link_count, "link"),
        counted(len(project.scenarios), "scenario"),
    )
    st.text(
        "\n".join(
            [
                f"{source.name} is a whole problem: {', '.join(parts)}.",
                f"Floor: {problem.floor_in_words}.",
                *problem.notes,
            ]
        )
    )
    if st.button("Open it", type="primary"):
        state.open_project(project)
        st.session_state.uploaded = "Overview"
        clear_panel()
        st.rerun()
    return True
