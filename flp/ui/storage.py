"""The copy of the work in the visitor's browser, and the opening of links. The server stores nothing."""

import uuid
from dataclasses import dataclass

import streamlit as st

from flp.model.errors import InputError
from flp.project import link
from flp.project.project import Project
from flp.ui import state
from flp.ui.components import mount
from flp.ui.text import literal
from flp.ui.widgets import action

MAX_SAVED_CHARACTERS = 2_500_000  # browsers give a site about five million bytes
MAX_SAVED_FIGURES = 300_000  # beyond this, packing would hold up every click only to find it too large
TOO_LARGE = (
    "This work cannot be saved in the browser: it is too large, or storage is switched off. A reload would "
    "lose the latest changes, so download the project file under **Share**."
)


@dataclass
class Shelf:
    loaded: bool = False
    on_link: bool = False  # the project came from a link, and is kept apart from the visitor's own
    unreadable: str | None = None  # the visitor's own work, which is not overwritten if it cannot be opened
    saved: Project | None = None
    revision: str = ""
    text: str | None = None
    too_large: bool = False
    leaving_link: bool = False


def _shelf() -> Shelf:
    # Without a browser, as under AppTest, no answer would ever come.
    return st.session_state.setdefault("shelf", Shelf(loaded=st.context.timezone is None))


def _scope() -> str:
    return st.get_option("server.baseUrlPath") or ""


def restore() -> bool:
    """Open a link, or ask the browser for its saved work. False while the answer is awaited."""
    shelf = _shelf()
    if (text := st.query_params.get(link.PARAMETER)) is not None:
        del st.query_params[link.PARAMETER]
        try:
            state.begin(link.open_link(text))
            shelf.loaded = shelf.on_link = True
        except InputError as error:
            state.tell(
                "page",
                f"{error} Ask for the whole link again, or for the project file. Your own work is unchanged.",
                is_error=True,
            )
    if not shelf.loaded:
        mount("storage", key="loader", data={"scope": _scope(), "load": True}, on_loaded_change=_loaded)
    return shelf.loaded


def _loaded() -> None:
    shelf, stored = _shelf(), st.session_state["loader"].get("loaded")
    if shelf.loaded or not isinstance(stored, dict):
        return
    shelf.loaded, shelf.on_link = True, bool(stored.get("shared")) and not shelf.leaving_link
    text = stored.get("shared" if shelf.on_link else "own")
    try:
        state.begin(
            link.unpack(str(text), "The work saved in this browser") if text else state.Visit().project
        )
    except InputError as error:
        shelf.unreadable = None if shelf.on_link else str(error)
        state.begin(state.Visit().project)
    _mark_saved(shelf, None)


def _mark_saved(shelf: Shelf, text: str | None) -> None:
    shelf.saved, shelf.text, shelf.revision = state.project(), text, uuid.uuid4().hex


def save() -> None:
    """Hand the project to the browser, if it has changed."""
    shelf, project = _shelf(), state.project()
    if project is not shelf.saved and not shelf.unreadable:
        figures = project.problem.link_count + project.problem.floor.figures
        text = link.pack(project) if figures <= MAX_SAVED_FIGURES else None
        shelf.too_large = text is None or len(text) > MAX_SAVED_CHARACTERS
        _mark_saved(shelf, None if shelf.too_large else text)
    refused = bool(st.session_state.get("saver", {}).get("refused"))
    slots = {"own": None, "shared": shelf.text} if shelf.on_link else {"own": shelf.text, "shared": ""}
    data = {"scope": _scope(), "revision": shelf.revision, "refused": refused, **slots}
    mount("storage", key="saver", data=data, on_refused_change=lambda: None)


def show_notices() -> None:
    shelf = _shelf()
    if shelf.too_large or st.session_state.get("saver", {}).get("refused"):
        st.warning(TOO_LARGE, icon=":material/save:")
    if shelf.unreadable:
        st.warning(
            f"{literal(shelf.unreadable)} It is left as it is, "
            "and nothing is saved until you choose **Start over**.",
            icon=":material/save:",
        )
    if shelf.on_link:
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.markdown(
                ":material/link: You are looking at a shared link. Your own saved work is untouched.",
                width="stretch",
            )
            action("Back to my work", _leave_link)
            action("Replace my work with this", _adopt_link)


def _leave_link() -> None:
    st.session_state.shelf = Shelf(leaving_link=True)


def _adopt_link() -> None:
    st.session_state.shelf = Shelf(loaded=True)


def is_on_link() -> bool:
    return _shelf().on_link


def start_over() -> None:
    """Forget the work, here and in the browser."""
    state.begin(state.Visit().project)
    st.session_state.shelf = shelf = Shelf(loaded=True)
    _mark_saved(shelf, "")
