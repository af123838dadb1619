"""The facilities of the problem, gathered from every table that names some."""

from collections.abc import Mapping, Sequence

import numpy as np

from flp.inputs.tables.content.pairs import Pairs, check_count
from flp.inputs.tables.labels import Directory, key_of, look_alike
from flp.inputs.tables.sheet import listed, quoted, take
from flp.inputs.tables.table import Table
from flp.model.arrays import Floats
from flp.model.errors import InputError

_NAMES_COMPARED = 50  # for misspellings; each is compared with every name, which is slow


class Roster:
    """`is_given` if it starts with the names of an existing problem, which are not respelled."""

    def __init__(self, names: Sequence[str] = ()) -> None:
        self.names = list(names)
        self.is_given = bool(names)
        self.numbered = False  # its names are only the ranks in a chart without names
        self.aliases: dict[str, str] = {}

    def find(self, labels: Sequence[str], aliases: Mapping[str, str] | None = None) -> list[int | None]:
        directory = Directory(self.names, self.aliases)
        found = directory.find_all(labels)
        positions = {label: position for position, label in enumerate(labels)}
        for (_, label), number in zip(
            (aliases or {}).items(), directory.find_all(list(aliases or {})), strict=True
        ):
            if label in positions and found[positions[label]] is None and number not in found:
                found[positions[label]] = number
        return found

    def admit(self, table: Table, labels: Sequence[str], found: Sequence[int | None]) -> list[int]:
        """The number of each label, after adding those that were not found."""
        new = [label for label, number in zip(labels, found, strict=True) if number is None]
        if new and self.names:
            self._check_newcomers(table, new, found)
        check_count(table, len(self.names) + len(new))
        numbers = iter(range(len(self.names), len(self.names) + len(new)))
        self.names += new
        return [next(numbers) if number is None else number for number in found]

    def add_pairs(self, pairs: Pairs) -> list[int]:
        if not self.names:
            self.numbered = not pairs.labelled
        numbers = self.admit(pairs.table, pairs.names, self.locate(pairs))
        self.aliases |= pairs.aliases
        return numbers

    def locate(self, pairs: Pairs) -> list[int | None]:
        """By name where both sides have names, and otherwise by position."""
        found = self.find(pairs.names, pairs.aliases)
        if not self.names or (pairs.labelled and not (self.numbered and None in found)):
            return found
        if len(pairs.names) != len(self.names):
            raise InputError(
                f"{pairs.table.title} is for {len(pairs.names)} facilities and the other flows for "
                f"{len(self.names)}, and without names they cannot be matched."
            )
        pairs.table.notes.append(
            f"For want of names, {pairs.table.title} was matched to the flows by position."
        )
        if pairs.labelled:
            self.names, self.numbered = list(pairs.names), False
        return list(range(len(self.names)))

    def respell(self, names: Sequence[str]) -> None:
        """Take the spelling of doors, or of a problem's facilities, where only case or spacing differs."""
        spellings = {key_of(name): name for name in names}
        self.names = [spellings.get(key_of(name), name) for name in self.names]

    def spread(self, values: Floats, numbers: Sequence[int | None], missing: float = 0.0) -> Floats:
        """A table over some names as one over the whole roster."""
        kept = [position for position, number in enumerate(numbers) if number is not None]
        targets = [number for number in numbers if number is not None]
        table = np.full((len(self.names), len(self.names)), missing)
        table[np.ix_(targets, targets)] = take(values, kept, kept)
        return table

    def _check_newcomers(self, table: Table, new: list[str], found: Sequence[int | None]) -> None:
        taken = set(found)
        unmatched = [name for number, name in enumerate(self.names) if number not in taken]
        if table.kind == "facilities" and not table.chosen:
            _ask_about_misspellings(table, new, unmatched)
        if len(new) == len(found) and table.kind == "facilities":
            raise InputError(
                f"{table.title} names {listed(new)}, but the facilities are {listed(self.names)}."
            )
        table.notes.append(f"{table.title} adds facilities that the other tables lack: {listed(new)}.")


def _ask_about_misspellings(table: Table, new: list[str], unmatched: list[str]) -> None:
    for name in new[:_NAMES_COMPARED]:
        if twin := look_alike(name, unmatched):
            raise table.ask_kind(
                f"it has {quoted(name)} where the flows have {quoted(twin)}. If they are one "
                "facility, spell them alike. If not, set the kind of table to facilities.",
                facilities="They are two facilities",
            )
