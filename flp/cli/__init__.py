"""The command line. Bad input ends with status 2 and one plain message on standard error."""

import os
import subprocess
import sys

import click

from flp.cli import experiment, inspect, solve
from flp.model.errors import InputError
from flp.resources import APP_ROOT


@click.group(
    commands=[inspect.inspect, solve.solve, experiment.experiment],
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.option(
    "--host",
    envvar="STREAMLIT_SERVER_ADDRESS",
    default="127.0.0.1",
    show_default=True,
    help="The address to listen on.",
)
@click.option("--port", type=click.IntRange(1, 65535), help="By default, the first free one from 8501.")
@click.option("--base-path", help="The sub-path that a proxy serves the app under.")
@click.version_option(package_name="flp")
@click.pass_context
def flp(context: click.Context, host: str, port: int | None, base_path: str | None) -> None:
    """Facility layout. Without a command, open the app. An INPUT is a file or a sample's name."""
    if context.invoked_subcommand is not None:
        return
    # Streamlit finds .streamlit/config.toml, with the theme and the privacy settings, beside the script.
    command = [sys.executable, "-m", "streamlit", "run", str(APP_ROOT / "streamlit_app.py")]
    server = {"address": host, "port": port, "baseUrlPath": base_path}
    command += [f"--server.{name}={value}" for name, value in server.items() if value]
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the app's own pool shares out the cores
    if os.name == "nt":  # where exec would hand the console back at once
        sys.exit(subprocess.call(command))
    os.execv(sys.executable, command)


def main() -> None:
    try:
        flp(standalone_mode=False)
    except (InputError, click.ClickException) as error:
        message = error.format_message() if isinstance(error, click.ClickException) else str(error)
        click.echo(f"flp: {' '.join(message.split())}", err=True)
        sys.exit(2)
    except click.Abort:
        sys.exit(130)
