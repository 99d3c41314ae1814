"""What passes between a solve and the process that runs HiGHS for it."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

Solution = TypeVar("Solution")


@dataclass(frozen=True)
class Effort:
    """When HiGHS may stop searching."""

    gap: float
    """Between the best solution and the bound, as a share of the solution."""
    seconds: float
    nodes: int | None
    """Unlike a limit on time, a limit on nodes gives the same answer on every run."""
    seed: int


@dataclass(frozen=True, eq=False)
class News(Generic[Solution]):
    solution: Solution | None = None
    """True only to HiGHS's tolerances, and not yet checked."""
    bound: float | None = None
    is_last: bool = False
    is_complete: bool = False
    """The search ended by itself, not at a limit."""


@dataclass(frozen=True)
class Caller(Generic[Solution]):
    """The solve that waits for a job, as the job sees it."""

    tell: Callable[[News[Solution]], None]
    has_cancelled: threading.Event = field(default_factory=threading.Event)


@dataclass(frozen=True, eq=False)
class Request:
    """Call `function(job, caller)`. What it returns is the job's last news."""

    function: Callable[[Any, Caller[Any]], News[Any]]
    job: object


@dataclass(frozen=True)
class Cancel:
    """Give up the latest request."""


@dataclass(frozen=True)
class Failure:
    """The job raised an exception. This takes the place of its last news."""

    traceback: str
