"""A plan that prints to scale, with each facility's distances from columns and walls. It is drawn in mm."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from flp.analysis.marking_out import Offset, side_of
from flp.charts.lettering import LINE_HEIGHT, fit_words, width_of
from flp.charts.plan import FONTS
from flp.charts.style import shortened
from flp.charts.svg import element, pixels, text
from flp.charts.view import DOORWAY, INK, WALL, View
from flp.model.arrays import Floats
from flp.model.layout import Point, Rectangle
from flp.model.scene import AISLE, BUILDING, DOOR, OBSTACLE, STAIR, Scene, Shape
from flp.model.units import METRES, symbol_of
from flp.model.words import number, round_length, with_unit

PAPER = 250.0, 150.0  # mm for the building: with the title block, that fits A4 and Letter on their sides
MARGIN, BAR_ROOM = 3.0, 7.0
LONGEST_BAR = 100.0
FONT, LEAST_FONT, LARGEST_FONT = 2.1, 1.7, 2.8
TICK, STAND_OFF = 0.6, 1.2
INCHES_PER_FOOT = 12
METRIC_STEPS = (1, 1.5, 2, 2.5, 3, 4, 5, 7.5)  # times a power of ten: the scales of a scale rule
FEET_PER_INCH = (1, 2, 4, 8, 10, 16, 20, 25, 30, 40, 50, 60, 100, 200, 400, 1000)
DIMENSION = "#b3261e"
FILLS = {AISLE: "#eef1f4", OBSTACLE: WALL, STAIR: "#b8c0c8", DOOR: DOORWAY}


@dataclass(frozen=True)
class Scale:
    ratio: float  # of a true length to its length on paper
    words: str


def scale_for(bounds: Rectangle, unit: str) -> Scale:
    """The largest usual scale at which the building fits the paper."""
    least = _millimetres(unit) * max(bounds[2] / PAPER[0], bounds[3] / PAPER[1])
    if symbol_of(unit) == "ft":
        for feet in FEET_PER_INCH:
            if (ratio := INCHES_PER_FOOT * feet) >= least:
                return Scale(ratio, f"1 in = {feet:,} ft (1:{ratio:,})")
    power = 1
    while power * METRIC_STEPS[-1] < least:
        power *= 10
    metric = next(power * step for step in METRIC_STEPS if power * step >= least)
    return Scale(metric, f"1:{number(metric)}")


def _millimetres(unit: str) -> float:
    """In one unit of the floor. An unknown unit counts as a metre."""
    return METRES[symbol_of(unit) or "m"] / METRES["mm"]


def tape_length(length: float, unit: str) -> str:
    """As a tape shows it: in feet and whole inches, or else to two decimals."""
    if symbol_of(unit) != "ft":
        return f"{length:,.2f}"
    feet, inches = divmod(round(length * INCHES_PER_FOOT), INCHES_PER_FOOT)
    return f"{feet}′ {inches}″"


def marking_svg(scene: Scene, offsets: Sequence[Offset], unit: str) -> str:
    """A facility whose name has no room shows its number in the scene, from 1."""
    view = View(scene.bounds, _millimetres(unit) / scale_for(scene.bounds, unit).ratio, MARGIN)
    width, height = view.width, view.height + BAR_ROOM
    parts = [shape for shape in scene.floor if shape.kind in FILLS]
    references = {offset.part for offset in offsets}
    lettering = _Lettering()
    for shape in scene.of_kind(OBSTACLE):
        lettering.reserve(view.point(shape.centre), *view.box(shape.box)[2:])
    names = [_name(shape, k, view, lettering) for k, shape in enumerate(scene.facilities, start=1)]
    dimensions = [_dimension(offset, view, unit, lettering) for offset in offsets]
    return element(
        "svg",
        *(element("path", d=view.path(shape.rings), fill=FILLS[shape.kind]) for shape in parts),
        *(_outline(shape, view, 0.5) for shape in scene.of_kind(BUILDING)),
        *(line for shape in scene.facilities for line in _facility(shape, view)),
        *dimensions,
        *names,
        *(_part_name(shape, view, lettering) for shape in parts if shape.name in references),
        _scale_bar(view, unit),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=pixels(0, 0, width, height),
        width=f"{pixels(width)}mm",
        height=f"{pixels(height)}mm",
        role="img",
        aria_label="Plan to scale",
        font_family=FONTS,
        font_size=FONT,
        text_anchor="middle",
        fill=INK,
        fill_rule="evenodd",
    )


class _Lettering:
    """Writes each text at the first of its possible places where it covers no earlier one, or not at all."""

    def __init__(self) -> None:
        self._taken: list[tuple[Point, Point]] = []  # a centre, and half the width and height

    def reserve(self, centre: Point, width: float, height: float) -> None:
        self._taken.append((centre, (width / 2, height / 2)))

    def write(self, words: str, centres: Sequence[Floats], colour: str) -> str:
        width = width_of(words) * FONT
        free = [centre for centre in centres if self._is_free(centre, width)]
        if not free:
            return ""
        x, y = free[0]
        self.reserve((x, y), width, FONT)
        halo = {"stroke": "white", "stroke_width": "0.5", "paint_order": "stroke", "stroke_linejoin": "round"}
        return element("text", text(words), x=x, y=y + FONT / 3, fill=colour, **halo)

    def _is_free(self, centre: Floats, width: float) -> bool:
        return all(
            abs(centre[0] - x) >= width / 2 + half_width or abs(centre[1] - y) >= FONT / 2 + half_height
            for (x, y), (half_width, half_height) in self._taken
        )


def _around(centre: Point | Floats, across: float, down: float) -> list[Floats]:
    steps = (0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1)
    return list(np.array(centre) + np.array(steps) * (across, down))


def _line(*points: Point | Floats) -> str:
    return "M" + "L".join(pixels(*point) for point in points)


def _outline(shape: Shape, view: View, thickness: float) -> str:
    return element("path", d=view.path(shape.rings), fill="none", stroke=INK, stroke_width=thickness)


def _facility(shape: Shape, view: View) -> Iterator[str]:
    yield _outline(shape, view, 0.2)
    if shape.sides:
        front = map(view.point, side_of(shape.box, shape.sides.front))
        yield element("path", d=_line(*front), stroke=INK, stroke_width=0.7)


def _name(shape: Shape, position: int, view: View, lettering: _Lettering) -> str:
    left, top, width, height = view.box(shape.box)
    x, y = left + width / 2, top + height / 2
    lines, size = fit_words(shape.name, width - 0.6, height - 0.6, LARGEST_FONT)
    if size < LEAST_FONT:
        lines, size = (str(position),), FONT
    lettering.reserve((x, y), size * max(map(width_of, lines)), size * LINE_HEIGHT * len(lines))
    first = y + size / 3 - (len(lines) - 1) * size * LINE_HEIGHT / 2
    rows = [
        element("tspan", text(line), x=x, y=first + k * size * LINE_HEIGHT) for k, line in enumerate(lines)
    ]
    return element("text", *rows, font_size=size, font_weight=600)


def _dimension(offset: Offset, view: View, unit: str, lettering: _Lettering) -> str:
    words = tape_length(offset.length, unit)
    if words == tape_length(0, unit):  # it stands against the face, or in line with it
        return ""
    start, end = (np.array(view.point(point)) for point in (offset.start, offset.end))
    along = np.eye(2)[offset.axis]
    span = (end - start) * along
    head = end + np.clip((start - end) * (1 - along), -STAND_OFF, STAND_OFF)
    foot = head - span
    tick = np.array([TICK, -TICK])
    ticks = _line(foot - tick, foot + tick) + _line(head - tick, head + tick)
    reach = np.array([width_of(words) * FONT, FONT]) / 2 + TICK
    middle = (foot + head) / 2
    beside = [middle - reach * (1 - along), middle + reach * (1 - along)]
    past_end = head + np.sign(span) * reach
    has_room = np.abs(span).max() >= 2 * reach[offset.axis]
    centres = [*beside, past_end] if has_room else [past_end, *beside]
    extensions = _line(start, foot) + _line(end, head)
    return (
        element("path", d=_line(foot, head) + ticks, stroke=DIMENSION, stroke_width=0.15)
        + element("path", d=extensions, stroke=DIMENSION, stroke_width=0.1, stroke_dasharray="0.6 0.4")
        + lettering.write(words, centres + _around(middle, *reach), DIMENSION)
    )


def _part_name(shape: Shape, view: View, lettering: _Lettering) -> str:
    _, _, width, height = view.box(shape.box)
    name = shortened(shape.name, 16)
    across, down = (width + width_of(name) * FONT) / 2 + TICK, (height + FONT) / 2 + TICK
    return lettering.write(name, _around(view.point(shape.centre), across, down), WALL)


def _scale_bar(view: View, unit: str) -> str:
    length = round_length(min(LONGEST_BAR, view.width / 2) / view.scale)
    left, right, y = MARGIN, MARGIN + length * view.scale, view.height + BAR_ROOM / 2
    bar = _line((left, y - 1.5), (left, y), (right, y), (right, y - 1.5))
    words = f"{with_unit(length, unit)}: {number(round(right - left, 1))} mm on paper"
    return element("path", d=bar, fill="none", stroke=INK, stroke_width=0.25) + element(
        "text", text(words), x=right + 2, y=y, text_anchor="start", font_size=LARGEST_FONT
    )
