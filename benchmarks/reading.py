"""How long a 10,000-row schedule takes to read, and a file over a limit to refuse.

python benchmarks/reading.py [OTHER_CHECKOUT]

Another checkout, with its own .venv, is timed in turn with this one.
"""

import csv
import io
import json
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

import xlsxwriter

REPEATS = 4
ROOT = Path(__file__).parents[1]
# An older checkout does not know the keys of a newer terminal, so each reads its own.
TERMINAL = "examples/round-the-clock-terminal.toml"
Rows = list[list[str]]


def plain_rows(count: int) -> Rows:
    rows = [["vessel", "voyage", "eta", "discharge_teu", "load_teu"]]
    for n, eta in enumerate(_etas(count)):
        rows.append([f"Ship {n}", f"{n % 999:03}E", f"{eta:%Y-%m-%d %H:%M}", str(n % 900), "750"])
    return rows


def published_rows(count: int) -> Rows:
    """Packed cells, day-first dates and boxes: the slow paths."""
    rows = [
        [
            "선석",
            "모선항차(선사항차)",
            "선명(ROUTE)",
            "접안예정일시",
            "출항예정일시",
            "양하/적하/Shift",
            "상태",
        ]
    ]
    for n, eta in enumerate(_etas(count)):
        times = [f"{eta + timedelta(hours=hours):%d/%m/%Y %H:%M}" for hours in (0, 20)]
        names = [f"SHIP{n} ({n % 999:03}E/{n % 999:03}W)", f"SHIP {n}(X{n % 30})"]
        rows.append(["T1", *names, *times, f"{n % 2000:,} / 750 / 0", "PLANNED"])
    return rows


def _etas(count: int) -> Iterator[datetime]:
    return (datetime(2027, 1, 4) + timedelta(minutes=11 * n) for n in range(count))


def as_csv(rows: Rows, encoding: str = "utf-8") -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode(encoding)


def as_xlsx(rows: Rows) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return file.getvalue()


def as_html(rows: Rows) -> bytes:
    body = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in rows)
    return f"<table>{body}</table>".encode()


def as_json(rows: Rows) -> bytes:
    return json.dumps([dict(zip(rows[0], row, strict=True)) for row in rows[1:]]).encode()


def unpacking_to(megabytes: int) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(megabytes * 1024 * 1024))
    return file.getvalue()


def cases() -> Iterator[tuple[str, bytes, int]]:
    """A name, the file, and the exit status that it must give."""
    published, too_long = published_rows(10_000), plain_rows(25_000)
    yield "1 row (start-up)", as_csv(plain_rows(1)), 0
    yield "10,000 rows, plain CSV", as_csv(plain_rows(10_000)), 0
    yield "10,000 rows, packed, CSV in cp949", as_csv(published, "cp949"), 0
    yield "10,000 rows, packed, xlsx", as_xlsx(published), 0
    yield "10,000 rows, packed, HTML", as_html(published), 0
    yield "10,000 rows, packed, JSON", as_json(published), 0
    yield "refusing 11 MB", bytes(11 * 1024 * 1024), 2
    yield "refusing 200 MB unpacked", unpacking_to(200), 2
    yield "refusing 25,000 rows, CSV", as_csv(too_long), 2
    yield "refusing 25,000 rows, xlsx", as_xlsx(too_long), 2


def seconds(python: Path, checkout: Path, path: Path, status: int) -> float:
    command = [str(python), "-m", "app.cli", "read", str(path), "--terminal", TERMINAL]
    began = time.perf_counter()
    done = subprocess.run(command, capture_output=True, check=False, cwd=checkout)
    if done.returncode != status:
        raise SystemExit(f"Exit {done.returncode}, not {status}: {done.stderr.decode():.500}")
    return time.perf_counter() - began


def main() -> None:
    others = [
        (each / ".venv/bin/python", each) for each in map(Path.resolve, map(Path, sys.argv[1:2]))
    ]
    programs = [(Path(sys.executable), ROOT), *others]
    print("| `quaygate read` | Seconds |" + " The other | Ratio |" * len(others))
    print("|---|---|" + "---|---|" * len(others))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "schedule")
        for name, data, status in cases():
            path.write_bytes(data)
            runs = [[seconds(*each, path, status) for each in programs] for _ in range(REPEATS)]
            ours, *theirs = map(min, zip(*runs, strict=True))
            beside = "".join(f" {other:.2f} | {ours / other:.2f} |" for other in theirs)
            print(f"| {name} | {ours:.2f} |{beside}", flush=True)


if __name__ == "__main__":
    main()
