"""Each item's cheapest plan at given prices, by a dynamic program over its levels."""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.plant.bound.echelons import Levels
from clspo_solver.model.arrays import NONE, Array, Indices, Mask
from clspo_solver.runtime.compiling import kernel, routine

NOT_SET_UP, SET_UP = 0, 1


class Ways(NamedTuple):
    """The ways of each item."""

    rows: Indices
    starts: Indices
    lead_time: Indices
    carried: Indices
    """By item: the way whose setup the program carries from period to period, or NONE."""
    starts_set_up: Mask
    """By item."""


class ItemPrices(NamedTuple):
    unit: Array
    """By way and period, per good unit."""
    lot: Array
    """By way and period. Infinite where no lot can be chosen."""
    changeover: Array
    """By item and period, for its carried way."""
    carrying: Array
    """By item and period: for beginning the period with the carried way set up."""
    surplus: Array
    shortage: Array
    tolerance: Array
    """By item: how far below its floor a level may be."""


class ItemPlans(NamedTuple):
    good_units: Array
    """By way, in the period in which they are started."""
    level: Array
    changes_over: Mask
    is_carried: Mask
    value: Array


class Scratch(NamedTuple):
    """By setup state and level; the steps back also by period."""

    before: Array
    now: Array
    level_before: np.ndarray
    state_before: np.ndarray
    way: np.ndarray
    fell_from: np.ndarray

    @classmethod
    def of(cls, levels: Levels) -> "Scratch":
        most, periods = int(np.diff(levels.starts).max()), levels.floor.shape[1]
        steps = (np.zeros((periods, 2, most), np.int32) for _ in range(4))
        return cls(np.zeros((2, most)), np.zeros((2, most)), *steps)


@kernel
def plan_items(
    first: int, end: int, levels: Levels, ways: Ways, prices: ItemPrices, scratch: Scratch, plans: ItemPlans
) -> None:
    periods = levels.floor.shape[1]
    for item in range(first, end):
        values = levels.values[levels.starts[item] : levels.starts[item + 1]]
        count, carried = len(values), ways.carried[item]
        lowest = 0
        for k in range(count):
            scratch.before[NOT_SET_UP, k] = 0.0 if values[k] == 0 else np.inf
            scratch.before[SET_UP, k] = np.inf
            if values[k] == 0:
                lowest = k
        if carried != NONE and ways.starts_set_up[item]:
            scratch.before[SET_UP, lowest] = prices.carrying[item, 0]
        for period in range(periods):
            states = 2 if carried != NONE else 1
            for state in range(states):
                _arrive(item, period, state, lowest, values, ways, prices, scratch)
            lowest = _close(item, period, states, lowest, values, levels, prices, scratch)
        _trace_back(item, lowest, values, ways, scratch, plans)


@routine
def _arrive(
    item: int, period: int, state: int, lowest: int, values: Array, ways: Ways, prices: ItemPrices, scratch: Scratch
) -> None:
    """The cheapest way to each level, ending in this setup state. A state belongs to the period of the lot's start."""
    periods, carried = prices.lot.shape[1], ways.carried[item]
    now = scratch.now[state]
    for k in range(lowest, len(values)):
        now[k] = np.inf
    changeover = carrying = 0.0
    if carried != NONE and period >= ways.lead_time[carried]:
        start = period - ways.lead_time[carried]
        changeover = prices.changeover[item, start]
        carrying = prices.carrying[item, start + 1] if start + 1 < periods else 0.0
    elif carried != NONE:
        changeover = np.inf
    for state_before in range(2 if carried != NONE else 1):
        before = scratch.before[state_before]
        for option in range(ways.starts[item] - 1, ways.starts[item + 1]):
            way = ways.rows[option] if option >= ways.starts[item] else NONE
            needs_setup = state == SET_UP or (way != NONE and way == carried)
            if state_before == SET_UP and not needs_setup:
                continue  # it would not have paid for carrying
            fixed = carrying if state == SET_UP else 0.0
            if needs_setup and state_before == NOT_SET_UP:
                fixed += changeover
            if way == NONE:
                for k in range(lowest, len(values)):
                    if before[k] + fixed < now[k]:
                        now[k] = before[k] + fixed
                        _note(scratch, period, state, k, k, state_before, NONE)
                continue
            start = period - ways.lead_time[way]
            if start < 0 or fixed + prices.lot[way, start] == np.inf:
                continue
            fixed += prices.lot[way, start]
            unit, cheapest, source = prices.unit[way, start], np.inf, lowest
            for k in range(lowest + 1, len(values)):
                if before[k - 1] < cheapest:
                    cheapest, source = before[k - 1], k - 1
                cheapest += unit * (values[k] - values[k - 1])
                if cheapest + fixed < now[k]:
                    now[k] = cheapest + fixed
                    _note(scratch, period, state, k, source, state_before, way)


@routine
def _note(scratch: Scratch, period: int, state: int, k: int, source: int, state_before: int, way: int) -> None:
    scratch.level_before[period, state, k] = source
    scratch.state_before[period, state, k] = state_before
    scratch.way[period, state, k] = way


@routine
def _close(
    item: int,
    period: int,
    states: int,
    lowest: int,
    values: Array,
    levels: Levels,
    prices: ItemPrices,
    scratch: Scratch,
) -> int:
    """Let the level fall where it may, and charge its stock. Returns the lowest level that is now possible."""
    floor, target = levels.floor[item, period] - prices.tolerance[item], levels.target[item, period]
    may_fall = levels.may_fall[item, period]
    surplus, shortage = prices.surplus[item, period], prices.shortage[item, period]
    new_lowest = 0 if may_fall else lowest
    while new_lowest < len(values) - 1 and values[new_lowest] < floor:
        new_lowest += 1
    for state in range(states):
        cheapest, source = np.inf, len(values) - 1
        for k in range(len(values) - 1, new_lowest - 1, -1):
            if k >= lowest and (not may_fall or scratch.now[state, k] <= cheapest):
                cheapest, source = scratch.now[state, k], k
            scratch.fell_from[period, state, k] = source
            stock = values[k] - target
            scratch.before[state, k] = cheapest + (surplus * stock if stock > 0 else -shortage * stock)
    return new_lowest


@routine
def _trace_back(item: int, lowest: int, values: Array, ways: Ways, scratch: Scratch, plans: ItemPlans) -> None:
    k, state, carried = lowest, NOT_SET_UP, ways.carried[item]
    for other in range(lowest, len(values)):
        if scratch.before[NOT_SET_UP, other] < scratch.before[NOT_SET_UP, k]:
            k = other
    plans.value[item] = scratch.before[NOT_SET_UP, k]
    if plans.value[item] == np.inf:
        return
    for period in range(plans.level.shape[1] - 1, -1, -1):
        plans.level[item, period] = values[k]
        k = scratch.fell_from[period, state, k]
        way, source = scratch.way[period, state, k], scratch.level_before[period, state, k]
        state_before = scratch.state_before[period, state, k]
        if way != NONE:
            plans.good_units[way, period - ways.lead_time[way]] = values[k] - values[source]
        if carried != NONE and period >= ways.lead_time[carried]:
            start = period - ways.lead_time[carried]
            plans.is_carried[item, start] = state_before == SET_UP
            plans.changes_over[item, start] = state_before == NOT_SET_UP and (state == SET_UP or way == carried)
        k, state = source, state_before
