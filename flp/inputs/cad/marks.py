"""What our own DXF files say beyond their lines, so that they read back whole. Other programs ignore it."""

import json
from typing import Any, NamedTuple

APPLICATION = "FLP"  # owns the extended data
TURN = "FLP turn"  # a custom property of the header
CHUNK = 200  # characters in one tag of extended data, which holds 255


class Mark(NamedTuple):
    name: str = ""
    is_room: bool = False
    is_turned: bool = False


def set_mark(entity: Any, mark: Mark) -> None:
    text = json.dumps(mark).encode().hex()  # no character of which means anything to a CAD program
    entity.set_xdata(APPLICATION, [(1000, text[k : k + CHUNK]) for k in range(0, len(text), CHUNK)])


def mark_of(entity: Any) -> Mark | None:
    if not entity.has_xdata(APPLICATION):
        return None
    try:
        name, is_room, is_turned = json.loads(
            bytes.fromhex("".join(tag.value for tag in entity.get_xdata(APPLICATION)))
        )
    except (ValueError, TypeError, RecursionError):
        return None
    return Mark(str(name), bool(is_room), bool(is_turned))


def as_text(name: str) -> str:
    """In a TEXT entity, "%%" and "^" start control codes."""
    name = " ".join(name.split()).replace("^", "^ ")
    return name.replace("%", "%%%") if "%%" in name else name
