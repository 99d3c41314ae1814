"""The part of a schedule's cost that demand fixes: the material and running hours that any schedule pays for."""

import numpy as np

from clspo_solver.model.arrays import Array, Indices, Mask
from clspo_solver.model.evaluation import Evaluation
from clspo_solver.model.problem import Problem


def fixed_cost(schedule: Evaluation) -> float:
    """The net requirements at their lowest prices. No schedule that delivers as much by the plan's end pays less.

    Each item is valued at the cheapest way to get it with its components, or at nothing if there is more than enough.
    Such values are a feasible dual of the cheapest way to meet the requirements, so their sum is a lower bound.
    """
    problem = schedule.problem
    cheapest_hour = np.minimum(problem.regular_cost, problem.overtime_cost).min(1)
    price = problem.unit_cost.min(1) + cheapest_hour @ problem.unit_time
    if not price.any():
        return 0.0
    left_at_the_end = np.minimum(schedule.stock[:, -1], problem.safety_stock[:, -1])
    wanted = problem.due.sum(1) + left_at_the_end - problem.opening_stock - problem.receipts.sum(1)
    _, cheapest_ways = _values(problem, price, np.ones(problem.items, bool))
    values, _ = _values(problem, price, _with_parents(problem, wanted, cheapest_ways) > 0)
    return float(np.clip(values @ wanted, 0, schedule.figures.cost))


def _values(problem: Problem, price: Array, is_scarce: Mask) -> tuple[Array, Indices]:
    """By item: what a good unit costs at least, and by which way."""
    uses, values = problem.components, np.zeros(problem.items)
    for _ in range(int(problem.level.max()) + 1):  # Each pass settles one more level.
        of_components = np.bincount(uses.way, uses.quantity * values[uses.item], problem.ways)
        by_way = (price + of_components) / (1 - problem.scrap)
        values = np.where(is_scarce, np.inf, 0.0)
        np.minimum.at(values, problem.item_of, by_way)
    cheapest_first = np.lexsort((by_way, problem.item_of))
    return values, cheapest_first[np.searchsorted(problem.item_of[cheapest_first], np.arange(problem.items))]


def _with_parents(problem: Problem, wanted: Array, ways: Indices) -> Array:
    """The net requirements, if each item is got by its entry in `ways`."""
    uses, net, started = problem.components, wanted, np.zeros(problem.ways)
    for _ in range(int(problem.level.max())):
        started[ways] = np.maximum(net, 0) / (1 - problem.scrap[ways])
        net = wanted + np.bincount(uses.item, uses.quantity * started[uses.way], problem.items)
    return net
