"""Lists of links, logs, and the spelling of numbers."""

import pytest

from tests.inputs.tables.support import FLOWS, LINKS, answers, flows, load, notes, refusal

HEADERS = [
    "Von;Nach;Menge",
    "Von Kostenstelle;Nach Kostenstelle;Anzahl",
    "Quelle;Senke;Transporte pro Tag",
    "De;À;Quantité",
    "Origen;Destino;Cantidad",
    "Da;A;Quantità",
    "Skąd;Dokąd;Ilość",
    "fromDept;toDept;tripsPerDay",
    "Source location;Target location;No. of trips",
    "From area;To area;Loads",
    "Ship from;Ship to;Order qty",
    "Dept 1;Dept 2;Flow",
    "Machine;Next machine;Parts",
    "From;To;Cost",
    "i;j;w",
    "Mistä;Mihin;Määrä",
]
FORMS = {
    "no header": "Saw,Mill,5\nMill,Pack,7",
    "other order": "To,From,Qty\nMill,Saw,5\nPack,Mill,7",
    "index column": ",From,To,Qty\n0,Saw,Mill,5\n1,Mill,Pack,7",
    "empty column": "From,To,,Qty\nSaw,Mill,,5\nMill,Pack,,7",
    "total": LINKS + "Total,,12",
    "total without a name": LINKS + ",,12",
    "footer": LINKS + "\nPrepared by,John\nSource: ERP",
    "period above": "From,01.01.2026,To,31.01.2026\n\n" + LINKS,
    "comment": "# from, to, flow\n" + LINKS,
    "header on each page": "From,To,Qty\nSaw,Mill,5\nFrom,To,Qty\nMill,Pack,7",
    "codes and names": "From,,To,,Qty\nCode,Name,Code,Name,\n1,Saw,2,Mill,5\n2,Mill,3,Pack,7",
    "units under the header": "From,To,Qty\n,,(pcs)\nSaw,Mill,5\nMill,Pack,7",
    "worked-out costs": "From,To,Flow,Distance,Total cost\nSaw,Mill,5,2,10\nMill,Pack,7,3,21",
    "declared separator": "sep=;\nFrom;To;Qty\nSaw;Mill;5\nMill;Pack;7",
    "Markdown": "| From | To | Qty |\n|---|---|---|\n| Saw | Mill | 5 |\n| Mill | Pack | 7 |",
    "a row of units": "From,To,Flow,Unit cost\n,,-,$\nSaw,Mill,5,1\nMill,Pack,7,1",
    "dates from and to": "Valid from,Valid to,Source,Target,Qty\n"
    "2026-01-01,,Saw,Mill,5\n2026-01-01,,Mill,Pack,7",
    "operations from and to": "From op,From WC,To op,To WC,Qty\n10,Saw,20,Mill,5\n20,Mill,30,Pack,7",
    "a list of people below": LINKS + "\nName,Location\nJo,Leeds\nJo,York",
    "case and spaces": "From,To,Qty\nSaw,Mill,5\n MILL ,Pack,7",
}


@pytest.mark.parametrize("header", HEADERS)
def test_header(header):
    assert flows(f"{header}\nSaw;Mill;5\nMill;Pack;7") == FLOWS


@pytest.mark.parametrize("form", FORMS)
def test_form(form):
    assert flows(FORMS[form]) == FLOWS


@pytest.mark.parametrize(
    "log",
    [
        "Date,From,To,Driver\n2026-01-01,Saw,Mill,Jo\n2026-01-01,Saw,Mill,Jo\n2026-01-02,Mill,Pack,Al",
        "Move,Part,From,To\n1,77,Saw,Mill\n2,77,Saw,Mill\n3,78,Mill,Pack",
        "Saw,Mill\nSaw,Mill\nMill,Pack",
    ],
)
def test_log_without_amounts_counts_its_rows(log):
    assert flows(log) == {("Saw", "Mill"): 2, ("Mill", "Pack"): 1}
    assert "each row counts as one move" in notes(log)


