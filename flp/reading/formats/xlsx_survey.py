"""A look through a workbook's XML before Calamine loads it.

Calamine allocates the whole rectangle around a sheet's cells and a copy of each shared string that they
use, so both are measured first. It also shows errors and uncalculated formulas as empty cells, which
would count as zero, so those are picked out here.
"""

import re
import zipfile
from collections import Counter
from collections.abc import Iterator, Sequence
from operator import itemgetter
from typing import TypeAlias

from flp.model.errors import InputError
from flp.reading.formats.archive import chunks
from flp.reading.numbers import UNCALCULATED
from flp.reading.sheet import column_number
from flp.reading.source import MAX_CELLS, MAX_UNPACKED_BYTES, check_extent, check_rows

Faults: TypeAlias = dict[tuple[int, int], str]

_PREFIX = re.compile(rb"(</?)\w+:")
_USUAL_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"[^<>]*(?<!/)>')
_ANY_CELL = re.compile(rb"""<c\s(?:[^<>]*?\s)?r\s*=\s*["']([A-Za-z]{1,9})(\d{1,12})["'][^<>]*(?<!/)>""")
_ERROR = re.compile(rb'<c r="([A-Z]+)(\d+)"[^<>]* t="e"[^<>/]*>(?:<f[^<>]*/>|<f[^<]*</f>)?(?:<v>([^<]*))?')
_FORMULA = re.compile(rb'<c r="([A-Z]+)(\d+)"([^<>]*)>(?:<f[^<>]*/>|<f[^<]*</f>)(?:<v>([^<]*))?')
_SHARED_USE = re.compile(rb"""t=["']s["'][^<>]*>\s*<v>(\d{1,9})""")
_LONG_STRING = 100
_MAX_STRINGS = 2_000_000


def survey(archive: zipfile.ZipFile, sheets: Sequence[str]) -> dict[str, Faults]:
    """Refuse a workbook that is past the limits, and return each sheet's cells that have no value."""
    long_strings: dict[bytes, int] = {}
    for part in archive.namelist():
        if part.lower().endswith("sharedstrings.xml"):
            long_strings |= _long_strings(archive, part)
        elif part not in sheets:
            for _ in chunks(archive, part):  # proves that its stated size is true
                pass
    surveys = {part: _SheetSurvey(long_strings) for part in sheets}
    cells = text = 0
    for part in sheets:
        sheet = surveys[part]
        for xml in _whole_elements(archive, part, b"</row>"):
            sheet.add(xml)
            if cells + sheet.height * sheet.width > MAX_CELLS or text + sheet.text > MAX_UNPACKED_BYTES:
                raise InputError("Its sheets together are past the limits. Save the table alone, or as CSV.")
        cells += sheet.height * sheet.width
        text += sheet.text
    return {part: sheet.faults() for part, sheet in surveys.items()}


class _SheetSurvey:
    def __init__(self, long_strings: dict[bytes, int]) -> None:
        self.long_strings = long_strings
        self.height = self.width = self.rows = self.text = 0
        self.errors: Faults = {}
        self.zeros: Faults = {}
        self.calculated = False

    def add(self, xml: bytes) -> None:
        found = _USUAL_CELL.findall(xml)
        if len(found) != xml.count(b"</c>"):
            found = _ANY_CELL.findall(xml)
        rows, columns = set(map(itemgetter(1), found)), set(map(itemgetter(0), found))
        self.rows += len(rows)
        self.height = max([self.height, *map(int, rows)])
        self.width = max([self.width, *(column_number(column.decode()) + 1 for column in columns)])
        if len(found) < xml.count(b"</c>"):
            self._add_unaddressed(xml)
        check_rows(self.rows)
        check_extent(self.height, self.width)
        if self.long_strings:
            uses = Counter(_SHARED_USE.findall(xml))
            self.text += sum(self.long_strings.get(number, 0) * count for number, count in uses.items())
        if b"<f" in xml:
            self._add_formulas(xml)
        if b't="e"' in xml:
            for column, row, text in _ERROR.findall(xml):
                self.errors[_place(row, column)] = text.decode(errors="replace") or "#N/A"

    def faults(self) -> Faults:
        """Programs that write formulas without working them out store 0 for every one."""
        return self.errors if self.calculated or len(self.zeros) < 3 else self.zeros | self.errors

    def _add_unaddressed(self, xml: bytes) -> None:
        """A cell without an address follows the one before."""
        self.rows += xml.count(b"</row>")
        check_rows(self.rows)
        numbers = re.findall(rb"""<row\s[^<>]*?r=["'](\d{1,12})""", xml)
        self.height = max([self.height, self.rows, *map(int, numbers)])
        self.width = max(self.width, *(row.count(b"<c") for row in xml.split(b"</row>")))

    def _add_formulas(self, xml: bytes) -> None:
        for column, row, attributes, value in _FORMULA.findall(xml):
            if value == b"0":
                self.zeros[_place(row, column)] = UNCALCULATED
            elif value or b't="str"' in attributes:
                self.calculated = True
            else:
                self.errors[_place(row, column)] = UNCALCULATED


def _place(row: bytes, column: bytes) -> tuple[int, int]:
    return int(row) - 1, column_number(column.decode())


def _long_strings(archive: zipfile.ZipFile, part: str) -> dict[bytes, int]:
    lengths, count = {}, 0
    for xml in _whole_elements(archive, part, b"</si>"):
        if count + xml.count(b"<si") > _MAX_STRINGS:
            raise InputError(f"It holds more than {_MAX_STRINGS:,} texts. Save the table alone, or as CSV.")
        for item in xml.split(b"<si")[1:]:
            if len(item) > _LONG_STRING:
                lengths[b"%d" % count] = len(item)
            count += 1
    return lengths


def _whole_elements(archive: zipfile.ZipFile, part: str, closing: bytes) -> Iterator[bytes]:
    """The part in pieces that each end with a closing tag, without namespace prefixes."""
    rest = b""
    for chunk in chunks(archive, part):
        xml = rest + chunk
        if b":" + closing[2:] in xml or b":c>" in xml:
            xml = _PREFIX.sub(rb"\1", xml)
        whole, mark, rest = xml.rpartition(closing)
        if len(rest) > 2**24:
            raise InputError("One of its rows or texts is too large. Save the table alone, or as CSV.")
        yield whole + mark
    yield rest
