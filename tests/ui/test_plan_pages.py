"""The Problem and Layout pages on a plan floor, without a browser."""

import pytest

import flp
from tests.ui.test_pages import opened, settled, words


@pytest.mark.parametrize("sample", ["shop", "clinic"])
def test_the_problem_pages_tabs_show_a_plan(sample):
    app = opened(flp.load(sample))
    for tab in ("Overview", "Facilities", "Flows", "Floor"):
        app.session_state.problem_tab = tab
        assert not settled(app).error
    assert "A building of" in words(app)
