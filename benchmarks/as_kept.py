"""The actions that a new user takes from a plant's own workbook and drawing to a valid plan, in Chromium.

Run `python -m benchmarks.as_kept`. An action is a click, a choice of files, or a choice from a list.
"""

from pathlib import Path

from benchmarks.common import print_table
from flp.project.file import read_project
from tests.driving import Server, Visitor, chromium

FILES = sorted((Path(__file__).parents[1] / "sample_problems" / "fabrication" / "as-kept").iterdir())
ROWS = {"Fiber Laser": 2, "Powder Coat Line": 7}  # in the table of facilities
SIDES = {"In": (1095, "left"), "Out": (1150, "right")}  # each column's pixels from the table's left edge
ROW_HEIGHT = 33


def walk_through(visitor: Visitor) -> list[str]:
    visitor.upload(*FILES).sees("Assumptions").click("Use this data")
    actions = ["Open the upload panel", "Choose both files", "Use this data"]

    visitor.click("Facilities", "tab")
    actions.append("Open Facilities")
    table = visitor.page.get_by_test_id("stDataFrame").locator("visible=true").first
    for name, row in ROWS.items():
        for column, (x, side) in SIDES.items():
            table.dblclick(position={"x": x, "y": ROW_HEIGHT * (row + 1.5)}, delay=100)
            visitor.click(side, "option")
            actions += [f"Open {column} of {name}", f"Choose {side}"]

    for name, role in (
        ("Flows", "tab"),
        ("Add them, with starting values", "button"),
        ("Find the best layout", "button"),
    ):
        visitor.click(name, role)
        actions.append(name)
    return actions


if __name__ == "__main__":
    with chromium() as browser, Server() as server:
        visitor = Visitor(browser, server.url).open()
        actions = walk_through(visitor)
        project = read_project(visitor.export("Project file").read_bytes(), "")
    problem = project.problem
    assert project.layout, "There is no proposal."
    print_table(["Number", "Action"], ([number, action] for number, action in enumerate(actions, start=1)))
    print("Vehicles:", ", ".join(vehicle.name for vehicle in problem.vehicles))
    print("Gaps:", len(problem.gaps))
    for name in ROWS:
        print(f"{name}: in {problem.needs[name].loads_in}, out {problem.needs[name].loads_out}")
    print("Broken rules:", len(problem.faults(project.layout)))
