"""An upload that has not been accepted yet. It lives in one visitor's session and nowhere else."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from flp.loading import read_sources
from flp.model.errors import InputError
from flp.model.problem import Problem
from flp.reading import AmbiguityError, Context, Reading, ReadOptions, Scoped, Source, TableUse, sheet_names

_DRAFT, _ROUND = "upload_draft", "upload_round"


@dataclass
class Draft:
    """`tables` and `settings` are from the last reading that worked, so a correction can be taken back."""

    sources: list[Source]
    options: ReadOptions = field(default_factory=ReadOptions)
    tables: tuple[TableUse, ...] = ()
    settings: frozenset[str] = frozenset()
    revision: int = 0
    complaint: InputError | None = None  # about a correction that was not taken
    _outcome: Reading | InputError | None = None
    _base: Problem | None = None
    _sheets: dict[str, list[str]] = field(default_factory=dict)

    def outcome(self, base: Problem) -> Reading | InputError:
        """The files are read again only after a correction, or if the problem they apply to changed."""
        depends_on_base = not isinstance(self._outcome, Reading) or self._outcome.extends_base
        if self._outcome is None or (depends_on_base and base is not self._base):
            self._base = base
            try:
                with st.spinner("Reading…"):
                    self._outcome = read_sources(
                        self.sources, self.options, Context(base, False, prefers_plan=True)
                    )
                self.tables, self.settings = self._outcome.tables, self._outcome.settings
            except InputError as error:
                self._outcome = error.with_traceback(None)  # a traceback would keep every cell alive
        return self._outcome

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
        self.revision += 1

    def key(self, name: str) -> str:
        """Widgets only mirror the options, and start afresh from them after each change."""
        return widget_key(f"{name}_{id(self)}_{self.revision}")


def _for_files(entries: tuple[Scoped, ...]) -> tuple[Scoped, ...]:
    """A correction for one table names its corner, and lapses when another sheet or range is read."""
    return tuple(entry for entry in entries if len(entry.scope) == 1)


def draft_of(sources: list[Source]) -> Draft:
    """Corrections are about particular files, so other files start without any."""
    draft = st.session_state.get(_DRAFT)
    if draft is None or draft.sources != sources:
        draft = st.session_state[_DRAFT] = Draft(sources)
    return draft


def widget_key(name: str) -> str:
    return f"upload_{name}_{st.session_state.get(_ROUND, 0)}"


def forget_draft() -> None:
    st.session_state.pop(_DRAFT, None)


def clear_panel() -> None:
    """An uploader can be emptied only by giving it a new key."""
    forget_draft()
    st.session_state[_ROUND] = st.session_state.get(_ROUND, 0) + 1
