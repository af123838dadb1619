"""Numbers as people spell them."""

import math
import re
import unicodedata
from collections.abc import Callable, Collection, Iterable
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from flp.inputs.tables.sheet import Cell, text_of

UNCALCULATED = "#FORMULA!"
"""Stands for a formula whose result the file does not hold."""

DASHES = frozenset({"", "-", "--", "---", "–", "—", "−", "‐", ".", "·", "_"})

_CURRENCY = r"[$€£¥₹]|us\$|r\$|usd|eur|gbp|chf|pln|czk|sek|zł|kč|kr\.?"
_UNIT = (
    rf"{_CURRENCY}|%|(?:[kdcm]?m|ft|in|yd)(?:\^?[23])?|feet|inch(?:es)?|met(?:er|re)s?|sq\.? ?(?:m|ft)|sf|qm"
    r"|°|deg|kg|lbs?|t|tons?|tonnes?"
    r"|pcs?|pieces?|ea|units?|trips?|loads?|moves?|pallets?|pal|boxes|parts?"
    r"|stk|stück|st|szt|uds|fahrten|paletten|viajes"
)
_NUMBER = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<before>{_CURRENCY})? ?(?P<late_sign>-?)"
    r"(?P<digits>\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|[.,]?\d[\d.,]*)"
    r"(?P<exponent>e[-+]?\d+)?(?P<trailing_sign>-?)"
    rf" ?(?P<after>(?:{_UNIT})\.?)?(?P<per> ?(?:/|per ) ?[a-z]+\.?)?",
    re.ASCII,
)
_PLAIN = re.compile(r"-?(?![1-9]\d{0,2}[.,]\d{3}$)\d+(?:([.,])\d+)?", re.ASCII)  # most cells, and quick
_SPELLINGS = {
    "point": re.compile(r"\d*\.?\d*|[1-9]\d{0,2}(,\d{3})+(\.\d*)?|[1-9]\d?(,\d\d)+,\d{3}(\.\d*)?"),
    "comma": re.compile(r"\d*,?\d*|[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
_FEET_AND_INCHES = re.compile(r"""(\d+) ?(?:['’′]|ft)[ -]?(\d\d?(?:\.\d+)?) ?(?:["”]|′′|''|in)""")
_ERROR = re.compile(r"#(N/?[AVD]|[^\W\d][\w/¡¿]*[!?]|#+)|Err:\d+")
_FILLER = re.compile(r"[xX×]+|[\\/*#=~•■█▪╲]+|[nN][/.][aA]\.?")
_ACCOUNTING_ZERO = re.compile(rf"(?:{_CURRENCY}) ?-|- ?(?:{_CURRENCY})")
_LONGEST_FIGURE = 60  # characters; longer cells are words, and slow to try
# Lower values take more amounts for serial numbers, and higher ones more serial numbers for amounts.
_LEAST_SERIALS, _LEAST_SERIAL_DIGITS, _LEAST_DISTINCT_SERIALS = 8, 6, 5
_MOST_SERIAL_DIGITS = 29


class Figure(NamedTuple):
    """A cell's value under each decimal mark, NaN where that mark makes no sense of it."""

    point: float
    comma: float
    unit: str = ""


def parse_figure(cell: Cell) -> Figure | None:
    if not isinstance(cell, str):
        return Figure(cell, cell)
    return None if len(cell) > _LONGEST_FIGURE else _parsed(cell)


@lru_cache(maxsize=8192)  # the search looks at the same cells many times
def _parsed(cell: str) -> Figure | None:
    if plain := _PLAIN.fullmatch(cell):
        value = float(cell.replace(",", "."))
        return Figure(math.nan if plain[1] == "," else value, math.nan if plain[1] == "." else value)
    if cell[:4].isalpha():
        return None
    text = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("–", "-").lower().lstrip("'")
    text = " ".join(re.sub(r'^="(.*)"$', r"\1", text).removesuffix(",-").split())
    if both := _FEET_AND_INCHES.fullmatch(text):
        text = f"{int(both[1]) + float(both[2]) / 12:.12f} ft"
    text = re.sub(r"(?<=\d)['’′]$", " ft", re.sub(r'(?<=\d)(?:["”]|′′)$', " in", text))
    if _ACCOUNTING_ZERO.fullmatch(text):
        return Figure(0.0, 0.0)
    in_brackets = text.startswith("(") and text.endswith(")")
    match = _NUMBER.fullmatch(text[1:-1] if in_brackets else text)
    if not match:
        return None
    unit = (match["before"] or match["after"] or "").rstrip(".").removesuffix("s") + (match["per"] or "")
    negative = in_brackets or "-" in match["sign"] + match["late_sign"] + match["trailing_sign"]
    scale = (-1 if negative else 1) * (0.01 if unit == "%" else 1)
    digits = re.sub(r"[ '’]", "", match["digits"])
    point, comma = (scale * _value(digits, match["exponent"] or "", mark) for mark in _SPELLINGS)
    return None if math.isnan(point) and math.isnan(comma) else Figure(point, comma, unit.replace(" ", ""))


def _value(digits: str, exponent: str, mark: str) -> float:
    if not _SPELLINGS[mark].fullmatch(digits):
        return math.nan
    plain = digits.replace(",", "") if mark == "point" else digits.replace(".", "").replace(",", ".")
    return float(plain + exponent)


def split_sides(cell: Cell) -> list[str]:
    """The two numbers in “3 × 4.5 m”, or none. A third is the height."""
    sides = re.split(r"\s*[x×*]\s*", cell, flags=re.IGNORECASE) if isinstance(cell, str) else []
    if len(sides) not in (2, 3) or not all(map(is_number, sides)):
        return []
    unit = re.sub(r"^[\d.,\s]+", "", sides[-1]) if len(sides) == 3 and sides[1][-1].isdigit() else ""
    return [sides[0], f"{sides[1]} {unit}".strip()]


def split_point(cell: Cell) -> list[str]:
    """The two numbers in “(3, 4.5)” or “3; 4,5”, or none."""
    if not isinstance(cell, str):
        return []
    parts = re.split(r"\s*;\s*" if ";" in cell else r"\s*,\s*", cell.strip("()[] "))
    return parts if len(parts) == 2 and all(map(is_number, parts)) else []


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return True
    return cell != "" and (_PLAIN.fullmatch(cell) or parse_figure(cell)) is not None


def is_blank(cell: Cell) -> bool:
    return cell in DASHES


def is_filler(cell: Cell) -> bool:
    """True of the marks that cross out a chart's unused cells."""
    return isinstance(cell, str) and bool(_FILLER.fullmatch(cell))


def is_words(cell: Cell) -> bool:
    return not is_blank(cell) and not is_number(cell)


def rough_value(cell: Cell) -> float:
    """The cell's number under either decimal mark, or else 0. Good enough to recognise a table by."""
    figure = parse_figure(cell) if cell != "" else None
    if figure is None:
        return 0.0
    return figure.comma if math.isnan(figure.point) else figure.point


def share_of(test: Callable[[Cell], bool], cells: Collection[Cell]) -> float:
    """The share of the cells that pass the test; 0 if there are none."""
    return sum(map(test, cells)) / len(cells) if len(cells) else 0.0


def mostly_numbers(cells: Iterable[Cell]) -> bool:
    given = [cell for cell in cells if not is_blank(cell)]
    return 2 * sum(map(is_number, given)) > len(given)


def are_serial_numbers(cells: Iterable[Cell]) -> bool:
    """Many whole numbers of one length that count up, or are too long for amounts."""
    texts = [text_of(cell) for cell in cells]
    if len(texts) < _LEAST_SERIALS or not all(
        text.isdecimal() and len(text) <= _MOST_SERIAL_DIGITS for text in texts
    ):
        return False
    counts_up = all(int(second) == int(first) + 1 for first, second in pairwise(texts))
    are_long_alike = len(set(map(len, texts))) == 1 and len(texts[0]) >= _LEAST_SERIAL_DIGITS
    return counts_up or (are_long_alike and len(set(texts)) >= _LEAST_DISTINCT_SERIALS)


def is_spreadsheet_error(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_ERROR.fullmatch(cell))
