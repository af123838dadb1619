"""The floor as it was understood, drawn over the original."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import ArrayLike

from flp.charts.plan import FLOOR_STYLES, FONTS
from flp.charts.style import shortened
from flp.charts.svg import element, text, tooltip
from flp.charts.view import FAULT, FILLS, FLOW, INK, PAPER, WALL
from flp.inputs.cad.background import path_of
from flp.inputs.cad.drawing import Geometries, Label
from flp.inputs.cad.shapes import parts_of, sides_of
from flp.inputs.cad.survey import Room
from flp.model.arrays import Floats
from flp.model.problem import Problem
from flp.model.scene import BUILDING, centre_of
from flp.model.units import metre_in

WIDTH, HEIGHT, MARGIN = 760, 420, 22  # pixels
STEPS_PER_PIXEL = 4  # in which the original's lines are drawn
MOST_POINTS = 80_000  # of the original, the largest lines first; more would slow the page
ROOMS_NAMED, MOST_TEXTS = 24, 20
LETTER_WIDTH, FONT_SIZE = 5, 10  # pixels


@dataclass(frozen=True)
class Viewport:
    """Between a drawing's coordinates and pixels, which count from the top left."""

    centre: tuple[float, float]
    scale: float

    @classmethod
    def around(cls, bounds: ArrayLike) -> "Viewport":
        low, high = np.reshape(bounds, (2, 2))
        room = np.array([WIDTH, HEIGHT]) - 2 * MARGIN
        x, y = ((low + high) / 2).tolist()
        return cls((x, y), float((room / np.maximum(high - low, 1e-9)).min()))

    def pixels(self, points: ArrayLike) -> Floats:
        return np.subtract(points, self.centre) * (self.scale, -self.scale) + (WIDTH / 2, HEIGHT / 2)

    def points(self, pixels: ArrayLike) -> Floats:
        return np.subtract(pixels, (WIDTH / 2, HEIGHT / 2)) / (self.scale, -self.scale) + self.centre


def picture(*parts: str) -> str:
    return element(
        "svg",
        element("rect", fill=PAPER, width=WIDTH, height=HEIGHT),
        *parts,
        viewBox=f"0 0 {WIDTH} {HEIGHT}",
        role="img",
        aria_label="The drawing, with the floor as it is read",
        font_family=FONTS,
        font_size=FONT_SIZE,
        text_anchor="middle",
        fill=INK,
    )


def original(view: Viewport, lines: Geometries) -> str:
    steps = shapely.transform(lines, lambda points: view.pixels(points) * STEPS_PER_PIXEL)
    steps = steps[
        shapely.intersects(shapely.box(0, 0, WIDTH * STEPS_PER_PIXEL, HEIGHT * STEPS_PER_PIXEL), steps)
    ]
    steps = shapely.simplify(steps[np.argsort(-sides_of(steps)[:, 1])], 1, preserve_topology=False)
    path = path_of(steps[np.cumsum(shapely.get_num_points(steps)) <= MOST_POINTS])
    style = {"fill": "none", "stroke": WALL, "stroke_opacity": "0.6", "stroke_linecap": "round"}
    return element("path", d=path, transform=f"scale({1 / STEPS_PER_PIXEL})", stroke_width=2.5, **style)


def texts(view: Viewport, labels: Sequence[Label]) -> str:
    """The original's largest texts, such as the titles of its views."""
    largest = sorted(labels, key=lambda label: -label.height)[:MOST_TEXTS]
    return "".join(
        _label(view, (each.x, each.y), shortened(" ".join(each.text.split()), 30), fill=WALL)
        for each in largest
    )


def understood(view: Viewport, problem: Problem, rooms: Sequence[Room]) -> str:
    """The view is in metres. Rooms that the drawing does not name get their numbers."""
    scene, metre = problem.scene(problem.current), metre_in(problem.floor.unit)
    parts = []
    for shape in scene.floor:
        style = FLOOR_STYLES[shape.kind]
        if shape.kind == BUILDING:
            style = style | {"stroke": INK, "stroke_width": 2}
        rings = [np.divide(ring, metre) for ring in shape.rings]
        parts.append(element("path", tooltip(shape.name), d=_path(view, rings), fill_rule="evenodd", **style))
    for shape in scene.facilities:
        rings = [np.divide(ring, metre) for ring in shape.rings]
        parts.append(element("path", tooltip(shape.name), d=_path(view, rings), fill=FILLS[0], stroke=INK))
        letters = int(shape.box[2] / metre * view.scale / LETTER_WIDTH)
        if letters > 2:
            parts.append(_label(view, np.divide(centre_of(shape.box), metre), shortened(shape.name, letters)))
    for room in (room for room in rooms[:ROOMS_NAMED] if not room.is_labelled):
        centre = shapely.get_coordinates(shapely.maximum_inscribed_circle(room.area))[0]
        parts.append(_label(view, centre, room.name, fill=FLOW))
    return "".join(parts)


def numbered_outlines(view: Viewport, outlines: Sequence[shapely.Geometry]) -> Iterator[str]:
    """A number stands where no smaller outline does, so that a click on it means its own."""
    for rank, outline in enumerate(outlines, start=1):
        own = outline.difference(shapely.union_all([each for each in outlines if each.area < outline.area]))
        middle = shapely.get_coordinates(shapely.maximum_inscribed_circle(own if own.area else outline))[0]
        yield element(
            "path",
            d=_path_of(view, outline),
            fill="none",
            stroke=FLOW,
            stroke_width=2,
            stroke_dasharray="7 4",
        )
        x, y = view.pixels(middle).tolist()
        yield element("circle", cx=x, cy=y, r=11, fill=FLOW)
        yield element("text", str(rank), x=x, y=y + 5, font_size=14, fill="white")


def highlighted(view: Viewport, shape: shapely.Geometry) -> str:
    fill = FAULT if shape.area else "none"
    return element("path", d=_path_of(view, shape), fill=fill, fill_opacity=0.2, stroke=FAULT, stroke_width=3)


def size_label(words: str) -> str:
    return element("text", text(words), x=WIDTH / 2, y=HEIGHT - 6, font_size=13, font_weight="bold")


def _label(view: Viewport, point: ArrayLike, words: str, **style: str) -> str:
    x, y = view.pixels(point).tolist()
    return element("text", text(words), x=x, y=y + FONT_SIZE / 3, pointer_events="none", **style)


def _path_of(view: Viewport, shape: shapely.Geometry) -> str:
    return _path(
        view,
        [shapely.get_coordinates(line) for line in parts_of(shape.boundary if shape.area else shape, 1)],
        "",
    )


def _path(view: Viewport, lines: Sequence[Floats], closing: str = "z") -> str:
    points = (" ".join(f"{figure:.1f}" for figure in view.pixels(line).flat) for line in lines)
    return "".join(f"M{each}{closing}" for each in points)
