"""Web pages and Excel 2003 XML, which many ERP systems export under the name .xls."""

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from lxml import etree  # type: ignore[import-untyped]

from flp.inputs.tables.numbers import UNCALCULATED
from flp.inputs.tables.sheet import Box, Cell, Sheet, grid_of
from flp.inputs.tables.source import MAX_CELLS, MAX_SHEETS, check_extent, check_rows
from flp.model.errors import InputError

_UNSEEN = re.compile(r"display\s*:\s*none", re.IGNORECASE)


class _Rows:
    """A sheet as it grows. Cells skip the places that merged ones above them cover."""

    def __init__(self, name: str = "") -> None:
        self.name, self.width = name, 0
        self.rows: list[list[Cell]] = []
        self.merged: list[Box] = []
        self.hidden: list[int] = []
        self.covered: dict[int, int] = {}  # by column: the first row that is free again

    def add_row(self, is_hidden: bool, position: int = 0) -> None:
        check_rows(position)
        self.rows.extend([] for _ in range(max(position - len(self.rows), 1)))
        if is_hidden:
            self.hidden.append(len(self.rows) - 1)

    def add_cell(self, cell: Cell, across: int, down: int, position: int = 0) -> None:
        row, top = self.rows[-1], len(self.rows) - 1
        left = max(position - 1, len(row))
        while self.covered.get(left, 0) > top:
            left += 1
        if left + across > self.width:
            self.width = left + across
            check_extent(top + 1, self.width)
        row += [*[""] * (left - len(row)), cell, *[""] * (across - 1)]
        if down > 1:
            self.merged.append(Box(top, left, top + down, left + across))
            self.covered |= dict.fromkeys(range(left, left + across), top + down)

    def sheet(self) -> Sheet:
        return Sheet.merging(grid_of(self.rows), self.name, self.merged, self.hidden)


def read_markup(text: str) -> list[Sheet]:
    check_rows(sum(map(text.count, ("<tr", "<TR", "<Row", "<ss:Row"))))
    if "<!ENTITY" in text:
        raise InputError("It defines XML entities, which no spreadsheet does.")
    is_workbook = re.search(r"<(ss:)?Workbook\b", text[:5000])
    stream, sheets = io.BytesIO(text.lstrip().encode()), []
    parse = _worksheets if is_workbook else _web_page
    try:
        for rows in parse(stream):
            sheets.append(rows.sheet())
            if len(sheets) > MAX_SHEETS or sum(sheet.cells.size for sheet in sheets) > MAX_CELLS:
                raise InputError(f"It has more than {MAX_SHEETS} sheets or {MAX_CELLS:,} cells, the limits.")
    except etree.XMLSyntaxError as error:
        raise InputError(f"Its markup breaks at line {error.lineno}: {error.msg}.") from None
    if not any(sheet.cells.size for sheet in sheets):
        raise InputError("It is a web page or XML with no table. Save the table as xlsx or CSV.")
    return sheets


def _web_page(stream: io.BytesIO) -> Iterator[_Rows]:
    """Its tables go under one another on one sheet, each after its caption or heading."""
    rows, tags = _Rows(), ("tr", "table", "caption", "h1", "h2", "h3", "h4")
    for _, element in etree.iterparse(stream, tag=tags, html=True, encoding="utf-8", remove_comments=True):
        if element.tag == "tr":
            rows.add_row(element.get("hidden") is not None or bool(_UNSEEN.search(element.get("style", ""))))
            cells = list(element.iterchildren("td", "th"))
            if rows.merged or any(cell.keys() for cell in cells):
                for cell in cells:
                    rows.add_cell(_text(cell), _count(cell.get("colspan")) or 1, _count(cell.get("rowspan")))
            else:
                rows.rows[-1] += map(_text, cells)
        elif element.tag == "table":
            rows.add_row(False)
        elif next(element.iterancestors("tr"), None) is None:
            rows.add_row(False)
            rows.add_cell(_text(element), 1, 1)
        else:
            continue  # a heading within a cell
        element.clear()
    yield rows


def _worksheets(stream: io.BytesIO) -> Iterator[_Rows]:
    rows, tags = _Rows(), ("{*}Row", "{*}Worksheet")
    for _, element in etree.iterparse(stream, tag=tags, encoding="utf-8", resolve_entities=False):
        own = _attributes(element)
        if element.tag.endswith("Worksheet"):
            rows.name = own.get("Name", "")
            yield rows
            rows = _Rows()
            continue
        rows.add_row(own.get("Hidden") == "1", _count(own.get("Index")))
        for cell in element.iterchildren("{*}Cell"):
            own = _attributes(cell)
            data = next(cell.iterchildren("{*}Data"), None)
            value: Cell = UNCALCULATED if "Formula" in own else ""
            if data is not None:
                value = _text(data)
            if value and data is not None and "Number" in data.values():
                with suppress(ValueError):  # it stays text, and is reported with its cell if it is needed
                    value = float(value)
            across, down = (_count(own.get(key)) + 1 for key in ("MergeAcross", "MergeDown"))
            rows.add_cell(value, across, down, _count(own.get("Index")))
        element.clear()


def _text(element: Any) -> str:
    if not len(element):
        return " ".join((element.text or "").split())
    etree.strip_elements(element, "script", "style", with_tail=False)
    for part in element.iterdescendants("br", "p", "div"):
        part.text = f" {part.text or ''}"
    return " ".join("".join(element.itertext()).split())


def _attributes(element: Any) -> dict[str, str]:
    return {key.rpartition("}")[2]: value for key, value in element.items()}


def _count(value: str | None) -> int:
    return int(value) if value and value.isdecimal() and len(value) < 10 else 0
