"""Random problems read back equal from every form, and damaged files raise only InputError."""

import csv
import io
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flp.model.errors import InputError
from tests.inputs.tables.support import CHART, FIXTURES, flows, load, ods, repacked, rows_of, xls, xlsx

seeded = settings(derandomize=True, deadline=None, database=None)

NAMES = [
    "Saw",
    "Goods in",
    "Säge",
    "CNC-1",
    "CNC_1",
    "10",
    "200",
    "NA",
    "A",
    "E",
    "R&D, east",
    'Bay "2"',
    "Łódź",
]


@st.composite
def problems(draw):
    """Names, and flows that are not the same both ways."""
    names = draw(st.lists(st.sampled_from(NAMES), min_size=3, max_size=7, unique=True))
    pairs = st.sampled_from([(start, end) for start in names for end in names if start != end])
    weights = draw(
        st.dictionaries(pairs, st.integers(1, 4000).map(lambda quarters: quarters / 4), min_size=2)
    )
    return names, weights | {(names[0], names[1]): 1001.0}


def chart(names, weights):
    ends = names[::-1]
    return [
        ["From/To", *ends],
        *([start, *(weights.get((start, end), "") for end in ends)] for start in names),
    ]


def chart_with_totals(names, weights):
    rows = [[weights.get((start, end), 0) for end in names] for start in names]
    rows.append([sum(column) for column in zip(*rows, strict=True)])
    labels = [*names, "Total"]
    return [
        ["Survey"],
        [],
        ["", *labels],
        *([name, *row, sum(row)] for name, row in zip(labels, rows, strict=True)),
    ]


def links(names, weights):
    return [["From", "To", "Flow"], *([*pair, weight] for pair, weight in weights.items())]


def log(names, weights):
    halves = [[number, *pair, weight / 2] for number, (pair, weight) in enumerate(weights.items())]
    return [["Id", "Origin", "Destination", "Qty"], *halves, *halves]


def routes(names, weights):
    return [
        ["Part", "Volume", "Route"],
        *([f"P{n}", weights[pair], " > ".join(pair)] for n, pair in enumerate(weights)),
    ]


def steps(names, weights):
    return [
        ["Part", "Volume", "Op 1", "Op 2"],
        *([f"P{n}", weights[pair], *pair] for n, pair in enumerate(weights)),
    ]


def operations(names, weights):
    rows = [[f"P{n}", step, pair[step], weights[pair]] for step in (1, 0) for n, pair in enumerate(weights)]
    return [["Item", "Operation", "Work centre", "Quantity"], *rows]


def delimited(rows, separator, decimal, encoding):
    stream = io.StringIO()
    spelled = [
        [cell if isinstance(cell, str) else f"{cell:.4f}".replace(".", decimal) for cell in row]
        for row in rows
    ]
    csv.writer(stream, delimiter=separator).writerows(spelled)
    return stream.getvalue().encode(encoding)


WRITERS = [
    lambda rows: delimited(rows, ",", ".", "utf-8"),
    lambda rows: delimited(rows, ";", ",", "utf-8-sig"),
    lambda rows: delimited(rows, "\t", ",", "utf-16"),
    json.dumps,
    lambda rows: xlsx(Data=rows),
    lambda rows: xls(Data=rows),
    lambda rows: ods(Data=rows),
]


@pytest.mark.parametrize("form", [chart, chart_with_totals, links, log, routes, steps, operations])
@settings(seeded, max_examples=25)
@given(problem=problems(), write=st.sampled_from(WRITERS))
def test_problem_reads_back_equal(form, problem, write):
    assert flows(write(form(*problem))) == problem[1]


@settings(seeded, max_examples=25)
@given(problem=problems(), write=st.sampled_from(WRITERS))
def test_bare_chart_reads_back_equal(problem, write):
    names, weights = problem
    rows = [[weights.get((start, end), 0) for end in names] for start in names]
    assert load(write(rows)).weights.tolist() == rows


ORIGINALS = [path.read_bytes() for path in sorted(FIXTURES.glob("*.*"))] + [xls(Data=rows_of(CHART))]
INSERTS = [
    b"",
    b",",
    b";",
    b"\n",
    b"\n\n",
    b'"',
    b"\xff",
    b"\x00",
    b"-",
    b"1e400",
    b"Total",
    b"Area",
    b"To",
    b"9" * 40,
]
damage = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 12), st.sampled_from(INSERTS)), min_size=1, max_size=4
)


def damaged(data, edits):
    for share, length, insert in edits:
        start = int(share * len(data))
        data = data[:start] + insert + data[start + length :]
    return data


def assert_read_or_refused(*files):
    try:
        assert load(*files).names
    except InputError as error:
        assert error.__cause__ is None, "only the last resort caught this"


@settings(seeded, max_examples=200)
@given(originals=st.lists(st.sampled_from(ORIGINALS), min_size=1, max_size=2), edits=damage)
def test_damaged_file(originals, edits):
    assert_read_or_refused(damaged(originals[0], edits), *originals[1:])


@pytest.mark.parametrize(("write", "part"), [(xlsx, "xl/worksheets/sheet1.xml"), (ods, "content.xml")])
@settings(seeded, max_examples=25)
@given(edits=damage)
def test_workbook_damaged_inside(write, part, edits):
    assert_read_or_refused(repacked(write(Data=rows_of(CHART)), part, lambda xml: damaged(xml, edits)))
