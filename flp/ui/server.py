"""Starting the server in this process, which has much of what the pages need imported already."""

import threading
from importlib import import_module

from streamlit.web import cli

from flp.resources import APP_ROOT

PRELOADED = ("pandas", "shapely", "pydantic")


def serve(host: str, port: int | None, base_path: str | None) -> None:
    """Streamlit finds .streamlit/config.toml, with the theme and the privacy settings, beside the script."""
    options = {"address": host, "port": port, "baseUrlPath": base_path}
    flags = [f"--server.{name}={value}" for name, value in options.items() if value]
    # Meanwhile the browser loads its scripts. Only whole libraries: two threads must not meet in a cycle.
    threading.Thread(target=lambda: [import_module(name) for name in PRELOADED], daemon=True).start()
    cli.main(["run", str(APP_ROOT / "streamlit_app.py"), *flags], prog_name="streamlit")
