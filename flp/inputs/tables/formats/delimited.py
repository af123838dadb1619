"""Text to cells: separated by a character, or aligned with spaces."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice, zip_longest

from flp.inputs.tables.formats.aligned import split_aligned
from flp.inputs.tables.numbers import is_number
from flp.inputs.tables.sheet import Sheet, grid_of
from flp.inputs.tables.source import MAX_CELLS, MAX_ROWS, check_rows
from flp.model.errors import InputError
from flp.model.limits import MAX_PLACES

_SEPARATORS = "\t;|,"  # a tie goes to the one least likely to be part of a value
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_RULE = re.compile(r"^(?=.*[-=]{3})[-=+|: ]+$", re.MULTILINE)
_NUMBER_WITH_COMMA = re.compile(r"(?<![^\s;|])-?(?:[\d.]+,\d+|\d{1,3}(?:,\d{3})+(?:\.\d+)?)(?![^\s;|])")
_COMMENT_LINE = re.compile(r"^(?://|#[ #])", re.MULTILINE)
_COMMENTED_HEAD = 5_000  # characters, within which a file with comments has its first
_SAMPLE_LINES = 60  # that vote on the separator; fewer would let a long preamble decide
_LINES_FOR_A_ROW = 6  # at most, counting empty ones: Excel can save a million of those


def read_delimited(text: str) -> Sheet:
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\n")
    check_rows(text.count("\n") // _LINES_FOR_A_ROW)
    if declared := _DECLARED.match(text):
        text = text[declared.end() :]
    if _COMMENT_LINE.search(text[:_COMMENTED_HEAD]):
        text = re.sub(r"(?m)(?<=\S)[ \t]+(?://|# ).*$", "", text)  # after the cells of a line
    separator = declared[1] if declared else _find_separator(text)
    if separator in "| ":
        text = _RULE.sub("", text)
    if separator != " " and text.count(separator) > MAX_CELLS:
        raise InputError(f"It has more than {MAX_CELLS:,} cells, the limit.")
    rows: Sequence[Sequence[str]] = split_aligned(text) if separator == " " else _split(text, separator)
    rows = rows[: max((number + 1 for number, row in enumerate(rows) if row), default=0)]
    if len(rows) < MAX_PLACES:
        rows = [_mended(row, separator, below) for row, below in zip_longest(rows, rows[1:], fillvalue=())]
    return Sheet(grid_of(rows), separator=separator, row_lengths=list(map(len, rows)))


def _mended(row: Sequence[str], separator: str, below: Sequence[str]) -> Sequence[str]:
    """A comment is one cell, unless it heads the columns below. A matrix may have spaces amid other lines."""
    if row and _COMMENT_LINE.match(row[0]):
        is_header = len(row) == len(below) > 1 and not any(map(is_number, row)) and any(map(is_number, below))
        return row if is_header and separator != " " else [separator.join(row).rstrip(separator)]
    return row[0].split() if len(row) == 1 and re.fullmatch(r"[\d.]+( +[\d.]+){2,}", row[0]) else row


def _split(text: str, separator: str) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = []
    trimmed = cache(str.strip)  # so that equal cells share one string
    if '"' not in text and text.count("\n") <= MAX_ROWS:  # most files, and quicker
        split = (tuple(map(trimmed, line.split(separator))) for line in text.split("\n"))
        return [cells if any(cells) else () for cells in split]
    filled = line = 0
    try:
        reader = csv.reader(_lines(text), delimiter=separator, skipinitialspace=True)
    except ValueError:
        raise InputError(
            f"Its first line declares the separator “{separator}”, which cannot be one."
        ) from None
    try:
        for row in reader:
            if reader.line_num > line + 1 and any(_swallows_rows(cell, separator) for cell in row):
                raise InputError(f"A quotation mark on line {line + 1:,} is not closed.")
            line = reader.line_num
            cells = tuple(map(trimmed, row))
            rows.append(cells if any(cells) else ())
            filled += bool(rows[-1])
            if filled > MAX_ROWS:
                check_rows(filled)
    except csv.Error as error:
        raise InputError(f"Line {line + 1:,} cannot be split into cells: {error}.") from None
    return rows


def _lines(text: str) -> Iterator[str]:
    """Unlike StringIO, this makes no copy of the text at four bytes a character."""
    return map(re.Match.group, re.finditer(r".*\n|.+", text))


def _swallows_rows(cell: str, separator: str) -> bool:
    """A real line break in a cell has words after it, where a lost quotation mark has further cells."""
    return bool(re.search(rf"\n.*{re.escape(separator)}(\S|$)", cell, re.MULTILINE))


def _find_separator(text: str) -> str:
    lines = islice(filter(str.strip, _lines(text)), _SAMPLE_LINES)
    unquoted = [re.sub(r'"[^"]*"', "q", line[:20_000].strip(" \n")) for line in lines]
    sample = [
        _without_decimal_commas(line) for line in unquoted if not line.startswith(("#", "//"))
    ] or unquoted

    def score(separator: str) -> int:
        widths = Counter(line.count(separator) for line in sample if separator in line)
        return widths.total() + max(widths.values(), default=0)

    best = max(_SEPARATORS, key=score)
    spaced = sum(best not in line and bool(re.search(r"\S {2,}\S|\s[\d.]+$", line)) for line in sample)
    return best if score(best) > spaced else " "


def _without_decimal_commas(line: str) -> str:
    """The line with 0 for each number such as 1,5, if something other than commas parts its cells."""
    plain = _NUMBER_WITH_COMMA.sub("0", line)
    other_separators = len(re.findall(r"[;\t|]| (?=0)", plain))
    needed = 2 if " " in plain else 1  # one space before a figure may be part of a name
    return plain if "," not in plain and other_separators >= needed else line
