import ast
import importlib
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PACKAGES = ["model", "intake", "explain", "search", "current", "replan", "studies", "learn"]


def planner_imports():
    for path in (ROOT / "app").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path, one.name, None) for one in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from ((path, node.module, one.name) for one in node.names)


def test_the_application_uses_only_what_the_planners_packages_export():
    doors = ["planner", *(f"planner.{name}" for name in PACKAGES)]
    exported = {door: [None, *importlib.import_module(door).__all__] for door in doors}

    strays = [
        f"{path.relative_to(ROOT)}: {module} {name}"
        for path, module, name in planner_imports()
        if module.split(".")[0] == "planner" and name not in exported.get(module, ())
    ]

    assert strays == []


@pytest.mark.parametrize("name", PACKAGES)
def test_each_export_loads_and_is_not_hidden_by_a_module_of_its_name(name):
    package = importlib.import_module(f"planner.{name}")

    modules = {path.stem for path in (ROOT / "planner" / name).iterdir()}
    assert not modules & set(package.__all__)
    assert all(hasattr(package, export) for export in package.__all__)


def test_the_server_and_the_command_line_start_without_numba():
    code = "import sys, app.main, app.cli.commands; print('numba' in sys.modules)"

    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=ROOT)

    assert done.stdout.strip() == "False", done.stderr
