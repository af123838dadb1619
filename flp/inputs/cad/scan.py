"""A quick look at a DXF file's text. It is many times faster than reading, and knows only points and counts.

It refuses a drawing that is too large, sketches it, and cuts a window from it.
"""

import re
from functools import cached_property

import numpy as np
import shapely

from flp.inputs.cad.drawing import Geometries
from flp.inputs.cad.entities import CIRCLE_STEP
from flp.inputs.cad.files import MAX_NESTING
from flp.model.arrays import Floats, Ints

START, NAME, X, SECOND_X, RADIUS, X_SCALE, Y_SCALE, COLUMNS, ROWS = (
    0,
    2,
    10,
    11,
    40,
    41,
    42,
    70,
    71,
)  # group codes
_TEXT_CODES = (b"1", b"3")
_CODE = re.compile(rb"\s*-?\d{1,4}\s*")
_PARTS = (b"VERTEX", b"SEQEND", b"ATTRIB")  # they belong to the entity before them
_POLYLINES = (b"LINE", b"LWPOLYLINE", b"VERTEX")
_CURVES = (b"CIRCLE", b"ELLIPSE")
_MOST_SKETCHED = 30_000  # lines, the longest first; more would slow the page


def with_texts_mended(data: bytes) -> bytes:
    """Some programs write a line break within a text as it is, which puts all later lines out of step."""
    lines = data.split(b"\n")
    mended: list[bytes] = []
    for line in lines:
        wants_code = len(mended) % 2 == 0
        if wants_code and mended and mended[-2].strip() in _TEXT_CODES and not _CODE.fullmatch(line):
            mended[-1] = mended[-1].rstrip(b"\r") + b" " + line
        else:
            mended.append(line)
    return b"\n".join(mended)


