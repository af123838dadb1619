"""Make the pictures of the README and the tutorials, by doing in Chromium what the tutorials say.

python -m docs.pictures
"""

from pathlib import Path

from playwright.sync_api import Browser, Locator

from tests.board_driving import board_in
from tests.driving import Server, Visitor, chromium

IMAGES = Path(__file__).parent / "images"
SHOP = Path(__file__).parents[1] / "sample_problems" / "shop"
WIDTH, HEIGHT, MARGIN = 1200, 2400, 12  # tall, so that no page scrolls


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
    page = visitor.click("Find the best layout").sees("This layout costs").settle().page
    shoot(visitor, "layout", page.get_by_text("This layout costs"), page.locator(".st-key-proposal"))


def planning(visitor: Visitor) -> None:
    page = visitor.upload(SHOP / "machines.csv", SHOP / "routings.csv").page
    shoot(
        visitor,
        "plan-upload",
        page.get_by_text("Upload or paste"),
        page.get_by_role("button", name="Use this data"),
    )
    visitor.click("Use this data").click("Floor", "tab").fill("Building width (m)", 42)
    visitor.fill("Building length (m)", 24)
    board = board_in(visitor, "floor board")
    board.button("Columns").drag((6, 14), (36, 14)).answered()
    board.button("Aisle").drag((0, 12), (42, 12)).answered()
    board.button("Select")
    shoot(visitor, "plan-floor", *[page.locator(".st-key-floor-board")] * 2)

    visitor.click("Find the best layout").sees("This layout costs").settle().click("Money and units")
    visitor.fill("Rate for one flow × m", 0.01).fill("Currency", "€").choose("Flows are for one", "year")
    page.keyboard.press("Escape")
    visitor.settle()
    shoot(visitor, "plan-layout", page.get_by_text("This layout costs"), page.locator(".st-key-proposal"))
    visitor.click("Move only a few", "tab").settle()
    shoot(visitor, "plan-few", page.get_by_role("tablist"), page.get_by_role("tabpanel"))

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
        for tutorial in (opening_sample, planning, tuning):
            tutorial(opened(launched, running))
