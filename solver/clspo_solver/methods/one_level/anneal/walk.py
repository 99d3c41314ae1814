"""The schedule that the annealer's random walk is at, and the one way in which it changes.

Every move rewrites a stretch of one item's lots. It is drafted in `draft`, costed from the cells that it touches, and
then committed or dropped.
"""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.one_level.netted.costs import hour_price, hours_cost, lot_cost, step_hours, stock_cost
from clspo_solver.methods.one_level.netted.netting import Model, Records
from clspo_solver.model.problem import Array, Indices
from clspo_solver.runtime.compiling import inlined, routine
from clspo_solver.runtime.random_numbers import RandomState, random_state

MOST_LINKS = 4
"""Of an ejection chain: a move and three counter-moves."""


class Walk(NamedTuple):
    lots: Array
    levels: Array
    usage: Records
    users: Indices
    """The positions of the routing steps, resource after resource."""
    user_starts: Indices
    window: Indices
    """The first period that this walk may change, and the one after its last. Other threads have the rest."""
    overloads: Indices
    """Rows of a resource and a period that was overloaded when last looked at."""
    overload_count: Indices
    """One number: how many of those rows are in use."""
    random: RandomState
    draft: Array
    """By link of a chain of moves, and period. After a commit it holds the lots that were replaced."""
    stretch: Indices
    """By link: the item, and the first and last period of its draft."""
    best_lots: Array
    best_value: Array
    """One number: the objective of `best_lots`, less the model's constant. Kept where the window is the horizon."""


def start_walk(model: Model, lots: Array, usage: Records, seed: np.random.Generator) -> Walk:
    users = np.argsort(model.steps["resource"], kind="stable").astype(np.int64)
    starts = np.searchsorted(model.steps["resource"][users], np.arange(len(model.hours) + 1)).astype(np.int64)
    window = np.array([0, lots.shape[1]], np.int64)
    random = random_state(seed)
    draft = np.zeros((MOST_LINKS, lots.shape[1]))
    stretch = np.zeros((MOST_LINKS, 3), np.int64)
    return Walk(
        lots=lots,
        levels=lots.cumsum(1),
        usage=usage,
        users=users,
        user_starts=starts,
        window=window,
        overloads=np.zeros((usage.size, 2), np.int64),
        overload_count=np.zeros(1, np.int64),
        random=random,
        draft=draft,
        stretch=stretch,
        best_lots=np.zeros_like(lots),
        best_value=np.array([np.inf]),
    )


@inlined
def level_before(walk: Walk, item: int, period: int) -> float:
    return float(walk.levels[item, period - 1]) if period else 0.0


@inlined
def open_draft(walk: Walk, link: int, item: int, first: int, last: int) -> None:
    walk.stretch[link, 0] = item
    walk.stretch[link, 1] = first
    walk.stretch[link, 2] = last
    for period in range(first, last + 1):
        walk.draft[link, period] = walk.lots[item, period]


@routine
def cost_draft(model: Model, walk: Walk, link: int) -> tuple[float, float]:
    """The change in the objective, infinite if the draft breaks a rule; and that change with hours at their prices."""
    item = walk.stretch[link, 0]
    first = walk.stretch[link, 1]
    last = walk.stretch[link, 2]
    rules = model.items[item]
    level = level_before(walk, item, first)
    item_change = 0.0
    hours_change = 0.0
    priced_hours = 0.0
    for period in range(first, last + 1):
        cell = model.cells[item, period]
        old = walk.lots[item, period]
        new = walk.draft[link, period]
        level += new
        if level < cell.floor - rules.noise:
            return np.inf, np.inf
        item_change += stock_cost(cell, level, rules.noise) - stock_cost(cell, walk.levels[item, period], rules.noise)
        if new == old:
            continue
        if new != 0 and (new < max(rules.min_lot - 1e-9, rules.noise) or new > cell.max_lot + 1e-9):
            return np.inf, np.inf
        item_change += lot_cost(cell, new, rules.noise) - lot_cost(cell, old, rules.noise)
        for position in range(rules.first_step, rules.end_step):
            step = model.steps[position]
            limits = model.hours[step.resource, period]
            used = walk.usage[step.resource, period]
            more = step_hours(step, new) - step_hours(step, old)
            hours_change += hours_cost(limits, used, used.load + more) - hours_cost(limits, used, used.load)
            priced_hours += more * hour_price(limits, used)
    return item_change + hours_change, item_change + priced_hours


@routine
def commit(model: Model, walk: Walk, link: int) -> None:
    """Swap the draft with the lots, so that committing again undoes it."""
    item = walk.stretch[link, 0]
    first = walk.stretch[link, 1]
    last = walk.stretch[link, 2]
    rules = model.items[item]
    level = level_before(walk, item, first)
    for period in range(first, last + 1):
        old = walk.lots[item, period]
        new = walk.draft[link, period]
        walk.lots[item, period] = new
        walk.draft[link, period] = old
        level += new
        # Only at the horizon's end can the last level change; elsewhere another thread may be reading it.
        if period < last or last == walk.lots.shape[1] - 1:
            walk.levels[item, period] = level
        if new != old:
            for position in range(rules.first_step, rules.end_step):
                step = model.steps[position]
                walk.usage[step.resource, period].load += step_hours(step, new) - step_hours(step, old)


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
