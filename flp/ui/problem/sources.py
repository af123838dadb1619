"""Where a problem comes from: a sample, files, or nothing."""

import streamlit as st

from flp.editing.edits import blank_problem
from flp.samples import SAMPLE_NAMES, Sample, load_sample, sample, sample_in_app
from flp.ui.components.widgets import action, bound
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
    panel = st.expander(
        "Upload or paste your own data", icon=":material/upload:", key="uploading", on_change="rerun"
    )
    if panel.open:
        st.session_state.has_uploader = True
    if st.session_state.get("has_uploader"):  # closing the panel must not lose the files in it
        from flp.ui.problem.own_data import own_data_panel  # the first page does not wait for the readers

        with panel:
            own_data_panel(is_own=open_sample()[0] is None or bool(state.project().scenarios))


def _open(name: str | None) -> None:
    if name:
        state.open_problem(sample_in_app(name))


def _start_blank() -> None:
    state.open_problem(blank_problem())
    st.session_state.problem_tab = "Facilities"


def close_after_upload() -> None:
    """Before the widgets are made, since their state cannot be set afterwards."""
    if tab := st.session_state.pop("uploaded", None):
        st.session_state.uploading, st.session_state.problem_tab = False, tab
