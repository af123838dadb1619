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
from flp.model.problem import Problem
from flp.model.settings import LinksSettings
from flp.model.words import listed
from flp.project.project import Project
from flp.samples import OPENING_SAMPLE, load_sample
from flp.starts.links import Links
from flp.ui import limits
from flp.ui.jobs import Jobs
from flp.ui.text import literal, show_error

MAX_UNDO = 50
MESSAGE_SECONDS = 2
Value = TypeVar("Value")


@dataclass
class Message:
    text: str
    is_error: bool
    expires: float = math.inf  # set once it is shown; it outlasts the reruns that widgets cause themselves


@dataclass
class Visit:
    project: Project = field(default_factory=lambda: Project(load_sample(OPENING_SAMPLE)))
    past: list[tuple[str, Project]] = field(default_factory=list)  # each step, and the project before it
    jobs: Jobs = field(default_factory=Jobs)
    messages: dict[str, list[Message]] = field(default_factory=dict)  # by their place on the page
    memos: dict[str, tuple[object, Any]] = field(default_factory=dict)


def visit() -> Visit:
    if "visit" not in st.session_state:
        st.session_state.visit = Visit()
    return st.session_state.visit


def project() -> Project:
    return visit().project


def problem() -> Problem:
    return project().problem


def study_problem() -> Problem:
    """What the pages about the paper's method work on."""
    return problem().on_cells


def begin(opened: Project) -> None:
    """Start afresh on a project, with nothing to undo."""
    own = visit()
    for name in list(own.jobs.by_name):
        own.jobs.drop(name)
    own.project, own.past, own.memos = opened, [], {}


def update(**changes: Any) -> None:
    """A change of settings, which is no step to undo."""
    visit().project = replace(project(), **changes)


def update_settings(**changes: Any) -> None:
    update(settings=replace(project().settings, **changes))


def update_studies(**changes: Any) -> None:
    update(studies=replace(project().studies, **changes))


def commit(changed: Project, step: str) -> None:
    """A change that can be undone."""
    own = visit()
    size = own.project.problem.weights.nbytes + 8 * own.project.problem.floor.figures
    own.past = [*own.past, (step, own.project)][-max(1, min(MAX_UNDO, int(limits.undo_bytes() / size))) :]
    own.project = changed
    own.jobs.drop_unless_for(changed.problem)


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
    commit(changed, step)
    for note in notes:
        tell(where, note)


def open_problem(opened: Problem) -> None:
    commit(project().with_other_problem(opened), "opening another problem")


def undo() -> None:
    own = visit()
    if own.past:
        step, before = own.past.pop()
        own.project = before if step.startswith("opening") else _with_present_settings(before)
        own.jobs.drop("solve")
        own.jobs.drop_unless_for(own.project.problem)


def _with_present_settings(earlier: Project) -> Project:
    now = project()
    return replace(
        earlier, settings=now.settings, studies=now.studies, history=now.history, experiments=now.experiments
    )


def collect_jobs() -> None:
    """Put what has finished into the project."""
    for name, job in list(visit().jobs.by_name.items()):
        if job.done.is_set() and not job.collected:
            job.collected = True
            if job.keep and job.value is not None:
                kept = job.keep(project(), job.value)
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


def methods() -> PaperMethods:
    return memo("methods", problem(), lambda: methods_for(problem()))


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
