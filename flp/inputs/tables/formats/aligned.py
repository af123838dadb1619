"""Text whose columns are set apart by spaces."""

import re
from bisect import bisect
from itertools import pairwise

from flp.inputs.tables.numbers import is_number
from flp.inputs.tables.source import MAX_CELLS, MAX_COLUMNS, check_extent, check_rows
from flp.model.errors import InputError

_SAMPLE_LINES = 200  # that set the columns; more would be slower, and merge columns over one long cell
_TITLE_LINES = 5  # more would join up a longer title, but also a ragged row of names
_WORD = re.compile(r'"[^"]*"|[^ \t]+')
_PHRASE = re.compile(r"[^ \t]+(?: [^ \t]+)*")
_TWO_FIGURES = re.compile(r"(?<!\S)[\d.,]+ [\d.,]+(?!\S)")


def split_aligned(text: str) -> list[list[str]]:
    lines = text.rstrip().split("\n")
    check_rows(sum(map(bool, lines)))
    longest = max(lines, key=len)
    check_extent(len(lines), len(longest.split(maxsplit=MAX_COLUMNS)))
    if len(text) > 2 * MAX_CELLS and sum(len(line.split()) for line in lines) > MAX_CELLS:
        raise InputError(f"It has more than {MAX_CELLS:,} cells, the limit.")
    sample = [line.strip() for line in lines[:_SAMPLE_LINES] if line.strip()]
    wide_gaps = 2 * sum("  " in line for line in sample) > len(sample)
    pattern = (
        _PHRASE if wide_gaps and not any(map(_TWO_FIGURES.search, sample[len(sample) // 2 :])) else _WORD
    )
    rows = [[cell.strip('"') for cell in pattern.findall(line)] for line in lines]
    if pattern is _WORD:
        rows[:_TITLE_LINES] = [
            [" ".join(row)] if _is_title(row, rows[number + 1 : _SAMPLE_LINES]) else row
            for number, row in enumerate(rows[:_TITLE_LINES])
        ]
    tabular = [line for line, row in zip(lines, rows, strict=True) if len(row) > 1 and "  " in line]
    if not wide_gaps or not tabular:
        return rows
    spans = _column_spans(tabular[:_SAMPLE_LINES], pattern)
    borders = [(end + start) / 2 for (_, end), (start, _) in pairwise(spans)]
    return [
        _under_columns(row, line, pattern, borders) if 0 < len(row) < len(spans) else row
        for row, line in zip(rows, lines, strict=True)
    ]


def _column_spans(lines: list[str], pattern: re.Pattern[str]) -> list[tuple[int, int]]:
    """Where the columns start and end: as in a full line, or else wherever the cells of any lines overlap."""
    cells = [[match.span() for match in pattern.finditer(line)] for line in lines]
    fullest = max(cells, key=len)
    if all(len(spans) == len(fullest) for spans in cells[1:]):
        return fullest
    merged: list[tuple[int, int]] = []
    for start, end in sorted(span for spans in cells for span in spans):
        if merged and start < merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        else:
            merged.append((start, end))
    return merged if len(merged) >= len(fullest) else fullest


def _is_title(row: list[str], below: list[list[str]]) -> bool:
    """More words than the table below has columns."""
    width = max(map(len, below[len(below) // 2 :] + below[:1]), default=len(row))
    return len(row) > width and 2 * sum(map(is_number, row)) < len(row)


def _under_columns(row: list[str], line: str, pattern: re.Pattern[str], borders: list[float]) -> list[str]:
    """A short row has empty cells, and only the positions of the others say which they are."""
    columns = [bisect(borders, (match.start() + match.end()) / 2) for match in pattern.finditer(line)]
    if len(set(columns)) != len(row) or (len(row) == 1 and not line.startswith(" ")):
        return row
    placed = dict(zip(columns, row, strict=True))
    return [placed.get(column, "") for column in range(columns[-1] + 1)]
