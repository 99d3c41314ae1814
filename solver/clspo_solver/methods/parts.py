"""Items that share no line, component or store are separate problems."""

from typing import NamedTuple

import numpy as np

from clspo_solver.model.arrays import NONE, Indices
from clspo_solver.model.problem import Problem
from clspo_solver.model.schedule import Schedule
from clspo_solver.model.structures import Order


class Part(NamedTuple):
    """A problem of its own, and the rows that its ways and lines have in the whole."""

    problem: Problem
    ways: Indices
    lines: Indices

    def share_of(self, whole: Schedule) -> Schedule:
        order = whole.order.rows(np.isin(whole.order.line, self.lines) & np.isin(whole.order.way, self.ways))
        renumbered = Order(np.searchsorted(self.lines, order.line), order.period, np.searchsorted(self.ways, order.way))
        return Schedule(whole.lots[self.ways], renumbered)


def independent_parts(problem: Problem, most: int) -> list[Part]:
    """At most about this many, smallest first. Small groups of items are bundled, and so are all that use no line."""
    group = _groups(problem)
    item_group, line_group = group[: problem.items], group[problem.items : problem.items + problem.resources]
    groups, sizes = np.unique(item_group, return_counts=True)
    is_alone = (sizes == 1) & ~np.isin(groups, line_group)
    bundles = _bundles(groups[~is_alone], sizes[~is_alone], most)
    if is_alone.any():
        bundles.insert(0, groups[is_alone].tolist())
    if len(bundles) <= 1:
        return [Part(problem, np.arange(problem.ways), np.arange(problem.resources))]
    parts = []
    for bundle in bundles:
        items, lines = np.flatnonzero(np.isin(item_group, bundle)), np.flatnonzero(np.isin(line_group, bundle))
        parts.append(Part(problem.part(items, lines), problem.ways_of(items), lines))
    return parts


def joined(problem: Problem, parts: list[Part], schedules: list[Schedule]) -> Schedule:
    lots = np.zeros(problem.firm.shape)
    orders = []
    for part, schedule in zip(parts, schedules, strict=True):
        lots[part.ways] = schedule.lots
        orders.append(Order(part.lines[schedule.order.line], schedule.order.period, part.ways[schedule.order.way]))
    return Schedule(lots, Order._make(map(np.concatenate, zip(*orders, strict=True))).sorted())


def _groups(problem: Problem) -> Indices:
    """A number for each item, line and store, in that order, which is the same for all that are linked."""
    first_line, first_store = problem.items, problem.items + problem.resources
    stored = np.flatnonzero(problem.store != NONE)
    set_up = np.flatnonzero(problem.set_up_for != NONE)
    links = [
        (problem.item_of[problem.steps.way], first_line + problem.steps.resource),
        (problem.item_of[problem.components.way], problem.components.item),
        (stored, first_store + problem.store[stored]),
        (problem.set_up_for[set_up], first_line + set_up),
    ]
    leader = list(range(first_store + problem.stores))

    def leader_of(member: int) -> int:
        while leader[member] != member:
            leader[member] = leader[leader[member]]
            member = leader[member]
        return member

    for ones, others in links:
        for one, other in zip(ones.tolist(), others.tolist(), strict=True):
            leader[leader_of(one)] = leader_of(other)
    return np.array([leader_of(member) for member in range(len(leader))], np.int64)


def _bundles(groups: Indices, sizes: Indices, most: int) -> list[list[int]]:
    least_size = sizes.sum() / most if len(groups) > most else 0
    bundles: list[list[int]] = []
    size = np.inf
    for row in np.argsort(sizes, kind="stable"):
        if size >= least_size:
            bundles.append([])
            size = 0
        bundles[-1].append(int(groups[row]))
        size += sizes[row]
    return bundles
