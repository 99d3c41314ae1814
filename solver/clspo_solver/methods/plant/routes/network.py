"""A plant as the routes see it: lots of any amount, and setups that are independent of each other."""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.plant.lines import sequenced_lines
from clspo_solver.model.arrays import NONE, Array, Indices, Mask
from clspo_solver.model.flows import flows
from clspo_solver.model.problem import Problem
from clspo_solver.model.rules import Rule

MOST_ROWS = 420
"""The basis is dense, so a step takes time with the square of this."""
LONGEST_ROUTE = 100
FINE_LOT = 50
"""From this many packs a period, lots can be rounded afterwards."""
UNKNOWN_RULES = frozenset({Rule.CARRY_OVER, Rule.PINNED_ORDER, Rule.SHELF_LIFE, Rule.STORES})
LAST_RESORT = 10.0
"""How many times dearer than the dearest route it is to leave a demand unmet."""


class Lists(NamedTuple):
    """A list for each row: its entries are those from `starts[row]` up to `starts[row + 1]`."""

    starts: Indices
    entries: Indices
    amounts: Array

    @classmethod
    def of(cls, rows: Indices, count: int, entries: Indices, amounts: Array | None = None) -> "Lists":
        by_row = np.argsort(rows, kind="stable")
        starts = np.r_[0, np.bincount(rows, minlength=count).cumsum()].astype(np.int64)
        return cls(starts, entries[by_row].astype(np.int64), np.ones(len(rows)) if amounts is None else amounts[by_row])


class Recipes(NamedTuple):
    bottom_up: Indices
    """The items, each after its components."""
    ways: Lists
    """By item, with the share of a lot that is good."""
    parts: Lists
    steps: Lists
    """By way: its lines, with their unit times."""
    lead_time: Indices
    unit_cost: Array
    """By way and period, with the regular hours. Infinite where no lot can be chosen."""
    holding_cost: Array
    late_cost: Array
    """By item. Infinite where it may not be late."""


class Rows(NamedTuple):
    """The demands come first. Each other row is a limit, as a share of itself, which may be passed at a price."""

    item: Indices
    period: Indices
    due: Array
    price: Array
    """Of leaving the demand unmet, or of passing the limit."""
    limit: Array
    scale: Array
    of_hours: Indices
    """By line and period: the rows of the regular hours and of all hours, or NONE."""
    of_stock: Indices
    """By item: the row of the stock that it has to spare for its parents, or NONE."""
    stock_from: Indices


class Switches(NamedTuple):
    """A *switch* is the setup of one way, or of a family on a line. Tables are by switch and period."""

    ways: Lists
    lines: Lists
    """With the setup hours."""
    cost: Array
    is_free: Mask
    """Elsewhere it stays as it begins: on for a pinned lot, or off where nothing can be made."""
    rivals: Lists
    """The other switches that take hours on one of its lines."""


class Network(NamedTuple):
    recipes: Recipes
    rows: Rows
    switches: Switches


def suits(problem: Problem) -> bool:
    """Whether the routes can stand for this plant, and are few enough to be quick."""
    if problem.rules & UNKNOWN_RULES or 2 * problem.periods > MOST_ROWS or problem.ways > 10 * MOST_ROWS:
        return False
    packs = problem.volume[problem.item_of] / problem.periods
    if (packs < FINE_LOT * problem.lot_multiple).any() or problem.min_lot.any() or np.isfinite(problem.max_lot).any():
        return False
    if any(line.groups is None for line in sequenced_lines(problem)) or longest_route(problem) > LONGEST_ROUTE:
        return False
    rows = _rows(problem)
    return len(rows.due) > 0 and len(rows.limit) <= MOST_ROWS and bool(_switches(problem).is_free.any())


def longest_route(problem: Problem) -> int:
    """In lots."""
    uses, lots = problem.components, np.ones(problem.items)
    for _ in range(problem.level.max(initial=0)):
        np.maximum.at(lots, problem.item_of, 1 + np.bincount(uses.way, lots[uses.item], problem.ways))
    return int(lots.max(initial=1))


def network_of(problem: Problem) -> Network:
    uses, (way, line) = problem.components, problem.steps
    unit_cost = problem.unit_cost + problem.unit_time.T @ problem.regular_cost
    recipes = Recipes(
        np.argsort(-problem.level, kind="stable").astype(np.int64),
        Lists.of(problem.item_of, problem.items, np.arange(problem.ways), 1 - problem.scrap),
        Lists.of(uses.way, problem.ways, uses.item, uses.quantity),
        Lists.of(way, problem.ways, line, problem.unit_time[line, way]),
        problem.lead_time.copy(),
        np.ascontiguousarray(np.where(problem.choosable, unit_cost, np.inf)),
        np.array(problem.holding_cost, order="C"),
        np.nan_to_num(problem.late_cost, nan=np.inf),
    )
    return Network(recipes, _rows(problem), _switches(problem))


