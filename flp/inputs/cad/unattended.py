"""A drawing as the command line reads it: flags give the answers, and a doubt is a refusal that names one."""

import re
from collections.abc import Mapping
from dataclasses import replace

import shapely

from flp.inputs.cad import candidates
from flp.inputs.cad.drawing import Drawing, name_key
from flp.inputs.cad.files import DrawingFlags
from flp.inputs.cad.importing import ImportedPlan, floor_unit, imported_plan, in_metres, slant_of, wanted_by
from flp.inputs.cad.naming import with_names_for_codes
from flp.inputs.cad.roles import suggested_roles
from flp.inputs.cad.survey import Survey
from flp.inputs.cad.vocabulary import ROLES
from flp.model.errors import InputError, check_choice
from flp.model.problem import Problem
from flp.model.words import listed, number


def window_of(flags: DrawingFlags) -> shapely.Geometry | None:
    if flags.window is None:
        return None
    parts = re.split(r"[,;\s]+", flags.window.strip()) if isinstance(flags.window, str) else flags.window
    try:
        x1, y1, x2, y2 = map(float, parts)
    except ValueError:
        raise InputError(
            f"Write the window as X1,Y1,X2,Y2, such as 0,0,42000,24000, not “{flags.window}”."
        ) from None
    if not 0 < abs((x2 - x1) * (y2 - y1)) < float("inf"):
        raise InputError(f"The window {flags.window} needs two opposite corners.")
    return shapely.box(min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2))


def as_suggested(
    drawing: Drawing, problem: Problem | None, codes: Mapping[str, str], unit: str, flags: DrawingFlags
) -> ImportedPlan:
    """Each layer has its suggested role, unless the flags give another."""
    metric, wanted = with_names_for_codes(in_metres(drawing, unit), codes), wanted_by(problem, unit)
    roles = suggested_roles(metric, wanted)
    survey = Survey(metric, roles | _chosen_roles(drawing.name, list(roles), flags.layers), wanted)
    own_unit = floor_unit(problem, unit)
    if flags.outline is not None:
        outlines = {
            str(rank): each for rank, each in enumerate(candidates.outline_candidates(survey), start=1)
        }
        if str(flags.outline) not in outlines:
            raise _which_outline(f"{drawing.name} has no outline “{flags.outline}”.", survey, own_unit)
        if str(flags.outline) != "1":
            survey = replace(survey, chosen_outline=outlines[str(flags.outline)])
    is_open = flags.outline is None and flags.room is None
    if is_open and (doubt := candidates.doubt_about_outline(survey)):
        raise _which_outline(doubt, survey, own_unit)
    imported = imported_plan(survey, own_unit, flags.room)
    if is_open and (doubt := candidates.doubt_about_floor(drawing.name, imported.floor)):
        raise _which_outline(doubt, survey, own_unit)

    notes = list(imported.notes)
    if drawing.unit not in (None, unit):
        notes.append(f"{drawing.name} states the unit {drawing.unit}, but {unit} was asked for.")
    if angle := slant_of(survey):
        notes.append(
            f"The walls run at {number(angle)}° to the axes. The app can turn the drawing to suit them."
        )
    return replace(imported, notes=tuple(notes))


def _which_outline(doubt: str, survey: Survey, unit: str) -> InputError:
    choices = " or ".join(
        f"--outline {rank} ({candidates.size_in_words(each, unit)})"
        for rank, each in enumerate(candidates.outline_candidates(survey), start=1)
    )
    return InputError(f"{doubt} Say which is the building: {choices}. Or give a --window.")


def _chosen_roles(file: str, names: list[str], layers: str | Mapping[str, str] | None) -> dict[str, str]:
    spelt = {name_key(name): name for name in names}
    roles = {}
    for name, role in _parsed(layers).items():
        check_choice(f"The role of the layer “{name}”", role, ROLES)
        if name_key(name) not in spelt:
            raise InputError(f"{file} has no layer “{name}” with lines. It has {listed(names, 30)}.")
        roles[name if name in names else spelt[name_key(name)]] = role
    return roles


def _parsed(layers: str | Mapping[str, str] | None) -> dict[str, str]:
    if not isinstance(layers, str):
        return dict(layers or {})
    pairs = [entry.rpartition("=") for entry in layers.split(",") if entry.strip()]
    if not all(name.strip() for name, _, _ in pairs):
        raise InputError(f"Write the layers as NAME=ROLE, such as A-WALL=walls,0=background, not “{layers}”.")
    return {name.strip(): role.strip().lower() for name, _, role in pairs}
