"""The flows of each routed product by itself, so that a stress test can vary its volume."""

import numpy as np
import pandas as pd

from flp.inputs.tables.content.pairs import Products
from flp.inputs.tables.sheet import counted, text_of
from flp.inputs.tables.table import Table
from flp.model.arrays import Floats, Ints

MOST_PRODUCTS = 300  # the heaviest; more would swell every project file and link, and move little
LEAST_SHARE = 0.5  # of the flow that those carry; a log of many small orders has no products to speak of


def products_of(table: Table, rows: Ints, starts: Ints, ends: Ints, amounts: Floats) -> Products | None:
    """Each move has its row among the table's, its two facilities' numbers, and its amount."""
    if columns := table.columns_for("product"):
        labels = pd.Series(table.texts(columns[0])).replace("", None).ffill().fillna("").to_numpy()
    else:
        labels = table.rows + 1
    numbers, names = pd.factorize(labels[rows])
    totals = np.bincount(numbers, np.abs(amounts))
    kept = np.sort(np.argsort(-totals, kind="stable")[: min(MOST_PRODUCTS, np.count_nonzero(totals))])
    if not len(kept) or totals[kept].sum() < LEAST_SHARE * totals.sum():
        return None
    if len(kept) < np.count_nonzero(totals):
        table.notes.append(
            f"The stress test varies the {counted(len(kept), 'heaviest product')} of {table.title} by their "
            "volumes, and the rest flow by flow."
        )
    titles = [text_of(name) if columns else f"Row {name}" for name in names[kept]]
    moves = np.isin(numbers, kept) & (amounts != 0)
    return Products(titles, np.searchsorted(kept, numbers[moves]), starts[moves], ends[moves], amounts[moves])
