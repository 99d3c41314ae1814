"""numba and the kernels load, or compile, on a thread of their own, so that a solve can be stopped meanwhile."""

import atexit
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from math import inf

from clspo_solver.model.problem import Problem
from clspo_solver.runtime.run import Run
from clspo_solver.runtime.settings import Settings

HIGHS_FIRST_UP_TO_CELLS = 30
LOADING_SECONDS = 1.5
LONGEST_COMPILATION = 3600.0

_loading: "Future[bool] | None" = None
_lock = threading.Lock()


def kernels() -> "Future[bool]":
    """Done when the kernels are ready; true if they had to be compiled."""
    global _loading
    with _lock:
        if _loading is None:
            _loading = Future()
            threading.Thread(target=_load, args=(_loading,), name="clspo-loading", daemon=True).start()
        return _loading


def _load(loading: "Future[bool]") -> None:
    try:
        from clspo_solver.methods.one_level.auto.rehearsal import rehearse
        from clspo_solver.runtime.compiling import compilations

        rehearse()
        loading.set_result(compilations() > 0)
    except BaseException as error:
        loading.set_exception(error)


@atexit.register
def _pause_compiling() -> None:
    """A program may end in mid-compilation, and would crash if LLVM were at work while its libraries are torn down."""
    if _loading is not None and not _loading.done():
        binding = getattr(sys.modules.get("llvmlite.binding.ffi"), "lib", None)
        if lock := getattr(binding, "_lock", None):
            lock.__enter__()


def needs_kernels(problem: Problem, settings: Settings) -> bool:
    """False for the other methods, and for a plan so small that HiGHS is likely to prove it at once."""
    return settings.method == "auto" and problem.demand.size > HIGHS_FIRST_UP_TO_CELLS


def preload(problem: Problem, settings: Settings) -> None:
    """Make loading the kernels part of a program's start-up, not of its solve. A compilation is not waited for."""
    if needs_kernels(problem, settings):
        wait([kernels()], LOADING_SECONDS)


def wait_for_kernels(run: Run, seconds: float = inf) -> bool:
    """False if the solve was stopped first, or these seconds passed."""
    loading, end = kernels(), run.seconds + seconds
    while not wait([loading], timeout=0.05).done:
        run.report()
        if run.is_stopped() or run.seconds > end:
            return False
    loading.result()
    return True


@contextmanager
def off_the_clock(run: Run) -> Iterator[None]:
    """The time limit waits while the kernels compile. Merely loading them counts against it."""
    began, was_ready = run.seconds, kernels().done()
    run.discount(LONGEST_COMPILATION)
    try:
        yield
    finally:
        compiled = not was_ready and (not kernels().done() or kernels().result())
        run.discount((run.seconds - began) * compiled - LONGEST_COMPILATION)
