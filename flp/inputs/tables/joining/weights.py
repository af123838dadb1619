"""One matrix of weights from flows, unit costs and REL ratings."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from flp.inputs.tables.content.charts import read_chart
from flp.inputs.tables.content.links import read_links, read_pair_list
from flp.inputs.tables.content.pairs import Pairs, drop_diagonal
from flp.inputs.tables.content.rel import read_neighbours, read_rel
from flp.inputs.tables.content.routings import read_routings
from flp.inputs.tables.joining.roster import Roster
from flp.inputs.tables.kinds import FLOW_KINDS
from flp.inputs.tables.options import ReadOptions
from flp.inputs.tables.sheet import quoted
from flp.inputs.tables.table import Chart, Table
from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.forecast import RATING_STREAM, Forecast


@dataclass
class Weights:
    """The tables of weights, and which of the options had a bearing on them."""

    flows: list[Pairs]
    ratings: list[Pairs]
    settings: set[str] = field(default_factory=set)


class Blend(NamedTuple):
    """weights = flow_share × flows + ratings. The forecast keeps ratings apart: they are never money."""

    weights: Floats
    forecast: Forecast | None
    flow_share: float


def read_pairs(table: Table, options: ReadOptions) -> Pairs:
    """Unit costs or distances, in either form."""
    return read_chart(table, options.decimal) if isinstance(table, Chart) else read_pair_list(table, options)


def read_weights(tables: Sequence[Table], known: Collection[str], options: ReadOptions) -> Weights:
    rated = [table for table in tables if table.kind == "rel" or "rel" in table.roles.values()]
    weights = Weights([], [read_rel(table, options) for table in rated])
    volumes = [table for table in tables if table.kind == "volumes"]
    for table in tables:
        if table.kind == "routings":
            weights.flows.append(read_routings(table, volumes, known, options))
        elif table.columns_for("neighbours"):
            weights.flows.append(read_neighbours(table))
        elif table.kind in FLOW_KINDS:
            pairs = (
                read_chart(table, options.decimal) if isinstance(table, Chart) else read_links(table, options)
            )
            pairs.values = np.nan_to_num(pairs.values)
            drop_diagonal(pairs)
            if table.kind == "ranks":
                _weigh_ranks(pairs)
            if _count_symmetric(pairs, options.symmetric):
                weights.settings.add("symmetric")
            if (pairs.values < 0).any():
                table.notes.append(f"Negative figures in {table.title} keep facilities apart.")
            weights.flows.append(pairs)
    if weights.ratings:
        weights.settings |= {"rel_weights", "rel_share"} if weights.flows else {"rel_weights"}
    return weights


def _weigh_ranks(pairs: Pairs) -> None:
    last = pairs.values.max()
    pairs.values = np.where(pairs.values > 0, last + 1 - pairs.values, 0)
    pairs.table.notes.append(
        f"In {pairs.table.title}, rank 1 has the weight {last:g}, and rank {last:g} has 1."
    )


def _count_symmetric(pairs: Pairs, choice: str | None) -> bool:
    """A chart repeats a pair's figure in its other half, whereas a list records moves that really happen."""
    if not pairs.values.any() or not np.array_equal(pairs.values, pairs.values.T):
        return False
    choice = choice or ("once" if isinstance(pairs.table, Chart) else "both")
    if choice == "once":
        pairs.values = np.triu(pairs.values)
        pairs.moves = pairs.moves and pairs.moves.only(pairs.moves.starts < pairs.moves.ends)
    outcome = "each pair counts once" if choice == "once" else "both directions count"
    other = "both" if choice == "once" else "once"
    pairs.table.notes.append(
        f"{pairs.table.title} has the same figure both ways for every pair, so {outcome}; "
        f"set symmetric counting to {other} to change that."
    )
    return True


def with_unit_costs(flows: Floats, costs: Pairs, roster: Roster) -> Floats:
    factors = roster.spread(costs.mirrored(), roster.locate(costs), missing=np.nan)
    if len(uncosted := np.argwhere((flows != 0) & np.isnan(factors))):
        start, end = uncosted[0]
        raise InputError(
            f"{costs.table.title} has no unit cost from {quoted(roster.names[start])} to "
            f"{quoted(roster.names[end])}, where there is a flow. Add one, or leave the table out."
        )
    costs.table.notes.append(f"Each flow was multiplied by its unit cost from {costs.table.title}.")
    if free := int(((flows != 0) & (factors == 0)).sum()):
        costs.table.notes.append(f"A unit cost of 0 takes away {free:,} of the flows.")
    return flows * np.nan_to_num(factors)


def blend(
    flows: Floats,
    forecast: Forecast | None,
    names: tuple[str, ...],
    ratings: Floats,
    share: float,
    notes: list[str],
) -> Blend:
    """Ratings have no unit, so they are scaled to the flows' total before the two are mixed."""
    flow_share = 1.0
    if flows.any() and ratings.any():
        scale = np.abs(flows).sum() / np.abs(ratings).sum()
        notes.append(
            f"The weights are {1 - share:.0%} flows and {share:.0%} REL ratings, after scaling the ratings "
            f"by {scale:,.4g} to the flows' total; set the REL share to change that."
        )
        flow_share = 1 - share
        flows, ratings = flow_share * flows, share * scale * ratings
        forecast = forecast or Forecast.plain(names, flows)
    if forecast:  # unit costs and the blend scale each flow's parts alike
        forecast = forecast.matching(names, flows)[0].with_stream(RATING_STREAM, ratings.ravel())
    return Blend(flows + ratings, forecast, flow_share)
