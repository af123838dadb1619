"""The editor for a REL chart's letters."""

import numpy as np
import pandas as pd
import streamlit as st

from flp.editing.ratings import letter_weights, letters_of, with_letters
from flp.inputs.tables import REL_WEIGHTS
from flp.model.errors import InputError
from flp.model.problem import Problem
from flp.model.wishes import RATINGS
from flp.model.words import number
from flp.project.project import Project
from flp.ui.problem.drafts import WHERE, edit_table, filled_rows
from flp.ui.session import state

MEANINGS = {
    "A": "must be next to each other",
    "E": "especially important",
    "I": "important",
    "O": "ordinary",
    "U": "or blank, unimportant",
    "X": "keep apart",
}


def ratings_editor(as_chart: bool) -> None:
    problem = state.problem()
    weights = letter_weights(problem, REL_WEIGHTS)
    key = " · ".join(
        f"**{letter}** {words} ({number(weights[letter])})" for letter, words in MEANINGS.items()
    )
    st.caption(f"How close each pair should be, and what that counts as a flow: {key}.")
    if as_chart:
        config = {
            str(k): st.column_config.SelectboxColumn(name, options=RATINGS)
            for k, name in enumerate(problem.names)
        }
        config["from"] = st.column_config.TextColumn("", disabled=True, pinned=True)
        edit_table("REL chart", _chart_frame, _apply_chart, column_config=config)
    else:
        config = {end: st.column_config.SelectboxColumn(options=problem.names) for end in ("One", "Other")}
        config["Letter"] = st.column_config.SelectboxColumn(options=RATINGS)
        edit_table("REL list", _list_frame, _apply_list, num_rows="dynamic", column_config=config)


def _chart_frame(problem: Problem) -> pd.DataFrame:
    """Each pair once, above the diagonal."""
    cells = np.full((len(problem.names),) * 2, None)
    for first, second, letter in problem.ratings:
        i, j = sorted((problem.index[first], problem.index[second]))
        cells[i, j] = None if letter == "U" else letter
    frame = pd.DataFrame(cells, dtype="string").rename(columns=str)
    frame.insert(0, "from", problem.names)
    return frame


def _apply_chart(base: Project, frame: pd.DataFrame) -> bool:
    """A letter below the diagonal counts too, and the table is then made anew to show it above."""
    names = base.problem.names
    old, new = (
        each.drop(columns="from").fillna("U").to_numpy() for each in (_chart_frame(base.problem), frame)
    )
    cells = np.argwhere(old != new).tolist()
    _apply(base, {(names[min(i, j)], names[max(i, j)]): new[i, j] for i, j in cells})
    return any(i > j for i, j in cells)


def _list_frame(problem: Problem) -> pd.DataFrame:
    rated = [rating for rating in problem.ratings if rating[2] != "U"]
    return pd.DataFrame(rated, columns=["One", "Other", "Letter"], dtype="string")


def _apply_list(base: Project, frame: pd.DataFrame) -> None:
    rows = [tuple(row.values()) for _, row in filled_rows(frame) if None not in row.values()]
    old = letters_of(base.problem)
    new = {frozenset(row[:2]): row for row in (*((a, b, "U") for a, b, _ in base.problem.ratings), *rows)}
    _apply(base, {(a, b): letter for pair, (a, b, letter) in new.items() if letter != old.get(pair, "U")})


def _apply(base: Project, changes: dict[tuple[str, str], str]) -> None:
    if with_itself := [first for first, second in changes if first == second]:
        first = with_itself[0]
        raise InputError(f"A letter rates two facilities, and this one rates “{first}” against itself.")
    edited = with_letters(base.problem, changes, REL_WEIGHTS)
    if letters_of(edited) != letters_of(state.problem()):
        state.edit_problem(edited, "the change of letters", WHERE, base=base)
