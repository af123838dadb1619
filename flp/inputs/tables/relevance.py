"""Which tables the problem can do without. Workbooks are full of tables that only look like ours."""

from collections.abc import Sequence

import numpy as np

from flp.inputs.tables.content.amounts import unexplained_figures
from flp.inputs.tables.derived import read_on_trial
from flp.inputs.tables.joining.copies import stem_of
from flp.inputs.tables.kinds import FLOW_KINDS
from flp.inputs.tables.labels import Directory, key_of
from flp.inputs.tables.numbers import DASHES, is_words
from flp.inputs.tables.options import AmbiguityError, ReadOptions
from flp.inputs.tables.sheet import take
from flp.inputs.tables.table import PAIR_SAMPLE_ROWS, Chart, Table
from flp.inputs.tables.vocabulary import is_other_measure, role_of
from flp.model.errors import InputError


def why_not_needed(table: Table, found: Sequence[Table], options: ReadOptions) -> str | None:
    """Why the table is left out, in words that follow “was not used, as”; None if it is needed.

    What the user chose, or gave as a file of its own, is always needed.
    """
    others = [other for other in found if other is not table and other.kind != "ignore"]
    if table.kind == "ignore" or (table.kind == "volumes" and table.chosen_roles and not _has_figures(table)):
        return "it is set aside." if table.chosen or table.chosen_roles else "it is a bill of materials."
    if table.chosen or table.chosen_roles or table.kind in ("floor", "vehicles", "gaps") or table.is_schedule:
        return None
    if not any(other.sheet.file == table.sheet.file for other in others):
        return None
    if table.kind == "volumes":
        return _why_not_volumes(table, others)
    if not (weights := [other for other in others if other.holds_weights]):
        return None
    names = Directory(list(set().union(*(other.keys() for other in weights))))
    is_related = names.find_any(table.keys() | set(map(stem_of, table.keys())))
    is_related |= any(isinstance(each, Chart) and not each.labelled for each in (table, *weights))
    is_guessed_pairs = table.guessed and table.columns_for("from") and not table.holds_weights
    if is_guessed_pairs and not any(map(is_words, table.keys())):
        return "nothing says that its numbers name facilities."
    if table.kind in ("facilities", "unit-costs") and not table.holds_weights:
        return _why_not_details(table) if is_related else "it names none of the facilities."
    if any(key_of(entry.value) == key_of(table.sheet.name) for entry in options.sheet):
        return None
    rivals = [other for other in weights if other.sheet.file == table.sheet.file]
    if table.holds_weights and (reason := _why_not_flows(table, rivals, is_related)):
        return reason
    # An earlier table of flows is the main one. A later one, which may be workings, never stands in for it.
    earlier = [
        each
        for each in rivals
        if found.index(each) < found.index(table) and not _why_not_flows(each, [table], is_related)
    ]
    is_rival = table.kind in FLOW_KINDS and any(each.kind in FLOW_KINDS for each in earlier)
    is_spare = is_rival or (not is_related and (earlier or not table.holds_weights))
    fault = _fault_of(table, others, options) if is_spare else None
    return f"it cannot be read. {fault}" if fault else None


def _is_empty(table: Table) -> bool:
    if not isinstance(table, Chart) or table.fault:
        return False
    return set(take(table.sheet.cells, table.rows, table.columns).flat) <= {*DASHES, "0", 0}


def _has_figures(table: Table) -> bool:
    return bool(table.columns_for("flow") or unexplained_figures(table))


def _why_not_volumes(table: Table, others: Sequence[Table]) -> str | None:
    routed = set().union(*(other.keys("product") for other in others if other.kind == "routings"))
    is_said = any(not is_other_measure(table.headers.get(column, "")) for column in table.columns_for("flow"))
    is_wanted = any(other.kind == "routings" and not other.columns_for("flow") for other in others)
    is_evident = is_said and is_wanted and "product" in map(role_of, table.headers.values())
    if not is_evident and not Directory(list(routed)).find_any(table.keys("product")):
        return "it names no product that has a routing."
    stations = set().union(*(other.keys() for other in others if other.kind == "routings"))
    if sum(is_words(header) and key_of(header) in stations for header in table.headers.values()) > 1:
        return "its columns are facilities, and no volumes."
    is_plain = len(set(table.texts(table.columns_for("product")[0]))) == len(table.rows)
    is_outdone = any(other.kind == "routings" and other.columns_for("flow") for other in others) or (
        not is_said and any(other.kind == "volumes" and other.columns_for("flow") for other in others)
    )
    if is_outdone:
        return None if is_said and is_plain else "another table gives the volumes."
    return None if is_said or unexplained_figures(table) else "it holds no volumes."


def _why_not_details(table: Table) -> str | None:
    """A list that only repeats the facilities' names is one of people, orders or repairs."""
    roles = {role for column, role in table.roles.items() if table.sheet.filled[table.rows, column].any()}
    roles -= {"name", "ignore"}
    if table.kind != "facilities" or roles - {"code", "place", "group"}:
        return None
    is_distinct = len(set(table.texts(table.columns_for("name")[0]))) == len(table.rows)
    may_be_sizes = unexplained_figures(table) and not any(map(is_other_measure, table.headers.values()))
    says_more = roles or may_be_sizes or table.box.right - table.box.left == 1
    return None if is_distinct and says_more else "it holds no sizes or places."


def _passes_on(table: Table) -> bool:
    """Whether some destination is an origin too, as it is not in a list of people and their departments."""
    return table.kind != "links" or bool(table.keys("from") & table.keys("to"))


def _why_not_flows(table: Table, rivals: Sequence[Table], is_related: bool) -> str | None:
    sure = [other for other in rivals if not other.guessed]
    if table.guessed and not sure and not _passes_on(table):
        sure = list(filter(_passes_on, rivals))
    may_continue = any(
        (each.sheet, each.kind, each.roles) == (table.sheet, table.kind, table.roles) for each in sure
    )
    if table.guessed and sure and not may_continue:
        return "nothing says that it holds flows, and another table does."
    if rivals and _is_empty(table) and not all(map(_is_empty, rivals)):
        return "it is empty."
    has_amounts = any(isinstance(other, Chart) or other.columns_for("flow") for other in sure)
    if table.kind == "links" and not table.columns_for("flow") and has_amounts:
        pairs = table.sheet.cells[table.rows[:PAIR_SAMPLE_ROWS]][:, table.columns_for("from", "to")]
        is_bare = len(set(map(tuple, pairs))) == len(pairs) and not unexplained_figures(table)  # no log
        return "it gives no amounts, and another table does." if is_bare or not is_related else None
    return None


def _fault_of(table: Table, others: Sequence[Table], options: ReadOptions) -> InputError | str | None:
    """A question is no fault: its answer may make this the table that is meant."""
    if table.fault or table.kind == "facilities":
        return table.fault
    try:
        pairs = read_on_trial(table, [other for other in others if other.kind == "volumes"], options)
    except InputError as error:
        return None if isinstance(error, AmbiguityError) else error
    return (
        "Some pairs have no distance." if table.kind == "distances" and np.isnan(pairs.values).any() else None
    )
