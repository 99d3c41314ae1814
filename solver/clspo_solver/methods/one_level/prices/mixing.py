"""The master problem of column generation: mix each item's known schedules so that the hours fit, at least cost.

A simplex method grows too slow with thousands of items. This is the method of multipliers instead: each item in turn
moves weight from its dearest schedule to its cheapest, and the prices follow the load. A pass is linear in the plan.
"""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.one_level.netted.costs import lot_cost, price_past, settle_prices, step_hours, stock_cost
from clspo_solver.methods.one_level.netted.netting import Model, Records
from clspo_solver.model.problem import Array, Indices
from clspo_solver.runtime.compiling import inlined, kernel


class Pool(NamedTuple):
    """By item and slot: a schedule, its cost without the hours, its share of the mix, and its last priced cost."""

    lots: Array
    costs: Array
    weights: Array
    values: Array


def empty_pool(model: Model) -> Pool:
    items, periods = model.cells.shape
    # The best mix has a schedule per item, and one more for each full period.
    slots = min(8 + 2 * model.hours.size // items, 2 * periods + 8, 120)
    costs = np.full((items, slots), np.inf)
    return Pool(np.zeros((items, slots, periods)), costs, np.zeros((items, slots)), costs.copy())


@inlined
def _move_weight(model: Model, pool: Pool, markets: Records, item: int, source: int, target: int, share: float) -> None:
    pool.weights[item, source] -= share
    pool.weights[item, target] += share
    for position in range(model.items[item].first_step, model.items[item].end_step):
        step = model.steps[position]
        for period in range(markets.shape[1]):
            more = step_hours(step, pool.lots[item, target, period]) - step_hours(step, pool.lots[item, source, period])
            markets[step.resource, period].load += share * more


@kernel
def add_schedules(model: Model, pool: Pool, markets: Records, chosen: Indices, lots: Array) -> None:
    """Each new schedule takes the place of its item's least used one."""
    for index in range(len(chosen)):
        item = chosen[index]
        level, cost, dust = 0.0, 0.0, model.items[item].dust
        for period in range(lots.shape[1]):
            level += lots[item, period]
            cost += lot_cost(model.cells[item, period], lots[item, period], dust)
            cost += stock_cost(model.cells[item, period], level, dust)
        spare, heaviest, known = 0, 0, False
        for slot in range(pool.costs.shape[1]):
            same = pool.costs[item, slot] == cost
            for period in range(lots.shape[1] if same else 0):
                same &= pool.lots[item, slot, period] == lots[item, period]
            known |= same
            weight, least = pool.weights[item, slot], pool.weights[item, spare]
            if weight < least or (weight == least and pool.values[item, slot] > pool.values[item, spare]):
                spare = slot
            if weight > pool.weights[item, heaviest]:
                heaviest = slot
        if not known:
            _move_weight(model, pool, markets, item, spare, heaviest, pool.weights[item, spare])
            pool.costs[item, spare], pool.values[item, spare] = cost, 0.0
            for period in range(lots.shape[1]):
                pool.lots[item, spare, period] = lots[item, period]


@kernel
def choose_heaviest(model: Model, pool: Pool, markets: Records, chosen: Indices) -> None:
    for index in range(len(chosen)):
        item, heaviest = chosen[index], 0
        for slot in range(pool.costs.shape[1]):
            if pool.weights[item, slot] > pool.weights[item, heaviest]:
                heaviest = slot
        for slot in range(pool.costs.shape[1]):
            if slot != heaviest and pool.weights[item, slot] > 0:
                _move_weight(model, pool, markets, item, slot, heaviest, pool.weights[item, slot])


@kernel
def mix(model: Model, pool: Pool, markets: Records, chosen: Indices, passes: int, rate: float, prices: Array) -> None:
    """`prices` is room for two rows of periods."""
    for _ in range(passes):
        for index in range(len(chosen)):
            _improve_mix(model, pool, markets, chosen[index], prices[0], prices[1])
        settle_prices(model, markets, 0, markets.shape[1], rate)


@inlined
def _improve_mix(model: Model, pool: Pool, markets: Records, item: int, unit_price: Array, setup_price: Array) -> None:
    periods, routing = markets.shape[1], model.items[item]
    for period in range(periods):
        unit_price[period] = setup_price[period] = 0.0
    for position in range(routing.first_step, routing.end_step):
        step = model.steps[position]
        for period in range(periods):
            hours, market = model.hours[step.resource, period], markets[step.resource, period]
            price = hours.regular_cost
            price += price_past(market.load - hours.regular, market.overtime_price, hours.premium, market.stiffness)
            price += price_past(market.load - hours.room, market.overload_price, market.penalty, market.stiffness)
            unit_price[period] += price * step.unit_time
            setup_price[period] += price * step.setup_time
    cheapest, dearest = 0, -1
    for slot in range(pool.costs.shape[1]):
        value = pool.costs[item, slot]
        if value < np.inf:
            for period in range(periods):
                lot = pool.lots[item, slot, period]
                value += unit_price[period] * lot + (setup_price[period] if lot > 0 else 0.0)
        pool.values[item, slot] = value
        if value < pool.values[item, cheapest]:
            cheapest = slot
        if pool.weights[item, slot] > 0 and (dearest < 0 or value > pool.values[item, dearest]):
            dearest = slot
    saving = pool.values[item, dearest] - pool.values[item, cheapest]
    if saving > 0:
        curvature = 1e-300
        for position in range(routing.first_step, routing.end_step):
            step = model.steps[position]
            for period in range(periods):
                more = step_hours(step, pool.lots[item, cheapest, period])
                more -= step_hours(step, pool.lots[item, dearest, period])
                curvature += markets[step.resource, period].stiffness * more * more
        share = min(saving / curvature, pool.weights[item, dearest])
        _move_weight(model, pool, markets, item, dearest, cheapest, share)
