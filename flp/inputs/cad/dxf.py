"""A DXF file into a Drawing. Each block is flattened once, and then moved to wherever it is inserted."""

import io
import logging
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import shapely
from ezdxf import recover
from ezdxf.document import Drawing as Document
from ezdxf.entities.dxfentity import DXFTagStorage
from ezdxf.filemanagement import dxf_stream_info, read
from ezdxf.lldxf.tagger import binary_tags_loader

from flp.inputs.cad import entities
from flp.inputs.cad.blocks import clip_of, definition_name
from flp.inputs.cad.drawing import Drawing, Label, Layer, Symbol
from flp.inputs.cad.files import (
    BINARY_DXF,
    MAX_BYTES,
    MAX_ENTITIES,
    MAX_NESTING,
    MAX_POINTS,
    TooLargeError,
    check_file,
)
from flp.inputs.cad.marks import DERIVED_LAYERS, TURN, Mark, mark_of
from flp.inputs.cad.scan import Scan, with_texts_mended
from flp.inputs.cad.shapes import parts_of
from flp.inputs.cad.units import SURVEY_UNITS, UNIT_CODES
from flp.inputs.failures import is_raised_by
from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.words import counted, listed

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # what it mends is no news to a planner

DASHED = " (dashed)"  # axes and overhead lines get a layer of their own, to be told from walls
SOLID_LINES = ("", "bylayer", "byblock", "continuous", "solid")
FARTHEST = 1e12  # of a coordinate
_LIBRARIES = ("ezdxf", "shapely")  # which meet a damaged file or entity with errors of many kinds


class Stroke(NamedTuple):
    layer: str
    is_dashed: bool
    points: Floats
    centre: Floats | None
    mark: Mark | None


class Insertion(NamedTuple):
    layer: str
    names: tuple[str, ...]
    hull: Floats
    axes: Floats  # where the block's own x and y point

    def as_symbol(self) -> Symbol:
        rotation = math.degrees(math.atan2(-self.axes[1, 0], self.axes[1, 1]))
        hull = shapely.convex_hull(shapely.multipoints(self.hull))
        return Symbol(self.names, hull, rotation, bool(np.linalg.det(self.axes) < 0))


@dataclass
class Content:
    """What a block or the whole drawing holds. Each label is stored with its layer's name."""

    strokes: list[Stroke] = field(default_factory=list)
    labels: list[tuple[str, Label]] = field(default_factory=list)
    symbols: list[Insertion] = field(default_factory=list)
    constants: list[str] = field(default_factory=list)  # a block's attributes that are the same everywhere
    points: int = 0


def read_dxf(name: str, data: bytes, window: shapely.Geometry | None = None) -> Drawing:
    """With a window, in the drawing's own coordinates, only what lies in it."""
    check_file(name, data)
    if not data.startswith(BINARY_DXF):
        data = _within_limits(name, data, window)
    try:
        document = _document(name, data)
        reader = _Reader(name, document)
        _check_counts(name, reader.count(document.modelspace()), 0)
        layers = _layers(document, reader.content(document.modelspace()))
    except Exception as error:
        if not is_raised_by(error, *_LIBRARIES):
            raise
        line = re.search(r"line:? (\d+)", str(error))
        raise _damaged(name, f", near line {line[1]}" if line else "") from None
    if window is not None:
        layers = tuple(layer.within(window) for layer in layers)
    if not any(len(layer.lines) for layer in layers):
        where = "its model space" if window is None else "the window"
        raise InputError(" ".join([f"{name} has no lines in {where}.", *reader.notes()]))
    units = {code: unit for unit, code in UNIT_CODES.items()} | SURVEY_UNITS
    return Drawing(
        name,
        layers,
        units.get(document.header.get("$INSUNITS", 0)) if b"$INSUNITS" in data else None,  # ezdxf fills it in
        document.header.get("$MEASUREMENT", 1) == 1,
        _turn_of(name, document),
        tuple(reader.notes()),
    )


def scanned(data: bytes) -> tuple[bytes, Scan | None]:
    """The text, mended if need be, and its scan. A damaged file has none, and is left to ezdxf."""
    data = data.removeprefix(b"\xef\xbb\xbf")
    with suppress(ValueError):
        return data, Scan(data)
    with suppress(ValueError):
        mended = with_texts_mended(data)
        return mended, Scan(mended)
    return data, None


def _within_limits(name: str, data: bytes, window: shapely.Geometry | None) -> bytes:
    if window is not None:
        data, scan = scanned(data)
        with suppress(ValueError):
            data = scan.within(window) if scan else data
    if len(data) > MAX_BYTES:
        raise TooLargeError(
            f"{name} has {len(data) / 2**20:,.1f} MB, and the limit for a drawing is {MAX_BYTES // 2**20} MB."
        )
    data, scan = scanned(data)
    try:
        counts = scan.counts() if scan else (0, 0)
    except ValueError:  # ezdxf names the line
        return data
    _check_counts(name, *counts)
    return data


