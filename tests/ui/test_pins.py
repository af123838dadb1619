"""What is said of the pins agrees with the count of moves beside it."""

from dataclasses import replace

import numpy as np
import pytest

import flp
from flp.exports.sentences import layout_in_words
from flp.project.project import Project
from flp.ui.layout.pins import pins_in_words
from tests.support import numbered
from tests.ui.test_pages import opened, words


def row(first, *others):
    """F0 covers two cells of a row from `first` on, and the others one each."""
    return {"F0": ((0, first), (0, first + 1))} | {f"F{k}": ((0, x),) for k, x in enumerate(others, start=1)}


TODAY = numbered(np.ones((3, 3)), flp.GridFloor.rectangle(1, 6), areas={"F0": 2}, current=row(0, 3, 4))


@pytest.mark.parametrize(
    ("pins", "layout", "moves", "sentence"),
    [
        ({"F1": [(0, 3)]}, row(1, 3, 5), 2, "1 pinned facility stays in place."),
        ({"F1": [(0, 4)]}, row(1, 4, 5), 3, "Pinned away from today's place, so counted as moved: “F1”."),
        ({"F0": [(0, 1)]}, row(1, 4, 5), 3, "Pinned only in part, so moved round the pinned cells: “F0”."),
        ({"F1": [(0, 3)]}, row(1, 4, 5), 3, "Not on the pin in this layout: “F1”."),
    ],
)
def test_only_what_does_not_move_is_said_to_stay(pins, layout, moves, sentence):
    problem = replace(TODAY, pins=pins)
    assert f"moves {moves} of 3" in layout_in_words(problem, layout)
    assert pins_in_words(problem, layout).removeprefix("1 facility is pinned. ") == sentence


def test_the_page_after_pinning_two_facilities_of_a_proposal():
    layout = row(1, 4, 5)
    problem = replace(TODAY, pins={name: layout[name] for name in ("F1", "F2")})
    text = words(opened(Project(problem, layout=layout), "layout"))
    assert "moves 3 of 3" in text
    assert "2 facilities are pinned" in text
    assert "in place" not in text
