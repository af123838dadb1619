"""Money, few moves, the stress test and cases, in one visit."""

from flp.project.file import write_project
from flp.project.project import Project
from tests.projects import ROW


def test_what_the_move_is_worth(visitor, tmp_path):
    (path := tmp_path / "row.json").write_text(write_project(Project(ROW)), encoding="utf-8")
    visitor.upload(path).click("Open it")
    visitor.go("Layout").click("Money and units").fill("Rate for one flow × m", 2).fill(
        "Horizon, in years", 1
    )
    visitor.page.keyboard.press("Escape")
    visitor.sees("This layout costs $900 a year, 25.0% less than today's $1,200").sees(
        "4 months"
    )  # only Pack
    visitor.click("Move only a few", "tab").sees("moves 2 of 3")
    visitor.click_chart("Saving by facilities moved", 0.15, 0.8).sees("To move: “Saw”.")
    visitor.page.locator(".st-key-Saving-by-outlay .point").nth(1).click(force=True)
    visitor.sees("To move: “Pack”.")
    visitor.click("How sure it is", "tab").sees("still beats today's layout in all 1,000 trials")
    visitor.sees("Use the best for <b>Next</b>")
