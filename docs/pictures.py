"""Make the pictures of the README and the tutorials, by doing in Chromium what the tutorials say.

python -m docs.pictures
"""

import re
from pathlib import Path

from playwright.sync_api import Browser, Locator

from benchmarks import as_kept
from tests.driving import Server, Visitor, chromium

IMAGES = Path(__file__).parent / "images"
COST_COLUMN = 0.62  # of the way across the table of vehicles
ANSWER = re.compile("This layout (saves|costs)")
WIDTH, HEIGHT, MARGIN = 1400, 2400, 12  # tall, so that no page scrolls


def shoot(visitor: Visitor, name: str, first: Locator, last: Locator) -> None:
    """The page's full width, from the top of one element to the bottom of another."""
    visitor.page.mouse.move(0, 0)
    visitor.page.wait_for_timeout(1500)  # for charts to be drawn, and tooltips to go
    top, bottom = (each.locator("visible=true").first.bounding_box() for each in (first, last))
    assert top and bottom
    y = top["y"] - MARGIN
    clip = {"x": 50, "y": y, "width": WIDTH - 100, "height": bottom["y"] + bottom["height"] + MARGIN - y}
    visitor.page.screenshot(path=IMAGES / f"{name}.png", clip=clip)


def opened(browser: Browser, server: Server) -> Visitor:
    return Visitor(browser, server.url, WIDTH, HEIGHT).open()


def opening_sample(visitor: Visitor) -> None:
    page = visitor.click("Find the best layout").settle().click("Use the ideal layout").settle().page
    shoot(visitor, "layout", *[page.locator(".st-key-proposal")] * 2)


def rooms(visitor: Visitor) -> None:
    page = visitor.choose("Sample", "outpatients").click("Find the best layout").settle().page
    shoot(visitor, "plan-rooms", page.get_by_role("heading", name="wishes"), page.locator(".st-key-proposal"))


def planning(visitor: Visitor) -> None:
    page = visitor.upload(*as_kept.FILES).sees("Assumptions").page
    layers = page.get_by_text("Correct the layers")
    shoot(visitor, "plan-upload", page.get_by_text("What was read"), layers)
    visitor.click("Use this data")
    as_kept.add_sides_and_vehicles(visitor)
    for row, cost in enumerate(("45", "30")):
        vehicles = page.get_by_test_id("stDataFrame").locator("visible=true").last.bounding_box()
        assert vehicles
        x = vehicles["x"] + COST_COLUMN * vehicles["width"]
        page.mouse.dblclick(x, vehicles["y"] + as_kept.ROW_HEIGHT * (row + 1.5), delay=100)
        page.locator(".gdg-clip-region input").fill(cost)
        page.keyboard.press("Enter", delay=50)
        visitor.settle()

    visitor.click("Find the best layout").settle()
    shoot(visitor, "plan-layout", page.get_by_text(ANSWER), page.locator(".st-key-proposal"))
    shoot(visitor, "plan-why", page.get_by_role("tablist"), page.get_by_text("for each loaded"))
    visitor.click("Move only a few", "tab").settle()
    shoot(visitor, "plan-few", page.get_by_role("tablist"), page.get_by_test_id("stPlotlyChart"))

    report = IMAGES / "report.html"
    report.write_bytes(visitor.export("Report").read_bytes())
    page.goto(report.resolve().as_uri())
    page.screenshot(
        path=IMAGES / "plan-report.png", clip={"x": 50, "y": 0, "width": WIDTH - 100, "height": 1000}
    )
    report.unlink()


def tuning(visitor: Visitor) -> None:
    page = visitor.choose("Sample", "kazerooni-24").go("Links").page
    charts = page.get_by_test_id("stPlotlyChart")
    shoot(visitor, "tuning-links", page.get_by_test_id("stSlider"), charts)
    visitor.go("Tune").click("Tune for me").sees("The winner is").settle()
    shoot(visitor, "tuning-tune", page.get_by_role("button", name="Tune for me"), charts)
    visitor.click("Use the winner").go("Compare").sees("Against random starts").settle()
    shoot(visitor, "tuning-compare", page.get_by_text("Against random starts"), charts)


if __name__ == "__main__":
    with Server() as running, chromium() as launched:
        for tutorial in (opening_sample, planning, rooms, tuning):
            tutorial(opened(launched, running))
