"""Product routings and their volumes, as flows."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from flp.inputs.tables.content.amounts import read_amounts, read_weighting
from flp.inputs.tables.content.moves import moves_of
from flp.inputs.tables.content.order import in_order, merging_moves
from flp.inputs.tables.content.pairs import Pairs, check_count, summed
from flp.inputs.tables.content.records import NO_NAME, filled_down, read_names, records_of
from flp.inputs.tables.content.routes import split_routes, without_step_times
from flp.inputs.tables.content.volumes import ROUTE_ROLES, join_volumes
from flp.inputs.tables.labels import in_natural_order, key_of, name_of, near_twins
from flp.inputs.tables.numbers import is_blank, is_number, is_spreadsheet_error
from flp.inputs.tables.options import ReadOptions
from flp.inputs.tables.sheet import Cell, counted, listed, quoted, take, text_of, where
from flp.inputs.tables.table import Table
from flp.inputs.tables.times import has_date
from flp.inputs.tables.vocabulary import role_of
from flp.model.arrays import Floats, Ints
from flp.model.errors import InputError
from flp.model.limits import MAX_FACILITIES

_PADDING = ("0", "n/a", "n.a.", "none", "null", "nan")
_STATION_SAMPLE = 500  # rows; more would meet more of the stations, and slow a long list


@dataclass
class _Steps:
    """Every step of every routing in order: its station, its routing, and its row among the table's."""

    names: list[str]
    stations: Ints
    routings: Ints
    rows: Ints
    of_rows: Ints | None = None  # with a row for each operation: every row's routing, even with no station


def read_routings(
    listing: Table, volumes: Sequence[Table], known: Collection[str], options: ReadOptions
) -> Pairs:
    by_operation = not listing.columns_for(*ROUTE_ROLES)
    if by_operation and known and "name" not in listing.chosen_roles.values():
        _follow_the_list(listing, known)
    path_columns = listing.columns_for(*ROUTE_ROLES) or listing.columns_for("name")
    if not path_columns:
        raise InputError(f"{listing.title} has no column of work centres. Give one the role name.")
    table = records_of(listing, [*listing.columns_for("product")[:1], path_columns[0]])
    if by_operation:
        steps = _from_operations(table)
    else:
        table = _with_a_route(table, path_columns)
        if table.columns_for("route"):
            steps = _from_cells(table, known)
        else:
            steps = _from_columns(table) if table.columns_for("step") else _from_visits(table)
    check_count(table, len(steps.names))
    amounts = _volumes(table, steps if by_operation else None, volumes, options)
    is_move = steps.routings[1:] == steps.routings[:-1]
    starts, ends, rows = steps.stations[:-1][is_move], steps.stations[1:][is_move], steps.rows[:-1][is_move]
    if not len(starts):
        raise InputError(f"{table.title}: no routing has two steps. Put > between the steps of a route.")
    if len(lacking := rows[np.isnan(amounts[rows])]):
        raise table.sheet.error(
            table.rows[lacking[0]], table.columns_for("flow")[0], "this routing needs a volume."
        )
    if repeated := int((starts == ends).sum()):
        table.notes.append(
            f"A step at the same facility as the one before is no move ({counted(repeated, 'time')})."
        )
    carried = np.where(starts != ends, amounts[rows], 0)
    values = summed(len(steps.names), starts, ends, carried)
    numbers = {name: number for number, name in enumerate(steps.names)}
    names = in_natural_order([steps.names[number] for number in pd.unique(steps.stations)])
    order = [numbers[name] for name in names]
    costed = any(source.columns_for("unit-cost") for source in (table, *volumes))
    ranks = np.zeros(len(steps.names), np.int64)
    ranks[order] = np.arange(len(order))
    moves = moves_of(table, rows, ranks[starts], ranks[ends], carried)
    return Pairs(table, names, take(values, order, order), costed=costed, moves=moves)


def _follow_the_list(table: Table, known: Collection[str]) -> None:
    """With both departments and machines in the routings, the list of facilities says which are placed."""

    def is_known(column: int) -> bool:
        keys = set(map(key_of, table.texts(column)[:_STATION_SAMPLE])) - {""}
        return len(keys) > 1 and 2 * sum(key in known for key in keys) > len(keys)

    others = [
        column for column in table.columns_for("ignore") if role_of(table.headers.get(column, "")) == "name"
    ]
    for column in (column for column in others if column not in table.chosen_roles and is_known(column)):
        if not any(map(is_known, table.columns_for("name"))):
            table.roles.update(dict.fromkeys(table.columns_for("name"), "ignore") | {column: "name"})


def _with_a_route(table: Table, columns: list[int]) -> Table:
    has_route = np.asarray(take(table.sheet.filled, table.rows, columns).any(axis=1))
    if not has_route.any():
        raise InputError(f"{table.title} holds no route.")
    return table.without(~has_route, "row", " with no route")


def _from_cells(table: Table, known: Collection[str]) -> _Steps:
    column = table.columns_for("route")[0]
    if len(mangled := table.rows[where(table.texts(column), _was_mangled)]):
        row = mangled[0]
        cell = table.sheet.cells[row, column]
        raise table.sheet.error(row, column, f"{quoted(cell)} is no route. Type it again, as text.")
    routes = without_step_times(table, split_routes(table, column, known))
    spellings = dict.fromkeys(step for route in routes.values() for step in route)
    names = {key_of(step): name_of(step) for step in reversed(spellings)}
    check_count(table, len(names))
    by_key = {key: number for number, key in enumerate(names)}
    numbers = {step: by_key[key_of(step)] for step in spellings}
    paths = [routes.get(text_of(cell), []) for cell in table.texts(column)]
    rows = np.repeat(np.arange(len(paths)), [len(path) for path in paths])
    stations = np.array([numbers[step] for path in paths for step in path], dtype=np.int64)
    return _Steps(list(names.values()), stations, rows, rows)


