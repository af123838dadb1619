"""Each export, read back by a library that did not write it."""

import csv
import io
from html.parser import HTMLParser
from xml.etree import ElementTree

import openpyxl
import pytest

import flp
from flp.exports import FORMATS, export, obstacle
from flp.project.project import Project
from flp.resources import APP_ROOT
from tests.projects import MARKUP_NAMES, full_project
from tests.readback import dxf_entities
from tests.support import random_problem


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.addresses, self.text = set(), [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_the_workbook():
    project = full_project()
    book = openpyxl.load_workbook(io.BytesIO(export(project, ".xlsx")))
    for name, [(row, column)] in project.layout.items():
        cell = book["Plan"].cell(row + 1, column + 1)
        assert (cell.value, cell.data_type, cell.fill.fill_type) == (name, "s", "solid")
    flows = list(book["Flows"].values)[1:]
    assert sum(flow * distance for _, _, flow, distance, _ in flows) == project.result.cost
    assert book["Runs"].max_row == 1 + len(project.result.costs) + 6 * 5
    assert not any(cell.data_type == "f" for sheet in book for row in sheet.rows for cell in row)


def test_the_csv_guards_names_that_a_spreadsheet_would_run():
    project = full_project()
    rows = list(csv.DictReader(io.StringIO(export(project, ".csv").decode())))
    assert rows[0] == {"facility": "'=1+1", "row": "1", "column": "3", "x": "8.75", "y": "3.75"}
    assert {
        row["facility"].lstrip("'"): ((int(row["row"]), int(row["column"])),) for row in rows
    } == project.layout


def test_the_svg():
    drawing = ElementTree.fromstring(export(full_project(), ".svg"))
    assert tuple(block[0].text for block in drawing.findall("*[@class='block']")) == MARKUP_NAMES


def test_the_dxf_is_to_scale():
    problem = flp.load("tompkins-7")
    entities = dxf_entities(export(Project(problem), ".dxf").decode())
    areas = [each["area"] for each in entities if each["layer"] == "FACILITIES"]
    assert areas == [len(cells) * problem.floor.cell_size**2 for cells in problem.current.values()]
    named = dxf_entities(export(full_project(), ".dxf").decode())
    assert tuple(each["text"] for each in named if each["layer"] == "NAMES") == MARKUP_NAMES


def test_the_report_is_whole_literal_and_offline():
    page = Page(export(full_project(), ".html").decode())
    assert page.addresses == ["data:,"]
    assert not page.tags & {"b", "i", "u", "img"}
    for text in (
        *MARKUP_NAMES,
        "<i>Hall</i> 7",
        "<u>As built</u>",
        "The moves",
        "Starts compared",
        "--seed 7",
    ):
        assert text in page.text


@pytest.mark.parametrize("extension", FORMATS)
@pytest.mark.parametrize(
    "problem", [random_problem(1, kind="one-way table"), random_problem(0, 2), flp.load("tompkins-7")]
)
def test_each_kind_of_problem_is_written_or_refused_with_a_reason(problem, extension):
    project = Project(problem).with_result(flp.solve(problem, method="craft", runs=1))
    if obstacle(problem, extension):
        with pytest.raises(flp.InputError, match=r"\.sln file holds one place|DXF drawing needs"):
            export(project, extension)
    else:
        assert len(export(project, extension)) > 10


def test_a_plans_report_opens_with_the_decision_and_lists_what_the_csv_does():
    problem = flp.load("shop", APP_ROOT / "sample_problems" / "shop" / "aisle.csv")
    today = problem.current
    layout = problem.whole(
        {**today, "CNC lathe 1": today["CNC lathe 2"], "CNC lathe 2": today["CNC lathe 1"]}, "It"
    )
    project = Project(problem, layout=layout)
    first, rest = (Page(part).text for part in export(project, ".html").decode().split("</section>"))
    for text in (
        "Outlay€9,000",
        "Payback",
        "breaks 2 rules",
        "“CNC lathe 1” must be parked",
        "1,000 trials",
        "€0.01",
    ):
        assert text in first
    for row in list(csv.reader(io.StringIO(export(project, ".csv").decode("utf-8-sig"))))[1:]:
        assert "".join(row) in rest
    for text in (
        "is walled in",
        "park it out of the way",
        "Main aisle",
        "The busiest stretches",
        "Distances for marking out",
    ):
        assert text in rest
    assert "Rows and columns" not in rest


def test_a_plan_is_refused_as_a_permutation():
    shop = flp.load("shop")
    with pytest.raises(flp.InputError, match="a plan has no such places"):
        export(Project(shop, layout=shop.current), ".sln")
