"""Each way of installing, run from an empty folder, read-only, and with no home to write to."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.driving import Server, Visitor

CHECKOUT = Path(__file__).parents[2]
OFFLINE = ["--quiet", "--no-deps", "--no-build-isolation", "--no-index"]


def pip(*arguments):
    subprocess.run([sys.executable, "-m", "pip", *map(str, arguments), *OFFLINE], check=True)


def assert_app_runs(browser, server):
    with server:
        visitor = Visitor(browser, server.url).open().sees("Fabrication plant")
        button = visitor.page.get_by_role("button", name="Find the best layout")
        assert button.evaluate("(button) => getComputedStyle(button).backgroundColor") == "rgb(15, 118, 110)"
        visitor.context.close()


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_runs(browser, tmp_path, source):
    site, empty = tmp_path / "site", tmp_path / "empty"
    if source == "wheel":
        pip("wheel", CHECKOUT, "--wheel-dir", tmp_path)
        pip("install", "--target", site, *tmp_path.glob("*.whl"))
    elif (CHECKOUT / ".git").exists():
        pip("install", "--target", site, f"git+{CHECKOUT.as_uri()}")
    else:
        pytest.skip("This is not a git checkout.")
    empty.mkdir()
    installed = sorted(site.rglob("*"))
    for path in [*installed, site]:
        path.chmod(0o555)
    nowhere = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), "/proc/nowhere")
    environment = nowhere | {"PYTHONPATH": str(site), "PYTHONDONTWRITEBYTECODE": "1"}

    def output(*arguments):
        return subprocess.check_output(
            [sys.executable, *arguments], cwd=empty, env=os.environ | environment, text=True
        )

    assert output("-c", "from flp.resources import APP_ROOT; print(APP_ROOT)").strip() == str(
        site / "flp" / "app"
    )
    assert json.loads(output(site / "bin" / "flp", "inspect", "grid-16", "--json"))["links"] == 24
    if source == "wheel":  # git installs the same wheel
        solving = "solve", "line-16", "--method", "craft", "--start", "random", "--runs", "2", "--json"
        assert len(json.loads(output(site / "bin" / "flp", *solving))["costs"]) == 2
        assert_app_runs(browser, Server([sys.executable, site / "bin" / "flp"], cwd=empty, **environment))
    assert (sorted(site.rglob("*")), list(empty.iterdir())) == (installed, [])  # root could have written
