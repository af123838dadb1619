"""The floor plan as SVG. One drawing serves the pages, the report and the export."""

from collections.abc import Collection, Iterator

import numpy as np

from flp.charts.drawing import Block, Canvas, blocks_of, canvas_of, outlines
from flp.charts.lettering import LINE_HEIGHT, fit
from flp.charts.style import WARNING, number, shortened
from flp.charts.svg import element, pixels, text, tooltip
from flp.model.arrays import Floats, Ints
from flp.model.floor import AISLE, BLOCKED, Cell, GridFloor, Place
from flp.model.problem import Layout, Problem

USUAL_WIDTH = 560  # pixels; the drawing is laid out for this, or for more where its cells need more
LEAST_CELL, LARGEST_CELL = 34, 120
LARGEST_FONT, LEAST_FONT = 14.0, 8.0
FLOWS_SHOWN = 30
PAPER, INK, WALL, WALKWAY, FLOW = "#f8fafb", "#1c2733", "#59636e", "#d5dbe1", "#1e3a5f"
FONTS = "Source Sans, Helvetica, Arial, sans-serif"
PIN = "M0 0C-3-4-4.5-6-4.5-8a4.5 4.5 0 1 1 9 0C4.5-6 3-4 0 0ZM0-9.8a1.8 1.8 0 1 0 .01 0Z"


def cell_pixels(problem: Problem) -> float:
    rows, columns = canvas_of(problem.floor).shape
    if problem.has_blocks or len(problem.floor.places) > max(400, 3 * len(problem.names)):
        least = 4.0
    elif max(map(len, problem.names)) > 4:
        least = LEAST_CELL * (2 if len(problem.names) <= 200 else 1.3)
    else:
        least = LEAST_CELL
    return float(np.clip(USUAL_WIDTH / max(columns, rows), least, LARGEST_CELL))


