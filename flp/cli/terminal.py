"""Progress, Ctrl+C and output files."""

import json
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click
from tqdm import tqdm

from flp.model.errors import InputError


def print_json(**fields: Any) -> None:
    click.echo(json.dumps(fields))


def progress_bar(form: str, description: str = "") -> tqdm:
    """Shown only on a terminal."""
    return tqdm(desc=description, total=1, bar_format=form, disable=None, leave=False, miniters=0)


@contextmanager
def cancel_on_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl+C sets the event; a second one ends the program."""
    cancel = threading.Event()

    def interrupted(*_: object) -> None:
        cancel.set()
        signal.signal(signal.SIGINT, previous)

    previous = signal.signal(signal.SIGINT, interrupted)
    try:
        yield cancel
    finally:
        signal.signal(signal.SIGINT, previous)


def check_writable(name: str) -> None:
    """Before the work, so that a slip in the name does not cost it."""
    path = Path(name)
    if not path.parent.is_dir() or path.is_dir():
        raise InputError(
            f"“{name}” cannot be written: "
            f"{'it is a folder' if path.is_dir() else 'its folder does not exist'}."
        )


def write_file(name: str, content: bytes) -> None:
    try:
        Path(name).write_bytes(content)
    except OSError as error:
        raise InputError(f"“{name}” cannot be written: {error.strerror}.") from None
