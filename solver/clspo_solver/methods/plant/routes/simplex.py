"""The revised simplex method over routes, with a dense inverse.

HiGHS takes a few milliseconds to solve a plant's program again after a change, however small. This takes a tenth.
"""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.plant.routes.network import Network
from clspo_solver.methods.plant.routes.pricing import FROM_STOCK, KEPT, Routes, Setups, holding_saved, price_routes
from clspo_solver.model.arrays import NONE, Array, Indices
from clspo_solver.runtime.compiling import inlined, routine

SMALLEST_PIVOT = 1e-8
DUST = 1e-13
UNUSED_BELOW = 1e-11
SURCHARGE_GROWTH = 2.0


class Basis(NamedTuple):
    """By place in the basis. The lots have one more place, for the route that is about to enter."""

    inverse: Array
    """By row and place."""
    value: Array
    cost: Array
    surcharge: Array
    """The part of the cost that is there to drive out a column which is no longer allowed."""
    cost_limit: Array
    """Of a column with a surcharge. At this cost it is allowed."""
    duals: Array
    """By row."""
    lot_count: Indices
    lot_cell: Indices
    lot_amount: Array


class Work(NamedTuple):
    routes: Routes
    prices: Array
    """By row: the limits' prices at the last pricing."""
    direction: Array
    """The entering column, in terms of the basis."""
    wanted_cell: Indices
    wanted_amount: Array
    optimal_within: Array
    """One number: the share of the cost that a column must save to enter."""
    pivots: Indices
    """One number."""


@routine
def begin(network: Network, setups: Setups, basis: Basis) -> None:
    """With every demand unmet."""
    rows = network.rows
    for row in range(len(rows.limit)):
        for place in range(len(rows.limit)):
            basis.inverse[row, place] = 0.0
        sign = -1.0 if setups.left[row] < 0 else 1.0
        basis.inverse[row, row] = sign
        basis.value[row] = sign * setups.left[row]
        basis.cost[row] = rows.price[row] if row < len(rows.due) or sign < 0 else 0.0
        basis.duals[row] = sign * basis.cost[row]
        basis.surcharge[row] = basis.lot_count[row] = 0


@routine
def copy(basis: Basis, into: Basis) -> None:
    for row in range(len(basis.value)):
        source, target = basis.inverse[row], into.inverse[row]
        for place in range(len(source)):
            target[place] = source[place]
        into.value[row], into.cost[row], into.duals[row] = basis.value[row], basis.cost[row], basis.duals[row]
        into.surcharge[row], into.cost_limit[row] = basis.surcharge[row], basis.cost_limit[row]
        into.lot_count[row] = basis.lot_count[row]
        for lot in range(basis.lot_count[row]):
            into.lot_cell[row, lot], into.lot_amount[row, lot] = basis.lot_cell[row, lot], basis.lot_amount[row, lot]


@routine
def move_limit(network: Network, basis: Basis, work: Work, row: int, by: float, surcharge: float) -> None:
    """Move a limit as far as the basis stays feasible. The row's slack or excess enters for the rest."""
    sign = 1.0 if by > 0 else -1.0
    for place in range(len(basis.value)):
        work.direction[place] = -sign * basis.inverse[row, place]
    leaving, step = _ratio_test(basis, work.direction)
    step = min(step, abs(by))
    for place in range(len(basis.value)):
        basis.value[place] = max(basis.value[place] - step * work.direction[place], 0.0)
        work.direction[place] = -work.direction[place]
    if step < abs(by):
        cost = 0.0 if by > 0 else min(network.rows.price[row], max(-basis.duals[row], 0.0) + surcharge)
        basis.lot_count[-1] = 0
        _exchange(basis, work, leaving, cost, cost - sign * basis.duals[row])
        basis.value[leaving] = abs(by) - step
        if 0 < cost < network.rows.price[row]:
            basis.surcharge[leaving], basis.cost_limit[leaving] = cost, network.rows.price[row]


