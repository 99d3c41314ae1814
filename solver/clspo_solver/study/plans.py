"""Made-up plans with the paper's distributions. What it leaves unsaid is assumed here, and listed in docs/paper.md."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from clspo_solver.model.problem import Problem

MEAN_DEMAND = 140
DEMAND_SPREAD = 60
COST_RATIOS = ((12, 8), (14, 12), (7, 3), (2, 1))
"""The mean and standard deviation of unit cost over holding cost, for each kind of item."""
HOLDING_OVER_OVERTIME = (1.1, 0.9)

# Assumed. Every unit takes one hour.
HOLDING_COST = 5.4
LEAST_COST_RATIO = 0.1
OVERTIME_PREMIUM = 1.5
OVERTIME_SHARE = 0.5
SETUP_HOURS = 20
PERIODS_PER_ECONOMIC_LOT = 2


class PlanClass(NamedTuple):
    name: str
    items: int
    periods: int
    setups: bool = False


A = PlanClass("A", 4, 4)
B1 = PlanClass("B1", 7, 20)
B2 = PlanClass("B2", 35, 6)
# The paper's model has no setups, so it is a linear program. These two show the methods where it is not.
B1_SETUPS = PlanClass("B1 with setups", 7, 20, True)
B2_SETUPS = PlanClass("B2 with setups", 35, 6, True)


def draw_plan(
    kind: PlanClass,
    seed: Sequence[int],
    demand_spread: float = DEMAND_SPREAD,
    cost_ratios: Sequence[tuple[float, float]] = COST_RATIOS,
) -> Problem:
    """A seed gives the same standard normal draws whatever the spreads, so that scenarios differ by those alone.

    The seed's last number picks the level of h/ov.
    """
    for_demand, for_cost = np.random.default_rng(seed).standard_normal((2, kind.items, kind.periods))
    demand = np.maximum(MEAN_DEMAND + demand_spread * for_demand, 0).round()
    mean, spread = np.resize(np.array(cost_ratios, float), (kind.items, 2)).T[:, :, None]
    overtime_cost = HOLDING_COST / HOLDING_OVER_OVERTIME[seed[-1] % 2]
    setup_hours = SETUP_HOURS if kind.setups else 0
    # The setup cost at which the economic order quantity covers this many periods.
    setup_cost = HOLDING_COST * MEAN_DEMAND * PERIODS_PER_ECONOMIC_LOT**2 / 2 if kind.setups else 0
    load = (demand + np.where(demand > 0, setup_hours, 0)).sum(0)
    regular_hours = np.ceil(load.mean())
    enough_to_be_on_time = np.ceil((load.cumsum() / np.arange(1, kind.periods + 1)).max())
    return Problem.create(
        kind.items,
        kind.periods,
        1,
        demand=demand,
        unit_cost=HOLDING_COST * np.maximum(mean + spread * for_cost, LEAST_COST_RATIO),
        holding_cost=HOLDING_COST,
        setup_cost=setup_cost,
        lot_multiple=1 if kind.setups else 0,
        unit_time=1,
        setup_time=setup_hours,
        regular_hours=regular_hours,
        overtime_limit=max(OVERTIME_SHARE * regular_hours, enough_to_be_on_time - regular_hours),
        regular_cost=overtime_cost / OVERTIME_PREMIUM,
        overtime_cost=overtime_cost,
    )
