"""The unit of a drawing. A wrong one is the worst misread, so any doubt is a question."""

import math

import numpy as np
import shapely

from flp.inputs.cad.drawing import Drawing, lines_of
from flp.inputs.cad.vocabulary import BACKGROUND, DOORS, role_by_name
from flp.model.errors import InputError
from flp.model.units import IMPERIAL, METRES, metre_in, plan_unit, symbol_of
from flp.model.words import number

UNIT_CODES = {"in": 1, "ft": 2, "mi": 3, "mm": 4, "cm": 5, "m": 6, "km": 7, "yd": 10, "dm": 14}  # $INSUNITS
SURVEY_UNITS = {21: "ft", 22: "in", 23: "yd", 24: "mi"}  # of the US survey, which are two in a million longer
USUAL_UNITS = ("mm", "cm", "m", "in", "ft")
SHORTEST, TYPICAL, LONGEST = 5.0, 45.0, 1000.0  # metres across a drawing of a building
LONGEST_IN_DOUBT = 250.0  # where a metric template states inches, which is a CAD program's default
DOOR_WIDTHS = (0.4, 5.0)  # metres
STRAY_DISTANCE = 5  # times the drawing's usual spread; more would let a stray line decide the unit
SWING_QUANTILE = 0.9  # of the arcs on a layer of doors; the smaller ones are handles


def checked_unit(drawing: Drawing, given: str | None) -> str:
    if given:
        if symbol := symbol_of(given):
            return symbol
        raise InputError(f"The unit must be one of {', '.join(USUAL_UNITS)}, not “{given}”.")
    if doubt := doubt_about_unit(drawing):
        choices = " or ".join(f"--unit {unit} ({across(drawing, unit)})" for unit in likely_units(drawing))
        raise InputError(f"{doubt} Say which it is, such as {choices}.")
    assert drawing.unit is not None
    return drawing.unit


def doubt_about_unit(drawing: Drawing) -> str | None:
    if (unit := drawing.unit) is None:
        return f"{drawing.name} does not state its unit."
    stated = f"{drawing.name} states the unit {unit}, by which"
    longest = LONGEST_IN_DOUBT if unit in IMPERIAL and drawing.is_metric else LONGEST
    if not SHORTEST <= _extent(drawing) * METRES[unit] <= longest:
        return f"{stated} it would be {across(drawing, unit)}."
    if (door := _door_width(drawing)) and not DOOR_WIDTHS[0] <= door * METRES[unit] <= DOOR_WIDTHS[1]:
        return f"{stated} its doors would be {length_in_words(door * METRES[unit], plan_unit(unit))} wide."
    return None


def likely_units(drawing: Drawing) -> list[str]:
    """The units in which the drawing has the size of a building, the likeliest first."""
    extent, door = _extent(drawing), _door_width(drawing)

    def oddness(unit: str) -> float:
        size = abs(math.log(door * METRES[unit] if door else extent * METRES[unit] / TYPICAL))
        contradicts_template = (unit in IMPERIAL) == drawing.is_metric
        return size + 1 if contradicts_template else size

    ranked = sorted(USUAL_UNITS, key=oddness)
    return [unit for unit in ranked if SHORTEST <= extent * METRES[unit] <= LONGEST] or ranked[:1]


def across(drawing: Drawing, unit: str) -> str:
    return f"{length_in_words(_extent(drawing) * METRES[unit], plan_unit(unit))} across"


def length_in_words(metres: float, unit: str) -> str:
    return f"{number(metres * metre_in(unit))} {unit}"


def bound_in_words(metres: float, unit: str) -> str:
    """A limit that is round in metres. In another unit it is rounded up, so as not to pass for a measure."""
    scale = metre_in(unit)
    return f"{number(metres if scale == 1 else math.ceil(metres * scale))} {unit}"


def area_in_words(square_metres: float, unit: str) -> str:
    """In whole square units."""
    return f"{number(round(square_metres * metre_in(unit) ** 2))} {unit}²"


def _extent(drawing: Drawing) -> float:
    """The longer side of most of the drawing, so that a stray line far away does not count."""
    lines = lines_of(layer for layer in drawing.layers if role_by_name(layer.name) != BACKGROUND)
    lines = lines if len(lines) else lines_of(drawing.layers)
    boxes = shapely.bounds(lines)
    middles = (boxes[:, :2] + boxes[:, 2:]) / 2
    away = np.abs(middles - np.median(middles, axis=0)).max(axis=1)
    near = boxes[away <= STRAY_DISTANCE * max(np.median(away), (boxes[:, 2:] - boxes[:, :2]).max())]
    return max(float((near[:, 2:].max(axis=0) - near[:, :2].min(axis=0)).max()), 1e-9)


def _door_width(drawing: Drawing) -> float | None:
    """The width of a door, by the swings on the layers that are named for doors."""
    radii = [
        math.dist(centre, line.coords[0])
        for layer in drawing.layers
        if role_by_name(layer.name) == DOORS
        for centre, line in zip(layer.centres, layer.lines, strict=True)
        if not np.isnan(centre[0])
    ]
    return float(np.quantile(radii, SWING_QUANTILE)) if radii else None
