"""Routes written in one cell, split into their steps."""

import re
from collections.abc import Collection

from flp.inputs.tables.labels import key_of
from flp.inputs.tables.numbers import is_blank
from flp.inputs.tables.sheet import listed, quoted, text_of
from flp.inputs.tables.table import Table

_SPACED_DASH = re.compile(r"\s+[-–—]+\s*|[-–—]+\s+")
_SEPARATORS = (  # the surest first
    re.compile(r"\s*(?:[-–—=]*>+|[→➔➜➝⟶⇒►»])\s*"),
    re.compile(r"\s*[;|\n]\s*"),
    re.compile(r"\s*,\s*"),
    _SPACED_DASH,
    re.compile(r"\s*[–—]\s*"),
    re.compile(r"\s+/\s+"),
    re.compile(r"\s+(?:to|then)\s+"),
)
_HYPHEN = re.compile(r"\s*-\s*")
_SLASH = re.compile(r"\s*/\s*")
_SPACE = re.compile(r"\s+")
_STEP_TIME = re.compile(r"(?<=\w) ?\([\d.,]+ ?[a-z]{0,4}\)$")
_MAX_PIECES_IN_NAME = 5  # more would rejoin longer hyphenated names, at a cost for every step


def split_routes(table: Table, column: int, known: Collection[str]) -> dict[str, list[str]]:
    """The steps of each distinct route. `known` are the keys of names that other tables give."""
    routes = [route for route in dict.fromkeys(map(text_of, table.texts(column))) if not is_blank(route)]
    everything = "\0".join(routes)
    separator = next(
        (mark for mark in (*_SEPARATORS, _HYPHEN, _SLASH, _SPACE) if mark.search(everything)), None
    )
    if separator is None:
        if not all(re.fullmatch(r"[A-Z]+", route) for route in routes):
            return {route: [route] for route in routes}
        table.notes.append(f"In {table.title}, each letter of a route was taken as a step.")
        return {route: list(route) for route in routes}
    if separator is _HYPHEN:
        return _split_at_hyphens(table, column, routes, known)
    if separator in (_SLASH, _SPACE):
        table.notes.append(
            f"In {table.title}, routes were split at {'spaces' if separator is _SPACE else 'slashes'}."
        )
    steps = {route: list(filter(None, separator.split(route))) for route in routes}
    _split_the_odd_ones(steps, known)
    if separator is _SPACED_DASH and (
        kept := sorted({step for route in steps.values() for step in route if "-" in step})
    ):
        table.notes.append(
            f"In {table.title}, a hyphen with no space beside it is part of a name: {listed(kept)}."
        )
    return _without_ranks(steps)


def _without_ranks(steps: dict[str, list[str]]) -> dict[str, list[str]]:
    """“1. Saw” is the saw, if every route counts its steps so."""
    ranked = ((rank, step) for route in steps.values() for rank, step in enumerate(route, start=1))
    if not all(step.startswith((f"{rank}. ", f"{rank}) ")) for rank, step in ranked):
        return steps
    return {text: [step.split(" ", 1)[1].strip() for step in route] for text, route in steps.items()}


def without_step_times(table: Table, routes: dict[str, list[str]]) -> dict[str, list[str]]:
    """“Saw (2.5)” is the saw and a time, if every step has such a number."""
    steps = {step for route in routes.values() for step in route}
    if not steps or not all(map(_STEP_TIME.search, steps)):
        return routes
    table.notes.append(f"In {table.title}, the numbers in brackets after the steps were left out.")
    return {text: [_STEP_TIME.sub("", step) for step in route] for text, route in routes.items()}


def _split_the_odd_ones(steps: dict[str, list[str]], known: Collection[str]) -> None:
    """A route without the usual separator is one step, or was typed with another."""
    familiar = {
        key_of(step) for step in {step for route in steps.values() if len(route) > 1 for step in route}
    }
    familiar.update(known)
    for route in [
        route for route, parts in steps.items() if len(parts) == 1 and key_of(route) not in familiar
    ]:
        for separator in (*_SEPARATORS, _HYPHEN):
            parts = [part for part in separator.split(route) if part]
            if len(parts) > 1 and (
                separator is not _HYPHEN or any(key_of(part) in familiar for part in parts)
            ):
                steps[route] = parts
                break


def _split_at_hyphens(
    table: Table, column: int, routes: list[str], known: Collection[str]
) -> dict[str, list[str]]:
    steps = {route: _rejoined([part for part in _HYPHEN.split(route) if part], known) for route in routes}
    unknown = {step for route in steps.values() for step in route if key_of(step) not in known}
    numbers = {step for step in unknown if step.isdigit()}
    if numbers and numbers != unknown:
        route = next(route for route, parts in steps.items() if numbers.intersection(parts))
        row = next(row for row in table.rows if table.sheet.text(row, column) == route)
        raise table.sheet.error(
            row,
            column,
            f"in {quoted(route)} a hyphen may part two steps or belong to a name. "
            "Put > between the steps, or add a list of the facilities.",
        )
    if not all(step.isdigit() or len(step) == 1 for step in unknown):
        table.notes.append(f"In {table.title}, every hyphen in a route was taken to part two steps.")
    return steps


def _rejoined(pieces: list[str], known: Collection[str]) -> list[str]:
    """Pieces put together again wherever they make a known name, the longest first."""
    steps, start = [], 0
    while known and start < len(pieces):
        ends = range(min(start + _MAX_PIECES_IN_NAME, len(pieces)), start, -1)
        end = next((end for end in ends if key_of("-".join(pieces[start:end])) in known), start + 1)
        steps.append("-".join(pieces[start:end]))
        start = end
    return steps or pieces
