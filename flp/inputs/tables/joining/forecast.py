"""Flow tables as cases and products, kept beside their sum or their mix."""

from collections.abc import Mapping, Sequence
from pathlib import PurePath

import numpy as np
from scipy import sparse

from flp.inputs.tables.content.pairs import Pairs
from flp.inputs.tables.sheet import counted, listed
from flp.model.errors import InputError
from flp.model.forecast import Forecast, Stream
from flp.model.limits import MAX_NAME_LENGTH


def forecast_of(
    tables: Mapping[Pairs, Sequence[int]], names: Sequence[str], cases: Sequence[tuple[str, float]] | None
) -> Forecast | None:
    """`tables` gives the number of each table's names among `names`. None with no cases and no moves."""
    shares = {} if cases is None else _shares(list(tables), cases)
    if not shares and not any(pairs.moves for pairs in tables):
        return None
    streams: dict[Stream, int] = {}
    entries, size = [], len(names)
    for (pairs, numbers), case in zip(tables.items(), shares or [""] * len(tables), strict=True):
        own, rest = np.array(numbers), pairs.values.copy()
        if moves := pairs.moves:
            rows = np.array(
                [streams.setdefault(each._replace(case=case), len(streams)) for each in moves.streams]
            )
            columns = own[moves.starts] * size + own[moves.ends]
            entries.append((moves.amounts, rows[moves.numbers], columns))
            np.subtract.at(rest, (moves.starts, moves.ends), moves.amounts)
            rest[np.abs(rest) <= 1e-10 * np.abs(pairs.values)] = 0  # what rounding has left
        if rest.any():
            starts, ends = np.nonzero(rest)
            rows = np.full(len(starts), streams.setdefault(Stream(case), len(streams)))
            entries.append((rest[starts, ends], rows, own[starts] * size + own[ends]))
    if not entries:
        return None
    amounts, rows, columns = map(np.concatenate, zip(*entries, strict=True))
    flows = sparse.csr_array((amounts, (rows, columns)), shape=(len(streams), size**2))
    return Forecast(tuple(names), tuple(streams), flows, shares)


def _shares(tables: Sequence[Pairs], cases: Sequence[tuple[str, float]]) -> dict[str, float]:
    titles = listed([pairs.table.title for pairs in tables])
    if len(tables) < 2:
        raise InputError(
            f"Cases need a flow table for each, and the files hold {counted(len(tables), 'such table')}."
        )
    if cases and len(cases) != len(tables):
        raise InputError(
            f"The cases have {counted(len(cases), 'share')}, but there are {len(tables)} tables: {titles}."
        )
    own = [pairs.table.sheet.name or PurePath(pairs.table.sheet.file).stem for pairs in tables]
    if len(set(own)) < len(own):
        own = [PurePath(pairs.table.sheet.file).stem for pairs in tables]
    if len(set(own)) < len(own):
        own = [f"{number}. {pairs.table.title}" for number, pairs in enumerate(tables, start=1)]
    own = [name[:MAX_NAME_LENGTH] for name in own]
    given = {name.casefold(): share for name, share in cases}
    if any(name.casefold() in given for name in own):  # then the order in which they are given is no guide
        if missing := [name for name in own if name.casefold() not in given]:
            raise InputError(f"The cases give no share to {listed(missing)}. Name all the tables, or none.")
        return {name: given[name.casefold()] for name in own}
    named = cases or [("", float(100 // len(own)))] * len(own)
    shares = {name or title: share for title, (name, share) in zip(own, named, strict=True)}
    if len(shares) < len(own):
        raise InputError("Two cases have the same name. Give each its own.")
    return shares
