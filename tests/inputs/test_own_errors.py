"""A mistake in our own code is never reported as a fault of the user's file."""

import pytest

from flp.inputs.cad.dxf import read_dxf
from flp.inputs.tables import Source, sheet_names
from tests.inputs.cad import drafting
from tests.inputs.tables.support import CHART, LINKS, load, ods, refusal, repacked, rows_of, xls, xlsx

ROWS = rows_of(CHART)
READINGS = {
    "tables.reader.choose_tables": lambda: load(LINKS),
    "tables.formats.delimited._swallows_rows": lambda: load('From,To,Qty\n"Saw\nroom",Mill,5\n'),
    "tables.formats.xlsx._cell": lambda: load(xlsx(Data=ROWS)),
    "tables.formats.xls._cell": lambda: load(xls(Data=ROWS)),
    "tables.formats.ods.check_extent": lambda: load(ods(Data=ROWS)),
    "tables.formats.opening.sheet_parts": lambda: sheet_names(Source("a", xlsx(Data=ROWS))),
    "cad.dxf._as_text": lambda: read_dxf("a", drafting.tidy().saved()),
    "cad.dxf._layers": lambda: read_dxf("a", drafting.tidy().saved()),
    "cad.entities._flattened": lambda: read_dxf("a", drafting.tidy().saved()),
}


@pytest.mark.parametrize("error", [IndexError, ValueError])
@pytest.mark.parametrize("function", READINGS)
def test_our_own_mistake_is_not_blamed_on_the_file(monkeypatch, function, error):
    def mistaken(*_):
        raise error("our mistake")

    monkeypatch.setattr(f"flp.inputs.{function}", mistaken)
    with pytest.raises(error, match=r"^our mistake$"):
        READINGS[function]()


@pytest.mark.parametrize(
    ("write", "part", "old", "new"),
    [
        (ods, "content.xml", b'office:value="5.0"', b'office:value="five"'),
        (ods, "content.xml", b"<table:table-row", b'<table:table-row table:number-rows-repeated="x"'),
        (ods, "content.xml", b"UTF-8", b"UTF-9"),
        (xlsx, "xl/workbook.xml", b'"rId1"', b'"rId9"'),
        (xlsx, "xl/worksheets/sheet1.xml", b'<row r="2"', b'<row hidden="1" r="x"'),
    ],
)
def test_a_workbook_with_senseless_values_is_damaged(write, part, old, new):
    data = repacked(write(Data=ROWS), part, lambda xml: xml.replace(old, new))
    assert "The workbook is damaged" in refusal(data)
