"""The dialogue on the Problem page, without a browser."""

import pytest

import flp
from flp.exports import export
from flp.project.project import Project
from tests.inputs.cad import drafting
from tests.inputs.cad.conftest import FLOWS
from tests.inputs.cad.test_background import picture_file
from tests.ui.test_pages import opened, project, settled, widget, words


def upload(app, **files):
    app.session_state.uploading = True
    settled(app).file_uploader[0].set_value(
        [(name.replace("_", "."), data, "") for name, data in files.items()]
    )
    return settled(app)


def press(app, label):
    widget(app.button, label).click()
    return settled(app)


def test_the_unit_is_asked_for_and_then_the_layers_and_the_room_are_corrected():
    app = upload(opened(flp.load("shop")), plan_dxf=drafting.architects().saved("mm", None, turn=30))
    assert "does not state its unit" in words(app)
    assert widget(app.button, "Use this drawing").disabled
    widget(press(app, "mm: ").multiselect, "Obstacles").set_value([])
    widget(settled(app).selectbox, "Floor to plan").set_value("Halle")
    problem = project(press(settled(app), "Use this drawing")).problem
    assert problem.floor.sides == pytest.approx((40, 20), abs=1e-3)
    assert problem.floor.outline.area == pytest.approx(800 - 6.12 * 5.12, abs=0.1)
    assert (problem.floor.obstacles, problem.background.turn) == ((), 30)
    assert problem.footprints == flp.load("shop").footprints


@pytest.mark.parametrize("together", [True, False])
def test_flows_come_with_their_drawing_or_after_it(together):
    app, drawing = opened(flp.load("clinic")), {"plan_dxf": drafting.tidy().saved("cm")}
    if not together:
        assert set(project(press(upload(app, **drawing), "Use this drawing")).problem.names) == {
            "LATHE",
            "MILL",
            "SAW",
        }
    problem = project(
        press(upload(app, flows_csv=FLOWS.encode(), **drawing if together else {}), "Use this data")
    ).problem
    today = {name.capitalize(): place for name, (place,) in problem.current.items()}
    assert (today, problem.total_weight, problem.background.name) == (drafting.MACHINES, 9, "plan.dxf")


def test_new_flows_are_offered_the_drawing_that_came_first():
    app = press(upload(opened(flp.load("clinic")), plan_dxf=drafting.with_apse().saved()), "Use this drawing")
    problem = project(press(upload(app, flows_csv=FLOWS.encode()), "Use this data")).problem
    assert (problem.total_weight, problem.floor.sides) == (9, (50, 20))


def test_a_picture_makes_the_floor_a_plan_and_can_be_removed():
    app = press(upload(opened(flp.load("tompkins-7")), scan_png=picture_file("PNG")), "Use as background")
    problem = project(app).problem
    assert isinstance(problem.floor, flp.PlanFloor)
    assert problem.background.picture in export(Project(problem), ".html").decode()
    app.session_state["drawing section 0"] = True
    app.session_state.problem_tab = "Floor"
    assert project(press(settled(app), "Remove the background")).problem.background is None


def test_a_dwg_file_gets_advice_and_changes_nothing():
    app = upload(opened(shop := flp.load("shop")), plan_dwg=b"AC1032\x00")
    assert "Save As" in app.error[0].value
    assert project(app).problem is shop


def test_a_corrected_layer_is_remembered_for_the_same_layers():
    app = upload(opened(flp.load("shop")), plan_dxf=drafting.architects().saved("mm"))
    widget(app.multiselect, "Obstacles").set_value([])
    app = upload(press(settled(app), "Use this drawing"), next_dxf=drafting.architects().saved("cm"))
    assert widget(app.multiselect, "Obstacles").value == []


def test_a_drawing_that_comes_after_its_tables_is_matched_by_their_codes():
    tables = b"Code,Name,Length,Width\nSAW,Band saw,3,1.5\nMILL,Miller,2,2\n\nFrom,To,Trips\nSAW,MILL,4\n"
    app = press(upload(opened(flp.load("clinic")), plant_csv=tables), "Use this data")
    problem = project(press(upload(app, plan_dxf=drafting.tidy().saved()), "Use this drawing")).problem
    assert problem.current["Band saw"][0] == drafting.MACHINES["Saw"]
