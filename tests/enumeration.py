"""The best schedule of a tiny problem, by trying every one. It shares no code with the solver's evaluation."""

import itertools

import numpy as np


def best_rank(problem):
    """Overload, lateness, shortfall, cost, overtime and stock of the best schedule of two items."""
    (own, load), (other, other_load) = (item_schedules(problem, item) for item in range(2))
    load = load[:, None] + other_load[None, :]
    late, shortfall, cost, stock = np.moveaxis(own[:, None] + other[None, :], -1, 0)
    limit, firm = problem.regular_hours + problem.overtime_limit, np.nan_to_num(problem.firm)
    room = np.maximum(limit, problem.unit_time @ firm + problem.setup_time @ (firm > 0))
    overtime = (load - problem.regular_hours).clip(0)
    cost = cost + (problem.regular_cost * (load - overtime) + problem.overtime_cost * overtime).sum((2, 3))
    columns = [(load - limit).clip(0).sum((2, 3)), late, shortfall, cost, overtime.sum((2, 3)), stock]
    ranks = np.stack(columns, -1)[(load <= room + 1e-9).all((2, 3))].round(9)
    return tuple(ranks[np.lexsort(ranks.T[::-1])[0]])


def item_schedules(problem, item):
    """For every legal row of lots: its lateness, shortfall, own cost and stock; and its hours."""
    due, safety = np.maximum(problem.demand, problem.orders)[item], problem.safety_stock[item]
    volume = due.sum() + max(-problem.opening_stock[item], 0) + safety.max()
    step, least = problem.lot_multiple[item], problem.min_lot[item]
    sizes = np.arange(step, max(volume, least) + step + 0.5, step)
    sizes = [0, *sizes[(sizes >= least) & (sizes <= problem.max_lot[item])]]
    lots = np.array(list(itertools.product(*(sizes if np.isnan(pin) else [pin] for pin in problem.firm[item]))), float)

    stock = problem.opening_stock[item] + (lots + problem.receipts[item] - due).cumsum(1)
    backlog, dip = (-stock).clip(0), ((safety - stock).clip(0) * (safety > 0)).sum(1)
    weight = problem.priority[item] * len(due) / (volume or 1)
    late_cost, shortfall_cost = problem.late_cost[item], problem.shortfall_cost[item]
    cost = lots @ problem.unit_cost[item] + (lots > 0) @ problem.setup_cost[item]
    cost += stock.clip(0) @ problem.holding_cost[item]
    cost += np.nan_to_num(late_cost) * backlog.sum(1) + np.nan_to_num(shortfall_cost) * dip
    late = weight * (backlog.sum(1) if np.isnan(late_cost) else backlog[:, -1])
    figures = np.column_stack([late, weight * dip * np.isnan(shortfall_cost), cost, stock.clip(0).sum(1)])
    made = lots[:, None, :]
    return figures, problem.unit_time[:, [item]] * made + problem.setup_time[:, [item]] * (made > 0)
