"""JSON laid out as the tables that a spreadsheet would hold, each named after its key."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any, TypeAlias

from flp.inputs.tables.sheet import Cell, Sheet, grid_of, text_of
from flp.inputs.tables.source import MAX_CELLS, MAX_SHEETS, check_extent, check_rows
from flp.inputs.tables.vocabulary import is_building, need_of, part_of_floor, role_of, side_of
from flp.inputs.tables.words import words_of
from flp.model.errors import InputError

Rows: TypeAlias = list[list[Cell]]

_NAME_LISTS = {"names", "labels", "facilities", "departments", "machines", "nodes", "columns", "stations"}
_PLACE_LISTS = {"places", "rooms", "locations", "sites"}
_MAX_CONTAINERS = 1_000_000


def read_json(text: str) -> list[Sheet]:
    if text.count(",") > MAX_CELLS or text.count("[") + text.count("{") > _MAX_CONTAINERS:
        raise InputError("It holds more values than the limits allow. Add up repeated rows first.")
    sheets = []
    for name, rows in _tables(_parse(text), ""):
        sheets.append(Sheet(grid_of(rows), name, from_json=True))
        if len(sheets) > MAX_SHEETS or sum(sheet.cells.size for sheet in sheets) > MAX_CELLS:
            raise InputError(f"It holds more than {MAX_SHEETS} tables or {MAX_CELLS:,} cells, the limits.")
    return sheets


def _parse(text: str) -> Any:
    decoder = json.JSONDecoder(parse_int=float, parse_constant=str, object_pairs_hook=_without_repeats)
    try:
        return decoder.decode(text)
    except json.JSONDecodeError as error:
        if error.msg == "Extra data":  # one record a line
            try:
                return [decoder.decode(line) for line in text.splitlines() if line.strip()]
            except json.JSONDecodeError:
                pass
        raise InputError(
            f"The JSON breaks at line {error.lineno}, column {error.colno}: {error.msg}."
        ) from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"The key “{key}” is used twice in one object.")
    return record


def _tables(value: Any, name: str) -> Iterator[tuple[str, Rows]]:
    if isinstance(value, list) and value:
        if all(isinstance(item, dict) for item in value):
            yield name, _records(value)
        elif all(isinstance(item, list) for item in value):
            yield name, [[_cell(cell) for cell in row] for row in value]
        elif any(isinstance(item, dict | list) for item in value):
            raise InputError(f"The list “{name or 'at the top'}” mixes records or rows with other values.")
    elif isinstance(value, dict) and value:
        if rows := _keyed_table(value, name):
            yield name, rows
        else:
            yield from _sections(value)


def _keyed_table(value: dict[str, Any], name: str) -> Rows | None:
    """An object that is a single table: by column, by facility or by product."""
    items = list(value.values())
    if all(isinstance(item, float) for item in items):
        key = "product" if role_of(name) == "flow" else "name"
        if role_of(name) in (None, "flow", "rel") and _are_pairs(value):
            key, name = "pair", "flow"
        return [[key, name], *([label, number] for label, number in value.items())] if role_of(name) else None
    if all(map(_is_flat_list, items)):
        if need_of(name) == "neighbours":
            return [["name", name], *([label, _cell(others)] for label, others in value.items())]
        if role_of(name) == "route":
            return [["product", "route"], *([label, _cell(steps)] for label, steps in value.items())]
        if name.lower().startswith(("position", "coord")) and {len(item) for item in items} == {2}:
            return [["name", "x", "y"], *([label, *map(_cell, item)] for label, item in value.items())]
        is_square = {len(item) for item in items} == {len(items)} and not any(map(_has_text, items))
        if is_square and not {"from", "to"} <= set(map(role_of, value)):
            return [["", *value], *([label, *map(_cell, item)] for label, item in value.items())]
        if len({len(item) for item in items}) == 1:
            return [list(value), *([*map(_cell, row)] for row in zip(*items, strict=True))]
    if all(isinstance(item, dict) for item in items):
        return _nested(value)
    return None


def _nested(value: dict[str, dict[str, Any]]) -> Rows | None:
    inner = list(dict.fromkeys(key for item in value.values() for key in item))
    if {"from", "to"} <= set(map(role_of, value)) and not set(inner) & set(value):  # a data frame, by column
        return [list(value), *([_cell(item.get(key)) for item in value.values()] for key in inner)]
    roles = {role_of(key) for key in inner if len(key) > 1 or key in "xy"} - {None}
    leaves, is_chart = [leaf for item in value.values() for leaf in item.values()], set(inner) & set(value)
    if roles & {"route", "area", "width", "x", "from"} and not is_chart:
        facility_key = "id" if "name" in roles else "name"
        key = "product" if "route" in roles else facility_key
        return _records([{key: label, **item} for label, item in value.items()])
    if roles & {"flow", "rel"} and _are_pairs(value):
        return _records([{"pair": label, **item} for label, item in value.items()])
    if (
        not is_chart
        and any(role_of(key) or key.lower() in _NAME_LISTS for key in value)
        and (all(map(role_of, value)) or any(isinstance(leaf, dict) for leaf in leaves))
    ):
        return None  # its keys are the names of sections
    if leaves and all(isinstance(leaf, dict) for leaf in leaves):
        pairs = ((start, end, leaf) for start, item in value.items() for end, leaf in item.items())
        return _records([{"from": start, "to": end, **leaf} for start, end, leaf in pairs])
    if any(isinstance(leaf, dict | list) for leaf in leaves):
        return None
    names = list(dict.fromkeys([*value, *inner]))
    check_extent(len(names), len(names))
    return [["from/to", *names], *([a, *(_cell(value.get(a, {}).get(b)) for b in names)] for a in names)]


def _sections(value: dict[str, Any]) -> Iterator[tuple[str, Rows]]:
    lists = {key.lower(): [*map(_cell, item)] for key, item in value.items() if _is_flat_list(item)}
    names = next((item for key, item in lists.items() if key in _NAME_LISTS), None)
    places = next((item for key, item in lists.items() if key in _PLACE_LISTS), None)
    for key, item in value.items():
        if key.lower() in _NAME_LISTS - {"columns"} and names and _is_flat_list(item):
            yield key, [["name"], *([name] for name in names)]
        labels = places if "distance" in key.lower() else names
        if labels and _is_flat_list(item) and role_of(key) in ("area", "width", "length"):
            if len(item) != len(labels):
                raise InputError(f"“{key}” has {len(item)} values for {len(labels)} names.")
            yield key, [["name", key], *([a, _cell(b)] for a, b in zip(labels, item, strict=True))]
        for name, rows in _floor_tables(item, key) or _tables(item, key):
            if labels and isinstance(item, list) and isinstance(item[0], list):
                rows = _labelled(rows, labels, lists, key)
            elif key.lower() == "nodes" and rows[0] and "id" not in rows[0]:  # links then count from 0
                rows = [[*row, float(number - 1) if number else "id"] for number, row in enumerate(rows)]
            yield name, rows


def _floor_tables(value: Any, key: str) -> list[tuple[str, Rows]]:
    """A hall's two sides, or a list of obstacles, doors and the like. None for any other value."""
    if isinstance(value, dict) and is_building(key):
        sides = [[re.sub("(?i)height", "length", label), _cell(item)] for label, item in value.items()]
        sides = [row for row in sides if side_of(str(row[0]))]
        return [(key, [[f"{key} {label}:", size] for label, size in sides])] if len(sides) == 2 else []
    kind = key.lower().removesuffix("s")
    if not part_of_floor(kind) or not isinstance(value, list):
        return []
    is_placed = all(isinstance(item, dict) and {"x", "x1"} & set(item) for item in value)
    return [(key, _records([{"kind": kind, **item} for item in value]))] if value and is_placed else []