def _rows(problem: Problem) -> Rows:
    spare = flows(problem, problem.pinned_lots).stock - problem.safety_stock
    due = np.diff(np.maximum.accumulate((-spare).clip(0), axis=1), axis=1, prepend=0)
    item, period = np.nonzero(due >= problem.noise[:, None])
    unmet_price = LAST_RESORT * _dearest_unit(problem)[item] * due[item, period]

    is_used = (problem.unit_time + problem.setup_time).sum(1, keepdims=True) > 0
    has_row = np.stack([is_used & (problem.overtime_limit > 0), np.broadcast_to(is_used, problem.hours_limit.shape)], 2)
    hours = np.stack([problem.regular_hours, problem.room], 2) - (problem.unit_time @ problem.pinned_lots)[:, :, None]
    of_hours = np.where(has_row, len(item) + has_row.cumsum().reshape(has_row.shape) - 1, NONE)
    hours_scale = np.broadcast_to(problem.room.max(1).clip(1e-6)[:, None, None], hours.shape)
    prohibitive = unmet_price.sum()
    premium = (problem.overtime_cost - problem.regular_cost) * hours_scale[:, :, 0]
    hours_price = np.stack([premium, np.full(premium.shape, prohibitive)], 2)

    # Stock that comes at several times is taken to come when the last of it does.
    kept = np.minimum.accumulate(spare[:, ::-1], axis=1)[:, ::-1]
    has_stock = (problem.level > 0) & (kept[:, -1] >= problem.noise)
    stock_from = np.argmax(kept >= kept[:, -1:] - problem.noise[:, None], axis=1)
    of_stock = np.where(has_stock, len(item) + has_row.sum() + has_stock.cumsum() - 1, NONE)
    stock, ones = kept[has_stock, -1], np.ones(len(item))
    return Rows(
        item.astype(np.int64),
        period.astype(np.int64),
        due[item, period],
        np.r_[unmet_price, hours_price[has_row], np.full(len(stock), prohibitive)],
        np.r_[ones, (hours / hours_scale)[has_row], np.ones(len(stock))],
        np.r_[ones, hours_scale[has_row], stock],
        np.ascontiguousarray(of_hours, dtype=np.int64),
        of_stock.astype(np.int64),
        stock_from.astype(np.int64),
    )


def _dearest_unit(problem: Problem) -> Array:
    """By item: a unit made in overtime and in lots of a period's need, and kept or late for the whole horizon."""
    uses, size = problem.components, np.maximum(problem.volume / problem.periods, 1e-9)[problem.item_of]
    rate = problem.overtime_cost.max(1)
    own = (
        problem.unit_cost.max(1)
        + rate @ problem.unit_time
        + (problem.setup_cost.max(1) + rate @ problem.setup_time) / size
    )
    waiting = problem.holding_cost.sum(1) + np.nan_to_num(problem.late_cost) * problem.periods + 1e-9
    dearest = np.zeros(problem.items)
    for _ in range(problem.level.max(initial=0) + 1):
        made = (own + np.bincount(uses.way, uses.quantity * dearest[uses.item], problem.ways)) / (1 - problem.scrap)
        np.maximum.at(dearest, problem.item_of, made + waiting[problem.item_of])
    return dearest


def _switches(problem: Problem) -> Switches:
    own_hours = (problem.setup_time * ~problem.sequenced[:, None]).T
    own_cost = problem.setup_cost * problem.pays_per_lot[:, None]
    members, hours, costs = [np.eye(problem.ways, dtype=bool)], [own_hours], [own_cost]
    for line in sequenced_lines(problem):
        assert line.groups is not None
        leader = np.unique(line.groups, return_index=True)[1]
        members.append(np.zeros((len(leader), problem.ways), bool))
        members[-1][line.groups, line.ways] = True
        hours.append(line.changeovers[0][0, leader, None] * (np.arange(problem.resources) == line.row))
        costs.append(line.changeovers[1][0, leader])
    counts = np.concatenate(hours).any(1) | np.concatenate(costs).any(1)
    member, setup_hours, cost = (np.concatenate(tables)[counts] for tables in (members, hours, costs))
    count = len(member)
    switch, way = np.nonzero(member)
    timed, row = np.nonzero(setup_hours)
    one, other = np.nonzero(((setup_hours > 0) @ (setup_hours > 0).T) & ~np.eye(count, dtype=bool))
    return Switches(
        Lists.of(switch, count, way),
        Lists.of(timed, count, row, setup_hours[timed, row]),
        np.ascontiguousarray(cost + setup_hours @ problem.regular_cost),
        (member @ problem.choosable > 0) & (member @ problem.pinned_lots == 0),
        Lists.of(one, count, other),
    )
