"""Excel workbooks."""

import datetime
import io
import zipfile
from functools import lru_cache
from pathlib import PurePosixPath
from xml.etree import ElementTree

import numpy as np
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from flp.model.errors import InputError
from flp.reading.formats.archive import chunks
from flp.reading.formats.xlsx_survey import Faults, survey
from flp.reading.sheet import Box, Cell, Sheet, fill_merged, grid_of
from flp.reading.source import MAX_SHEETS

_MAX_INDEX_BYTES = 2**23


def read_xlsx(data: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    parts = sheet_parts(archive)
    if len(parts) > MAX_SHEETS:
        raise InputError(f"It has more than {MAX_SHEETS} sheets, the limit.")
    faults = survey(archive, list(parts.values()))
    sheets = []
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
        for entry in workbook.sheets_metadata:
            if entry.typ != SheetTypeEnum.WorkSheet:
                continue
            worksheet = workbook.get_sheet_by_name(entry.name)
            cells = _with_faults(grid_of(_rows(worksheet)), faults[parts[entry.name]])
            merged = worksheet.merged_cell_ranges or []
            fill_merged(cells, (Box(*start, end[0] + 1, end[1] + 1) for start, end in merged))
            sheets.append(Sheet(cells, entry.name, hidden=entry.visible != SheetVisibleEnum.Visible))
    return sheets


def _rows(worksheet: CalamineSheet) -> list[tuple[Cell, ...]]:
    convert = lru_cache(maxsize=None, typed=True)(_cell)  # so that equal cells share one value
    return [tuple(map(convert, row)) for row in worksheet.to_python(skip_empty_area=False)]


def _with_faults(cells: np.ndarray, faults: Faults) -> np.ndarray:
    if not faults:
        return cells
    grown = np.full(np.maximum(cells.shape, np.max(list(faults), axis=0) + 1), "", dtype=object)
    grown[: cells.shape[0], : cells.shape[1]] = cells
    for place, text in faults.items():
        grown[place] = text
    return grown


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return float(value)
    return value.isoformat() if isinstance(value, datetime.date) else str(value)


def sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """For each sheet's name, the file in the archive that holds it."""
    targets = {
        link.get("Id"): link.get("Target", "") for link in _parse(archive, "xl/_rels/workbook.xml.rels")
    }
    return {
        sheet.attrib["name"]: str(PurePosixPath("/xl", targets[value])).lstrip("/").replace("xl/xl/", "xl/")
        for sheet in _parse(archive, "xl/workbook.xml").iterfind("{*}sheets/{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id") and value
    }


def _parse(archive: zipfile.ZipFile, part: str) -> ElementTree.Element:
    if archive.getinfo(part).file_size > _MAX_INDEX_BYTES:
        raise InputError("Its list of sheets is too large. Copy the table to a new workbook.")
    return ElementTree.fromstring(b"".join(chunks(archive, part)))
