"""A figure for pairs of names: flows, ratings, unit costs or distances."""

from dataclasses import dataclass, field, replace
from itertools import compress

import numpy as np

from flp.inputs.tables.sheet import counted
from flp.inputs.tables.table import Table
from flp.model.arrays import Floats, Ints
from flp.model.errors import InputError
from flp.model.forecast import Stream
from flp.model.limits import MAX_FACILITIES, MAX_PLACES


@dataclass(frozen=True, eq=False)
class Moves:
    """Moves of a known product or vehicle. Each has its number among `streams`, and its two ends."""

    streams: list[Stream]
    numbers: Ints
    starts: Ints
    ends: Ints
    amounts: Floats

    def only(self, kept: np.ndarray) -> "Moves":
        return Moves(self.streams, self.numbers[kept], self.starts[kept], self.ends[kept], self.amounts[kept])


@dataclass(eq=False)
class Pairs:
    """`values[i, j]` is from `names[i]` to `names[j]`, and NaN where the table gives none."""

    table: Table
    names: list[str]
    values: Floats
    aliases: dict[str, str] = field(default_factory=dict)
    labelled: bool = True
    letters: list[tuple[int, int, str]] = field(default_factory=list)  # of a REL chart, apart from U
    costed: bool = False  # already multiplied by unit costs
    moves: Moves | None = None

    def keep_only(self, kept: np.ndarray) -> None:
        """Remove the names that are not marked, with all their figures."""
        numbers = np.cumsum(kept) - 1
        self.names = list(compress(self.names, kept))
        self.values = self.values[np.ix_(kept, kept)]
        self.letters = [
            (int(numbers[i]), int(numbers[j]), x) for i, j, x in self.letters if kept[i] and kept[j]
        ]
        if self.moves:
            moves = self.moves.only(kept[self.moves.starts] & kept[self.moves.ends])
            self.moves = replace(moves, starts=numbers[moves.starts], ends=numbers[moves.ends])

    def mirrored(self) -> Floats:
        """With each figure also standing for the way back, where that has none."""
        values = self.values.copy()
        for half in (np.tri(len(values), k=-1, dtype=bool), ~np.tri(len(values), dtype=bool)):
            if not np.nan_to_num(values[half]).any():  # an unused half may be filled with zeros
                values[half & ~np.isnan(values.T)] = np.nan
                break
        return np.where(np.isnan(values), values.T, values)


def check_count(table: Table, count: int) -> None:
    limit, noun = (MAX_PLACES, "places") if table.kind == "distances" else (MAX_FACILITIES, "facilities")
    if count > limit:
        raise InputError(f"{table.title} names {count:,} {noun}, and the limit is {limit:,}.")


def summed(size: int, starts: Ints, ends: Ints, amounts: Floats) -> Floats:
    return np.bincount(starts * size + ends, amounts, minlength=size * size).astype(float).reshape(size, size)


def drop_diagonal(pairs: Pairs) -> None:
    within = np.nan_to_num(np.diag(pairs.values))
    if within.any():
        pairs.table.notes.append(
            f"Moves within one facility cost nothing and were left out of {pairs.table.title}: "
            f"{counted(int(np.count_nonzero(within)), 'figure')}, {within.sum():,.10g} in all."
        )
    np.fill_diagonal(pairs.values, 0)
