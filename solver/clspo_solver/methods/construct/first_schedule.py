"""A legal schedule at once, in plain numpy, so that there is one on screen while the search compiles."""

import numpy as np

from clspo_solver.methods.construct.lot_rules import round_up_to_lot, tidy
from clspo_solver.methods.negligible import negligible
from clspo_solver.model.problem import Array, Indices, Problem


def first_schedule(problem: Problem) -> Array:
    """Build backwards from the due dates, then make what found no room as soon after as the hours allow."""
    spare = problem.room - problem.load(problem.firm_lots)
    lots = problem.firm_lots.copy()
    wanted = _requirements(problem)
    carried = np.zeros(problem.items)
    for period in reversed(range(problem.periods)):
        carried += wanted[:, period]
        # What costs most to hold, per hour that it frees, stays closest to its due date.
        urgency = problem.holding_cost[:, period] / np.maximum(problem.unit_time.sum(0), 1e-12)
        carried -= _fill(problem, lots, spare, period, carried, np.argsort(-urgency, kind="stable"))
        carried = np.maximum(carried, 0)
    if (carried >= negligible(problem)).any():
        _catch_up(problem, lots, spare)
    return tidy(problem, lots)


def _requirements(problem: Problem) -> Array:
    """Lot-for-lot beside the firm lots, with no maximum and in any period: the backward pass moves what cannot stay."""
    unlimited = problem.replace(max_lot=np.inf)
    missing = problem.safety_stock - problem.stock(problem.firm_lots)
    wanted, made = np.zeros_like(missing), np.zeros(problem.items)
    for period in range(problem.periods):
        wanted[:, period] = round_up_to_lot(unlimited, missing[:, period] - made)
        made += wanted[:, period]
    return wanted


def _catch_up(problem: Problem, lots: Array, spare: Array) -> None:
    order = np.argsort(-problem.weight / np.maximum(problem.unit_time.sum(0), 1e-12), kind="stable")
    stock = problem.stock(lots)
    for level in (np.zeros_like(stock), problem.safety_stock):
        added = np.zeros(problem.items)
        for period in range(problem.periods):
            added += _fill(problem, lots, spare, period, level[:, period] - stock[:, period] - added, order)
        stock = problem.stock(lots)


def _fill(problem: Problem, lots: Array, spare: Array, period: int, wanted: Array, order: Indices) -> Array:
    """Add as much of what is wanted as fits in one period, serving items in this order. Returns what was added."""
    before = lots[:, period].copy()
    goal = round_up_to_lot(problem, before + wanted)
    waiting = order[(problem.free[:, period] & (wanted >= negligible(problem)) & (goal > before))[order]]
    step = np.where(problem.lot_multiple > 0, problem.lot_multiple, 1)
    while len(waiting):
        unit_time = problem.unit_time[:, waiting]
        setup_time = problem.setup_time[:, waiting] * (before[waiting] == 0)
        left = spare[:, period, None] + 1e-9 - setup_time
        with np.errstate(divide="ignore", invalid="ignore"):
            fits = np.where(unit_time > 0, left / unit_time, np.where(left >= 0, np.inf, -np.inf))
        most = before[waiting] + fits.min(0, initial=np.inf)
        packed = np.floor(most / step[waiting]) * step[waiting]
        lot = np.minimum(goal[waiting], np.where(problem.lot_multiple[waiting] > 0, packed, most))
        possible = (lot >= problem.smallest_lot[waiting] - 1e-9) & (lot - before[waiting] > 1e-7)
        hours = (unit_time * (np.where(possible, lot, 0) - before[waiting]) + setup_time) * possible
        # Each fits alone. Take those that also fit behind all before them, and look at the rest again.
        blocked = ((hours.cumsum(1) > spare[:, period, None] + 2e-9) & (hours > 0)).any(0)
        blocked[possible.argmax()] = False
        taken = possible & ~blocked
        lots[waiting[taken], period] = lot[taken]
        spare[:, period] = np.maximum(spare[:, period] - hours[:, taken].sum(1), 0)
        waiting = waiting[possible & blocked]
    return np.asarray(lots[:, period] - before)
