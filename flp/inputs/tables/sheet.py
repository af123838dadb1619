"""A rectangle of cells, and addresses in it as a spreadsheet writes them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from flp.inputs.tables.source import check_extent, check_rows
from flp.model.errors import InputError

Cell: TypeAlias = str | float
"""Trimmed text, which is empty in an empty cell, or a number that the file itself marks as one."""

_RANGE = re.compile(r"([A-Z]{1,3})(\d{1,7})?:([A-Z]{1,3})(\d{1,7})?")
_LONGEST_QUOTED = 60  # characters of a cell that a message shows


class Box(NamedTuple):
    """Rows and columns from 0; `bottom` and `right` are the first ones outside."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, text: str) -> Box:
        match = _RANGE.fullmatch(re.sub(r"[\s$]", "", text).upper())
        if not match:
            raise InputError(f"The range must be written like B4:H10, not “{text}”.")
        left, right = sorted((column_number(match[1]), column_number(match[3])))
        top, bottom = sorted((int(match[2] or 1), int(match[4] or 9_999_999)))
        return cls(max(top - 1, 0), left, bottom, right + 1)

    @property
    def slices(self) -> tuple[slice, slice]:
        return slice(self.top, self.bottom), slice(self.left, self.right)

    def __str__(self) -> str:
        return f"{address(self.top, self.left)}:{address(self.bottom - 1, self.right - 1)}"


@dataclass(frozen=True, eq=False)
class Sheet:
    """A worksheet, one part of a JSON file, or a text file, which has a separator and rows of any length."""

    cells: np.ndarray = field(repr=False)
    name: str = ""
    file: str = ""
    separator: str = ""
    row_lengths: Sequence[int] = field(default=(), repr=False)
    hidden: bool = False
    from_json: bool = False
    is_export: bool = False  # we wrote it ourselves
    turned: bool = False  # its rows are the columns of the file
    hidden_rows: Sequence[int] = field(default=(), repr=False)
    merged_numbers: Sequence[Box] = field(default=(), repr=False)
    fault: str = ""  # why its cells could not be loaded

    @classmethod
    def merging(
        cls,
        cells: np.ndarray,
        name: str,
        merged: Iterable[Box],
        hidden_rows: Sequence[int],
        hidden: bool = False,
    ) -> Sheet:
        """Text merged over several rows is repeated. Merged across, it is a title and stays one cell."""
        numbers = []
        for box in (box for box in merged if box.top < cells.shape[0] and box.left < cells.shape[1]):
            if isinstance(cells[box.top, box.left], str):
                cells[box.top : box.bottom, box.left] = cells[box.top, box.left]
            else:
                numbers.append(box)
        return cls(cells, name, hidden=hidden, hidden_rows=hidden_rows, merged_numbers=numbers)

    @cached_property
    def labels(self) -> np.ndarray:
        """The cells as names: a merged number holds for each row as a code, but not as an amount."""
        cells = self.cells.copy() if self.merged_numbers else self.cells
        for box in (box for box in self.merged_numbers if box.top < len(cells) and box.left < cells.shape[1]):
            cells[box.top : box.bottom, box.left] = cells[box.top, box.left]
        return cells

    @cached_property
    def filled(self) -> np.ndarray:
        return self.cells != ""

    @property
    def title(self) -> str:
        return f"{self.file} [{self.name}]" if self.name else self.file

    def text(self, row: int, column: int) -> str:
        return text_of(self.cells[row, column])

    def address(self, row: int, column: int) -> str:
        return address(column, row) if self.turned else address(row, column)

    def span(self, box: Box) -> str:
        return str(Box(box.left, box.top, box.right, box.bottom) if self.turned else box)

    def transposed(self) -> Sheet:
        return replace(
            self, cells=self.cells.T, row_lengths=(), hidden_rows=(), merged_numbers=(), turned=True
        )

    def error(self, row: int, column: int, message: str) -> InputError:
        is_keyed = self.from_json and row > 0 and all(isinstance(cell, str) for cell in self.cells[0])
        place = f"record {row}" if is_keyed else f"cell {self.address(row, column)}"
        return InputError(f"{self.title}, {place}: {message}")

    def within(self, box: Box) -> Sheet:
        """The same sheet with everything outside the box emptied, so that addresses stay true."""
        cells = np.full_like(self.cells[: box.bottom, : box.right], "")
        cells[box.slices] = self.cells[box.slices]
        return replace(self, cells=cells)


def take(array: np.ndarray, rows: ArrayLike, columns: ArrayLike) -> np.ndarray:
    """A copy of the cells where these rows and columns cross."""
    return array[np.ix_(np.asarray(rows, dtype=np.intp), np.asarray(columns, dtype=np.intp))]


def where(cells: np.ndarray, test: Callable[[Cell], bool]) -> np.ndarray:
    """`test` for every cell, run once for each distinct value."""
    codes, values = pd.factorize(cells.ravel(), use_na_sentinel=False)
    return np.array([test(value) for value in values], dtype=bool)[codes].reshape(cells.shape)


def grid_of(rows: Sequence[Sequence[Cell]]) -> np.ndarray:
    """Rows of any lengths as one rectangle."""
    width = max(map(len, rows), default=0)
    check_extent(len(rows), width)
    check_rows(sum(map(any, rows)))
    padded = [row if len(row) == width else [*row, *[""] * (width - len(row))] for row in rows]
    return np.array(padded, dtype=object).reshape(len(rows), width)


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def quoted(cell: Cell) -> str:
    text = " ".join(text_of(cell).split())
    return f"“{text[:_LONGEST_QUOTED]}…”" if len(text) > _LONGEST_QUOTED else f"“{text}”"


def listed(cells: Iterable[Cell], most: int = 5) -> str:
    """Names for a sentence: “A”, “B” and 3 more."""
    names = list(cells)
    parts = [quoted(name) for name in names[:most]]
    if len(names) > most:
        parts.append(f"{len(names) - most:,} more")
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def column_letters(column: int) -> str:
    rest, last = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)


def column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters.upper()))) - 1


def address(row: int, column: int) -> str:
    return f"{column_letters(int(column))}{row + 1}"
