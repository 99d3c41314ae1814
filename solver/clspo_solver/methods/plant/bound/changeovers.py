"""Changeovers in two parts: the least that each lot needs after any other, and what changing the family adds."""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.plant.bound.tours import MOST_KINDS, Tour
from clspo_solver.methods.plant.lines import Line, sequenced_lines
from clspo_solver.model.arrays import NONE, Array, Indices
from clspo_solver.model.problem import Problem


class Families(NamedTuple):
    line: int
    steps: Indices
    kinds: Indices
    """Of each of those steps."""
    tour: Tour


class Setups:
    """By step of a routing: the least hours, and by period the least cost, of setting up for a lot."""

    def __init__(self, problem: Problem, counts_cost: bool) -> None:
        self.way, self.line = way, line = problem.steps
        self.hours: Array = problem.setup_time[line, way]
        self.cost = np.zeros((len(way), problem.periods))
        self.families: list[Families] = []
        for sequenced in sequenced_lines(problem):
            steps = np.flatnonzero(line == sequenced.row)
            hours, cost = sequenced.changeovers
            cost = cost * counts_cost
            follows = _can_follow(sequenced)
            self.hours[steps] = np.where(follows, hours, np.inf).min(0)
            self.cost[steps] = np.where(follows[:, :, None], cost, np.inf).min(0)
            if len(sequenced.kinds) <= MOST_KINDS:
                self._add_tour(sequenced, steps, hours - self.hours[steps], (cost - self.cost[steps]).min(2))

        # One way of each item has its setup carried by the item's own program (Sox and Gao 1999).
        may_be_carried = (
            problem.carry_over[line] & (problem.first_line[way] == line) & (problem.pinned_lots.sum(1) == 0)[way]
        )
        may_be_carried &= (self.hours > 0) | self.cost.any(1)
        steps = np.flatnonzero(may_be_carried)[::-1]
        self.carried_step = np.full(problem.items, NONE)
        self.carried_step[problem.item_of[way[steps]]] = steps

    def _add_tour(self, line: Line, steps: Indices, extra_hours: Array, extra_cost: Array) -> None:
        kinds = np.array([line.kind_of[item] for item in line.items.tolist()])
        tables = []
        for by_way in (extra_hours, extra_cost):
            by_kind = [by_way[:, kinds == kind].min(1, initial=np.inf) for kind in range(len(line.kinds))]
            table = np.maximum(np.column_stack(by_kind), 0)
            np.fill_diagonal(table, 0)
            for through in range(len(table)):
                table = np.minimum(table, table[:, through, None] + table[through])
            tables.append(table)
        hours, cost = tables
        if hours[np.isfinite(hours)].any() or cost[np.isfinite(cost)].any():
            tour = Tour(np.where(np.isinf(hours), 0.0, hours), cost, line.kind_of[line.set_up_for], line.carries_over)
            self.families.append(Families(line.row, steps, kinds, tour))


def _can_follow(line: Line) -> np.ndarray:
    """By kind and way: whether the way can come after another way of that kind, or after nothing."""
    only_item = np.array([items[0] if len(items) == 1 else NONE for items in line.kinds])
    is_only_way = np.bincount(line.items)[line.items] == 1
    return np.asarray(~((only_item[:, None] == line.items) & is_only_way))
