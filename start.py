"""Install Quaygate in .venv, and start it with a demo week: `python start.py`.

Arguments go to the `quaygate` command instead, as in `python start.py serve --port 8001`.
"""

import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# The Makefile keeps the same mark.
INSTALLED = HOME / "installed"
OLDEST_PYTHON = (3, 11)


def install() -> None:
    print(f"Installing Quaygate in {HOME}. This is done once.", flush=True)
    # Making it again completes one that was interrupted.
    if not INSTALLED.exists():
        venv.create(HOME, with_pip=True, symlinks=os.name != "nt")
    # Without a wheel, pip would try to build LLVM's bindings, and fail much later.
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--only-binary", "numba,llvmlite"]
    if subprocess.call([*pip, "--editable", str(ROOT)]):
        sys.exit(
            "Quaygate was not installed. Check the network, and that README.md lists this system "
            "and this version of Python."
        )
    INSTALLED.touch()


def main() -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Quaygate needs Python 3.11 or later. This is {sys.version.split()[0]}.")
    changed = (ROOT / "pyproject.toml").stat().st_mtime
    if not INSTALLED.exists() or INSTALLED.stat().st_mtime < changed:
        install()
    command = [str(PYTHON), "-P", "-m", "app.cli", *(sys.argv[1:] or ["serve", "--demo"])]
    if os.name != "nt":
        os.execv(PYTHON, command)
    # Windows cannot replace a process. Ctrl-C reaches Quaygate too, and this waits for it to close.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main()