def _check_counts(name: str, entities: float, points: float) -> None:
    if entities > MAX_ENTITIES:
        raise TooLargeError(
            f"{name} has more than {MAX_ENTITIES:,} entities, which is the limit, "
            "once its blocks are expanded."
        )
    if points > MAX_POINTS:
        raise TooLargeError(f"{name} has more than {MAX_POINTS:,} points, which is the limit.")


def _damaged(name: str, where: str = "") -> InputError:
    return InputError(f"{name} is damaged, cut off or no DXF file{where}. Save it as DXF again.")


def _turn_of(name: str, document: Any) -> float:
    """The angle that our own export states, in degrees."""
    try:
        turn = float(document.header.custom_vars.get(TURN, 0))
    except ValueError:
        raise _damaged(name) from None
    return turn if abs(turn) <= 360 else 0.0


def _document(name: str, data: bytes) -> Any:
    if data.startswith(BINARY_DXF):
        return Document.load(binary_tags_loader(data))
    is_whole = b"EOF" in data[-1024:] or (data.rstrip().endswith(b"ENDSEC") and b"\nENTITIES" in data)
    if not is_whole:  # the lenient reader would take what there is, without a word
        raise _damaged(name)
    if b"SECTION " in data[:100]:  # some programs pad each line
        data = re.sub(rb" +(?=\r?\n)", b"", data)
    try:
        return read(io.StringIO(_as_text(data), newline=None))
    except Exception as error:
        if not isinstance(error, UnicodeDecodeError) and not is_raised_by(error, "ezdxf"):
            raise
        return recover.read(io.BytesIO(data))[0]  # the lenient reader, which takes twice as long


