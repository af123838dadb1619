"""A project as an entry of the browser's list, and back.

A background may take megabytes, so it is packed apart and travels to the browser only when it changes.
"""

import hashlib
import uuid
from dataclasses import replace
from typing import Any

from flp.editing.edits import blank_problem
from flp.model.background import Background
from flp.model.errors import InputError
from flp.model.words import counted
from flp.project.link import pack, unpack
from flp.project.project import Project
from flp.ui.session.shared import is_sample, shared_value
from flp.ui.session.state import UNTITLED
from flp.ui.session.undo import Opening, problems_in

MAX_CHARACTERS = 10_000_000  # of the packed project, which travels after every change
MAX_FIGURES = 300_000  # beyond this, packing would hold up every click
Entry = dict[str, Any]


def entry_for(opening: Opening, project: Project, last_sent: Entry | None) -> Entry | None:
    """None if the project is too large."""
    problem, background = project.problem, project.problem.background
    if sum(each.link_count + each.floor.figures for each in problems_in(project)) > MAX_FIGURES:
        return None
    if len(text := _packed(project)) > MAX_CHARACTERS:
        return None
    key = background and _digest(f"{background!r}{background.key}")
    is_new = key and not (last_sent and last_sent["backgroundKey"] == key)
    summary = counted(len(problem.facilities), "facility", "facilities")
    if project.scenarios:
        summary += f", {counted(len(project.scenarios), 'scenario')}"
    if project.log.entries:
        summary += f", {counted(len(project.log.entries), 'study', 'studies')}"
    return {
        "id": _digest(f"{text}{key}"),
        "text": text,
        "backgroundKey": key,
        "background": pack(_with_background(Project(blank_problem()), background)) if is_new else None,
        "title": problem.title or UNTITLED,
        "summary": summary,
        "own": opening.is_own or project.log.has_own_work(problem),
        "opening": opening.id,
        "follows": opening.saved_as,
        "stamp": uuid.uuid4().hex,  # by which the browser writes each entry once
    }


def _packed(project: Project) -> str:
    """Without its background. A sample as it opens is packed once for all visitors."""
    problem = project.problem
    bare = _with_background(project, problem.background and problem.background.blank())
    if is_sample(problem) and project == Project(problem):
        return shared_value("packed", problem, lambda: pack(bare))
    return pack(bare)


def lacks_background(entry: Entry | None) -> bool:
    """Whether the entry counts on a background that was sent before."""
    return bool(entry and entry["backgroundKey"] and not entry["background"])


def opened_from(entry: Entry) -> tuple[Project, Opening]:
    subject = "The work saved in this browser"
    try:
        project = unpack(str(entry.get("text")), subject)
        if packed := entry.get("background"):
            project = _with_background(project, unpack(str(packed), subject).problem.background)
    except InputError as error:
        raise InputError(f"{error} It is left as it is, in the Project menu.") from None
    return project, Opening(bool(entry.get("own")), entry.get("id"))


def _with_background(project: Project, background: Background | None) -> Project:
    if project.problem.background is background:
        return project
    return replace(project, problem=replace(project.problem, background=background))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]
