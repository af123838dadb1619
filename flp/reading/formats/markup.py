"""Web pages and Excel 2003 XML, which many ERP systems export under the name .xls."""

import html
import re

from flp.model.errors import InputError
from flp.reading.sheet import Cell, Sheet, grid_of
from flp.reading.source import MAX_CELLS, MAX_SHEETS, check_extent, check_rows

_TAG = re.compile(r"<(/?)(?:ss:)?([a-z][\w:]*)([^<>]*)>([^<]*)", re.IGNORECASE)
_ATTRIBUTE = re.compile(
    r"""\b(index|colspan|rowspan|mergeacross|name|type) ?= ?("[^"]*"|'[^']*'|\w+)""", re.I
)
_CELLS, _ROWS, _ASIDES = ("td", "th", "cell"), ("tr", "row"), ("style", "script", "comment")


def read_markup(text: str) -> list[Sheet]:
    check_rows(sum(map(text.count, ("<tr", "<TR", "<Row", "<ss:Row"))))
    page = _Page()
    for tag in _TAG.finditer(text):
        closing, name, attributes, words = tag.groups()
        if closing:
            page.close(name.lower())
        else:
            found = _ATTRIBUTE.findall(attributes) if attributes else ()
            page.open(name.lower(), {key.lower(): value.strip("\"'") for key, value in found})
            if attributes.endswith("/"):
                page.close(name.lower())
        if words and page.words is not None and not page.is_aside:
            page.words.append(words)
    page.close("table")
    if not any(rows for _, rows in page.sheets):
        raise InputError("It is a web page or XML with no table. Save the table as xlsx or CSV.")
    return [Sheet(grid_of(rows), name) for name, rows in page.sheets if rows]


class _Page:
    """A web page's tables go under one another on one sheet."""

    def __init__(self) -> None:
        self.sheets: list[tuple[str, list[list[Cell]]]] = [("", [])]
        self.words: list[str] | None = None  # of the open cell
        self.attributes: dict[str, str] = {}
        self.hanging: dict[int, tuple[int, Cell]] = {}  # by column: a merged cell's last row and value
        self.is_aside = False
        self.width = self.earlier_cells = 0

    @property
    def rows(self) -> list[list[Cell]]:
        return self.sheets[-1][1]

    def open(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS and self.rows:
            self._end_cell()
            self.words, self.attributes = [], attributes
        elif tag in (*_ROWS, "table"):
            self._end_cell()
            self._add_rows(
                max(_count(attributes, "index") - len(self.rows), int(tag != "table" or bool(self.rows)))
            )
        elif tag == "worksheet":
            self._end_cell()
            self.earlier_cells += len(self.rows) * self.width
            self.sheets.append((html.unescape(attributes.get("name", "")), []))
            self.width = 0
            if len(self.sheets) > MAX_SHEETS + 1:
                raise InputError(f"It has more than {MAX_SHEETS} sheets, the limit.")
        elif tag in _ASIDES:
            self.is_aside = True
        elif tag == "data" and not self.is_aside:
            self.attributes |= attributes
        elif tag == "br" and self.words is not None:
            self.words.append(" ")

    def close(self, tag: str) -> None:
        if tag in (*_CELLS, *_ROWS, "table"):
            self._end_cell()
        elif tag in _ASIDES:
            self.is_aside = False

    def _add_rows(self, count: int) -> None:
        self._make_room(len(self.rows) + count, self.width)
        self.rows.extend([] for _ in range(count))

    def _make_room(self, height: int, width: int) -> None:
        self.width = max(self.width, width)
        check_rows(height)
        check_extent(height, self.width)
        if self.earlier_cells + height * self.width > MAX_CELLS:
            raise InputError(f"It has more than {MAX_CELLS:,} cells, the limit.")

    def _end_cell(self) -> None:
        if self.words is None:
            return
        text = " ".join(html.unescape("".join(self.words)).split())
        cell: Cell = float(text) if self.attributes.get("type") == "Number" and text else text
        row, self.words = self.rows[-1], None
        while (above := self.hanging.get(len(row))) and above[0] >= len(self.rows):
            row.append(above[1])
        start = max(_count(self.attributes, "index") - 1, len(row))
        across = max(_count(self.attributes, "colspan") - 1, _count(self.attributes, "mergeacross"))
        if start + across >= self.width:
            self._make_room(len(self.rows), start + across + 1)
        row += [*[""] * (start - len(row)), cell, *[""] * across]
        if (down := _count(self.attributes, "rowspan") - 1) > 0:
            for column in range(start, len(row)):
                self.hanging[column] = len(self.rows) + down, row[column]


def _count(attributes: dict[str, str], key: str) -> int:
    value = attributes.get(key, "")
    return int(value) if value.isdecimal() and len(value) < 10 else 0
