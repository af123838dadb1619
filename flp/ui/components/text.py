"""Users' text on a page. Streamlit renders Markdown in most places, and fetches its images."""

import re

import streamlit as st

_JOINER = "\u2060"  # invisible
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds links, icons, emoji and arrows after escapes are undone, so those are split instead.
_FOUND_LATE = re.compile(r"(:(?=\S)|@(?=\S)|www(?=\.)|<(?=[-=])|[->~](?=[->=]))", re.IGNORECASE)
_CAUSE_NUMBER = re.compile(r"(?:^|(?<=[.:])\s+)\(\d+\) ")


def literal(text: str) -> str:
    """Markdown that shows `text` exactly as it is."""
    split = _FOUND_LATE.sub(rf"\1{_JOINER}", " ".join(text.split()))
    return _PUNCTUATION.sub(r"\\\g<0>", split)


def show_error(error: Exception | str) -> None:
    """Several causes, numbered "(1) … (2) …", become a list."""
    opening, *causes = _CAUSE_NUMBER.split(str(error))
    words = literal(str(error))
    if len(causes) > 1:
        words = literal(opening) + "\n" + "".join(f"\n1. {literal(cause)}" for cause in causes)
    st.error(words, icon=":material/error:")
