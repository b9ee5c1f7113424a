"""Where compiled kernels are kept: a folder for each state of the source that they come from.

Numba watches only an entry's own file. It would serve stale code after a change to a kernel or a
constant in another.
"""

import hashlib
import os
import re
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

PACKAGE = Path(__file__).parents[2]
# Parsing each file would slow every start. A test holds this to the true graph of imports.
_IMPORT = re.compile(r"^\s*from (planner[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def cache_folder(module: str, configured: str, package: Path = PACKAGE) -> Path:
    """For the entries of `module`. `configured` is NUMBA_CACHE_DIR, or empty."""
    digest = hashlib.sha256()
    for path in sorted(sources_of(module, package)):
        digest.update(f"{path.relative_to(package).as_posix()}\0{_text(path)}\0".encode())
    return _root(configured, package) / f"kernels-{digest.hexdigest()[:16]}"


def sources_of(module: str, package: Path = PACKAGE) -> set[Path]:
    """The module's file, and all of the planner's files that it imports, however indirectly."""
    found: set[Path] = set()
    waiting = list(_files(module, package))
    while waiting:
        if (path := waiting.pop()) not in found:
            found.add(path)
            waiting += _imported_by(path, package)
    return found


@cache
def _imported_by(path: Path, package: Path) -> list[Path]:
    files: list[Path] = []
    for module, names in _IMPORT.findall(_text(path)):
        files += (found := _files(module, package))
        if found and found[0].stem == "__init__":
            for name in re.findall(r"\w+", names):
                files += _files(f"{module}.{name}", package)
    return files


@cache
def _files(module: str, package: Path) -> tuple[Path, ...]:
    path = package.joinpath(*module.split(".")[1:])
    forms = (path.with_suffix(".py"), path / "__init__.py", path / "__init__.pyi")
    return tuple(form for form in forms if form.is_file())


@cache
def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def _root(configured: str, package: Path) -> Path:
    beside = package / "__pycache__"
    if configured:
        return Path(configured)
    if os.access(beside if beside.exists() else package, os.W_OK):
        return beside
    return user_cache_path("quaygate")
