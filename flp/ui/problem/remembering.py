"""Corrections that the user has accepted, kept while the tab is open for the next file of the same form."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

import streamlit as st

from flp.inputs.tables import ReadOptions, Scoped, TableUse
from flp.inputs.tables.labels import key_of
from flp.inputs.tables.sheet import Sheet, address, column_letters

_TABLES, _LAYERS, _CODES = "remembered tables", "remembered layers", "remembered codes"
SHARED_LAYERS = (
    0.7  # of the layers that two drawings have between them; less would mix up two offices' styles
)


def remember_tables(tables: Sequence[TableUse]) -> None:
    """Only lists, which their headers tell apart."""
    remembered = st.session_state.setdefault(_TABLES, {})
    for table in tables:
        headers = tuple(key_of(column.header) for column in table.columns)
        is_corrected = table.is_chosen or any(column.is_chosen for column in table.columns)
        if is_corrected and len(headers) > 1 and all(headers):
            roles = {rank: column.role for rank, column in enumerate(table.columns) if column.is_chosen}
            remembered[headers] = table.kind if table.is_chosen else None, roles


def remembers_tables() -> bool:
    return bool(st.session_state.get(_TABLES))


def recalled_options(sheets: Sequence[Sheet]) -> ReadOptions:
    kinds, columns = [], []
    for headers, (kind, roles) in st.session_state.get(_TABLES, {}).items():
        for sheet, row, left in _places_of(headers, sheets):
            scope = tuple(filter(None, (sheet.file, sheet.name, address(row, left))))
            columns += [
                Scoped(f"{role}=${column_letters(left + rank)}", scope) for rank, role in roles.items()
            ]
            if kind:
                kinds.append(Scoped(kind, scope))
    return replace(ReadOptions(), kind=tuple(kinds), columns=tuple(columns))


def _places_of(headers: tuple[str, ...], sheets: Sequence[Sheet]) -> Iterator[tuple[Sheet, int, int]]:
    for sheet in sheets:
        for row, cells in enumerate(sheet.cells):
            keys = tuple(map(key_of, cells))
            if headers[0] in keys and keys[(left := keys.index(headers[0])) : left + len(headers)] == headers:
                yield sheet, row, left
                break


def remember_layers(names: frozenset[str], roles: Mapping[str, str]) -> None:
    st.session_state.setdefault(_LAYERS, {})[names] = dict(roles)


def recalled_layers(names: frozenset[str]) -> dict[str, str]:
    for earlier, roles in reversed(st.session_state.get(_LAYERS, {}).items()):
        if len(names & earlier) >= SHARED_LAYERS * len(names | earlier):
            return {name: role for name, role in roles.items() if name in names}
    return {}


def remember_codes(codes: Mapping[str, str]) -> None:
    """A project keeps only names, and a drawing that comes after its tables may have only codes."""
    st.session_state.setdefault(_CODES, {}).update(codes)


def recalled_codes(names: Collection[str]) -> dict[str, str]:
    return {code: name for code, name in st.session_state.get(_CODES, {}).items() if name in names}