def _labelled(rows: Rows, labels: list[Cell], lists: dict[str, list[Cell]], key: str) -> Rows:
    if "columns" in lists and any(isinstance(cell, str) and len(cell) > 1 for cell in rows[0]):
        return [labels, *rows]
    if set(words_of(key)) & {"links", "edges"} or _has_text(rows[0][:2]):
        return rows
    starts = lists.get("index", labels) if _has_text(lists.get("index", [])) else labels
    if len(rows) != len(starts):
        raise InputError(f"“{key}” has {len(rows)} rows for {len(starts)} names.")
    return [["from/to", *labels], *([label, *row] for label, row in zip(starts, rows, strict=True))]


def _records(records: list[dict[str, Any]]) -> Rows:
    check_rows(len(records))
    flat = records
    if {dict, list} & set(map(type, chain.from_iterable(map(dict.values, records)))):
        flat = [_flattened(row) for record in records for row in _unrolled(record)]
    keys = list(dict.fromkeys(chain.from_iterable(flat)))
    check_extent(len(flat), len(keys))
    return [[*keys], *([*map(_cell, map(record.get, keys))] for record in flat)]


def _unrolled(record: dict[str, Any]) -> list[dict[str, Any]]:
    """A product with a list of operations, as a record for each operation."""
    for key, items in record.items():
        is_records = isinstance(items, list) and items and all(isinstance(item, dict) for item in items)
        if is_records and role_of(key) in ("route", "sequence", "flow"):
            owner = {"name": "product", "id": "product id"} if role_of(key) != "flow" else {"name": "from"}
            shared = {owner.get(name, name): value for name, value in record.items() if name != key}
            return [shared | item for item in items]
    return [record]


def _flattened(record: dict[str, Any]) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, item in record.items():
        if isinstance(item, dict):
            flat |= {f"{key} {inner}": leaf for inner, leaf in item.items()}
        else:
            flat[key] = item
    return flat


def _are_pairs(keys: Iterable[str]) -> bool:
    """True of “A-B” and “B-C”, where some name ends one and starts another, but not of “P-1” and “P-2”."""
    pairs = [re.split(r"\s*(?:-*>|[-–→,|])\s*", key) for key in keys]
    return all(len(pair) == 2 for pair in pairs) and bool({a for a, _ in pairs} & {b for _, b in pairs})


def _is_flat_list(value: Any) -> bool:
    return isinstance(value, list) and not any(isinstance(item, dict | list) for item in value)


def _has_text(items: list[Any]) -> bool:
    return any(isinstance(item, str) for item in items)


def _cell(value: Any) -> Cell:
    if isinstance(value, float):
        return value
    if isinstance(value, str) and value.isascii():
        return value.strip()
    if isinstance(value, str):
        return value.encode(errors="replace").decode().strip()  # JSON can spell half a surrogate pair
    if _is_flat_list(value):
        return " → ".join(text_of(_cell(item)) for item in value)
    return "" if value is None else json.dumps(value)
