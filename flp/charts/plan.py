"""A scene as SVG. One drawing serves the pages, the report and the export."""

from collections.abc import Collection, Iterator, Sequence

from flp.charts import plan_flows, plan_labels, plan_symbols
from flp.charts.style import shortened
from flp.charts.svg import element, pixels, text, tooltip
from flp.charts.view import DOORWAY, FAULT, INK, PAPER, WALKWAY, WALL, ZONE_LINE, View, fills_of, group_fills
from flp.model.background import Background
from flp.model.layout import Fault, Layout
from flp.model.problem import Problem
from flp.model.scene import (
    AISLE,
    BUILDING,
    DOOR,
    EMPTY_PLACE,
    OBSTACLE,
    STAIR,
    ZONE,
    Route,
    Scene,
    Shape,
    corners,
)
from flp.model.units import metre_in
from flp.model.words import number, round_length

FLOWS_SHOWN = 30
FONTS = "Source Sans, Helvetica, Arial, sans-serif"
CAPTION_HEIGHT = 18
FLOOR_STYLES: dict[str, dict[str, str | float]] = {
    BUILDING: {"fill": "white"},
    ZONE: {"fill": ZONE_LINE, "fill_opacity": 0.07, "stroke": ZONE_LINE, "stroke_dasharray": "6 4"},
    AISLE: {"fill": WALKWAY},
    DOOR: {"fill": DOORWAY, "stroke": DOORWAY, "stroke_width": 3},
    OBSTACLE: {"fill": WALL},
    STAIR: {"fill": "white", "stroke": WALL},
    EMPTY_PLACE: {"fill": "none", "stroke": "#b8c0c8"},
}


def plan_svg(
    problem: Problem,
    layout: Layout,
    flows: int = FLOWS_SHOWN,
    marked: Collection[str] = (),
    faults: Sequence[Fault] = (),
    routes: Sequence[Route] | None = None,
) -> str:
    """A whole or partial layout with its heaviest flows.

    `marked` facilities get a dot in a corner, and each fault a red outline.
    `routes` are drawn in place of all flows: where they are few, with their lanes at true width.
    """
    scene = problem.scene(layout)
    view, fills = View.of(problem, scene), fills_of(problem)
    labels, numbered = plan_labels.labels(problem, scene, view, fills, marked)
    keys = [scene.caption] if scene.caption else []
    if layout and flows and routes is None and problem.links.min() < 0:
        keys.append("dashed: keep apart")
    if faults:
        keys.append("red: breaks a rule")
    caption = " · ".join(keys)
    below = view.height + CAPTION_HEIGHT if caption else view.height
    if routes is None:
        traffic = plan_flows.flows(problem, scene, view, flows)
        routes = scene.routes if flows and problem.has_flows else None
    else:
        traffic = plan_flows.routes_alone(routes, view)
    symbols = plan_symbols.keys(problem, scene)
    if any(not route.has_way for route in routes or ()):
        symbols.append(plan_flows.NO_WAY_KEY)
    legend, legend_height = plan_labels.legend(symbols, group_fills(problem), numbered, view.width, below)
    size = {"width": view.width, "height": below + legend_height}
    return element(
        "svg",
        element("rect", fill=PAPER, **size),
        *_floor(scene, view, problem.background, metre_in(problem.floor.unit)),
        *(_clear_zone(shape, view, fills[shape.name]) for shape in scene.facilities if shape.clear_zone),
        *plan_symbols.operator_places(scene, view),
        *(_facility(problem, shape, scene, view, fills[shape.name]) for shape in scene.facilities),
        traffic,
        *(_fault(fault, scene, view) for fault in faults),
        element(
            "g",
            *plan_symbols.facility_symbols(problem, scene, view),
            *labels,
            element(
                "text", text(caption), x=4, y=view.height + 13, font_size=10, text_anchor="start", fill=WALL
            ),
            _scale_bar(view, problem.floor.unit) if scene.cell is None else "",
            legend,
            pointer_events="none",
        ),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=pixels(0, 0, *size.values()),
        role="img",
        aria_label="Floor plan",
        font_family=FONTS,
        text_anchor="middle",
        fill=INK,
        fill_rule="evenodd",
        **size,
    )


