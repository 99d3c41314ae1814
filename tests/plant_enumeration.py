"""The best schedule of a tiny whole plant, by trying every table of lots in every order.

Lots are in whole packs, and components follow their parents. No parent has a lot that could be a size smaller.
"""

import itertools
from functools import cache

import numpy as np

from plant_recomputation import (
    NOISE,
    changeovers_of,
    due_of,
    is_sequenced,
    item_of,
    item_ranks,
    line_ranks,
    load_of,
    pinned_lots,
    routing_of,
    stock_of,
    taken_of,
    ways_of,
)
from random_plants import whole_plant

MOST_TABLES = 20_000
SHAPES = ((2, 3), (3, 2), (3, 3), (2, 4), (4, 2))


class TooManyTablesError(Exception):
    pass


@cache
def enumerated_plant(seed):
    """A made-up plant that is small enough to enumerate, and its best rank."""
    for attempt in itertools.count():
        problem = whole_plant(100 * seed + attempt, *SHAPES[seed % len(SHAPES)], lines=1 + seed % 2)
        try:
            return problem, best_rank(problem)
        except TooManyTablesError:
            continue


def best_rank(problem):
    """Overload, lateness, shortfall, cost, waste, overtime and stock."""
    lots, ranks = pinned_lots(problem)[None], np.zeros((1, 7))
    fill = np.zeros((1, problem.stores, problem.periods))
    pinned_fill = fill.copy()
    for item in range(problem.items):
        source, lots = with_every_row(problem, item, lots)
        found = stock_of(problem, item, lots)
        is_kept = has_components(problem, item, lots, found) & ~has_needless_lot(problem, item, lots, found)
        ranks = (ranks[source] + item_ranks(problem, item, lots, found))[is_kept]
        space = problem.space[item] * (np.arange(problem.stores) == problem.store[item])[:, None]
        fill = (fill[source] + space * found.stock.clip(0)[:, None])[is_kept]
        pinned_fill += space * stock_of(problem, item, pinned_lots(problem)[None]).stock.clip(0)
        lots = lots[is_kept]
    fits = (fill <= np.maximum(problem.store_space, pinned_fill) + NOISE).all((1, 2))
    lots, ranks = lots[fits], ranks[fits]
    for line in range(problem.resources):
        ranks += best_order_ranks(problem, line, lots)
    ranks = ranks[np.isfinite(ranks).all(1)].round(9)
    return tuple(ranks[np.lexsort(ranks.T[::-1])[0]])


def sizes_of(problem, way, period, need):
    """The pinned lot, and then each legal lot up to the first that covers all that could be needed."""
    sizes, step = [pinned_lots(problem)[way, period]], problem.lot_multiple[way]
    if np.isnan(problem.firm[way, period]) and period + problem.lead_time[way] < problem.periods:
        for lot in itertools.count(step, step):
            if lot > problem.max_lot[way] or (
                len(sizes) > 1 and (sizes[-1] - sizes[0]) * (1 - problem.scrap[way]) >= need
            ):
                break
            if lot > sizes[0] and lot >= problem.min_lot[way]:
                sizes.append(lot)
    return sizes


def with_every_row(problem, item, lots):
    """Each table, with each choice of the item's lots whose run hours fit. Also the table that each came from."""
    need = sum(due_of(problem, item)) + max(-problem.opening_stock[item], 0) + problem.safety_stock[item].max()
    need += taken_of(problem, item, lots).sum(1).max()
    limit = problem.regular_hours + problem.overtime_limit
    source = np.arange(len(lots))
    for way, period in itertools.product(ways_of(problem, item), range(problem.periods)):
        sizes = sizes_of(problem, way, period, need)
        if len(lots) * len(sizes) > MOST_TABLES:
            raise TooManyTablesError
        source, lots = np.repeat(source, len(sizes)), np.repeat(lots, len(sizes), axis=0)
        lots[:, way, period] = np.resize(sizes, len(lots))
        is_over = lots[:, :, period] @ problem.unit_time.T > limit[:, period] + NOISE
        fits = (lots[:, way, period] == sizes[0]) | ~is_over[:, problem.unit_time[:, way] > 0].any(1)
        source, lots = source[fits], lots[fits]
    return source, lots


