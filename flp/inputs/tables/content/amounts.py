"""The amounts in a list: which column holds them, and what they are multiplied by."""

import numpy as np

from flp.inputs.tables.content.figures import read_column, read_figures
from flp.inputs.tables.kinds import TABLE_KINDS
from flp.inputs.tables.labels import key_of
from flp.inputs.tables.numbers import are_serial_numbers, mostly_numbers, rough_value
from flp.inputs.tables.options import AmbiguityError, ReadOptions
from flp.inputs.tables.sheet import column_letters, listed, take
from flp.inputs.tables.table import PAIR_SAMPLE_ROWS, SAMPLE_ROWS, Table
from flp.inputs.tables.times import is_moment
from flp.inputs.tables.vocabulary import (
    is_handling,
    is_identifier,
    is_other_measure,
    is_per_unit,
    is_period,
    is_time,
    is_unit_column,
    mentions_total,
    role_of,
)
from flp.model.arrays import Floats

_LOG_DISTINCT = 0.8  # of the rows; with fewer distinct pairs a list is a log. More would ask about more lists
_LEAST_LOAD = 1e-9  # a smaller load size is none
_RATE_TOLERANCE = 0.01  # within which costs follow the amounts, as rounded costs of whole rows do
_RATE_SAMPLE = 100  # rows


def columns_meant(table: Table, role: str) -> list[int]:
    columns = table.columns_for(role)
    is_open = len(columns) > 1 and role not in table.chosen_roles.values()
    return _only_total(table, role, columns) if is_open else columns


def read_amounts(table: Table, role: str, options: ReadOptions) -> Floats | None:
    """The figures in the column with this role. Several are added up only if the user chose them."""
    columns = columns_meant(table, role)
    if not columns and role == TABLE_KINDS[table.kind].figure:
        columns = _adopt_unexplained(table, role)
    if columns and role == "flow":
        _ask_about_mixed_units(table, columns[0])
    if len(columns) < 2:
        return read_column(table, columns[0], options.decimal) if columns else None
    figures = read_figures(table, columns, options.decimal)
    return np.where(np.isnan(figures).all(axis=1), np.nan, np.nansum(figures, axis=1))


def read_weighting(table: Table, options: ReadOptions, amounts: Floats) -> Floats:
    """Each row's unit cost over its load size; 1 where the table has neither."""
    factors = np.ones(len(table.rows))
    for role, verb in (("unit-cost", "multiplied"), ("load-size", "divided")):
        figures = read_amounts(table, role, options)
        if figures is None or np.isnan(figures).all():
            continue
        column = table.columns_for(role)[0]
        if role == "unit-cost" and column not in table.chosen_roles:
            _ask_about_cost(table, column, figures, amounts)
        unusable = np.isnan(figures)
        if role == "load-size":
            unusable |= figures < _LEAST_LOAD
        if len(lacking := table.rows[unusable & (np.nan_to_num(amounts) != 0)]):
            raise table.sheet.error(
                lacking[0], column, f"this row needs a figure in {table.heading(column)}."
            )
        figures[unusable] = 1
        factors *= figures if role == "unit-cost" else 1 / figures
        table.notes.append(f"In {table.title}, each amount was {verb} by {table.heading(column)}.")
    return factors


def _adopt_unexplained(table: Table, role: str) -> list[int]:
    """A lone column of numbers holds the amounts, except in a log, where it may be a truck's number."""
    columns = unexplained_figures(table)
    ends = take(table.sheet.cells, table.rows[:PAIR_SAMPLE_ROWS], table.columns_for("from", "to"))
    is_log = table.kind == "links" and len(set(map(tuple, ends))) < _LOG_DISTINCT * len(ends)
    if is_log:
        columns = [column for column in columns if not are_serial_numbers(table.texts(column)[:SAMPLE_ROWS])]
    is_by_operation = table.kind == "routings" and bool(table.columns_for("name"))
    is_side_table = table.kind == "volumes" and (table.guessed or table.sheet.name) and not table.chosen
    if len(columns) > 1:
        columns = _only_total(table, role, columns)
    elif columns and table.headers and (is_log or is_by_operation or is_side_table):
        raise _which_column(table, role, columns)
    if not columns and table.kind == "links" and not is_log and (others := _other_figures(table)):
        raise _which_column(table, role, others)  # each pair is listed once, so there is likely an amount
    for column in columns:
        table.roles[column] = role
        table.notes.append(f"In {table.title}, {table.heading(column)} was taken as the {role}.")
    return columns


