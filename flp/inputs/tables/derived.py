"""Charts that a workbook works out from its other tables, and that must not count a second time."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations

import numpy as np

from flp.inputs.tables.content.pairs import Pairs
from flp.inputs.tables.content.rel import read_rel
from flp.inputs.tables.joining.roster import Roster
from flp.inputs.tables.joining.weights import read_pairs, read_weights
from flp.inputs.tables.kinds import FLOW_KINDS
from flp.inputs.tables.options import ReadOptions
from flp.inputs.tables.table import Chart, Table
from flp.model.arrays import Floats
from flp.model.errors import InputError

_FACTORS = ("unit-costs", "distances")
_MAX_TABLES = 8  # comparing takes the cube of their number; past it, the user is asked instead
_MAX_CELLS = 100_000  # comparing reads each table once more
# Wider tolerances find more rounded copies, and drop more charts that only resemble another.
_SHARE_TOLERANCE = 1 / 190  # of the whole: a little more than rounding to whole per cent loses
_PRODUCT_TOLERANCE = 0.005  # relative


def without_derived(tables: list[Table], options: ReadOptions, notes: list[str]) -> list[Table]:
    rivals = [table for table in tables if table.kind in (*FLOW_KINDS, *_FACTORS, "rel")]
    is_plain = len(rivals) < 2 or (len(rivals) == 2 and any(table.kind in _FACTORS for table in rivals))
    size = sum(table.sheet.cells[table.box.slices].size for table in rivals)
    if is_plain or len(rivals) > _MAX_TABLES or size > _MAX_CELLS:
        return tables
    figures = _figures(rivals, [table for table in tables if table.kind == "volumes"], options)
    derived = []
    for table in reversed(list(figures)):
        is_named = table.chosen or any(entry.value == table.sheet.name for entry in options.sheet)
        if isinstance(table, Chart) and not is_named and (origin := _origin(table, figures)):
            notes.append(f"The chart in {table.title} was not used, as it only {origin}.")
            derived.append(table)
            del figures[table]
    return [table for table in tables if table not in derived]


def _figures(tables: Sequence[Table], volumes: list[Table], options: ReadOptions) -> dict[Table, Floats]:
    """Each table that can be read, over the same names."""
    roster, placed = Roster(), {}
    for table in tables:
        try:
            pairs = read_on_trial(table, volumes, options)
            placed[table] = pairs.values, roster.add_pairs(pairs)
        except InputError:  # reported later, if the table is used
            continue
    return {
        table: roster.spread(np.nan_to_num(values), numbers) for table, (values, numbers) in placed.items()
    }


def read_on_trial(original: Table, products: list[Table], options: ReadOptions) -> Pairs:
    """The table's pairs, read from a copy, so that it gains none of the notes and roles of a reading."""
    table, *volumes = (replace(each, notes=[], roles=dict(each.roles)) for each in (original, *products))
    if table.kind == "rel":
        return read_rel(table, ReadOptions())
    if table.kind in FLOW_KINDS and not isinstance(table, Chart):
        return read_weights([table, *volumes], (), options).flows[0]
    pairs = read_pairs(table, options)
    if table.kind in _FACTORS:
        pairs.values = pairs.mirrored()
    np.fill_diagonal(pairs.values, 0)
    return pairs


def _origin(table: Chart, figures: dict[Table, Floats]) -> str | None:
    """How the chart follows from other tables, in words such as “sums up Flows”; None if it does not."""
    own = figures[table]
    others = [other for other in figures if other is not table and other.sheet.file == table.sheet.file]
    if np.count_nonzero(own) < 3 or table.kind == "rel":
        return None
    for ratings in (other for other in others if other.kind == "rel" and table.subject is None):
        if _scores(own, figures[ratings]):
            return f"puts numbers for the letters of {ratings.title}"
    for flows in (other for other in others if other.kind in FLOW_KINDS and table.kind in FLOW_KINDS):
        both_ways = figures[flows] + figures[flows].T
        may_be_another_month = isinstance(flows, Chart) and np.allclose(own, figures[flows])
        forms = (figures[flows], both_ways, np.triu(both_ways), np.tril(both_ways))
        if not may_be_another_month and any(np.allclose(own, form) for form in forms):
            return f"sums up {flows.title}"
        whole = figures[flows].sum()
        if whole and any(
            np.allclose(own, figures[flows] * scale / whole, atol=scale * _SHARE_TOLERANCE)
            for scale in (1, 100)
        ):
            return f"gives the shares of {flows.title}" if not may_be_another_month else None
    for flows, factor in permutations(others, 2):
        if flows.kind in FLOW_KINDS and _is_product(own, figures[flows] * figures[factor], factor):
            return f"multiplies {flows.title} by {factor.title}"
    return None


def _scores(figures: Floats, ratings: Floats) -> bool:
    """True if each letter always has the same figure, and some letter is there to show it twice."""
    pairs = np.triu_indices(len(figures), 1)
    letters, scores = (ratings + ratings.T)[pairs], (figures + figures.T)[pairs]
    rated = letters[letters != 0]
    return (
        len(set(rated)) < len(rated) and len(set(zip(letters, scores, strict=True))) == len(set(letters)) > 2
    )


def _is_product(figures: Floats, product: Floats, factor: Table) -> bool:
    """Flow times distance is often priced at a rate for each metre as well."""
    rate = figures.sum() / product.sum() if factor.kind == "distances" and product.sum() else 1.0
    return bool(np.allclose(figures, product * rate, rtol=_PRODUCT_TOLERANCE))
