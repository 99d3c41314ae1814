"""Several searches at once, one to a core."""

import threading
import time
from collections.abc import Callable, Sequence
from math import inf

from clspo_solver.methods.plant.bounds import offer_under_bounds, raise_cost_bound, raise_late_bound
from clspo_solver.runtime.budget import Budget
from clspo_solver.runtime.run import Run
from clspo_solver.runtime.thread_pool import ThreadPool

Search = Callable[[Budget], object]
"""It offers what it finds to its budget's run."""

LOOK_SECONDS = 0.005


def side_by_side(pool: ThreadPool, searches: Sequence[Search], budget: Budget) -> None:
    """Give each search the whole budget's time, and its share of the iterations. With one core, they take turns.

    Where no clock may steer the solve, none sees what another finds before all have ended.
    """
    if pool.size < len(searches):
        for turn, search in enumerate(searches):
            search(budget.part(1 / (len(searches) - turn)))
        return
    run, moves = budget.run, budget.moves_left
    runs = [run] + [run if run.settings.iterations is None else _copy_of(run) for _ in searches[1:]]
    seconds = budget.seconds_left if budget.has_clock else inf
    ends = [own.seconds + seconds for own in runs]  # each copy has a clock of its own
    ended: list[int] = []
    has_failed = threading.Event()

    def search_and_wait(row: int) -> None:
        try:
            searches[row](Budget(runs[row], ends[row], moves / len(searches), is_done=lambda: is_cut_short(row)))
            ended.append(row)
            while not row and len(ended) < len(searches) and not has_failed.is_set():
                budget.is_over()  # only this thread hears Stop, and reports
                time.sleep(LOOK_SECONDS)
        except BaseException:
            has_failed.set()
            raise

    def is_cut_short(row: int) -> bool:
        if has_failed.is_set():
            return True
        return budget.is_over() if runs[row] is run else run.stop_reason != "finished"

    pool.each(search_and_wait, [(row,) for row in range(len(searches))])
    budget.spend(moves if moves < inf else 0)
    for other in runs:
        if other is not run:
            _take_over(run, other)


def _copy_of(run: Run) -> Run:
    copy = Run(run.problem, run.settings)
    copy.surcharge = run.surcharge
    copy.service_is_proved = run.service_is_proved
    copy.late_bound = run.late_bound
    copy.lower_bound = run.lower_bound
    copy.adopt(run.best.schedule)
    return copy


def _take_over(run: Run, other: Run) -> None:
    offer_under_bounds(run, other.best.schedule)
    run.service_is_proved |= other.service_is_proved
    if other.late_bound is not None:
        raise_late_bound(run, other.late_bound)
    if other.lower_bound is not None:
        raise_cost_bound(run, other.lower_bound, other.best.figures)
    for note in other.notes:
        run.note(note)
