"""Times opening and saving large plans, and refusing hostile files under a 2 GB memory cap. Linux only.

python tests/benchmarks/plan_file.py
"""

import json
import os
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from clspo_app.plan import load_plan, save_plan

MEMORY_CAP = 2 * 1024**3
MOST_SECONDS = 5


def plan_text(periods, rest):
    calendar = json.dumps({"start": "2027-01-04", "bucket": "week", "periods": periods})
    return f'{{"format": "clspo-plan", "version": 1, "calendar": {calendar}, {rest}}}'


def many(value, count):
    return "[" + (f"{value}," * count)[:-1] + "]"


def items(count, fields):
    return '"items": [' + ",".join(f'{{"code": "P{row}", {fields}}}' for row in range(count)) + "]"


def solved_plan(count, periods):
    def row():
        return random.choices(range(400), k=periods)

    routing = [{"resource": "L1", "unit_time": 0.01}]
    content = {
        "resources": [{"code": "L1", "regular_hours": count * 3}],
        "items": [{"code": f"P{i}", "demand": row(), "holding_cost": 0.4, "routing": routing} for i in range(count)],
        "schedule": {"production": {f"P{i}": row() for i in range(count)}},
    }
    return plan_text(periods, json.dumps(content)[1:-1])


def keys(count, value="1"):
    return ",".join(f'"k{key}":{value}' for key in range(count))


def circle(count):
    return json.dumps(
        [{"code": f"P{row}", "components": [{"item": f"P{(row + 1) % count}", "quantity": 1}]} for row in range(count)]
    )


def line_with(key, values):
    return f'"resources": [{{"code": "L1", "{key}": {values}}}]'


HOSTILE = {
    "201 MB": lambda: plan_text(1, '"name": "' + "x" * 201_000_000 + '"'),
    "199 MB of text": lambda: plan_text(1, '"name": "😀' + "x" * 199_000_000 + '"'),
    "nested 400,000 deep": lambda: "[" * 400_000,
    "60 million lists": lambda: plan_text(1, f'"items": {many("[]", 60_000_000)}'),
    "1.9 million items": lambda: plan_text(1, items(1_900_000, '"unit":1')),
    "20,000 x 1,100": lambda: plan_text(1100, items(20_000, f'"demand": {many(120.5, 1100)}')),
    "a list of 29 million": lambda: plan_text(3, items(1, f'"demand": {many(-1.5, 29_000_000)}')),
    "5 million texts": lambda: plan_text(3, items(1, f'"demand": {many(json.dumps("ab"), 5_000_000)}')),
    "2 million bad cells": lambda: plan_text(100, items(20_000, f'"demand": {many(-1, 100)}')),
    "2 million bad lots": lambda: plan_text(100, f'"schedule": {{"production": {{{keys(20_000, many(-1, 100))}}}}}'),
    "490,000 unknown keys": lambda: plan_text(1, keys(490_000)),
    "5 million unknown keys": lambda: plan_text(1, keys(5_000_000)),
    "a circle of 20,000": lambda: plan_text(1, f'"items": {circle(20_000)}'),
    "500,000 bad changeovers": lambda: plan_text(1, line_with("changeovers", many('{"form": 1}', 500_000))),
    "1 million changeovers": lambda: plan_text(
        1, line_with("changeovers", many('{"from": "A", "to": "B"}', 1_000_000))
    ),
    "250,000 bad components": lambda: plan_text(1, items(1, '"components": ' + many('{"item": "X"}', 250_000))),
    "2 million bad places": lambda: plan_text(1000, line_with("pinned_order", many('["A",' + many(1, 2000)[1:], 1000))),
}
WITHIN_THE_LIMITS = {"29 million stray numbers": lambda: plan_text(3, keys(29_000, many(1.5, 1000)))}
"""No larger than a plan may be, so it has to be read whole before it can be refused."""


def refusal(path):
    """CPU seconds, peak MB and the last line of `clspo solve`, which must refuse the file."""
    with tempfile.TemporaryFile() as errors:
        process = subprocess.Popen(
            [sys.executable, "-m", "clspo_app", "solve", path],
            stderr=errors,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP)),
        )
        _, status, usage = os.wait4(process.pid, 0)
        errors.seek(0)
        last_line = errors.read().decode().splitlines()[-1].strip()
    assert os.waitstatus_to_exitcode(status) == 2, last_line
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, last_line


def main(path):
    slowest = 0
    for name, make in (HOSTILE | WITHIN_THE_LIMITS).items():
        path.write_text(make(), encoding="utf-8")
        seconds, megabytes, message = refusal(path)
        slowest = max(slowest, seconds if name in HOSTILE else 0)
        print(f"{name:26}{seconds:5.1f} s {megabytes:6.0f} MB  {message[:80]}", flush=True)
    for count, periods in ((500, 52), (2000, 52), (20_000, 52), (20_000, 100)):
        path.write_text(solved_plan(count, periods))
        started = time.process_time()
        plan = load_plan(path)
        opened = time.process_time()
        save_plan(plan, path)
        print(f"{count:6} x {periods:3}  open {opened - started:.2f} s  save {time.process_time() - opened:.2f} s")
        del plan
    return slowest > MOST_SECONDS


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(main(Path(folder, "plan.clspo")))
