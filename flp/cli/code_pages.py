"""Output to a terminal, pipe or file whose encoding lacks some characters, as Windows code pages do."""

import codecs
import io
import sys

# The signs in flp's own sentences. Letters of users' names are never swapped for others.
PLAIN = {"“": '"', "”": '"', "‘": "'", "’": "'", "–": "-", "—": "-", "−": "-", "…": "...", "·": "-"}
PLAIN |= {"×": "x", "±": "+/-", "≤": "<=", "≥": ">=", "≈": "~", "→": "->", "↔": "<->", "√": "sqrt "}
PLAIN |= {"α": "alpha", "Σ": "sum", "²": "2", "°": " deg"}


def tolerate_code_pages() -> None:
    codecs.register_error("flp.plain", _plain)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="flp.plain")


def _plain(error: UnicodeError) -> tuple[str, int]:
    """Any other character is escaped, as in Pi\\u0142a, so that two names never look alike."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    missing = error.object[error.start : error.end]
    return "".join(PLAIN.get(each) or ascii(each)[1:-1] for each in missing), error.end