@routine
def bar_blocked_routes(setups: Setups, basis: Basis, surcharge: float) -> None:
    """Routes through a setup that is now off are to leave. A prohibitive cost would upset the whole basis."""
    periods = setups.blocks.shape[1]
    for place in range(len(basis.value)):
        for lot in range(basis.lot_count[place]):
            if setups.blocks[divmod(basis.lot_cell[place, lot], periods)]:
                basis.lot_count[place], basis.cost_limit[place] = 0, np.inf
                _charge(basis, place, surcharge)
                break


@routine
def _raise_surcharges(basis: Basis) -> bool:
    """Returns whether any column that is not allowed was still in use."""
    is_in_use = False
    for place in range(len(basis.value)):
        if basis.surcharge[place] and basis.value[place] > UNUSED_BELOW:
            is_in_use, room = True, basis.cost_limit[place] - basis.cost[place]
            rise = min(SURCHARGE_GROWTH * basis.surcharge[place], room)
            _charge(basis, place, rise)
            if rise == room:
                basis.surcharge[place] = 0.0
    return is_in_use


@inlined
def _charge(basis: Basis, place: int, amount: float) -> None:
    for row in range(len(basis.duals)):
        basis.duals[row] += amount * basis.inverse[row, place]
    basis.cost[place] += amount
    basis.surcharge[place] += amount


@routine
def optimise(network: Network, setups: Setups, basis: Basis, work: Work, to_beat: float, most_pivots: int) -> float:
    """The least cost with these setups. Infinite as soon as the prices show that it is no lower than `to_beat`."""
    rows, size = network.rows, len(basis.value)
    for _ in range(most_pivots):
        total = float(setups.cost[0])
        for place in range(size):
            total += basis.cost[place] * basis.value[place]
        tolerance = work.optimal_within[0] * abs(total)
        row, sign, reduced_cost = _cheapest_slack(network, basis, work.prices)
        if reduced_cost >= -tolerance:
            if price_routes(network, setups, work.prices, work.routes) >= to_beat:
                return np.inf
            row, sign, reduced_cost = _cheapest_demand(network, basis, work.routes)
            if reduced_cost >= -tolerance:
                if total < to_beat and _raise_surcharges(basis):
                    continue
                return total if total < to_beat else np.inf
        for place in range(size):
            work.direction[place] = sign * basis.inverse[row, place]
        basis.lot_count[-1] = 0
        cost = rows.price[row] if row < len(rows.due) or sign < 0 else 0.0
        if row < len(rows.due) and rows.due[row] * work.routes.serving_price[rows.item[row], rows.period[row]] < cost:
            cost = _trace_route(network, basis, work, row)
        leaving, step = _ratio_test(basis, work.direction)
        if leaving == NONE:
            break
        for place in range(size):
            basis.value[place] = max(basis.value[place] - step * work.direction[place], 0.0)
        _exchange(basis, work, leaving, cost, reduced_cost)
        basis.value[leaving] = step
    return np.inf


@inlined
def _cheapest_slack(network: Network, basis: Basis, prices: Array) -> tuple[int, float, float]:
    """The row, the sign of its slack or excess, and that column's reduced cost. It notes the limits' prices too."""
    best, sign, reduced_cost = 0, 1.0, np.inf
    for row in range(len(network.rows.due), len(prices)):
        price, most = -basis.duals[row], network.rows.price[row]
        prices[row] = price
        if min(price, most - price) < reduced_cost:
            best, sign, reduced_cost = row, 1.0 if price < most - price else -1.0, min(price, most - price)
    return best, sign, reduced_cost


@inlined
def _cheapest_demand(network: Network, basis: Basis, routes: Routes) -> tuple[int, float, float]:
    rows, best, reduced_cost = network.rows, 0, np.inf
    for row in range(len(rows.due)):
        price = min(rows.due[row] * routes.serving_price[rows.item[row], rows.period[row]], rows.price[row])
        if price - basis.duals[row] < reduced_cost:
            best, reduced_cost = row, price - basis.duals[row]
    return best, 1.0, reduced_cost


