"""The upload panel, driven without a browser."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from flp.project.project import Project
from tests.inputs.tables.support import LINKS, load


def page():
    import streamlit as st

    from flp.ui.problem.upload import upload_panel

    def open_whole(source):
        return source.name == "project.json"

    def accept(reading):
        st.session_state.project = st.session_state.project.with_problem(reading.problem)

    upload_panel(st.session_state.project, True, accept, open_whole)


@pytest.fixture
def app():
    app = AppTest.from_function(page, default_timeout=30)
    app.session_state.project = Project(load(LINKS))
    return app.run()


def paste(app, text):
    app.text_area[0].set_value(text).run()


def button(app, label):
    return next(button for button in app.button if button.label.startswith(label))


def total(app):
    return app.session_state.project.problem.total_weight


def test_nothing_is_replaced_until_accepted(app):
    paste(app, "\tA\tB\nA\t0\t4\nB\t4\t0")
    assert [metric.value for metric in app.metric] == ["2", "1", "4"]
    app.radio[0].set_value("both").run()
    assert total(app) == 12
    button(app, "Use this data").click().run()
    assert total(app) == 8
    assert not app.metric


def test_failed_upload_leaves_the_problem_alone(app):
    app.file_uploader[0].upload("flows.csv", b"From,To,Qty\nA,B,lots").run()
    assert "lots" in app.error[0].value
    assert button(app, "Use this data").disabled
    assert total(app) == 12


def test_question_is_answered_with_a_button(app):
    paste(app, "From;To;Qty\nA;B;1.200")
    button(app, "1200").click().run()
    assert app.metric[2].value == "1,200"


def test_project_file_is_left_to_the_page(app):
    app.file_uploader[0].upload("project.json", b"{}").run()
    assert not app.error
    assert not app.button


def test_the_preview_lists_changes_and_losses_and_offers_a_new_project(app):
    problem = load(LINKS, "Name,Width,Length,x,y\nSaw,2,2,2,2\nMill,2,2,6,2\nPack,2,2,10,2", building="20x10")
    app.session_state.project = Project(
        replace(problem, pins=problem.current), scenarios={"A": problem.current}
    )
    paste(app, "From,To,Qty\nSaw,Mill,6\nMill,Wash,7\n\nName,Width,Length\nSaw,3,2\nMill,2,2\nWash,1,1")
    shown = " ".join(each.value for each in app.markdown).replace("\\", "")
    for change in ("“Saw” to “Mill” from 5 to 6", "New facilities: “Wash”.", "Sizes: “Saw”."):
        assert change in shown
    for loss in ("with their flows: “Pack”", "Pins: “Pack”", "no longer fit: “A”"):
        assert loss in app.warning[0].value.replace("\\", "")
    app.radio[0].set_value(False).run()
    assert not app.warning
    assert any("opens as a new project" in caption.value for caption in app.caption)


def test_a_refusal_shows_the_sheet(app):
    paste(app, "Dear Sam,hello\n3,<b>")
    assert app.dataframe[0].value.to_numpy().tolist() == [["Dear Sam", "hello"], ["3", "<b>"]]


def test_a_job_in_feet_offers_feet_for_lengths_without_a_unit(app):
    paste(app, "Machine,Width (ft),Length (ft)\nSaw,9,6\nMill,12,3\nPack,6,6")
    assert next(box for box in app.selectbox if box.label.startswith("Unit, where")).placeholder == "ft"


def test_a_corrected_role_is_remembered_for_the_same_headers(app):
    paste(app, "From,To,Qty,Kilos\nSaw,Mill,5,50\nMill,Pack,7,70")
    next(box for box in app.selectbox if "Kilos" in box.label).set_value("flow").run()
    button(app, "Use this data").click().run()
    assert total(app) == 120
    paste(app, "Week 2\n\nFrom,To,Qty,Kilos\nSaw,Mill,1,10\nMill,Pack,2,20")
    assert (app.metric[2].value, len(app.info)) == ("30", 1)


def test_a_list_of_other_equipment_opens_a_new_project(app):
    paste(app, "Machine,Qty,Length (m),Width (m)\nKiln,2,3,2\nWheel,1,1,1")
    button(app, "Use this data").click().run()
    problem = app.session_state.project.problem
    assert (problem.names, problem.floor.metric) == (("Kiln #1", "Kiln #2", "Wheel"), "travel")
