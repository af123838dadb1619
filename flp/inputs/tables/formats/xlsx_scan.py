"""A look through a workbook's XML before Calamine loads it.

Calamine allocates the whole rectangle around a sheet's cells and a copy of each shared string that they
use, so both are measured first. It shows errors and uncalculated formulas as empty cells, which would
count as zero, and says nothing of hidden rows. So every row that is not plainly in order is parsed here.
"""

import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from operator import itemgetter
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from flp.inputs.tables.formats.archive import DamagedWorkbookError, attribute_number, chunks
from flp.inputs.tables.numbers import UNCALCULATED
from flp.inputs.tables.sheet import column_number
from flp.inputs.tables.source import check_extent, check_rows
from flp.model.errors import InputError

_PREFIX = re.compile(rb"(</?)\w+:")
_USUAL_CELL = re.compile(rb'<c r="([A-Z]{1,3}+)(\d{1,7}+)"[^<>]*+(?<!/)>')
_ANY_CELL = re.compile(rb"""<c\s(?:[^<>]*?\s)?r\s*=\s*["']([A-Za-z]{1,9})(\d{1,12})["'][^<>]*(?<!/)>""")
_RESULT = rb"[^<]*(?:</f>\s*)?<v>(?!0<)[^<]"
_CALCULATED, _DOUBTFUL = (re.compile(rb"<f[\s>/](?%s%s)" % (test, _RESULT)) for test in (b"=", b"!"))
_MARKS = (b'"e"', b"'e'", b'hidden="1', b'hidden="t', b"hidden='")
_SHARED_USE = re.compile(rb"""t=["']s["'][^<>]*>\s*<v>(\d{1,9})""")
_LONG_STRING = 100  # bytes; counting the uses of shorter ones would slow every workbook
_MAX_STRINGS = 2_000_000
_MAX_ELEMENT_BYTES = 2**24


class SheetScan:
    """What the XML of one sheet shows. A sheet that is past the limits is refused.

    faults: the text for each cell that has no value. zeros: the formulas whose stored result is 0.
    text:   the bytes that its long shared strings take once they are copied.
    """

    def __init__(self, archive: zipfile.ZipFile, part: str, long_strings: dict[bytes, int]) -> None:
        self.height = self.width = self.rows = self.text = self._ended_rows = 0
        self.faults: dict[tuple[int, int], str] = {}
        self.zeros: list[tuple[int, int]] = []
        self.hidden_rows: list[int] = []
        self.is_calculated = False
        for xml in _whole_elements(archive, part, b"</row>"):
            self._measure(xml)
            uses = Counter(_SHARED_USE.findall(xml) if long_strings else ())
            self.text += sum(long_strings.get(number, 0) * count for number, count in uses.items())
            self.is_calculated |= _holds(xml, b"<f") and bool(_CALCULATED.search(xml))
            if _needs_parsing(xml):
                self._add_rows(xml)
            self._ended_rows += xml.count(b"</row>")

    def _add_rows(self, xml: bytes) -> None:
        for number, row in enumerate(xml.split(b"</row>")[:-1]):
            if _needs_parsing(row):
                self._add_row(_parsed(row[row.rfind(b"<row") :] + b"</row>"), self._ended_rows + number)

    def _measure(self, xml: bytes) -> None:
        found, cells = _USUAL_CELL.findall(xml), xml.count(b"</c>")
        if len(found) != cells:
            found = _ANY_CELL.findall(xml)
        rows = set(map(itemgetter(1), found))
        columns = set(map(itemgetter(0), found))
        self.rows += len(rows)
        self.width = max([self.width, *(column_number(column.decode()) + 1 for column in columns)])
        if len(found) < cells:  # a cell without an address follows the one before
            self.rows += xml.count(b"</row>")
            check_rows(self.rows)
            rows.update(re.findall(rb"""<row\s[^<>]*?r=["'](\d{1,12})""", xml), [b"%d" % self.rows])
            self.width = max(self.width, *(row.count(b"<c") for row in xml.split(b"</row>")))
        self.height = max([self.height, *map(int, rows)])
        check_rows(self.rows)
        check_extent(self.height, self.width)

    def _add_row(self, row: Element, rank: int) -> None:
        number, column = attribute_number(row.get("r", rank + 1)) - 1, -1
        if row.get("hidden") in ("1", "true"):
            self.hidden_rows.append(number)
        for cell in row:
            letters = cell.get("r", "").rstrip("0123456789")
            column = column_number(letters) if letters else column + 1
            if number < 0 or column < 0:
                raise DamagedWorkbookError
            value, is_formula = cell.findtext("v"), cell.find("f") is not None
            if cell.get("t") == "e":
                self.faults[number, column] = value or "#N/A"
            elif is_formula and value == "0":
                self.zeros.append((number, column))
            elif is_formula and (
                value or cell.find("is") is not None or (value, cell.get("t")) == ("", "str")
            ):
                self.is_calculated = True
            elif is_formula:
                self.faults[number, column] = UNCALCULATED


def _needs_parsing(xml: bytes) -> bool:
    return _holds(xml, *_MARKS) or (_holds(xml, b"<f") and bool(_DOUBTFUL.search(xml)))


def _holds(xml: bytes, *marks: bytes) -> bool:
    """Looking for one byte is far quicker than for several, and plain rows have few kinds of byte."""
    return any(all(byte in xml for byte in mark) and mark in xml for mark in marks)


def _parsed(xml: bytes) -> Element:
    """The element, without regard to namespaces, which are declared outside this piece."""
    builder, parser = TreeBuilder(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler = builder.data
    parser.Parse(xml, True)
    return builder.close()


def long_strings(archive: zipfile.ZipFile) -> dict[bytes, int]:
    """The length of each long shared string, by its number."""
    lengths, count = {}, 0
    for part in (part for part in archive.namelist() if part.lower().endswith("sharedstrings.xml")):
        for xml in _whole_elements(archive, part, b"</si>"):
            if count + xml.count(b"<si") > _MAX_STRINGS:
                raise InputError(
                    f"It holds more than {_MAX_STRINGS:,} texts. Save the table alone, or as CSV."
                )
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
        if _holds(xml, b":" + closing[2:], b":c>"):
            xml = _PREFIX.sub(rb"\1", xml)
        whole, mark, rest = xml.rpartition(closing)
        if len(rest) > _MAX_ELEMENT_BYTES:
            raise InputError("One of its rows or texts is too large. Save the table alone, or as CSV.")
        yield whole + mark
    yield rest
