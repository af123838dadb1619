"""Volumes in a table of their own, joined to routings by product."""

import numpy as np

from flp.inputs.tables.content.amounts import read_amounts, read_weighting
from flp.inputs.tables.content.figures import read_column
from flp.inputs.tables.content.records import NO_NAME, filled_down, read_names, records_of
from flp.inputs.tables.labels import Directory, key_of
from flp.inputs.tables.options import ReadOptions
from flp.inputs.tables.sheet import listed, quoted
from flp.inputs.tables.table import Table
from flp.model.arrays import Floats
from flp.model.errors import InputError

ROUTE_ROLES = ("route", "step", "visit")
"""Any of these makes each row a whole routing rather than one operation."""


def join_volumes(routings: Table, volumes: Table, options: ReadOptions) -> Floats:
    """The volume of the product in each row of the routings."""
    if not routings.columns_for("product"):
        raise InputError(f"{routings.title} has no column of products to join the volumes by.")
    table = records_of(volumes, volumes.columns_for("product")[:1])
    own, other = _shared_columns(routings, table)
    stocked, totals = _totals(table, other, options)
    products, numbers = read_names(routings, [own])
    rows = numbers[:, 0] if routings.columns_for(*ROUTE_ROLES) else filled_down(numbers[:, 0])
    if len(unnamed := routings.rows[rows == NO_NAME]):
        raise routings.sheet.error(unnamed[0], own, "this routing needs a product, to find its volume by.")
    found = Directory(stocked).find_all(products)
    if None in found:
        number = found.index(None)
        row = routings.rows[np.argmax(rows == number)]
        message = (
            f"{quoted(products[number])} has no volume in {table.title}. Add it there, as 0 if none is made."
        )
        raise routings.sheet.error(row, own, message)
    if routings.columns_for(*ROUTE_ROLES) and len(rows) > len(products):
        again = int(np.argmax(np.bincount(rows) > 1))
        message = f"{quoted(products[again])} has several routings but one volume. Give each routing its own."
        raise routings.sheet.error(routings.rows[rows == again][1], own, message)
    if unrouted := [stocked[number] for number in sorted(set(range(len(stocked))) - set(found))]:
        table.notes.append(f"Products with a volume but no routing were left out: {listed(unrouted)}.")
    amounts = totals[np.array(found)][rows]
    _ask_if_volumes_differ(routings, table, amounts, options)
    return amounts


def _ask_if_volumes_differ(routings: Table, volumes: Table, amounts: Floats, options: ReadOptions) -> None:
    for column in routings.columns_for("flow"):
        own = read_column(routings, column, options.decimal)
        if not np.allclose(np.where(np.isnan(own), amounts, own), amounts):
            heading = routings.heading(column)
            raise routings.ask_roles(
                f"it has volumes in {heading}, and {volumes.title} has others. "
                "Set the role of that column to flow to use it, or to ignore.",
                {f"Use {volumes.title}": {column: "ignore"}, f"Use {heading}": {column: "flow"}},
            )


def _shared_columns(routings: Table, volumes: Table) -> tuple[int, int]:
    """Either table may name products by number and by description; use the pair that agrees most."""
    own, other = (
        {column: set(map(key_of, set(table.texts(column)))) for column in table.columns_for("product")}
        for table in (routings, volumes)
    )
    pairs = [(first, second) for first in own for second in other]
    return max(pairs, key=lambda pair: len(own[pair[0]] & other[pair[1]]))


def _totals(table: Table, column: int, options: ReadOptions) -> tuple[list[str], Floats]:
    amounts = read_amounts(table, "flow", options)
    if amounts is None:
        raise InputError(f"{table.title} has no column of volumes. Give one the role flow.")
    products, numbers = read_names(table, [column])
    named = numbers[:, 0] != NO_NAME
    if len(lacking := table.rows[named & np.isnan(amounts)]):
        raise table.sheet.error(
            lacking[0], table.columns_for("flow")[0], "this product needs a volume; 0 if none is made."
        )
    if named.sum() > len(products):
        table.notes.append(f"Volumes of the same product were added up in {table.title}.")
    weighted = amounts * read_weighting(table, options, amounts)
    return products, np.bincount(numbers[named, 0], weighted[named], minlength=len(products)).astype(float)