def has_components(problem, item, lots, found):
    parents = problem.components.way[problem.components.item == item]
    return ~(found.lacks & (lots > pinned_lots(problem))[:, parents].any(1)).any(1)


def has_needless_lot(problem, item, lots, found):
    """A smallest lot on a sequenced line may shorten a changeover, so it is tried, unless it uses up components."""
    needless = np.zeros(len(lots), bool)
    for way, period in itertools.product(ways_of(problem, item), range(problem.periods)):
        sizes = np.array(sizes_of(problem, way, period, lots[:, way, period].max()))
        size = np.searchsorted(sizes, lots[:, way, period])
        smaller = lots.copy()
        smaller[:, way, period] = sizes[(size - 1).clip(0)]
        then = stock_of(problem, item, smaller)
        is_same = (then.backlog + then.dip <= found.backlog + found.dip + NOISE).all(1)
        may_bridge = way not in problem.components.way and any(
            is_sequenced(problem, r) for r in routing_of(problem, way)
        )
        needless |= (size > may_bridge) & is_same & has_components(problem, item, smaller, then)
    return needless


def best_order_ranks(problem, line, lots):
    """By table: the line's part in the rank, in its best order. Infinite if more than the pins overload it."""
    pinned, load = pinned_lots(problem), load_of(problem, line, lots)
    limit = problem.regular_hours[line] + problem.overtime_limit[line] + NOISE
    if not is_sequenced(problem, line):
        is_legal = (load <= np.maximum(limit, load_of(problem, line, pinned[None]) + NOISE)).all(1)
        return np.where(is_legal[:, None], line_ranks(problem, line, load, 0), np.inf)
    on_line = np.array([line in routing_of(problem, way) for way in range(problem.ways)])[:, None]
    adds = ((lots > pinned) & on_line).any(1)
    patterns, pattern_of = np.unique((lots > 0) & on_line, axis=0, return_inverse=True)
    best = np.full((len(lots), 7), np.inf)
    for number, made in enumerate(patterns):
        tables = np.flatnonzero(pattern_of.ravel() == number)
        outcomes = set()
        for lists, is_made_ready in every_order(problem, line, made):
            hours, cost = changeovers_of(problem, line, lists)
            outcomes.add((tuple(hours), cost, is_made_ready))
        for hours, cost, is_made_ready in outcomes:
            total = load[tables] + hours
            is_legal = ~((total > limit) & (adds[tables] | is_made_ready)).any(1)
            ranks = line_ranks(problem, line, total, cost).round(9)
            first_difference = np.arange(len(tables)), (ranks != best[tables]).argmax(1)
            is_better = is_legal & (ranks[first_difference] < best[tables][first_difference])
            best[tables[is_better]] = ranks[is_better]
    return best


def every_order(problem, line, made):
    """Each period's lots in each order that keeps the pinned one, with the line made ready at each possible time."""
    periods = range(problem.periods)
    choices = []
    for period in periods:
        pinned = [way for way in problem.pinned_order.on(line, period) if made[way, period]]
        orders = itertools.permutations(np.flatnonzero(made[:, period]).tolist())
        choices.append([order for order in orders if [way for way in order if way in pinned] == pinned])
    busy = [period for period in periods if made[:, period].any()]
    times = [range(before, period + 1) for before, period in zip([0, *busy], busy, strict=False)]
    for runs in itertools.product(*choices):
        for when in itertools.product(*times) if problem.carry_over[line] else [busy]:
            ready = {early: runs[period][0] for early, period in zip(when, busy, strict=True) if early < period}
            lists = [[*runs[period], *([ready[period]] if period in ready else [])] for period in periods]
            yield lists, tuple(period in ready for period in periods)


def uses_up_components(problem, schedule):
    """Whether a parent has a lot that the enumeration leaves out."""
    lots = schedule.lots[None]
    parents = {item_of(problem, way) for way in problem.components.way}
    return any(has_needless_lot(problem, item, lots, stock_of(problem, item, lots))[0] for item in parents)
