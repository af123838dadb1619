"""A project packed into text: for a link, and for the copy that the browser keeps."""

import base64
import json
import zlib
from collections.abc import Iterator
from dataclasses import replace

from flp.model.errors import InputError
from flp.project.file import MAX_PROJECT_BYTES, from_data, to_data
from flp.project.jsontext import compact_json
from flp.project.project import Project
from flp.study.recomputing import without_runs

PARAMETER = "p"
MAX_LINK_LENGTH = 8_000  # nginx refuses longer request lines, and Streamlit's server twice that
# Beyond these, it is not worth compressing a project to find that it does not fit.
MOST_FLOWS, MOST_BACKGROUND = 20 * MAX_LINK_LENGTH, 10 * MAX_LINK_LENGTH
KEPT_SHARE = 0.8  # of the log's entries, at each further try; a larger one keeps more, and packs more often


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
    """A link to as much of the project as fits. None if not even the problem and its layout do."""
    for shared in _choices(project):
        problems = shared.problem, *shared.log.problems, *shared.studies.experiment.own
        if max(problem.link_count for problem in problems) > MOST_FLOWS:
            continue
        link = f"{page_url}?{PARAMETER}={pack(shared)}"
        if len(link) <= MAX_LINK_LENGTH:
            return link
    return None


def _choices(project: Project) -> Iterator[Project]:
    """What a link may hold, from the most to the least.

    First to go are the log's runs, which can be recomputed; then the result and the background; then the
    log's older entries; and last the user's problems for the experiments.
    """
    bare_log = without_runs(project.log)
    logs = [project.log, bare_log] if project.log.entries else [bare_log]
    without_log = _choices_without_log(project)
    for choice in without_log:
        for log in logs:
            yield replace(choice, log=log)

    least, count = without_log[-1], len(bare_log.entries)
    while count:
        count = int(count * KEPT_SHARE)
        yield replace(least, log=bare_log.latest(count))
    if (experiment := least.studies.experiment).own:
        yield replace(least, studies=replace(least.studies, experiment=replace(experiment, own=())))


def _choices_without_log(project: Project) -> list[Project]:
    least = Project(project.problem, project.settings, project.studies, project.layout)
    choices = [least]
    if result := project.proposal_result:  # it says how good the layout is
        choices.insert(0, replace(least, result=replace(result, alternatives=())))
    background = project.problem.background
    if background is None:
        return choices
    bare = replace(project.problem, background=background.blank())
    bare_choices = [replace(choice, problem=bare) for choice in choices]
    if len(background.lines) + len(background.picture) < MOST_BACKGROUND:
        return choices + bare_choices
    return bare_choices


def leaves_out_background(link: str, project: Project) -> bool:
    background = project.problem.background
    return background is not None and content_of(link).problem.background != background


def content_of(link: str) -> Project:
    return open_link(link.rpartition("=")[2])


def open_link(text: str) -> Project:
    """The project in the value of a link's parameter."""
    if len(text) > MAX_LINK_LENGTH:
        raise InputError(
            f"The link is too long: it has {len(text):,} characters, and the limit is {MAX_LINK_LENGTH:,}."
        )
    return unpack(text, "The link")
