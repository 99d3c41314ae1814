"""The annealer's moves. Each drafts a change to one item, and says whether it found one to draft.

In a shift, the period after the horizon stands for "not made at all".
"""

import numpy as np

from clspo_solver.methods.one_level.anneal.walk import Walk, level_before, next_lot, open_draft, previous_lot
from clspo_solver.methods.one_level.netted.costs import below, chance
from clspo_solver.methods.one_level.netted.netting import Model
from clspo_solver.runtime.compiling import inlined, routine


@inlined
def hours_to_shed(model: Model, walk: Walk, resource: int, period: int) -> float:
    """Down to the next load at which hours get cheaper; 0 if they never do."""
    hours, load = model.hours[resource, period], walk.markets[resource, period].load
    if load - hours.room > hours.dust:
        return float(load - hours.room)
    return max(float(load - hours.regular), 0.0) if hours.premium > 0 else 0.0


@inlined
def hours_to_fill(model: Model, walk: Walk, resource: int, period: int) -> float:
    """Up to the next load at which hours get dearer."""
    hours, load = model.hours[resource, period], walk.markets[resource, period].load
    cheap = hours.premium > 0 and hours.regular - load > hours.dust
    return float((hours.regular if cheap else hours.room) - load)


@inlined
def to_corner(model: Model, walk: Walk, item: int, source: int, target: int) -> float:
    """How much can shift before the stock in some period runs out, meets its safety level, or stops being short."""
    nearest, dust, sign = np.inf, model.items[item].dust, 1.0 if source < target else -1.0
    for period in range(min(source, target), max(source, target)):
        cell, level = model.cells[item, period], walk.levels[item, period]
        if cell.need > cell.floor and sign * (level - cell.need) > dust:
            nearest = min(nearest, sign * (level - cell.need))
        if cell.safe > cell.floor and sign * (level - cell.safe) > dust:
            nearest = min(nearest, sign * (level - cell.safe))
    return nearest


@routine
def draft_shift(model: Model, walk: Walk, link: int, item: int, source: int, target: int, amount: float) -> bool:
    """Shift the legal amount that is nearest to this one."""
    rules, periods = model.items[item], walk.lots.shape[1]
    had = walk.lots[item, source] if source < periods else np.inf
    has = walk.lots[item, target] if target < periods else np.inf
    if rules.whole:
        amount = np.floor(amount + 1e-7) if below(walk.random, 2) else np.ceil(amount - 1e-7)
    most = min(had, model.cells[item, target].most - has) if target < periods else had
    for period in range(source, target):
        most = min(most, walk.levels[item, period] - model.cells[item, period].floor)
    amount = min(max(amount, rules.least - has), most)
    if had - amount < rules.dust:
        amount = had
    elif had - amount < rules.least:
        amount = had - rules.least
    if not rules.dust < amount < np.inf:
        return False
    open_draft(walk, link, item, min(source, target), min(max(source, target), periods - 1))
    if source < periods:
        walk.draft[link, source] = had - amount
    if target < periods:
        walk.draft[link, target] = has + amount
    return True


@routine
def draft_random_shift(model: Model, walk: Walk, item: int, period: int) -> bool:
    """Shift some of a lot to or from the item's neighbouring lot, or a period nearby."""
    random, periods, rules = walk.random, walk.lots.shape[1], model.items[item]
    kind = below(random, 8)
    if kind < 3:
        other = next_lot(walk, item, period)
    elif kind < 6:
        other = previous_lot(walk, item, period)
    else:
        reach = 1 + below(random, 2 if below(random, 3) else 2 * periods if kind == 6 else 8)
        other = min(period + reach, periods) if kind == 6 else period - reach
    if other < walk.window[0] or (other >= walk.window[1] and walk.window[1] < periods):
        return False
    source, target = (other, period) if other == periods and below(random, 2) else (period, other)
    kind = below(random, 8)
    amount = np.inf
    if kind < 4 and rules.end_step > rules.first_step:
        step = model.steps[rules.first_step + below(random, rules.end_step - rules.first_step)]
        if kind < 2 and source < periods:
            amount = hours_to_shed(model, walk, step.resource, source) / step.unit_time
        elif target < periods:
            setup_time = 0.0 if walk.lots[item, target] else step.setup_time
            amount = (hours_to_fill(model, walk, step.resource, target) - setup_time) / step.unit_time
        if not amount > 0:
            return False
    elif kind < 6:
        amount = to_corner(model, walk, item, source, target)
    elif kind == 6:
        amount = walk.lots[item, period] * chance(random) ** 4 + rules.whole
    if model.cells[item, period].change_cost > 0 and below(random, 2):
        if source < periods and (target == periods or below(random, 2)):
            amount = walk.lots[item, source] - model.cells[item, source].anchor
        else:
            amount = model.cells[item, target].anchor - walk.lots[item, target]
    return draft_shift(model, walk, 0, item, source, target, amount)


@routine
def draft_new_setups(model: Model, walk: Walk, item: int, period: int) -> bool:
    """Drop, move or add setups about this one, and size the lots from the one before it to the one after afresh."""
    random = walk.random
    before, following = previous_lot(walk, item, period), next_lot(walk, item, period)
    first, kind = max(before, walk.window[0]), below(random, 8)
    two_go = kind >= 6 and following < walk.window[1]
    end = next_lot(walk, item, following) if two_go else following
    last = min(end, walk.window[1] - 1)
    open_draft(walk, 0, item, first, last)
    draft = walk.draft[0]
    draft[period] = 0.0
    if two_go:
        draft[following] = 0.0
    span = end - before - 1
    if kind < 3:
        moved = period + (1 if below(random, 2) else -1) * (1 if below(random, 4) else 2)
        if not before < moved < end:
            return False
        draft[moved] = 1.0
    elif kind > 3:
        for _ in range(1 if kind == 6 else 2):
            draft[before + 1 + below(random, span)] = 1.0
    return _size_lots(model, walk, item, first, last, end)


@inlined
def _size_lots(model: Model, walk: Walk, item: int, first: int, last: int, end: int) -> bool:
    """Give each setup in the draft what lasts until the next. The level after the stretch stays as it is."""
    rules, draft, random = model.items[item], walk.draft[0], walk.random
    level, start = level_before(walk, item, first), -1
    keep_first, keep_last, meet = below(random, 4) == 0, below(random, 2) == 0, below(random, 4) > 0
    for period in range(first, end + 1):
        if period < end and draft[period] == 0:
            continue
        if start >= 0:
            cell = model.cells[item, period - 1]
            # Where lateness or a dip is allowed, the lot may also keep what the item has at that point now.
            wanted = max(cell.need, cell.safe) if meet else min(cell.need, walk.levels[item, period - 1])
            wanted = max(wanted, cell.floor)
            if period == end and (keep_last or last < end < walk.lots.shape[1]):
                wanted = walk.levels[item, end - 1]
            elif keep_first and start == first and walk.lots[item, first] > 0:
                wanted = max(cell.floor, walk.levels[item, first])
            lot = np.ceil(wanted - level) if rules.whole else wanted - level
            draft[start] = min(max(lot, rules.least), model.cells[item, start].most) if lot > rules.dust else 0.0
            level += draft[start]
        start = period
    if last == end:
        rest = walk.levels[item, last] - level
        draft[last] = rest if abs(rest) > rules.dust else 0.0
        return True
    return bool(end == walk.lots.shape[1] or abs(level - walk.levels[item, last]) < 1e-3 * rules.dust)
