"""Reading options from the plain strings of command-line flags."""

import re
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from flp.inputs.tables.options import REL_WEIGHTS, SCOPE_MARK, ReadOptions, Scoped
from flp.model.errors import InputError
from flp.model.units import symbol_of

Strings: TypeAlias = str | Sequence[str] | None

_ROLE_ALIASES = {
    "cost": "unit-cost",
    "volume": "flow",
    "weight": "flow",
    "facility": "name",
    "routing": "route",
}
_DECIMAL_MARKS = {".": "point", "dot": "point", ",": "comma"}


def parse_options(
    *,
    sheet: Strings = None,
    range: Strings = None,
    kind: Strings = None,
    columns: Strings = None,
    symmetric: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    rel_weights: str | Mapping[str, float] | None = None,
    rel_share: str | float | None = None,
    cases: str | Mapping[str, float] | None = None,
    cell_size: str | float | None = None,
    building: str | tuple[float, float] | None = None,
    unit: str | None = None,
    aisle_width: str | float | None = None,
    storey: str | int | None = None,
) -> ReadOptions:
    """The first four may be repeated, and each may start with FILE:: or SHEET:: to say what it is for."""
    return ReadOptions(
        sheet=tuple(_scoped(sheet)),
        range=tuple(map(_with_sheet_as_scope, _scoped(range))),
        kind=tuple(Scoped(_keyword(entry.value), entry.scope) for entry in _scoped(kind)),
        columns=tuple(role for entry in _scoped(columns) for role in _roles(entry)),
        symmetric=_keyword(symmetric) if symmetric else None,
        decimal=_DECIMAL_MARKS.get(decimal, _keyword(decimal)) if decimal else None,
        encoding=encoding or None,
        rel_weights=_rel_weights(rel_weights) if isinstance(rel_weights, str) else rel_weights or {},
        rel_share=ReadOptions.rel_share if rel_share is None else parse_number(rel_share, "The REL share"),
        cases=None if cases is None else _cases(cases),
        cell_size=None if cell_size is None else parse_number(cell_size, "The cell size"),
        building=_building(building),
        unit=(symbol_of(unit) or unit) if unit else None,
        aisle_width=None if aisle_width is None else parse_number(aisle_width, "The aisle width"),
        storey=None if storey is None else str(storey).strip(),
    )


def _scoped(strings: Strings) -> list[Scoped]:
    entries = [strings] if isinstance(strings, str) else strings or []
    split = [[part.strip() for part in entry.split(SCOPE_MARK)] for entry in entries if entry.strip()]
    return [Scoped(value, tuple(scope)) for *scope, value in split]


def _with_sheet_as_scope(entry: Scoped) -> Scoped:
    sheet, _, cells = entry.value.rpartition("!")
    return Scoped(cells, (*entry.scope, sheet.strip("'"))) if sheet else entry


def _roles(entry: Scoped) -> list[Scoped]:
    """A header may hold a comma, so only one before the next ROLE= separates."""
    roles = []
    for part in re.split(r"[,;](?=\s*[\w-]+\s*=)", entry.value):
        role, mark, column = part.partition("=")
        role = _ROLE_ALIASES.get(_keyword(role), _keyword(role))
        roles.append(Scoped(f"{role}{mark}{column.strip()}", entry.scope))
    return roles


def _rel_weights(text: str) -> dict[str, float]:
    parts = [part for part in re.split(r"[,;\s]+", re.sub(r"\s*=\s*", "=", text)) if part]
    if len(parts) == len(REL_WEIGHTS) and "=" not in text:
        parts = [f"{letter}={part}" for letter, part in zip(REL_WEIGHTS, parts, strict=True)]
    if not all("=" in part for part in parts):
        raise InputError(f"Give the REL weights like A=10,E=5,X=-10, or as six numbers, not “{text}”.")
    pairs = (part.upper().split("=", 1) for part in parts)
    return {letter: parse_number(weight, f"The REL weight of {letter}") for letter, weight in pairs}


def _cases(cases: str | Mapping[str, float]) -> tuple[tuple[str, float], ...]:
    if isinstance(cases, Mapping):
        return tuple(cases.items())
    if _keyword(str(cases)) == "equal":
        return ()
    parts = [part.rpartition("=") for part in re.split("[,;]", str(cases))]
    return tuple(
        (name.strip(), parse_number(share.strip(), "The share of a case")) for name, _, share in parts
    )


def _building(building: str | tuple[float, float] | None) -> str | None:
    if isinstance(building, str):
        return building.strip().lower()
    return "x".join(map(str, building)) if building else None


def _keyword(text: str) -> str:
    return re.sub(r"[\s_]+", "-", text.strip().lower())


def parse_number(value: str | float, label: str) -> float:
    try:
        return float(value[:-1]) / 100 if isinstance(value, str) and value.endswith("%") else float(value)
    except ValueError:
        raise InputError(f"{label} must be a number, not “{value}”.") from None
