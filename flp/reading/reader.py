"""The way in: files and corrections to a problem and an account of how it was read."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from flp.model.errors import InputError
from flp.model.problem import Problem
from flp.reading.choosing import choose_tables, holds_weights
from flp.reading.collecting import aimed_at_first, collect_tables
from flp.reading.formats.opening import open_sheets
from flp.reading.joining.assembly import assemble
from flp.reading.options import ReadOptions
from flp.reading.source import Source
from flp.reading.table import TableUse

_AS_FOUND = ReadOptions()


@dataclass(frozen=True)
class Reading:
    """The problem and the tables that it was read from.

    settings:     which of symmetric, rel_weights, rel_share and cell_size have a bearing on these files.
    extends_base: the files held no flows, and were applied to the problem given as the base.
    """

    problem: Problem
    tables: tuple[TableUse, ...]
    settings: frozenset[str] = frozenset()
    extends_base: bool = False


def read(sources: Sequence[Source], options: ReadOptions = _AS_FOUND, base: Problem | None = None) -> Reading:
    """Make one problem of the files. If they hold no flows, they are applied to `base` by name.

    Raises InputError, or its subclass AmbiguityError where an option would settle the matter.
    """
    if not sources:
        raise InputError("Give at least one file to read.")
    try:
        return _read(sources, options, base)
    except InputError:
        raise
    except (ArithmeticError, LookupError, MemoryError, ValueError) as error:  # a layout that no rule foresaw
        names = ", ".join(source.name for source in sources)
        raise InputError(
            f"{names} could not be read. Set the range, or copy the table into a template."
        ) from error


def _read(sources: Sequence[Source], options: ReadOptions, base: Problem | None) -> Reading:
    notes: list[str] = []
    files = [open_sheets(source, options.encoding, notes) for source in _distinct(sources)]
    options = aimed_at_first(options, sources[0].name)
    tables = choose_tables(collect_tables(files, options, notes), options, base is not None, notes)
    problem, settings = assemble(tables, options, None if holds_weights(tables) else base)
    return Reading(
        replace(problem, notes=tuple(dict.fromkeys((*problem.notes, *notes)))),
        tuple(TableUse.of(table) for table in tables if table.kind != "ignore"),
        frozenset(settings),
        extends_base=not holds_weights(tables),
    )


def _distinct(sources: Sequence[Source]) -> list[Source]:
    """Options address a file by its name, so two files cannot share one."""
    distinct: dict[str, Source] = {}
    for number, source in enumerate(sources, start=1):
        for earlier in distinct.values():
            if earlier.data == source.data:
                raise InputError(f"{earlier.name} and {source.name} are the same. Give the file once.")
        name = f"{source.name} ({number})" if source.name in distinct else source.name
        distinct[name] = replace(source, name=name)
    return list(distinct.values())
