"""The letters of a REL chart."""

import re

from flp.io.reading.sheet import Cell

_RATING = re.compile(r"([AEIOUX])(?:\s*[/:,;(\[-]?\s*\d[\d\s,;/.&+]*[)\]]?)?", re.IGNORECASE | re.ASCII)


def rating_of(cell: Cell) -> str | None:
    """The letter in a cell such as “A” or “e/2,5”, where the numbers are codes for reasons."""
    match = _RATING.fullmatch(cell) if isinstance(cell, str) and len(cell) < 40 else None
    return match[1].upper() if match else None
