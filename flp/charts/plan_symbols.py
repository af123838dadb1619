"""The symbols on a plan: fronts, arrows for loads, doors, daylight, stairs and one-way aisles.

Points here are complex numbers in pixels, with y downwards. Multiplying by 1j turns a direction to its right.
"""

from collections.abc import Iterator

from flp.charts.svg import element, pixels, polygon, polyline
from flp.charts.view import DAYLIGHT, INK, LOADS_IN, LOADS_OUT, OPERATOR, WALL, View
from flp.model.facilities import OUTSIDE_WALL
from flp.model.layout import Rectangle
from flp.model.plan.parts import DIRECTIONS
from flp.model.problem import Problem
from flp.model.scene import AISLE, STAIR, Doorway, Scene, Shape, Sides, centre_of, corners

OUTWARD = (-1, 1j, 1, -1j)  # from each edge of a box
TREAD = 0.3  # metres

# In pixels.
LOAD_ARROW = 4.5  # half its length, and half its width
SUN_RADIUS = 2.6
SUN_INSET = 9
LEAST_TREAD = 4
ONE_WAY_SPACING = 70
ONE_WAY_ARROW = 6  # half its width

SUN_RAYS = 8

Key = tuple[str, str]
"""A symbol about the origin, and what it means."""


def floor_symbols(shape: Shape, view: View, metre: float) -> str:
    """For a part of the floor. Empty where it has none."""
    if shape.kind == STAIR:
        return _treads(shape.box, view, metre)
    if shape.one_way:
        return _one_way_arrows(shape, view)
    return ""


def operator_places(scene: Scene, view: View) -> Iterator[str]:
    for shape in scene.facilities:
        if shape.sides and shape.sides.operator_place:
            yield _operator_place(view.path([corners(shape.sides.operator_place)]))


def facility_symbols(problem: Problem, scene: Scene, view: View) -> Iterator[str]:
    for shape in scene.facilities:
        if shape.sides:
            middle, half = _edge(shape.box, shape.sides.front, view)
            yield _front(middle - half, middle + half)
            yield from _load_arrows(shape.box, shape.sides, view)
        if shape.doorway:
            yield _door(shape.doorway, view)
        if needs_daylight(problem, shape.name):
            left, top, width, height = view.box(shape.box)
            yield _sun(complex(left + width - SUN_INSET, top + height - SUN_INSET))


def keys(problem: Problem, scene: Scene) -> list[Key]:
    """For the legend: the symbols that this plan has."""
    sides = [shape.sides for shape in scene.facilities if shape.sides]
    found = []
    if sides:
        found.append((_front(-5, 5), "Front"))
    if any(each.operator_place for each in sides):
        found.append((_operator_place("M-6-4H6V4H-6Z"), "Operator's place"))
    if any(len(each.loads_in) == 1 for each in sides):
        found.append((_load_arrow(0, -1j, LOADS_IN), "Loads in"))
    if any(len(each.loads_out) == 1 for each in sides):
        found.append((_load_arrow(0, 1j, LOADS_OUT), "Loads out"))
    if any(aisle.one_way for aisle in scene.of_kind(AISLE)):
        found.append((_chevrons([0], 1, LOAD_ARROW), "One way"))
    if any(needs_daylight(problem, shape.name) for shape in scene.facilities):
        found.append((_sun(0), "Needs daylight"))
    return found


def needs_daylight(problem: Problem, name: str) -> bool:
    facility = problem.facilities[name]
    return problem.floor.is_plan and facility.is_room and facility.needs.at == OUTSIDE_WALL


def _centre(box: Rectangle, view: View) -> complex:
    return complex(*view.point(centre_of(box)))


def _edge(box: Rectangle, edge: int, view: View) -> tuple[complex, complex]:
    """Its middle, and the way from there to one of its ends."""
    depth = box[2 + edge % 2] * view.scale
    length = box[3 - edge % 2] * view.scale
    return _centre(box, view) + OUTWARD[edge] * depth / 2, 1j * OUTWARD[edge] * length / 2


