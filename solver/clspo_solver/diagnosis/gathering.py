"""Nobody calls people in for five minutes: gather a schedule's odd bits of extra hours into fewer periods."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from clspo_solver.diagnosis.trials.estimates import legal_shift
from clspo_solver.model.arrays import Array, Indices
from clspo_solver.model.hours import hours_over
from clspo_solver.model.problem import Problem
from clspo_solver.model.rules import ONE_LEVEL

SUPPORTED = ONE_LEVEL
"""`plant_gathering` does the same, more slowly, under every rule."""
TOO_FEW_HOURS = 1.0
"""Less than this in a period is worth moving."""
MOST_PERIODS_BACK = 13
HOURS_PER_PERIOD_SAVED = 0.5
"""What is worth adding for one period fewer with extra hours."""


class _Shift(NamedTuple):
    item: int
    target: int
    quantity: float
    hours_added: float


def gathered(
    problem: Problem,
    lots: Array,
    allowance: float,
    should_stop: Callable[[], bool] | None = None,
    most: Array | float = np.inf,
) -> Array:
    """Lots that pass the limits in no more periods, and by at most `allowance` more hours in all, and `most` in each.

    Part of a lot joins an earlier lot of its item, so nothing gets later and no setup is added. Going from the last
    period to the first, a bit that lands on another is carried on with it.
    """
    if not problem.rules <= SUPPORTED:
        return lots
    lots = lots.copy()
    load, ceiling = problem.load(lots), problem.hours_limit + most
    for period in range(problem.periods - 1, 0, -1):
        for line in range(problem.resources):
            excess = float(hours_over(load[line, period], problem.hours_limit[line, period]))
            if not 0 < excess < TOO_FEW_HOURS:
                continue
            if should_stop and should_stop():
                return lots
            if shift := _best_shift(problem, lots, load, ceiling, line, period, excess, allowance):
                lots[shift.item, period] -= shift.quantity
                lots[shift.item, shift.target] += shift.quantity
                load = problem.load(lots)
                allowance -= shift.hours_added
    return lots


def _best_shift(
    problem: Problem, lots: Array, load: Array, ceiling: Array, line: int, period: int, excess: float, allowance: float
) -> _Shift | None:
    """Tables here are by item and earlier period, after an axis for the lines where they have one."""
    items = np.flatnonzero((problem.unit_time[line] > 0) & (lots[:, period] > 0) & problem.free[:, period])
    lines = np.flatnonzero(problem.unit_time[:, items].any(1))
    earlier = np.arange(max(period - MOST_PERIODS_BACK, 0), period)
    source = lots[items, period, None]
    target = lots[np.ix_(items, earlier)]
    wanted = (excess - 1e-9) / problem.unit_time[line, items, None]
    quantity = legal_shift(problem, items, source, target, source, wanted)
    hours = problem.unit_time[np.ix_(lines, items)][:, :, None] * quantity

    def extra_hours_after(periods: Indices, change: Array) -> tuple[Array, Array]:
        """How many more extra hours there are, and in how many more cells."""
        present = load[np.ix_(lines, periods)][:, None]
        limit = problem.hours_limit[np.ix_(lines, periods)][:, None]
        before, after = hours_over(present, limit), hours_over(present + change, limit)
        return (after - before).sum(0), (after > 0).sum(0) - (before > 0).sum(0)

    hours_here, cells_here = extra_hours_after(np.array([period]), -hours)
    hours_there, cells_there = extra_hours_after(earlier, hours)
    hours_added = hours_here + hours_there
    cells_added = cells_here + cells_there
    is_shut = problem.hours_limit[np.ix_(lines, earlier)] == 0
    room = np.where(is_shut, 0, (ceiling - load)[np.ix_(lines, earlier)].clip(0))
    fits = (hours <= room[:, None]).all(0)
    is_possible = (target > 0) & problem.free[np.ix_(items, earlier)] & (quantity >= wanted) & fits
    is_useful = is_possible & (cells_added < 0) & (hours_added <= allowance + 1e-9)
    loss = np.where(is_useful, hours_added + HOURS_PER_PERIOD_SAVED * cells_added, np.inf)
    if not loss.size or loss.min() >= 0:
        return None
    # Of equal shifts the latest, which holds the least stock.
    row, column = divmod(int((loss - 1e-7 * earlier).argmin()), len(earlier))
    return _Shift(int(items[row]), int(earlier[column]), float(quantity[row, column]), float(hours_added[row, column]))
