"""Planners' files, read by their content.

Bytes become sheets (`formats`), tables are found on them (`finding`) and read (`content`), and what they
hold is put together by name (`joining`).
"""

from flp.reading.content.site import Site
from flp.reading.flags import parse_options
from flp.reading.formats.opening import sheet_names
from flp.reading.joining.assembly import Context
from flp.reading.kinds import KINDS, ROLES
from flp.reading.options import REL_WEIGHTS, AmbiguityError, ReadOptions, Scoped
from flp.reading.reader import Reading, read
from flp.reading.source import MAX_FILE_BYTES, MAX_ROWS, Source
from flp.reading.table import TableUse
from flp.reading.templates import TEMPLATES, Template

__all__ = [
    "KINDS",
    "MAX_FILE_BYTES",
    "MAX_ROWS",
    "REL_WEIGHTS",
    "ROLES",
    "TEMPLATES",
    "AmbiguityError",
    "Context",
    "ReadOptions",
    "Reading",
    "Scoped",
    "Site",
    "Source",
    "TableUse",
    "Template",
    "parse_options",
    "read",
    "sheet_names",
]
