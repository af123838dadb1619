"""Flows by product, so that a stress test can vary its volume, and by the vehicle that carries them."""

import numpy as np
import pandas as pd

from flp.inputs.tables.content.pairs import Moves
from flp.inputs.tables.content.records import read_names
from flp.inputs.tables.sheet import counted, text_of
from flp.inputs.tables.table import Table
from flp.model.arrays import Floats, Ints
from flp.model.forecast import Stream
from flp.model.limits import MAX_VEHICLES

MOST_PRODUCTS = 300  # the heaviest; more would swell every project file and link, and move little
LEAST_SHARE = 0.5  # of the flow that those carry; a log of many small orders has no products to speak of


def moves_of(table: Table, rows: Ints, starts: Ints, ends: Ints, amounts: Floats) -> Moves | None:
    """Each move has its row among the table's, its two facilities' numbers, and its amount."""
    products, product_numbers = [""], np.zeros(len(rows), np.int64)
    if table.kind == "routings":
        products, product_numbers = _products(table, rows, amounts)
    vehicles, vehicle_numbers = _vehicles(table, rows)
    codes = product_numbers * len(vehicles) + vehicle_numbers
    kept = (codes > 0) & (amounts != 0) & (starts != ends)
    if not kept.any():
        return None
    used, numbers = np.unique(codes[kept], return_inverse=True)
    pairs = (divmod(code, len(vehicles)) for code in used.tolist())
    streams = [Stream(product=products[product], vehicle=vehicles[vehicle]) for product, vehicle in pairs]
    return Moves(streams, numbers, starts[kept], ends[kept], amounts[kept])


def _vehicles(table: Table, rows: Ints) -> tuple[list[str], Ints]:
    """Their names, of which the first is empty, and each move's number among them."""
    none = [""], np.zeros(len(rows), np.int64)
    if (column := table.column_for("vehicle")) is None:
        return none
    names, numbers = read_names(table, [column])
    if len(names) > MAX_VEHICLES:
        table.roles[column] = "ignore"
        table.notes.append(
            f"{table.title} names {len(names):,} vehicles, and the limit is {MAX_VEHICLES} kinds."
        )
        return none
    return ["", *names], numbers[rows, 0] + 1


def _products(table: Table, rows: Ints, amounts: Floats) -> tuple[list[str], Ints]:
    """Their names, of which the first is empty, and each move's number among them."""
    if columns := table.columns_for("product"):
        labels = pd.Series(table.texts(columns[0])).replace("", None).ffill().fillna("").to_numpy()
    else:
        labels = table.rows + 1
    numbers, names = pd.factorize(labels[rows])
    totals = np.bincount(numbers, np.abs(amounts))
    kept = np.sort(np.argsort(-totals, kind="stable")[: min(MOST_PRODUCTS, np.count_nonzero(totals))])
    if not len(kept) or totals[kept].sum() < LEAST_SHARE * totals.sum():
        return [""], np.zeros(len(rows), np.int64)
    if len(kept) < np.count_nonzero(totals):
        table.notes.append(
            f"The stress test varies the {counted(len(kept), 'heaviest product')} of {table.title} by their "
            "volumes, and the rest flow by flow."
        )
    titles = [text_of(name) if columns else f"Row {name}" for name in names[kept]]
    return ["", *titles], np.where(np.isin(numbers, kept), np.searchsorted(kept, numbers) + 1, 0)
