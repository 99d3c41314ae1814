"""One slice of a cooling run: moves, and between them the temperature, the penalties and the best schedule."""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.one_level.anneal.annealing import try_moves
from clspo_solver.methods.one_level.anneal.walk import Walk
from clspo_solver.methods.one_level.netted.costs import RIGID, lot_cost, settle_prices, stock_cost
from clspo_solver.methods.one_level.netted.netting import Model
from clspo_solver.runtime.compiling import inlined, kernel

SOFTEST, HARDEST = 1.0, 30.0
PRICE_RATE = 0.05
RISE, FALL = 1.05, 0.99
"""Of an overloaded period's penalty at each step, and of any other's. Quicker rates froze the search."""


class Recipe(NamedTuple):
    """How a run goes as its progress rises from 0 to 1."""

    hot: float
    cold: float
    soft_until: float
    """Until then the hours' limits are rounded off, less and less, so that lots slip past each other."""
    penalty: float
    """For overload at the start, in what an hour of a typical lot is worth."""
    steps: float
    """How many times in a run the penalties are adjusted."""
    answer_share: float
    """Of the promising moves, those that another item answers."""


@inlined
def temperature_at(recipe: Recipe, progress: float) -> float:
    """Geometric cooling, and a plain descent at the very end."""
    return float(recipe.hot * (recipe.cold / recipe.hot) ** progress) if progress < 0.98 else 1e-9 * recipe.cold


@inlined
def penalty_at(recipe: Recipe, progress: float) -> float:
    """Steep at the very end, so that the run does not finish in overload."""
    return float(recipe.penalty * 1e3 ** max((progress - 0.93) / 0.07, 0.0))


@inlined
def boosted(boost: float, is_overloaded: bool, progress: float, pace: float) -> float:
    if is_overloaded:
        return float(min(boost * RISE ** (pace if progress < 0.85 else 4 * pace), 1e6))
    return float(max(boost * FALL**pace, 1.0)) if progress < 0.85 else boost


@kernel
def cool(model: Model, walk: Walk, recipe: Recipe, start: float, end: float, moves: int) -> None:
    """Take the run from one progress to another in this many moves."""
    # A step looks at every cell, which must not outweigh its moves.
    affordable = 10 * moves // (model.cells.size + model.hours.size)
    steps = max(min(int((end - start) * recipe.steps + 0.5), affordable), 1)
    pace = min((end - start) * recipe.steps / steps, 5.0)
    whole_horizon = walk.window[1] - walk.window[0] == walk.lots.shape[1]
    for step in range(steps):
        progress = start + (end - start) * (step + 0.5) / steps
        temperature = temperature_at(recipe, progress)
        _adjust_markets(model, walk, recipe, progress, pace)
        try_moves(model, walk, temperature, moves // steps + 1, recipe.answer_share)
        if progress < recipe.soft_until:
            settle_prices(model, walk.markets, walk.window[0], walk.window[1], min(PRICE_RATE * pace, 0.5))
        if whole_horizon:
            _keep_if_best(model, walk)


@inlined
def _adjust_markets(model: Model, walk: Walk, recipe: Recipe, progress: float, pace: float) -> None:
    soft, penalty = progress < recipe.soft_until, penalty_at(recipe, progress)
    stiffness = SOFTEST * (HARDEST / SOFTEST) ** (progress / recipe.soft_until) if soft else 0.0
    for resource in range(walk.markets.shape[0]):
        for period in range(walk.window[0], walk.window[1]):
            hours, market = model.hours[resource, period], walk.markets[resource, period]
            if not soft:
                market.boost = boosted(market.boost, market.load - hours.room > hours.dust, progress, pace)
            market.penalty = market.overload_price + market.hour_value * market.boost * penalty
            market.stiffness = stiffness * market.base_stiffness if soft else RIGID


@inlined
def _keep_if_best(model: Model, walk: Walk) -> None:
    value = 0.0
    for resource in range(walk.markets.shape[0]):
        for period in range(walk.markets.shape[1]):
            hours, load = model.hours[resource, period], walk.markets[resource, period].load
            if load - hours.room > hours.dust:
                return
            value += hours.regular_cost * load + hours.premium * max(load - hours.regular, 0.0)
    for item in range(len(model.items)):
        for period in range(walk.lots.shape[1]):
            cell, dust = model.cells[item, period], model.items[item].dust
            value += stock_cost(cell, walk.levels[item, period], dust) + lot_cost(cell, walk.lots[item, period], dust)
    if value < walk.best_value[0]:
        walk.best_value[0] = value
        for item, period in np.ndindex(walk.lots.shape):
            walk.best_lots[item, period] = walk.lots[item, period]
