"""The sheet itself, on which the user marks the table and says what its columns hold."""

from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

from flp.inputs.tables import ROLES, Scoped
from flp.inputs.tables.sheet import Box, Sheet, column_letters, text_of
from flp.ui.problem.upload.draft import SHOWN, Draft

_READ = "background-color: rgba(46, 160, 120, 0.18)"


def show_sheet(draft: Draft) -> None:
    if not (sheets := draft.sheets()):
        return
    sheet = sheets[0]
    if len(sheets) > 1:
        titles = [each.title for each in sheets]
        blamed = max((title for title in titles if title in draft.trouble), key=len, default=titles[0])
        sheet = sheets[
            titles.index(st.selectbox("Sheet", titles, titles.index(blamed), key=draft.key("shown")))
        ]
    hint = (
        "Drag over the table, with its headers, to read just those cells. "
        "Click a cell to say what its column holds."
    )
    st.caption(hint if draft.trouble else f"{hint} Green cells were read.")
    event = st.dataframe(
        _styled(sheet, draft),
        on_select="rerun",
        selection_mode="multi-cell",
        height=min(len(sheet.cells), 10) * 35 + 38,
        key=draft.key(f"cells{sheets.index(sheet)}"),
    )
    if marked := event.selection.cells:
        letters = [column_letters(column) for column in range(sheet.cells.shape[1])]
        rows = [row for row, _ in marked]
        columns = [letters.index(name.split()[0]) for _, name in marked]
        _offer(draft, sheet, Box(min(rows), min(columns), max(rows) + 1, max(columns) + 1))


def _styled(sheet: Sheet, draft: Draft) -> "pd.io.formats.style.Styler":
    styles = np.full(sheet.cells.shape, "", dtype=object)
    roles: dict[str, str] = {}
    for table in (table for table in draft.tables if (table.file, table.sheet) == (sheet.file, sheet.name)):
        styles[Box.parse(table.range).slices] = "" if draft.trouble else _READ
        roles |= {column.letter: column.role for column in table.columns if column.role != "ignore"}
    for entry in draft.options.columns:
        if entry.applies(sheet.file, sheet.name) and "=$" in entry.value:
            roles[entry.value.split("=$")[1]] = entry.value.split("=$")[0]
    letters = map(column_letters, range(sheet.cells.shape[1]))
    headers = [f"{letter} · {roles[letter]}" if letter in roles else letter for letter in letters]
    texts = np.vectorize(text_of, otypes=[object])(sheet.cells)
    return pd.DataFrame(texts, range(1, len(texts) + 1), headers).style.apply(lambda _: styles, axis=None)


def _offer(draft: Draft, sheet: Sheet, box: Box) -> None:
    scope = tuple(filter(None, (sheet.file, sheet.name)))
    letters = [column_letters(column) for column in range(box.left, box.right)]
    cells = str(box).rstrip("0123456789") if box.bottom == SHOWN[0] else str(box)  # on to the sheet's end
    key = draft.key(f"role{box}")

    def mark_range() -> None:
        others = (entry for entry in draft.options.range if entry.scope not in (scope, scope[:1]))
        ranges = [*others, Scoped(cells, scope)]
        marked = {entry.scope for entry in ranges}
        ranges += [  # a range that names a sheet would otherwise leave out the other sheets
            Scoped(table.range, (table.file, table.sheet))
            for table in draft.tables
            if table.file == sheet.file and table.sheet and (table.file, table.sheet) not in marked
        ]
        draft.use(replace(draft.options, range=tuple(ranges)))

    def mark_role() -> None:
        marks = tuple(f"=${letter}" for letter in letters)
        others = (
            entry
            for entry in draft.options.columns
            if not (entry.scope[: len(scope)] == scope and entry.value.endswith(marks))
        )
        draft.correct(columns=(*others, *(Scoped(st.session_state[key] + mark, scope) for mark in marks)))

    with st.container(horizontal=True, vertical_alignment="bottom"):
        if box.bottom - box.top > 1:
            st.button(f"Read only {cells}", icon=":material/crop_free:", on_click=mark_range)
        label = (
            f"Column {letters[0]} holds"
            if len(letters) == 1
            else f"Columns {letters[0]} to {letters[-1]} hold"
        )
        st.selectbox(label, ROLES, None, placeholder="Choose…", key=key, on_change=mark_role, width=240)
