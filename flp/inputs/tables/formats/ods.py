"""OpenDocument spreadsheets, streamed so that a repeat count is checked before it is acted on."""

import zipfile
from xml.parsers import expat

from flp.inputs.tables.formats.archive import DamagedWorkbookError, attribute_number, chunks
from flp.inputs.tables.numbers import UNCALCULATED
from flp.inputs.tables.sheet import Box, Cell, Sheet, grid_of
from flp.inputs.tables.source import MAX_CELLS, MAX_ROWS, MAX_SHEETS, check_extent, check_rows
from flp.model.errors import InputError

_CELLS = {"table:table-cell", "table:covered-table-cell"}
_NUMERIC = {"float", "percentage", "currency"}
_ASIDES = {"office:annotation", "draw:frame", "table:shapes"}
_DECLARATION_BYTES = 200  # within which XML states its encoding


def read_ods(archive: zipfile.ZipFile) -> list[Sheet]:
    rows = tags = 0
    for chunk in chunks(archive, "content.xml"):  # counting is far quicker than parsing
        rows += chunk.count(b"</table:table-row>")
        tags += chunk.count(b"<")
        check_rows(rows - MAX_ROWS // 100)
        if tags > MAX_CELLS:
            raise InputError("It has too many cells for this format. Save the table as xlsx or CSV.")
    _check_encoding(next(chunks(archive, "content.xml"), b""))
    builder = _Builder()
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = builder.start
    parser.EndElementHandler = builder.end
    parser.CharacterDataHandler = builder.text.append
    parser.EntityDeclHandler = _refuse_entities
    for chunk in chunks(archive, "content.xml"):
        parser.Parse(chunk)
    parser.Parse(b"", True)
    return builder.sheets


def _check_encoding(xml: bytes) -> None:
    """Expat refuses an encoding with Python's own errors, which later could not be told from ours."""
    try:
        expat.ParserCreate().Parse(xml[:_DECLARATION_BYTES])
    except (LookupError, ValueError):
        raise DamagedWorkbookError from None


def _figure(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise DamagedWorkbookError from None


def _refuse_entities(*_: object) -> None:
    raise InputError("It defines XML entities, which no spreadsheet does.")


class _Builder:
    """Empty rows and cells are only counted until a value follows: a sheet ends with a million of them."""

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self.text: list[str] = []
        self.cell: dict[str, str] = {}
        self.row: list[Cell] = []
        self.hidden_styles: set[str] = set()
        self.style = ""
        self.column = self.row_repeats = self.before_aside = 0
        self._start_sheet({})

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self.cell = attributes
            self.text.clear()
        elif tag in ("text:p", "text:s", "text:line-break", "text:tab"):
            self.text.append(" ")
        elif tag == "table:table-row":
            self.row, self.column = [], 0
            self.row_repeats = max(1, attribute_number(attributes.get("table:number-rows-repeated", 1)))
            if attributes.get("table:visibility") in ("collapse", "filter"):
                self.hidden_rows.append(self.height)
        elif tag == "table:table":
            self._start_sheet(attributes)
        elif tag in _ASIDES:
            self.before_aside = len(self.text)
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")
        elif attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)

    def end(self, tag: str) -> None:
        if tag in _CELLS:
            self._end_cell()
        elif tag == "table:table-row":
            self._end_row()
        elif tag == "table:table":
            self._end_sheet()
        elif tag in _ASIDES:
            del self.text[self.before_aside :]

    def _start_sheet(self, attributes: dict[str, str]) -> None:
        self.attributes = attributes
        self.rows: list[list[Cell]] = []
        self.merged: list[Box] = []
        self.hidden_rows: list[int] = []
        self.height = self.width = 0

    def _end_cell(self) -> None:
        cell = self.cell
        repeats = max(1, attribute_number(cell.get("table:number-columns-repeated", 1)))
        value: Cell
        if cell.get("office:value-type") in _NUMERIC and cell.get("calcext:value-type") != "error":
            value = _figure(cell["office:value"]) if "office:value" in cell else UNCALCULATED
        else:
            value = cell.get("office:date-value") or "".join(self.text).strip()
            if "table:formula" in cell and not self.text and "office:value-type" not in cell:
                value = UNCALCULATED
        if value != "":
            if self.column + repeats > self.width:
                self.width = self.column + repeats
                check_extent(self.height + 1, self.width)
            self.row += [""] * (self.column - len(self.row)) + [value] * repeats
            if (span := cell.get("table:number-rows-spanned")) is not None:
                self.merged.append(
                    Box(self.height, self.column, self.height + attribute_number(span), self.column + 1)
                )
        self.column += repeats

    def _end_row(self) -> None:
        if self.row:
            check_extent(self.height + self.row_repeats, self.width)
            check_rows(self.row_repeats)
            self.rows += [[]] * (self.height - len(self.rows)) + [self.row] * self.row_repeats
        self.height += self.row_repeats

    def _end_sheet(self) -> None:
        earlier = sum(sheet.cells.size for sheet in self.sheets)
        if len(self.sheets) >= MAX_SHEETS or earlier + len(self.rows) * self.width > MAX_CELLS:
            raise InputError("Its sheets together are past the limits. Save the table alone, or as CSV.")
        name = self.attributes.get("table:name", "")
        hidden = self.attributes.get("table:style-name") in self.hidden_styles
        self.sheets.append(Sheet.merging(grid_of(self.rows), name, self.merged, self.hidden_rows, hidden))
