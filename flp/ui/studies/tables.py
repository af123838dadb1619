"""A study's verdict and its table on a page."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from flp.exports.studies.tables import Table
from flp.ui.components.text import literal


def show_outcome(sentences: Sequence[str]) -> None:
    headline, *rest = map(literal, sentences)
    st.markdown(f"**{headline}** {' '.join(rest)}")


def show_table(table: Table, key: str = "") -> Any:
    """`key` tells apart the tables of one name on a page. Returns the row of its buttons."""
    figures = table.shown.columns[table.text_columns :]
    aligned = {column: st.column_config.TextColumn(alignment="right") for column in figures}
    st.dataframe(table.shown, hide_index=True, column_config=aligned, alt=table.caption)
    st.caption(literal(table.caption))
    buttons = st.container(horizontal=True)
    with buttons:
        table_buttons(table, key)
    return buttons


def table_buttons(table: Table, key: str = "") -> None:
    for label, extension, content in (("CSV", "csv", table.csv), ("LaTeX", "tex", table.latex)):
        st.download_button(
            label,
            content,
            f"{table.name}.{extension}",
            "text/plain",
            key=f"{table.name} {key} {extension}",
            on_click="ignore",
            icon=":material/download:",
        )
