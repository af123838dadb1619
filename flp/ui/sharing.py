"""The Share menu, with a link to this page, and the Download menu."""

import ipaddress
import re
from functools import partial
from typing import Any
from urllib.parse import urlsplit

import streamlit as st

from flp.exports import FORMATS, export, obstacle
from flp.project.link import MAX_LINK_LENGTH, leaves_out_background, make_link
from flp.ui.session import state

HINTS = {
    ".json": "Everything: problem, settings, scenarios and results. Upload it on the Problem page to go on.",
    ".html": "One page that works offline and prints well.",
    ".xlsx": "The layout, coordinates, flows with distances, and runs.",
    ".csv": "The places of each facility.",
    ".svg": "The floor plan.",
    ".dxf": "The floor plan to scale.",
    ".sln": "The permutation, for comparison with other solvers.",
}


def share_menu() -> None:
    menu = st.popover("Share", icon=":material/share:", key="share", on_change="rerun")
    if not menu.open:
        return
    project, url = state.project(), st.context.url or ""
    with menu, st.container(width=420):
        st.markdown("**Link to this page**")
        link = state.memo("link", (project, url), lambda: make_link(url, project))
        if is_local := bool(link) and is_loopback(url):
            st.warning(
                "This link works on this computer only. To reach a colleague, send the report, which opens "
                "in any browser, or the project file, which opens in their flp.",
                icon=":material/computer:",
            )
        if link:
            st.code(link, language=None)
            st.caption(
                "The link contains the data: the problem, the settings and the layout. "
                "Anyone who has it can read them."
            )
            if leaves_out_background(link, project):
                st.info(
                    "The background is too large for a link, and only it is left out. The floor and all else "
                    "go along. The project file and the report hold the background too."
                )
        else:
            st.info(
                f"This problem is too large for a link, which holds {MAX_LINK_LENGTH:,} characters. "
                "Send the report or the project file instead."
            )
        if is_local or not link:
            with st.container(horizontal=True):
                for extension in (".html", ".json"):
                    _download_button(extension, "share")


def is_loopback(url: str) -> bool:
    """Whether the address means "this computer" to whoever opens it."""
    host = urlsplit(url).hostname or ""
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host.rstrip(".").rpartition(".")[2] == "localhost"
    return address.is_loopback or address.is_unspecified


def download_menu() -> None:
    menu = st.popover("Download", icon=":material/download:", key="downloads", on_change="rerun")
    if not menu.open:
        return
    with menu, st.container(width=260, gap="xsmall"):
        for extension in (each for each in FORMATS if not obstacle(state.problem(), each)):
            _download_button(extension, "download", width="stretch")
        st.caption("Each chart and plan also has a button for a PNG at its top right.")


def _download_button(extension: str, menu: str, **options: Any) -> None:
    project, form = state.project(), FORMATS[extension]
    stem = re.sub(r"\W+", "-", project.problem.title).strip("-").lower()[:60] or "layout"
    is_missing = extension != ".json" and project.shown_layout is None
    st.download_button(
        f"{form.label} ({extension})",
        partial(export, project, extension),
        stem + extension,
        form.mime,
        key=f"{menu} {extension}",
        help="Find a layout first, on the Layout page." if is_missing else HINTS[extension],
        disabled=is_missing,
        on_click="ignore",
        icon=":material/download:",
        **options,
    )
