"""Planners' files, read by their content.

Bytes become sheets (`formats`), tables are found on them (`finding`) and read (`content`), and what they
hold is put together by name (`joining`).
"""

from flp.io.reading.flags import parse_options
from flp.io.reading.formats.opening import sheet_names
from flp.io.reading.options import KINDS, REL_WEIGHTS, ROLES, AmbiguityError, ReadOptions, Scoped
from flp.io.reading.reader import Reading, read
from flp.io.reading.source import MAX_FILE_BYTES, MAX_ROWS, Source
from flp.io.reading.table import TableUse
from flp.io.reading.templates import TEMPLATES, Template

__all__ = [
    "KINDS",
    "MAX_FILE_BYTES",
    "MAX_ROWS",
    "REL_WEIGHTS",
    "ROLES",
    "TEMPLATES",
    "AmbiguityError",
    "ReadOptions",
    "Reading",
    "Scoped",
    "Source",
    "TableUse",
    "Template",
    "parse_options",
    "read",
    "sheet_names",
]
