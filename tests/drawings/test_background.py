from dataclasses import replace
from xml.etree import ElementTree

import pytest

import flp
from flp.exports import export
from flp.model.background import Background
from flp.project.file import read_project, write_project
from flp.project.project import Project

MARKUP = '<script>alert("1")</script> & *more*'
LINES = Background((0, 0, 42, 24), unit="cm", lines="M0 0l100000 57143", labels=((50, 50, 900, 0, MARKUP),))


def shop_over(background):
    return Project(replace(flp.load("shop"), background=background))


def test_a_background_is_saved_and_decides_nothing():
    project = shop_over(LINES)
    assert read_project(write_project(project).encode(), "shop.json").problem.background == LINES
    assert project.problem.key == flp.load("shop").key


def test_it_lies_on_the_plan_to_scale_and_its_text_stays_text():
    plan = ElementTree.fromstring(export(shop_over(LINES), ".svg"))
    [drawn] = plan.findall(".//*[@class='background']")
    assert drawn.get("transform") == f"translate(8 8) scale({900 / 100_000})"
    assert "".join(drawn.itertext()) == MARKUP
    assert LINES.lines in export(shop_over(LINES), ".html").decode()


@pytest.mark.parametrize(
    "content",
    [{"lines": 'M0 0" onload="x'}, {"picture": "photo.png"}, {"picture": "data:image/svg+xml;base64,AAAA"}],
)
def test_it_holds_nothing_but_lines_and_pixels(content):
    with pytest.raises(flp.InputError, match="of the background"):
        Background((0, 0, 1, 1), **content)
