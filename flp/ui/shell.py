"""The frame round every page: navigation, the heading with Undo and Share, and saving."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from flp.model.errors import InputError
from flp.resources import APP_ROOT
from flp.ui import state, storage
from flp.ui.compiling import compiler
from flp.ui.jobs import Jobs
from flp.ui.sharing import share_menu
from flp.ui.text import literal, show_error
from flp.ui.widgets import action

ICONS = {
    "problem": "factory",
    "layout": "dashboard",
    "links": "hub",
    "tune": "tune",
    "compare": "compare_arrows",
    "experiments": "science",
}
# Drawn here, since Streamlit would fetch a Material icon for the tab from another host.
LOGO = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32" width="32" height="32">'
    '<path fill="#14988c" d="M1 1h18v18H1zM21 13h10v18H21z"/>'
    '<path fill="#8dd3c7" d="M21 1h10v10H21zM1 21h18v10H1z"/></svg>'
)
# Streamlit has no setting for the empty band above the heading.
SPACING = "<style>[data-testid=stMainBlockContainer] { padding-top: 4.5rem; max-width: 100rem; }</style>"


def page_of(name: str) -> Any:
    return st.Page(
        APP_ROOT / "pages" / f"{name}.py",
        title=name.capitalize(),
        icon=f":material/{ICONS[name]}:",
        default=name == "problem",
    )


def navigation() -> Any:
    st.session_state.navigated = True
    st.set_page_config(page_icon=LOGO, layout="wide")
    return st.navigation([page_of(name) for name in ICONS], position="top")


@contextmanager
def page(title: str, purpose: str) -> Iterator[None]:
    # On a fresh server Streamlit runs a file in pages/ by itself, without the entry script.
    if not st.session_state.get("navigated"):
        navigation()
        st.rerun()  # or the widgets would change their identity, and lose the first click
    st.set_page_config(page_title=f"{title} · flp")
    st.logo(LOGO)
    st.html(SPACING)
    _end_with_tab(state.visit().jobs)
    if not storage.restore():
        st.title(title, anchor=False)
        st.caption("Opening your work…")
        st.stop()
    state.collect_jobs()

    heading = st.container(horizontal=True, vertical_alignment="center")
    heading.title(title, anchor=False, width="content")
    st.markdown(purpose)
    notices = st.container()
    state.show_messages("page")
    try:
        with st.container():
            yield
    except InputError as error:
        show_error(error)
    # These come last, to take in what the page has just changed.
    with heading:
        _heading_tools()
    storage.save()
    with notices:
        storage.show_notices()
    compiler()  # starts it, now that the first page is out


def _heading_tools() -> None:
    past = state.visit().past
    st.badge(
        literal(state.problem().title[:48] or "Untitled problem"), icon=":material/folder_open:", color="gray"
    )
    st.space("stretch")
    action(
        "Undo",
        state.undo,
        icon=":material/undo:",
        disabled=not past,
        help=literal(f"Undo {past[-1].name}") if past else None,
        key="undo",
    )
    share_menu()
    if storage.is_on_link():
        return
    with st.popover("Start over", icon=":material/restart_alt:", type="tertiary"):
        st.markdown("Your work is saved in this browser as you go. Starting over clears it, for good.")
        action("Clear my work", storage.start_over, type="primary")


@st.cache_resource(scope="session", on_release=Jobs.cancel_all, show_spinner=False)
def _end_with_tab(_jobs: Jobs) -> Jobs:
    return _jobs
