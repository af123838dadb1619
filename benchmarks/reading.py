"""Time and memory of reading large files, and of refusing those past the limits.

Run `python -m benchmarks.reading [WORD]` on Linux or macOS; WORD picks the cases whose names hold it.
"""

import io
import multiprocessing
import random
import re
import resource
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from flp.inputs.tables import Source, read
from flp.model.errors import InputError

Rows = list[list[Any]]
SHEET = "xl/worksheets/sheet1.xml"


def log(count: int) -> Rows:
    pick = random.Random(1).randrange
    moves = (
        [f"2026-01-{pick(1, 29):02}", f"M{pick(300)}", f"M{pick(300)}", pick(1, 500)] for _ in range(count)
    )
    return [["Date", "From", "To", "Qty"], *moves]


def operations(count: int) -> Rows:
    pick = random.Random(1).randrange
    rows = ([f"P{row // 10}", row % 10 * 10, f"M{pick(300)}", 1 + row // 10 % 97] for row in range(count))
    return [["Part", "Operation", "Work centre", "Quantity"], *rows]


def chart(size: int) -> Rows:
    figures = np.random.default_rng(1).integers(1000, size=(size, size)).tolist()
    names = [f"M{number}" for number in range(size)]
    return [["", *names], *([name, *row] for name, row in zip(names, figures, strict=True))]


def as_csv(rows: Rows) -> bytes:
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


def as_html(rows: Rows) -> bytes:
    lines = ("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in rows)
    return f"<table>{''.join(lines)}</table>".encode()


def events(count: int) -> Rows:
    pick, start = random.Random(1).randrange, datetime(2026, 1, 1)
    rows = ([f"C{row // 10}", f"M{pick(300)}", start + timedelta(minutes=row)] for row in range(count))
    return [["Case ID", "Activity", "Timestamp"], *rows]


def as_json(rows: Rows) -> bytes:
    return str([dict(zip(rows[0], row, strict=True)) for row in rows[1:]]).replace("'", '"').encode()


def as_xlsx(rows: Rows) -> bytes:
    """Cells as Excel writes them, without the many seconds that a library takes to."""
    texts: dict[str, int] = {}
    letters = [xl_col_to_name(column) for column in range(len(rows[0]))]

    def value(cell: Any) -> str:
        return f' t="s"><v>{texts.setdefault(cell, len(texts))}' if isinstance(cell, str) else f"><v>{cell}"

    def line(number: int, row: list[Any]) -> bytes:
        cells = (
            f'<c r="{letter}{number}"{value(cell)}</v></c>' for letter, cell in zip(letters, row, strict=True)
        )
        return f'<row r="{number}">{"".join(cells)}</row>'.encode()

    lines = [line(number, row) for number, row in enumerate(rows, start=1)]
    return xlsx_with(lines, "</t></si><si><t>".join(texts).encode())


def packed(parts: dict[str, Iterable[bytes]]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, pieces in parts.items():
            with archive.open(name, "w") as part:
                part.writelines(pieces)
    return stream.getvalue()


def xlsx_with(rows: Iterable[bytes], text: bytes = b"M1") -> bytes:
    """A workbook with these rows, and `text` as its shared strings."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as workbook:
        workbook.add_worksheet().write(0, 0, "M1")
    with zipfile.ZipFile(stream) as archive:
        parts = {name: [archive.read(name).replace(b"M1", text)] for name in archive.namelist()}
    head, _, tail = re.split(rb"(?<=<sheetData>)|(?=</sheetData>)", parts[SHEET][0])
    return packed({**parts, SHEET: [head, *rows, tail]})


def ods_with(rows: Iterable[bytes]) -> bytes:
    return packed({"content.xml": [b"<table:table>", *rows, b"</table:table>"]})


def ods_log(count: int) -> bytes:
    def cell(value: object) -> str:
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        return f"<table:table-cell office:value-type={kind}><text:p>{value}</text:p></table:table-cell>"

    return ods_with(
        f"<table:table-row>{''.join(map(cell, row))}</table:table-row>".encode() for row in log(count)
    )


def numbered_rows(count: int, cell: bytes) -> list[bytes]:
    return [b'<row r="%d"><c r="A%d"%s</c></row>' % (row, row, cell) for row in range(2, count + 2)]


CASES: dict[str, Callable[[], bytes]] = {
    "log, 50,000 rows, CSV": lambda: as_csv(log(50_000)),
    "log, 100,000 rows, CSV": lambda: as_csv(log(100_000)),
    "log, 200,000 rows, CSV": lambda: as_csv(log(200_000)),
    "log, 50,000 rows, xlsx": lambda: as_xlsx(log(50_000)),
    "log, 200,000 rows, xlsx": lambda: as_xlsx(log(200_000)),
    "log, 200,000 rows, JSON": lambda: as_json(log(200_000)),
    "log, 50,000 rows, ods": partial(ods_log, 50_000),
    "routings, 200,000 operations, CSV": lambda: as_csv(operations(200_000)),
    "events, 100,000 rows, CSV": lambda: as_csv(events(100_000)),
    "log, 50,000 rows, HTML": lambda: as_html(log(50_000)),
    "chart, 1,000 × 1,000, CSV": lambda: as_csv(chart(1000)),
    "larger than 20 MB": lambda: b"A,B\n" * 6_000_000,
    "too many rows, CSV": lambda: b"From,To\n" + b"A,B\n" * 1_000_000,
    "too many rows, xlsx": lambda: xlsx_with(numbered_rows(500_000, b"><v>1</v>")),
    "too many facilities, CSV": lambda: as_csv(chart(2000)),
    "too many facilities in a log, CSV": lambda: as_csv(
        [["From", "To"], *([f"A{n}", f"B{n}"] for n in range(200_000))]
    ),
    "too many cells, CSV": lambda: (b"1," * 5000 + b"\n") * 2000,
    "unpacks to 300 MB, xlsx": lambda: xlsx_with([b" " * 2**20] * 300),
    "one cell at XFD1048576, xlsx": lambda: xlsx_with([b'<row><c r="XFD1048576"><v>1</v></c></row>']),
    "a long text used 100,000 times, xlsx": lambda: xlsx_with(
        numbered_rows(10**5, b' t="s"><v>0</v>'), b"x" * 30_000
    ),
    "a cell repeated 16 billion times, ods": lambda: ods_with(
        [
            b'<table:table-row table:number-rows-repeated="1000000"><table:table-cell office:value="1" '
            b'office:value-type="float" table:number-columns-repeated="16000"/></table:table-row>'
        ]
    ),
}


def make(name: str, path: Path) -> None:
    path.write_bytes(CASES[name]())


def measure(path: Path) -> tuple[str, float, float, float]:
    """The outcome, the seconds on the clock and of the processor, and the process's peak memory in MB."""
    data = path.read_bytes()
    start, busy = time.perf_counter(), time.process_time()
    try:
        outcome = f"{len(read([Source('file', data)]).problem.names):,} facilities"
    except InputError:
        outcome = "refused"
    seconds, busy = time.perf_counter() - start, time.process_time() - busy
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return outcome, seconds, busy, peak / (2**20 if sys.platform == "darwin" else 2**10)


def main(word: str = "") -> None:
    print("| File | MB | Outcome | Seconds | CPU seconds | Peak MB |\n|---|--:|---|--:|--:|--:|")
    # A fresh process for each step, so that one case's memory is not charged to the next.
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["flp.inputs.tables", "xlsxwriter"])
    pool = ProcessPoolExecutor(1, context, max_tasks_per_child=1)
    with pool, tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "file")
        for name in (name for name in CASES if word in name):
            pool.submit(make, name, path).result()
            outcome, seconds, busy, peak = pool.submit(measure, path).result()
            size = path.stat().st_size / 2**20
            print(
                f"| {name} | {size:.1f} | {outcome} | {seconds:.2f} | {busy:.2f} | {peak:.0f} |", flush=True
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
