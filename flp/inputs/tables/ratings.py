"""The letters of a REL chart."""

import re

from flp.inputs.tables.sheet import Cell

_RATING = re.compile(r"([AEIOUX])(?:\s*[/:,;(\[-]?\s*\d[\d\s,;/.&+]*[)\]]?)?", re.IGNORECASE | re.ASCII)
_SPELLED = re.compile(
    r"(?:[AEIOUX] ?[-–:=] ?)?(?:(?P<A>absolutely \w+)|(?P<E>especially important)|(?P<I>important)"
    r"|(?P<O>ordinary(?: \w+)?)|(?P<U>unimportant)|(?P<X>undesirable|not desirable))",
    re.IGNORECASE,
)


def rating_of(cell: Cell) -> str | None:
    """The letter in a cell such as “A” or “e/2,5”, where the numbers are codes for reasons."""
    if isinstance(cell, str) and 8 <= len(cell) < 40 and (spelled := _SPELLED.fullmatch(cell)):
        return spelled.lastgroup
    match = _RATING.fullmatch(cell) if isinstance(cell, str) and len(cell) < 40 else None
    return match[1].upper() if match else None
