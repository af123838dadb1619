"""Starting the server in this process, which has much of what the pages need imported already."""

from streamlit.web import cli

from flp.resources import APP_ROOT


def serve(host: str, port: int | None, base_path: str | None) -> None:
    """Streamlit finds .streamlit/config.toml, with the theme and the privacy settings, beside the script."""
    options = {"address": host, "port": port, "baseUrlPath": base_path}
    flags = [f"--server.{name}={value}" for name, value in options.items() if value]
    cli.main(["run", str(APP_ROOT / "streamlit_app.py"), *flags], prog_name="streamlit")
