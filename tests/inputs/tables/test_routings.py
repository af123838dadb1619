"""Product routings in their four forms."""

import pytest

from tests.inputs.tables.support import answers, flows, load, notes, refusal

FLOWS = {("Saw", "Mill"): 5, ("Mill", "Pack"): 12}
ROUTES = "Part,Route\nP1,Saw>Mill>Pack\nP2,Mill>Pack\n"
FORMS = {
    "no header": "P1,5,Saw>Mill>Pack\nP2,7,Mill>Pack",
    "route spilling over": "Product,Qty,Route\nP1,5,Saw,Mill,Pack\nP2,7,Mill,Pack",
    "mixed separators": "Part,Qty,Route\nP1,5,Saw > Mill > Pack\nP2,7,Mill-Pack",
    "called a flow": "Part,Product flow,Weekly production\nP1,Saw-Mill-Pack,5\nP2,Mill-Pack,7",
    "called a sequence": "Part,Processing sequence,Quantity per day\nP1,Saw-Mill-Pack,5\nP2,Mill-Pack,7",
    "batches": "Part,Qty,Batch size,Route\nP1,50,10,Saw>Mill>Pack\nP2,14,2,Mill>Pack",
    "numbered columns": "Part,Volume,1,2,3\nP1,5,Saw,Mill,Pack\nP2,7,Mill,Pack,",
    "times between steps": "Part,Qty,Op 10,Time 10,Op 20,Time 20,Op 30\n"
    "P1,5,Saw,2,Mill,3,Pack\nP2,7,Mill,1,Pack,2,",
    "products by machines": "Part,Volume,Pack,Saw,Mill\nP1,5,3,1,2\nP2,7,2,,1",
    "SAP": "Material;Vorgang;Arbeitsplatz;Rüstzeit;Menge\n1;0010;Saw;3;5\n1;0100;Pack;3;5\n1;0020;Mill;3;5\n"
    "2;0010;Mill;3;7\n2;0020;Pack;4;7",
    "product written once": "Part,Seq,Machine,Qty\nP1,1,Saw,5\n,2,Mill,\n,3,Pack,\nP2,1,Mill,7\n,2,Pack,",
    "no operation numbers": "Part,Operation,Qty\nP1,Saw,5\nP1,Mill,5\nP1,Pack,5\nP2,Mill,7\nP2,Pack,7",
    "scans in time": "Job,Time,Station,Qty\nJ1,2026-01-02 08:00,Mill,5\nJ2,2026-01-01 10:00,Mill,7\n"
    "J1,2026-01-01 09:00,Saw,5\nJ2,2026-01-03 10:00,Pack,7\nJ1,2026-01-02 11:00,Pack,5",
    "steps under one heading": "Part,Qty,Operations,,\n,,1,2,3\nP1,5,Saw,Mill,Pack\nP2,7,Mill,Pack,0",
    "steps by other names": "Part,Qty,First,Second,Third\nP1,5,Saw,Mill,Pack\nP2,7,Mill,Pack,",
    "times in brackets": "Part,Qty,Route\nP1,5,Saw (2) > Mill (3) > Pack (1)\nP2,7,Mill (4) > Pack (2)",
    "prices below": "Part,Qty,Route\nP1,5,Saw>Mill>Pack\nP2,7,Mill>Pack\n\nPart,Price\nP1,9\nP2,3",
    "volumes below": ROUTES + "\nPart,Demand\nP2,7\nP1,5",
}


@pytest.mark.parametrize("separator", [" > ", "->", "→", " - ", "-", ";", ", ", "/", " ", "|"])
def test_separator(separator):
    long, short = separator.join(["Saw", "Mill", "Pack"]), separator.join(["Mill", "Pack"])
    assert flows(f'Product,Qty,Route\nP1,5,"{long}"\nP2,7,"{short}"') == FLOWS


@pytest.mark.parametrize("form", FORMS)
def test_form(form):
    assert flows(FORMS[form]) == FLOWS


@pytest.mark.parametrize(("route", "names"), [("1-2-3", "123"), ("1,2,3", "123"), ("ABC", "ABC")])
def test_routes_of_numbers_or_letters(route, names):
    assert load(f"Part;Sequence;Demand\nP1;{route};5").names == tuple(names)


def test_hyphens_in_names():
    assert load("Part,Route\nP,CNC-1 - De-burr").names == ("CNC-1", "De-burr")
    doubtful = "Part,Route\nP,CNC-1-CNC-2-Pack"
    assert "a hyphen may part two steps or belong to a name" in refusal(doubtful)
    assert load(doubtful, "Machine,Area\nCNC-1,4\nCNC-2,4\nPack,4").names == ("CNC-1", "CNC-2", "Pack")


def test_volumes_are_joined_by_product():
    volumes = "Part No,Description,Annual volume\np2,Knob,7\nP9,Lid,1\nP1,Leg,5\nTotal,,13"
    assert flows(volumes, ROUTES) == FLOWS
    assert "no routing were left out: “P9”" in notes(ROUTES, volumes)


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ([ROUTES, "Part,Demand\nP1,5"], "cell A3: “P2” has no volume"),
        ([ROUTES + "P1,Saw>Pack", "Part,Demand\nP1,5\nP2,7"], "several routings but one volume"),
        (["Part,Qty,Route\nP1,5,A>B\nP2,,B>C"], "cell B3: this routing needs a volume"),
        (["Part,Op,Machine\nP1,10,Saw\nP1,10,Mill\nP1,20,Pack"], "same product and operation"),
        (["Part,Qty,Route\nP1,5,2003-02-01"], "is no route"),
        (["Part,Op,Machine\nP1,10,Saw\nP1,n/a,Mill"], "cell B3: this operation needs a number"),
        (["Part,Demand\nP1,5"], "Add the file with their routings"),
    ],
)
def test_faulty_routings_are_refused(files, message):
    assert message in refusal(*files)


def test_two_accounts_of_the_volumes_are_a_question():
    problems = answers("Part,Qty,Route\nP1,5,Saw>Mill", "Part,Demand\nP1,900").values()
    assert [problem.total_weight for problem in problems] == [900, 5]
