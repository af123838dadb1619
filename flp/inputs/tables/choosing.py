"""Which of the tables found make up the problem."""

from collections.abc import Sequence
from dataclasses import replace

from flp.inputs.tables.derived import without_derived
from flp.inputs.tables.doubts import is_full_and_symmetric
from flp.inputs.tables.joining.context import Context
from flp.inputs.tables.joining.weights import read_pairs
from flp.inputs.tables.kinds import FLOW_KINDS, KINDS
from flp.inputs.tables.labels import Directory
from flp.inputs.tables.numbers import is_words
from flp.inputs.tables.options import AmbiguityError, ReadOptions, Scoped
from flp.inputs.tables.relevance import why_not_needed
from flp.inputs.tables.sheet import listed
from flp.inputs.tables.table import Chart, Table
from flp.inputs.tables.vocabulary import side_of
from flp.model.errors import InputError


def choose_tables(
    found: Sequence[Table], options: ReadOptions, context: Context, notes: list[str]
) -> list[Table]:
    found = _without_exported_flows(found, context)
    tables = []
    for table in found:
        if reason := why_not_needed(table, found, options):
            notes.append(f"The table in {table.title} was not used, as {reason}")
        elif table.fault:
            raise _fault_or_question(table, table.fault, found)
        else:
            tables.append(table)
    if any(table.holds_weights and table.kind != "facilities" for table in tables):  # they say more
        for table in tables:
            table.roles.update(dict.fromkeys(table.columns_for("neighbours"), "ignore"))
    tables = without_derived(tables, options, notes)
    _find_distances_among(tables, options)
    if not tables:
        raise InputError(" ".join(["Every table was left out, so there is nothing to read.", *notes[-3:]]))
    if not holds_weights(tables):
        _find_flows_among(tables, context.base is not None)
    flows = [table for table in tables if table.kind in FLOW_KINDS]
    for file in dict.fromkeys(table.sheet.file for table in flows):
        _refuse_rivals([table for table in flows if table.sheet.file == file], options)
    _ask_about_untitled_charts(flows)
    for kind in ("rel", "unit-costs", "distances", "volumes", "vehicles"):
        _refuse_rivals([table for table in tables if table.kind == kind], None)
    return tables


def _fault_or_question(table: Table, fault: InputError, found: Sequence[Table]) -> InputError:
    """A table that cannot be read may be mere workings, if an earlier one holds flows."""
    earlier = found[: found.index(table)]
    if isinstance(fault, AmbiguityError) or not holds_weights(earlier):
        return fault
    choices = {"Leave this table out": [Scoped("ignore", table.scope)]}
    return AmbiguityError(f"{fault} Or set its kind of table to ignore.", "kind", choices)


def holds_weights(tables: Sequence[Table]) -> bool:
    return any(table.holds_weights for table in tables)


def _without_exported_flows(found: Sequence[Table], context: Context) -> Sequence[Table]:
    """Our own workbook is read back for its places. Its flows count only if there are no others."""
    for schedule in (table for table in found if table.is_schedule and table.sheet.name):
        rest = [table for table in found if table is schedule or table.sheet.file != schedule.sheet.file]
        if holds_weights(rest) or context.is_about(list(schedule.keys())):
            return rest
    return found


def _find_distances_among(tables: list[Table], options: ReadOptions) -> None:
    """An untitled chart holds distances if it looks like them, and is about other names than the flows."""
    flows = [table for table in tables if table.holds_weights]
    if len(flows) != 2 or any(table.kind == "distances" for table in tables):
        return
    for table, other in (flows[::-1], flows):
        is_open = isinstance(table, Chart) and table.kind == "chart" and not (table.subject or table.chosen)
        if (
            is_open
            and any(map(is_words, table.keys()))
            and not Directory(list(table.keys())).find_any(other.keys())
        ):
            values = read_pairs(replace(table, notes=[]), options).mirrored()
            if is_full_and_symmetric(values):
                table.kind = "distances"
                table.notes.append(
                    f"{table.title} has a figure for every pair of names that the flows lack, so it was "
                    "taken as the distances between places."
                )
                return


