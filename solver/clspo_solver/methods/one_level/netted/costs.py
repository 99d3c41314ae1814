"""The terms of the objective, one cell at a time, and the random numbers that the kernels share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from clspo_solver.methods.one_level.netted.netting import Model, Records
from clspo_solver.runtime.compiling import inlined

Record = Any
RandomState = NDArray[np.uint64]
RIGID = 1e30

MARKET = np.dtype(
    [
        ("load", "f8"),
        ("overtime_price", "f8"),  # what an hour is worth, from 0 up to the overtime premium
        ("overload_price", "f8"),  # and on top of that, from 0 up to the penalty
        ("penalty", "f8"),  # per hour past the room
        ("stiffness", "f8"),  # how fast the price rises with the load; RIGID gives the true cost
        ("hour_value", "f8"),  # the scale of the penalty
        ("base_stiffness", "f8"),
        ("boost", "f8"),  # grows while the period is overloaded
    ]
)
"""By resource and period: the hours used, and their price."""


@inlined
def stock_cost(cell: Record, level: float, dust: float) -> float:
    cost: float = cell.holding_cost * max(level - cell.need, 0.0)
    if cell.need - level > dust:
        cost += cell.backlog_cost * (cell.need - level)
    if cell.safe - level > dust:
        cost += cell.dip_cost * (cell.safe - level)
    return cost


@inlined
def lot_cost(cell: Record, lot: float, dust: float) -> float:
    cost: float = cell.unit_cost * lot + (cell.setup_cost if lot > 0 else 0.0)
    return cost + (cell.change_cost if abs(lot - cell.anchor) > dust else 0.0)


@inlined
def step_hours(step: Record, lot: float) -> float:
    hours: float = step.unit_time * lot + (step.setup_time if lot > 0 else 0.0)
    return hours


@inlined
def price_past(hours_past: float, price: float, highest: float, stiffness: float) -> float:
    """The price of an hour at a limit: it rises with the hours past the limit, and falls with those to spare."""
    return min(max(price + stiffness * hours_past, 0.0), highest)


@inlined
def _cost_past(hours_past: float, price: float, highest: float, stiffness: float) -> float:
    """`highest` × max(hours_past, 0), its corner rounded off about `price`: an augmented Lagrangian term."""
    marginal = price_past(hours_past, price, highest, stiffness)
    return marginal * hours_past - (marginal - price) ** 2 / (2 * stiffness)


@inlined
def hours_cost(hours: Record, market: Record, load: float) -> float:
    cost: float = hours.regular_cost * load
    if market.stiffness >= RIGID:
        cost += hours.premium * max(load - hours.regular, 0.0)
        cost += market.penalty * (load - hours.room) if load - hours.room > hours.dust else 0.0
        return float(cost)
    cost += _cost_past(load - hours.regular, market.overtime_price, hours.premium, market.stiffness)
    cost += _cost_past(load - hours.room, market.overload_price, market.penalty, market.stiffness)
    return float(cost)


@inlined
def settle_prices(model: Model, markets: Records, first: int, end: int, rate: float) -> None:
    """Move each price some of the way to what its load asks for."""
    for resource in range(markets.shape[0]):
        for period in range(first, end):
            hours, market = model.hours[resource, period], markets[resource, period]
            asked = price_past(market.load - hours.regular, market.overtime_price, hours.premium, market.stiffness)
            market.overtime_price += rate * (asked - market.overtime_price)
            asked = price_past(market.load - hours.room, market.overload_price, market.penalty, market.stiffness)
            market.overload_price += rate * (asked - market.overload_price)


@inlined
def _random_bits(state: RandomState) -> Any:
    """Knuth's 64-bit linear congruential generator; only the upper half is used."""
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return state[0] >> np.uint64(32)


@inlined
def chance(state: RandomState) -> float:
    """Uniform between 0 and 1, both excluded."""
    return (float(_random_bits(state)) + 0.5) * 2.0**-32


@inlined
def below(state: RandomState, count: int) -> int:
    return int(np.int64((_random_bits(state) * np.uint64(count)) >> np.uint64(32)))