def _was_mangled(route: Cell) -> bool:
    """A spreadsheet turns 1-2-3 into a date."""
    return is_spreadsheet_error(route) or (has_date(route) and str(route)[:4].isdigit())


def _from_columns(table: Table) -> _Steps:
    columns = table.columns_for("step")
    ranks = [re.findall(r"\d{1,6}", table.headers.get(column, "")) for column in columns]
    if all(ranks):
        columns = [
            column for _, column in sorted(zip((int(rank[-1]) for rank in ranks), columns, strict=True))
        ]
    names, numbers = read_names(table, columns)
    for padding in (name for name in names if name.lower() in _PADDING):
        is_pad = numbers == names.index(padding)
        pads_the_end = not (is_pad[:, :-1] & ~is_pad[:, 1:] & (numbers[:, 1:] != NO_NAME)).any()
        if pads_the_end or (padding == "0" and not all(map(is_number, names))):
            numbers[is_pad] = NO_NAME
            table.notes.append(f"In {table.title}, a step of {padding} was taken as no step.")
    rows, _ = np.nonzero(numbers != NO_NAME)
    return _Steps(names, numbers[numbers != NO_NAME], rows, rows)


def _from_visits(table: Table) -> _Steps:
    """A column for each facility, holding the numbers of the operations that a product has there."""
    columns = table.columns_for("visit")
    cells = take(table.sheet.cells, table.rows, columns)
    visits: dict[tuple[int, int], int] = {}
    for row, station in np.argwhere(~where(cells, is_blank)).tolist():
        for rank in re.split(r"[\s,;/&]+", text_of(cells[row, station])):
            is_rank = rank.isascii() and rank.isdigit() and len(rank) < 9
            if not is_rank or (int(rank) and visits.setdefault((row, int(rank)), station) != station):
                message = (
                    f"{quoted(cells[row, station])} must be the number of an operation, used once in its row."
                )
                raise table.sheet.error(table.rows[row], columns[station], message)
    table.notes.append(f"The numbers in {table.title} were read as the order of each product's operations.")
    rows = np.array([row for row, _ in sorted(visits)], dtype=np.int64)
    stations = np.array([visits[key] for key in sorted(visits)], dtype=np.int64)
    return _Steps([name_of(table.headers.get(c) or table.heading(c)) for c in columns], stations, rows, rows)


def _from_operations(table: Table) -> _Steps:
    names, stations = read_names(table, table.columns_for("name")[:1])
    routings = np.zeros(len(table.rows), dtype=np.int64)
    for key in table.columns_for("product"):
        labels, numbers = read_names(table, [key])
        if len(labels) <= MAX_FACILITIES and (twins := near_twins(labels)):
            table.notes.append(
                f"Names that differ only in punctuation are different products: {listed(twins)}."
            )
        products = filled_down(numbers[:, 0])
        routings = pd.factorize(routings * (len(products) + 1) + products + 1)[0]
    has_station = stations[:, 0] != NO_NAME
    table.without(~has_station, "row", " with no facility")  # they may still hold a volume
    if (
        table.columns_for("follows")
        and not where(table.texts(table.columns_for("follows")[0]), is_blank).all()
    ):
        moves = merging_moves(table, routings, np.flatnonzero(has_station))
        order = np.column_stack(moves).ravel()  # each move is a routing of two steps
        return _Steps(names, stations[order, 0], np.arange(len(order)) // 2, order, routings)
    order = in_order(table, routings, stations[:, 0], has_station)
    return _Steps(names, stations[order, 0], routings[order], order, routings)


def _volumes(
    table: Table, operations: _Steps | None, volumes: Sequence[Table], options: ReadOptions
) -> Floats:
    """The weight that moves on from each row."""
    if volumes and "flow" not in table.chosen_roles.values():
        amounts = join_volumes(table, volumes[0], options)
    elif (own := read_amounts(table, "flow", options)) is not None:
        amounts = own
        table.notes.extend(f"The volumes in {unused.title} were not used." for unused in volumes)
    else:
        amounts = np.ones(len(table.rows))
        table.roles.update(dict.fromkeys(table.columns_for("load-size"), "ignore"))  # nothing to divide
        table.notes.append(
            f"{table.title} has no column that was read as volumes, so each routing counts as 1."
        )
    moving = amounts.copy()
    if operations:  # nothing moves on from a routing's last operation, so it needs no load size
        is_last = np.append(operations.routings[1:] != operations.routings[:-1], True)
        moving[np.setdiff1d(operations.rows[is_last], operations.rows[~is_last])] = 0
    amounts = amounts * read_weighting(table, options, moving)
    if operations is None:
        return amounts
    headline = pd.Series(amounts).groupby(operations.of_rows).transform("first").to_numpy()
    by_routing = pd.Series(amounts[operations.rows]).groupby(operations.routings)
    if (by_routing.nunique() > 1).any() and not table.columns_for("load-size"):
        table.notes.append(
            f"Amounts change along routings in {table.title}; a move carries that of the step it leaves."
        )
    amounts[operations.rows] = by_routing.ffill().groupby(operations.routings).bfill().to_numpy()
    return np.where(np.isnan(amounts), headline, amounts)
