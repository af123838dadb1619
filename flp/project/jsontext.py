"""JSON that people can read: a list or object stays on one line where it fits."""

import json
from typing import Any

WIDTH = 110
EXACT_BELOW = 2**53  # floats hold whole numbers exactly up to here


def readable_json(value: Any) -> str:
    return _lines(_without_needless_fractions(value), "") + "\n"


def compact_json(value: Any) -> str:
    return json.dumps(_without_needless_fractions(value), ensure_ascii=False, separators=(",", ":"))


def plain_number(number: float) -> float:
    """A whole number as an int, so that it is written without “.0”."""
    return int(number) if float(number).is_integer() and abs(number) < EXACT_BELOW else number


def _without_needless_fractions(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_needless_fractions(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_without_needless_fractions(item) for item in value]
    return plain_number(value) if isinstance(value, float) else value


def _lines(value: Any, indent: str) -> str:
    flat = json.dumps(value, ensure_ascii=False)
    is_drawing = isinstance(value, list) and len(value) > 1 and not flat.strip('[]".#=, ')
    if not isinstance(value, dict | list) or _holds_numbers(value):
        return flat
    if len(indent) + len(flat) <= WIDTH and not is_drawing:
        return flat
    inner = indent + " "
    if isinstance(value, dict):
        items = [
            f"{json.dumps(key, ensure_ascii=False)}: {_lines(item, inner)}" for key, item in value.items()
        ]
    else:
        items = [_lines(item, inner) for item in value]
    return f"{flat[0]}\n{inner}" + f",\n{inner}".join(items) + f"\n{indent}{flat[-1]}"


def _holds_numbers(value: dict[str, Any] | list[Any]) -> bool:
    """True of a row of figures and of a list of places, which would take a line each otherwise."""
    if isinstance(value, dict):
        return all(map(_is_number, value.values()))
    return all(_is_number(item) or _is_place(item) for item in value)


def _is_number(item: Any) -> bool:
    return isinstance(item, int | float)


def _is_place(item: Any) -> bool:
    """A cell has two figures, and a rectangle has four."""
    return isinstance(item, list) and len(item) in (2, 4) and _holds_numbers(item)