def test_outline_with_subtotals():
    outline = "From,To,Qty\nA,B,1\n,C,2\nA Total,,3\nB,C,3\n,D,4\nB Total,,7\nGrand Total,,10"
    assert flows(outline) == {("A", "B"): 1, ("A", "C"): 2, ("B", "C"): 3, ("B", "D"): 4}


def test_numbered_names_come_in_their_order():
    assert load("From,To,Qty\nM10,M2,1\nM2,M1,1").names == ("M1", "M2", "M10")


def test_return_trips_in_a_list_both_count():
    there_and_back = "From,To,Qty\nA,B,4\nB,A,4"
    assert (load(there_and_back).total_weight, load(there_and_back, symmetric="once").total_weight) == (8, 4)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Pack,,3", "cell B4: this row needs a name"),
        ("Pack,Saw,lots", "cell C4: “lots” in column “Qty” is not a number"),
        ("\nDock,Yard,lots\nPack,Saw,3", "“lots”"),
        ("Pack,Saw,NaN", "cell C4"),
        ("Pack,Saw,#N/A", "is a spreadsheet error"),
        ("Pack,#REF!,3", "is an error, not a name"),
        ("Pack,Saw,1,200", "more cells than the header"),
        ("Pack,Saw,1 t\nSaw,Pack,5 kg", "in another unit"),
        ('Pack,Saw,1.5\nSaw,Pack,"2,5"', "does not fit the others"),
        ('"Pack,Saw,1\nSaw,Pack,2', "quotation mark on line 4"),
    ],
)
def test_faulty_row_is_refused(rows, message):
    assert message in refusal(LINKS + rows)


def test_several_columns_of_amounts_are_a_question():
    problems = answers("From,To,Trips,Weight\nA,B,1,20\nB,C,3,40").values()
    assert [problem.total_weight for problem in problems] == [4, 60, 64, 2]


@pytest.mark.parametrize(
    ("text", "totals"),
    [
        ("From,To,Truck\nA,B,7\nA,B,8\nA,B,7", [22, 3]),
        ("From,To,Material\nA,B,5\nB,C,7", [12, 2]),
        ("From,To,Qty,Unit\nA,B,5,t\nB,C,7,kg", [12, 2]),
        ("From,To,Trips,Distance,Cost\nA,B,5,2,10\nB,C,7,1,7", [99, 12]),
    ],
)
def test_doubtful_column_is_a_question(text, totals):
    assert [problem.total_weight for problem in answers(text).values()] == totals


def test_near_twins_and_unused_columns_are_pointed_out():
    said = notes("From,To,Qty,Factor\nCNC-1,CNC_1,5,2")
    assert "different facilities: “CNC-1” and “CNC_1”" in said
    assert "not used: “Factor”" in said


@pytest.mark.parametrize(
    ("spelling", "value"),
    [
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1\u202f234,5", 1234.5),
        ("1'234.5", 1234.5),
        ("1.234.567", 1234567),
        ("12,34,567", 1234567),
        ("0,125", 0.125),
        ("1,5E+03", 1500),
        ("$ 12.50", 12.5),
        ("12,50 €", 12.5),
        ("40 pallets/day", 40),
        ("−3", -3),
        ("(3)", -3),
        ("3-", -3),
        ("50%", 0.5),
    ],
)
def test_spelling_of_a_number(spelling, value):
    assert load(f"From;To;Qty\nA;B;{spelling}").total_weight == value


def test_thousands_or_decimals_is_a_question_unless_another_number_tells():
    doubtful = "From;To;Qty\nA;B;1.200"
    assert [problem.total_weight for problem in answers(doubtful).values()] == [1.2, 1200]
    assert load(doubtful + "\nB;C;0,5").total_weight == 1200.5
    assert load('From,To,Qty\nA,B,"1,200"').total_weight == 1200
