"""Names that look like markup, through every page and every download."""

from xml.etree import ElementTree

import openpyxl
import pandas as pd

from tests.projects import MARKUP_CHART, MARKUP_NAMES
from tests.readback import dxf_entities


def assert_literal(page):
    assert page.locator("b, strong", has_text="Saw").count() == 0
    assert page.locator("em", has_text="lab").count() == 0
    assert page.locator("img[src$='x.png']").count() == 0


def test_every_page_and_export_keeps_names_as_text(visitor, tmp_path):
    assert_literal(visitor.upload(MARKUP_CHART).page)
    visitor.click("Use this data").sees("<b>Saw</b>")
    for title in ("Links", "Tune", "Compare", "Layout"):
        assert_literal(visitor.go(title).page)
    visitor.click("Make this today's layout").drag("proposal", (0, 0), (1, 1), columns=3)
    for tab in ("How sure it is", "Why it saves", "Move only a few", "Scenarios"):
        assert_literal(visitor.click(tab, "tab").page)
    visitor.fill("Keep the proposal under a name", "![x](x.png) <b>Saw</b>").sees("![x](x.png) <b>Saw</b> ·")

    layout = visitor.project()["layout"]
    assert tuple(layout) == MARKUP_NAMES
    with visitor.export("Workbook").open("rb") as file:
        plan = openpyxl.load_workbook(file)["Plan"]
    assert all(plan.cell(row + 1, column + 1).value == name for name, [(row, column)] in layout.items())
    table = pd.read_csv(visitor.export("Coordinates"))
    assert {row.facility.lstrip("'"): [[row.row, row.column]] for row in table.itertuples()} == layout
    blocks = ElementTree.parse(visitor.export("Drawing (.svg)")).findall("*[@class='block']")
    assert tuple(block[0].text for block in blocks) == MARKUP_NAMES
    entities = dxf_entities(visitor.export("CAD drawing").read_text())
    assert tuple(each["text"] for each in entities if "text" in each) == MARKUP_NAMES
    assert visitor.download("PNG").read_bytes().startswith(b"\x89PNG")

    report = visitor.export("Report").rename(tmp_path / "report.html")
    visitor.context.set_offline(True)
    visitor.page.goto(report.as_uri())
    visitor.sees("<b>Saw</b>").sees("Cost (goal function)")
    assert_literal(visitor.page)


def test_a_chart_downloads_as_png(visitor):
    visitor.page.get_by_test_id("stPlotlyChart").first.hover()
    assert visitor.download("Download plot as a PNG").read_bytes().startswith(b"\x89PNG")
