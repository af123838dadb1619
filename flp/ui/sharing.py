"""The Share menu with a link to this page, the notice that its recipient gets, and the Download menu."""

import ipaddress
import re
from functools import partial
from typing import Any
from urllib.parse import urlsplit

import streamlit as st

from flp.exports import FORMATS, export, obstacle
from flp.model.words import counted
from flp.project.link import MAX_LINK_LENGTH, content_of, leaves_out_background, make_link
from flp.project.project import Project
from flp.ui.components.text import literal
from flp.ui.session import state

STEM_LENGTH = 60  # of a file's name
MOST_NOTES = 3  # in the notice; more would push the page off the screen
HINTS = {
    ".json": "Everything: problem, settings, scenarios and studies. Upload it on the Problem page to go on.",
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
        if link is None:
            st.info(
                f"This problem is too large for a link, which holds {MAX_LINK_LENGTH:,} characters. "
                "Send a report or the project file instead."
            )
        else:
            if is_loopback(url):
                st.warning(
                    "This link works on this computer only. To reach a colleague, send a report, which opens "
                    "in any browser, or the project file, which opens in their flp.",
                    icon=":material/computer:",
                )
            st.code(link, language=None)
            _link_contents(link, project)
        if link is None or is_loopback(url):
            with st.container(horizontal=True):
                if project.shown_layout:
                    _download_button(".html", "share")
                study_report_button("share")
                _download_button(".json", "share")


def _link_contents(link: str, project: Project) -> None:
    shared = content_of(link)
    if shared.log.entries:
        contents = "the problem, the settings, the layout, and the study log with every problem in it"
    else:
        contents = "the problem, the settings and the layout"
    st.caption(f"The link contains the data: {contents}. Anyone who has it can read them.")
    if leaves_out_background(link, project):
        st.info(
            "The background is too large for a link, and only it is left out. The floor and all else "
            "go along. The project file and the report hold the background too."
        )
    kept, entries = len(shared.log.entries), len(project.log.entries)
    if kept < entries:
        st.info(
            f"The link has room for the latest {kept} of the study log's {entries} entries. "
            "The project file and the study report hold them all."
        )
    if project.studies.experiment.own and not shared.studies.experiment.own:
        st.info(
            "The link has no room for your problems on the Experiments page. The project file holds them."
        )


def link_notice() -> None:
    """It stays until the visitor closes it or changes something."""
    opening, log = state.visit().opening, state.project().log
    if not state.is_as_received() or st.session_state.get("link noted") is opening:
        return
    lines = ["This project came from a link. Your own projects and earlier copies are in the Project menu."]
    if log.entries:
        entries = counted(len(log.entries), "entry", "entries")
        lines.append(f"Its study log has {entries}, at the foot of each page under *Study the method*.")
    noted = [entry for entry in log.entries if entry.note]
    lines += [f"**Note on entry {entry.number}:** {literal(entry.note)}" for entry in noted[-MOST_NOTES:]]
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.info("  \n".join(lines), icon=":material/link:")
        st.button(
            "Got it",
            key="close link notice",
            on_click=st.session_state.update,
            args=[{"link noted": opening}],
        )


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
        study_report_button("download", width="stretch")
        st.caption("Each chart and plan also has a button for a PNG at its top right.")


def _download_button(extension: str, menu: str, **options: Any) -> None:
    project, form = state.project(), FORMATS[extension]
    is_missing = extension != ".json" and project.shown_layout is None
    st.download_button(
        f"{form.label} ({extension})",
        partial(export, project, extension),
        file_stem(project) + extension,
        form.mime,
        key=f"{menu} {extension}",
        help="Find a layout first, on the Layout page." if is_missing else HINTS[extension],
        disabled=is_missing,
        on_click="ignore",
        icon=":material/download:",
        **options,
    )


def study_report_button(menu: str, **options: Any) -> None:
    project, workers = state.project(), state.visit().jobs.workers()

    def report() -> bytes:
        from flp.exports.studies.report import write_study_report  # its libraries are slow to import

        return write_study_report(workers, project)

    st.download_button(
        "Study report (.html)",
        report,
        f"{file_stem(project)}-study.html",
        "text/html",
        key=f"{menu} study report",
        help="The problem, the Links plot, the study log and the experiments, as one offline page.",
        on_click="ignore",
        icon=":material/download:",
        **options,
    )


def file_stem(project: Project) -> str:
    return re.sub(r"\W+", "-", project.problem.title).strip("-").lower()[:STEM_LENGTH] or "layout"
