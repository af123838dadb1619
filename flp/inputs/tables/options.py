"""The user's corrections, and the question that asks for one."""

from __future__ import annotations

import codecs
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePath

from flp.inputs.tables.kinds import KINDS, ROLES
from flp.inputs.tables.numbers import split_sides
from flp.inputs.tables.sheet import Box
from flp.model.errors import InputError, check_choice, check_range
from flp.model.limits import MAX_MAGNITUDE
from flp.model.units import METRES
from flp.model.wishes import USUAL_WEIGHTS

REL_WEIGHTS = USUAL_WEIGHTS
SCOPE_MARK = "::"


@dataclass(frozen=True)
class Scoped:
    """A value for some of the tables only.

    Each part of the scope names a file, a sheet or a table's top left cell, and all must apply.
    """

    value: str
    scope: tuple[str, ...] = ()

    def applies(self, file: str, *places: str) -> bool:
        path = PurePath(file)
        known = {name.casefold() for name in (file, path.name, path.stem, *places)}
        return all(part.casefold() in known or PurePath(part).name == file for part in self.scope)

    def __str__(self) -> str:
        return SCOPE_MARK.join((*self.scope, self.value))


@dataclass(frozen=True)
class ReadOptions:
    """What the user says about the files. Whatever is left at its default is found from their content.

    sheet, range: the only ones to read of a file. A range, kind or role with no scope is for the first file.
    columns:      each value is ROLE=COLUMN, the column by its header or letter.
    symmetric:    whether a pair with the same figure both ways counts "once" or "both" times.
    rel_share:    the share of the total weight that REL ratings get beside flows.
    cases:        keeps the flow tables apart, each with a (name or "", share); if empty, in equal shares.
    building:     "WIDTHxLENGTH" or "auto", either of which makes the floor a plan.
    unit:         of lengths that state none.
    storey:       the one to plan, where the tables have several.
    account:      gains the readings that were weighed and why one won, even if the files are refused.
    """

    sheet: tuple[Scoped, ...] = ()
    range: tuple[Scoped, ...] = ()
    kind: tuple[Scoped, ...] = ()
    columns: tuple[Scoped, ...] = ()
    symmetric: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    rel_weights: Mapping[str, float] = field(default_factory=REL_WEIGHTS.copy)
    rel_share: float = 0.5
    cases: tuple[tuple[str, float], ...] | None = None
    cell_size: float | None = None
    building: str | None = None
    unit: str | None = None
    aisle_width: float | None = None
    storey: str | None = None
    account: list[str] | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        self._check_reading()
        self._check_weighting()
        self._check_floor()
        object.__setattr__(self, "rel_weights", {**REL_WEIGHTS, **self.rel_weights})

    def _check_reading(self) -> None:
        for cells in self.range:
            Box.parse(cells.value)
        for kind in self.kind:
            check_choice("The kind of table", kind.value, KINDS)
        for column in self.columns:
            role, _, reference = column.value.partition("=")
            if not reference:
                raise InputError(f"Give the columns as ROLE=COLUMN, such as flow=Trips, not “{role}”.")
            check_choice("A column's role", role, ROLES)
        if self.symmetric is not None:
            check_choice("Symmetric counting", self.symmetric, ("once", "both"))
        if self.decimal is not None:
            check_choice("The decimal mark", self.decimal, ("point", "comma"))
        if self.encoding is not None:
            _check_encoding(self.encoding)

    def _check_weighting(self) -> None:
        for letter, weight in self.rel_weights.items():
            check_choice("A REL letter", letter, REL_WEIGHTS)
            check_range(f"The REL weight of {letter}", weight, -MAX_MAGNITUDE, MAX_MAGNITUDE)
        check_range("The REL share", self.rel_share, 0, 1)
        for _, share in self.cases or ():
            check_range("The share of a case", share, 1e-9, MAX_MAGNITUDE)

    def _check_floor(self) -> None:
        if self.cell_size is not None:
            check_range("The cell size", self.cell_size, 1e-6, 1e6)
        if self.building not in (None, "auto") and not split_sides(self.building or ""):
            raise InputError(f"The building must be auto or WIDTHxLENGTH, like 42x24, not “{self.building}”.")
        if self.unit is not None:
            check_choice("The unit", self.unit, METRES)


class AmbiguityError(InputError):
    """A file that can be read in several ways. `choices` maps a description of each to its values."""

    def __init__(self, message: str, option: str, choices: Mapping[str, str | Sequence[Scoped]]) -> None:
        super().__init__(message)
        self.option = option
        self.choices = choices

    def answered(self, options: ReadOptions, choice: str) -> ReadOptions:
        """The options that settle the question in favour of one of the choices."""
        value = self.choices[choice]
        if isinstance(value, str):
            return replace(options, **{self.option: value})  # type: ignore[arg-type]
        scopes = {entry.scope for entry in value} if self.option != "columns" else set()
        kept = [entry for entry in getattr(options, self.option) if entry.scope not in scopes]
        return replace(options, **{self.option: (*kept, *value)})  # type: ignore[arg-type]

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return AmbiguityError, (str(self), self.option, self.choices)


def _check_encoding(name: str) -> None:
    try:
        codecs.lookup(name)
        "a".encode(name)
    except (LookupError, ValueError):
        raise InputError(f"There is no encoding called “{name}”. Try utf-8, cp1252 or cp1250.") from None
