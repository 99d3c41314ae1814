"""What runs inside the solver's process: one job after another. No Qt here, so that it starts quickly."""

import contextlib
import pickle
import threading
import traceback
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from clspo_solver import Problem, Progress, Result, Settings, solve
from clspo_solver.child import Channel
from clspo_solver.first_schedule import first_schedule
from clspo_solver.problem import Array
from clspo_solver.run import REPORT_INTERVAL, Run
from clspo_solver.solve import warm_up

STOP = "stop"
WARM_UP = "warm up"
COMPILED_METHODS = ("auto", "exact")

UNCHANGED = np.empty(0)
"""Sent in place of lots that the parent has already."""


class Preparing(Progress):
    """The first schedule, reported while the search is still loading or compiling."""


def serve_jobs(channel: Channel) -> None:
    """Answers each job with any number of ("progress", value), then ("result", value) or ("error", exception)."""
    while True:
        message = channel.receive()
        if message == WARM_UP:
            _warming_up()
        elif message != STOP:  # a Stop can cross the result on its way
            _run(message, channel)


def _run(work: Callable[..., Any], channel: Channel) -> None:
    stopped = False

    def should_stop() -> bool:
        nonlocal stopped
        stopped = stopped or channel.receive(0) == STOP
        return stopped

    try:
        result = work(on_progress=lambda value: channel.send(("progress", value)), should_stop=should_stop)
        channel.send(("result", result))
    except Exception as error:
        channel.send(("error", _portable(error)))


def _portable(error: Exception) -> Exception:
    """The error with its traceback as a note, in a form that the parent can unpickle."""
    trace = "".join(traceback.format_exception(error))
    try:
        copy: Exception = pickle.loads(pickle.dumps(error))
    except Exception:
        copy = RuntimeError(repr(error))
    copy.add_note(trace)
    return copy


@cache
def _warming_up() -> threading.Thread:
    def quietly() -> None:
        # What fails here fails again in the solve, where it is reported.
        with contextlib.suppress(Exception):
            warm_up()

    thread = threading.Thread(target=quietly, daemon=True)
    thread.start()
    return thread


def solve_when_warm(
    problem: Problem,
    settings: Settings,
    start: Array | None,
    on_progress: Callable[[Progress], None],
    should_stop: Callable[[], bool],
) -> Result:
    """Solve, but show a first schedule meanwhile if the search is not ready. Its time starts when it is."""
    if settings.method in COMPILED_METHODS and _warming_up().is_alive():
        first = _first_result(problem, settings, start)
        on_progress(Preparing(first, first.figures.cost))
        while _warming_up().is_alive():
            if should_stop():
                return replace(first, stop_reason="stopped")
            _warming_up().join(REPORT_INTERVAL)
    sent: Array | None = None

    def report(progress: Progress) -> None:
        nonlocal sent
        lots = progress.best.lots
        on_progress(replace(progress, best=replace(progress.best, lots=UNCHANGED)) if lots is sent else progress)
        sent = lots

    return solve(problem, settings, start, report, should_stop)


def _first_result(problem: Problem, settings: Settings, start: Array | None) -> Result:
    run = Run(problem, settings)
    start_is_legal = start is not None and run.offer(start)
    if not (settings.steady and start_is_legal):
        run.offer(first_schedule(problem))
    return replace(run.result(), seconds=0.0)
