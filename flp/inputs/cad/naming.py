"""What a shape is called, by the texts in it or beside it."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely

from flp.inputs.cad.drawing import Drawing, Label, name_key
from flp.inputs.cad.marks import Mark
from flp.model.limits import MAX_NAME_LENGTH

LEAST_DIGITS = 3
_MEASURE = re.compile(
    r"[\d\s.,x×*'\"+-]*[\d.,]\s*(m2|m²|m\^ ?2|sq\.? ?(m|ft)|sf|ft2|ft²|[cm]?m)|.*\d ?[x×] ?\d.*"
)


class Labels:
    def __init__(self, labels: Iterable[Label]) -> None:
        labels = list(labels)
        self.texts = [label.text for label in labels]
        self.points = shapely.points(np.reshape([(label.x, label.y) for label in labels], (-1, 2)))
        self._tree = shapely.STRtree(self.points)

    def at(self, shape: shapely.Geometry, reach: float = 0.0) -> list[str]:
        """The texts within reach of the shape, the nearest to its middle first."""
        found = self._tree.query(shape, "dwithin", reach)
        order = np.argsort(shapely.distance(self.points[found], shape.envelope.centroid), kind="stable")
        return [self.texts[k] for k in found[order]]

    def name_of(self, shape: shapely.Geometry, mark: Mark | None = None, reach: float = 0.0) -> str:
        """A mark's name holds unless the text has been retyped in a CAD program."""
        texts = self.at(shape, reach)
        if mark and (not texts or mark.name in texts):
            return mark.name
        return next(filter(None, map(as_name, texts)), "")


def as_name(text: str) -> str:
    """The text on one line, without the lines that give a size or an area."""
    rows = [row for row in text.splitlines() if not _MEASURE.fullmatch(row.lower())]
    return " ".join(" ".join(rows).split())[: MAX_NAME_LENGTH - 10]  # leaves room for a number


class NameFinder:
    """Finds the name that a text stands for, in any case and spacing, whole or by one of its lines."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = set(names)
        self._by_key = {name_key(name): name for name in reversed(names)}

    def find(self, text: str) -> str | None:
        if text in self._names:
            return text
        keys = map(name_key, (text, as_name(text), *text.splitlines()))
        return next((self._by_key[key] for key in keys if key in self._by_key), None)

    def copies(self, text: str) -> list[str]:
        """The names that it may stand for: its own, or else those of its numbered copies."""
        if name := self.find(text):
            return [name]
        found: list[str] = []
        while name := self._by_key.get(f"{name_key(as_name(text))} #{len(found) + 1}"):
            found.append(name)
        return found


def with_names_for_codes(drawing: Drawing, codes: Mapping[str, str]) -> Drawing:
    """Each text or block that bears a facility's code has its name instead."""
    # Axes are labelled A, B, C and 1, 2, 3, so such codes are no evidence.
    telling = [code for code in codes if len(code) > 1 and not (code.isdigit() and len(code) < LEAST_DIGITS)]
    if not telling:
        return drawing
    finder = NameFinder(telling)

    def named(text: str) -> str:
        code = finder.find(text)
        return codes[code] if code else text

    layers = (
        replace(
            layer,
            labels=tuple(label._replace(text=named(label.text)) for label in layer.labels),
            symbols=tuple(each._replace(names=tuple(map(named, each.names))) for each in layer.symbols),
        )
        for layer in drawing.layers
    )
    return replace(drawing, layers=tuple(layers))


def numbered(names: Sequence[str], taken: Iterable[str] = ()) -> list[str]:
    """The names, all different from each other and from those taken: one that is repeated gets a number."""
    taken = set(taken)
    unique = {name for name, count in Counter(names).items() if count == 1} - taken
    used = taken | unique
    last_number: Counter[str] = Counter()
    result = []
    for name in names:
        if name in unique:
            result.append(name)
            continue
        last_number[name] += 1
        while f"{name} {last_number[name]}" in used:
            last_number[name] += 1
        result.append(f"{name} {last_number[name]}")
        used.add(result[-1])
    return result
