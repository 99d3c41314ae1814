"""numba and the kernels load, or compile, on a thread of their own, so that a solve can be stopped meanwhile."""

import atexit
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from math import inf
from typing import Any

from clspo_solver.runtime.run import Run

LOADING_SECONDS = 1.5
"""Kernels that take longer than this to be ready are most likely being compiled."""
LONGEST_COMPILATION = 3600.0

_started: "list[Future[bool]]" = []


class Kernels:
    """One method's compiled loops. Nothing is loaded until someone asks for it."""

    def __init__(self, call_each_once: Callable[[], None]) -> None:
        """`call_each_once` imports the kernels, and calls each with the types that a solve will pass."""
        self._call_each_once = call_each_once
        self._loading: Future[bool] | None = None
        self._lock = threading.Lock()

    def load(self) -> "Future[bool]":
        """Start loading, unless that was done before. The result is true if a kernel had to be compiled."""
        with self._lock:
            if self._loading is None:
                self._loading = Future()
                _started.append(self._loading)
                threading.Thread(target=self._load, args=(self._loading,), name="clspo-loading", daemon=True).start()
            return self._loading

    def are_ready(self) -> bool:
        return self.load().done()

    def preload(self) -> None:
        """Make loading part of a program's start-up, not of its solve. A compilation is not waited for."""
        wait([self.load()], LOADING_SECONDS)

    def wait(self, run: Run, seconds: float = inf) -> bool:
        """False if the solve was stopped first, or these seconds passed."""
        loading = self.load()
        end = run.seconds + seconds
        while not wait([loading], timeout=0.05).done:
            run.report()
            if run.is_stopped() or run.seconds > end:
                return False
        loading.result()
        return True

    @contextmanager
    def off_the_clock(self, run: Run) -> Iterator[None]:
        """The time limit waits while the kernels compile. Merely loading them counts against it."""
        began = run.seconds
        was_ready = self.are_ready()
        run.discount(LONGEST_COMPILATION)
        try:
            yield
        finally:
            run.discount(-LONGEST_COMPILATION)
            if not was_ready and (not self.are_ready() or self.load().result()):
                run.discount(run.seconds - began)

    def _load(self, loading: "Future[bool]") -> None:
        try:
            from clspo_solver.runtime.compiling import compilations  # importing numba is the slow part of loading

            compiled_before = compilations()
            self._call_each_once()
            loading.set_result(compilations() > compiled_before)
        except BaseException as error:
            loading.set_exception(error)


def llvm_lock() -> Any:
    """What llvmlite holds during each call into LLVM, or None if it is not loaded. The name is private to llvmlite."""
    library = getattr(sys.modules.get("llvmlite.binding.ffi"), "lib", None)
    return None if library is None else library._lock


@atexit.register
def _pause_compiling() -> None:
    """A program may end in mid-compilation, and would crash if LLVM were at work while its libraries are torn down."""
    if not all(loading.done() for loading in _started) and (lock := llvm_lock()):
        lock.__enter__()