def plan_svg(problem: Problem, layout: Layout, flows: int = FLOWS_SHOWN, marked: Collection[str] = ()) -> str:
    """A whole or partial layout with its heaviest flows. `marked` facilities get a dot in a corner."""
    canvas, scale = canvas_of(problem.floor), cell_pixels(problem)
    blocks = blocks_of(problem, layout)
    width, height = canvas.shape[1] * scale, canvas.shape[0] * scale
    caption = _caption(problem)
    size = {"width": width, "height": height + 18 * bool(caption)}
    lettering = [
        *(_label(problem, block, scale, block.name in marked) for block in blocks),
        *(
            _pin(canvas.cell_of[place], scale)
            for name, (place, *_) in problem.pins.items()
            if place in layout.get(name, ())
        ),
        element("text", text(caption), x=4, y=height + 13, font_size=10, text_anchor="start", fill=WALL),
    ]
    return element(
        "svg",
        element("rect", fill=PAPER, **size),
        *(_grid(canvas, scale) if isinstance(problem.floor, GridFloor) else _rooms(canvas, layout, scale)),
        *(_block(problem, block, scale) for block in blocks),
        _flows(problem, blocks, flows, scale),
        element("g", *lettering, pointer_events="none"),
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


def _caption(problem: Problem) -> str:
    floor, parts = problem.floor, []
    if not isinstance(floor, GridFloor):
        parts.append("A sketch from the distance table, not to scale")
    else:
        rows, columns = (number(cells * floor.cell_size) for cells in floor.shape)
        if floor.unit:
            parts.append(
                f"{columns} × {rows} {floor.unit}, in cells of {number(floor.cell_size)} {floor.unit}"
            )
        parts += [
            key for kind, key in ((BLOCKED, "dark: blocked"), (AISLE, "grey: aisle")) if kind in floor.grid
        ]
    return " · ".join(parts + ["dashed: keep apart"] * bool(problem.links.min() < 0))


def _path(cells: list[Cell], scale: float) -> str:
    return "".join(f"M{'L'.join(pixels(x * scale, y * scale) for x, y in ring)}Z" for ring in outlines(cells))


def _grid(canvas: Canvas, scale: float) -> Iterator[str]:
    rows, columns = canvas.shape
    width, height = columns * scale, rows * scale
    lines = [f"M{pixels(x * scale, 0)}V{pixels(height)}" for x in range(columns)]
    lines += [f"M{pixels(0, y * scale)}H{pixels(width)}" for y in range(rows)]
    yield element(
        "path", d="".join(lines), stroke="#d5dbe1", stroke_width=0.8, vector_effect="non-scaling-stroke"
    )
    for kind, colour, title in ((AISLE, WALKWAY, "Aisle"), (BLOCKED, WALL, "Blocked")):
        if cells := canvas.cells_of_kind(kind):
            yield element("path", tooltip(title), d=_path(cells, scale), fill=colour)
    yield element("rect", width=width, height=height, fill="none", stroke=WALL, stroke_width=2)


def _rooms(canvas: Canvas, layout: Layout, scale: float) -> Iterator[str]:
    """The empty ones among named places."""
    taken = {places[0] for places in layout.values()}
    for place, (row, column) in canvas.cell_of.items():
        if place not in taken:
            centre = {"x": (column + 0.5) * scale, "y": (row + 0.5) * scale}
            yield element("path", d=_path([(row, column)], scale), fill="none", stroke="#b8c0c8")
            yield element("text", _room_name(place), font_size=min(10, scale / 6), fill=WALL, **centre)


def _room_name(place: Place | None) -> str:
    return text(shortened(str(place), 14))


def _block(problem: Problem, block: Block, scale: float) -> str:
    return element(
        "path",
        tooltip(block.name),
        class_="block",
        data_facility=problem.index[block.name],
        d=_path(block.cells, scale),
        fill=block.fill,
        stroke=WALL,
        stroke_width=min(1.2, scale / 20 + 0.4),
    )


def _flows(problem: Problem, blocks: list[Block], most: int, scale: float) -> str:
    """The longer ones are bowed, so that flows along one row do not hide each other."""
    numbers = [problem.index[block.name] for block in blocks]
    links = np.triu(problem.links[np.ix_(numbers, numbers)])
    first, second = np.nonzero(links)
    strength = np.abs(links[first, second])
    heaviest, top = _heaviest(strength, most), strength.max(initial=0)
    pitch = scale * (sum(problem.sizes) / len(problem.sizes)) ** 0.5
    rows, columns = canvas_of(problem.floor).shape
    lines = []
    for i, j in zip(first[heaviest].tolist(), second[heaviest].tolist(), strict=True):
        start, end = blocks[i].centre * scale, blocks[j].centre * scale
        length = abs(end - start) or 1.0
        bend = (start + end) / 2 + 1j * (end - start) / length * _within(0.2 * (length - pitch), 0.9 * pitch)
        through = _within(bend.real, columns * scale), _within(bend.imag, rows * scale)
        line = element(
            "path",
            tooltip(f"{blocks[i].name} – {blocks[j].name}: {number(links[i, j])}"),
            d=f"M{pixels(start.real, start.imag)}Q{pixels(*through, end.real, end.imag)}",
            stroke_width=0.7 + abs(links[i, j]) / top * min(7, pitch / 10),
            **({"stroke": WARNING, "stroke_dasharray": "4 10"} if links[i, j] < 0 else {}),
        )
        lines.append(line)
    return element(
        "g", *lines, class_="flows", fill="none", stroke=FLOW, stroke_opacity=0.36, stroke_linecap="round"
    )


def _heaviest(strength: Floats, most: int) -> Ints:
    """With all that tie with the last, if they are few: a chain of equal links would else look broken."""
    order = np.argsort(-strength, kind="stable")
    tied = int((strength >= strength[order[:most]].min(initial=np.inf)).sum())
    return order[: tied if tied <= 4 * most else most]


def _within(value: float, most: float) -> float:
    return max(0, min(value, most))


def _label(problem: Problem, block: Block, scale: float, marked: bool) -> str:
    left, top, width, height = (side * scale for side in block.label_box())
    detail = _detail(problem, block) if min(width, height) >= 34 else ""
    (lines, size), (turned_lines, turned_size) = (
        fit(block.name, max(along - 5, 2), max(across - 3 - 11 * bool(detail), 2), LARGEST_FONT, LEAST_FONT)
        for along, across in ((width, height), (height, width))
    )
    turned = height > 1.4 * width and size < 10 and (turned_size > size or len(turned_lines) < len(lines))
    if turned:
        lines, size = turned_lines, turned_size
    rows = [(text(line), size, 600) for line in lines] + [(detail, min(size, 10), 400)] * bool(detail)
    y, spans = -sum(font for _, font, _ in rows) * LINE_HEIGHT / 2, []
    for line, font, weight in rows:
        y += font * LINE_HEIGHT
        spans.append(element("tspan", line, x=0, y=y - 0.25 * font, font_size=font, font_weight=weight))
    label = element(
        "text",
        *spans,
        transform=f"translate({pixels(left + width / 2, top + height / 2)})" + " rotate(-90)" * turned,
        stroke=block.fill,
        stroke_width=4,
        stroke_linejoin="round",
        paint_order="stroke",
    )
    radius = min(3.5, width / 10)
    dot = element("circle", cx=left + width - 1.7 * radius, cy=top + 1.7 * radius, r=radius, fill=WARNING)
    return label + dot * marked


def _detail(problem: Problem, block: Block) -> str:
    floor = problem.floor
    if not isinstance(floor, GridFloor):
        return _room_name(canvas_of(floor).place_at(block.cells[0]))
    if not problem.has_blocks:
        return ""
    area = number(len(block.cells) * floor.cell_size**2)
    if floor.unit:
        return text(f"{area} {floor.unit}²")
    return f"{area} cells" if floor.cell_size == 1 else f"area {area}"


def _pin(cell: Cell, scale: float) -> str:
    corner = pixels(cell[1] * scale + 8, cell[0] * scale + 15)
    return element("path", class_="pin", transform=f"translate({corner})", d=PIN)
