"""The lettering of a plan: names, pins, and a legend for groups and for names that have no room."""

import math
from collections.abc import Collection, Mapping, Sequence

from flp.charts.lettering import LINE_HEIGHT, fit, fit_words, width_of
from flp.charts.plan_symbols import Key
from flp.charts.style import WARNING, shortened
from flp.charts.svg import element, pixels, text
from flp.charts.view import DOORWAY, WALL, ZONE_LINE, View
from flp.model.problem import Problem
from flp.model.scene import DOOR, STAIR, ZONE, Scene, Shape

LARGEST_FONT, LEAST_FONT, SMALL_FONT = 14.0, 8.0, 10.0
DETAIL_FROM = 34  # pixels, both ways, that leave room for a second line
DETAIL_HEIGHT = 11
LEGEND_LINE = 15
FEW_DOORS = 12
PIN = "M0 0C-3-4-4.5-6-4.5-8a4.5 4.5 0 1 1 9 0C4.5-6 3-4 0 0ZM0-9.8a1.8 1.8 0 1 0 .01 0Z"


def labels(
    problem: Problem, scene: Scene, view: View, fills: Mapping[str, str], marked: Collection[str]
) -> tuple[list[str], dict[int, str]]:
    """The elements, and by its number each facility that shows one in place of its name."""
    elements = [_part_name(shape, view) for shape in _named_parts(problem, scene)]
    elements += [_stair_name(stair, view) for stair in scene.of_kind(STAIR)]
    numbered = {}
    for shape in scene.facilities:
        left, top, width, height = view.box(shape.box)
        centre = f"translate({pixels(left + width / 2, top + height / 2)})"
        rows, turned = _name_rows(shape, width, height, may_cut=scene.cell is not None)
        if not rows:
            numbered[number := problem.index[shape.name] + 1] = shape.name
            rows = [(str(number), SMALL_FONT, 600)]
        elements.append(_text(rows, _upright_if(centre, turned), fills[shape.name]))
        if shape.name in marked:
            radius = min(3.5, width / 10)
            inset = 1.7 * radius
            elements.append(
                element("circle", cx=left + width - inset, cy=top + inset, r=radius, fill=WARNING)
            )
        if shape.pin:
            x, y = view.point(shape.pin)
            elements.append(
                element("path", class_="pin", transform=f"translate({pixels(x + 8, y + 15)})", d=PIN)
            )
    return elements, numbered


def _named_parts(problem: Problem, scene: Scene) -> list[Shape]:
    """A zone of several rectangles is named in its largest; of many doors, only those in use are."""
    zones = {
        zone.name: zone for zone in sorted(scene.of_kind(ZONE), key=lambda zone: math.prod(zone.box[2:]))
    }
    doors = scene.of_kind(DOOR)
    in_use = {*problem.names, *(needs.at for needs in problem.needs.values())}
    return [*zones.values(), *(door for door in doors if len(doors) <= FEW_DOORS or door.name in in_use)]


def _stair_name(stair: Shape, view: View) -> str:
    left, top, width, height = view.box(stair.box)
    rows, turned = _name_rows(stair, width, height, may_cut=True)
    centre = f"translate({pixels(left + width / 2, top + height / 2)})"
    return _text(rows, _upright_if(centre, turned), "white")


def legend(
    symbols: Sequence[Key], groups: Mapping[str, str], numbered: Mapping[int, str], width: float, top: float
) -> tuple[str, float]:
    """The legend in columns below `top`, and its height."""
    entries = [*symbols]
    for group, fill in groups.items():
        swatch = element("rect", x=-5, y=-5, width=10, height=10, fill=fill, stroke=WALL, stroke_width=0.6)
        entries.append((swatch, group))
    for number, name in numbered.items():
        entries.append((element("text", str(number), x=5, y=4, font_weight=600, text_anchor="end"), name))
    if not entries:
        return "", 0
    column = 34 + SMALL_FONT * max(width_of(shortened(name, 40)) for _, name in entries)
    rows = math.ceil(len(entries) / max(1, int(width // column)))
    parts = []
    for position, (symbol, name) in enumerate(entries):
        x = 15 + position // rows * column
        y = top + (position % rows + 1) * LEGEND_LINE - 7
        words = element("text", text(shortened(name, 40)), x=10, y=4)
        parts.append(element("g", symbol, words, transform=f"translate({pixels(x, y)})"))
    return element("g", *parts, font_size=SMALL_FONT, text_anchor="start"), rows * LEGEND_LINE + 4


def _name_rows(
    shape: Shape, width: float, height: float, may_cut: bool
) -> tuple[list[tuple[str, float, int]], bool]:
    """Each line with its font size and weight, and whether they run upwards. No lines if there is no room."""
    detail = shortened(shape.detail, 18) if min(width, height) >= DETAIL_FROM else ""

    def fitted(along: float, across: float) -> tuple[tuple[str, ...], float]:
        room = max(along - 5, 2), max(across - 3 - (DETAIL_HEIGHT if detail else 0), 2)
        return (
            fit(shape.name, *room, LARGEST_FONT, LEAST_FONT)
            if may_cut
            else fit_words(shape.name, *room, LARGEST_FONT)
        )

    (lines, size), (turned_lines, turned_size) = fitted(width, height), fitted(height, width)
    is_tall = height > (1.4 if may_cut else 1.15) * width
    turned = is_tall and size < SMALL_FONT and (turned_size > size or len(turned_lines) < len(lines))
    if turned:
        lines, size = turned_lines, turned_size
    if size < LEAST_FONT and not may_cut:
        return [], False
    rows = [(text(line), size, 600) for line in lines]
    detail_size = min(size, SMALL_FONT, ((height if turned else width) - 4) / width_of(detail or " "))
    if detail:
        rows.append((text(detail), detail_size, 400))
    return rows, turned


def _upright_if(transform: str, is_upright: bool) -> str:
    return f"{transform} rotate(-90)" if is_upright else transform


def _text(rows: list[tuple[str, float, int]], transform: str, halo: str) -> str:
    y, spans = -sum(font for _, font, _ in rows) * LINE_HEIGHT / 2, []
    for line, font, weight in rows:
        y += font * LINE_HEIGHT
        spans.append(element("tspan", line, x=0, y=y - 0.25 * font, font_size=font, font_weight=weight))
    return element(
        "text",
        *spans,
        transform=transform,
        stroke=halo,
        stroke_width=4,
        stroke_linejoin="round",
        paint_order="stroke",
    )


def _part_name(shape: Shape, view: View) -> str:
    """A zone's name stands on its upper edge, and a door's along it, on the side towards the middle."""
    left, top, width, height = view.box(shape.box)
    x = left + width / 2
    y = top + height / 2
    name = shortened(shape.name, 30)
    upright = shape.kind == DOOR and height > width
    if shape.kind == ZONE:
        x = left + 4 + width_of(name) * SMALL_FONT / 2
        y = max(top, SMALL_FONT)
    elif upright:
        x += math.copysign(width / 2 + 9, view.width / 2 - x)
    else:
        y += math.copysign(height / 2 + 9, view.height / 2 - y)
    label = _text(
        [(text(name), SMALL_FONT, 600)], _upright_if(f"translate({pixels(x, y)})", upright), "white"
    )
    return element("g", label, fill=DOORWAY if shape.kind == DOOR else ZONE_LINE)
