"""Starting the server in this process: the compiler first, then Streamlit, and the pages' imports last."""

import errno
import runpy
import socket
import sys
import tomllib
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import click

from flp.model.errors import InputError
from flp.resources import APP_ROOT
from flp.ui.session.compiling import compiler
from flp.ui.session.starting import import_ahead, lasting_objects

DEFAULT_PORT, PORTS_TRIED = 8501, 100
moved: str | None = None  # what the pages say if the server is not on its usual port


def serve(host: str, port: int | None, base_path: str | None) -> None:
    """Streamlit finds .streamlit/config.toml, with the theme and the privacy settings, beside the script."""
    global moved
    if port is None and (free := _free_port(host, usual := _usual_port())) != usual:
        port = free
        moved = (
            f"Port {usual} is taken, perhaps by another flp, so this one runs on port {port}. Your browser "
            f"saves work for each port apart: what you saved before is safe, and shows in flp on port "
            f"{usual}. A project file carries work from one to the other."
        )
        click.echo(moved, err=True)
    compiler()  # on another core, while Streamlit starts
    with lasting_objects():
        import_module("streamlit.web.cli")
    import_ahead()
    options = {"address": host, "port": port, "baseUrlPath": base_path}
    flags = [f"--server.{name}={value}" for name, value in options.items() if value]
    sys.argv = ["streamlit", "run", str(APP_ROOT / "streamlit_app.py"), *flags]
    runpy.run_module("streamlit", run_name="__main__")  # as python -m streamlit


def _usual_port() -> int:
    """Read here, since Streamlit warns of changed settings if it is asked before it starts."""
    for folder in (".", "~"):
        with suppress(OSError, RuntimeError, LookupError, ValueError):
            settings = Path(folder, ".streamlit", "config.toml").expanduser().read_text(encoding="utf-8")
            return int(tomllib.loads(settings)["server"]["port"])
    return DEFAULT_PORT


def _free_port(host: str, first: int) -> int:
    ports = range(first, min(first + PORTS_TRIED, 2**16))
    for port in ports:
        try:
            socket.create_server(
                (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
            ).close()
            return port
        except OSError as error:
            if error.errno not in (errno.EADDRINUSE, errno.EACCES):  # Windows reserves some ports
                raise InputError(f"The app cannot listen on “{host}”: {error.strerror}.") from None
    raise InputError(f"Ports {first} to {ports[-1]} are all taken. Choose another with --port.")
