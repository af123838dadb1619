"""Users' text on a page. Streamlit renders Markdown in most places, and fetches its images."""

import re

import streamlit as st

_JOINER = "\u2060"  # invisible
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds links, icons, emoji and arrows after escapes are undone, so those are split instead.
_FOUND_LATE = re.compile(r"(:(?=\S)|@(?=\S)|www(?=\.)|<(?=[-=])|[->~](?=[->=]))", re.IGNORECASE)


def literal(text: str) -> str:
    """Markdown that shows `text` exactly as it is."""
    split = _FOUND_LATE.sub(rf"\1{_JOINER}", " ".join(text.split()))
    return _PUNCTUATION.sub(r"\\\g<0>", split)


def show_error(error: Exception | str) -> None:
    st.error(literal(str(error)), icon=":material/error:")
