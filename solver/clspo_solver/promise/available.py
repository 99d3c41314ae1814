"""What a schedule has for customers' orders, which are served ahead of the forecast and the safety stock."""

from collections.abc import Sequence

import numpy as np

from clspo_solver.model.arrays import Array, beyond_noise
from clspo_solver.model.evaluation import Evaluation
from clspo_solver.model.flows import stock_after
from clspo_solver.model.problem import Problem

Rows = Sequence[int] | None
"""Of items, and None for all."""


def orders_alone(problem: Problem, items: Sequence[int]) -> Problem:
    """These items' stocks with no forecast, and with nothing that makes or takes them. An item may be repeated."""
    kept = ("orders", "overdue", "receipts", "opening_stock", "shelf_life", "expiring")
    fields = {name: getattr(problem, name)[items] for name in kept}
    return Problem.create(len(items), problem.periods, 0, **fields)


def _balance(schedule: Evaluation, items: Rows) -> tuple[Problem, Array, Array, Array]:
    rows = list(range(schedule.problem.items) if items is None else items)
    alone = orders_alone(schedule.problem, rows)
    stock, expired = stock_after(alone, schedule.arrivals[rows] + alone.receipts, alone.due + schedule.taken[rows])
    return alone, stock, expired, schedule.problem.noise[rows, None]


def available_to_promise(schedule: Evaluation, items: Rows = None) -> Array:
    """By item and period: the largest new order with which no order and no parent's lot is served later."""
    _, stock, expired, noise = _balance(schedule, items)
    # An order takes from every later period's stock, but first from what would have expired by then.
    lost = expired.cumsum(1)
    least_ahead = np.minimum.accumulate((np.maximum(stock, 0) + lost)[:, ::-1], axis=1)[:, ::-1]
    return np.asarray(beyond_noise(least_ahead - (lost - expired), noise).round(9))


def orders_waiting(schedule: Evaluation, items: Rows = None) -> Array:
    """By item and period: the backlog that there would be without the forecast."""
    _, stock, _, noise = _balance(schedule, items)
    return beyond_noise(-stock, noise)


def delivered_so_far(schedule: Evaluation, items: Rows = None) -> Array:
    """By item, what its orders have got up to each period. A parent's lot is served before them."""
    alone, stock, _, _ = _balance(schedule, items)
    ordered = alone.due.cumsum(1) + np.maximum(-alone.opening_stock, 0)[:, None]
    return np.maximum.accumulate(np.maximum(ordered + np.minimum(stock, 0), 0), axis=1)
