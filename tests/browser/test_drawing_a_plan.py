"""A new user's way from two tables to a plan, on the board in the app."""

import flp
from flp.analysis.cost_units import cost_unit
from flp.model.scene import centre_of
from flp.resources import APP_ROOT
from tests.board_driving import board_in

SHOP = APP_ROOT / "sample_problems" / "shop"


def test_from_two_tables_to_a_valid_plan_in_eleven_actions_and_then_by_hand(visitor, tmp_path):
    errors = []
    visitor.page.on("pageerror", errors.append)
    visitor.upload(SHOP / "machines.csv", SHOP / "routings.csv")  # two actions
    visitor.click("Use this data").click("Floor", "tab")
    board = board_in(visitor, "floor board")
    board.button("Outline").drag((0, 0), (43, 24)).answered()  # a metre more than the suggested hall
    board.button("Columns").drag((6, 14), (36, 14))
    board.button("Aisle").drag((0, 12), (43, 12)).answered()
    visitor.click("Find the best layout").sees("less than today's")

    def saved():
        path = tmp_path / "project.json"
        path.write_bytes(visitor.export("Project file").read_bytes())
        return flp.load(path), visitor.project()["layout"]

    problem, layout = saved()
    assert (problem.floor.bounds, problem.floor.aisles[0].place) == ((0, 0, 43, 24), (0, 10.5, 43, 3))
    assert [centre_of(part.place) for part in problem.floor.obstacles] == [(x, 14) for x in range(6, 37, 6)]
    assert (problem.floor.metric, problem.faults(layout)) == ("travel", [])

    board, saw = board_in(visitor, "proposal"), centre_of(layout["Band saw"][0])
    best = board.text("cost")
    live = board.hold(saw, (saw[0], 10.5 if saw[1] < 12 else 13.5)).text("cost")
    visitor.page.mouse.up()
    assert live.endswith("(estimate)")
    assert board.answered().text("cost") not in (live, best)
    assert "“Band saw” overlaps “Aisle 1”." in board.text("faults")
    board.button("Tidy up").answered()
    assert board.text("verdict") == "Keeps every rule"
    visitor.sees("Tidy up moved “Band saw” by")
    assert board.press("Control+z", "Control+z").answered().text("cost") == best
    assert cost_unit(problem)(problem.cost(layout)) in best

    board.click(saw).type("Centre x", 60).answered().button("Tidy up").answered()  # from far outside
    assert board.text("notice") == "Tidy up has a question for you, under the plan."
    visitor.sees("Tidy up cannot mend this nearby").click("Leave it as it is")
    assert board.text("notice") == ""
    assert "“Band saw” is not inside the building." in board.text("faults")
    board.button("Tidy up").answered()
    visitor.click("Make these moves").sees("Tidy up moved “Band saw” by")
    assert board.text("verdict") == "Keeps every rule"
    assert errors == []


def test_a_letter_and_a_quantity_are_typed_into_the_tables(visitor):
    visitor.choose("Sample", "clinic").click("Flows", "tab").type_in_table((0, 4), "X")
    visitor.click("Facilities", "tab").page.get_by_text("Quantity", exact=True).first.click()
    visitor.settle().type_in_table((3, 6), "2").sees("share the flows of “Exam 1” equally")
    problem = visitor.type_in_table((13, 0), "Store").sees("these count as 1 × 1 m").project()["problem"]
    assert (problem["facilities"][-1], problem["needs"].get("Store")) == ("Store", None)
    assert ["Reception", "Exam 1 #2", "X"] in problem["ratings"]
    assert (problem["flows"]["Reception"]["Exam 1 #1"], problem["areas"]["Exam 1 #2"]) == (-5, 14)
