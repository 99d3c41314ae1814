"""`clspo solve`: find a schedule, print it and write it."""

import argparse
import json
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from clspo_app.commands.options import output_file, seconds, whole_number
from clspo_app.plan import Plan, load_plan, save_plan, to_problem, with_result
from clspo_app.plan.solving import lots_of, production_of
from clspo_app.text import tr
from clspo_solver import Result, Settings, solve
from clspo_solver.settings import METHODS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("plan", metavar="PLAN", type=Path, help=tr("the plan file"))
    add("--method", choices=METHODS, default="auto", help=tr("how to solve (default: auto)"))
    add("--seconds", metavar="S", type=seconds, help=tr("wall time for the whole solve (default: 10)"))
    add("--iterations", metavar="N", type=whole_number(1), help=tr("search steps; without --seconds, runs repeat"))
    add("--seed", metavar="N", type=whole_number(0), default=0, help=tr("for the random choices (default: 0)"))
    add("--threads", metavar="N", type=whole_number(1, 256), help=tr("cores to use (default: all)"))
    add("--steady", action="store_true", help=tr("keep close to the schedule saved in the plan"))
    add("--json", action="store_true", help=tr("print the result as one JSON object"))
    add("-o", "--output", metavar="OUT", type=output_file(".xlsx", ".clspo"), help=tr("write OUT.xlsx or OUT.clspo"))


def run(arguments: argparse.Namespace) -> int:
    plan = load_plan(arguments.plan)
    start = lots_of(plan, plan.schedule.production) if arguments.steady and plan.schedule else None
    settings = Settings(
        method=arguments.method,
        seconds=arguments.seconds,
        iterations=arguments.iterations,
        seed=arguments.seed,
        threads=arguments.threads,
        steady=start is not None,
        paper=plan.settings.paper,
    )
    with _stop_on_ctrl_c() as stop:
        result = solve(to_problem(plan), settings, start, None, stop.is_set)
    if arguments.output:
        save_plan(with_result(plan, result), arguments.output)
    print(json.dumps(_as_object(plan, result)))
    return 0


@contextmanager
def _stop_on_ctrl_c() -> Iterator[threading.Event]:
    stop = threading.Event()
    previous = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, previous)


def _as_object(plan: Plan, result: Result) -> dict[str, object]:
    return {
        "status": result.status,
        **result.figures._asdict(),
        "lower_bound": result.lower_bound,
        "late_bound": result.late_bound,
        "seconds": result.seconds,
        "production": production_of(plan, result.lots),
    }
