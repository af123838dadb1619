"""From-to charts and REL charts."""

import pytest

from tests.inputs.tables.support import (
    CHART,
    FLOWS,
    LINKS,
    NUMBERED_FLOWS,
    answers,
    flows,
    flows_of,
    load,
    notes,
    refusal,
)

NAMED = {
    "names on top only": "Saw,Mill,Pack\n0,5,0\n0,0,7\n0,0,0",
    "names on the side only": "Saw,0,5,0\nMill,0,0,7\nPack,0,0,0",
    "no corner": "Saw,Mill,Pack\nSaw,0,5,0\nMill,0,0,7\nPack,0,0,0",
    "numbers beside names": "No,Dept,1,2,3\n1,Saw,,5,\n2,Mill,,,7\n3,Pack,,,",
    "numbered columns": "Dept,1,2,3\nSaw,,5,\nMill,,,7\nPack,,,",
    "initials": ",S,M,P\nSaw,,5,\nMill,,,7\nPack,,,",
    "two header rows": ",,1,2,3\n,,Saw,Mill,Pack\n1,Saw,,5,\n2,Mill,,,7\n3,Pack,,,",
    "from and to around it": ",,To,,\n,,Saw,Mill,Pack\nFrom,Saw,,5,\n,Mill,,,7\n,Pack,,,",
    "corner in two rows": "To,Saw,Mill,Pack\nFrom,,,\nSaw,,5,\nMill,,,7\nPack,,,",
    "crosses on the diagonal": ",Saw,Mill,Pack\nSaw,x,5,\nMill,,x,7\nPack,,,x",
    "pivot table": "Sum of Qty,Column Labels\nRow Labels,Mill,Pack,Grand Total\n"
    "Mill,,7,7\nSaw,5,,5\nGrand Total,5,7,12",
    "totals without a name": ",Saw,Mill,Pack,\nSaw,,5,,5\nMill,,,7,7\nPack,,,,0\n,0,5,7,12",
    "totals by another name": ",Saw,Mill,Pack,Out\nSaw,,5,,5\nMill,,,7,7\nPack,,,,0\nIn,0,5,7,12",
    "totals in Finnish": ",Saw,Mill,Pack,Yht.\nSaw,,5,,5\nMill,,,7,7\nPack,,,,0\nYht.,0,5,7,12",
    "a figure below": CHART + "\nForklift speed,2.5",
    "a remark below": CHART + "Source:,John",
    "a column of notes": ",Saw,Mill,Pack,Notes\nSaw,,5,,old\nMill,,,7,\nPack,,,,",
    "an empty column inside": ",Saw,Mill,,Pack\nSaw,,5,,\nMill,,,,7\nPack,,,,",
    "aligned with gaps": "       Saw  Mill  Pack\nSaw      -     5\n"
    "Mill           -     7\nPack                 -",
    "names on the right": "Pack,Mill,Saw,\n,5,,Saw\n7,,,Mill\n,,,Pack",
    "codes beside names": "Code,Name,M1,M2,M3\nM1,Saw,,5,\nM2,Mill,,,7\nM3,Pack,,,",
    "numbered rows": ",Saw,Mill,Pack\n1,,5,\n2,,,7\n3,,,",
    "one half crossed out": ",Saw,Mill,Pack\nSaw,,5,\nMill,x,,7\nPack,x,x,",
    "particulars above": "Product,Widgets\nVolume,500\n\n" + CHART,
    "single spaces": "Saw Mill Pack\nSaw 0 5 0\nMill 0 0 7\nPack 0 0 0",
}
NUMBERED = {
    "numbers as names": ",1,2,3\n1,0,5,0\n2,0,0,7\n3,0,0,0",
    "numbers on top only": "1,2,3\n0,5,0\n0,0,7\n0,0,0",
    "its size first": "3\n0 5 0\n0 0 7\n0 0 0",
    "a long title": "Weekly trips for the plant\n0 5 0\n0 0 7\n0 0 0",
    "dashes": "-,5,-\n-,-,7\n-,-,-",
    "blanks": ",5,\n,,7\n,,",
    "symmetric": "0,5,0\n5,0,7\n0,7,0",
    "upper triangle pushed left": "0,5,0\n0,7\n0",
}


@pytest.mark.parametrize("form", NAMED)
def test_chart_with_names(form):
    problem = load(NAMED[form])
    assert flows_of(problem) == FLOWS
    assert len(problem.names) == 3


@pytest.mark.parametrize("form", NUMBERED)
def test_chart_without_names(form):
    assert flows(NUMBERED[form]) == NUMBERED_FLOWS


def test_triangle_without_its_diagonal_gains_a_facility():
    problem = load("1\n2 9\n4 3 2")
    assert (len(problem.names), problem.total_weight) == (4, 21)


