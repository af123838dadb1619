"""Where the weights come from: cases, such as this year and next, and the products, vehicles and ratings."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from flp.model.arrays import Floats, checked_names
from flp.model.errors import InputError, check_range
from flp.model.limits import MAX_MAGNITUDE
from flp.model.read_only import ReadOnlyDict

MAX_CASES = 12
ROUNDING = 1e-9  # of a flow's parts: within it, they add up to the flow
RESCALED = (
    "Flows were changed after their cases or products were read. Each part of such a flow has changed in "
    "proportion; a new flow counts in every case, and belongs to no product."
)

Flows = Mapping[str, Mapping[str, float]]
"""By source, and then by target."""


class Stream(NamedTuple):
    """Flows that belong together. With no case they count in every case, and with no vehicle take the first.

    A stream that `is_rating` holds the weights that a REL chart adds to the flows.
    """

    case: str = ""
    product: str = ""
    vehicle: str = ""
    is_rating: bool = False


RATING_STREAM = Stream(is_rating=True)


@dataclass(frozen=True, eq=False)
class Forecast:
    """A problem's weights are its streams added up, each at its case's share. `matching` keeps that true.

    flows:  (streams, n²), the flow from i to j in column i · n + j.
    shares: of the cases, in any scale.
    """

    names: tuple[str, ...]
    streams: tuple[Stream, ...]
    flows: sparse.csr_array
    shares: Mapping[str, float]

    def __post_init__(self) -> None:
        checked_names(list(self.shares), "case")
        if len(self.shares) > MAX_CASES:
            raise InputError(f"There are {len(self.shares)} cases, and the limit is {MAX_CASES}.")
        for case, share in self.shares.items():
            check_range(f"The share of “{case}”", share, 0, MAX_MAGNITUDE)
        if self.shares and not any(self.shares.values()):
            raise InputError("At least one case needs a share above 0.")
        if unshared := {stream.case for stream in self.streams} - {"", *self.shares}:
            raise InputError(f"The case “{min(unshared)}” has flows, but no share.")
        if not (np.abs(self.flows.data) <= MAX_MAGNITUDE).all():
            raise InputError(f"A case's or a product's flow must be finite, and at most {MAX_MAGNITUDE:g}.")
        self.flows.sum_duplicates()  # or SciPy would sort it in place later, while threads share it
        object.__setattr__(self, "shares", ReadOnlyDict({case: float(x) for case, x in self.shares.items()}))

    @classmethod
    def of(cls, streams: Iterable[tuple[Stream, Flows]], shares: Mapping[str, float]) -> Forecast:
        streams, index = list(streams), dict[str, int]()
        entries = [
            (row, index.setdefault(source, len(index)), index.setdefault(target, len(index)), flow)
            for row, (_, flows) in enumerate(streams)
            for source, targets in flows.items()
            for target, flow in targets.items()
        ]
        rows, sources, targets, amounts = np.array(entries, np.float64).reshape(-1, 4).T
        places = rows.astype(np.int64), (sources * len(index) + targets).astype(np.int64)
        table = sparse.csr_array((amounts, places), shape=(len(streams), len(index) ** 2))
        return cls(tuple(index), tuple(stream for stream, _ in streams), table, shares)

    @classmethod
    def plain(cls, names: tuple[str, ...], weights: Floats) -> Forecast:
        """With all the weights in one stream."""
        return cls(names, (Stream(),), sparse.csr_array(weights.reshape(1, -1)), {})

    def by_name(self) -> list[tuple[Stream, Flows]]:
        """What `of` takes."""
        tables: list[dict[str, dict[str, float]]] = [{} for _ in self.streams]
        entries = self.flows.sorted_indices().tocoo()
        for row, column, flow in zip(entries.row, entries.col.tolist(), entries.data.tolist(), strict=True):
            source, target = divmod(column, len(self.names))
            tables[row].setdefault(self.names[source], {})[self.names[target]] = flow
        return list(zip(self.streams, tables, strict=True))

    @property
    def cases(self) -> dict[str, float]:
        """Their shares, which add up to 1."""
        total = math.fsum(self.shares.values())
        return {case: share / total for case, share in self.shares.items()}

    @property
    def products(self) -> list[str]:
        return list(dict.fromkeys(stream.product for stream in self.streams if stream.product))

    def factors(self, case: str | None = None) -> Floats:
        """(streams,): how much each counts in one case, or in the mix."""
        shares = {"": 1.0} | (self.cases if case is None else {case: 1.0})
        return np.array([shares.get(stream.case, 0.0) for stream in self.streams])

    def weights(self, case: str | None = None) -> Floats:
        return (self.factors(case) @ self.flows).reshape(len(self.names), len(self.names))

    @property
    def vehicles(self) -> list[str]:
        return list(dict.fromkeys(stream.vehicle for stream in self.streams if stream.vehicle))

    @property
    def has_ratings(self) -> bool:
        return any(stream.is_rating for stream in self.streams)

    def weights_of(self, is_chosen: Callable[[Stream], bool]) -> Floats:
        """The part of the mix that some streams make."""
        factors = self.factors() * [is_chosen(stream) for stream in self.streams]
        return (factors @ self.flows).reshape(len(self.names), len(self.names))

    def alone(self, case: str) -> Forecast:
        """As it would be if one case came true."""
        return self.with_cases({case: (case, 1.0)})

    def with_vehicles(self, renames: Mapping[str, str]) -> Forecast:
        """`renames` gives the new name of each vehicle that remains. The flows of others take the first."""
        streams = [stream._replace(vehicle=renames.get(stream.vehicle, "")) for stream in self.streams]
        return self._merged(streams, self.flows)

    def regrouped(self, names: Sequence[str], heirs: Mapping[str, Sequence[str]]) -> Forecast:
        """For other facilities. Each old one's flows go to its heirs in equal parts, or else are dropped."""
        index = {name: k for k, name in enumerate(names)}
        parts = np.zeros((len(self.names), len(names)))
        for row, name in enumerate(self.names):
            if group := heirs.get(name):
                parts[row, [index[heir] for heir in group]] = 1 / len(group)
        each_end = sparse.csr_array(parts)
        return replace(self, names=tuple(names), flows=self.flows @ sparse.kron(each_end, each_end, "csr"))

    def matching(self, names: tuple[str, ...], weights: Floats) -> tuple[Forecast, bool]:
        """The forecast that adds up to these weights, and whether any flow had to change: see RESCALED."""
        own = self if names == self.names else self.regrouped(names, {name: [name] for name in names})
        wanted, mix = weights.ravel(), own.weights().ravel()
        differs = np.abs(wanted - mix) > ROUNDING * (own.factors() @ abs(own.flows))
        if not differs.any():
            return own, False
        scalable = differs & (mix != 0) & (wanted * mix >= 0)
        scales = np.divide(wanted, mix, out=np.ones(len(mix)), where=scalable)
        scaled = sparse.csr_array(own.flows.multiply(scales))
        scaled.eliminate_zeros()
        added = np.where(differs & ~scalable, wanted - mix, 0.0)
        return replace(own, flows=scaled).with_common(added), True

    def with_common(self, added: Floats) -> Forecast:
        """With further flows, (n²,), that count in every case and belong to no product."""
        return self.with_stream(Stream(), added)

    def with_stream(self, stream: Stream, added: Floats) -> Forecast:
        """With (n²,) added to a stream, which may be new."""
        if not added.any():
            return self
        return self._merged([*self.streams, stream], sparse.vstack([self.flows, added[None]], "csr"))

    def _merged(self, streams: Sequence[Stream], flows: sparse.csr_array) -> Forecast:
        """With these streams, of which equal ones are added up."""
        row_of = {stream: row for row, stream in enumerate(dict.fromkeys(streams))}
        rows = [row_of[stream] for stream in streams]
        merge = sparse.csr_array((np.ones(len(rows)), (rows, np.arange(len(rows)))))
        return replace(self, streams=tuple(row_of), flows=_without_zeros(merge @ flows))

    def with_cases(self, cases: Mapping[str, tuple[str, float]]) -> Forecast:
        """`cases` gives the name and the share of each that remains."""
        checked_names([name for name, _ in cases.values()], "case")
        renames = {"": ""} | {case: name for case, (name, _) in cases.items()}
        kept = {
            k: stream._replace(case=renames[stream.case])
            for k, stream in enumerate(self.streams)
            if stream.case in renames
        }
        return Forecast(self.names, tuple(kept.values()), self.flows[list(kept)], dict(cases.values()))


def _without_zeros(flows: sparse.csr_array) -> sparse.csr_array:
    flows.eliminate_zeros()
    return flows
