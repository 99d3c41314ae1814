"""What expires when, and what it is worth."""

from typing import NamedTuple

import numpy as np

from clspo_solver import Evaluation, Problem
from clspo_solver.model.arrays import Array


class Waste(NamedTuple):
    item: int
    period: int
    """It expires at this period's end."""
    quantity: float
    value: float
    """What it cost to buy or make, components included. That is spent already, and not charged again."""
    cost: float
    """What the item's `waste_cost` adds to the schedule's cost."""


def waste_of(evaluation: Evaluation) -> list[Waste]:
    """The earliest first."""
    period, item = np.nonzero(evaluation.expired.T)
    if not len(item):
        return []
    quantity = evaluation.expired[item, period]
    value = quantity * unit_values(evaluation.problem)[item, period]
    cost = quantity * evaluation.problem.waste_cost[item]
    return list(map(Waste, item.tolist(), period.tolist(), quantity.tolist(), value.tolist(), cost.tolist()))


def unit_values(problem: Problem) -> Array:
    """By item and period: the unit cost of the item's own way and of all that goes into it, per good unit."""
    uses = problem.components
    own_uses = np.flatnonzero(uses.way < problem.items)
    started_per_good_unit = 1 / (1 - problem.scrap[: problem.items, None])
    values = problem.unit_cost[: problem.items] * started_per_good_unit
    for use in own_uses[np.argsort(-problem.level[uses.way[own_uses]], kind="stable")].tolist():  # bottom up
        parent = uses.way[use]
        values[parent] += uses.quantity[use] * started_per_good_unit[parent] * values[uses.item[use]]
    return values
