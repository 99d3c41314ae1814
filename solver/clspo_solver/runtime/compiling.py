"""How the inner loops are compiled and cached."""

import hashlib
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

_kernels: list[Any] = []
_PACKAGES = Path(__file__).parents[2]
_IMPORT = re.compile(rb"^from (clspo_solver[\w.]*) import", re.MULTILINE)


@cache
def _kernel_sources(module: str) -> dict[str, bytes]:
    """The source of a module with compiled code, and of every other such module that it imports, however indirectly."""
    sources: dict[str, bytes] = {}
    waiting = [module]
    while waiting:
        name = waiting.pop()
        path = _PACKAGES.joinpath(*name.split(".")).with_suffix(".py")
        if name not in sources and path.exists() and __name__.encode() in (source := path.read_bytes()):
            sources[name] = source
            waiting += [imported.decode() for imported in _IMPORT.findall(source)]
    return sources


def source_digest(module: str) -> str:
    """numba's cache notices an edit to a kernel's own file only, so the cached name carries the others."""
    sources = _kernel_sources(module)
    return hashlib.sha256(b"".join(sources[name] for name in sorted(sources))).hexdigest()[:8]


# Without reference counts (`_nrt`) a kernel cannot allocate, and handing it arrays costs nothing.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """A loop that Python calls. It releases the GIL, and is cached on disk where there is a place for that."""
    function.__qualname__ += f"_{source_digest(function.__module__)}"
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
