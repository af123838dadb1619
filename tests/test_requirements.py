"""The declared dependencies cover what the program imports."""

import ast
import sys
import tomllib
from importlib.metadata import packages_distributions, version
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
SOURCES = [*(ROOT / "flp").rglob("*.py"), *(ROOT / "pages").glob("*.py"), ROOT / "streamlit_app.py"]
REQUIRED = {
    canonicalize_name(each.name): each
    for line in (ROOT / "requirements.txt").read_text().splitlines()
    if (text := line.partition("#")[0].strip())
    for each in [Requirement(text)]
}


def imported():
    for path in SOURCES:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_every_imported_package_is_declared():
    extras = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["optional-dependencies"]
    optional = {name for each in map(Requirement, extras["dask"]) for name in (each.name, *each.extras)}
    packages = {name.partition(".")[0] for name in imported()} - sys.stdlib_module_names - {"flp"}
    providers, declared = packages_distributions(), {*REQUIRED, *optional}
    undeclared = {
        package
        for package in packages
        if not {canonicalize_name(each) for each in providers.get(package, [package])} & declared
    }
    assert "llvmlite" in packages
    assert undeclared == set()


def test_streamlit_is_bounded_to_the_tested_release_and_used_from_its_top_level():
    major, minor = map(int, version("streamlit").split(".")[:2])
    releases = [f"{major}.{minor + step}" for step in (-1, 0, 1)]
    assert list(REQUIRED["streamlit"].specifier.filter(releases)) == [releases[1]]
    assert [name for name in imported() if name.startswith("streamlit.") and name.count(".") > 1] == []
