"""The annealer's moves. Each drafts a change to one item, and says whether it found one to draft.

In a shift, the period after the horizon stands for "not made at all".
"""

import numpy as np

from clspo_solver.methods.one_level.anneal.walk import Walk, level_before, next_lot, open_draft, previous_lot
from clspo_solver.methods.one_level.netted.costs import is_overloaded
from clspo_solver.methods.one_level.netted.netting import Model
from clspo_solver.runtime.compiling import inlined, routine
from clspo_solver.runtime.random_numbers import one_in, random_below, random_share

BATCH_RANGE = 1.2
SETUP = 1.0
"""Marks a setup in a draft whose lot is yet to be sized."""


@inlined
def hours_to_shed(model: Model, walk: Walk, resource: int, period: int) -> float:
    """Down to the next load at which hours get cheaper; 0 if they never do."""
    hours = model.hours[resource, period]
    load = walk.usage[resource, period].load
    if is_overloaded(hours, load):
        return float(load - hours.limit)
    return max(float(load - hours.regular), 0.0) if hours.overtime_premium > 0 else 0.0


@inlined
def hours_to_fill(model: Model, walk: Walk, resource: int, period: int) -> float:
    """Up to the next load at which hours get dearer."""
    hours = model.hours[resource, period]
    load = walk.usage[resource, period].load
    has_regular_left = hours.overtime_premium > 0 and hours.regular - load > hours.noise
    return float((hours.regular if has_regular_left else hours.limit) - load)


@inlined
def is_batch(model: Model, item: int, period: int) -> bool:
    """Whether the lot limits are so close that a lot can only move whole, to a period with none."""
    return bool(model.cells[item, period].max_lot < BATCH_RANGE * model.items[item].min_lot)


@inlined
def to_corner(model: Model, walk: Walk, item: int, source: int, target: int) -> float:
    """How much can shift before the stock in some period runs out, meets its safety level, or stops being short."""
    nearest = np.inf
    noise = model.items[item].noise
    sign = 1.0 if source < target else -1.0
    for period in range(min(source, target), max(source, target)):
        cell = model.cells[item, period]
        level = walk.levels[item, period]
        if cell.due_level > cell.floor and sign * (level - cell.due_level) > noise:
            nearest = min(nearest, sign * (level - cell.due_level))
        if cell.safety_level > cell.floor and sign * (level - cell.safety_level) > noise:
            nearest = min(nearest, sign * (level - cell.safety_level))
    return nearest


@routine
def draft_shift(model: Model, walk: Walk, link: int, item: int, source: int, target: int, amount: float) -> bool:
    """Shift the legal amount that is nearest to this one."""
    rules = model.items[item]
    periods = walk.lots.shape[1]
    source_lot = walk.lots[item, source] if source < periods else np.inf
    target_lot = walk.lots[item, target] if target < periods else np.inf
    if rules.whole:
        amount = np.floor(amount + 1e-7) if random_below(walk.random, 2) else np.ceil(amount - 1e-7)
    most = min(source_lot, model.cells[item, target].max_lot - target_lot) if target < periods else source_lot
    for period in range(source, target):
        most = min(most, walk.levels[item, period] - model.cells[item, period].floor)
    amount = min(max(amount, rules.min_lot - target_lot), most)
    if source_lot - amount < rules.noise:
        amount = source_lot
    elif source_lot - amount < rules.min_lot:
        amount = source_lot - rules.min_lot
        if target_lot + amount < rules.min_lot and source_lot <= most:
            amount = source_lot
    if not rules.noise < amount < np.inf:
        return False
    open_draft(walk, link, item, min(source, target), min(max(source, target), periods - 1))
    if source < periods:
        walk.draft[link, source] = source_lot - amount
    if target < periods:
        walk.draft[link, target] = target_lot + amount
    return True


