"""The files of the model depend on each other in one direction only."""

import ast
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

import flp

ROOT = Path(flp.__file__).parents[1]


def imports_in(folder, root):
    """The modules that each imports, also inside functions and for type checking."""
    paths = {}
    for path in folder.rglob("*.py"):
        module = ".".join(path.relative_to(root).with_suffix("").parts)
        paths[module.removesuffix(".__init__")] = path
    imports = {module: set() for module in paths}
    for module, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imports[module].update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{module} has a relative import, which this test cannot follow."
                names = [f"{node.module}.{alias.name}" for alias in node.names]
                imports[module].update(name if name in paths else node.module for name in names)
    return imports


def test_no_files_of_the_model_import_each_other_in_a_circle():
    imports = imports_in(ROOT / "flp" / "model", ROOT)
    assert "flp.model.layout" in imports["flp.model.problem"]
    TopologicalSorter(imports).prepare()


def test_a_circle_would_be_found(tmp_path):
    (tmp_path / "model").mkdir()
    (tmp_path / "model" / "floor.py").write_text("from model import problem")
    (tmp_path / "model" / "problem.py").write_text("def cost():\n    from model.floor import Floor")
    with pytest.raises(CycleError):
        TopologicalSorter(imports_in(tmp_path / "model", tmp_path)).prepare()
