"""Corrections by flag."""

import pytest

from flp.inputs.tables import ReadOptions, Scoped, parse_options
from flp.model.errors import InputError
from tests.inputs.tables.support import CHART, FLOWS, LINKS, flows, load, refusal, rows_of, xlsx


def test_no_flags_are_the_defaults():
    assert parse_options() == parse_options(sheet=(), columns=[], symmetric=None) == ReadOptions()


def test_flags_become_options():
    options = parse_options(
        range="'Jan 26'!$B$2:D9",
        columns="b.csv::From=Start, flow=Qty, net",
        decimal=",",
        rel_weights="4 3 2 1 0 -1",
    )
    assert options.range == (Scoped("$B$2:D9", ("Jan 26",)),)
    assert options.columns == (Scoped("from=Start", ("b.csv",)), Scoped("flow=Qty, net", ("b.csv",)))
    assert (options.decimal, options.rel_weights["A"], options.rel_weights["X"]) == ("comma", 4, -1)


@pytest.mark.parametrize(
    "flags",
    [
        {"range": "B2"},
        {"kind": "pie"},
        {"columns": "Qty"},
        {"columns": "colour=B"},
        {"symmetric": "twice"},
        {"decimal": "?"},
        {"encoding": "rot13"},
        {"rel_weights": "A=nan"},
        {"rel_weights": "Z=1"},
        {"rel_share": "2"},
        {"cell_size": "big"},
        {"cell_size": "0"},
    ],
    ids=str,
)
def test_bad_flag(flags):
    with pytest.raises(InputError):
        parse_options(**flags)


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("p,q,r,s\nSaw,x,Mill,5\nMill,y,Pack,7", "from=p,to=R,flow=s"),
        ("Saw,x,Mill,5\nMill,y,Pack,7", "from=A,to=C,flow=D"),
        ("foo,bar,baz,qux\n9,Saw,Mill,5\n8,Mill,Pack,7", "from=2,to=3,flow=4"),
        ("From,To,Qty\nMill,Saw,5\nPack,Mill,7", "from=To,to=From"),
        ("From,To,Jan,Feb,Cost\nSaw,Mill,2,3,9\nMill,Pack,,7,9", "flow=Jan,flow=Feb,ignore=Cost"),
    ],
)
def test_columns(text, columns):
    assert flows(text, columns=columns) == FLOWS


def test_range():
    twice = CHART + "\n" + CHART
    assert flows(twice, range="A6:D9") == FLOWS
    assert load(twice, range=["A1:D4", "A6:D9"]).total_weight == 24
    assert flows(xlsx(Jan=rows_of(LINKS), Feb=rows_of(twice)), sheet="Feb", range="Feb!A1:D4") == FLOWS


def test_kind_for_one_file():
    assert load(LINKS, "Saw,10\nMill,20", kind="b::facilities").areas == {"Saw": 10, "Mill": 20}


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ({"columns": "flow=Trips"}, "no column “Trips”"),
        ({"sheet": "Jan"}, "no sheet “Jan”"),
        ({"kind": "routings"}, "No table of routings"),
        ({"range": "K9:M12"}, "the range is empty"),
        ({"range": "other.csv::A1:C3"}, "names no file or sheet"),
    ],
)
def test_correction_that_fits_nothing_is_refused(flags, message):
    assert message in refusal(LINKS, **flags)
