"""Zipped workbooks, unpacked within limits."""

import io
import zipfile
from collections.abc import Iterator

from flp.inputs.tables.source import MAX_UNPACKED_BYTES
from flp.model.errors import InputError

_MAX_PARTS = 5_000
_CHUNK_BYTES = 2**22


class DamagedWorkbookError(Exception):
    """The XML of a workbook is well formed, but lacks a part or holds a value that makes no sense."""


def attribute_number(text: str | int) -> int:
    """A count or a row's number, as an XML attribute gives it."""
    try:
        return int(text)
    except ValueError:
        raise DamagedWorkbookError from None


def open_archive(data: bytes) -> zipfile.ZipFile:
    """The stated sizes can be trusted: `zipfile` stops at them, and then fails its checksum."""
    if data.count(b"PK\x01\x02") > _MAX_PARTS:
        raise InputError(f"It has more than {_MAX_PARTS:,} parts. Copy the table to a new workbook.")
    archive = zipfile.ZipFile(io.BytesIO(data))
    unpacked = sum(part.file_size for part in archive.infolist())
    if unpacked > MAX_UNPACKED_BYTES:
        raise InputError(
            f"It unpacks to {unpacked / 2**20:,.0f} MB, and the limit is {MAX_UNPACKED_BYTES // 2**20} MB. "
            "Save the table alone, or as CSV."
        )
    if any(
        part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in archive.infolist()
    ):
        raise InputError("It is packed in a way that no spreadsheet uses.")
    return archive


def chunks(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    with archive.open(part) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            if b"<!DOCTYPE" in chunk and b"<!ENTITY" in chunk:
                raise InputError("It defines XML entities, which no spreadsheet does.")
            yield chunk
