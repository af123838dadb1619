"""Each table that was read: its kind, and its columns with their roles and first values."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from flp.charts.style import shortened
from flp.inputs.tables import TableUse
from flp.inputs.tables.finding.chart_kind import CHART_KINDS
from flp.inputs.tables.kinds import TABLE_KINDS
from flp.inputs.tables.table import ColumnUse
from flp.ui.components.text import literal
from flp.ui.problem.upload.corrections import kind_box, replaced, values_in
from flp.ui.problem.upload.draft import Draft

COLUMN_WIDTH, LETTERS = 124, 19  # pixels, and the letters that fit them
MOST_COLUMNS = 27  # of one table; The sheet reaches the others
CHART_ROLES = ("name", "code", "flow", "area", "width", "length", "x", "y", "building")
REPEATABLE = ("ignore", "step", "visit", "x", "y", "product", "side-clearance")
_ROLE_NAMES = {
    "ignore": "Not used",
    "rel": "REL rating",
    "at": "Must be at",
    "x": "x",
    "y": "y",
    "left": "x of the corner",
    "bottom": "y of the corner",
    "point": "x and y",
    "sequence": "Operation",
    "follows": "Predecessors",
    "hours": "Hours available",
}


def show_tables(draft: Draft) -> None:
    if any(column.is_guessed for table in draft.tables for column in table.columns):
        st.caption(
            ":orange-background[:material/help: Marked] roles were guessed from the values. Check them."
        )
    for number, table in enumerate(draft.tables):
        with st.container(gap="xxsmall"):
            with st.container(horizontal=True, vertical_alignment="center"):
                kind_box(st, draft, table.scope, number, table.kind, label_visibility="collapsed", width=230)
                place = " · ".join(filter(None, (table.file, table.sheet, table.range)))
                st.markdown(f"**{literal(place)}**", width="content")
            with st.container(horizontal=True, gap="xsmall"):
                for column in table.columns[:MOST_COLUMNS]:
                    with st.container(width=COLUMN_WIDTH, gap=None):
                        _show_column(draft, table, column, draft.key(f"role{number}{column.letter}"))
            if len(table.columns) > MOST_COLUMNS:
                st.caption(f"{len(table.columns) - MOST_COLUMNS} more columns are under The sheet.")


def _show_column(draft: Draft, table: TableUse, column: ColumnUse, key: str) -> None:
    role = _chosen_roles(draft, table).get(column.letter, column.role)
    label = literal(shortened(column.header or f"Column {column.letter}", LETTERS))
    values = literal(shortened(", ".join(filter(None, column.values)), LETTERS))
    if column.is_guessed:
        label = f":orange-background[:material/help: {label}]"
    elif role == "ignore":
        label = f":red-background[{label}]"
    options = list(dict.fromkeys([*_roles_of(table), role, "ignore"]))
    st.selectbox(
        label,
        options,
        options.index(role),
        format_func=lambda role: _ROLE_NAMES.get(role, role.replace("-", " ").capitalize()),
        key=key,
        on_change=partial(_assign, draft, table, column.letter, key),
    )
    st.caption(values)


def _roles_of(table: TableUse) -> Sequence[str]:
    roles = TABLE_KINDS[table.kind].roles
    return CHART_ROLES if table.kind in CHART_KINDS and not roles else roles


def _chosen_roles(draft: Draft, table: TableUse) -> dict[str, str]:
    """By letter. They count even while they give no reading."""
    parts = (value.partition("=$") for value in values_in(draft.options.columns, table.scope))
    return {letter: role for role, mark, letter in parts if mark}


def _assign(draft: Draft, table: TableUse, letter: str, key: str) -> None:
    """A role that only one column can have moves. The other columns stay as they are shown."""
    new = st.session_state[key]
    roles = {column.letter: column.role for column in table.columns} | _chosen_roles(draft, table)
    if new not in REPEATABLE:
        roles = {each: "ignore" if role == new else role for each, role in roles.items()}
    roles[letter] = new
    values = [f"{role}=${each}" for each, role in roles.items()]
    draft.correct(columns=replaced(draft.options.columns, table.scope, values))
