"""Planners' files, read by their content.

Bytes become sheets (`formats`), tables are found on them (`finding`) and read (`content`), and what they
hold is put together by name (`joining`).
"""

from flp.inputs.tables.content.site import Site
from flp.inputs.tables.flags import parse_options
from flp.inputs.tables.formats.opening import sheet_names
from flp.inputs.tables.joining.context import Context
from flp.inputs.tables.kinds import KINDS, ROLES
from flp.inputs.tables.options import REL_WEIGHTS, AmbiguityError, ReadOptions, Scoped
from flp.inputs.tables.reader import Reading, read
from flp.inputs.tables.source import MAX_FILE_BYTES, MAX_ROWS, Source
from flp.inputs.tables.table import TableUse
from flp.inputs.tables.templates import TEMPLATES, Template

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
