"""The way in: files and corrections to a problem and an account of how it was read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from flp.inputs.tables.choosing import choose_tables
from flp.inputs.tables.collecting import aimed_at_first, collect_tables
from flp.inputs.tables.doubts import doubts_about
from flp.inputs.tables.explaining import explanation
from flp.inputs.tables.formats.opening import open_sheets
from flp.inputs.tables.joining.assembly import assemble
from flp.inputs.tables.joining.context import Context
from flp.inputs.tables.options import ReadOptions
from flp.inputs.tables.source import Source
from flp.inputs.tables.storeys import keep_one_storey, storeys_in
from flp.inputs.tables.table import TableUse
from flp.model.errors import InputError
from flp.model.problem import Problem

_AS_FOUND, _ALONE = ReadOptions(), Context()


@dataclass(frozen=True)
class Reading:
    """The problem and the tables that it was read from.

    settings:     which of symmetric, rel_weights, rel_share, cases, cell_size and building bear on them.
    extends_base: the files were applied to the context's problem, and did not make a new one.
    holds_flows:  they could make a problem by themselves.
    storeys:      all that the tables name, of which the problem has one.
    codes:        the facility that each code in the tables stands for.
    """

    problem: Problem
    tables: tuple[TableUse, ...]
    settings: frozenset[str] = frozenset()
    extends_base: bool = False
    holds_flows: bool = True
    storeys: tuple[str, ...] = ()
    codes: Mapping[str, str] = field(default_factory=dict)


def read(sources: Sequence[Source], options: ReadOptions = _AS_FOUND, context: Context = _ALONE) -> Reading:
    """Make one problem of the files.

    Raises InputError, or its subclass AmbiguityError where an option would settle the matter.
    """
    if not sources and not context.base:
        raise InputError("There are no flows. Add a file that holds them.")
    try:
        return _read(sources, options, context)
    except MemoryError as error:
        names = ", ".join(source.name for source in sources)
        raise InputError(
            f"There is not enough memory to read {names}. Set the range, or copy the table into a template."
        ) from error


def _read(sources: Sequence[Source], options: ReadOptions, context: Context) -> Reading:
    notes: list[str] = []
    files = [open_sheets(source, options.encoding, notes) for source in _distinct(sources)]
    tables = []
    if sources:
        options = aimed_at_first(options, sources[0].name)
        found = collect_tables(files, options, context.base.names if context.base else (), notes)
        if options.account is not None:
            options.account.extend(line for table in found for line in explanation(table))
        tables = choose_tables(found, options, context, notes)
    storeys = storeys_in(tables)
    context = replace(context, left_out=keep_one_storey(tables, options.storey, notes))
    tables = [table for table in tables if len(table.rows)]
    visible = [sheet for file in files for sheet in file if not sheet.hidden]
    whole = assemble(tables, visible, options, context)
    if doubt := next(doubts_about(tables, whole.weights, whole.lists, whole.problem, options), None):
        raise doubt
    return Reading(
        replace(whole.problem, notes=tuple(dict.fromkeys((*whole.problem.notes, *notes)))),
        tuple(TableUse.of(table) for table in tables if table.kind != "ignore"),
        whole.settings,
        extends_base=whole.extends_base,
        holds_flows=bool(whole.weights) or not whole.extends_base,
        codes=whole.codes,
        storeys=tuple(storeys),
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
