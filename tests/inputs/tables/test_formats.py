"""Workbooks, JSON, encodings and the limits."""

import io
import json

import pytest
import xlsxwriter

from flp.inputs.tables import MAX_FILE_BYTES, MAX_ROWS, Source, sheet_names
from flp.inputs.tables.formats import archive
from tests.inputs.tables.support import (
    CHART,
    FLOWS,
    LINKS,
    excel_workbook,
    flows,
    load,
    notes,
    ods,
    refusal,
    repacked,
    rows_of,
    saved,
    xls,
    xlsx,
)

SHEET = "xl/worksheets/sheet1.xml"
RECORDS = [{"from": "Saw", "to": "Mill", "qty": 5}, {"from": "Mill", "to": "Pack", "qty": 7}]
NAMES, MATRIX = ["Saw", "Mill", "Pack"], [[0, 5, 0], [0, 0, 7], [0, 0, 0]]
JSON_FORMS = {
    "records": RECORDS,
    "records in an envelope": {"title": "Shop", "data": {"flows": RECORDS}},
    "rows": [["Saw", "Mill", 5], ["Mill", "Pack", 7]],
    "columns": {"from": ["Saw", "Mill"], "to": ["Mill", "Pack"], "flow": [5, 7]},
    "data frame": {
        "from": {"0": "Saw", "1": "Mill"},
        "to": {"0": "Mill", "1": "Pack"},
        "flow": {"0": 5, "1": 7},
    },
    "nested": {"Saw": {"Mill": 5}, "Mill": {"Pack": 7}},
    "nested with areas": {"flows": {"Saw": {"Mill": 5}, "Mill": {"Pack": 7}}, "areas": {"Saw": 1, "Mill": 2}},
    "matrix": {"names": NAMES, "matrix": MATRIX},
    "split data frame": {"columns": NAMES, "index": NAMES, "data": MATRIX},
    "nodes by rank": {
        "nodes": [{"name": name} for name in NAMES],
        "links": [{"source": 0, "target": 1, "value": 5}, {"source": 1, "target": 2, "value": 7}],
    },
    "routings": [
        {"product": "p", "volume": 5, "route": ["Saw", "Mill"]},
        {"product": "q", "volume": 7, "route": ["Mill", "Pack"]},
    ],
}


@pytest.mark.parametrize("form", JSON_FORMS)
def test_json(form):
    assert flows(json.dumps(JSON_FORMS[form])) == FLOWS


def test_json_lines():
    assert flows("\n".join(map(json.dumps, RECORDS))) == FLOWS


def test_json_node_without_links_is_kept():
    assert load(json.dumps({"nodes": [*NAMES, "Office"], "edges": RECORDS})).names == (*NAMES, "Office")


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Säge", "cp1252"), ("Contrôle qualité", "cp1252"), ("Łączenie", "cp1250"), ("Сборочный цех", "cp1251")],
)
def test_legacy_encoding(name, encoding):
    data = f"From;To;Qty\n{name};Dock;5\nDock;{name};2".encode(encoding)
    assert load(data).names[0] == name
    assert encoding in notes(data)


def test_stray_byte_does_not_turn_utf8_into_a_code_page():
    assert "Line 3 is not utf-8" in refusal("From,To\nSäge,Fräse\n".encode() + b"S\xe4ge,Dock")


def test_encoding_can_be_set():
    data = "From;To;Qty\nŘez;Dock;5".encode("cp852")
    assert load(data, encoding="cp852").names[0] == "Řez"
    assert "Line 2 is not utf-8" in refusal(data, encoding="utf-8")


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_workbook_with_several_sheets(write):
    costs = ",Saw,Mill,Pack\nSaw,,2,2\nMill,,,2\nPack,,,"
    data = write(
        Cover=[["Survey"]], Kosten=rows_of(costs), Trips=rows_of(CHART), Space=rows_of("Dept,Area\nSaw,4")
    )
    problem = load(data)
    assert (problem.total_weight, problem.areas) == (24, {"Saw": 4})
    assert flows(data, sheet="trips") == FLOWS
    assert sheet_names(Source("a", data)) == ["Cover", "Kosten", "Trips", "Space"]


def test_sheets_of_flows_are_added_only_when_named():
    data = xlsx(Jan=rows_of(CHART), Feb=rows_of(LINKS))
    assert "“Jan A1:D4” and “Feb A1:C3”" in refusal(data)
    assert load(data, sheet=["Jan", "Feb"]).total_weight == 24


