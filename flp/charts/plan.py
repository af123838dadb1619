"""The floor plan as SVG. One drawing serves the pages, the report and the export."""

import html
import re
from collections.abc import Collection

import numpy as np

from flp.charts.drawing import Block, Canvas, blocks_of, canvas_of, outlines
from flp.charts.lettering import LINE_HEIGHT, fit
from flp.charts.style import WARNING, number
from flp.model.floor import AISLE, BLOCKED, FREE, Cell, GridFloor
from flp.model.problem import Layout, Problem

USUAL_WIDTH = 560  # pixels; the drawing is laid out for this, or for more where its cells need more
LEAST_CELL, LARGEST_CELL = 34, 120
LARGEST_FONT, LEAST_FONT = 14.0, 8.0
FLOWS_SHOWN = 30
PAPER, INK, WALL, WALKWAY, FLOW = "#f8fafb", "#1c2733", "#59636e", "#e9e2cf", "#1e3a5f"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def cell_pixels(problem: Problem) -> float:
    rows, columns = canvas_of(problem.floor).shape
    least = 4 if problem.has_blocks or len(problem.floor.places) > 400 else LEAST_CELL
    if not problem.has_blocks and len(problem.names) <= 200 and max(map(len, problem.names)) > 4:
        least *= 2
    return float(np.clip(USUAL_WIDTH / max(columns, rows), least, LARGEST_CELL))


def plan_svg(problem: Problem, layout: Layout, flows: int = FLOWS_SHOWN, marked: Collection[str] = ()) -> str:
    """A whole or partial layout with its heaviest flows. `marked` facilities get a dot in a corner."""
    canvas, scale = canvas_of(problem.floor), cell_pixels(problem)
    blocks = blocks_of(problem, layout)
    width, height = canvas.shape[1] * scale, canvas.shape[0] * scale
    caption = _caption(problem)
    full_height = height + 18 * bool(caption)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {full_height:g}" width="{width:g}" '
        f'height="{full_height:g}" role="img" aria-label="Floor plan" font-family="Source Sans, Helvetica, Arial, sans-serif" '
        f'text-anchor="middle" fill="{INK}">',
        f'<rect width="{width:g}" height="{full_height:g}" fill="{PAPER}"/>',
        *_floor(problem, canvas, scale),
        *(_block(problem, block, scale) for block in blocks),
        *_flows(problem, blocks, flows, scale),
        '<g pointer-events="none">',
        *(_label(problem, block, scale, block.name in marked) for block in blocks),
        *(_pin(canvas.cell_of[places[0]], scale) for places in problem.pins.values()),
        f'<text x="4" y="{height + 13:g}" font-size="10" text-anchor="start" fill="{WALL}">{_text(caption)}</text>'
        * bool(caption),
        "</g></svg>",
    ]
    return "".join(parts)


def _text(text: str) -> str:
    return html.escape(_NOT_XML.sub(" ", text))


def _caption(problem: Problem) -> str:
    floor = problem.floor
    if not isinstance(floor, GridFloor):
        return "A sketch from the distance table, not to scale"
    if not floor.unit:
        return ""
    rows, columns = (number(cells * floor.cell_size) for cells in floor.shape)
    return f"{columns} × {rows} {floor.unit}, in cells of {number(floor.cell_size)} {floor.unit}"


def _path(cells: list[Cell], scale: float) -> str:
    return "".join(
        "M" + "L".join(f"{x * scale:.1f} {y * scale:.1f}" for x, y in ring) + "Z" for ring in outlines(cells)
    )


def _floor(problem: Problem, canvas: Canvas, scale: float) -> list[str]:
    rows, columns = canvas.shape
    if not isinstance(problem.floor, GridFloor):
        rooms = "".join(_path([cell], scale) for cell in canvas.cells_of_kind(FREE))
        size = min(10, scale / 6)
        return [f'<path d="{rooms}" fill="none" stroke="#b8c0c8"/>'] + [
            f'<text x="{(x + 0.5) * scale:.1f}" y="{(y + 0.5) * scale:.1f}" font-size="{size:.1f}" fill="{WALL}">{_text(str(place)[:14])}</text>'
            for place, (y, x) in canvas.cell_of.items()
        ]
    lines = [f"M{x * scale:.1f} 0V{rows * scale:.1f}" for x in range(columns + 1)]
    lines += [f"M0 {y * scale:.1f}H{columns * scale:.1f}" for y in range(rows + 1)]
    parts = [f'<path d="{"".join(lines)}" stroke="#dde2e7" stroke-width="0.7"/>']
    for kind, colour, title in ((AISLE, WALKWAY, "Aisle"), (BLOCKED, WALL, "Blocked")):
        if cells := canvas.cells_of_kind(kind):
            parts.append(
                f'<path d="{_path(cells, scale)}" fill="{colour}" fill-rule="evenodd"><title>{title}</title></path>'
            )
    return [
        *parts,
        f'<rect width="{columns * scale:g}" height="{rows * scale:g}" fill="none" stroke="{WALL}" stroke-width="2"/>',
    ]


