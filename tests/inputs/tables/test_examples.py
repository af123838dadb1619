"""The example files and the templates."""

import json

import pytest

from flp.inputs.tables import KINDS, TEMPLATES, Source, read
from tests.inputs.tables.support import FIXTURES, fixture, flows, load, notes, refusal

CASES = json.loads((FIXTURES / "expected.json").read_text(encoding="utf-8"))
READABLE = [case for case in CASES if not case.get("refused")]
TEXT_FILES = [case["files"][0] for case in READABLE if case["files"][0].endswith(".csv")]


@pytest.mark.parametrize("case", READABLE, ids=lambda case: case["files"][0])
def test_example_reads_as_expected(case):
    problem = load(*map(fixture, case["files"]))
    found = len(problem.names), problem.link_count, problem.total_weight
    assert found == (case["facilities"], case["links"], case["total_weight"])


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("refuse-text-cell.csv", "cell E4: “ask foreman” in row “Lathe”, column “Paint”"),
        ("refuse-duplicate-name.csv", "“Saw” is used twice"),
        ("refuse-not-square.csv", "10 rows by 36 columns"),
    ],
)
def test_refusal_names_cause_and_place(name, message):
    assert message in refusal(fixture(name))


@pytest.mark.parametrize(
    "name", ["chart.csv", "chart-reordered.csv", "chart-shifted.xlsx", "links.csv", "links-log.csv"]
)
def test_same_flows_in_the_same_direction(name):
    found = flows(fixture(name))
    assert found == flows(fixture("chart.csv"))
    assert (found["Receiving", "Saw"], found.get(("Saw", "Receiving"))) == (120, None)


def test_names_stay_as_written():
    assert load(fixture("chart-twins.csv")).names == ("IN", "CNC_1", "CNC-1", "10", "200", "NA")
    assert load(fixture("chart-markup.csv")).names[::5] == ("=1+1", '"Dock", north')
    assert "Säge" in load(fixture("chart-totals.csv")).names


def test_assumptions_are_stated():
    assert "each pair counts once" in notes(fixture("chart-symmetric.csv"))
    assert "Moves within one facility" in notes(fixture("links-log.csv"))
    assert "only a row for “Receiving”" in notes(fixture("chart-shifted.xlsx"))


def test_reading_says_where_the_table_was():
    reading = read([fixture("chart-shifted.xlsx"), Source("areas.csv", b"Dept,Area\nSaw,4\nLathe,2")])
    chart, areas = reading.tables
    assert (chart.kind, chart.file, chart.sheet, chart.range) == (
        "chart",
        "chart-shifted.xlsx",
        "Flows",
        "B4:G9",
    )
    assert [(column.header, column.role) for column in areas.columns] == [("Dept", "name"), ("Area", "area")]
    assert reading.problem.title == "chart-shifted"


SAVED_AGAIN = {
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "old Mac line ends": lambda text: text.replace("\n", "\r"),
    "empty rows": lambda text: "\n" + text.replace("\n", "\n\n"),
    "title": lambda text: "Plant 2, spring survey\n" + text,
    "upper case": str.upper,
    "tabs": lambda text: text.replace(",", "\t") if ";" not in text and '"' not in text else text,
    "semicolons": lambda text: text.replace(",", ";") if ";" not in text else text,
}


@pytest.mark.parametrize("change", SAVED_AGAIN)
def test_saving_a_file_differently_changes_nothing(change):
    for name in TEXT_FILES:
        encoding = "cp1252" if name == "chart-totals.csv" else "utf-8-sig"
        again = load(SAVED_AGAIN[change]((FIXTURES / name).read_text(encoding=encoding)))
        assert again.weights.tolist() == load(fixture(name)).weights.tolist(), name


@pytest.mark.parametrize("template", TEMPLATES, ids=lambda template: template.file_name)
def test_template_reads_back_as_its_kind(template):
    files = [other for other in TEMPLATES if other.file_name == template.needs] + [template]
    reading = read([Source(file.file_name, file.text.encode()) for file in files])
    assert reading.tables[-1].kind == template.kind
    assert set(reading.problem.names) == {"Receiving", "Saw", "Paint", "Shipping"}


def test_every_kind_has_a_template():
    assert {template.kind for template in TEMPLATES} == set(KINDS) - {"bare-chart", "ranks", "ignore"}
