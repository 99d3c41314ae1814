"""Telling how far a long import has come."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Is told the share of the work that is done. It cancels the work by raising."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    return lambda done: progress(start + (end - start) * done)
