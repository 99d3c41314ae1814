"""numba's cache notices an edit to a kernel's own file only. This digest covers all else that is compiled into it."""

import hashlib
import sys
from enum import Enum
from functools import cache
from pathlib import Path
from types import ModuleType

import numpy as np
from numba.extending import is_jitted


@cache
def cache_digest(module_name: str) -> str:
    """Of a module's source and constants, and of those of every module whose compiled code it can reach."""
    package = module_name.partition(".")[0]
    contents: dict[str, bytes] = {}
    waiting = [module_name]
    while waiting:
        name = waiting.pop()
        if name in contents or name.partition(".")[0] != package:
            continue
        module = sys.modules[name]
        members = {key: value for key, value in vars(module).items() if not key.startswith("__")}
        constants = [(key, text) for key, value in sorted(members.items()) if (text := _as_constant(value))]
        contents[name] = _source(module) + repr(constants).encode()
        waiting += [value.py_func.__module__ for value in members.values() if is_jitted(value)]
        waiting += [value.__name__ for value in members.values() if _is_plain_module(value)]
    return hashlib.sha256(b"".join(contents[name] for name in sorted(contents))).hexdigest()[:8]


def _is_plain_module(value: object) -> bool:
    """A package's members depend on what else has been imported."""
    return isinstance(value, ModuleType) and not hasattr(value, "__path__")


def _source(module: ModuleType) -> bytes:
    path = Path(module.__file__ or "")
    return path.read_bytes() if path.is_file() else b""


def _as_constant(value: object) -> str:
    """The value as text, if it is of a kind that numba builds into compiled code. Otherwise nothing."""
    if isinstance(value, int | float | str | bytes | np.generic | np.dtype):
        return repr(value)
    if isinstance(value, np.ndarray):
        return repr((value.dtype, value.tolist()))
    if isinstance(value, tuple):
        return repr([_as_constant(part) for part in value])
    if isinstance(value, type) and issubclass(value, Enum):
        return repr(list(value))
    if isinstance(value, type) and issubclass(value, tuple):
        return repr(getattr(value, "_fields", ()))
    return ""