def _block(problem: Problem, block: Block, scale: float) -> str:
    return (
        f'<path class="block" data-facility="{problem.index[block.name]}" d="{_path(block.cells, scale)}" fill="{block.fill}" '
        f'fill-rule="evenodd" stroke="{WALL}" stroke-width="{min(1.2, scale / 20 + 0.4):.1f}"><title>{_text(block.name)}</title></path>'
    )


def _flows(problem: Problem, blocks: list[Block], most: int, scale: float) -> list[str]:
    """Bowed a little, so that flows along one row do not hide each other."""
    numbers = [problem.index[block.name] for block in blocks]
    links = np.triu(problem.links[np.ix_(numbers, numbers)])
    first, second = np.nonzero(links)
    heaviest = np.argsort(-np.abs(links[first, second]), kind="stable")[:most]
    pitch = scale * (sum(problem.sizes) / len(problem.sizes)) ** 0.5
    rows, columns = canvas_of(problem.floor).shape
    lines = []
    for i, j in zip(first[heaviest], second[heaviest], strict=True):
        start, end = complex(*blocks[i].centre) * scale, complex(*blocks[j].centre) * scale
        length = abs(end - start) or 1.0
        bend = (start + end) / 2 + 1j * (end - start) / length * min(0.12 * length, 0.9 * pitch)
        x, y = np.clip(bend.real, 0, columns * scale), np.clip(bend.imag, 0, rows * scale)
        share = abs(links[i, j]) / abs(links[first[heaviest[0]], second[heaviest[0]]])
        style = f'stroke="{WARNING}" stroke-dasharray="4 6" ' if links[i, j] < 0 else ""
        lines.append(
            f'<path d="M{start.real:.1f} {start.imag:.1f}Q{x:.1f} {y:.1f} {end.real:.1f} {end.imag:.1f}" {style}'
            f'stroke-width="{0.7 + share * min(7, pitch / 10):.1f}"><title>{_text(blocks[i].name)} – {_text(blocks[j].name)}: '
            f"{number(links[i, j])}</title></path>"
        )
    return [
        f'<g class="flows" fill="none" stroke="{FLOW}" stroke-opacity="0.42" stroke-linecap="round">',
        *lines,
        "</g>",
    ]


def _label(problem: Problem, block: Block, scale: float, marked: bool) -> str:
    left, top, width, height = (side * scale for side in block.label_box())
    detail = _detail(problem, block) if min(width, height) >= 34 else ""
    upright = (max(width - 5, 2), max(height - 3 - 11 * bool(detail), 2))
    sideways = (max(height - 5, 2), max(width - 3 - 11 * bool(detail), 2))
    lines, size = fit(block.name, *upright, LARGEST_FONT, LEAST_FONT)
    turned_lines, turned_size = fit(block.name, *sideways, LARGEST_FONT, LEAST_FONT)
    turned = height > 1.4 * width and size < 10 and (turned_size > size or len(turned_lines) < len(lines))
    if turned:
        lines, size = turned_lines, turned_size
    rows = [(line, size, 600) for line in lines] + [(detail, min(size, 10), 400)] * bool(detail)
    y, spans = -sum(font for _, font, _ in rows) * LINE_HEIGHT / 2, []
    for line, font, weight in rows:
        y += font * LINE_HEIGHT
        spans.append(
            f'<tspan x="0" y="{y - 0.25 * font:.1f}" font-size="{font:.1f}" font-weight="{weight}">{_text(line)}</tspan>'
        )
    dot = (
        f'<circle cx="{left + width - 6:.1f}" cy="{top + 6:.1f}" r="{min(3.5, width / 8):.1f}" fill="{WARNING}"/>'
        * marked
    )
    return (
        f'<text transform="translate({left + width / 2:.1f} {top + height / 2:.1f}){" rotate(-90)" * turned}" stroke="{block.fill}" '
        f'stroke-width="3" stroke-linejoin="round" paint-order="stroke">{"".join(spans)}</text>{dot}'
    )


def _detail(problem: Problem, block: Block) -> str:
    floor = problem.floor
    if not isinstance(floor, GridFloor):
        return str(canvas_of(floor).place_at(block.cells[0]))[:14]
    if not problem.has_blocks:
        return ""
    area = number(len(block.cells) * floor.cell_size**2)
    return (
        f"{area} {floor.unit}²" if floor.unit else f"{area} cells" if floor.cell_size == 1 else f"area {area}"
    )


def _pin(cell: Cell, scale: float) -> str:
    return (
        f'<path class="pin" transform="translate({cell[1] * scale + 8:.1f} {cell[0] * scale + 15:.1f})" fill="{INK}" '
        f'fill-rule="evenodd" d="M0 0C-3-4-4.5-6-4.5-8a4.5 4.5 0 1 1 9 0C4.5-6 3-4 0 0ZM0-9.8a1.8 1.8 0 1 0 .01 0Z"/>'
    )
