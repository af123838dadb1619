"""The upload panel, driven without a browser."""

import pytest
from streamlit.testing.v1 import AppTest

from tests.reading.support import LINKS, load


def page():
    import streamlit as st

    from flp.ui.upload import upload_panel

    def open_whole(source):
        return source.name == "project.json"

    upload_panel(
        st.session_state.problem, lambda problem: st.session_state.update(problem=problem), open_whole
    )


@pytest.fixture
def app():
    app = AppTest.from_function(page, default_timeout=30)
    app.session_state.problem = load(LINKS)
    return app.run()


def paste(app, text):
    app.text_area[0].set_value(text).run()


def button(app, label):
    return next(button for button in app.button if button.label.startswith(label))


def total(app):
    return app.session_state.problem.total_weight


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
