"""What it takes to go from one lot to the next on a sequenced line."""

import numpy as np

from clspo_solver.model.arrays import NONE, Array, Indices, Mask
from clspo_solver.model.plant import Plant
from clspo_solver.model.structures import Order


def changeover(plant: Plant, line: Indices, after: Indices, way: Indices, period: Indices) -> tuple[Array, Array]:
    """The hours and cost of each changeover from the item `after`, or from NONE, to a lot of `way`."""
    item = plant.item_of[way]
    own_hours = plant.setup_time[line, way]
    own_cost = np.where(plant.first_line[way] == line, plant.setup_cost[way, period], 0.0)
    listed_hours, listed_cost = listed_changeover(plant, line, after, item)
    hours = np.where(np.isnan(listed_hours), own_hours, listed_hours)
    cost = np.where(np.isnan(listed_cost), own_cost, listed_cost)
    return np.where(after == item, 0.0, hours), np.where(after == item, 0.0, cost)


def listed_changeover(plant: Plant, line: Indices, after: Indices, item: Indices) -> tuple[Array, Array]:
    """The hours and cost in the line's table for these two items' families, or NaN."""
    table = plant.changeovers
    if not len(table.resource) or not plant.items:
        unlisted = np.full(np.broadcast(line, after, item).shape, np.nan)
        return unlisted, unlisted
    families = 1 + max(plant.family_of.max(), table.from_family.max(), table.to_family.max())
    keys = (table.resource * families + table.from_family) * families + table.to_family
    wanted = (line * families + plant.family_of[after]) * families + plant.family_of[item]
    by_key = np.argsort(keys)
    rows = by_key[np.minimum(np.searchsorted(keys[by_key], wanted), len(keys) - 1)]
    is_listed = (keys[rows] == wanted) & (after != NONE)
    return np.where(is_listed, table.time[rows], np.nan), np.where(is_listed, table.cost[rows], np.nan)


def items_before(plant: Plant, order: Order) -> Indices:
    """For each entry of an order, the item that the line is set up for until then, or NONE."""
    carries = plant.carry_over[order.line]
    follows = _same_as_previous(order.line) & (carries | _same_as_previous(order.period))
    at_the_start = np.where(carries, plant.set_up_for[order.line], NONE)
    return np.where(follows, np.roll(plant.item_of[order.way], 1), at_the_start)


def is_made_ready(order: Order, lots: Array) -> Mask:
    """The entries that are no lot, but end their period with the changeover for a later one."""
    begins_period = ~(_same_as_previous(order.line) & _same_as_previous(order.period))
    ends_period = np.roll(begins_period, -1)
    list_of = begins_period.cumsum() - 1
    like_the_last = order.way == order.way[ends_period][list_of]
    is_repeated = np.bincount(list_of, like_the_last)[list_of] > 1
    return np.asarray(ends_period & (is_repeated | (lots[order.way, order.period] == 0)))


def _same_as_previous(values: Indices) -> Mask:
    same = np.zeros(len(values), bool)
    same[1:] = values[1:] == values[:-1]
    return same