class Scan:
    """Each tag is a group code and a value, and belongs to a record: an entity, a block's start and the like.

    Raises ValueError where a group code or a coordinate is no number.
    """

    def __init__(self, data: bytes) -> None:
        self._lines = data.rstrip(b"\x1a\x00 \r\n").split(b"\n")
        codes = self._lines[:-1:2]
        numbers = {code: int(code) for code in set(codes)}
        self._codes = np.array([numbers[code] for code in codes], np.int64)
        self._values = np.array(self._lines[1::2], object)
        self._starts = np.flatnonzero(self._codes == START)
        self._record = np.maximum(np.cumsum(self._codes == START) - 1, 0)  # of each tag
        self._kinds = np.array([value.strip() for value in self._values[self._starts]], "S24")
        named = self._tags(NAME, (b"SECTION", b"BLOCK", b"INSERT"))[
            ::-1
        ]  # so that a record's first name wins
        names = (value.strip().lower() for value in self._values[named])
        self._names = dict(zip(self._record[named].tolist(), names, strict=True))

    def counts(self) -> tuple[float, float]:
        """No more than the entities and the points that the model space has, once its blocks are expanded."""
        own = np.zeros((len(self._kinds), 2))
        own[:, 0] = ~np.isin(self._kinds, (*_PARTS, b"INSERT"))
        own[:, 1] = np.bincount(self._record[self._tags(X, _POLYLINES)], minlength=len(own))
        own[np.isin(self._kinds, _CURVES), 1] = 360 / CIRCLE_STEP
        copies = self._figure(COLUMNS, 1).clip(1) * self._figure(ROWS, 1).clip(1)
        totals: dict[bytes, Floats] = {}

        def total(records: range, depth: int) -> Floats:
            found = own[records.start : records.stop].sum(axis=0)
            for insert, name in self._inserts(records):
                if name not in totals:
                    totals[name] = np.zeros(2)  # a block that holds itself is refused when it is read
                    if depth < MAX_NESTING:
                        totals[name] = total(self._blocks.get(name, range(0)), depth + 1)
                found = found + copies[insert] * totals[name]
            return found

        entities, points = total(self._model_space, 0).tolist()
        return entities, points

    def within(self, window: shapely.Geometry) -> bytes:
        """The file without the entities that cannot reach into the window."""
        records, points = self._points
        reach = self._reaches()[records, None]
        owners = np.maximum.accumulate(np.where(np.isin(self._kinds, _PARTS), 0, np.arange(len(self._kinds))))
        low, high = np.full((len(owners), 2), np.inf), np.full((len(owners), 2), -np.inf)
        np.minimum.at(low, owners[records], points - reach)
        np.maximum.at(high, owners[records], points + reach)
        left, bottom, right, top = window.bounds
        is_outside = ((low[owners] > (right, top)) | (high[owners] < (left, bottom))).sum(axis=1) > 0
        is_outside[: self._model_space.start] = is_outside[self._model_space.stop :] = False
        is_kept = np.repeat(~is_outside[self._record], 2)
        return b"\n".join(np.array(self._lines[: len(is_kept)], object)[is_kept]) + b"\n"

    def sketch(self) -> Geometries:
        """The longest straight lines of the model space, and a dot for each block and curve."""
        records, points = self._points
        is_shown = (records >= self._model_space.start) & (records < self._model_space.stop)
        is_shown &= np.isin(self._kinds[records], (*_POLYLINES, *_CURVES, b"ARC", b"INSERT"))
        is_shown &= np.isfinite(points).all(axis=1)
        records, points = records[is_shown], points[is_shown]
        is_vertex = self._kinds[records] == b"VERTEX"
        continues = np.diff(records) == np.where(is_vertex[1:] & is_vertex[:-1], 1, 0)
        continues &= np.isin(self._kinds[records[1:]], _POLYLINES)
        ends = np.where(np.append(continues, False)[:, None], np.roll(points, -1, axis=0), points)
        step = len(points) // _MOST_SKETCHED + 1
        order = np.argsort(-np.abs(ends - points).max(axis=1, initial=0))
        kept = np.union1d(order[: _MOST_SKETCHED // 2], order[:: 2 * step])
        return shapely.linestrings(np.stack([points[kept], ends[kept]], axis=1))

    def _tags(self, code: int, kinds: tuple[bytes, ...]) -> Ints:
        tags = np.flatnonzero(self._codes == code)
        return tags[np.isin(self._kinds, kinds)[self._record[tags]]] if len(self._kinds) else tags[:0]

    def _figure(self, code: int, usual: float, kinds: tuple[bytes, ...] = (b"INSERT",)) -> Floats:
        """For each record."""
        figures, tags = np.full(len(self._kinds), float(usual)), self._tags(code, kinds)
        figures[self._record[tags]] = self._values[tags].astype(float)
        return figures

    def _inserts(self, records: range) -> list[tuple[int, bytes]]:
        inserts = np.flatnonzero(self._kinds[records.start : records.stop] == b"INSERT") + records.start
        return [(insert, self._names.get(insert, b"")) for insert in inserts.tolist()]

    def _spans(self, opening: bytes, closing: bytes) -> dict[bytes, range]:
        """The records within each section or block, by its name."""
        starts = np.flatnonzero(self._kinds == opening)
        ends = np.append(np.flatnonzero(self._kinds == closing), len(self._kinds))
        pairs = zip(starts.tolist(), ends[np.searchsorted(ends, starts)].tolist(), strict=True)
        return {self._names.get(start, b""): range(start + 1, end) for start, end in pairs}

    @cached_property
    def _model_space(self) -> range:
        return self._spans(b"SECTION", b"ENDSEC").get(b"entities", range(0))

    @cached_property
    def _blocks(self) -> dict[bytes, range]:
        return self._spans(b"BLOCK", b"ENDBLK")

    @cached_property
    def _points(self) -> tuple[Ints, Floats]:
        """Each point's record, and the points. A y follows its x, and its code is 10 more."""
        codes, is_line = self._codes[:-1], (self._kinds == b"LINE")[self._record[:-1]]
        tags = np.flatnonzero(
            ((codes == X) | (is_line & (codes == SECOND_X))) & (self._codes[1:] == codes + 10)
        )
        return self._record[tags], np.column_stack([self._values[tags], self._values[tags + 1]]).astype(float)

    def _reaches(self) -> Floats:
        """How far each record may reach beyond its points: by its radius, or by the size of its block."""
        records, points = self._points
        farthest = np.zeros(len(self._kinds))
        np.maximum.at(farthest, records, np.hypot(*points.T))
        reaches = self._figure(RADIUS, 0, (b"CIRCLE", b"ARC"))
        scales = np.maximum(np.abs(self._figure(X_SCALE, 1)), np.abs(self._figure(Y_SCALE, 1)))
        sizes: dict[bytes, float] = {}

        def measure(span: range, depth: int) -> float:
            for insert, name in self._inserts(span):
                if name not in sizes:
                    sizes[name] = 0.0
                    if depth < MAX_NESTING and name in self._blocks:
                        base_point = farthest[self._blocks[name].start - 1]
                        sizes[name] = base_point + measure(self._blocks[name], depth + 1)
                reaches[insert] = scales[insert] * sizes[name]
            return float((farthest[span.start : span.stop] + reaches[span.start : span.stop]).max(initial=0))

        measure(self._model_space, 0)
        reaches[self._figure(COLUMNS, 1) * self._figure(ROWS, 1) > 1] = np.inf  # a grid of blocks
        return reaches
