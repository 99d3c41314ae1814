"""A solve as a job for the solver's process, and its reports on their way back."""

from collections.abc import Callable
from concurrent.futures import wait
from dataclasses import replace
from typing import Any, NamedTuple

from clspo_solver import Problem, Progress, Result, Settings, solve
from clspo_solver.model.problem import Array
from clspo_solver.model.schedule import Schedule
from clspo_solver.solve import kernels_for

Start = Schedule | Array | None
LOOK_SECONDS = 0.05


class Preparing(Progress):
    """The first schedule, reported while the search is still loading or compiling."""


class Report(NamedTuple):
    """A schedule is large and seldom changes, so a report holds only what differs from the one before."""

    changes: dict[str, Any]
    current_cost: float
    is_preparing: bool

    def after(self, previous: Result | None) -> Progress:
        best = Result(**self.changes) if previous is None else replace(previous, **self.changes)
        return Preparing(best, self.current_cost) if self.is_preparing else Progress(best, self.current_cost)


def solve_and_report(
    problem: Problem,
    settings: Settings,
    start: Start,
    once_loaded: bool,
    on_progress: Callable[[Report], None],
    should_stop: Callable[[], bool],
) -> Result:
    loading = [kernels.load() for kernels in kernels_for(problem, settings)]
    while once_loaded and wait(loading, LOOK_SECONDS).not_done and not should_stop():
        pass
    sent: dict[str, Any] = {}

    def report(progress: Progress) -> None:
        best = vars(progress.best)
        changes = {name: value for name, value in best.items() if name not in sent or value is not sent[name]}
        sent.update(changes)
        is_preparing = not all(kernels.done() for kernels in loading)
        on_progress(Report(changes, progress.current_cost, is_preparing))

    return solve(problem, settings, start, report, should_stop)