def _find_flows_among(tables: list[Table], has_base: bool) -> None:
    costs = [table for table in tables if table.kind == "unit-costs"]
    if len(costs) == 1 and not costs[0].chosen:
        table = costs[0]
        if has_base:
            question = (
                f"it holds costs. Set the kind of table to {_flow_kind(table)} if they are the weights of a "
                "new problem, or to unit-costs to multiply the current flows by them."
            )
            raise table.ask_kind(question, _flow_kind(table), "unit-costs")
        table.kind = _flow_kind(table)
        table.roles.update(dict.fromkeys(table.columns_for("unit-cost"), "flow"))
        table.notes.append(f"{table.title} holds costs and there are no flows, so the costs are the weights.")
    elif volumes := [table for table in tables if table.kind == "volumes"]:
        advice = "it holds product volumes. Add the file with their routings"
        if {"width", "length"} <= set(map(side_of, volumes[0].headers.values())):
            question = f"{advice}, or set the kind of table to facilities if they are to be placed."
            raise volumes[0].ask_kind(question, facilities="They are to be placed")
        raise InputError(f"{volumes[0].title}: {advice}.")
    elif not has_base and not any(table.kind == "facilities" for table in tables):
        table = tables[0]
        message = f"is a {KINDS[table.kind]}, and there are no flows. Add a file that holds them"
        if table.kind in ("floor", "vehicles", "gaps"):
            raise InputError(f"{table.title} {message}.")
        kind = _flow_kind(table)
        raise table.ask_kind(f"it {message}, or set the kind of table to {kind}.", kind)


def _flow_kind(table: Table) -> str:
    if not isinstance(table, Chart):
        return "links"
    return "chart" if table.labelled else "bare-chart"


def _refuse_rivals(rivals: list[Table], options: ReadOptions | None) -> None:
    """Two tables of flows may be two months, or the same flows twice. Only with `options` can they add up."""
    if len(rivals) < 2 or (options and all(_was_picked(table, rivals, options) for table in rivals)):
        return
    places = [f"{table.sheet.name or table.sheet.file} {table.box}" for table in rivals]
    choices = {
        f"Only {place}": [Scoped("ignore", other.scope) for other in rivals if other is not table]
        for place, table in zip(places, rivals, strict=True)
    }
    advice = "Set the sheet or the range to read"
    if options:
        choices["All of them, added up"] = [Scoped(table.kind, table.scope) for table in rivals]
        advice += "; naming several adds them up"
        if len(rivals) == 2 and isinstance(second := rivals[1], Chart):
            for kind in ("unit-costs", "distances"):
                choices[f"{places[1]} is a {KINDS[kind]}"] = [Scoped(kind, second.scope)]
    files = " and ".join(dict.fromkeys(table.sheet.file for table in rivals))
    what = "table of flows" if options else KINDS[rivals[0].kind]
    raise AmbiguityError(
        f"{files}: there is more than one {what}, at {listed(places)}. {advice}.", "kind", choices
    )


def _was_picked(table: Table, rivals: list[Table], options: ReadOptions) -> bool:
    sheet = table.sheet
    if any(len(entry.scope) > 1 and table.scope[-1] in entry.scope for entry in options.kind):
        return True
    is_alone = sum(other.sheet is sheet for other in rivals) == 1  # each range makes a sheet of its own
    by_sheet = any(
        entry.applies(sheet.file) and entry.value.casefold() == sheet.name.casefold()
        for entry in options.sheet
    )
    ranges = [entry for entry in options.range if entry.applies(sheet.file, sheet.name)]
    by_range = len(ranges) > 1 or any(sheet.name in entry.scope for entry in ranges)
    return is_alone and (by_sheet or by_range)


def _ask_about_untitled_charts(flows: list[Table]) -> None:
    """A second file's chart is as likely to hold unit costs or distances as more flows."""
    untitled = [table for table in flows if isinstance(table, Chart) and not (table.subject or table.chosen)]
    if len(untitled) == len(flows):  # then the first is taken to hold the flows
        untitled = untitled[1:]
    for table in untitled:
        file = table.sheet.file
        if any(other.sheet.file != file for other in flows):
            question = (
                "nothing says what this chart holds, and another file has flows. Set its kind of table to "
                f"{table.kind} to add them up, or to unit-costs or distances, like {file}::distances."
            )
            raise table.ask_kind(question, table.kind, "unit-costs", "distances")
