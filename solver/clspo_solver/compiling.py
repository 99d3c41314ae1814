"""How the inner loops are compiled and cached."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

_kernels: list[Any] = []


def _source_digest() -> str:
    """numba's cache notices an edit to a kernel's own file only, so the cached name carries the others."""
    here = Path(__file__).parent
    sources = (path.read_bytes() for path in sorted([*here.glob("search/*.py"), *here.glob("bound/*.py")]))
    return hashlib.sha256(b"".join(source for source in sources if b"clspo_solver.compiling" in source)).hexdigest()[:8]


_DIGEST = _source_digest()
# Without reference counts (`_nrt`) a kernel cannot allocate, and handing it arrays costs nothing.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """A loop that Python calls. It releases the GIL, and is cached on disk where there is a place for that."""
    function.__qualname__ += f"_{_DIGEST}"
    try:
        compiled = numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:
        compiled = numba.njit(**_OPTIONS)(function)
    _kernels.append(compiled)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """A small part of a kernel."""
    return cast(Function, numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


def routine(function: Function) -> Function:
    """A part of a kernel that is too large to copy into each caller."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def compilations() -> int:
    """How many kernels this process has had to compile, rather than load."""
    return sum(sum(compiled.stats.cache_misses.values()) for compiled in _kernels)
