"""Threads for a solve. The kernels release the GIL, so each thread has a core's full speed."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

T = TypeVar("T")

MOST_THREADS = 64

# A thread is started when none is idle, and then serves every later solve.
_threads = ThreadPoolExecutor(MOST_THREADS, thread_name_prefix="clspo")


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class ThreadPool:
    """Costs nothing to make, and needs no closing."""

    def __init__(self, size: int | None) -> None:
        self.size = min(size or available_cores(), MOST_THREADS)

    def each(self, function: Callable[..., T], jobs: Sequence[tuple[Any, ...]]) -> list[T]:
        """Call the function with each job's arguments, all at once. Give it at most `size` jobs."""
        others = [_threads.submit(function, *job) for job in jobs[1:]]
        return [function(*jobs[0]), *(other.result() for other in others)]
