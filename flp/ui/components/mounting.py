"""The app's own browser components, whose scripts and styles are in assets/."""

import re
from functools import cache
from importlib.resources import files
from typing import Any

import streamlit as st

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w-]+)\.js";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export (?!default)", re.MULTILINE)


@cache
def _asset(name: str) -> str | None:
    path = files("flp.ui") / "assets" / name
    return path.read_text(encoding="utf-8") if path.is_file() else None


@cache
def script_of(name: str) -> str:
    """A component's one script, or the modules of its folder, from main.js on, joined into one.

    Streamlit takes a single module. So a folder's modules share one scope, and their names must differ.
    """
    joined: dict[str, str] = {}

    def join(module: str) -> None:
        source = _asset(f"{name}/{module}.js") or ""
        for imported in _IMPORT.findall(source):
            if imported not in joined:
                join(imported)
        joined[module] = _EXPORT.sub("", _IMPORT.sub("", source))

    join("main")
    return _asset(f"{name}.js") or "".join(joined.values())


def style_of(name: str) -> str | None:
    return _asset(f"{name}.css") or _asset(f"{name}/{name}.css")


def mount(name: str, **options: Any) -> Any:
    # Declared at each use, which is cheap, since a declaration at import is lost with its runtime in tests.
    return st.components.v2.component(f"flp_{name}", js=script_of(name), css=style_of(name))(**options)
