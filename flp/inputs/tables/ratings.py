"""The letters of a REL chart."""

import re

from flp.inputs.tables.sheet import Cell

_RATING = re.compile(r"([AEIOUX])(?:\s*[/:,;(\[-]?\s*\d[\d\s,;/.&+]*[)\]]?)?", re.IGNORECASE | re.ASCII)
_SPELLED = re.compile(
    r"(?:[AEIOUX] ?[-–:=] ?)?(?:(?P<A>absolutely \w+)|(?P<E>especially important)|(?P<I>important)"
    r"|(?P<O>ordinary(?: \w+)?)|(?P<U>unimportant)|(?P<X>undesirable|not desirable))",
    re.IGNORECASE,
)
_SHORTEST_SPELLED, _LONGEST = 8, 39  # characters; other cells are not tried, which saves time


def rating_of(cell: Cell) -> str | None:
    """The letter in a cell such as “A” or “e/2,5”, where the numbers are codes for reasons."""
    if not isinstance(cell, str) or len(cell) > _LONGEST:
        return None
    if len(cell) >= _SHORTEST_SPELLED and (spelled := _SPELLED.fullmatch(cell)):
        return spelled.lastgroup
    match = _RATING.fullmatch(cell)
    return match[1].upper() if match else None
