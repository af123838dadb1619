"""Fitting a name into a box, without a font at hand."""

import textwrap
import unicodedata
from functools import lru_cache

LINE_HEIGHT = 1.15


def width_of(text: str) -> float:
    """In ems, erring on the wide side for common sans-serif fonts."""
    return sum(map(_letter_width, text))


def _letter_width(letter: str) -> float:
    if unicodedata.east_asian_width(letter) in "WF" or letter in "MWm@%…":
        return 1.0
    if letter in " iljI.,:;'!|":
        return 0.32
    if letter in "ftr()-/":
        return 0.42
    if letter.isupper() or letter in "w&=+<>":
        return 0.72
    return 0.59


@lru_cache(maxsize=2048)
def fit_words(name: str, width: float, height: float, largest: float) -> tuple[tuple[str, ...], float]:
    """The lines and font size that show a name largest, with no word broken."""
    name = " ".join(name.split())
    lengths = {max(1, round(len(name) * share)) for share in (1, 0.8, 0.65, 0.55, 0.4, 0.3)}
    wrapped = [
        textwrap.wrap(name, length, break_long_words=False) for length in sorted(lengths, reverse=True)
    ]
    lines = max(wrapped, key=lambda lines: _font_size(lines, width, height, largest))
    return tuple(lines), _font_size(lines, width, height, largest)


def fit(
    name: str, width: float, height: float, largest: float, smallest: float
) -> tuple[tuple[str, ...], float]:
    """As `fit_words`; but below `smallest`, the name is broken anywhere and cut short instead."""
    if (whole := fit_words(name, width, height, largest))[1] >= smallest:
        return whole
    name = " ".join(name.split())
    room = max(1, int(height / (LINE_HEIGHT * smallest)))
    letters = max(2, int(width / smallest * len(name) / width_of(name)))
    lines = textwrap.wrap(name, letters)
    if len(lines) > room:
        lines = [*lines[: room - 1], lines[room - 1][: letters - 1] + "…"]
    return tuple(lines), _font_size(lines, width, height, largest)


def _font_size(lines: list[str], width: float, height: float, largest: float) -> float:
    return min(largest, width / max(map(width_of, lines)), height / (LINE_HEIGHT * len(lines)))