def test_hidden_sheet_is_read_only_when_named():
    workbook = excel_workbook(New=rows_of(CHART), Old=rows_of("From,To,Qty\nA,B,1"))
    workbook["Old"].sheet_state = "hidden"
    assert flows(saved(workbook)) == FLOWS
    assert load(saved(workbook), sheet="Old").names == ("A", "B")


def test_name_merged_over_rows():
    workbook = excel_workbook(Flows=rows_of("From,To,Qty\nSaw,Mill,5\n,Pack,7"))
    workbook["Flows"].merge_cells("A2:A3")
    assert flows(saved(workbook)) == {("Saw", "Mill"): 5, ("Saw", "Pack"): 7}


@pytest.mark.parametrize(
    ("cell", "message"), [("#DIV/0!", "a spreadsheet error"), ("=2+3", "formula with no result")]
)
def test_cell_without_a_value_is_not_zero(cell, message):
    text = refusal(xlsx(Flows=[["", "A", "B"], ["A", 0, 1], ["B", cell, 0]]))
    assert "cell B3" in text
    assert message in text


def test_formulas_stored_as_zero_are_not_zero():
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as workbook:
        sheet = workbook.add_worksheet()
        for number, row in enumerate([["From", "To", "Qty"], *(["A", name, "=2+3"] for name in "BCD")]):
            sheet.write_row(number, 0, row)
    assert "formula with no result" in refusal(stream.getvalue())


def ods_with(rows):
    return repacked(
        ods(Flows=rows_of(LINKS)),
        "content.xml",
        lambda xml: xml.replace(b"</table:table>", rows + b"</table:table>"),
    )


def repeated(cell):
    return (
        b'<table:table-row table:number-rows-repeated="1000000">'
        b'<table:table-cell table:number-columns-repeated="16000" %s/></table:table-row>' % cell
    )


def test_ods_repeats_cost_nothing_when_empty_and_are_refused_when_filled():
    assert flows(ods_with(repeated(b""))) == FLOWS
    assert "the limit" in refusal(ods_with(repeated(b'office:value-type="float" office:value="1"')))


def test_far_cell_is_refused_but_far_formatting_is_not():
    def with_far(cell):
        row = b'<row r="1048576">%s</row></sheetData>' % cell
        return repacked(xlsx(Flows=rows_of(LINKS)), SHEET, lambda xml: xml.replace(b"</sheetData>", row))

    assert "1,048,576 rows and 16,384 columns" in refusal(with_far(b'<c r="XFD1048576"><v>1</v></c>'))
    assert "1,048,576 rows" in refusal(with_far(b"<c t='n' r='XFD1048576'><v>1</v></c>"))
    assert flows(with_far(b'<c r="XFD1048576" s="0"/>')) == FLOWS


def test_workbook_that_unpacks_past_the_limit(monkeypatch):
    monkeypatch.setattr(archive, "MAX_UNPACKED_BYTES", 2**20)
    assert "unpacks to 2 MB" in refusal(
        repacked(xlsx(Flows=rows_of(LINKS)), SHEET, lambda xml: xml + b" " * 2**21)
    )


def test_row_limit():
    assert load("From,To\n" + "A,B\n" * MAX_ROWS).total_weight == MAX_ROWS
    assert "more than 200,000 rows" in refusal("From,To\n" + "A,B\n" * (MAX_ROWS + 1000))


def test_facility_limit():
    def chain(count):
        return "From,To\n" + "".join(f"M{number},M{number + 1}\n" for number in range(1, count))

    assert len(load(chain(1000)).names) == 1000
    assert "1,001 facilities, and the limit is 1,000" in refusal(chain(1001))


UNUSABLE = {
    "it is empty": b" \n\n",
    "larger than 20 MB": b"0" * (MAX_FILE_BYTES + 1),
    "a PDF": b"%PDF-1.7",
    "neither text nor a workbook": b"\x89PNG\r\n\x1a\n\x01\x02\x03",
    "damaged": b"PK\x03\x04 cut short",
    "web page": b"<html><table>",
    "breaks at line 1": b'[{"from": "A",',
    "nested too deeply": b"[" * 100_000,
    "used twice": b'{"A": {"B": 1, "B": 2}}',
    "record 1: “NaN”": b'[{"from": "A", "to": "B", "qty": NaN}]',
    "no table of flows": b"Dear Sam,\nthe figures follow tomorrow.",
}


@pytest.mark.parametrize("message", UNUSABLE)
def test_unusable_file(message):
    assert message in refusal(UNUSABLE[message])
