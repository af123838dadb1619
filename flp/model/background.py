"""The user's own drawing or picture, which shows faintly beneath the plan and decides nothing."""

from __future__ import annotations

import hashlib
import html
import math
import re
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property

from flp.model.errors import InputError, check_choice, check_range
from flp.model.layout import Point, Rectangle
from flp.model.plan.parts import checked_rectangle
from flp.model.units import METRES

STEPS = 100_000  # along the longer side: a millimetre in 100 m, in few digits
MAX_CHARACTERS = 4_000_000  # of the lines, and of the picture
MAX_LABELS = 2_000
INK, LINE_OPACITY, PICTURE_OPACITY = "#59636e", 0.45, 0.4

_PATH = re.compile(r"[Mlz0-9 -]*")
_PICTURE = re.compile(r"(data:image/(png|jpeg);base64,[A-Za-z0-9+/]+=*)?")
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")

Label = tuple[float, float, float, float, str]
"""x and y of its middle and its height, all in steps; its angle anticlockwise in degrees; and its text."""


@dataclass(frozen=True)
class Background:
    """Lines or a picture that fill `place`, in the floor's coordinates. It is text throughout, quick to save.

    lines:   an SVG path in whole steps, from the upper left corner of `place` and with y downwards.
    picture: a PNG or JPEG, as a data URL.
    unit:    of the original drawing, in which a DXF export is written.
    turn:    degrees anticlockwise about the origin, from the floor's axes to those of the original.
    """

    place: Rectangle
    _: KW_ONLY
    name: str = ""
    unit: str = ""
    turn: float = 0.0
    lines: str = field(default="", repr=False)
    labels: tuple[Label, ...] = field(default=(), repr=False)
    picture: str = field(default="", repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "place", checked_rectangle(self.place, "The place of the background"))
        if self.unit:
            check_choice("The unit of the drawing", self.unit, METRES)
        check_range("The turn of the drawing", self.turn, -360, 360)
        if max(len(self.lines), len(self.picture)) > MAX_CHARACTERS or len(self.labels) > MAX_LABELS:
            raise InputError(
                f"A background holds {MAX_CHARACTERS:,} characters and {MAX_LABELS:,} labels at most."
            )
        if not _PATH.fullmatch(self.lines):
            raise InputError("The lines of the background are no path of whole numbers.")
        if not _PICTURE.fullmatch(self.picture):
            raise InputError("The picture of the background is no PNG or JPEG.")

    @property
    def is_blank(self) -> bool:
        return not (self.lines or self.labels or self.picture)

    def blank(self) -> Background:
        """With nothing to show, but all that puts an export on the original."""
        return replace(self, lines="", labels=(), picture="")

    def scaled(self, first: Point, second: Point, distance: float, first_at: Point) -> Background:
        """So that two points on it are that far apart, and the first lies at `first_at`."""
        check_range("The distance between the two points", distance, 1e-3, 1e6)
        x, y, width, length = self.place
        if math.dist(first, second) < max(width, length) / 200:
            raise InputError("The two points are too near to set a scale. Pick the ends of a long wall.")
        factor = distance / math.dist(first, second)
        x, y = first_at[0] + (x - first[0]) * factor, first_at[1] + (y - first[1]) * factor
        return replace(self, place=(x, y, width * factor, length * factor))

    @cached_property
    def key(self) -> str:
        """A digest, by which a page can tell whether the browser has this background already."""
        return hashlib.sha256(f"{self.place}{self._markup}".encode()).hexdigest()[:16]

    def svg(self, left: float, top: float, scale: float) -> str:
        """A fragment that is safe in any page, for a drawing with y downwards and `scale` to a floor's unit.

        The upper left corner of `place` lands on (left, top). The lines stay hairlines at any zoom.
        """
        step = scale * max(self.place[2:]) / STEPS
        transform = f"translate({left:.10g} {top:.10g}) scale({step:.10g})"
        return f'<g class="background" pointer-events="none" transform="{transform}">{self._markup}</g>'

    @cached_property
    def _markup(self) -> str:
        width, height = (STEPS * side / max(self.place[2:]) for side in self.place[2:])
        picture = (
            f'<image href="{self.picture}" width="{width:.1f}" height="{height:.1f}" '
            f'preserveAspectRatio="none" opacity="{PICTURE_OPACITY}"/>'
        )
        lines = (
            f'<path d="{self.lines}" fill="none" stroke="{INK}" stroke-opacity="{LINE_OPACITY}" '
            'stroke-width="0.7" vector-effect="non-scaling-stroke"/>'
        )
        labels = "".join(
            f'<text transform="translate({x:.0f} {y:.0f}) rotate({-angle:.1f}) scale({size / 7:.4g})"'
            f' y="3.5">{html.escape(_NOT_XML.sub(" ", words))}</text>'
            for x, y, size, angle, words in self.labels
        )  # a label's height is that of its capitals, which is 7 at a font size of 10
        style = f'font-size="10" text-anchor="middle" fill="{INK}" fill-opacity="{LINE_OPACITY}"'
        layers = [picture if self.picture else "", lines if self.lines else "", f"<g {style}>{labels}</g>"]
        return "".join(layers)
