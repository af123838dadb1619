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
        if len(_CONTROL.findall(text[:2000])) < len(text[:2000]) / 30:
            line = text.count("\n", 0, control.start()) + 1
            raise InputError(f"Line {line:,} holds the control character {ord(control[0])}. Remove it.")
        raise InputError("It is neither text nor a workbook. Use CSV, text, xlsx, xls, ods or JSON.")
    return _INVISIBLE.sub("", text), None if known else chosen


def _unmarked_unicode(data: bytes) -> str | None:
    head = data[:4000]
    if head.count(0) > len(head) / 5:
        width = 32 if head.count(0) > len(head) * 0.6 else 16
        return f"utf-{width}-{'be' if head[0] == 0 else 'le'}"
    text = data.decode("utf-8", errors="replace")
    faults = text.count("\ufffd") - data.count("\ufffd".encode())
    accents = len(text) - len(text.encode("ascii", errors="ignore")) - faults
    return "utf-8" if accents >= 2 * faults else None  # a few stray bytes are then refused, with their line


def _code_page(data: bytes) -> str:
    sample = b"\n".join([line[:2000] for line in data.splitlines() if not line.isascii()][:200])
    is_latin = not re.search(rb"[\x80-\xff]{5}", sample)
    for page, letters in _ALPHABETS if is_latin else ():
        text = sample.decode(page, errors="replace")
        allowed = set(letters + letters.upper() + _PUNCTUATION)
        if all(char.isascii() or char in allowed for char in set(text)) and not _SIGN_IN_WORD.search(text):
            return page
    if is_latin and len(re.findall(rb"[\x80-\xff]{2}", sample)) * 4 < len(
        re.findall(rb"[\x80-\xff]", sample)
    ):
        return "cp1252"
    if not is_latin and not re.search(rb"[\x80-\x95\x98-\x9f\xa1-\xa7\xb4-\xb7\xbc-\xbe]", sample):
        return "cp1251"
    best = from_bytes(sample, cp_isolation=_OTHER_PAGES).best()
    return best.encoding if best else "cp1252"
