"""What a solve reports, while it runs and at its end."""

from dataclasses import dataclass
from typing import Literal

from clspo_solver.model.evaluation import Figures
from clspo_solver.model.problem import Array

Status = Literal["overloaded", "short", "optimal", "feasible"]
StopReason = Literal["finished", "time", "iterations", "stopped", "no move"]

OPTIMAL_GAP = 1e-4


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
    figures: Figures
    lower_bound: float | None
    late_bound: float | None
    seconds: float
    stop_reason: StopReason = "finished"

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