@routine
def draft_random_shift(model: Model, walk: Walk, item: int, period: int) -> bool:
    """Shift some of a lot to or from the item's neighbouring lot, or a period nearby."""
    random = walk.random
    periods = walk.lots.shape[1]
    rules = model.items[item]
    other = _other_period(model, walk, item, period)
    if other < walk.window[0] or (other >= walk.window[1] and walk.window[1] < periods):
        return False
    source, target = (other, period) if other == periods and random_below(random, 2) else (period, other)
    kind = random_below(random, 8)
    amount = np.inf  # all that may go
    if kind < 4 and rules.end_step > rules.first_step:
        step = model.steps[rules.first_step + random_below(random, rules.end_step - rules.first_step)]
        if kind < 2 and source < periods:  # what relieves the source
            amount = hours_to_shed(model, walk, step.resource, source) / step.unit_time
        elif target < periods:  # what fills the target
            setup_time = 0.0 if walk.lots[item, target] else step.setup_time
            amount = (hours_to_fill(model, walk, step.resource, target) - setup_time) / step.unit_time
        if not amount > 0:
            return False
    elif kind < 6:
        amount = to_corner(model, walk, item, source, target)
    elif kind == 6:  # any part, mostly a small one
        amount = walk.lots[item, period] * random_share(random) ** 4 + rules.whole
    if model.cells[item, period].change_cost > 0 and random_below(random, 2):  # back to a steady lot
        if source < periods and (target == periods or random_below(random, 2)):
            amount = walk.lots[item, source] - model.cells[item, source].steady_lot
        else:
            amount = model.cells[item, target].steady_lot - walk.lots[item, target]
    return draft_shift(model, walk, 0, item, source, target, amount)


@inlined
def _other_period(model: Model, walk: Walk, item: int, period: int) -> int:
    """Mostly that of the item's next or previous lot. Otherwise mostly one that is near."""
    random = walk.random
    periods = walk.lots.shape[1]
    kind = random_below(random, 8)
    if kind < 6 and is_batch(model, item, period) and not one_in(random, 4):
        kind = 6 + kind % 2
    if kind < 3:
        return next_lot(walk, item, period)
    if kind < 6:
        return previous_lot(walk, item, period)
    is_later = kind == 6
    reach = 2
    if one_in(random, 3):
        reach = 2 * periods if is_later else 8
    distance = 1 + random_below(random, reach)
    return int(min(period + distance, periods)) if is_later else period - distance


@routine
def draft_new_setups(model: Model, walk: Walk, item: int, period: int) -> bool:
    """Drop, move or add setups about this one, and size the lots from the one before it to the one after afresh."""
    random = walk.random
    before = previous_lot(walk, item, period)
    following = next_lot(walk, item, period)
    first = max(before, walk.window[0])
    kind = random_below(random, 8)  # 0 to 2 move the setup, 3 drops it, 4 and 5 split it, 6 and 7 redraw two
    two_go = kind >= 6 and following < walk.window[1]
    end = next_lot(walk, item, following) if two_go else following
    last = min(end, walk.window[1] - 1)
    open_draft(walk, 0, item, first, last)
    draft = walk.draft[0]
    draft[period] = 0.0
    if two_go:
        draft[following] = 0.0
    if kind < 3:
        direction = 1 if random_below(random, 2) else -1
        distance = 2 if one_in(random, 4) else 1
        moved = period + direction * distance
        if not before < moved < end:
            return False
        draft[moved] = SETUP
    elif kind > 3:
        for _ in range(1 if kind == 6 else 2):
            draft[before + 1 + random_below(random, end - before - 1)] = SETUP
    return _size_lots(model, walk, item, first, last, end)


@inlined
def _size_lots(model: Model, walk: Walk, item: int, first: int, last: int, end: int) -> bool:
    """Give each setup in the draft what lasts until the next. The level after the stretch stays as it is."""
    rules = model.items[item]
    draft = walk.draft[0]
    random = walk.random
    level = level_before(walk, item, first)
    start = -1
    keep_first = one_in(random, 4)
    keep_last = one_in(random, 2)
    meets_demand = not one_in(random, 4)
    for period in range(first, end + 1):
        if period < end and draft[period] == 0:
            continue
        if start >= 0:
            cell = model.cells[item, period - 1]
            # Where lateness or a dip is allowed, the lot may also keep what the item has at that point now.
            wanted = (
                max(cell.due_level, cell.safety_level)
                if meets_demand
                else min(cell.due_level, walk.levels[item, period - 1])
            )
            wanted = max(wanted, cell.floor)
            if period == end and (keep_last or last < end < walk.lots.shape[1]):
                wanted = walk.levels[item, end - 1]
            elif keep_first and start == first and walk.lots[item, first] > 0:
                wanted = max(cell.floor, walk.levels[item, first])
            lot = np.ceil(wanted - level) if rules.whole else wanted - level
            draft[start] = min(max(lot, rules.min_lot), model.cells[item, start].max_lot) if lot > rules.noise else 0.0
            level += draft[start]
        start = period
    if last == end:
        rest = walk.levels[item, last] - level
        draft[last] = rest if abs(rest) > rules.noise else 0.0
        return True
    return bool(end == walk.lots.shape[1] or abs(level - walk.levels[item, last]) < 1e-3 * rules.noise)
