"""One slice of a cooling run: moves, and between them the temperature, the penalties and the best schedule."""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.one_level.anneal.annealing import try_moves
from clspo_solver.methods.one_level.anneal.walk import Walk
from clspo_solver.methods.one_level.netted.costs import UNSMOOTHED, is_overloaded, lot_cost, stock_cost, update_prices
from clspo_solver.methods.one_level.netted.netting import Model
from clspo_solver.runtime.compiling import inlined, kernel

PRICE_RATE = 0.05
RISE = 1.05
FALL = 0.99
"""Of an overloaded period's penalty at each step, and of any other's. Quicker rates froze the search."""
PENALTIES_ONLY_RISE_FROM = 0.85
PENALTIES_SOAR_FROM = 0.93
DESCENT_FROM = 0.98
"""Points of a run's progress."""


class Cooling(NamedTuple):
    """A cooling schedule: how a run goes as its progress rises from 0 to 1."""

    hot: float
    cold: float
    """The first and the last temperature."""
    smooth_until: float
    """Until then the hours' limits are rounded off, less and less, so that lots slip past each other."""
    first_slope: float
    last_slope: float
    """Meanwhile the `price_slope` rises from the one multiple of its base to the other."""
    penalty: float
    """For overload at the start, in what an hour of a typical lot is worth."""
    focus_from: float
    """From this progress on, some moves are aimed at the overloaded periods."""
    steps: float
    """How many times in a run the penalties are adjusted."""
    counter_share: float
    """Of the promising moves, those that get counter-moves."""


@inlined
def temperature_at(cooling: Cooling, progress: float) -> float:
    """Geometric cooling, and a plain descent at the very end."""
    if progress >= DESCENT_FROM:
        return 1e-9 * cooling.cold
    return float(cooling.hot * (cooling.cold / cooling.hot) ** progress)


@inlined
def penalty_at(cooling: Cooling, progress: float) -> float:
    """Steep at the very end, so that the run does not finish in overload."""
    last_stretch = max((progress - PENALTIES_SOAR_FROM) / 0.07, 0.0)
    return float(cooling.penalty * 1e3**last_stretch)


@inlined
def next_penalty_factor(factor: float, overloaded: bool, progress: float, pace: float) -> float:
    """`pace` is how many steps this one stands for."""
    is_ending = progress >= PENALTIES_ONLY_RISE_FROM
    if overloaded:
        return float(min(factor * RISE ** (4 * pace if is_ending else pace), 1e6))
    return factor if is_ending else float(max(factor * FALL**pace, 1.0))


@kernel
def cool(model: Model, walk: Walk, cooling: Cooling, start: float, end: float, moves: int) -> None:
    """Take the run from one progress to another in this many moves."""
    # A step looks at every cell, which must not outweigh its moves.
    affordable = 10 * moves // (model.cells.size + model.hours.size)
    steps = max(min(int((end - start) * cooling.steps + 0.5), affordable), 1)
    pace = min((end - start) * cooling.steps / steps, 5.0)
    whole_horizon = walk.window[1] - walk.window[0] == walk.lots.shape[1]
    for step in range(steps):
        progress = start + (end - start) * (step + 0.5) / steps
        temperature = temperature_at(cooling, progress)
        _adjust_penalties(model, walk, cooling, progress, pace)
        try_moves(model, walk, temperature, moves // steps + 1, cooling.counter_share)
        if progress < cooling.smooth_until:
            update_prices(model, walk.usage, walk.window[0], walk.window[1], min(PRICE_RATE * pace, 0.5))
        if whole_horizon:
            _keep_if_best(model, walk)


@inlined
def _adjust_penalties(model: Model, walk: Walk, cooling: Cooling, progress: float, pace: float) -> None:
    is_smoothed = progress < cooling.smooth_until
    penalty = penalty_at(cooling, progress)
    walk.overload_count[0] = 0
    price_slope = (
        cooling.first_slope * (cooling.last_slope / cooling.first_slope) ** (progress / max(cooling.smooth_until, 1e-9))
        if is_smoothed
        else 0.0
    )
    for resource in range(walk.usage.shape[0]):
        for period in range(walk.window[0], walk.window[1]):
            hours = model.hours[resource, period]
            used = walk.usage[resource, period]
            if not is_smoothed:
                overloaded = is_overloaded(hours, used.load)
                used.penalty_factor = next_penalty_factor(used.penalty_factor, overloaded, progress, pace)
                if overloaded and progress >= cooling.focus_from:
                    walk.overloads[walk.overload_count[0], 0] = resource
                    walk.overloads[walk.overload_count[0], 1] = period
                    walk.overload_count[0] += 1
            used.penalty = used.overload_price + used.hour_value * used.penalty_factor * penalty
            used.price_slope = price_slope * used.base_price_slope if is_smoothed else UNSMOOTHED


@inlined
def _keep_if_best(model: Model, walk: Walk) -> None:
    value = 0.0
    for resource in range(walk.usage.shape[0]):
        for period in range(walk.usage.shape[1]):
            hours = model.hours[resource, period]
            load = walk.usage[resource, period].load
            if is_overloaded(hours, load):
                return
            value += hours.regular_cost * load + hours.overtime_premium * max(load - hours.regular, 0.0)
    for item in range(len(model.items)):
        for period in range(walk.lots.shape[1]):
            cell = model.cells[item, period]
            noise = model.items[item].noise
            value += stock_cost(cell, walk.levels[item, period], noise) + lot_cost(cell, walk.lots[item, period], noise)
    if value < walk.best_value[0]:
        walk.best_value[0] = value
        for item, period in np.ndindex(walk.lots.shape):
            walk.best_lots[item, period] = walk.lots[item, period]