def _other_figures(table: Table) -> list[int]:
    """Even minutes may be what a list is about, unless it says when each move was made."""
    is_timed = any(map(is_moment, table.sheet.cells[table.rows[0], table.box.left : table.box.right]))
    times = [column for column, header in table.headers.items() if is_time(header) and not is_timed]
    figures = [
        c for c in times if c not in table.chosen_roles and mostly_numbers(table.texts(c)[:SAMPLE_ROWS])
    ]
    return unexplained_figures(table, "ignore") or figures


def _only_total(table: Table, role: str, columns: list[int]) -> list[int]:
    """Of several columns of amounts, a total of the others is the one meant. Anything else is a question."""
    totals = [column for column in columns if mentions_total(table.headers.get(column, ""))]
    if len(totals) == 1 and len(columns) > 2:
        sample = take(table.sheet.cells, table.rows[:SAMPLE_ROWS], columns)
        figures = np.vectorize(rough_value, otypes=[float])(sample)
        if np.allclose(figures.sum(axis=1), 2 * figures[:, columns.index(totals[0])]):
            table.roles.update({column: role if column in totals else "ignore" for column in columns})
            return totals
    raise _which_column(table, role, columns)


def unexplained_figures(table: Table, *roles: str | None) -> list[int]:
    """Columns of numbers, with no role or one of these, whose headers do not rule them out."""

    def is_amount(column: int) -> bool:
        header = table.headers.get(column, "")
        is_index = not header and (bool(table.headers) or column < min(table.roles))
        is_label = is_index or is_identifier(header) or is_time(header) or is_period(header)
        is_other = table.kind in ("facilities", "volumes") and is_other_measure(header)
        is_headed_otherwise = is_label or is_other or role_of(header) == "code"
        return not is_headed_otherwise and mostly_numbers(table.texts(column)[:SAMPLE_ROWS])

    columns = [c for c in range(table.box.left, table.box.right) if c not in table.chosen_roles]
    return [c for c in columns if table.roles.get(c) in (roles or [None]) and is_amount(c)]


def _which_column(table: Table, role: str, columns: list[int]) -> AmbiguityError:
    answers = {table.heading(column).replace("c", "C", 1): {column: role} for column in columns}
    if role == "flow" and len(columns) > 1:
        answers["All of them, added up"] = dict.fromkeys(columns, role)
    if role == "flow":
        answers["None: each row counts as 1"] = dict.fromkeys(columns, "ignore")
    names = [table.headers.get(column) or column_letters(column) for column in columns]
    which = "any of the columns" if len(names) > 1 else "the column"
    return table.ask_roles(
        f"the {role} may be in {which} {listed(names)}. "
        f"Say so in the columns' roles, as in {role}={names[0][:60]} or ignore={names[0][:60]}.",
        answers,
    )


def _ask_about_mixed_units(table: Table, amounts: int) -> None:
    for column, header in table.headers.items():
        if not is_unit_column(header) or column in table.chosen_roles or amounts in table.chosen_roles:
            continue
        if len(units := sorted({key_of(cell) for cell in set(table.texts(column))} - {""})) > 1:
            raise table.ask_roles(
                f"the amounts are in different units, {listed(units)}. Convert them, or set the role of "
                f"{table.heading(column)} to ignore to add them as they are.",
                {"Add them as they are": {column: "ignore"}, "Count each row as 1": {amounts: "ignore"}},
            )


def _ask_about_cost(table: Table, column: int, costs: Floats, amounts: Floats) -> None:
    header = table.headers.get(column, "")
    moving = np.nan_to_num(amounts) != 0
    rates = costs[moving] / amounts[moving]
    is_in_step = len(set(amounts[moving][:_RATE_SAMPLE])) > 2 and np.allclose(
        rates, rates[0], rtol=_RATE_TOLERANCE
    )
    if (table.kind == "volumes" or table.columns_for("name")) and not is_handling(header):
        meant, other = "moving the product", "making it"  # as in most item lists and ERP routings
    elif not is_per_unit(header) and (is_in_step or "distance" in map(role_of, table.headers.values())):
        meant, other = "one unit", "the whole row"
    else:
        return
    raise table.ask_roles(
        f"{table.heading(column)} may be the cost of {meant}, or of {other}. "
        "Set its role to unit-cost or to ignore.",
        {
            f"Of {meant}: multiply by it": {column: "unit-cost"},
            f"Of {other}: leave it out": {column: "ignore"},
        },
    )
