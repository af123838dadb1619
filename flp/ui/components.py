"""The app's own browser components, whose scripts and styles are in assets/."""

from functools import cache
from importlib.resources import files
from typing import Any

import streamlit as st


@cache
def _asset(name: str) -> str | None:
    path = files(__package__) / "assets" / name
    return path.read_text(encoding="utf-8") if path.is_file() else None


def mount(name: str, **options: Any) -> Any:
    # Declared at each use, which is cheap, since a declaration at import is lost with its runtime in tests.
    return st.components.v2.component(f"flp_{name}", js=_asset(f"{name}.js"), css=_asset(f"{name}.css"))(
        **options
    )
