"""Workbooks of Excel 97 to 2003. Unlike Calamine, xlrd keeps error cells and allocates only what is used."""

import io

import xlrd  # type: ignore[import-untyped]

from flp.inputs.tables.sheet import Box, Cell, Sheet, grid_of
from flp.inputs.tables.source import MAX_SHEETS, check_extent
from flp.model.errors import InputError


def read_xls(data: bytes) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError("It is protected by a password. Save a copy without one.")
    sheets, total = [], 0
    with xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), ragged_rows=True, on_demand=True, formatting_info=True
    ) as book:
        if book.nsheets > MAX_SHEETS:
            raise InputError(f"It has more than {MAX_SHEETS} sheets, the limit.")
        for sheet in book:
            check_extent(sheet.nrows + total // max(sheet.ncols, 1), sheet.ncols)
            total += sheet.nrows * sheet.ncols
            cells = grid_of([[_cell(cell, book.datemode) for cell in row] for row in sheet.get_rows()])
            merged = (Box(top, left, bottom, right) for top, bottom, left, right in sheet.merged_cells)
            hidden_rows = [number for number, row in sheet.rowinfo_map.items() if row.hidden]
            sheets.append(Sheet.merging(cells, sheet.name, merged, hidden_rows, bool(sheet.visibility)))
    return sheets


def _cell(cell: xlrd.sheet.Cell, date_mode: int) -> Cell:
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER:
            return float(cell.value)
        case xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, date_mode).isoformat()
        case xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        case xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#N/A")
    return str(cell.value).strip()
