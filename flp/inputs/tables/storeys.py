"""A plan has one storey. Tables that have several are cut down to the one that the user picks."""

from collections.abc import Sequence

import numpy as np

from flp.inputs.tables.labels import key_of, name_of
from flp.inputs.tables.numbers import is_blank
from flp.inputs.tables.options import AmbiguityError
from flp.inputs.tables.sheet import listed, quoted, take
from flp.inputs.tables.table import Table
from flp.model.errors import InputError

ALL = "all"  # the choice that puts every row on one floor


def storeys_in(tables: Sequence[Table]) -> list[str]:
    cells = (
        cell for table in tables for column in table.columns_for("storey") for cell in table.texts(column)
    )
    return list({key_of(cell): name_of(cell) for cell in cells if not is_blank(cell)}.values())


def keep_one_storey(tables: Sequence[Table], storey: str | None, notes: list[str]) -> frozenset[str]:
    """Remove the rows of other storeys, and return the keys of the names that only they had.

    A row with no storey is on each.
    """
    storeys = storeys_in(tables)
    if storey == ALL or (storey is None and len(storeys) < 2):
        return frozenset()
    if not storeys:
        raise InputError("--storey picks rows by a column such as Storey or Level, and no table has one.")
    tables = [table for table in tables if table.columns_for("storey")]
    if storey is None or key_of(storey) not in map(key_of, storeys):
        raise AmbiguityError(
            f"{tables[0].title}: flp plans one storey, and there are {listed(storeys, 12)}. "
            f"Set the storey to plan, or to {ALL} if they are one floor.",
            "storey",
            {f"Plan {each}": each for each in storeys} | {"They are one floor": ALL},
        )
    here: set[str] = set()
    elsewhere: set[str] = set()
    for table in tables:
        cells = table.texts(table.columns_for("storey")[0])
        is_here = np.array([is_blank(cell) or key_of(cell) == key_of(storey) for cell in cells])
        names = take(table.sheet.cells, table.rows, table.columns_for("name", "code"))
        here.update(map(key_of, names[is_here].flat))
        elsewhere.update(map(key_of, names[~is_here].flat))
        table.rows = table.rows[is_here]
    notes.append(
        f"Only the storey {quoted(storey)} is planned. What is on others is left out, with its flows."
    )
    return frozenset(elsewhere - here)
