"""Importing ahead of the first visitor: what the first page needs at once, and the rest after that page.

Plotly and Streamlit look for pandas among the imported modules, and fail if it is only half there.
So until all is imported, no page is drawn during an import, or beside another page.
"""

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module

FOR_FIRST_PAGE = ("flp.ui.shell", "flp.ui.problem.tabs")
FOR_LATER = (
    "pandas",
    "flp.ui.problem.own_data",
    "flp.ui.layout.tabs",
    "flp.ui.studies.frame",
    "scipy.optimize",
    "scipy.ndimage",
)
FIRST_VISITOR_SECONDS = 10  # if none comes within this time, the rest is imported anyway

first_page_drawn = threading.Event()
_starting = threading.Event()
_importing = threading.Lock()


def import_ahead() -> None:
    """In the background, while the server starts and the browser loads its own code."""
    _starting.set()
    threading.Thread(target=_import_all, name="flp-imports", daemon=True).start()


def _import_all() -> None:
    try:
        _import(FOR_FIRST_PAGE)
        first_page_drawn.wait(FIRST_VISITOR_SECONDS)
        _import(FOR_LATER)
    finally:
        _starting.clear()


def _import(modules: tuple[str, ...]) -> None:
    with _importing, lasting_objects():
        for module in modules:
            import_module(module)


@contextmanager
def lasting_objects() -> Iterator[None]:
    """What an import makes is never garbage. Searching it for some would hold up the start and each page."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


@contextmanager
def safe_from_imports() -> Iterator[None]:
    """Round the drawing of a page."""
    if _starting.is_set():
        with _importing:
            yield
    else:
        import_module("pandas")  # where the app was not started by `flp`
        yield
