"""The terms of the objective, one cell at a time, for the kernels."""

from typing import Any

import numpy as np

from clspo_solver.methods.one_level.netted.netting import Model, Records
from clspo_solver.runtime.compiling import inlined

Record = Any
UNSMOOTHED = 1e30
"""The `price_slope` at which hours cost exactly what they do, with no corner rounded off."""

USAGE = np.dtype(
    [
        ("load", "f8"),
        ("overtime_price", "f8"),  # what an hour is worth, from 0 up to the overtime premium
        ("overload_price", "f8"),  # and on top of that, from 0 up to the penalty
        ("penalty", "f8"),  # per hour past the limit
        ("price_slope", "f8"),  # how fast the price rises with the load; UNSMOOTHED gives the true cost
        ("hour_value", "f8"),  # the scale of the penalty
        ("base_price_slope", "f8"),
        ("penalty_factor", "f8"),  # grows while the period is overloaded
    ]
)
"""By resource and period: the hours used, and their price."""


@inlined
def stock_cost(cell: Record, level: float, noise: float) -> float:
    cost: float = cell.holding_cost * max(level - cell.due_level, 0.0)
    if cell.due_level - level > noise:
        cost += cell.backlog_cost * (cell.due_level - level)
    if cell.safety_level - level > noise:
        cost += cell.dip_cost * (cell.safety_level - level)
    return cost


@inlined
def lot_cost(cell: Record, lot: float, noise: float) -> float:
    cost: float = cell.unit_cost * lot + (cell.setup_cost if lot > 0 else 0.0)
    return cost + (cell.change_cost if abs(lot - cell.steady_lot) > noise else 0.0)


@inlined
def step_hours(step: Record, lot: float) -> float:
    hours: float = step.unit_time * lot + (step.setup_time if lot > 0 else 0.0)
    return hours


@inlined
def is_overloaded(hours: Record, load: float) -> bool:
    return bool(load - hours.limit > hours.noise)


@inlined
def hour_price(hours: Record, used: Record) -> float:
    return float(hours.regular_cost + used.overtime_price + used.overload_price)


@inlined
def price_past(hours_past: float, price: float, highest: float, price_slope: float) -> float:
    """The price of an hour at a limit: it rises with the hours past the limit, and falls with those to spare."""
    return min(max(price + price_slope * hours_past, 0.0), highest)


@inlined
def _cost_past(hours_past: float, price: float, highest: float, price_slope: float) -> float:
    """`highest` × max(hours_past, 0), its corner rounded off about `price`.

    This is the augmented Lagrangian term for an inequality (Rockafellar 1973), with its multiplier capped.
    """
    marginal = price_past(hours_past, price, highest, price_slope)
    return marginal * hours_past - (marginal - price) ** 2 / (2 * price_slope)


@inlined
def hours_cost(hours: Record, used: Record, load: float) -> float:
    cost: float = hours.regular_cost * load
    if used.price_slope >= UNSMOOTHED:
        cost += hours.overtime_premium * max(load - hours.regular, 0.0)
        if is_overloaded(hours, load):
            cost += used.penalty * (load - hours.limit)
        return float(cost)
    cost += _cost_past(load - hours.regular, used.overtime_price, hours.overtime_premium, used.price_slope)
    cost += _cost_past(load - hours.limit, used.overload_price, used.penalty, used.price_slope)
    return float(cost)


@inlined
def update_prices(model: Model, usage: Records, first: int, end: int, rate: float) -> None:
    """Move each price some of the way to what its load asks for: the method of multipliers' update, damped."""
    for resource in range(usage.shape[0]):
        for period in range(first, end):
            hours = model.hours[resource, period]
            used = usage[resource, period]
            asked = price_past(used.load - hours.regular, used.overtime_price, hours.overtime_premium, used.price_slope)
            used.overtime_price += rate * (asked - used.overtime_price)
            asked = price_past(used.load - hours.limit, used.overload_price, used.penalty, used.price_slope)
            used.overload_price += rate * (asked - used.overload_price)
