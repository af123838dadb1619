"""One visitor's work. The project is the only truth: widgets show it, and their callbacks replace it."""

import math
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import streamlit as st

from flp.engines.interfaces import PaperMethods
from flp.engines.kinds import methods_for
from flp.model.errors import InputError
from flp.model.layout import Layout
from flp.model.problem import Problem
from flp.model.settings import LinksSettings
from flp.model.words import listed
from flp.project.project import Project
from flp.samples import OPENING_SAMPLE, load_sample
from flp.starts.links import Links
from flp.ui.components.text import literal, show_error
from flp.ui.session import limits
from flp.ui.session.jobs import Job, Jobs, Work
from flp.ui.session.shared import as_sample, is_sample, shared_key, shared_value, with_sample
from flp.ui.session.shared_jobs import start_shared
from flp.ui.session.undo import Opening, Step, change_in_words, differing, latest, with_later_results

MESSAGE_SECONDS = 2
UNTITLED = "Untitled problem"
Value = TypeVar("Value")


@dataclass
class Message:
    text: str
    is_error: bool
    expires: float = math.inf  # set once it is shown; it outlasts the reruns that widgets cause themselves


@dataclass
class Visit:
    project: Project = field(default_factory=lambda: Project(load_sample(OPENING_SAMPLE)))
    opening: Opening = field(default_factory=lambda: Opening(is_own=False))
    past: list[Step] = field(default_factory=list)
    undone: list[Step] = field(default_factory=list)
    left: dict[Opening, Project] = field(default_factory=dict)  # for another project, since the last save
    jobs: Jobs = field(default_factory=Jobs)
    messages: dict[str, list[Message]] = field(default_factory=dict)  # by their place on the page
    tidyings: dict[str, tuple[Layout, Layout]] = field(default_factory=dict)  # awaiting an answer, by board
    memos: dict[str, tuple[object, Any]] = field(default_factory=dict)


def visit() -> Visit:
    try:  # a page asks a hundred times, so one look-up is worth saving
        return st.session_state["visit"]
    except KeyError:
        return st.session_state.setdefault("visit", Visit())


def project() -> Project:
    return visit().project


def problem() -> Problem:
    return project().problem


def study_problem() -> Problem:
    """What the pages about the paper's method work on."""
    return problem().on_cells


def is_as_received() -> bool:
    """Whether the project came from a link, and the visitor has changed nothing yet."""
    return visit().opening.is_from_link and not visit().past


def begin(opened: Project | None = None, opening: Opening | None = None) -> None:
    """Start afresh on a project, or on the opening sample, with nothing to undo."""
    own = visit()
    for name in list(own.jobs.by_name):
        own.jobs.drop(name)
    own.project = with_sample(opened or Project(load_sample(OPENING_SAMPLE)))
    own.opening = opening or Opening(is_own=opened is not None)
    own.past, own.undone, own.memos = [], [], {}


def update(**changes: Any) -> None:
    """A change of settings is a step to undo, named after them. A change of results alone is none."""
    before = project()
    changed = replace(before, **changes)
    if settings := _settings_changed(changed):
        commit(changed, change_in_words(settings))
    else:
        visit().project = changed


def _settings_changed(changed: Project) -> list[str]:
    old, new = project().settings, changed.settings
    parameters = {
        "anneal": differing(old.anneal, new.anneal),
        "links": differing(links_settings(), new.links) if new.links not in (None, old.links) else [],
    }
    names = [*differing(old, new), *differing(project().studies, changed.studies)]
    return [each for name in names for each in parameters.get(name) or [name]]


def update_settings(**changes: Any) -> None:
    update(settings=replace(project().settings, **changes))


def update_studies(**changes: Any) -> None:
    update(studies=replace(project().studies, **changes))


def commit(changed: Project, step: str, opening: Opening | None = None) -> None:
    """A change that can be undone. `step` follows the word "Undo".

    With an `opening` it leads to another project, which the browser keeps beside the present one.
    """
    own = visit()
    if opening is None:
        own.opening.is_own = True
    own.past = latest([*own.past, Step(step, own.project, own.opening)], limits.undo_bytes())
    own.undone = []
    _show(changed, opening or own.opening)


def _show(shown: Project, opening: Opening) -> None:
    own = visit()
    if opening is not own.opening:
        own.left[own.opening] = own.project
        own.jobs.drop("solve")
    own.project, own.opening = shown, opening
    own.jobs.drop_unless_for(shown.problem)


