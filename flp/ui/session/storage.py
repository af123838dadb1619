"""The visitor's projects in their browser, and the opening of links. The server stores nothing.

assets/storage.js holds the list, and decides what stays in it.
"""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from flp.model.errors import InputError
from flp.project import link
from flp.project.project import Project
from flp.ui.components.mounting import mount
from flp.ui.components.text import literal
from flp.ui.session import server, state
from flp.ui.session.entries import Entry, entry_for, lacks_background, opened_from
from flp.ui.session.undo import Opening

TOO_LARGE = (
    "This work cannot be saved in the browser: it is too large, or storage is full or switched off. A reload "
    "would lose the latest changes, so keep the project file, under **Download**."
)
NO_BACKGROUND = (
    "The background is too large for this browser's storage, and only it is left out. All else is saved. "
    "The project file, under **Download**, holds the background too."
)


@dataclass
class Shelf:
    loaded: bool = False
    saved: tuple[Opening, Project] | None = None
    outbox: dict[Opening, Entry | None] = field(default_factory=dict)  # None is too large


def _shelf() -> Shelf:
    # Without a browser, as under AppTest, no answer would ever come.
    return st.session_state.setdefault("shelf", Shelf(loaded=st.context.timezone is None))


def _mount(task: str, data: dict[str, Any], **callbacks: Any) -> None:
    name = f"flp:{st.get_option('server.baseUrlPath') or ''}"  # copies of the app may share a host
    mount("storage", key=f"storage {task}", data={"task": task, "name": name, **data}, **callbacks)


def _answer(task: str, name: str) -> Any:
    return st.session_state.get(f"storage {task}", {}).get(name)


def restore() -> bool:
    """Open a link, or ask the browser for this tab's project. False while the answer is awaited."""
    shelf = _shelf()
    if (text := st.query_params.get(link.PARAMETER)) is not None:
        del st.query_params[link.PARAMETER]
        try:
            state.begin(link.open_link(text), Opening(is_from_link=True))
            shelf.loaded = True
        except InputError as error:
            state.tell(
                "page",
                f"{error} Ask for the whole link again, or for the project file. Your own work is unchanged.",
                is_error=True,
            )
    if not shelf.loaded:
        _mount("load", {}, on_loaded_change=_loaded)
    return shelf.loaded


def _loaded() -> None:
    shelf, entry = _shelf(), _answer("load", "loaded")
    if shelf.loaded or not isinstance(entry, dict):
        return
    shelf.loaded = True
    if entry.get("text"):
        with state.refusals("page"):
            state.begin(*opened_from(entry))


def save() -> None:
    """Hand the browser the open project if it has changed, and those that were left for it."""
    shelf, visit, refused = _shelf(), state.visit(), bool(_answer("save", "refused"))
    present = visit.opening, visit.project

    def entry(opening: Opening, project: Project) -> Entry | None:
        return entry_for(opening, project, None if refused else shelf.outbox.get(opening))

    if visit.left or present != shelf.saved or (refused and lacks_background(shelf.outbox[visit.opening])):
        # The browser sends no receipt, so a project that was just left is offered once more.
        shelf.outbox = {
            opening: shelf.outbox[opening] if (opening, project) == shelf.saved else entry(opening, project)
            for opening, project in visit.left.items()
            if opening is not visit.opening
        } | {visit.opening: entry(*present)}
        shelf.saved, visit.left = present, {}
    entries = [each for each in shelf.outbox.values() if each]
    data = {"entries": entries, "refused": refused, "bare": bool(_answer("save", "bare"))}
    _mount("save", data, on_refused_change=lambda: None, on_bare_change=lambda: None)


def projects_menu() -> None:
    """The open project's name, and under it the others in this browser. Call it after `save`."""
    title = literal(state.problem().title[:48] or state.UNTITLED)
    menu = st.popover(
        f"Project: {title}", icon=":material/folder_open:", key="projects", on_change="rerun", wrap=False
    )
    if not menu.open:
        return
    entry = _shelf().outbox.get(state.visit().opening)
    with menu, st.container(width=420):
        st.markdown("**Recent projects**")
        _mount("list", {"open": entry and entry["id"]}, on_picked_change=_picked, on_removed_change=_removed)
        st.caption(
            "They are saved as you go, in this browser only, and yours stay until you remove them. "
            "To keep one for certain, download its project file."
        )


def _picked() -> None:
    if isinstance(entry := _answer("list", "picked"), dict):
        st.session_state.projects = False
        with state.refusals("page"):
            state.open_project(*opened_from(entry))


def _removed() -> None:
    if _answer("list", "removed"):
        state.begin()


def show_notices() -> None:
    if _shelf().outbox.get(state.visit().opening) is None or _answer("save", "refused"):
        st.warning(TOO_LARGE, icon=":material/save:")
    elif _answer("save", "bare"):
        st.info(NO_BACKGROUND, icon=":material/save:")
    if server.moved and not st.session_state.get("port noted"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.warning(literal(server.moved), icon=":material/save:")
            st.button("Got it", on_click=lambda: st.session_state.update({"port noted": True}))
