"""numba and the kernels load, or compile, on a thread of their own, so that a solve can be stopped meanwhile."""

import threading
from concurrent.futures import Future, wait

from clspo_solver.run import Run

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
        from clspo_solver.compiling import compilations
        from clspo_solver.search.rehearsal import rehearse

        rehearse()
        loading.set_result(compilations() > 0)
    except BaseException as error:
        loading.set_exception(error)


def wait_for_kernels(run: Run) -> bool:
    """False if the solve was stopped first."""
    loading, began = kernels(), run.seconds
    if loading.done():
        loading.result()
        return True
    while not wait([loading], timeout=0.05).done:
        run.report()
        if run.is_stopped():
            return False
    if loading.result():
        run.discount(run.seconds - began)
    return True