def _front(start: complex, end: complex) -> str:
    return element("path", class_="front", d=polyline(start, end), stroke=INK, stroke_width=3)


def _operator_place(outline: str) -> str:
    style = {"fill": OPERATOR, "stroke": OPERATOR, "stroke_dasharray": "3 2"}
    return element("path", class_="operator", d=outline, fill_opacity=0.2, **style)


def _load_arrows(box: Rectangle, sides: Sides, view: View) -> Iterator[str]:
    """Where any of several sides may be served, there is no arrow. On one side, the two stand apart."""
    apart = LOAD_ARROW if sides.loads_in == sides.loads_out else 0
    for edges, sign, colour in ((sides.loads_in, -1, LOADS_IN), (sides.loads_out, 1, LOADS_OUT)):
        if len(edges) == 1:
            outward = OUTWARD[edges[0]]
            middle, _ = _edge(box, edges[0], view)
            at = middle + outward * LOAD_ARROW / 2 + sign * 1j * outward * apart
            yield _load_arrow(at, sign * outward, colour)


def _load_arrow(at: complex, ahead: complex, colour: str) -> str:
    points = [at + LOAD_ARROW * ahead * corner for corner in (1, -1 + 1j, -1 - 1j)]
    return element("path", class_="load", d=polygon(*points), fill=colour, stroke="white", stroke_width=0.8)


def _door(doorway: Doorway, view: View) -> str:
    """An opening in the wall, the leaf, and its swing into the room."""
    inward = -OUTWARD[doorway.edge]
    width = doorway.width * view.scale
    hinge = complex(*view.point(doorway.centre)) - 1j * inward * width / 2
    closed = hinge + 1j * inward * width
    opened = hinge + inward * width
    swing = f"A{pixels(width, width)} 0 0 1 {pixels(closed.real, closed.imag)}"
    return element(
        "g",
        element("path", d=polyline(hinge, closed), stroke="white", stroke_width=2.5),
        element("path", d=polyline(hinge, opened) + swing, fill="none", stroke=WALL, stroke_width=0.8),
        class_="door",
    )


def _sun(at: complex) -> str:
    rays = [SUN_RADIUS * 1j ** (4 * k / SUN_RAYS) for k in range(SUN_RAYS)]
    return element(
        "g",
        element("circle", cx=at.real, cy=at.imag, r=SUN_RADIUS, fill="white"),
        element("path", d="".join(polyline(at + 1.5 * ray, at + 2.3 * ray) for ray in rays)),
        class_="daylight",
        stroke=DAYLIGHT,
    )


def _treads(box: Rectangle, view: View, metre: float) -> str:
    """They lie across the stair's longer side."""
    foot = 0 if box[2] >= box[3] else 1
    start, half = _edge(box, foot, view)
    run = max(box[2:]) * view.scale
    count = max(2, round(run / max(TREAD * metre * view.scale, LEAST_TREAD)))
    middles = [start - OUTWARD[foot] * run * step / count for step in range(1, count)]
    lines = "".join(polyline(middle - half, middle + half) for middle in middles)
    return element("path", class_="treads", d=lines, stroke=WALL, stroke_width=0.6, pointer_events="none")


def _one_way_arrows(aisle: Shape, view: View) -> str:
    ahead = OUTWARD[DIRECTIONS.index(aisle.one_way)]
    width, length = sorted(side * view.scale for side in aisle.box[2:])
    count = max(1, round(length / ONE_WAY_SPACING))
    start = _centre(aisle.box, view) - ahead * length / 2
    # Traffic is drawn on the right of the centre line, so the arrows keep to the left.
    tips = [start + ahead * length * (k + 0.5) / count - 1j * ahead * width / 4 for k in range(count)]
    return _chevrons(tips, ahead, min(ONE_WAY_ARROW, width / 5))


def _chevrons(tips: list[complex], ahead: complex, size: float) -> str:
    wing = size * ahead
    lines = [polyline(tip + wing * (-1 + 1j), tip, tip + wing * (-1 - 1j)) for tip in tips]
    return element("path", class_="one-way", d="".join(lines), fill="none", stroke=WALL, stroke_width=1.8)
