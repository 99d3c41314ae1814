"""How long imports take, through the command line: `python tests/benchmarks/importing.py [--lines N] [--large]`.

The order lines are made up. `--large` also runs ten times as many, which Excel holds on two sheets.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
import zipfile
from datetime import date, timedelta
from pathlib import Path

import openpyxl

from clspo_app.plan import Plan
from clspo_app.plan.model.calendar import Calendar
from clspo_app.plan.model.records import Item
from clspo_app.sheets.export.inputs_workbook import write_inputs

HEADERS = ("Order", "Customer", "Item", "Due date", "Ordered", "Delivered", "Status")
MEMORY_CAP = 2 << 30
START = date(2027, 1, 4)


def order_lines(count):
    draw = random.Random(1)
    for line in range(count):
        due, ordered = START + timedelta(days=draw.randrange(364)), draw.randrange(1, 5000)
        status = "Cancelled" if draw.random() < 0.05 else "Open"
        yield (
            4_500_000 + line // 3,
            f"C{draw.randrange(300)}",
            f"{draw.randrange(2000):06}",
            due,
            ordered,
            ordered // 4,
            status,
        )


def write_csv(path, count):
    with path.open("w") as file:
        for cells in (HEADERS,), order_lines(count):
            file.writelines(",".join(map(str, row)) + "\n" for row in cells)


def write_xlsx(path, count):
    book = openpyxl.Workbook(write_only=True)
    for line, cells in enumerate(order_lines(count)):
        if not line % 1_000_000:
            sheet = book.create_sheet()
            sheet.append(HEADERS)
        sheet.append(cells)
    book.save(path)


def write_bomb(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive, archive.open("xl/workbook.xml", "w") as member:
        for _ in range(900):
            member.write(b" " * 1_000_000)


def write_large_inputs(path):
    draw = random.Random(1)
    items = [Item(code=f"{row:06}", demand=tuple(float(draw.randrange(900)) for _ in range(52))) for row in range(2000)]
    write_inputs(Plan(calendar=Calendar(start=START, bucket="week", periods=52), items=tuple(items)), path)


def measure(name, path, status=0):
    """Prints wall time, processor time and peak memory. Unix only."""
    import resource

    command = [sys.executable, "-m", "clspo_app", "import", path, "--add-up", "-o", path.with_suffix(".clspo")]
    start = time.perf_counter()
    with subprocess.Popen(
        command,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL if status else None,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP)),
    ) as process:
        _, ended, used = os.wait4(process.pid, 0)
    assert os.waitstatus_to_exitcode(ended) == status, name
    wall, processor = time.perf_counter() - start, used.ru_utime + used.ru_stime
    print(f"{name:38}{wall:7.1f} s wall {processor:7.1f} s CPU {used.ru_maxrss / 1024:6.0f} MB", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lines", type=int, default=200_000)
    parser.add_argument("--large", action="store_true")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for count in [arguments.lines, 10 * arguments.lines][: 1 + arguments.large]:
            for suffix, write in ((".csv", write_csv), (".xlsx", write_xlsx)):
                write(path := Path(folder, "orders" + suffix), count)
                measure(f"{count:,} lines, {suffix}, {path.stat().st_size / 1e6:.0f} MB", path)
        write_large_inputs(path := Path(folder, "inputs.xlsx"))
        measure("inputs workbook, 2,000 x 52", path)
        write_bomb(path := Path(folder, "bomb.xlsx"))
        measure("zip bomb of 900 MB, refused", path, status=2)


if __name__ == "__main__":
    main()
