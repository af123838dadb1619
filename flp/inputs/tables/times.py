"""Dates and times of day, however they are spelled."""

import re
import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd
from pandas.tseries.api import guess_datetime_format

from flp.inputs.tables.sheet import Cell

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = re.compile(
    r"(?:19|2[0-2])\d\d([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:19|20)\d\d|\d\d?/\d\d?/\d\d\b"
    rf"|\d\d?[-. ]+{_MONTH}[- ,]+\d\d|(?:[a-z]{{3}},? )?{_MONTH} \d\d?,? \d\d",
    re.IGNORECASE,
)
_CLOCK = re.compile(r"(?<![\d:])\d\d?(?::\d\d| ?[ap]m\b)", re.IGNORECASE)
_ONLY_CLOCK = re.compile(r"[\d:., ]+([ap]\.?m\.?)?", re.IGNORECASE)


def has_date(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_DATE.match(cell))


def has_clock(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_CLOCK.search(cell))


def has_hours(cell: Cell) -> bool:
    """A date may be stored as its midnight, and “0:09:30” is more likely how long something takes."""
    return has_clock(cell) and not re.search(r"(?i)[T ]00:00|^0?[0-2]:[^m]*$", str(cell))


def is_moment(cell: Cell) -> bool:
    """Only by its look; `moments` is what reads it."""
    return has_date(cell) or (has_clock(cell) and bool(_ONLY_CLOCK.fullmatch(str(cell))))


def moments(texts: Sequence[str], day_first: bool) -> np.ndarray:
    """In UTC where they state an offset, and NaT where they are no time."""
    column = pd.Series(texts, dtype=object)
    day_first = day_first and not texts[0][:4].isdigit()  # nobody writes year, day, month
    with warnings.catch_warnings(action="ignore"):  # pandas warns of each guess that it makes
        form = guess_datetime_format(texts[0], dayfirst=day_first) or "mixed"
        found = pd.to_datetime(column, format=form, dayfirst=day_first, utc=True, errors="coerce")
        odd = found.isna() & column.map(is_moment) if found.isna().any() else found.isna()
        rest = pd.to_datetime(column[odd], format="mixed", dayfirst=day_first, utc=True, errors="coerce")
    result = found.dt.tz_localize(None).to_numpy("datetime64[us]", copy=True)
    result[odd.to_numpy()] = rest.dt.tz_localize(None).to_numpy("datetime64[us]")
    return result


def may_swap(text: str) -> bool:
    """True of a date whose day and month could be either way round."""
    parts = re.match(r"(\d\d?)[-/.](\d\d?)[-/.]", text)
    return parts is not None and max(int(parts[1]), int(parts[2])) <= 12


def day_first_in(texts: Sequence[str]) -> bool | None:
    """What the dates themselves prove: by a day past the 12th, or by dots, which never follow a month."""
    for text in texts:
        if (parts := re.match(r"(\d\d?)([-/.])\d\d?\2", text)) and (parts[2] == "." or not may_swap(text)):
            return parts[2] == "." or int(parts[1]) > 12
    return None if may_swap(texts[0]) else False