def edit_problem(
    edited: Problem,
    step: str,
    where: str,
    notes: Sequence[str] = (),
    renames: Mapping[str, str] | None = None,
    base: Project | None = None,
) -> None:
    before = base or project()
    changed = _with_present_settings(before.with_problem(edited, renames))
    if lost := [name for name in project().scenarios if name not in changed.scenarios]:
        notes = [
            *notes,
            f"These scenarios no longer fit and were removed: {listed(lost)}. Undo brings them back.",
        ]
    if project().is_edited_by_hand and changed.layout is None:
        notes = [*notes, _loss_of_edits(changed)]
    commit(changed, step)
    for note in notes:
        tell(where, note)


def _loss_of_edits(changed: Project) -> str:
    if added := changed.scenarios.keys() - project().scenarios.keys():
        return f"Your own layout no longer fits, and is kept as the scenario “{min(added)}”."
    return "Your own layout no longer fits, and was removed. Undo brings it back."


def open_problem(opened: Problem) -> None:
    open_project(project().with_other_problem(opened), Opening(is_own=not is_sample(as_sample(opened))))


def open_project(opened: Project, opening: Opening | None = None) -> None:
    commit(with_sample(opened), f"opening “{opened.problem.title or UNTITLED}”", opening or Opening())


def undo() -> None:
    _retrace(visit().past, visit().undone, "Undid")


def redo() -> None:
    _retrace(visit().undone, visit().past, "Redid")


def _retrace(steps: list[Step], way_back: list[Step], verb: str) -> None:
    if not steps:
        return
    own, step = visit(), steps.pop()
    way_back.append(Step(step.name, own.project, own.opening))
    target = with_later_results(step.project, own.project) if step.opening is own.opening else step.project
    if target.layout != own.project.layout:
        own.jobs.drop("solve")  # its result would overwrite the layout that comes back
    _show(target, step.opening)
    tell("page", f"{verb} {step.name}.")  # what has changed may be on another page


def _with_present_settings(earlier: Project) -> Project:
    now = project()
    return replace(
        earlier, settings=now.settings, studies=now.studies, log=now.log, experiments=now.experiments
    )


def collect_jobs() -> None:
    """Put what has finished into the project."""
    for name, job in list(visit().jobs.by_name.items()):
        if job.done.is_set() and not job.collected:
            job.collected = True
            if job.keep and job.value is not None:
                kept = job.keep(project(), job.value)
                for scenario in kept.scenarios.keys() - project().scenarios.keys():
                    tell("page", f"Your own layout is kept as the scenario “{scenario}”.")
                if name == "solve" and project().layout not in (None, kept.layout):
                    commit(kept, "solving")
                else:
                    visit().project = kept


def memo(name: str, key: object, compute: Callable[[], Value]) -> Value:
    """One remembered value for each name, which bounds the cache and keeps it to this visitor."""
    memos = visit().memos
    if name not in memos or memos[name][0] != key:
        memos[name] = key, compute()
    return memos[name][1]


def shared_memo(name: str, subject: Problem, key: object, compute: Callable[[], Value]) -> Value:
    """As `memo`, but on an unchanged sample it is computed once for all visitors.

    So the value must follow from `subject` and `key` alone, and nobody may change it.
    """

    def find() -> Value:
        return shared_value(name, (subject, key), compute) if is_sample(subject) else compute()

    return memo(name, (subject, key), find)


def start_study(name: str, job: Job, work: Work, stages: Sequence[str]) -> Job:
    """Work that follows from the open problem and the job's key alone, and so can be shared."""
    return start_shared(visit().jobs, name, job, work, stages, shared_key(problem(), job.key))


def methods() -> PaperMethods:
    return shared_memo("methods", problem(), None, lambda: methods_for(problem()))


def links_settings() -> LinksSettings:
    """The user's, or else the problem's published ones, or else ones derived from the problem."""
    chosen = project().settings.links or problem().links_settings
    return chosen or memo("derived links", problem().key, lambda: Links(study_problem()).derived_settings())


def tell(where: str, text: str, is_error: bool = False) -> None:
    visit().messages.setdefault(where, []).append(Message(text, is_error))


def clear_messages() -> None:
    """The user has acted again, so what has been shown is out of date."""
    for messages in visit().messages.values():
        messages[:] = [message for message in messages if message.expires == math.inf]


@contextmanager
def refusals(where: str) -> Iterator[None]:
    """For callbacks: bad input becomes a message at that place on the page, and changes nothing."""
    clear_messages()
    try:
        yield
    except InputError as error:
        tell(where, str(error), is_error=True)


def show_messages(where: str) -> None:
    now, messages = time.monotonic(), visit().messages
    messages[where] = [message for message in messages.get(where, []) if message.expires > now]
    with st.container():  # always there, so that what follows keeps its position and its state
        for message in messages[where]:
            message.expires = min(message.expires, now + MESSAGE_SECONDS)
            if message.is_error:
                show_error(message.text)
            else:
                st.info(literal(message.text), icon=":material/info:")
