"""Each item's cheapest schedule on its own, when hours have a price and no limit: a dynamic program over levels."""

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
    periods, most_levels = model.cells.shape[1], int(np.diff(levels.starts).max())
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
            unit_price, setup_price = model.cells[item, period].unit_cost, model.cells[item, period].setup_cost
            for position in range(model.items[item].first_step, model.items[item].end_step):
                step = model.steps[position]
                unit_price += step.unit_time * prices[step.resource, period]
                setup_price += step.setup_time * prices[step.resource, period]
            scratch.unit_price[period], scratch.setup_price[period] = unit_price, setup_price
        _fill_table(model, levels, item, scratch)
        values[item] = _trace_back(model, levels, item, scratch, lots)


@routine
def _fill_table(model: Model, levels: Levels, item: int, scratch: Scratch) -> None:
    level = levels.values[levels.starts[item] : levels.starts[item + 1]]
    dust, lowest = model.items[item].dust, 0
    for state in range(len(level)):
        scratch.cheapest[0, state] = 0.0 if state == 0 else np.inf
    for period in range(model.cells.shape[1]):
        cell, before, after = model.cells[item, period], scratch.cheapest[period], scratch.cheapest[period + 1]
        lowest_before, most = lowest, levels.most[item, period]
        while lowest < len(level) - 1 and level[lowest] < cell.floor - dust:
            after[lowest] = np.inf
            lowest += 1
        for state in range(lowest_before):
            after[state] = np.inf
        unit_price, setup_price = scratch.unit_price[period], scratch.setup_price[period]
        least = max(levels.least[item] - dust, 0.0)
        if most == np.inf:
            source, best = lowest_before, np.inf
            for state in range(lowest, len(level)):
                while source < state and level[source] <= level[state] - least:
                    best = min(best, before[source] - unit_price * level[source])
                    source += 1
                made = best + unit_price * level[state] + setup_price
                after[state] = min(before[state], made) + stock_cost(cell, level[state], dust)
        else:
            _limited_period(cell, level, period, lowest_before, lowest, least, most + dust, dust, scratch)


@inlined
def _limited_period(
    cell: Record,
    level: Array,
    period: int,
    source: int,
    lowest: int,
    least: float,
    most: float,
    dust: float,
    scratch: Scratch,
) -> None:
    """With a largest lot, the best level to come from is the minimum of a sliding window."""
    before, after, queue = scratch.cheapest[period], scratch.cheapest[period + 1], scratch.queue
    unit_price, head, tail = scratch.unit_price[period], 0, 0
    for state in range(lowest, len(level)):
        while source < state and level[source] <= level[state] - least:
            value = before[source] - unit_price * level[source]
            while tail > head and before[queue[tail - 1]] - unit_price * level[queue[tail - 1]] >= value:
                tail -= 1
            queue[tail] = source
            tail += 1
            source += 1
        while tail > head and level[state] - level[queue[head]] > most:
            head += 1
        cost = before[state]
        if tail > head and cell.most > 0:
            lot = level[state] - level[queue[head]]
            cost = min(cost, before[queue[head]] + unit_price * lot + scratch.setup_price[period])
        after[state] = cost + stock_cost(cell, level[state], dust)


@routine
def _trace_back(model: Model, levels: Levels, item: int, scratch: Scratch, lots: Array) -> float:
    level = levels.values[levels.starts[item] : levels.starts[item + 1]]
    periods, dust, state = lots.shape[1], model.items[item].dust, 0
    for other in range(len(level)):
        if scratch.cheapest[periods, other] < scratch.cheapest[periods, state]:
            state = other
    value: float = scratch.cheapest[periods, state]
    for period in range(periods - 1, -1, -1):
        before, source = scratch.cheapest[period], state
        best, most = before[state], levels.most[item, period]
        if best + stock_cost(model.cells[item, period], level[state], dust) > scratch.cheapest[period + 1, state]:
            for other in range(state - 1, -1, -1):
                lot = level[state] - level[other]
                if lot > most + dust or (period and level[other] < model.cells[item, period - 1].floor - dust):
                    break
                cost = before[other] + scratch.unit_price[period] * lot + scratch.setup_price[period]
                if cost < best and lot >= levels.least[item] - dust:
                    best, source = cost, other
        lots[item, period] = level[state] - level[source]
        state = source
    return value
