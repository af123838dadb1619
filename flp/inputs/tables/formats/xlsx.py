"""Excel workbooks."""

import datetime
import io
import zipfile
from collections import deque
from functools import lru_cache
from itertools import chain
from pathlib import PurePosixPath
from xml.etree import ElementTree

import numpy as np
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from flp.inputs.tables.formats.archive import DamagedWorkbookError, chunks
from flp.inputs.tables.formats.xlsx_scan import SheetScan, long_strings
from flp.inputs.tables.numbers import UNCALCULATED
from flp.inputs.tables.sheet import Box, Cell, Sheet, grid_of
from flp.inputs.tables.source import MAX_CELLS, MAX_SHEETS, MAX_UNPACKED_BYTES, check_extent
from flp.model.errors import InputError

_MAX_INDEX_BYTES = 2**23
_PLAUSIBLE_ZEROS = 2  # formulas that may all give 0; more would trust a workbook that was never calculated


def read_xlsx(data: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    parts = sheet_parts(archive)
    if len(parts) > MAX_SHEETS:
        raise InputError(f"It has more than {MAX_SHEETS} sheets, the limit.")
    for part in set(archive.namelist()) - set(parts.values()):
        if not part.lower().endswith("sharedstrings.xml"):
            deque(chunks(archive, part), 0)  # proves that its stated size is true
    scans, faults = _scans(archive, parts)
    zeros = sum(len(scan.zeros) for scan in scans.values())
    settings = _parse(archive, "xl/workbook.xml").find("{*}calcPr")
    is_pending = settings is not None and settings.get("fullCalcOnLoad") in ("1", "true")
    # Programs that write formulas without working them out store 0 for every one.
    trusts_zeros = any(scan.is_calculated for scan in scans.values()) or (
        zeros <= _PLAUSIBLE_ZEROS and not is_pending
    )
    sheets = []
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
        for entry in (entry for entry in workbook.sheets_metadata if entry.typ == SheetTypeEnum.WorkSheet):
            hidden = entry.visible != SheetVisibleEnum.Visible
            if entry.name in faults:
                sheets.append(Sheet(grid_of([]), entry.name, hidden=hidden, fault=faults[entry.name]))
                continue
            if entry.name not in scans:
                raise DamagedWorkbookError
            worksheet, scan = workbook.get_sheet_by_name(entry.name), scans[entry.name]
            unknown = dict.fromkeys(() if trusts_zeros else scan.zeros, UNCALCULATED) | scan.faults
            cells = _with_faults(_cells(worksheet), unknown)
            merged = (
                Box(*start, end[0] + 1, end[1] + 1) for start, end in worksheet.merged_cell_ranges or []
            )
            sheets.append(Sheet.merging(cells, entry.name, merged, scan.hidden_rows, hidden))
    return sheets


def _scans(archive: zipfile.ZipFile, parts: dict[str, str]) -> tuple[dict[str, SheetScan], dict[str, str]]:
    """The scans of the sheets that can be loaded, and why the others cannot."""
    strings = long_strings(archive)
    scans = {}
    faults = {}
    cells = 0
    text = 0
    for name, part in parts.items():
        try:
            scan = SheetScan(archive, part, strings)
            if cells + scan.height * scan.width > MAX_CELLS or text + scan.text > MAX_UNPACKED_BYTES:
                raise InputError("The sheets together are past the limits. Save the table alone, or as CSV.")
            scans[name], cells, text = scan, cells + scan.height * scan.width, text + scan.text
        except InputError as error:
            faults[name] = str(error)
    return scans, faults


def _cells(worksheet: CalamineSheet) -> np.ndarray:
    rows = worksheet.to_python(skip_empty_area=False)
    convert = lru_cache(maxsize=None, typed=True)(_cell)  # so that equal cells share one value
    cells = np.fromiter(map(convert, chain.from_iterable(rows)), dtype=object)
    return cells.reshape(len(rows), len(rows[0]) if rows else 0)


def _with_faults(cells: np.ndarray, faults: dict[tuple[int, int], str]) -> np.ndarray:
    if not faults:
        return cells
    shape = np.maximum(cells.shape, np.max(list(faults), axis=0) + 1).tolist()
    check_extent(*shape)
    grown = np.full(shape, "", dtype=object)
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
    parts = {}
    for sheet in _parse(archive, "xl/workbook.xml").iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
        if not link:
            continue
        if link not in targets or "name" not in sheet.attrib:
            raise DamagedWorkbookError
        path = str(PurePosixPath("/xl", targets[link]))
        parts[sheet.attrib["name"]] = path.lstrip("/").replace("xl/xl/", "xl/")
    return parts


def _parse(archive: zipfile.ZipFile, part: str) -> ElementTree.Element:
    if archive.getinfo(part).file_size > _MAX_INDEX_BYTES:
        raise InputError("Its list of sheets is too large. Copy the table to a new workbook.")
    return ElementTree.fromstring(b"".join(chunks(archive, part)))
