"""Bytes to text."""

import codecs
import re

from charset_normalizer import from_bytes

from flp.model.errors import InputError

_MARKS = {  # UTF-32 first, as its mark begins like that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b]")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\x1a]")
_PUNCTUATION = "\xa0–—€£°²³×·µ«»‘’“”„…§"
# A few accented names are too little for statistics, so the alphabets of the usual code pages come first.
_ALPHABETS = (
    ("cp1252", "äöüßé"),
    ("cp1252", "àâçéèêëîïôùûœ"),
    ("cp1252", "áéíóúñüºª¿¡"),
    ("cp1252", "áàâãçéêíóôõúºª"),
    ("cp1252", "àèéìòù"),
    ("cp1252", "åäöæøéü"),
    ("cp1250", "ąćęłńóśźż"),
    ("cp1250", "áčďéěíňóřšťúůýžľôä"),
    ("cp1250", "áéíóöőúüű"),
    ("cp1254", "çğıöşüİ"),
    ("iso8859-2", "ąćęłńóśźż"),
    ("cp850", "äöüßéàç"),
    ("mac-roman", "äöüßéèàçñ"),
)
_SIGN_IN_WORD = re.compile(r"[£³µ§„“”…·‘][^\W\d_]{2}(?<=\w...)|[^\W\d_]{2}[£³§„]|\b[£³][^\W\d_]")
_OTHER_PAGES = [
    "cp1251",
    "cp1253",
    "cp1255",
    "cp1256",
    "cp932",
    "gb18030",
    "cp949",
    "big5",
    "cp1252",
    "cp1250",
]
_SAMPLE = 2_000  # characters; more would be surer, and slow a large file
_SAMPLE_LINES = 200
_BINARY_SHARE = 1 / 30  # of control characters, from which a file is no text with a few slips
_UTF16_ZEROS, _UTF32_ZEROS = 0.2, 0.6  # shares of zero bytes; Latin text has 0.5 in UTF-16 and 0.75 in UTF-32
_PAIRED_SHARE = 0.25  # of the bytes above ASCII; in Latin text, few stand next to another


def decode(data: bytes, encoding: str | None) -> tuple[str, str | None]:
    """The text, and the name of its encoding if that had to be guessed."""
    known = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    known = known or encoding or _unmarked_unicode(data)
    chosen = known or _code_page(data)
    try:
        text = data.decode(chosen)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"Line {line:,} is not {chosen.removesuffix('-sig')} text. Set the encoding, or save it as UTF-8."
        ) from None
    if control := _CONTROL.search(text):
        if len(_CONTROL.findall(text[:_SAMPLE])) < _BINARY_SHARE * len(text[:_SAMPLE]):
            line = text.count("\n", 0, control.start()) + 1
            raise InputError(f"Line {line:,} holds the control character {ord(control[0])}. Remove it.")
        raise InputError("It is neither text nor a workbook. Use CSV, text, xlsx, xls, ods or JSON.")
    return _INVISIBLE.sub("", text), None if known else chosen


def _unmarked_unicode(data: bytes) -> str | None:
    head = data[: 2 * _SAMPLE]
    if head.count(0) > _UTF16_ZEROS * len(head):
        width = 32 if head.count(0) > _UTF32_ZEROS * len(head) else 16
        return f"utf-{width}-{'be' if head[0] == 0 else 'le'}"
    text = data.decode("utf-8", errors="replace")
    faults = text.count("\ufffd") - data.count("\ufffd".encode())
    accents = len(text) - len(text.encode("ascii", errors="ignore")) - faults
    return "utf-8" if accents >= 2 * faults else None  # a few stray bytes are then refused, with their line


def _code_page(data: bytes) -> str:
    sample = b"\n".join([line[:_SAMPLE] for line in data.splitlines() if not line.isascii()][:_SAMPLE_LINES])
    is_latin = not re.search(rb"[\x80-\xff]{5}", sample)  # other scripts have whole words above ASCII
    if is_latin and (page := _latin_page(sample)):
        return page
    may_be_cyrillic = not re.search(rb"[\x80-\x95\x98-\x9f\xa1-\xa7\xb4-\xb7\xbc-\xbe]", sample)
    if not is_latin and may_be_cyrillic:
        return "cp1251"
    best = from_bytes(sample, cp_isolation=_OTHER_PAGES).best()
    return best.encoding if best else "cp1252"


def _latin_page(sample: bytes) -> str | None:
    for page, letters in _ALPHABETS:
        text = sample.decode(page, errors="replace")
        allowed = set(letters + letters.upper() + _PUNCTUATION)
        if all(char.isascii() or char in allowed for char in set(text)) and not _SIGN_IN_WORD.search(text):
            return page
    pairs = len(re.findall(rb"[\x80-\xff]{2}", sample))
    singles = len(re.findall(rb"[\x80-\xff]", sample))
    return "cp1252" if pairs < _PAIRED_SHARE * singles else None
