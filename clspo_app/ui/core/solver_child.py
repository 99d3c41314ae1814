"""What runs inside the solver's process: one job after another. No Qt here, so that it starts quickly."""

import pickle
import threading
import traceback
from collections.abc import Callable
from concurrent.futures import wait
from dataclasses import replace
from typing import Any

import numpy as np

from clspo_solver import Problem, Progress, Result, Settings, solve
from clspo_solver.methods.one_level.loading import kernels
from clspo_solver.model.problem import Array
from clspo_solver.runtime.child import Channel
from clspo_solver.solve import warm_up

STOP = "stop"
WARM_UP = "warm up"

UNCHANGED = np.empty(0)
"""Sent in place of lots that the parent has already."""


class Preparing(Progress):
    """The first schedule, reported while the search is still loading or compiling."""


def serve_jobs(channel: Channel) -> None:
    """Answers each job with any number of ("progress", value), then ("result", value) or ("error", exception)."""
    while True:
        message = channel.receive()
        if message == WARM_UP:
            threading.Thread(target=warm_up, daemon=True).start()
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


def solve_and_report(
    problem: Problem,
    settings: Settings,
    start: Array | None,
    on_progress: Callable[[Progress], None],
    should_stop: Callable[[], bool],
    once_loaded: bool = False,
) -> Result:
    sent: Array | None = None
    while once_loaded and settings.method == "auto" and not (wait([kernels()], timeout=0.05).done or should_stop()):
        pass

    def report(progress: Progress) -> None:
        nonlocal sent
        best = replace(progress.best, lots=UNCHANGED) if progress.best.lots is sent else progress.best
        sent = progress.best.lots
        is_preparing = settings.method == "auto" and not kernels().done()
        on_progress((Preparing if is_preparing else Progress)(best, progress.current_cost))

    return solve(problem, settings, start, report, should_stop)