def _floor(scene: Scene, view: View, background: Background | None, metre: float) -> Iterator[str]:
    for shape in scene.floor:
        if shape.kind == BUILDING and scene.cell:
            yield _cell_lines(view, scene.cell * view.scale)
            continue
        title = tooltip(shape.name or ("Blocked" if shape.kind == OBSTACLE else shape.kind.capitalize()))
        yield element("path", title, d=view.path(shape.rings), **FLOOR_STYLES[shape.kind])
        if shape.kind == BUILDING and background:
            yield _background(background, view)
        if shape.kind == EMPTY_PLACE:
            x, y = view.point(shape.centre)
            name = text(shortened(shape.name, 14))
            yield element("text", name, font_size=min(10, view.scale / 6), fill=WALL, x=x, y=y)
    for shape in scene.floor:  # over every aisle that crosses
        yield plan_symbols.floor_symbols(shape, view, metre)
    for shape in scene.of_kind(BUILDING):
        yield element("path", d=view.path(shape.rings), fill="none", stroke=WALL, stroke_width=2)


def _background(background: Background, view: View) -> str:
    """Cut off at the plan's edge, so that it keeps out of the caption and the legend."""
    name = f"plan-{pixels(view.width)}-{pixels(view.height)}"  # plans on one page share it only if alike
    edge = element("clipPath", element("rect", width=view.width, height=view.height), id=name)
    drawn = background.svg(*view.box(background.place)[:2], view.scale)
    return edge + element("g", drawn, clip_path=f"url(#{name})")


def _cell_lines(view: View, side: float) -> str:
    lines = [f"M{pixels(x * side, 0)}V{pixels(view.height)}" for x in range(round(view.width / side))]
    lines += [f"M{pixels(0, y * side)}H{pixels(view.width)}" for y in range(round(view.height / side))]
    return element(
        "path", d="".join(lines), stroke=WALKWAY, stroke_width=0.8, vector_effect="non-scaling-stroke"
    )


def _clear_zone(shape: Shape, view: View, fill: str) -> str:
    ring = corners(shape.clear_zone or shape.box)
    return element("path", d=view.path([ring]), fill=fill, fill_opacity=0.16)


def _facility(problem: Problem, shape: Shape, scene: Scene, view: View, fill: str) -> str:
    return element(
        "path",
        tooltip(shape.name),
        class_="block",
        data_facility=problem.index[shape.name],
        d=view.path(shape.rings),
        fill=fill,
        stroke=WALL,
        stroke_width=min(1.2, scene.cell * view.scale / 20 + 0.4) if scene.cell else 1.2,
    )


def _fault(fault: Fault, scene: Scene, view: View) -> str:
    rings = [ring for shape in scene.facilities if shape.name in fault.names for ring in shape.rings]
    rings += [corners(fault.where)] if fault.where else []
    return element(
        "path",
        tooltip(fault.sentence),
        class_="fault",
        d=view.path(rings),
        fill="none",
        stroke=FAULT,
        stroke_width=2.5,
    )


def _scale_bar(view: View, unit: str) -> str:
    length = round_length(min(120, view.width / 5) / view.scale)
    right, y = view.width - view.margin, view.height + 12
    left = right - length * view.scale
    bar = element(
        "path", d=f"M{pixels(left, y - 5)}V{pixels(y)}H{pixels(right)}v-5", fill="none", stroke=WALL
    )
    words = text(f"{number(length)} {unit}".strip())
    return bar + element("text", words, x=left - 5, y=y + 1, font_size=10, text_anchor="end", fill=WALL)
