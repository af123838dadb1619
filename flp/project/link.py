"""A project packed into text: for a link, and for the copy that the browser keeps."""

import base64
import json
import zlib
from dataclasses import replace

from flp.model.errors import InputError
from flp.project.file import MAX_PROJECT_BYTES, from_data, to_data
from flp.project.jsontext import compact_json
from flp.project.project import Project

PARAMETER = "p"
MAX_LINK_LENGTH = 8_000  # nginx refuses longer request lines, and Streamlit's server twice that


def pack(project: Project) -> str:
    return (
        base64.urlsafe_b64encode(zlib.compress(compact_json(to_data(project)).encode())).decode().rstrip("=")
    )


def unpack(text: str, subject: str) -> Project:
    unzip = zlib.decompressobj()
    try:
        raw = unzip.decompress(base64.urlsafe_b64decode(text + "==="), MAX_PROJECT_BYTES)
        data = json.loads(raw) if unzip.eof else None  # zlib's checksum has then vouched for every byte
    except (ValueError, zlib.error, RecursionError):
        data = None
    if data is None:
        raise InputError(f"{subject} is cut off or damaged.")
    return from_data(data, subject)


def make_link(page_url: str, project: Project) -> str | None:
    """A link to the problem, the settings and the layout; None if they are too large for one.

    A background goes along only if there is room for it.
    """
    if project.problem.link_count > 20 * MAX_LINK_LENGTH:  # not worth compressing to find out
        return None
    least = Project(project.problem, project.settings, project.studies, project.layout)
    result = project.proposal_result  # says how good the layout is, and goes along if there is room
    choices = [replace(least, result=replace(result, alternatives=())), least] if result else [least]
    if background := project.problem.background:
        bare = replace(project.problem, background=background.blank())
        could_fit = len(background.lines) + len(background.picture) < 10 * MAX_LINK_LENGTH
        choices = choices * could_fit + [replace(choice, problem=bare) for choice in choices]
    links = (f"{page_url}?{PARAMETER}={pack(shared)}" for shared in choices)
    return next((link for link in links if len(link) <= MAX_LINK_LENGTH), None)


def leaves_out_background(link: str, project: Project) -> bool:
    background = project.problem.background
    return background is not None and open_link(link.rpartition("=")[2]).problem.background != background


def open_link(text: str) -> Project:
    """The project in the value of a link's parameter."""
    if len(text) > MAX_LINK_LENGTH:
        raise InputError(
            f"The link is too long: it has {len(text):,} characters, and the limit is {MAX_LINK_LENGTH:,}."
        )
    return unpack(text, "The link")
