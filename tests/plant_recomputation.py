"""A whole plant's figures from its input fields alone, batch by batch. It shares no arithmetic with the solver.

Each function takes a stack of tables of lots, by way and period, so that the enumeration can use it too.
"""

from types import SimpleNamespace

import numpy as np

NOISE = 1e-6


def item_of(problem, way):
    return way if way < problem.items else problem.alternative_of[way - problem.items]


def ways_of(problem, item):
    return [way for way in range(problem.ways) if item_of(problem, way) == item]


def routing_of(problem, way):
    return problem.routing.resource[problem.routing.way == way].tolist()


def is_sequenced(problem, line):
    return problem.carry_over[line] or line in problem.changeovers.resource


def pinned_lots(problem):
    return np.where(np.isnan(problem.firm), problem.at_least, problem.firm)


def due_of(problem, item):
    back, ahead, fence = problem.forecast
    orders, periods = problem.orders[item], range(problem.periods)
    forecast = (problem.demand[item] - orders).clip(0)
    for period in periods:
        extra = max(orders[period] - problem.demand[item, period], 0)
        for other in [*range(period - 1, period - back - 1, -1), *range(period + 1, period + ahead + 1)]:
            if other in periods:
                consumed = min(extra, forecast[other])
                forecast[other] -= consumed
                extra -= consumed
    return [orders[t] + (t >= fence) * forecast[t] + (t == 0) * problem.overdue[item] for t in periods]


def volume_of(problem, item):
    volume = sum(due_of(problem, item)) + max(-problem.opening_stock[item], 0) + problem.safety_stock[item].max()
    per_unit = {}
    for way, part, quantity in zip(*problem.components, strict=True):
        if part == item:
            parent = item_of(problem, way)
            per_unit[parent] = max(per_unit.get(parent, 0), quantity / (1 - problem.scrap[way]))
    return volume + sum(quantity * volume_of(problem, parent) for parent, quantity in per_unit.items())


def taken_of(problem, item, lots):
    uses = zip(*problem.components, strict=True)
    return sum((quantity * lots[:, way] for way, part, quantity in uses if part == item), np.zeros(lots[:, 0].shape))


def stock_of(problem, item, lots):
    """By table and period: the stock, what expires, and whether parents took more than was on hand."""
    periods, life = problem.periods, problem.shelf_life[item]
    batches = np.zeros((len(lots), periods + 1))  # by their last period; the last column outlives the horizon
    left = max(problem.opening_stock[item], 0)
    for period in range(periods + 1):
        ends_now = period == periods or period >= life - 1
        batches[:, period] = left if ends_now else min(left, problem.expiring[item, period])
        left -= batches[0, period]
    owed = np.full(len(lots), max(-problem.opening_stock[item], 0.0))
    taken, due = taken_of(problem, item, lots), due_of(problem, item)
    found = SimpleNamespace(
        stock=np.zeros(taken.shape), expired=np.zeros(taken.shape), lacks=np.zeros(taken.shape, bool)
    )
    for period in range(periods):
        arriving = problem.receipts[item, period] + sum(
            lots[:, way, period - problem.lead_time[way]] * (1 - problem.scrap[way])
            for way in ways_of(problem, item)
            if period >= problem.lead_time[way]
        )
        batches[:, int(min(period + life, periods))] += arriving
        found.lacks[:, period] = taken[:, period] > batches.sum(1) + NOISE
        owed = owed + due[period] + taken[:, period]
        for batch in batches.T:
            served = np.minimum(batch, owed)
            batch -= served
            owed = owed - served
        found.expired[:, period] = batches[:, period]
        batches[:, period] = 0
        found.stock[:, period] = batches.sum(1) - owed
    found.backlog = np.where(found.stock < -NOISE, -found.stock, 0)
    short = problem.safety_stock[item] - found.stock
    found.dip = np.where((problem.safety_stock[item] > 0) & (short > NOISE), short, 0)
    return found


def item_ranks(problem, item, lots, found):
    """By table: the item's part in overload, lateness, shortfall, cost, waste, overtime and stock."""
    weight = problem.priority[item] * problem.periods / (volume_of(problem, item) or 1)
    late_cost, shortfall_cost = problem.late_cost[item], problem.shortfall_cost[item]
    held, backlog, dip, waste = found.stock.clip(0), found.backlog.sum(1), found.dip.sum(1), found.expired.sum(1)
    cost = held @ problem.holding_cost[item] + problem.waste_cost[item] * waste
    cost += np.nan_to_num(late_cost) * backlog + np.nan_to_num(shortfall_cost) * dip
    for way in ways_of(problem, item):
        cost += lots[:, way] @ problem.unit_cost[way]
        if not any(is_sequenced(problem, line) for line in routing_of(problem, way)[:1]):
            cost += (lots[:, way] > 0) @ problem.setup_cost[way]
    late = weight * (backlog if np.isnan(late_cost) else found.backlog[:, -1])
    nothing = np.zeros(len(lots))
    return np.column_stack([nothing, late, weight * dip * np.isnan(shortfall_cost), cost, waste, nothing, held.sum(1)])


def changeovers_of(problem, line, lists):
    """A sequenced line's changeover hours by period, and their cost, from each period's list of ways."""
    family = [row if own < 0 else own for row, own in enumerate(problem.family)]
    rows = zip(*problem.changeovers, strict=True)
    table = {(before, after): (time, cost) for row, before, after, time, cost in rows if row == line}
    hours, total, last = np.zeros(problem.periods), 0.0, problem.set_up_for[line]
    for period, ways in enumerate(lists):
        last = last if problem.carry_over[line] else -1
        for way in ways:
            item = item_of(problem, way)
            time, cost = table.get((family[last] if last >= 0 else None, family[item]), (np.nan, np.nan))
            if item != last:
                hours[period] += problem.setup_time[line, way] if np.isnan(time) else time
                own_cost = problem.setup_cost[way, period] * (routing_of(problem, way)[0] == line)
                total += own_cost if np.isnan(cost) else cost
            last = item
    return hours, total


def load_of(problem, line, lots):
    """By table and period: the hours, other than a sequenced line's changeovers."""
    setups = 0 if is_sequenced(problem, line) else problem.setup_time[line] @ (lots > 0)
    return problem.unit_time[line] @ lots + setups


def line_ranks(problem, line, load, changeover_cost):
    regular, limit, block = problem.regular_hours[line], problem.overtime_limit[line], problem.overtime_block[line]
    worked = (load - regular).clip(0)
    in_blocks = np.minimum(np.ceil((worked - NOISE) / np.where(block > 0, block, 1)).clip(0) * block, limit)
    paid = np.where((block > 0) & (worked < limit), in_blocks, worked)
    ranks = np.zeros((len(load), 7))
    ranks[:, 0] = np.where(worked > limit + NOISE, worked - limit, 0).sum(1)
    ranks[:, 3] = (load - worked) @ problem.regular_cost[line] + paid @ problem.overtime_cost[line] + changeover_cost
    ranks[:, 5] = worked.sum(1)
    return ranks


def recomputed_rank(problem, schedule):
    """Overload, lateness, shortfall, cost, waste, overtime and stock."""
    lots = schedule.lots[None]
    rank = sum(item_ranks(problem, item, lots, stock_of(problem, item, lots)) for item in range(problem.items))
    for line in range(problem.resources):
        hours, cost = changeovers_of(problem, line, [schedule.on(line, period) for period in range(problem.periods)])
        rank += line_ranks(problem, line, load_of(problem, line, lots) + hours, cost)
    return tuple(rank[0])