@pytest.mark.parametrize(("chart", "size"), [(",A\nA,0", 1), (",A,B\nA,0,0\nB,0,0", 2)])
def test_chart_without_any_flow(chart, size):
    problem = load(chart)
    assert (len(problem.names), problem.total_weight) == (size, 0)


@pytest.mark.parametrize("name", ["Packing area", "Parts", "IN", "Sink", "M2"])
def test_facility_named_like_a_heading(name):
    assert flows(f",Mill,{name}\nSaw,5,\nMill,,7") == {("Saw", "Mill"): 5, ("Mill", name): 7}


def test_symmetric_chart_counts_once_unless_told():
    chart = ",A,B\nA,0,4\nB,4,0"
    assert (load(chart).total_weight, load(chart, symmetric="both").total_weight) == (4, 8)


@pytest.mark.parametrize(
    "chart",
    [
        "Dept,Saw,Mill,Pack,Area\nSaw,,5,,10\nMill,,,7,20\nPack,,,,30",
        "Dept,Area,No. of grids,Saw,Mill,Pack\nSaw,10,1,,5,\nMill,20,2,,,7\nPack,30,3,,,",
        CHART + "Area,10,20,30",
    ],
)
def test_areas_inside_a_chart(chart):
    problem = load(chart)
    assert (flows_of(problem), problem.areas) == (FLOWS, {"Saw": 10, "Mill": 20, "Pack": 30})


@pytest.mark.parametrize(
    ("chart", "message"),
    [
        (",A,B,C\nA,0,1,200,4\nB,0,0,7\nC,0,3,0", "cell E2: “4” is in a column with no name"),
        (",A,B,C\nA,0,5,0\nB,0,7\nC,0,3,0", "cell D3: this row has fewer cells"),
        (",A,B\nA,0,inf\nB,1,0", "cell C2"),
        (",A,B\nA,0,1e999\nB,1,0", "not a finite number"),
        (",Saw,Packing\nSaw,,5\nPakcing,1,", "spell them alike"),
        (",P,Q,R\nP,,A,U\nQ,E,,E\nR,,,", "“P” and “Q” are rated both A and E"),
        (",P,Q,R\nP,,A,Z\nQ,,,E\nR,,,", "cell D2: “Z” is not one of the REL letters"),
    ],
)
def test_faulty_chart_is_refused(chart, message):
    assert message in refusal(chart)


def test_first_row_that_may_be_names_or_flows_is_a_question():
    problems = answers("0,1,2,3\n1,0,4,5\n2,4,0,6\n3,5,6,0").values()
    assert [(len(problem.names), problem.total_weight) for problem in problems] == [(3, 15), (4, 21)]


def test_unexplained_column_is_a_question():
    problems = answers("Dept,Staff,Saw,Mill,Pack\nSaw,3,,5,\nMill,4,,,7\nPack,5,,,").values()
    assert [(len(problem.names), len(problem.areas)) for problem in problems] == [(4, 0), (3, 3), (3, 0)]


@pytest.mark.parametrize(
    "ratings",
    [
        ",Saw,Mill,Pack\nSaw,X,A,U\nMill,A,X,E\nPack,U,E,X",
        ',Saw,Mill,Pack\nSaw,,A,U\nMill,"1,2",,E\nPack,,3,',
        ",Saw,Mill,Pack\nSaw,,,\nMill,a (1),,\nPack,u,E2,",
        ",Saw,Mill,Pack,TCR\nSaw,,A,U,10\nMill,A,,E,15\nPack,U,E,,5\n\nCode,Reason\n1,Noise",
        ",Saw,Mill,Pack,,Code,Rating\nSaw,,A,U,,A,Vital\nMill,,,E,,E,Useful\nPack,,,\n\nCode,Reason\n1,Noise",
        "From,To,Rating\nSaw,Mill,A\nPack,Mill,E\nSaw,Pack,U",
        "Activity 1,Activity 2,Closeness,Reason\nSaw,Mill,A,1\nMill,Pack,E,2",
        "Saw,Mill,A\nMill,Pack,E",
    ],
)
def test_ratings(ratings):
    assert flows(ratings) == {("Saw", "Mill"): 10, ("Mill", "Pack"): 5}
    assert flows(ratings, rel_weights="A=5,E=7") == FLOWS


def test_blend_gives_ratings_their_share_of_the_total():
    ratings = "From,To,Rating\nSaw,Pack,X"
    blended = flows(LINKS, ratings, rel_share="25%")
    assert blended == {("Saw", "Mill"): 3.75, ("Mill", "Pack"): 5.25, ("Saw", "Pack"): -3}
    assert "50% flows" in notes(LINKS, ratings)
