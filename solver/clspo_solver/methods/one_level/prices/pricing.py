"""Each item's cheapest schedule on its own, when hours have a price and no limit: a dynamic program over levels.

It is that of Wagner and Whitin (1958), with the levels of Florian and Klein (1971) for lots that have limits.
"""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.one_level.netted.costs import Record, stock_cost
from clspo_solver.methods.one_level.netted.netting import Model
from clspo_solver.methods.one_level.prices.levels import Levels
from clspo_solver.model.problem import Array, Indices
from clspo_solver.runtime.compiling import inlined, kernel, routine


class Scratch(NamedTuple):
    cheapest: Array
    """By period (one down) and level: the least cost of ending the period there."""
    queue: Indices
    unit_price: Array
    setup_price: Array


def scratch_for(model: Model, levels: Levels) -> Scratch:
    periods = model.cells.shape[1]
    most_levels = int(np.diff(levels.starts).max())
    table = np.empty((periods + 1, most_levels))
    return Scratch(table, np.empty(most_levels, np.int64), np.empty(periods), np.empty(periods))


@kernel
def plan_items(
    model: Model, levels: Levels, prices: Array, chosen: Indices, scratch: Scratch, lots: Array, values: Array
) -> None:
    """Fill in the chosen items' cheapest lots, and what they cost at these prices."""
    for index in range(len(chosen)):
        item = chosen[index]
        for period in range(lots.shape[1]):
            unit_price = model.cells[item, period].unit_cost
            setup_price = model.cells[item, period].setup_cost
            for position in range(model.items[item].first_step, model.items[item].end_step):
                step = model.steps[position]
                unit_price += step.unit_time * prices[step.resource, period]
                setup_price += step.setup_time * prices[step.resource, period]
            scratch.unit_price[period] = unit_price
            scratch.setup_price[period] = setup_price
        _fill_table(model, levels, item, scratch)
        values[item] = _trace_back(model, levels, item, scratch, lots)


@routine
def _fill_table(model: Model, levels: Levels, item: int, scratch: Scratch) -> None:
    level = levels.values[levels.starts[item] : levels.starts[item + 1]]
    noise = model.items[item].noise
    lowest = 0
    for state in range(len(level)):
        scratch.cheapest[0, state] = 0.0 if state == 0 else np.inf
    for period in range(model.cells.shape[1]):
        cell = model.cells[item, period]
        before = scratch.cheapest[period]
        after = scratch.cheapest[period + 1]
        lowest_before = lowest
        max_lot = levels.max_lot[item, period]
        while lowest < len(level) - 1 and level[lowest] < cell.floor - noise:
            after[lowest] = np.inf
            lowest += 1
        for state in range(lowest_before):
            after[state] = np.inf
        unit_price = scratch.unit_price[period]
        setup_price = scratch.setup_price[period]
        min_lot = max(levels.min_lot[item] - noise, 0.0)
        if max_lot == np.inf:
            source = lowest_before
            best = np.inf
            for state in range(lowest, len(level)):
                while source < state and level[source] <= level[state] - min_lot:
                    best = min(best, before[source] - unit_price * level[source])
                    source += 1
                made = best + unit_price * level[state] + setup_price
                after[state] = min(before[state], made) + stock_cost(cell, level[state], noise)
        else:
            _limited_period(cell, level, period, lowest_before, lowest, min_lot, max_lot + noise, noise, scratch)


@inlined
def _limited_period(
    cell: Record,
    level: Array,
    period: int,
    source: int,
    lowest: int,
    min_lot: float,
    max_lot: float,
    noise: float,
    scratch: Scratch,
) -> None:
    """With a largest lot, the best level to come from is the minimum of a sliding window."""
    before = scratch.cheapest[period]
    after = scratch.cheapest[period + 1]
    queue = scratch.queue
    unit_price = scratch.unit_price[period]
    head = 0
    tail = 0
    for state in range(lowest, len(level)):
        while source < state and level[source] <= level[state] - min_lot:
            value = before[source] - unit_price * level[source]
            while tail > head and before[queue[tail - 1]] - unit_price * level[queue[tail - 1]] >= value:
                tail -= 1
            queue[tail] = source
            tail += 1
            source += 1
        while tail > head and level[state] - level[queue[head]] > max_lot:
            head += 1
        cost = before[state]
        if tail > head and cell.max_lot > 0:
            lot = level[state] - level[queue[head]]
            cost = min(cost, before[queue[head]] + unit_price * lot + scratch.setup_price[period])
        after[state] = cost + stock_cost(cell, level[state], noise)


@routine
def _trace_back(model: Model, levels: Levels, item: int, scratch: Scratch, lots: Array) -> float:
    level = levels.values[levels.starts[item] : levels.starts[item + 1]]
    periods = lots.shape[1]
    noise = model.items[item].noise
    state = 0
    for other in range(len(level)):
        if scratch.cheapest[periods, other] < scratch.cheapest[periods, state]:
            state = other
    value: float = scratch.cheapest[periods, state]
    for period in range(periods - 1, -1, -1):
        before = scratch.cheapest[period]
        source = state
        best = before[state]
        max_lot = levels.max_lot[item, period]
        if best + stock_cost(model.cells[item, period], level[state], noise) > scratch.cheapest[period + 1, state]:
            for other in range(state - 1, -1, -1):
                lot = level[state] - level[other]
                if lot > max_lot + noise or (period and level[other] < model.cells[item, period - 1].floor - noise):
                    break
                cost = before[other] + scratch.unit_price[period] * lot + scratch.setup_price[period]
                if cost < best and lot >= levels.min_lot[item] - noise:
                    best = cost
                    source = other
        lots[item, period] = level[state] - level[source]
        state = source
    return value
