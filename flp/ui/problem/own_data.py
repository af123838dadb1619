"""Opening what the user has uploaded or pasted."""

import streamlit as st

from flp.inputs.loading import whole_project
from flp.inputs.tables import Reading, Source
from flp.model.errors import InputError
from flp.model.words import counted
from flp.project.project import Project
from flp.ui.components.text import show_error
from flp.ui.problem.upload import upload_panel
from flp.ui.problem.upload.draft import clear_panel
from flp.ui.session import state


def own_data_panel(is_own: bool) -> None:
    """`is_own` tells whether the open problem is the user's own work."""
    upload_panel(state.project(), is_own, _accept, _offer_whole)


def _accept(reading: Reading) -> None:
    with state.refusals("page"):
        if reading.extends_base:
            state.edit_problem(reading.problem, "the upload", "page")
        else:
            state.open_problem(reading.problem)
        st.session_state.uploaded = "Overview"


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
