"""A drawing and tables as one problem, for the command line and the page alike.

The tables are read twice: first for the names to look for in the drawing, then onto the floor that it gives.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from flp.inputs.cad.files import DXF, DrawingFlags, check_file, kind_of
from flp.inputs.tables import Context, Reading, ReadOptions, Source, read
from flp.inputs.tables.content.site import Site
from flp.inputs.tables.joining.assembly import APPLIED
from flp.model.errors import InputError
from flp.model.units import plan_unit
from flp.model.words import listed

if TYPE_CHECKING:
    from flp.inputs.cad.importing import ImportedPlan


def is_drawing(source: Source) -> bool:
    """Whether the file is a drawing or a picture, and so holds no tables."""
    return kind_of(source.name, source.data) is not None


def only_drawing(drawings: Sequence[Source]) -> Source:
    for source in drawings:
        check_file(source.name, source.data)
    if len(drawings) > 1:
        raise InputError(
            f"A floor has one drawing, so give only one of {listed([s.name for s in drawings])}."
        )
    return drawings[0]


def read_as_suggested(
    drawings: Sequence[Source],
    tables: Sequence[Source],
    options: ReadOptions,
    context: Context,
    flags: DrawingFlags,
) -> Reading:
    from flp.inputs.cad import dxf, unattended, units  # ezdxf takes a third of a second to import

    source = only_drawing(drawings)
    if kind_of(source.name, source.data) != DXF:
        raise InputError(
            f"{source.name} is a picture, which has no scale and no figures to read. To trace a floor over "
            "it, drop it on the app's Problem page. Give tables as a workbook or CSV, and drawings as DXF."
        )
    drawing = dxf.read_dxf(source.name, source.data, unattended.window_of(flags))
    unit = units.checked_unit(drawing, options.unit)
    known = before_drawing(tables, options, context, unit)
    problem, codes = (known.problem, known.codes) if known else (None, {})
    found = unattended.as_suggested(drawing, problem, codes, unit, flags)
    return on_drawing(found, known, tables, options, context)


def before_drawing(
    tables: Sequence[Source], options: ReadOptions, context: Context, unit: str
) -> Reading | None:
    """The problem without the drawing, with sizes as they will be on the floor of one in that unit."""
    if tables:
        return read(tables, options, replace(context, sites=(Site(unit=plan_unit(unit)),)))
    return Reading(context.base, (), extends_base=True, holds_flows=False) if context.base else None


def on_drawing(
    imported: ImportedPlan,
    known: Reading | None,
    tables: Sequence[Source],
    options: ReadOptions,
    context: Context,
) -> Reading:
    placed, notes = imported.onto(known.problem) if known else imported.alone()
    if not known or not tables:
        if options.building or options.aisle_width is not None:
            placed = read((), options, Context(placed)).problem
        return Reading(replace(placed, notes=tuple(notes)), (), extends_base=bool(known), holds_flows=False)
    # Tables without flows may change the base's, which must not happen twice.
    base = imported.onto(context.base)[0] if context.base and not known.holds_flows else placed
    today = placed.current.only(name for name in placed.current if name in imported.today)
    site = Site.of(imported.floor, today, imported.background.name)
    problem = read(tables, options, replace(context, base=base, update=True, sites=(site,))).problem
    own = [note for note in problem.notes if known.extends_base or note != APPLIED]
    if any(name not in placed.current for name in problem.current):
        own.append("Today's positions do not lie in this building. Are they in the drawing's coordinates?")
    return replace(known, problem=replace(problem, notes=(*imported.notes, *imported.misfits(placed), *own)))
