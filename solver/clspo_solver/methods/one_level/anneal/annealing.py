"""The annealer's inner loop (Kirkpatrick, Gelatt and Vecchi 1983).

A move changes one item. If it would pay with hours at their prices, but does not at the present loads, other items make
counter-moves that even out the hours: an ejection chain (Glover 1996), kept or undone as a whole.
"""

import numpy as np

from clspo_solver.methods.one_level.anneal.moves import (
    draft_new_setups,
    draft_random_shift,
    draft_shift,
    hours_to_fill,
    hours_to_shed,
    is_batch,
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
from clspo_solver.methods.one_level.netted.costs import hour_price, hours_cost, step_hours
from clspo_solver.methods.one_level.netted.netting import Model
from clspo_solver.runtime.compiling import inlined, routine
from clspo_solver.runtime.random_numbers import RandomState, one_in, random_below, random_share

MOVES_PER_VISIT = 4
"""An item gets several moves in a row, while its rows are in the processor's cache."""
COUNTER_CANDIDATES = 6
"""How many items are tried for each counter-move."""
FOCUS_ONE_IN = 4
FOCUS_REACH = 4
"""While there is overload, one move in so many starts within so many periods of it (as in Minton et al. 1992)."""
HOPELESS = 20
"""A move that loses this many temperatures is not worth drawing a random number for."""


@inlined
def allowed_loss(random: RandomState, temperature: float) -> float:
    """Metropolis's rule, drawn beforehand: a loss passes with probability exp(-loss / temperature)."""
    return float(-temperature * np.log(random_share(random)))


@routine
def try_moves(model: Model, walk: Walk, temperature: float, moves: int, counter_share: float) -> float:
    """Try this many moves, with counter-moves for this share of the promising ones. Returns the total change."""
    random = walk.random
    first = walk.window[0]
    end = walk.window[1]
    visited = random_below(random, len(model.items))
    total = 0.0
    for move in range(moves):
        if move % MOVES_PER_VISIT == 0:
            visited = visited + 1 if visited + 1 < len(model.items) else 0
        item = visited
        period = first + random_below(random, end - first)
        if walk.overload_count[0] and one_in(random, FOCUS_ONE_IN):
            item, period = _at_an_overload(model, walk)
        if walk.lots[item, period] == 0:
            nearby = next_lot(walk, item, period) if random_below(random, 2) else previous_lot(walk, item, period)
            if first <= nearby < end:
                period = nearby
        if random_below(random, 2):
            drafted = draft_random_shift(model, walk, item, period)
        else:
            drafted = draft_new_setups(model, walk, item, period)
        if not drafted:
            continue
        change, priced_change = cost_draft(model, walk, 0)
        if min(change, priced_change) > HOPELESS * temperature:
            continue
        allowed = allowed_loss(random, temperature)
        if change < allowed:
            commit(model, walk, 0)
            total += change
        elif priced_change < allowed and random_share(random) < counter_share:
            total += _try_chain(model, walk, change, priced_change, allowed)
    return total


@inlined
def _at_an_overload(model: Model, walk: Walk) -> tuple[int, int]:
    """An item that uses an overloaded resource, and that period or one nearby, whose room it may need."""
    row = random_below(walk.random, walk.overload_count[0])
    resource = walk.overloads[row, 0]
    period = walk.overloads[row, 1]
    start = walk.user_starts[resource]
    user = walk.users[start + random_below(walk.random, walk.user_starts[resource + 1] - start)]
    if one_in(walk.random, 2):
        period += random_below(walk.random, 2 * FOCUS_REACH + 1) - FOCUS_REACH
    return model.steps[user].item, min(max(period, walk.window[0]), walk.window[1] - 1)


@routine
def _try_chain(model: Model, walk: Walk, change: float, priced_change: float, allowed: float) -> float:
    """Commit the draft, and let other items even out the hours that it moved. All is undone unless that pays."""
    commit(model, walk, 0)
    links = 1
    while links < MOST_LINKS and change >= allowed > priced_change:
        resource, period, too_full = _most_mispriced(model, walk, links)
        if resource < 0:
            break
        saving, counter_priced_change = _best_counter_move(model, walk, links, resource, period, too_full)
        if saving <= 0:
            break
        commit(model, walk, links)
        change -= saving
        priced_change += counter_priced_change
        links += 1
    if change < allowed:
        return change
    for link in range(links - 1, -1, -1):
        commit(model, walk, link)
    return 0.0


@inlined
def _most_mispriced(model: Model, walk: Walk, links: int) -> tuple[int, int, bool]:
    """Where the chain's hours cost most beyond their price: the resource, the period, and whether it is too full."""
    worst = 1e-12
    found = (-1, -1, False)
    for link in range(links):
        item = walk.stretch[link, 0]
        for period in range(walk.stretch[link, 1], walk.stretch[link, 2] + 1):
            new = walk.lots[item, period]
            old = walk.draft[link, period]
            if new == old:
                continue
            for position in range(model.items[item].first_step, model.items[item].end_step):
                step = model.steps[position]
                hours = model.hours[step.resource, period]
                used = walk.usage[step.resource, period]
                more = step_hours(step, new) - step_hours(step, old)
                mispricing = hours_cost(hours, used, used.load) - hours_cost(hours, used, used.load - more)
                mispricing -= more * hour_price(hours, used)
                if mispricing > worst:
                    worst = mispricing
                    found = (step.resource, period, more > 0)
    return found


@inlined
def _opposite_period(walk: Walk, link: int, period: int, too_full: bool) -> int:
    """Where a committed link made less, if this period is too full, or else more. -1 if nowhere."""
    item = walk.stretch[link, 0]
    for other in range(walk.stretch[link, 1], walk.stretch[link, 2] + 1):
        more = walk.lots[item, other] - walk.draft[link, other]
        if other != period and (more < 0 if too_full else more > 0):
            return other
    return -1


@inlined
def _hours_to_even_out(model: Model, walk: Walk, resource: int, period: int, too_full: bool) -> float:
    return hours_to_shed(model, walk, resource, period) if too_full else hours_to_fill(model, walk, resource, period)


@inlined
def _best_counter_move(
    model: Model, walk: Walk, link: int, resource: int, period: int, too_full: bool
) -> tuple[float, float]:
    """Draft the best shift out of this period, or into it. Returns what it saves, and its change at the prices."""
    start = walk.user_starts[resource]
    periods = walk.lots.shape[1]
    count = walk.user_starts[resource + 1] - start
    hours = _hours_to_even_out(model, walk, resource, period, too_full)
    best = 0.0
    best_priced_change = 0.0
    offset = random_below(walk.random, count)
    candidates_left = COUNTER_CANDIDATES
    best_item = best_first = best_last = 0
    best_first_lot = best_last_lot = 0.0
    for index in range(offset, offset + count):
        step = model.steps[walk.users[start + (index if index < count else index - count)]]
        item = step.item
        if item == walk.stretch[0, 0]:
            continue
        if not is_batch(model, item, period):
            if walk.lots[item, period] == 0:
                continue
            earlier = previous_lot(walk, item, period)
            later = next_lot(walk, item, period)
        else:
            # It cannot join another lot, so it trades places with the lot that moved.
            earlier = -1
            later = _opposite_period(walk, link - 1, period, too_full)
            if later < 0 or walk.lots[item, period if too_full else later] == 0:
                continue
        for other in (earlier, later):
            if other < walk.window[0] or walk.window[1] == other < periods:
                continue
            source, target = (period, other) if too_full else (other, period)
            amount = min(hours / step.unit_time, to_corner(model, walk, item, source, target))
            if other < periods and random_below(walk.random, 2):
                hours_there = _hours_to_even_out(model, walk, resource, other, not too_full)
                if hours_there > 1e-6:
                    amount = min(amount, hours_there / step.unit_time)
            if draft_shift(model, walk, link, item, source, target, amount):
                change, priced_change = cost_draft(model, walk, link)
                if change < best:
                    best = change
                    best_priced_change = priced_change
                    best_item = item
                    best_first = walk.stretch[link, 1]
                    best_last = walk.stretch[link, 2]
                    best_first_lot = walk.draft[link, best_first]
                    best_last_lot = walk.draft[link, best_last]
        candidates_left -= 1
        if not candidates_left:
            break
    if best < 0:
        open_draft(walk, link, best_item, best_first, best_last)
        walk.draft[link, best_first] = best_first_lot
        walk.draft[link, best_last] = best_last_lot
    return -best, best_priced_change
