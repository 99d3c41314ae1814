"""What a solve reports, while it runs and at its end."""

import logging
import os
from dataclasses import dataclass
from typing import Literal

from clspo_solver.model.evaluation import Figures
from clspo_solver.model.problem import Array
from clspo_solver.model.schedule import Schedule

Status = Literal["overloaded", "short", "optimal", "feasible"]
StopReason = Literal["finished", "time", "iterations", "stopped", "no move"]

OPTIMAL_GAP = 1e-4
STRICT_BOUNDS = "CLSPO_STRICT_BOUNDS"
"""With this environment variable, as in the tests, a wrong bound is an error."""


def checked_bound(bound: float | None, figure: float) -> float | None:
    """A bound that meets its figure may pass it by rounding. One that passes it by more is wrong, and is dropped."""
    if bound is None or bound <= figure:
        return bound
    if bound - figure <= 1e-5 + 1e-6 * abs(figure):
        return figure
    message = f"A bound of {bound!r} is above the schedule's own {figure!r}."
    if os.environ.get(STRICT_BOUNDS):
        raise AssertionError(message)
    logging.getLogger(__name__).error(message)
    return None


def status_of(figures: Figures, lower_bound: float | None) -> Status:
    if figures.overload > 0:
        return "overloaded"
    if figures.late + figures.shortfall > 0:
        return "short"
    proved = lower_bound is not None and figures.cost - lower_bound <= OPTIMAL_GAP * figures.cost + 1e-6
    return "optimal" if proved else "feasible"


@dataclass(frozen=True, eq=False)
class Result:
    """The best schedule found. Both bounds are proved, and None when none is known."""

    lots: Array
    """By item: the sum over its ways."""
    figures: Figures
    lower_bound: float | None
    late_bound: float | None
    seconds: float
    stop_reason: StopReason = "finished"
    schedule: Schedule | None = None
    """The lots by way, and their order. A solve always gives it; without it, `lots` is read as a bare table."""
    notes: tuple[str, ...] = ()
    """What went wrong on the way, for the planner to read."""

    @property
    def status(self) -> Status:
        return status_of(self.figures, self.lower_bound)


@dataclass(frozen=True, eq=False)
class Progress:
    """Sent at most 20 times a second. `best.lots` is the same object for as long as the schedule is unchanged."""

    best: Result
    """What the solve would return if it were stopped now."""
    current_cost: float
    """The cost of the schedule that the search is at, which may be worse than the best."""
