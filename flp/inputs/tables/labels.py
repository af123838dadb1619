"""Matching names: never by position, and never by punctuation, since CNC_1 and CNC-1 may be two machines."""

import difflib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from flp.inputs.tables.numbers import DASHES, is_number
from flp.inputs.tables.sheet import Cell, text_of

_CODE_FIRST = re.compile(r"\(?(\w{1,6})(?:\s*[:.)=]\s*|\s+[-–]\s+)(\D.*)|(\d{1,4}|[^\W\d]\d{0,3})\s+(\D.+)")
_CODE_LAST = re.compile(r"(.+?)\s*[(\[](\w{1,6})[)\]]")
_LEAST_LIKENESS = 0.8  # of two spellings; less catches more slips, and asks about more names that differ
_LEAST_WORD_LETTERS = 3  # of a name that stands within a longer one; fewer would match by chance


def name_of(cell: Cell) -> str:
    return _unguarded(unicodedata.normalize("NFC", " ".join(text_of(cell).split())))


def key_of(cell: Cell) -> str:
    """Equal for spellings that differ only in case, spacing or a full stop at the end."""
    if isinstance(cell, str) and cell.isalnum() and cell.isascii():  # most names, and quick
        return cell.lower()
    words = unicodedata.normalize("NFKC", text_of(cell)).casefold().split()
    return _unguarded(" ".join(words)).removesuffix(".")


def _unguarded(text: str) -> str:
    """A CSV file keeps a spreadsheet from running a name as a formula by an apostrophe before it."""
    return text[1:] if text.startswith(("'=", "'+", "'-", "'@")) else text


def listed_names(cell: Cell) -> list[str]:
    """The names in “Lab, Ward and Desk”, or the numbers in “1 4 7”."""
    text = text_of(cell)
    marks = r"[\s,;]+" if re.fullmatch(r"[\d\s,;]+", text) else r"\s*(?:[,;|\n→]|\.\.| / | and | & )\s*"
    return [name for name in re.split(marks, text) if name.casefold() not in (*DASHES, "none")]


def short_keys(cell: Cell) -> list[str]:
    """The other ways to refer to a label: “A” and “Receiving” for “A: Receiving”, “7” for “007”."""
    key = key_of(cell)[:200]
    if key.isalnum() and not key.isdigit():  # most names, and quick
        return []
    if number := re.fullmatch(r"0*(\d+)(?:[.,]0+)?", key):
        return [number[1]]
    if end := re.fullmatch(r"(from|to) (.+)", key):
        return [end[2], f"{'to' if end[1] == 'from' else 'from'} {end[2]}"]
    match = _CODE_FIRST.fullmatch(key) or _CODE_LAST.fullmatch(key)
    return [part for part in match.groups() if part] if match else []


class Directory:
    """Finds names by their own spelling, else by a short form or alias that only one of them has."""

    def __init__(self, names: Sequence[Cell], aliases: Mapping[str, str] | None = None) -> None:
        self._exact: dict[str, int] = {}
        self._short: dict[str, int | None] = {}
        for number, name in enumerate(names):
            self._exact.setdefault(key_of(name), number)
            for key in short_keys(name):
                self._short[key] = None if key in self._short else number
        for alias, name in (aliases or {}).items():
            keys = [key_of(alias)]
            if is_number(alias):  # “007” is “7” too
                keys += short_keys(alias)[:1]
            for key in keys:
                self._short[key] = self._exact.get(key_of(name))

    def find_all(self, labels: Sequence[Cell]) -> list[int | None]:
        """The number of each label's name. A short form never takes a name that another label has."""
        exact = [self._exact.get(key_of(label)) for label in labels]
        taken = set(exact)
        found = []
        for label, number in zip(labels, exact, strict=True):
            if number is None and (near := self._by_short_form(label)) not in taken:
                number = near
                taken.add(near)
            found.append(number)
        return found

    def find_any(self, labels: Iterable[Cell]) -> bool:
        return any(key_of(label) in self._exact or self._by_short_form(label) is not None for label in labels)

    def _by_short_form(self, label: Cell) -> int | None:
        if (number := self._short.get(key_of(label))) is not None:
            return number
        return next((self._exact[key] for key in short_keys(label) if key in self._exact), None)


def look_alike(name: str, others: Iterable[str]) -> str | None:
    """A name that `name` may be a misspelling or a longer form of. “M1” is neither of “M2”."""
    digits = re.findall(r"\d+", name)
    words = set(re.findall(r"\w+", key_of(name)))
    keys = {key_of(other): other for other in others}
    alike = [key for key in keys if re.findall(r"\d+", key) == digits]
    close = difflib.get_close_matches(key_of(name), alike, n=1, cutoff=_LEAST_LIKENESS)
    for key in keys:
        shorter, longer = sorted((words, set(re.findall(r"\w+", key))), key=len)
        letters = "".join(shorter)
        if shorter <= longer and not letters.isdigit() and len(letters) >= _LEAST_WORD_LETTERS:
            close.append(key)
    return keys[close[0]] if close else None


def near_twins(names: Sequence[str]) -> list[str]:
    """The names whose letters and digits are those of another."""
    bare = {name: re.sub(r"\W|_", "", unicodedata.normalize("NFKD", name.casefold())) for name in names}
    counts = Counter(bare.values())
    return sorted((name for name in names if counts[bare[name]] > 1), key=bare.__getitem__)


def in_natural_order(names: Sequence[str]) -> list[str]:
    """M1, M2, M10 in that order if all names are so numbered; otherwise as they came."""
    parts = [re.fullmatch(r"(\D*)(\d{1,18})", name) for name in names]
    numbers = {part.string: int(part[2]) for part in parts if part}
    if len(numbers) == len(names) and len({part[1] for part in parts if part}) == 1:
        return sorted(names, key=numbers.__getitem__)
    return sorted(names) if all(len(name) == 1 for name in names) else list(names)
