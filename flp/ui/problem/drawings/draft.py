"""A drawing or picture that has not been accepted yet, and the user's answers about it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, TypeVar

import shapely
import streamlit as st

from flp.inputs.tables import Source
from flp.model.errors import InputError
from flp.model.problem import Problem
from flp.ui.problem.remembering import remember_layers

if TYPE_CHECKING:
    from flp.inputs.cad.picks import Pick

Value = TypeVar("Value")
_ACCEPTED = "accepted drawing"


@dataclass(eq=False)
class DrawingDraft:
    """An answer that is None has not been given, and follows the suggestion."""

    source: Source
    unit: str | None = None
    roles: dict[str, str] = field(default_factory=dict)  # those that the user has corrected
    layer_names: frozenset[str] = frozenset()
    room: str | None = None
    straightens: bool = True
    is_new_project: bool | None = None
    page: int = 1
    window: shapely.Geometry | None = None  # in the file's own coordinates
    outline: shapely.Geometry | None = (
        None  # this and the shapes below are in metres, as the drawing is shown
    )
    is_confirmed: bool = False  # the user has chosen among the outlines
    picks: tuple["Pick", ...] = ()
    selected: shapely.Geometry | None = None
    shows_sheet: bool = False  # all of it, and not only the building
    _memos: dict[str, tuple[object, Any]] = field(default_factory=dict, init=False)

    def memo(self, name: str, key: object, compute: Callable[[], Value]) -> Value:
        """A refusal is remembered too, since it may have taken as long as an answer."""
        if name not in self._memos or self._memos[name][0] != key:
            try:
                self._memos[name] = key, compute()
            except InputError as error:
                self._memos[name] = (
                    key,
                    error.with_traceback(None),
                )  # a traceback would keep the drawing alive
        if isinstance(value := self._memos[name][1], InputError):
            raise value.with_traceback(None)
        return value

    def reframe(self, attribute: str, value: object) -> None:
        """Change the unit, the turn or the window. What was pointed at before no longer holds."""
        setattr(self, attribute, value)
        self.outline, self.is_confirmed, self.picks, self.selected = None, False, (), None

    def choose_outline(self, outline: shapely.Geometry | None) -> None:
        """None is the one that was found."""
        self.outline, self.is_confirmed, self.selected, self.room = outline, True, None, None

    def key(self, name: str) -> str:
        return f"drawing {name} {id(self)}"


def draft_of(source: Source, place: str) -> DrawingDraft:
    """Each place on the page has its own. That of the accepted drawing starts from the earlier answers."""
    draft = st.session_state.get(f"drawing draft {place}")
    if draft is None or draft.source != source:
        accepted = st.session_state.get(_ACCEPTED)
        draft = replace(accepted) if accepted and accepted.source is source else DrawingDraft(source)
        st.session_state[f"drawing draft {place}"] = draft
    return draft


def forget_draft(place: str) -> None:
    st.session_state.pop(f"drawing draft {place}", None)


def keep_accepted(draft: DrawingDraft) -> None:
    """The file and the answers, for as long as the tab is open; the project holds only their result."""
    st.session_state[_ACCEPTED] = replace(draft, is_new_project=False)
    remember_layers(draft.layer_names, draft.roles)


def accepted_source(problem: Problem) -> Source | None:
    """The drawing that this problem's floor came from, if it is still at hand."""
    draft, background = st.session_state.get(_ACCEPTED), problem.background
    if draft and background and not background.picture and background.name == draft.source.name:
        return draft.source
    return None
