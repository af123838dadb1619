"""An upload that has not been accepted yet. It lives in one visitor's session and nowhere else."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from flp.inputs.tables import (
    AmbiguityError,
    Context,
    Reading,
    ReadOptions,
    Scoped,
    Source,
    TableUse,
    read,
    sheet_names,
)
from flp.inputs.tables.formats.opening import open_sheets
from flp.inputs.tables.sheet import Sheet
from flp.model.errors import InputError
from flp.model.problem import Problem
from flp.ui.problem.remembering import recalled_options, remembers_tables

_DRAFT, _ROUND = "upload_draft", "upload_round"
SHOWN = 300, 60  # rows and columns of a sheet


@dataclass
class Draft:
    """`tables` and `settings` are from the last reading that worked, so a correction can be taken back."""

    sources: list[Source]
    options: ReadOptions = field(default_factory=ReadOptions)
    tables: tuple[TableUse, ...] = ()
    settings: frozenset[str] = frozenset()
    storeys: tuple[str, ...] = ()
    update: bool | None = None  # whether the user chose to update the open project or to open a new one
    is_recalled: bool = False  # it started from the corrections to an earlier file
    revision: int = 0
    complaint: InputError | None = None  # about a correction that was not taken
    _outcome: Reading | InputError | None = None
    context: Context = field(default_factory=Context)
    _sheets: dict[str, list[str]] = field(default_factory=dict)
    _shown: dict[str | None, list[Sheet]] = field(default_factory=dict)  # by encoding

    def outcome(self, base: Problem, is_own: bool) -> Reading | InputError:
        """The files are read again only after a correction, or if the problem they apply to changed.

        Flows update a sample only on request: its names may match the user's by chance.
        """
        context = Context(base, self.update if is_own else bool(self.update), prefers_plan=True)
        if self._outcome is None or context != self.context:
            self.context = context
            try:
                with st.spinner("Reading…"):
                    self._outcome = read(self.sources, self.options, context)
                self.tables, self.settings = self._outcome.tables, self._outcome.settings
                self.storeys = self._outcome.storeys
            except InputError as error:
                error.__context__ = error.__cause__ = None
                self._outcome = error.with_traceback(None)  # a traceback would keep every cell alive
        return self._outcome

    @property
    def unit(self) -> str:
        """That of the floor as it was read, or else of the open project's."""
        problem = self._outcome.problem if isinstance(self._outcome, Reading) else self.context.base
        return (problem.floor.unit if problem else "") or "m"

    @property
    def trouble(self) -> str:
        return str(self._outcome) if isinstance(self._outcome, InputError) else ""

    def sheets(self) -> list[Sheet]:
        """The top left of each sheet that can be opened."""
        if (encoding := self.options.encoding) not in self._shown:
            self._shown = {encoding: []}
            for source in self.sources:
                with suppress(InputError):
                    self._shown[encoding] += [
                        replace(sheet, cells=sheet.cells[: SHOWN[0], : SHOWN[1]].copy(), row_lengths=())
                        for sheet in open_sheets(source, encoding, [])
                        if sheet.cells.size
                    ]
        return self._shown[encoding]

    def sheets_of(self, source: Source) -> list[str]:
        if source.name not in self._sheets:
            self._sheets[source.name] = sheet_names(source)
        return self._sheets[source.name]

    def correct(self, **changes: Any) -> None:
        try:
            self.use(replace(self.options, **changes))
        except InputError as error:
            self.complaint = error

    def answer(self, question: AmbiguityError, choice: str) -> None:
        self.use(question.answered(self.options, choice))

    def use(self, options: ReadOptions) -> None:
        if (options.sheet, options.range) != (self.options.sheet, self.options.range):
            options = replace(options, kind=_for_files(options.kind), columns=_for_files(options.columns))
        self.options, self._outcome, self.complaint = options, None, None
        self.is_recalled = False
        self.revision += 1

    def key(self, name: str) -> str:
        """Widgets only mirror the options, and start afresh from them after each change."""
        return widget_key(f"{name}_{id(self)}_{self.revision}")


def _for_files(entries: tuple[Scoped, ...]) -> tuple[Scoped, ...]:
    """A correction for one table names its corner, and lapses when another sheet or range is read."""
    return tuple(entry for entry in entries if not re.fullmatch(r"[A-Z]{1,3}\d+", entry.scope[-1]))


def draft_of(sources: list[Source]) -> Draft:
    """Corrections are about particular files, so others start only with those for the same headers."""
    draft = st.session_state.get(_DRAFT)
    if draft is None or draft.sources != sources:
        draft = st.session_state[_DRAFT] = Draft(sources)
        if remembers_tables():
            draft.options = recalled_options(draft.sheets())
            draft.is_recalled = draft.options != ReadOptions()
    return draft


def widget_key(name: str) -> str:
    return f"upload_{name}_{st.session_state.get(_ROUND, 0)}"


def forget_draft() -> None:
    st.session_state.pop(_DRAFT, None)


def clear_panel() -> None:
    """An uploader can be emptied only by giving it a new key."""
    forget_draft()
    st.session_state[_ROUND] = st.session_state.get(_ROUND, 0) + 1
