"""Lists with a pair of names in each row: links, movement logs, unit costs and distances."""

from dataclasses import dataclass

import numpy as np

from flp.inputs.tables.content.amounts import read_amounts, read_weighting
from flp.inputs.tables.content.moves import moves_of
from flp.inputs.tables.content.pairs import Pairs, check_count, summed
from flp.inputs.tables.content.records import NO_NAME, filled_down, read_names, records_of
from flp.inputs.tables.labels import in_natural_order
from flp.inputs.tables.numbers import rough_value
from flp.inputs.tables.options import ReadOptions
from flp.inputs.tables.sheet import counted, take, where
from flp.inputs.tables.table import Table
from flp.inputs.tables.vocabulary import is_cancelled
from flp.inputs.tables.words import words_of
from flp.model.arrays import Floats, Ints
from flp.model.errors import InputError


@dataclass
class Ends:
    """The rows of a list that name two facilities, and which they name."""

    table: Table
    names: list[str]
    starts: Ints
    ends: Ints

    def once_each(self, figures: Floats, role: str) -> Pairs:
        """For what does not add up: a pair may be repeated only with the same figure."""
        table, given = self.table, ~np.isnan(figures)
        values = np.full((len(self.names), len(self.names)), np.nan)
        values[self.starts[given], self.ends[given]] = figures[given]
        if len(contradicted := table.rows[given & (values[self.starts, self.ends] != figures)]):
            message = "this pair is given again further down, differently."
            raise table.sheet.error(contradicted[0], table.columns_for(role)[0], message)
        return Pairs(table, self.names, values)


def read_ends(listing: Table) -> Ends:
    columns = [listing.columns_for(role)[0] for role in ("from", "to")]
    table = _without_last_sum(records_of(_without_cancelled(listing), columns), columns)
    names, numbers = read_names(table, columns)
    check_count(table, len(names))
    starts, ends = numbers.T
    is_grouped = (starts == NO_NAME) & (ends != NO_NAME)
    named = starts[starts != NO_NAME]
    if is_grouped.sum() > 1 and len(set(named.tolist())) == len(named):
        starts = np.where(ends != NO_NAME, filled_down(starts), starts)
        table.notes.append(f"In {table.title}, a row with no origin has that of the row above.")
    whole = (starts != NO_NAME) & (ends != NO_NAME)
    others = table.columns_for("flow", "unit-cost", "distance", "rel", "min-gap", "max-gap")
    has_more = take(table.sheet.filled, table.rows, others).any(axis=1) | is_grouped
    if len(incomplete := np.flatnonzero(~whole & has_more)):
        number = incomplete[0]
        column = columns[0] if starts[number] == NO_NAME else columns[1]
        raise table.sheet.error(
            table.rows[number], column, f"this row needs a name in {table.heading(column)}."
        )
    if not whole.any():
        raise InputError(f"{table.title} has no row that names two facilities.")
    used = [names[number] for number in np.unique([starts[whole], ends[whole]])]
    ordered = {name: number for number, name in enumerate(in_natural_order(used))}
    renumbered = np.array([ordered.get(name, NO_NAME) for name in names])
    table = table.without(~whole, "row", " with no link")
    return Ends(table, list(ordered), renumbered[starts[whole]], renumbered[ends[whole]])


def _without_cancelled(table: Table) -> Table:
    for column, header in table.headers.items():
        if {"status", "state"} & set(words_of(header)) and column not in table.chosen_roles:
            cancelled = where(table.texts(column), is_cancelled)
            if cancelled.any() and not cancelled.all():
                advice = f" (to count them, set the role of {table.heading(column)} to ignore)"
                return table.without(cancelled, "cancelled row", advice)
    return table


def _without_last_sum(table: Table, ends: list[int]) -> Table:
    """A last row with no names is a total if it adds up."""
    column, last = table.column_for("flow"), table.rows[-1]
    if column is None or table.sheet.filled[last, ends].all() or not table.sheet.filled[last, column]:
        return table
    figures = [rough_value(cell) for cell in table.texts(column)]
    adds_up = len(figures) > 2 and np.isclose(sum(figures[:-1]), figures[-1])
    return table.without((table.rows == last) & adds_up, "total")


def read_links(listing: Table, options: ReadOptions) -> Pairs:
    links = read_ends(listing)
    table, size = links.table, len(links.names)
    amounts = read_amounts(table, "flow", options)
    if amounts is None:
        amounts = np.ones(len(table.rows))
        table.notes.append(
            f"{table.title} has no column that was read as amounts, so each row counts as one move."
        )
    elif empty := int(np.isnan(amounts).sum()):
        first = table.rows[np.isnan(amounts)][0] + 1
        table.notes.append(
            f"In {table.title}, {counted(empty, 'row')} with no amount count as 0, first row {first}."
        )
    weights = np.nan_to_num(amounts) * read_weighting(table, options, amounts)
    if repeats := len(weights) - len(np.unique(links.starts * size + links.ends)):
        table.notes.append(
            f"Rows for the same pair were added up in {table.title} ({counted(repeats, 'repeat')})."
        )
    values = summed(size, links.starts, links.ends, weights)
    moves = moves_of(table, np.arange(len(weights)), links.starts, links.ends, weights)
    return Pairs(table, links.names, values, costed=bool(table.columns_for("unit-cost")), moves=moves)


def read_pair_list(listing: Table, options: ReadOptions) -> Pairs:
    """Unit costs or distances."""
    links = read_ends(listing)
    table, role = links.table, "distance" if listing.kind == "distances" else "unit-cost"
    figures = read_amounts(table, role, options)
    if figures is None:
        raise InputError(f"{table.title} has no column of {role}s. Name one in the columns' roles.")
    return links.once_each(figures, role)
