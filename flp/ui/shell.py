"""The frame round every page: navigation, the heading with its menus, and saving."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import streamlit as st

from flp.model.errors import InputError
from flp.resources import APP_ROOT
from flp.ui.components.text import literal, show_error
from flp.ui.components.widgets import action
from flp.ui.session import starting, state, storage
from flp.ui.session.compiling import compiler
from flp.ui.session.jobs import Jobs
from flp.ui.session.undo import Step
from flp.ui.sharing import download_menu, link_notice, share_menu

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
HEADING_STYLE = Path(__file__).parent / "assets" / "heading.css"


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
    st.html(HEADING_STYLE)
    _end_with_tab(state.visit().jobs)
    if not storage.restore():
        st.title(title, anchor=False)
        st.caption("Opening your work…")
        st.stop()
    state.collect_jobs()

    heading = st.container(horizontal=True, vertical_alignment="center", key="heading")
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
    storage.save()
    with heading:
        _heading_tools()
    with notices:
        link_notice()
        storage.show_notices()
    starting.first_page_drawn.set()
    compiler()  # starts it, where the app was not started by `flp`


def _heading_tools() -> None:
    with st.container(key="project-name"):
        storage.projects_menu()
    with st.container(horizontal=True, width="content", gap="xsmall"):
        _step_button("Undo", state.undo, state.visit().past)
        _step_button("Redo", state.redo, state.visit().undone)
        share_menu()
        download_menu()


def _step_button(verb: str, do: Callable[[], None], steps: list[Step]) -> None:
    hint = literal(f"{verb} {steps[-1].name}") if steps else None
    action(verb, do, icon=f":material/{verb.lower()}:", disabled=not steps, help=hint, key=verb.lower())


@st.cache_resource(scope="session", on_release=Jobs.cancel_all, show_spinner=False)
def _end_with_tab(_jobs: Jobs) -> Jobs:
    return _jobs