def _as_text(data: bytes) -> str:
    """UTF-8 if it is valid, or else the file's code page; not all programs write what their version asks."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        stated = dxf_stream_info(io.StringIO(data[:100_000].decode(errors="ignore"), newline=None)).encoding
        return data.decode("cp1252" if stated == "utf-8" else stated)


class _Reader:
    def __init__(self, name: str, document: Any) -> None:
        self._name, self._blocks = name, document.blocks
        self._frozen = {layer.dxf.name.lower() for layer in document.layers if layer.is_frozen()}
        self._counts: dict[str, int] = {}
        self._contents: dict[str, Content] = {}
        self._unread: Counter[str] = Counter()
        self._missing: dict[str, None] = {}

    def count(self, space: Iterable[Any], within: tuple[str, ...] = ()) -> int:
        """The number of entities once all blocks are expanded, found without expanding any."""
        total = 0
        for entity in space:
            if entity.dxftype() != "INSERT":
                total += 1
                continue
            if (name := entity.dxf.name) in within or len(within) >= MAX_NESTING:
                raise InputError(
                    f"{self._name}: the block “{name}” contains itself, or lies more than {MAX_NESTING} "
                    "blocks deep. Explode it, and save the drawing again."
                )
            if name not in self._counts:
                self._counts[name] = self.count(self._blocks.get(name) or (), (*within, name))
            total += max(1, entity.mcount) * max(1, self._counts[name] + len(entity.attribs))
        return total

    def content(self, space: Iterable[Any]) -> Content:
        content = Content()
        for entity in space:
            if (kind := entity.dxftype()) in entities.ANNOTATIONS:
                continue
            if isinstance(entity, DXFTagStorage):  # an object of one CAD program's own
                self._unread[kind] += 1
            elif entity.dxf.invisible or (entity.dxf.layer in DERIVED_LAYERS and mark_of(entity)):
                continue
            elif kind == "INSERT":
                copies = entity.multi_insert() if entity.mcount > 1 else [entity]
                for each in copies:
                    self._insert(each, content)
            elif kind == "ATTDEF":
                _add_constant(entity, content)
            elif kind in entities.TEXTS:
                content.labels += [(entity.dxf.layer, label) for label in entities.labels(entity)]
            else:
                self._trace(entity, content)
            _check_counts(self._name, 0, content.points)
        return content

    def notes(self) -> Iterator[str]:
        if self._unread:
            kinds = ", ".join(f"{count:,} {kind}" for kind, count in self._unread.most_common(5))
            yield (
                f"{counted(self._unread.total(), 'entity', 'entities')} could not be read as lines "
                f"({kinds}). If they are walls, explode them in your CAD program."
            )
        if self._missing:
            yield f"The drawing refers to others, which are not in it: {listed([*self._missing])}. Bind them."

    def _trace(self, entity: Any, content: Content) -> None:
        try:
            traced = list(entities.polylines(entity))
        except (TypeError, ValueError, ArithmeticError, IndexError) as error:
            if not is_raised_by(error, *_LIBRARIES):
                raise
            traced = None
        if traced is None or not all((np.abs(points) < FARTHEST).all() for points in traced):
            self._unread[entity.dxftype()] += 1
            return
        is_dashed = entity.dxf.linetype.lower() not in SOLID_LINES
        details = entities.centre(entity), mark_of(entity)
        content.strokes += [Stroke(entity.dxf.layer, is_dashed, p, *details) for p in traced if len(p) > 1]
        content.points += sum(map(len, traced))

    def _insert(self, insert: Any, content: Content) -> None:
        name = insert.dxf.name
        if name not in self._contents:
            block = self._blocks.get(name)
            if block is None or (block.block.is_xref and not len(block)):
                self._missing[name] = None
            self._contents[name] = self.content(block or ())
        inner, matrix = self._contents[name], np.array(list(insert.matrix44().rows()))
        if (clip := clip_of(insert)) is not None:
            inner = _clipped(inner, clip)
        linear, shift = matrix[:2, :2], matrix[3, :2]
        if not (np.abs(matrix) < FARTHEST).all():
            self._unread["INSERT"] += 1
            return

        def own(layer: str) -> str:
            """A frozen layer hides all of a block that is inserted on it."""
            return insert.dxf.layer if layer == "0" or insert.dxf.layer.lower() in self._frozen else layer

        strokes = [
            Stroke(own(layer), dashed, points @ linear + shift, c if c is None else c @ linear + shift, mark)
            for layer, dashed, points, c, mark in inner.strokes
        ]
        scale, angle = math.hypot(*linear[1]), math.degrees(math.atan2(linear[0, 1], linear[0, 0]))
        for layer, (text, x, y, height, turn) in inner.labels:
            x, y = ((x, y) @ linear + shift).tolist()
            content.labels.append((own(layer), Label(text, x, y, height * scale, turn + angle)))
        attributes = [(each, label) for each in insert.attribs for label in entities.labels(each)]
        content.labels += [(own(a.dxf.layer), label) for a, label in attributes if not a.is_invisible]
        content.symbols += [
            Insertion(own(layer), names, hull @ linear + shift, axes @ linear)
            for layer, names, hull, axes in inner.symbols
        ]
        if strokes:
            layer = Counter(stroke.layer for stroke in strokes).most_common(1)[0][0]
            solid = [stroke.points for stroke in strokes if not stroke.is_dashed]  # dashes mark a clear zone
            hull = shapely.convex_hull(shapely.linestrings(np.vstack(solid or [s.points for s in strokes])))
            names = (*(label.text for _, label in attributes), *inner.constants, definition_name(insert))
            content.symbols.append(Insertion(layer, names, shapely.get_coordinates(hull), linear))
        content.strokes += strokes
        content.points += inner.points


def _add_constant(definition: Any, content: Content) -> None:
    """Any other definition of an attribute is a blank, which each insertion fills in."""
    if definition.is_const:
        labels = list(entities.labels(definition))
        content.constants += [label.text for label in labels]
        if not definition.is_invisible:
            content.labels += [(definition.dxf.layer, label) for label in labels]


def _clipped(content: Content, clip: shapely.Geometry) -> Content:
    cut = shapely.intersection(_lines([stroke.points for stroke in content.strokes]), clip)
    strokes = [
        stroke._replace(points=shapely.get_coordinates(piece))
        for stroke, pieces in zip(content.strokes, shapely.line_merge(cut), strict=True)
        for piece in parts_of(pieces, 1)
    ]
    return replace(
        content,
        strokes=strokes,
        labels=[
            (layer, label) for layer, label in content.labels if shapely.intersects_xy(clip, label.x, label.y)
        ],
        symbols=[each for each in content.symbols if shapely.intersects_xy(clip, *each.hull.mean(axis=0))],
    )


def _layers(document: Any, content: Content) -> tuple[Layer, ...]:
    """The content by layer. As in CAD programs, names that differ only in case are one layer."""
    table = {entry.dxf.name.lower(): entry for entry in document.layers}
    spelt = {key: entry.dxf.name for key, entry in table.items()}
    dashed = {key for key, entry in table.items() if entry.dxf.linetype.lower() not in SOLID_LINES}
    found: dict[tuple[str, bool], tuple[list[Stroke], list[Label], list[Symbol]]] = defaultdict(
        lambda: ([], [], [])
    )

    def on(layer: str, is_dashed: bool = False) -> tuple[list[Stroke], list[Label], list[Symbol]]:
        spelt.setdefault(layer.lower(), layer)
        return found[layer.lower(), is_dashed and layer.lower() not in dashed]

    for stroke in content.strokes:
        on(stroke.layer, stroke.is_dashed)[0].append(stroke)
    for layer, label in content.labels:
        on(layer)[1].append(label)
    for insertion in content.symbols:
        on(insertion.layer)[2].append(insertion.as_symbol())
    return tuple(
        Layer(
            entities.decoded(spelt[key]) + (DASHED if is_apart else ""),
            _lines([stroke.points for stroke in strokes]),
            np.array([(np.nan,) * 2 if s.centre is None else s.centre for s in strokes]).reshape(-1, 2),
            tuple(stroke.mark for stroke in strokes),
            tuple(labels),
            tuple(symbols),
            is_hidden=key in table and (table[key].is_off() or table[key].is_frozen()),
            is_dashed=is_apart or key in dashed,
        )
        for (key, is_apart), (strokes, labels, symbols) in sorted(found.items())
    )


def _lines(polylines: list[Floats]) -> np.ndarray:
    if not polylines:
        return np.empty(0, object)
    owners = np.repeat(np.arange(len(polylines)), list(map(len, polylines)))
    return shapely.linestrings(np.vstack(polylines), indices=owners)
