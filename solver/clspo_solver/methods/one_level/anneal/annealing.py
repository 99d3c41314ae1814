"""The annealer's inner loop: a move, and where it looks promising, other items' answers to it."""

import numpy as np

from clspo_solver.methods.one_level.anneal.moves import (
    draft_new_setups,
    draft_random_shift,
    draft_shift,
    hours_to_fill,
    hours_to_shed,
    to_corner,
)
from clspo_solver.methods.one_level.anneal.walk import (
    MOST_LINKS,
    Walk,
    commit,
    cost_draft,
    next_lot,
    open_draft,
    previous_lot,
)
from clspo_solver.methods.one_level.netted.costs import below, chance, hours_cost, step_hours
from clspo_solver.methods.one_level.netted.netting import Model
from clspo_solver.runtime.compiling import inlined, routine

MOVES_PER_VISIT = 4
ITEMS_ASKED = 6


@routine
def try_moves(model: Model, walk: Walk, temperature: float, moves: int, answer_share: float) -> float:
    """Try this many moves, this share of the promising ones with answers. Returns the change in the objective."""
    random, first, end = walk.random, walk.window[0], walk.window[1]
    item, total = below(random, len(model.items)), 0.0
    for move in range(moves):
        if move % MOVES_PER_VISIT == 0:
            item = item + 1 if item + 1 < len(model.items) else 0
        period = first + below(random, end - first)
        if walk.lots[item, period] == 0:
            nearby = next_lot(walk, item, period) if below(random, 2) else previous_lot(walk, item, period)
            if first <= nearby < end:
                period = nearby
        if below(random, 2):
            drafted = draft_random_shift(model, walk, item, period)
        else:
            drafted = draft_new_setups(model, walk, item, period)
        if not drafted:
            continue
        change, hope = cost_draft(model, walk, 0)
        if min(change, hope) > 20 * temperature:
            continue
        allowed = -temperature * np.log(chance(random))
        if change < allowed:
            commit(model, walk, 0)
            total += change
        elif hope < allowed and chance(random) < answer_share:
            total += _try_chain(model, walk, change, hope, allowed)
    return total


@routine
def _try_chain(model: Model, walk: Walk, change: float, hope: float, allowed: float) -> float:
    """Commit the draft, and let other items even out the hours that it upset. All is undone unless that pays."""
    commit(model, walk, 0)
    links = 1
    while links < MOST_LINKS and change >= allowed > hope:
        resource, period, too_full = _most_upset(model, walk, links)
        if resource < 0:
            break
        saving, more_hope = _best_answer(model, walk, links, resource, period, too_full)
        if saving <= 0:
            break
        commit(model, walk, links)
        change, hope, links = change - saving, hope + more_hope, links + 1
    if change < allowed:
        return change
    for link in range(links - 1, -1, -1):
        commit(model, walk, link)
    return 0.0


@inlined
def _most_upset(model: Model, walk: Walk, links: int) -> tuple[int, int, bool]:
    """Where the chain's hours cost most beyond their price: the resource, the period, and whether it is too full."""
    worst, found = 1e-12, (-1, -1, False)
    for link in range(links):
        item = walk.stretch[link, 0]
        for period in range(walk.stretch[link, 1], walk.stretch[link, 2] + 1):
            new, old = walk.lots[item, period], walk.draft[link, period]
            for position in range(model.items[item].first_step, model.items[item].end_step if new != old else 0):
                step = model.steps[position]
                hours, market = model.hours[step.resource, period], walk.markets[step.resource, period]
                more = step_hours(step, new) - step_hours(step, old)
                upset = hours_cost(hours, market, market.load) - hours_cost(hours, market, market.load - more)
                upset -= more * (hours.regular_cost + market.overtime_price + market.overload_price)
                if upset > worst:
                    worst, found = upset, (step.resource, period, more > 0)
    return found


@inlined
def _best_answer(
    model: Model, walk: Walk, link: int, resource: int, period: int, too_full: bool
) -> tuple[float, float]:
    """Draft the best shift out of this period, or into it. Returns what it saves, and its change at the prices."""
    start, periods = walk.user_starts[resource], walk.lots.shape[1]
    count = walk.user_starts[resource + 1] - start
    hours = hours_to_shed(model, walk, resource, period) if too_full else hours_to_fill(model, walk, resource, period)
    best, best_hope, offset = 0.0, 0.0, below(walk.random, count)
    to_ask = ITEMS_ASKED
    best_item = best_first = best_last = 0
    best_first_lot = best_last_lot = 0.0
    for index in range(offset, offset + count):
        step = model.steps[walk.users[start + (index if index < count else index - count)]]
        item = step.item
        if walk.lots[item, period] == 0 or item == walk.stretch[0, 0]:
            continue
        for side in range(2):
            other = next_lot(walk, item, period) if side else previous_lot(walk, item, period)
            if other < walk.window[0] or walk.window[1] == other < periods:
                continue
            source, target = (period, other) if too_full else (other, period)
            amount = min(hours / step.unit_time, to_corner(model, walk, item, source, target))
            if other < periods and below(walk.random, 2):
                there = (
                    hours_to_fill(model, walk, resource, other)
                    if too_full
                    else hours_to_shed(model, walk, resource, other)
                )
                amount = min(amount, there / step.unit_time) if there > 1e-6 else amount
            if draft_shift(model, walk, link, item, source, target, amount):
                change, hope = cost_draft(model, walk, link)
                if change < best:
                    best, best_hope = change, hope
                    best_item, best_first, best_last = item, walk.stretch[link, 1], walk.stretch[link, 2]
                    best_first_lot, best_last_lot = walk.draft[link, best_first], walk.draft[link, best_last]
        to_ask -= 1
        if not to_ask:
            break
    if best < 0:
        open_draft(walk, link, best_item, best_first, best_last)
        walk.draft[link, best_first], walk.draft[link, best_last] = best_first_lot, best_last_lot
    return -best, best_hope
