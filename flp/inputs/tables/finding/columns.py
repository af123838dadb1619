"""The columns of a list while their roles are being worked out."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from flp.inputs.tables.labels import key_of
from flp.inputs.tables.numbers import mostly_numbers
from flp.inputs.tables.sheet import Cell
from flp.inputs.tables.times import is_moment
from flp.inputs.tables.words import without_unit

_UNIT_AT_END = re.compile(" (mm|cm|m|ft|in)$")  # as in “height_m”
_ARROW = re.compile("[>→➔⇒»]")


class Known(NamedTuple):
    """The keys of the names that the flows use."""

    facilities: frozenset[str] = frozenset()
    products: frozenset[str] = frozenset()


NOTHING_KNOWN = Known()


@dataclass
class Columns:
    """A list's headers and first values, by column."""

    headers: dict[int, str]
    samples: dict[int, list[Cell]]
    roles: dict[int, str] = field(default_factory=dict)
    chosen: dict[int, str] = field(default_factory=dict)
    known: Known = NOTHING_KNOWN
    _figures: dict[int, bool] = field(default_factory=dict)
    _keys: dict[int, set[str]] = field(default_factory=dict)

    def having(self, *roles: str) -> list[int]:
        return sorted(column for column, role in self.roles.items() if role in roles)

    def has(self, *roles: str) -> bool:
        return set(roles) <= set(self.roles.values())

    def spare(self) -> list[int]:
        return [column for column, cells in self.samples.items() if cells and column not in self.roles]

    def is_figures(self, column: int) -> bool:
        if column not in self._figures:
            self._figures[column] = mostly_numbers(self.samples[column])
        return self._figures[column]

    def is_times(self, column: int) -> bool:
        return 2 * sum(map(is_moment, self.texts(column))) > len(self.samples[column])

    def keys(self, column: int) -> set[str]:
        if column not in self._keys:
            self._keys[column] = set(map(key_of, self.samples[column]))
        return self._keys[column]

    def listing(self, known: frozenset[str]) -> list[int]:
        """The columns that hold many of these names, the one with most first."""
        counts = {column: len(self.keys(column) & known) for column in self.samples if known}

        def holds_many(column: int) -> bool:
            is_half = counts[column] >= min(len(self.keys(column)), len(known)) / 2
            is_only_row = bool(self.headers) and len(self.samples[column]) == 1
            return is_half and counts[column] >= (1 if is_only_row else 2)

        return sorted(filter(holds_many, counts), key=lambda column: -counts[column])

    def figures_left(self) -> bool:
        return self.has("flow") or any(map(self.is_figures, (*self.spare(), *self.chosen)))

    def names_a_flow(self) -> bool:
        vague = ("value", "values", "weight", "wert", "amount")
        return any(key_of(self.headers.get(column, "")) not in vague for column in self.having("flow"))

    def assign(self, role: str, columns: list[int]) -> None:
        self.roles.update({column: role for column in columns if column not in self.chosen})

    def header(self, column: int) -> str:
        return self.headers.get(column, "")

    def headed(self, *texts: str) -> list[int]:
        """The columns whose header, without its unit, is one of these words."""
        return [column for column, word in self._words.items() if word in texts]

    @cached_property
    def _words(self) -> dict[int, str]:
        bare = {column: _UNIT_AT_END.sub("", without_unit(header)) for column, header in self.headers.items()}
        return {column: header.replace(" ", "") for column, header in bare.items()}

    def spare_words(self) -> list[int]:
        return [
            column for column in self.spare() if not self.is_figures(column) and not self.is_times(column)
        ]

    def supply(self, role: str, candidates: list[int]) -> None:
        """Give the role to the first candidate, unless a column has it already."""
        if not self.has(role):
            self.assign(role, candidates[:1])

    def repeats_products(self) -> bool:
        longest = max(map(len, self.samples.values()))
        return any(len(self.keys(column)) < longest for column in self.having("product")[:1])

    def has_arrows(self, column: int) -> bool:
        return 2 * sum(map(bool, map(_ARROW.search, self.texts(column)))) > len(self.samples[column])

    def texts(self, column: int) -> list[str]:
        """The column's cells of text; none if it holds mostly figures."""
        return [] if self.is_figures(column) else [c for c in self.samples[column] if isinstance(c, str)]
