"""Which files are drawings or pictures, and how large they may be."""

import re
from pathlib import PurePath

from flp.model.errors import InputError

MAX_BYTES = 20 * 2**20
MAX_ENTITIES = 100_000  # with every block counted as often as it is inserted
MAX_POINTS = 2_000_000  # once curves are flattened
MAX_NESTING = 30
MAX_PIXELS = 50_000_000

DXF, DWG, PICTURE, PDF = "dxf", "dwg", "picture", "pdf"
BINARY_DXF = b"AutoCAD Binary DXF"
SIGNATURES = {
    DXF: re.compile(rb"(\xef\xbb\xbf)?\s*(999\s*\n.*\n\s*)*0\s*\nSECTION|" + BINARY_DXF),
    DWG: re.compile(rb"AC10\d\d\x00"),
    PICTURE: re.compile(rb"\x89PNG|\xff\xd8\xff"),
    PDF: re.compile(rb"%PDF-"),
}
EXTENSIONS = {".dxf": DXF, ".dwg": DWG, ".png": PICTURE, ".jpg": PICTURE, ".jpeg": PICTURE, ".pdf": PDF}


def kind_of(name: str, data: bytes) -> str | None:
    """By its content, or else by its name. None for any other file."""
    kinds = (kind for kind, signature in SIGNATURES.items() if signature.match(data[:4096]))
    return next(kinds, EXTENSIONS.get(PurePath(name).suffix.lower()))


def check_file(name: str, data: bytes) -> None:
    if kind_of(name, data) == DWG:
        raise InputError(
            f"{name} is a DWG file, which only CAD programs read. Open it in yours, choose Save As or "
            "Export, pick the type DXF, and use that file."
        )
    if len(data) > MAX_BYTES:
        raise InputError(
            f"{name} has {len(data) / 2**20:,.1f} MB, and the limit for a drawing is "
            f"{MAX_BYTES // 2**20} MB. Save a copy with only the floor that you plan."
        )
