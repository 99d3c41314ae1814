"""One slice of a cooling run: moves, and between them the temperature, the penalties and the best schedule."""

from typing import NamedTuple

import numpy as np

from clspo_solver.compiling import inlined, kernel
from clspo_solver.netting import Model
from clspo_solver.search.annealing import try_moves
from clspo_solver.search.costs import RIGID, lot_cost, settle_prices, stock_cost
from clspo_solver.search.walk import Walk


class Recipe(NamedTuple):
    """How a run goes as its progress rises from 0 to 1."""

    hot: float
    cold: float
    soft_until: float
    """Until then the hours' limits are rounded off, less and less, so that lots slip past each other."""
    softest: float
    hardest: float
    price_rate: float
    penalty: float
    rise: float
    fall: float
    answering: float
    answer_share: float
    steps: float
    """How many times in a run the penalties are adjusted."""


@inlined
def temperature_at(recipe: Recipe, progress: float) -> float:
    """Geometric cooling, and a plain descent at the very end."""
    return float(recipe.hot * (recipe.cold / recipe.hot) ** progress) if progress < 0.98 else 1e-9 * recipe.cold


@kernel
def cool(model: Model, walk: Walk, recipe: Recipe, start: float, end: float, moves: int) -> None:
    """Take the run from one progress to another in this many moves."""
    steps = max(int((end - start) * recipe.steps + 0.5), 1)
    pace = min((end - start) * recipe.steps / steps, 5.0)
    whole_horizon = walk.window[1] - walk.window[0] == walk.lots.shape[1]
    for step in range(steps):
        progress = start + (end - start) * (step + 0.5) / steps
        temperature = temperature_at(recipe, progress)
        _adjust_markets(model, walk, recipe, progress, pace)
        try_moves(model, walk, temperature, moves // steps + 1, int(recipe.answering), recipe.answer_share)
        if progress < recipe.soft_until:
            settle_prices(model, walk.markets, walk.window[0], walk.window[1], min(recipe.price_rate * pace, 0.5))
        if whole_horizon:
            _keep_if_best(model, walk)


@inlined
def _adjust_markets(model: Model, walk: Walk, recipe: Recipe, progress: float, pace: float) -> None:
    rise, fall = recipe.rise ** (pace if progress < 0.9 else 6 * pace), recipe.fall**pace
    closing = 1e4 ** max((progress - 0.92) / 0.08, 0.0)  # no run may end in overload
    soft = progress < recipe.soft_until
    stiffness = recipe.softest * (recipe.hardest / recipe.softest) ** (progress / recipe.soft_until) if soft else 0.0
    for resource in range(walk.markets.shape[0]):
        for period in range(walk.window[0], walk.window[1]):
            hours, market = model.hours[resource, period], walk.markets[resource, period]
            if market.load - hours.room > hours.dust:
                market.boost = market.boost if soft else min(market.boost * rise, 1e9)
            elif progress < 0.9:
                market.boost = max(market.boost * fall, 1.0)
            market.penalty = market.overload_price + recipe.penalty * market.hour_value * market.boost * closing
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
