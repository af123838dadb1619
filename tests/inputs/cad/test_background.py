import base64
import io
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import ExifTags, Image, ImageOps

import flp
from flp.exports import export
from flp.inputs.cad.pictures import read_picture
from flp.model.background import Background
from flp.project.file import read_project, write_project
from flp.project.link import leaves_out_background, make_link, open_link
from flp.project.project import Project
from tests.inputs.cad import drafting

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


def test_a_link_leaves_out_only_a_background_that_is_too_large():
    small = shop_over(LINES)
    assert not leaves_out_background(make_link("http://127.0.0.1/", small), small)
    noise = " ".join(map(str, np.random.default_rng(0).integers(0, 9999, 8000)))
    large = shop_over(replace(LINES, lines=f"M0 0l{noise}"))
    link = make_link("http://127.0.0.1/", large)
    assert leaves_out_background(link, large)
    opened = open_link(link.partition("?p=")[2]).problem
    assert (opened.key, opened.background.is_blank, opened.background.unit) == (large.problem.key, True, "cm")


def test_a_drawing_shows_to_scale_without_the_machines_that_will_move(load):
    sheet = drafting.tidy()
    sheet.text("Text", MARKUP, 20, 10)
    background = load(sheet.saved("mm"), "flows").background
    assert background.place == (-6, -6, 52, 32)
    assert "M11538 50000l76924 0 0-38462" in background.lines  # the outline, from (0, 0)
    texts = {label[4]: label[:2] for label in background.labels}
    assert texts.keys() == {MARKUP, "Goods in", "Crane bay"}
    assert texts[MARKUP] == (50_000, round(100_000 * 16 / 52))


def picture_file(kind, mode="RGB", **options):
    """Black in its left half."""
    image = Image.new("L", (600, 300), "white")
    image.paste("black", (0, 0, 300, 300))
    if mode == "RGBA":  # the white is see-through black
        image = Image.merge(mode, [Image.new("L", image.size)] * 3 + [ImageOps.invert(image)])
    image.convert(mode).save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def halves(picture):
    image = Image.open(io.BytesIO(base64.b64decode(picture.url.partition(",")[2]))).convert("L")
    return [round(image.getpixel((image.width * k // 4, image.height // 2)) / 255) for k in (1, 3)]


@pytest.mark.parametrize(("kind", "mode"), [("PNG", "RGBA"), ("PNG", "1"), ("JPEG", "CMYK"), ("PDF", "RGB")])
def test_a_picture_is_read(kind, mode):
    picture = read_picture("plan", picture_file(kind, mode))
    assert (halves(picture), picture.size[0] / picture.size[1]) == ([0, 1], 2)


def test_a_photograph_is_upright_and_a_pdf_has_pages():
    (exif := Image.Exif())[ExifTags.Base.Orientation] = 3  # upside down
    assert halves(read_picture("plan.jpg", picture_file("JPEG", exif=exif))) == [1, 0]
    two = picture_file("PDF", save_all=True, append_images=[Image.new("RGB", (300, 300), "white")])
    assert (halves(second := read_picture("plan.pdf", two, 2)), second.pages) == ([1, 1], 2)


def test_pictures_that_are_damaged_or_too_large_are_refused():
    Image.new("1", (8000, 7000)).save(large := io.BytesIO(), "PNG")
    cases = {
        large.getvalue(): "50 million pixels",
        picture_file("PNG")[:200]: "damaged",
        b"%PDF-1.4": "damaged",
    }
    for data, message in cases.items():
        with pytest.raises(flp.InputError, match=message):
            read_picture("plan", data)


def test_two_points_and_their_distance_scale_a_picture():
    background = read_picture("plan.png", picture_file("PNG")).within((0, 0, 20, 20))
    assert background.place == (0, 0, 20, 10)
    assert background.scaled((2, 1), (5, 5), 15, (0, 0)).place == (-6, -3, 60, 30)
    with pytest.raises(flp.InputError, match="too near"):
        background.scaled((2, 1), (2, 1), 15, (0, 0))
