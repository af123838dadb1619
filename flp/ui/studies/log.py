"""The study log: the list of its entries, and one or two of them opened."""

import pandas as pd
import streamlit as st

from flp.exports.studies import words
from flp.exports.studies.tables import Table, log_table
from flp.study.log import MAX_STUDIES
from flp.study.statistics import PLUS_MINUS
from flp.ui.components.text import literal
from flp.ui.session import state
from flp.ui.sharing import study_report_button
from flp.ui.studies.entry import show_entries
from flp.ui.studies.tables import table_buttons

MOST_LISTED = 8  # entries at full length; a longer list scrolls
LIST_HEIGHT = 640


def study_log() -> None:
    log, problem = state.project().log, state.problem()
    st.subheader("Study log", anchor=False)
    if not log.entries:
        st.caption(
            "Every tuning, sweep and comparison will be listed here, with its settings and its outcome."
        )
        study_report_button("log")
        return
    st.caption(
        "Each entry keeps the problem as it was, so later edits do not change its figures. "
        f"The log holds the latest {MAX_STUDIES} studies, and every one with a note. {PLUS_MINUS}"
    )
    table = state.memo("log table", (log, problem), lambda: log_table(log, problem))
    rows = state.memo("log rows", (log, problem), lambda: _rows(table))
    with st.container(key="stacked-log", height="content" if len(rows) <= MOST_LISTED else LIST_HEIGHT):
        st.table(rows, border="horizontal", hide_index=True)
    titles = {entry.number: words.title(entry) for entry in reversed(log.entries)}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        opened = st.multiselect(
            "Open an entry, or two side by side",
            list(titles),
            format_func=lambda number: titles.get(number, ""),
            max_selections=2,
            placeholder="Choose entries",
            key="opened entries",
            width=400,
        )
        study_report_button("log")
        table_buttons(table)
    show_entries([log.numbered(number) for number in opened if number in titles])


def _rows(table: Table) -> pd.DataFrame:
    """The latest first."""
    studies, outcomes = [], []
    for row in table.shown[::-1].itertuples():
        settings = literal(f"{row.Settings}; seed {row.Seed}")
        studies.append(f"**{literal(row.Entry)}** · {literal(row.Problem)}  \n:gray[{settings}]")
        note = f"  \n**Note:** {literal(row.Note)}" if row.Note else ""
        outcomes.append(literal(row.Outcome) + note)
    return pd.DataFrame({"Study": studies, "Outcome": outcomes})
