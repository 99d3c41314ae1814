"""The cheapest route for every demand, at given prices for the limits."""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.plant.routes.network import Network, Recipes, Rows
from clspo_solver.model.arrays import NONE, Array, Indices, Mask
from clspo_solver.runtime.compiling import inlined, routine

KEPT, FROM_STOCK = -1, -2
"""In place of a way: the unit was there a period before, or comes from the stock on hand."""


class Setups(NamedTuple):
    is_on: Mask
    blocks: Indices
    """By way and period: how many of the switches that it needs are off."""
    left: Array
    """By row: what the setups leave of the limit."""
    cost: Array
    """One number."""


class Routes(NamedTuple):
    """By item and period, but for the hours' prices."""

    hour_price: Array
    unit_price: Array
    """Of having a unit in stock."""
    source: Indices
    serving_price: Array
    """Of a unit that is due, which may come late."""
    served_in: Indices


@routine
def price_routes(network: Network, setups: Setups, prices: Array, routes: Routes) -> float:
    """Returns the Lagrangian bound on the cost with these setups. `prices` are by row."""
    recipes, rows = network.recipes, network.rows
    lines, periods = routes.hour_price.shape
    for line in range(lines):
        for period in range(periods):
            price = 0.0
            for kind in range(2):
                row = rows.of_hours[line, period, kind]
                if row != NONE:
                    price += prices[row] / rows.scale[row]
            routes.hour_price[line, period] = price
    for item in recipes.bottom_up:
        _price_item(recipes, rows, setups, prices, routes, item)

    bound, last_item = float(setups.cost[0]), NONE
    for row in range(len(rows.due)):
        if rows.item[row] != last_item:
            last_item = rows.item[row]
            _price_lateness(recipes.late_cost[last_item], routes, last_item)
        bound += min(rows.due[row] * routes.serving_price[last_item, rows.period[row]], rows.price[row])
    for row in range(len(rows.due), len(prices)):
        bound -= prices[row] * setups.left[row]
    return bound


@inlined
def _price_item(recipes: Recipes, rows: Rows, setups: Setups, prices: Array, routes: Routes, item: int) -> None:
    periods, ways, parts, steps = routes.unit_price.shape[1], recipes.ways, recipes.parts, recipes.steps
    unit_price, started = routes.unit_price[item], routes.serving_price[item]
    for period in range(periods):
        unit_price[period] = np.inf
    for entry in range(ways.starts[item], ways.starts[item + 1]):
        way = ways.entries[entry]
        for period in range(periods):
            started[period] = np.inf if setups.blocks[way, period] else recipes.unit_cost[way, period]
        for step in range(steps.starts[way], steps.starts[way + 1]):
            _add_times(started, steps.amounts[step], routes.hour_price[steps.entries[step]])
        for part in range(parts.starts[way], parts.starts[way + 1]):
            _add_times(started, parts.amounts[part], routes.unit_price[parts.entries[part]])
        lead_time, per_good_unit = recipes.lead_time[way], 1 / ways.amounts[entry]
        for period in range(lead_time, periods):
            if started[period - lead_time] * per_good_unit < unit_price[period]:
                unit_price[period] = started[period - lead_time] * per_good_unit
                routes.source[item, period] = way
    row, first = rows.of_stock[item], rows.stock_from[item]
    if row != NONE:
        price = prices[row] / rows.scale[row] - holding_saved(recipes, item, first)
        if price < unit_price[first]:
            unit_price[first], routes.source[item, first] = price, FROM_STOCK
    for period in range(1, periods):
        price = unit_price[period - 1] + recipes.holding_cost[item, period - 1]
        if price < unit_price[period]:
            unit_price[period], routes.source[item, period] = price, KEPT


@inlined
def _add_times(total: Array, factor: float, values: Array) -> None:
    if factor:
        for period in range(len(total)):
            total[period] += factor * values[period]


@inlined
def holding_saved(recipes: Recipes, item: int, first: int) -> float:
    """What a unit on hand would cost if it were never used."""
    saved = 0.0
    for period in range(first, recipes.holding_cost.shape[1]):
        saved += recipes.holding_cost[item, period]
    return saved


@inlined
def _price_lateness(late_cost: float, routes: Routes, item: int) -> None:
    price, served_in = np.inf, NONE
    for period in range(routes.unit_price.shape[1] - 1, -1, -1):
        price += late_cost
        if routes.unit_price[item, period] <= price:
            price, served_in = routes.unit_price[item, period], period
        routes.serving_price[item, period], routes.served_in[item, period] = price, served_in
