"""Our own exports, known by their headers. They have no totals or comments, whatever a facility is called."""

from collections.abc import Sequence
from dataclasses import replace

from flp.inputs.tables.sheet import Box, Sheet
from flp.inputs.tables.table import SCHEDULE_HEADER

_PLACE_HEADERS = (["facility", "row", "column", "x", "y"], ["facility", "place"])  # on a grid; on a table
_WORKBOOK_SHEETS = {"Plan", "Coordinates", "Flows"}


def with_exports_marked(file: Sequence[Sheet]) -> list[Sheet]:
    if _WORKBOOK_SHEETS.issubset(sheet.name for sheet in file) and any(map(_lists_places, file)):
        return [replace(sheet, is_export=sheet.name in _WORKBOOK_SHEETS) for sheet in file]
    return [replace(sheet, is_export=True) if _lists_places(sheet) else sheet for sheet in file]


def sheets_to_read_back(file: Sequence[Sheet]) -> list[Sheet]:
    """Of a plan's workbook, the coordinates and the bare flows: all else is worked out from them."""
    sheets = {sheet.name: sheet for sheet in file}
    if not _WORKBOOK_SHEETS.issubset(sheets) or SCHEDULE_HEADER not in _headers(sheets["Coordinates"]):
        return []
    return [sheets["Coordinates"], sheets["Flows"].within(Box.parse("A:C"))]


def _lists_places(sheet: Sheet) -> bool:
    return SCHEDULE_HEADER in _headers(sheet) or _headers(sheet) in _PLACE_HEADERS


def _headers(sheet: Sheet) -> list[object]:
    return list(sheet.cells[:1].flat)
