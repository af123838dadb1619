"""The Share menu: a link to this page, and the downloads."""

import re
from functools import partial

import streamlit as st

from flp.exports import FORMATS, export, obstacle
from flp.project.link import MAX_LINK_LENGTH, make_link
from flp.ui import state

HINTS = {
    ".json": "Everything: problem, settings, scenarios and results. Upload it on the Problem page to go on.",
    ".html": "One page that works offline and prints well.",
    ".xlsx": "The plan as coloured cells, coordinates, flows with distances, and runs.",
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
        if link := state.memo("link", (project, url), lambda: make_link(url, project)):
            st.code(link, language=None)
            st.caption(
                "The link contains the data: the problem, the settings and the layout. "
                "Anyone who has it can read them."
            )
        else:
            st.info(
                f"This problem is too large for a link, which holds {MAX_LINK_LENGTH:,} characters. "
                "Send the project file instead."
            )
        st.markdown("**Download**")
        stem = re.sub(r"\W+", "-", project.problem.title).strip("-").lower()[:60] or "layout"
        with st.container(horizontal=True):
            for extension, form in FORMATS.items():
                missing = extension != ".json" and project.shown_layout is None
                reason = (
                    "Find a layout first, on the Layout page."
                    if missing
                    else obstacle(project.problem, extension)
                )
                st.download_button(
                    f"{form.label} ({extension})",
                    partial(export, project, extension),
                    stem + extension,
                    form.mime,
                    help=reason or HINTS[extension],
                    disabled=bool(reason),
                    on_click="ignore",
                    icon=":material/download:",
                )
        st.caption("Each chart and plan also has a button for a PNG at its top right.")
