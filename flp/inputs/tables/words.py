"""Headers as plain words, and patterns to find in them.

A pattern's words are written without accents and in lower case. One that ends in * also matches as a word's
beginning, and one that starts with * as its end, which covers plurals and German compounds. _ is a space.
"""

import re
import unicodedata
from functools import lru_cache

_BRACKETS = re.compile(r"[(\[\uff08].*?[)\]\uff09]")


def words(text: str) -> re.Pattern[str]:
    options = (word.replace("*", r"\w*").replace("_", " ") for word in text.split())
    return re.compile(rf"\b(?:{'|'.join(options)})\b")


def words_of(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200]).casefold().replace("ł", "l")
    bare = "".join(char for char in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(char))
    return re.findall(r"[^\W_]+", bare)


def plain(text: str) -> str:
    return _joined_words(text[:200])


@lru_cache(maxsize=4096)
def _joined_words(text: str) -> str:
    return " ".join(words_of(text))


def without_unit(header: str) -> str:
    return plain(_BRACKETS.sub(" ", header))