@routine
def _trace_route(network: Network, basis: Basis, work: Work, demand: int) -> float:
    """Note the lots of a demand's cheapest route, and add what it takes to the direction. Returns its cost."""
    recipes, rows, routes = network.recipes, network.rows, work.routes
    periods, item, due_in = routes.source.shape[1], rows.item[demand], rows.period[demand]
    served_in = routes.served_in[item, due_in]
    cost = rows.due[demand] * recipes.late_cost[item] * (served_in - due_in) if served_in > due_in else 0.0
    work.wanted_cell[0], work.wanted_amount[0], waiting = item * periods + served_in, rows.due[demand], 1
    while waiting:
        waiting -= 1
        item, period = divmod(work.wanted_cell[waiting], periods)
        amount = work.wanted_amount[waiting]
        while routes.source[item, period] == KEPT:
            period -= 1
            cost += amount * recipes.holding_cost[item, period]
        way = routes.source[item, period]
        if way == FROM_STOCK:
            cost -= amount * holding_saved(recipes, item, period)
            _take(network, basis, work, rows.of_stock[item], amount)
            continue
        for entry in range(recipes.ways.starts[item], recipes.ways.starts[item + 1]):
            if recipes.ways.entries[entry] == way:
                amount /= recipes.ways.amounts[entry]
        period -= recipes.lead_time[way]
        cost += amount * recipes.unit_cost[way, period]
        lot = basis.lot_count[-1]
        basis.lot_cell[-1, lot], basis.lot_amount[-1, lot], basis.lot_count[-1] = (
            way * periods + period,
            amount,
            lot + 1,
        )
        for step in range(recipes.steps.starts[way], recipes.steps.starts[way + 1]):
            for row in rows.of_hours[recipes.steps.entries[step], period]:
                _take(network, basis, work, row, amount * recipes.steps.amounts[step])
        for part in range(recipes.parts.starts[way], recipes.parts.starts[way + 1]):
            if recipes.parts.amounts[part]:
                work.wanted_cell[waiting] = recipes.parts.entries[part] * periods + period
                work.wanted_amount[waiting] = amount * recipes.parts.amounts[part]
                waiting += 1
    return float(cost)


@inlined
def _take(network: Network, basis: Basis, work: Work, row: int, amount: float) -> None:
    if row != NONE:
        share, inverse = amount / network.rows.scale[row], basis.inverse[row]
        for place in range(len(inverse)):
            work.direction[place] += share * inverse[place]


@routine
def _ratio_test(basis: Basis, direction: Array) -> tuple[int, float]:
    """The place that empties first, and the step until then. Among near ties, the largest pivot (Harris 1973)."""
    longest, leaving, pivot = np.inf, NONE, SMALLEST_PIVOT
    for place in range(len(direction)):
        if direction[place] > SMALLEST_PIVOT:
            longest = min(longest, (basis.value[place] + DUST) / direction[place])
    for place in range(len(direction)):
        if direction[place] > pivot and basis.value[place] <= longest * direction[place]:
            leaving, pivot = place, direction[place]
    return leaving, np.inf if leaving == NONE else basis.value[leaving] / pivot


@routine
def _exchange(basis: Basis, work: Work, place: int, cost: float, reduced_cost: float) -> None:
    direction, per_pivot = work.direction, 1 / work.direction[place]
    for row in range(len(direction)):
        inverse = basis.inverse[row]
        factor = inverse[place] * per_pivot
        if abs(factor) > DUST:
            for other in range(len(direction)):
                inverse[other] -= factor * direction[other]
            basis.duals[row] += reduced_cost * factor
        inverse[place] = factor if abs(factor) > DUST else 0.0
    basis.cost[place], basis.surcharge[place], basis.lot_count[place] = cost, 0.0, basis.lot_count[-1]
    for lot in range(basis.lot_count[-1]):
        basis.lot_cell[place, lot], basis.lot_amount[place, lot] = basis.lot_cell[-1, lot], basis.lot_amount[-1, lot]
    work.pivots[0] += 1
