"""Any file to sheets, by its content and never by its extension."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from flp.inputs.failures import is_raised_by
from flp.inputs.tables.formats.archive import DamagedWorkbookError, open_archive
from flp.inputs.tables.formats.decoding import decode
from flp.inputs.tables.formats.delimited import read_delimited
from flp.inputs.tables.formats.json_tables import read_json
from flp.inputs.tables.formats.markup import read_markup
from flp.inputs.tables.formats.ods import read_ods
from flp.inputs.tables.formats.xls import read_xls
from flp.inputs.tables.formats.xlsx import read_xlsx, sheet_parts
from flp.inputs.tables.sheet import Sheet
from flp.inputs.tables.source import MAX_FILE_BYTES, Source
from flp.model.errors import InputError

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_JSON = re.compile(r'\s*(\{\s*["}]|\[\s*[\[{\]])')
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|!--|html|body|div|h\d|table|meta|head|style)", re.IGNORECASE)
_PARSERS = ("zipfile", "xml", "xlrd", "python_calamine", "pyo3_runtime")  # the last is that of a Rust panic


def open_sheets(source: Source, encoding: str | None, notes: list[str]) -> list[Sheet]:
    try:
        sheets = [sheet for sheet in _sheets(source, encoding, notes) if sheet.fault or sheet.filled.any()]
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None
    if not sheets:
        raise InputError(f"{source.name} holds no table: it is empty.")
    return [replace(sheet, file=source.name) for sheet in sheets]


def sheet_names(source: Source) -> list[str]:
    """The sheets that a workbook offers; none if it is no workbook, or cannot be opened."""
    try:
        if source.data.startswith(_ZIP) and b"xl/workbook.xml" in source.data:
            with _refusing_damage(), open_archive(source.data) as archive:
                return list(sheet_parts(archive))  # without loading its cells a second time
        is_workbook = source.data.startswith((_ZIP, _COMPOUND))
        return [sheet.name for sheet in open_sheets(source, None, [])] if is_workbook else []
    except InputError:  # reading the same file reports what is wrong with it
        return []


def _sheets(source: Source, encoding: str | None, notes: list[str]) -> list[Sheet]:
    if len(source.data) > MAX_FILE_BYTES:
        raise InputError(f"It is larger than {MAX_FILE_BYTES // 2**20} MB, the limit for one file.")
    if source.data.startswith((_ZIP, _COMPOUND)):
        return _workbook(source.data)
    if source.data.startswith(b"%PDF"):
        raise InputError("It is a PDF. Copy its table into a spreadsheet, or paste the cells.")
    text, guessed = decode(source.data, encoding)
    if guessed:
        notes.append(
            f"{source.name} is not UTF-8 and was read as {guessed}; set the encoding if names look wrong."
        )
    if text.lstrip().startswith("```"):  # copied from a chat or a README
        text = re.sub(r"(?m)^[ \t]*```\w*[,;\t]*", "", text)
    if _MARKUP.match(text):
        return read_markup(text)
    if not _JSON.match(text):
        return [read_delimited(text)]
    try:
        return read_json(text)
    except RecursionError:
        raise InputError("The JSON is nested too deeply to be a table.") from None


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # parsers fail in many ways, and a Rust panic is not even an Exception
        if isinstance(error, DamagedWorkbookError) or is_raised_by(error, *_PARSERS):
            raise InputError("The workbook is damaged or protected. Open it and save a new copy.") from error
        raise


@_refusing_damage()
def _workbook(data: bytes) -> list[Sheet]:
    if data.startswith(_COMPOUND):
        return read_xls(data)
    with open_archive(data) as archive:
        if "xl/workbook.xml" in archive.namelist():
            return read_xlsx(data, archive)
        if "content.xml" in archive.namelist():
            return read_ods(archive)
    raise InputError("It is an archive, but not an xlsx or ods workbook. Save the table as xlsx or CSV.")
