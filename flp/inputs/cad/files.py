"""Which files are drawings or pictures, and how large they may be."""

import re
from collections.abc import Mapping, Sequence
from pathlib import PurePath
from typing import NamedTuple

from flp.model.errors import InputError

MAX_BYTES = 20 * 2**20  # of what is read; a window may be cut from a larger DXF file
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


class DrawingFlags(NamedTuple):
    """What the command line or `flp.load` says about a drawing."""

    layers: str | Mapping[str, str] | None = None
    room: str | None = None
    window: str | Sequence[float] | None = None
    outline: str | int | None = None


class TooLargeError(InputError):
    """A drawing that is over a limit as a whole. A window of it may be within it."""

    def __init__(self, excess: str) -> None:
        super().__init__(
            f"{excess} Mark the part that is the plan (--window), or save a copy with only that."
        )
        self.excess = excess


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
    is_text_dxf = SIGNATURES[DXF].match(data[:4096]) and not data.startswith(BINARY_DXF)
    if len(data) > MAX_BYTES and not is_text_dxf:
        raise InputError(
            f"{name} has {len(data) / 2**20:,.1f} MB, and the limit for a drawing is "
            f"{MAX_BYTES // 2**20} MB. Save a copy with only the floor that you plan."
        )
