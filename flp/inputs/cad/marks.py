"""What our own DXF files say beyond their lines, so that they read back whole. Other programs ignore it."""

import json
from typing import Any, NamedTuple

from flp.model.layout import ROTATIONS
from flp.model.plan.parts import DIRECTIONS

APPLICATION = "FLP"  # owns the extended data
TURN = "FLP turn"  # a custom property of the header
DERIVED_LAYERS = ("FRONTS", "DIMENSIONS")  # what an export draws there follows from the rest
CHUNK = 200  # characters in one tag of extended data, which holds 255


class Mark(NamedTuple):
    name: str = ""
    is_room: bool = False
    rotation: int = 0
    one_way: str = ""


def set_mark(entity: Any, mark: Mark) -> None:
    text = json.dumps(mark).encode().hex()  # no character of which means anything to a CAD program
    entity.set_xdata(APPLICATION, [(1000, text[k : k + CHUNK]) for k in range(0, len(text), CHUNK)])


def mark_of(entity: Any) -> Mark | None:
    if not entity.has_xdata(APPLICATION):
        return None
    try:
        name, is_room, rotation, *rest = json.loads(
            bytes.fromhex("".join(tag.value for tag in entity.get_xdata(APPLICATION)))
        )
    except (ValueError, TypeError, RecursionError):
        return None
    if isinstance(rotation, bool):  # earlier exports only say whether it is turned
        rotation = 90 if rotation else 0
    one_way = rest[0] if rest and rest[0] in DIRECTIONS else ""
    return Mark(str(name), bool(is_room), int(rotation) if rotation in ROTATIONS else 0, one_way)


def as_text(name: str) -> str:
    """In a TEXT entity, "%%" and "^" start control codes."""
    name = " ".join(name.split()).replace("^", "^ ")
    return name.replace("%", "%%%") if "%%" in name else name
