"""A place on a sheet where a table may start."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePath

import numpy as np

from flp.inputs.tables.finding.columns import NOTHING_KNOWN, Known
from flp.inputs.tables.labels import key_of
from flp.inputs.tables.numbers import is_number, is_words
from flp.inputs.tables.options import ReadOptions, Scoped
from flp.inputs.tables.sheet import Box, Cell, Sheet, address, column_number, text_of
from flp.inputs.tables.vocabulary import subject_of
from flp.model.arrays import Ints

_SAMPLE_ROWS = 40  # that a column is judged by; more would be surer, and slow every attempt
_YEAR = re.compile(r"(19|20)\d\d")
_TITLE_ROWS, _TITLE_CELLS = 5, 20  # searched above a table; more would find captions that are not its own
_LONGEST_GAP, _ROW_PITCH = (
    20,
    4,
)  # rows; larger ones follow a more widely spaced table, and slow every attempt


@dataclass(eq=False)
class Block:
    """The columns `left` to `right` from row `top` down. `free` marks the cells that no table has taken."""

    sheet: Sheet
    free: np.ndarray
    top: int
    left: int
    right: int
    options: ReadOptions
    known: Known = NOTHING_KNOWN

    @property
    def columns(self) -> range:
        return range(self.left, self.right)

    @cached_property
    def first_row(self) -> dict[int, Cell]:
        return {c: self.sheet.cells[self.top, c] for c in self.columns if self.free[self.top, c]}

    @cached_property
    def below(self) -> Ints:
        """All the rows under the first that hold something."""
        return self.top + 1 + np.flatnonzero(self.free[self.top + 1 :, self.left : self.right].any(axis=1))

    @cached_property
    def starts_with_record(self) -> bool:
        """True of “Parts store, Machine shop, 5” above more such links, though it sounds like a header."""
        cells = list(self.first_row.values())
        rows = self.next_rows(_SAMPLE_ROWS)
        if len(cells) != 3 or len(self.columns) != 3 or not len(rows):
            return False
        body = self.sheet.cells[rows, self.left : self.right]
        is_alike = all(is_words(a) and is_words(b) and is_number(c) for a, b, c in [cells, *body[:5]])
        return is_alike and bool(set(cells[:2]) & set(body[:, :2].flat))

    def next_rows(self, count: int) -> Ints:
        """The next filled rows. Only a window is searched, so that a long sheet costs no more."""
        window = self.free[
            self.top + 1 : self.top + _LONGEST_GAP + _ROW_PITCH * count, self.left : self.right
        ]
        return self.top + 1 + np.flatnonzero(window.any(axis=1))[:count]

    def cells_in(self, row: int) -> np.ndarray:
        """Those that hold something, and that no table has taken."""
        return self.sheet.cells[row, self.left : self.right][self.free[row, self.left : self.right]]

    def sample(self, column: int, rows: Ints) -> list[Cell]:
        return [cell for cell in self.sheet.cells[rows[:_SAMPLE_ROWS], column] if cell != ""]

    def box(self, last_row: int) -> Box:
        return Box(self.top, self.left, int(last_row) + 1, self.right)

    @cached_property
    def chosen_kind(self) -> str | None:
        """The kind that the user gave this table; the narrowest scope wins."""
        kinds = sorted(self._mine(self.options.kind), key=lambda entry: len(entry.scope))
        return kinds[-1].value if kinds else None

    @cached_property
    def chosen_roles(self) -> dict[int, str]:
        """The roles that the user gave to columns here, by header or else by letter or number."""
        by_header = {key_of(cell): column for column, cell in reversed(self.first_row.items())}
        roles = {}
        for entry in self._mine(self.options.columns):
            role, _, reference = entry.value.partition("=")
            column = by_header.get(key_of(reference), column_at(reference))
            if column is not None and column in self.columns:
                roles[column] = role
        return roles

    @cached_property
    def chosen_rows(self) -> dict[int | None, str]:
        """The roles that the user gave to rows of a chart."""
        parts = (entry.value.partition("=") for entry in self._mine(self.options.columns))
        return {row_at(reference): role for role, _, reference in parts}

    def subject(self, corner: Cell = "") -> str | None:
        """What the nearest caption says that the table holds."""
        return next(filter(None, map(subject_of, (text_of(corner), *self.captions()))), None)

    def captions(self) -> list[str]:
        """The titles above it, then the names of its sheet and its file: the nearest first."""
        return [*self._titles(), self.sheet.name, PurePath(self.sheet.file).stem]

    def _titles(self) -> Iterator[str]:
        for row in range(self.top - 1, max(self.top - 1 - _TITLE_ROWS, -1), -1):
            span = slice(max(self.left - 1, 0), self.right)
            if (self.sheet.filled[row, span] != self.free[row, span]).any():
                return
            cells = self.sheet.cells[row, span][:_TITLE_CELLS]
            is_setting = any(is_number(cell) and not _YEAR.fullmatch(text_of(cell)) for cell in cells)
            if not is_setting:
                yield " ".join(map(text_of, cells))

    def _mine(self, entries: tuple[Scoped, ...]) -> list[Scoped]:
        corner = address(self.top, self.left)
        return [entry for entry in entries if entry.applies(self.sheet.file, self.sheet.name, corner)]


def column_at(reference: str) -> int | None:
    """The column meant by C, $C or 3."""
    if re.fullmatch(r"\$[A-Za-z]{1,3}|[A-Za-z]{1,2}", reference):
        return column_number(reference.lstrip("$"))
    return int(reference) - 1 if re.fullmatch(r"[0-9]{1,5}", reference) else None


def row_at(reference: str) -> int | None:
    """The row meant by 7:7."""
    return int(match[1]) - 1 if (match := re.fullmatch(r"([0-9]{1,7}):\1", reference)) else None
