"""Where a problem comes from: a sample, files, or nothing."""

import streamlit as st

from flp.loading import whole_project
from flp.model.edits import blank_problem, with_flows_of
from flp.model.errors import InputError
from flp.model.floors.grid import GridFloor
from flp.model.problem import Problem
from flp.model.words import counted
from flp.project.project import Project
from flp.reading import Source
from flp.samples import SAMPLE_NAMES, Sample, load_sample, sample
from flp.ui import state
from flp.ui.shell import page_of
from flp.ui.text import show_error
from flp.ui.upload import upload_panel
from flp.ui.upload.draft import clear_panel
from flp.ui.widgets import action, bound

FLOOR_KEPT = (
    "The flows are new. The floor, sizes, pins and today's layout are kept, as the names match. "
    "For a fresh floor, choose Start from nothing and upload again."
)


def open_sample() -> tuple[str, Sample] | tuple[None, None]:
    """The sample that the problem is, as long as nothing that matters to its cost has been changed."""
    problem = state.problem()
    matches = (
        name
        for name in SAMPLE_NAMES
        if load_sample(name).title == problem.title and load_sample(name).key == problem.key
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
        upload_panel(state.problem(), _accept, _offer_whole)


def _open(name: str | None) -> None:
    if name:
        state.open_problem(load_sample(name))


def _start_blank() -> None:
    state.open_problem(blank_problem())
    st.session_state.problem_tab = "Facilities"


def _accept(problem: Problem) -> None:
    present, is_own = state.problem(), open_sample()[0] is None
    same_plant = 2 * len(set(problem.names) & set(present.names)) > len(present.names)
    only_flows = isinstance(problem.floor, GridFloor) and not (
        problem.areas or problem.footprints or problem.current or problem.pins
    )
    with state.refusals("page"):
        if is_own and same_plant and only_flows and problem.floor is not present.floor:
            edited, notes = with_flows_of(present, problem)
            state.edit_problem(edited, "the upload", "page", [FLOOR_KEPT, *notes])
        elif problem.names == present.names and (problem.weights == present.weights).all():
            state.edit_problem(problem, "the upload", "page")  # more details for the same flows
        else:
            state.open_problem(problem)
            if is_own:
                state.tell("page", "This replaces the problem that was open. Undo brings that one back.")
        st.session_state.uploaded = True


def close_after_upload() -> None:
    """Before the widgets are made, since their state cannot be set afterwards."""
    if st.session_state.pop("uploaded", False):
        st.session_state.uploading, st.session_state.problem_tab = False, "Overview"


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
        state.commit(project, "opening a file")
        st.session_state.uploaded = True
        clear_panel()
        st.rerun()
    return True
