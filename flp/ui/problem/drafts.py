"""A table that edits the problem."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

from flp.model.errors import InputError
from flp.model.problem import Problem
from flp.project.project import Project
from flp.ui.components.text import show_error
from flp.ui.session import state

WHERE = "table"


@dataclass
class Draft:
    """A table being edited. Its base stays fixed, so the editor keeps its cursor and unfinished rows."""

    key: str
    base: Project
    frame: pd.DataFrame
    applied: pd.DataFrame
    produced: Problem
    form: object


def edit_table(
    name: str,
    frame_of: Callable[[Problem], pd.DataFrame],
    apply: Callable[[Project, pd.DataFrame], bool | None],
    form: object = None,
    where: str = WHERE,
    **options: Any,
) -> None:
    """`apply` gets the project that the table was made from, and returns True to have it made anew.

    It is made anew too when its `form` changes. `where` is the place of its messages, under the table.
    """
    draft: Draft | None = st.session_state.get(f"{name} draft")
    if (
        not draft
        or (draft.produced, draft.form) != (state.problem(), form)
        or draft.key not in st.session_state
    ):
        st.session_state.drafts = number = st.session_state.get("drafts", 0) + 1
        frame = frame_of(state.problem())
        draft = st.session_state[f"{name} draft"] = Draft(
            f"{name} {number}", state.project(), frame, frame, state.problem(), form
        )
    options |= {"hide_index": True, "placeholder": "", "height": "content" if len(draft.frame) <= 30 else 600}
    edited = st.data_editor(draft.frame, key=draft.key, alt=f"The {name}", **options)
    if not edited.equals(draft.applied):
        state.clear_messages()
        try:
            if apply(draft.base, edited):
                st.rerun()
            draft.applied, draft.produced = edited, state.problem()
        except InputError as error:
            show_error(f"{error} The problem is unchanged until this is mended.")
    state.show_messages(where)


@contextmanager
def under_a_table() -> Iterator[None]:
    """For a second table on a tab. The first must be made anew after its edits, before anyone types there."""
    before = state.problem()
    yield
    if state.problem() is not before:
        st.rerun()


def filled_rows(frame: pd.DataFrame) -> list[tuple[int, dict[str, Any]]]:
    """The rows that hold anything, numbered from 1, with None in their empty cells."""
    rows = [
        {column: None if pd.isna(cell) or cell == "" else cell for column, cell in row.items()}
        for row in frame.to_dict("records")
    ]
    return [
        (number, row)
        for number, row in enumerate(rows, start=1)
        if any(cell is not None for cell in row.values())
    ]


def tell_unfinished(position: int, column: str, where: str = WHERE) -> None:
    state.tell(where, f"Row {position} does not count yet: it needs a value under “{column}”.")
