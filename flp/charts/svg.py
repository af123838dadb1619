"""SVG as text. All that a user wrote passes through `text`, and so stays text."""

import html
import re

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def element(tag: str, *children: str, **attributes: str | float | None) -> str:
    """An underscore in an attribute's name is a hyphen, or nothing at its end. None leaves it out."""
    written = "".join(
        f' {name.rstrip("_").replace("_", "-")}="{value if isinstance(value, str) else pixels(value)}"'
        for name, value in attributes.items()
        if value is not None
    )
    return f"<{tag}{written}>{''.join(children)}</{tag}>"


def text(words: str) -> str:
    return html.escape(_NOT_XML.sub(" ", words))


def tooltip(words: str) -> str:
    return element("title", text(words))


def pixels(*values: float) -> str:
    return " ".join([f"{round(100 * value) / 100:.7g}" for value in values])


def polyline(*points: complex) -> str:
    """Path data through points in pixels."""
    return f"M{'L'.join(pixels(point.real, point.imag) for point in points)}"


def polygon(*points: complex) -> str:
    return f"{polyline(*points)}Z"
