"""Nobody calls a crew in for five minutes: gather a schedule's odd scraps of extra hours into fewer periods."""

from collections.abc import Callable

import numpy as np

from clspo_solver.diagnosis.moves import legal_shift
from clspo_solver.model.hours import hours_over
from clspo_solver.model.problem import Array, Problem

SCRAP = 1.0
"""Hours. Less than this in a period is worth moving."""
REACH = 13
"""How many periods back a scrap may go in one move."""
FEE = 0.5
"""Hours that are worth adding for one period fewer with extra hours."""


def gathered(problem: Problem, lots: Array, allowance: float, should_stop: Callable[[], bool] | None = None) -> Array:
    """Lots that pass the limits in no more periods, and by at most `allowance` more hours in all.

    Part of a lot joins an earlier lot of its item, so nothing gets later and no setup is added. Going from the last
    period to the first, a scrap that lands on another is carried on with it.
    """
    lots, load = lots.copy(), problem.load(lots)
    for period in range(problem.periods - 1, 0, -1):
        for line in range(problem.resources):
            excess = float(hours_over(load[line, period], problem.hours_limit[line, period]))
            if not 0 < excess < SCRAP:
                continue
            if should_stop and should_stop():
                return lots
            if move := _best_move(problem, lots, load, line, period, excess, allowance):
                item, target, amount, added = move
                lots[item, [period, target]] += -amount, amount
                load[:, [period, target]] = problem.load(lots[:, [period, target]])
                allowance -= added
    return lots


def _best_move(
    problem: Problem, lots: Array, load: Array, line: int, period: int, excess: float, allowance: float
) -> tuple[int, int, float, float] | None:
    """The item, the period that it goes to, the amount, and the hours that this adds in all."""
    items = np.flatnonzero((problem.unit_time[line] > 0) & (lots[:, period] > 0) & problem.free[:, period])
    lines, earlier = np.flatnonzero(problem.unit_time[:, items].any(1)), np.arange(max(period - REACH, 0), period)
    source, target = lots[items, period, None], lots[np.ix_(items, earlier)]
    wanted = (excess - 1e-9) / problem.unit_time[line, items, None]
    amount = legal_shift(problem, items, source, target, source, wanted)
    hours = problem.unit_time[np.ix_(lines, items)][:, :, None] * amount
    added, opened = np.zeros(amount.shape), np.zeros(amount.shape)
    for periods, change in ((np.array([period]), -hours), (earlier, hours)):
        now, limit = (table[np.ix_(lines, periods)][:, None] for table in (load, problem.hours_limit))
        before, after = hours_over(now, limit), hours_over(now + change, limit)
        added += (after - before).sum(0)
        opened += (after > 0).sum(0) - (before > 0).sum(0)
    # A line that is shut stays shut.
    added[(hours * (problem.hours_limit[np.ix_(lines, earlier)] == 0)[:, None]).any(0)] = np.inf
    possible = (target > 0) & problem.free[np.ix_(items, earlier)] & (amount >= wanted)
    worth = np.where(possible & (opened < 0) & (added <= allowance + 1e-9), added + FEE * opened, np.inf)
    if not worth.size or worth.min() >= 0:
        return None
    # Of equal moves the latest, which holds the least stock.
    row, column = divmod(int((worth - 1e-7 * earlier).argmin()), len(earlier))
    return int(items[row]), int(earlier[column]), float(amount[row, column]), float(added[row, column])
