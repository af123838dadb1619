"""A drawing's lines and texts as a background."""

from collections.abc import Sequence

import numpy as np
import shapely

from flp.inputs.cad.drawing import Drawing, Geometries, lines_of
from flp.inputs.cad.facilities import NamedShape
from flp.inputs.cad.shapes import parts_of, sides_of
from flp.model.background import MAX_LABELS, STEPS, Background

MARGIN = 0.15  # of the floor's longer side: so much of its surroundings is kept
MAX_CHARACTERS = 250_000  # more would slow every page that shows the plan
STRAIGHTENINGS = (8, 25, 80)  # steps by which a line may be straightened, tried in turn
LONGEST_LABEL = 80
MOST_LABELS = MAX_LABELS // 4  # the largest are kept; more would slow every page that shows the plan


def background_of(
    drawing: Drawing,
    around: shapely.Geometry,
    scale: float,
    left_out: set[str],
    located: Sequence[NamedShape],
) -> tuple[Background, list[str]]:
    """`scale` leads to the floor's unit. Facilities are left out, by layer or singly, as they will move."""
    left, bottom, right, top = around.buffer(MARGIN * sides_of(around)[0, 1]).bounds
    step = max(right - left, top - bottom) / STEPS
    layers = [layer for layer in drawing.layers if not layer.is_hidden and layer.name not in left_out]
    moving = shapely.STRtree([each.shape.buffer(step) for each in located])
    # Our own export holds nothing that the plan does not draw by itself.
    layers = [layer for layer in layers if not (layer.marks and all(layer.marks))]
    lines = lines_of(layers)
    lines = np.delete(lines, moving.query(lines, "covered_by")[0])
    lines = parts_of(shapely.clip_by_rect(lines, left, bottom, right, top), 1)
    lines = shapely.transform(lines, lambda points: (points - (left, top)) * (1, -1) / step)
    lines, notes = lines[np.argsort(-sides_of(lines)[:, 1], kind="stable")], []
    for tolerance in STRAIGHTENINGS:
        path = path_of(shapely.simplify(lines, tolerance, preserve_topology=False))
        if len(path) <= MAX_CHARACTERS:
            break
    else:
        path = path[: path.rfind("M", 0, MAX_CHARACTERS)]
        notes.append("The smallest details are left out of the background, to keep the plan quick.")
    labels = sorted(
        (
            (round((x - left) / step), round((top - y) / step), round(height / step), round(angle, 1), words)
            for layer in layers
            for text, x, y, height, angle in layer.labels
            if left < x < right
            and bottom < y < top
            and (words := " ".join(text.split())[:LONGEST_LABEL])
            and not len(moving.query(shapely.Point(x, y), "covered_by"))
        ),
        key=lambda label: -label[2],
    )
    x, y, width, length = (round(scale * each, 9) for each in (left, bottom, right - left, top - bottom))
    place = x, y, width, length
    return Background(place, name=drawing.name, lines=path, labels=tuple(labels[:MOST_LABELS])), notes


def path_of(lines: Geometries) -> str:
    """An SVG path in whole numbers, each point as the way from the last."""
    points, owners = shapely.get_coordinates(lines, return_index=True)
    points = points.round().astype(int)
    is_first = np.diff(owners, prepend=-1) != 0
    moves = np.where(is_first[:, None], points, np.diff(points, axis=0, prepend=points[:1]))
    words = [
        f"M{x} {y}l" if first else f" {x} {y}"
        for first, (x, y) in zip(is_first.tolist(), moves.tolist(), strict=True)
    ]
    return "".join(words).replace("l ", "l").replace(" -", "-")
