"""Made-up one-level plants in the shapes that searches stumble over. The same arguments give the same plant."""

import numpy as np

from clspo_solver import Problem
from made_up_plants import plant

BY_ITEM = ("demand", "safety_stock", "holding_cost", "setup_cost", "firm", "opening_stock", "priority")
BY_ITEM += ("late_cost", "shortfall_cost", "min_lot", "max_lot", "lot_multiple")
BY_LINE = ("regular_hours", "overtime_limit", "overtime_cost")


def copies(problem, count, cost_factors=1.0, *, linked=False):
    """Side by side, each on lines of its own, so that the best of all is the sum of the best of each.

    `linked` sends every item through one more line. It is never full, but makes one problem of them.
    """
    fields = {name: np.concatenate([getattr(problem, name)] * count) for name in BY_ITEM + BY_LINE}
    factors = np.broadcast_to(cost_factors, count)
    for name in ("holding_cost", "setup_cost", "late_cost", "shortfall_cost", "overtime_cost"):
        fields[name] = (fields[name].T * np.repeat(factors, len(fields[name]) // count)).T
    for name in ("unit_time", "setup_time"):
        fields[name] = np.kron(np.eye(count), getattr(problem, name))
    if linked:
        shared = {"unit_time": 1e-3, "setup_time": 0, "overtime_limit": 0, "overtime_cost": 0}
        shared["regular_hours"] = 2e-3 * count * (problem.volume + problem.smallest_lot).sum()
        for name, value in shared.items():
            fields[name] = np.vstack([fields[name], np.full(fields[name].shape[1], value)])
    return Problem.create(count * problem.items, problem.periods, len(fields["regular_hours"]), **fields)


def long_horizon(items, periods, seed):
    """Days, with closed weekends, and minimum lots that take much of one."""
    problem = plant("full", items, periods, seed)
    is_open = np.arange(periods) % 7 < 5
    regular = 1.6 * problem.regular_hours.max(1, keepdims=True) * is_open
    rate = problem.demand.mean(1)
    return problem.replace(
        regular_hours=regular.round(1),
        overtime_limit=(0.2 * regular).round(1),
        min_lot=2 * rate // problem.lot_multiple * problem.lot_multiple,
        opening_stock=problem.opening_stock + (3 * rate).round(),
    )


def fixed_batches(items, periods, seed):
    """Too few hours, and each item comes in one size of lot."""
    problem = plant("short", items, periods, seed)
    batch = np.ceil(2 * problem.demand.mean(1))
    return problem.replace(min_lot=batch, max_lot=batch, lot_multiple=1, firm=np.nan)


def costs_far_apart(items, periods, seed):
    """Items whose costs differ up to ten thousandfold share the lines."""
    problem = plant("full", items, periods, seed)
    factors = np.random.default_rng(seed).choice([0.01, 1, 100], (items, 1))
    return problem.replace(holding_cost=problem.holding_cost * factors, setup_cost=problem.setup_cost * factors)


def priced_lateness(items, periods, seed):
    """Too few hours. Half the items may be late or dip at a price, and prices and priorities lie far apart."""
    random = np.random.default_rng(seed)
    prices = [np.nan] * 4 + [0.01, 0.5, 5, 10_000]
    return plant("short", items, periods, seed).replace(
        late_cost=random.choice(prices, items),
        shortfall_cost=random.choice(prices, items),
        priority=random.choice([0.01, 1, 100], items),
    )
