"""The command line. Bad input ends with status 2 and one plain message on standard error."""

import sys
from importlib import import_module

import click

from flp.cli.code_pages import tolerate_code_pages
from flp.model.errors import InputError


class Commands(click.Group):
    """Each is imported when it is used, so that the app's start waits for none of them."""

    def list_commands(self, context: click.Context) -> list[str]:
        return ["inspect", "solve", "compare", "tune", "experiment"]

    def get_command(self, context: click.Context, name: str) -> click.Command | None:
        return (
            getattr(import_module(f"{__name__}.{name}"), name)
            if name in self.list_commands(context)
            else None
        )


@click.group(
    cls=Commands, invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]}
)
@click.option(
    "--host",
    envvar="STREAMLIT_SERVER_ADDRESS",
    default="127.0.0.1",
    show_default=True,
    help="The address to listen on.",
)
@click.option(
    "--port",
    envvar="STREAMLIT_SERVER_PORT",
    type=click.IntRange(1, 65535),
    help="By default, the first free one from 8501.",
)
@click.option("--base-path", help="The sub-path that a proxy serves the app under.")
@click.version_option(package_name="flp")
@click.pass_context
def flp(context: click.Context, host: str, port: int | None, base_path: str | None) -> None:
    """Facility layout. Without a command, open the app. An INPUT is a file or a sample's name."""
    if context.invoked_subcommand is None:
        from flp.ui.session.server import serve

        serve(host, port, base_path)


def main() -> None:
    tolerate_code_pages()
    try:
        flp(standalone_mode=False)
    except (InputError, click.ClickException) as error:
        message = error.format_message() if isinstance(error, click.ClickException) else str(error)
        click.echo(f"flp: {' '.join(message.split())}", err=True)
        sys.exit(2)
    except click.Abort:
        sys.exit(130)
