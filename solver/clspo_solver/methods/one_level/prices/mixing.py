"""The master problem of column generation: mix each item's known schedules so that the hours fit, at least cost.

A simplex method grows too slow with thousands of items. This is the method of multipliers instead (Bertsekas 1982):
each item in turn moves weight from its dearest schedule to its cheapest, and the prices follow the load. A pass is
linear in the plan.
"""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.one_level.netted.costs import lot_cost, price_past, step_hours, stock_cost, update_prices
from clspo_solver.methods.one_level.netted.netting import Model, Records
from clspo_solver.model.problem import Array, Indices
from clspo_solver.runtime.compiling import inlined, kernel


class Columns(NamedTuple):
    """By item and slot: a schedule, its cost without the hours, its share of the mix, and its last priced cost."""

    lots: Array
    costs: Array
    weights: Array
    values: Array


def no_columns(model: Model) -> Columns:
    items, periods = model.cells.shape
    # The best mix has a schedule per item, and one more for each full period.
    slots = min(8 + 2 * model.hours.size // items, 2 * periods + 8, 120)
    costs = np.full((items, slots), np.inf)
    return Columns(np.zeros((items, slots, periods)), costs, np.zeros((items, slots)), costs.copy())


@inlined
def _move_weight(
    model: Model, columns: Columns, usage: Records, item: int, source: int, target: int, share: float
) -> None:
    columns.weights[item, source] -= share
    columns.weights[item, target] += share
    for position in range(model.items[item].first_step, model.items[item].end_step):
        step = model.steps[position]
        for period in range(usage.shape[1]):
            more = step_hours(step, columns.lots[item, target, period]) - step_hours(
                step, columns.lots[item, source, period]
            )
            usage[step.resource, period].load += share * more


@kernel
def add_schedules(model: Model, columns: Columns, usage: Records, chosen: Indices, lots: Array) -> None:
    """Each new schedule takes the place of its item's least used one."""
    for index in range(len(chosen)):
        item = chosen[index]
        level = 0.0
        cost = 0.0
        noise = model.items[item].noise
        for period in range(lots.shape[1]):
            level += lots[item, period]
            cost += lot_cost(model.cells[item, period], lots[item, period], noise)
            cost += stock_cost(model.cells[item, period], level, noise)
        spare = 0
        heaviest = 0
        known = False
        for slot in range(columns.costs.shape[1]):
            same = columns.costs[item, slot] == cost
            if same:
                for period in range(lots.shape[1]):
                    same &= columns.lots[item, slot, period] == lots[item, period]
            known |= same
            weight = columns.weights[item, slot]
            least = columns.weights[item, spare]
            if weight < least or (weight == least and columns.values[item, slot] > columns.values[item, spare]):
                spare = slot
            if weight > columns.weights[item, heaviest]:
                heaviest = slot
        if not known:
            _move_weight(model, columns, usage, item, spare, heaviest, columns.weights[item, spare])
            columns.costs[item, spare] = cost
            columns.values[item, spare] = 0.0
            for period in range(lots.shape[1]):
                columns.lots[item, spare, period] = lots[item, period]


@kernel
def choose_heaviest(model: Model, columns: Columns, usage: Records, chosen: Indices) -> None:
    for index in range(len(chosen)):
        item = chosen[index]
        heaviest = 0
        for slot in range(columns.costs.shape[1]):
            if columns.weights[item, slot] > columns.weights[item, heaviest]:
                heaviest = slot
        for slot in range(columns.costs.shape[1]):
            if slot != heaviest and columns.weights[item, slot] > 0:
                _move_weight(model, columns, usage, item, slot, heaviest, columns.weights[item, slot])


@kernel
def mix(
    model: Model, columns: Columns, usage: Records, chosen: Indices, passes: int, rate: float, prices: Array
) -> None:
    """`prices` is room for two rows of periods."""
    for _ in range(passes):
        for index in range(len(chosen)):
            _improve_mix(model, columns, usage, chosen[index], prices[0], prices[1])
        update_prices(model, usage, 0, usage.shape[1], rate)


@inlined
def _improve_mix(
    model: Model, columns: Columns, usage: Records, item: int, unit_price: Array, setup_price: Array
) -> None:
    periods = usage.shape[1]
    routing = model.items[item]
    for period in range(periods):
        unit_price[period] = setup_price[period] = 0.0
    for position in range(routing.first_step, routing.end_step):
        step = model.steps[position]
        for period in range(periods):
            hours = model.hours[step.resource, period]
            used = usage[step.resource, period]
            price = hours.regular_cost
            price += price_past(
                used.load - hours.regular, used.overtime_price, hours.overtime_premium, used.price_slope
            )
            price += price_past(used.load - hours.limit, used.overload_price, used.penalty, used.price_slope)
            unit_price[period] += price * step.unit_time
            setup_price[period] += price * step.setup_time
    cheapest = 0
    dearest = -1
    for slot in range(columns.costs.shape[1]):
        value = columns.costs[item, slot]
        if value < np.inf:
            for period in range(periods):
                lot = columns.lots[item, slot, period]
                value += unit_price[period] * lot + (setup_price[period] if lot > 0 else 0.0)
        columns.values[item, slot] = value
        if value < columns.values[item, cheapest]:
            cheapest = slot
        if columns.weights[item, slot] > 0 and (dearest < 0 or value > columns.values[item, dearest]):
            dearest = slot
    saving = columns.values[item, dearest] - columns.values[item, cheapest]
    if saving > 0:
        curvature = 1e-300
        for position in range(routing.first_step, routing.end_step):
            step = model.steps[position]
            for period in range(periods):
                more = step_hours(step, columns.lots[item, cheapest, period])
                more -= step_hours(step, columns.lots[item, dearest, period])
                curvature += usage[step.resource, period].price_slope * more * more
        # A Newton step on the augmented Lagrangian, which is quadratic along this direction.
        share = min(saving / curvature, columns.weights[item, dearest])
        _move_weight(model, columns, usage, item, dearest, cheapest, share)
