"""Seconds from starting `quaygate plan` until it is searching: the first time, and after that."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.cases import REFERENCE
from benchmarks.running import measured

QUAYGATE = Path(sys.executable).with_name("quaygate")
ARGUMENTS = [
    *("plan", REFERENCE / "week-a.csv", "--terminal", REFERENCE / "yard40-gate212.toml"),
    *("--horizon", "repeating", "--seconds", "0.5"),
]


def seconds_until_searching(cache: str, command: Path = QUAYGATE) -> float:
    began, environment = time.monotonic(), os.environ | {"NUMBA_CACHE_DIR": cache}
    with subprocess.Popen(
        list(map(str, [command, *ARGUMENTS])),
        env=environment,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
    ) as process:
        assert process.stderr is not None
        next(line for line in process.stderr if line.startswith(b"Planning"))
        seconds = time.monotonic() - began
        process.stderr.read()
    return seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as cache:
        first, *later = (seconds_until_searching(cache) for _ in range(6))
    print(f"The first time: {first:.1f} s. After that: {statistics.median(later):.2f} s.")


if __name__ == "__main__":
    with measured():
        main()
