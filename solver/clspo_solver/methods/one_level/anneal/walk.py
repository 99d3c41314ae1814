"""The schedule that the annealer is at, and the one way in which it changes.

Every move rewrites a stretch of one item's lots. It is drafted in `draft`, costed from the cells that it touches, and
then committed or dropped.
"""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.one_level.netted.costs import RandomState, hours_cost, lot_cost, step_hours, stock_cost
from clspo_solver.methods.one_level.netted.netting import Model, Records
from clspo_solver.model.problem import Array, Indices
from clspo_solver.runtime.compiling import inlined, routine

MOST_LINKS = 4


class Walk(NamedTuple):
    lots: Array
    levels: Array
    markets: Records
    users: Indices
    """The positions of the routing steps, resource after resource."""
    user_starts: Indices
    window: Indices
    """The first period that this walk may change, and the one after its last. Other threads have the rest."""
    random: RandomState
    draft: Array
    """By link of a chain of moves, and period. After a commit it holds the lots that were replaced."""
    stretch: Indices
    """By link: the item, and the first and last period of its draft."""
    best_lots: Array
    best_value: Array
    """One number: the objective of `best_lots`, less the model's constant. Kept where the window is the horizon."""


def start_walk(model: Model, lots: Array, markets: Records, seed: np.random.Generator) -> Walk:
    users = np.argsort(model.steps["resource"], kind="stable").astype(np.int64)
    starts = np.searchsorted(model.steps["resource"][users], np.arange(len(model.hours) + 1)).astype(np.int64)
    window = np.array([0, lots.shape[1]], np.int64)
    random = seed.integers(2**63, size=16, dtype=np.uint64)  # a cache line to itself
    draft, stretch = np.zeros((MOST_LINKS, lots.shape[1])), np.zeros((MOST_LINKS, 3), np.int64)
    best = np.zeros_like(lots), np.array([np.inf])
    return Walk(lots, lots.cumsum(1), markets, users, starts, window, random, draft, stretch, *best)


@inlined
def level_before(walk: Walk, item: int, period: int) -> float:
    return float(walk.levels[item, period - 1]) if period else 0.0


@inlined
def open_draft(walk: Walk, link: int, item: int, first: int, last: int) -> None:
    walk.stretch[link, 0], walk.stretch[link, 1], walk.stretch[link, 2] = item, first, last
    for period in range(first, last + 1):
        walk.draft[link, period] = walk.lots[item, period]


@routine
def cost_draft(model: Model, walk: Walk, link: int) -> tuple[float, float]:
    """The change in the objective, infinite if the draft breaks a rule; and that change with hours at their prices."""
    item, first, last = walk.stretch[link, 0], walk.stretch[link, 1], walk.stretch[link, 2]
    rules, level = model.items[item], level_before(walk, item, first)
    own = hours = priced = 0.0
    for period in range(first, last + 1):
        cell, old, new = model.cells[item, period], walk.lots[item, period], walk.draft[link, period]
        level += new
        if level < cell.floor - rules.dust:
            return np.inf, np.inf
        own += stock_cost(cell, level, rules.dust) - stock_cost(cell, walk.levels[item, period], rules.dust)
        if new == old:
            continue
        if new != 0 and (new < max(rules.least - 1e-9, rules.dust) or new > cell.most + 1e-9):
            return np.inf, np.inf
        own += lot_cost(cell, new, rules.dust) - lot_cost(cell, old, rules.dust)
        for position in range(rules.first_step, rules.end_step):
            step = model.steps[position]
            limits, market = model.hours[step.resource, period], walk.markets[step.resource, period]
            more = step_hours(step, new) - step_hours(step, old)
            hours += hours_cost(limits, market, market.load + more) - hours_cost(limits, market, market.load)
            priced += more * (limits.regular_cost + market.overtime_price + market.overload_price)
    return own + hours, own + priced


@routine
def commit(model: Model, walk: Walk, link: int) -> None:
    """Swap the draft with the lots, so that committing again undoes it."""
    item, first, last = walk.stretch[link, 0], walk.stretch[link, 1], walk.stretch[link, 2]
    rules, level = model.items[item], level_before(walk, item, first)
    for period in range(first, last + 1):
        old, new = walk.lots[item, period], walk.draft[link, period]
        walk.lots[item, period], walk.draft[link, period] = new, old
        level += new
        # Only at the horizon's end can the last level change; elsewhere another thread may be reading it.
        if period < last or last == walk.lots.shape[1] - 1:
            walk.levels[item, period] = level
        if new != old:
            for position in range(rules.first_step, rules.end_step):
                step = model.steps[position]
                walk.markets[step.resource, period].load += step_hours(step, new) - step_hours(step, old)


@inlined
def next_lot(walk: Walk, item: int, period: int) -> int:
    """The end of the window if there is none."""
    period += 1
    while period < walk.window[1] and walk.lots[item, period] == 0:
        period += 1
    return period


@inlined
def previous_lot(walk: Walk, item: int, period: int) -> int:
    """The period before the window if there is none."""
    period -= 1
    while period >= walk.window[0] and walk.lots[item, period] == 0:
        period -= 1
    return period
