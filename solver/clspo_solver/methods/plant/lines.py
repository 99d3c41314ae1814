"""What a sequenced line's changeovers are like, which decides how the program states them."""

from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from clspo_solver.model.arrays import NONE, Array, Indices
from clspo_solver.model.changeovers import changeover
from clspo_solver.model.problem import Problem

Lists = dict[tuple[int, int], list[int]]
"""The ways of each line and period, in order."""

MOST_WAYS_TO_COMPARE = 100


class Presence(NamedTuple):
    """Columns by way and period, for the inequalities that know that a run may go on through many periods."""

    is_set_up: Indices
    """At some time in the period."""
    starts: Indices
    """The line changes over to it in the period."""


class Line:
    """A *kind* is a set of items that are alike as the item before a changeover. A line set up for nothing is one."""

    def __init__(self, problem: Problem, row: int) -> None:
        self._problem = problem
        self.row = row
        steps = problem.sequenced_steps
        self.ways = steps.way[steps.resource == row]
        self.carries_over = bool(problem.carry_over[row])
        self.set_up_for = int(problem.set_up_for[row]) if self.carries_over else NONE
        self.items = problem.item_of[self.ways]
        listed = set(problem.changeovers.from_family[problem.changeovers.resource == row].tolist())
        kinds: dict[tuple[int, int], list[int]] = {(NONE, NONE): [NONE]}
        for item in sorted({*self.items.tolist(), self.set_up_for} - {NONE}):
            family = int(problem.family_of[item])
            # From one way of an item to another there is no changeover, unlike from the rest of its family.
            alone = item if np.count_nonzero(self.items == item) > 1 else NONE
            kinds.setdefault((family if family in listed else NONE, alone), []).append(item)
        self.kinds = list(kinds.values())
        self.kind_of = {item: kind for kind, items in enumerate(self.kinds) for item in items}

    @cached_property
    def changeovers(self) -> tuple[Array, Array]:
        """Hours by kind and way, and cost by kind, way and period. The ways are in the order of `ways`."""
        first, last = (np.array([items[end] for items in self.kinds])[:, None] for end in (0, -1))
        after = np.where(first == self.items, last, first)[:, :, None]
        periods = np.arange(self._problem.periods)
        hours, cost = changeover(self._problem, np.array(self.row), after, self.ways[:, None], periods)
        return hours[:, :, 0], np.broadcast_to(cost, (*after.shape[:2], len(periods)))

    @cached_property
    def groups(self) -> Indices | None:
        """If a changeover is free within a group of ways, and the same from anywhere else: each way's group."""
        hours, cost = self.changeovers
        kind = np.array([self.kind_of[item] for item in self.items.tolist()], dtype=np.int64)
        own = kind, np.arange(len(kind))
        is_free_within = (kind > 0) & (hours[own] == 0) & ~cost[own].any(1)
        names = np.where(is_free_within, -kind, self.items)
        _, leader, group = np.unique(names, return_index=True, return_inverse=True)
        is_inside = is_free_within & (np.arange(len(self.kinds))[:, None] == kind)
        fits_hours = np.array_equal(hours, np.where(is_inside, 0.0, hours[0, leader[group]]))
        fits_cost = np.array_equal(cost, np.where(is_inside[:, :, None], 0.0, cost[0, leader[group]]))
        starts_in_a_group = self.set_up_for == NONE or self.set_up_for in self.items
        return group if fits_hours and fits_cost and starts_in_a_group else None

    @cached_property
    def may_have_shortcuts(self) -> bool:
        """Whether some changeover is longer or dearer than a detour through a third item."""
        if len(self.ways) > MOST_WAYS_TO_COMPARE:
            return True
        hours, cost = self.changeovers
        kind = [self.kind_of[item] for item in self.items.tolist()]
        tables = [hours, *np.unique(cost, axis=2).transpose(2, 0, 1)]
        return any((table[:, None, :] > table[:, :, None] + table[kind] + 1e-12).any() for table in tables)


@lru_cache(maxsize=1)
def sequenced_lines(problem: Problem) -> list[Line]:
    return [Line(problem, row) for row in np.unique(problem.sequenced_steps.resource).tolist()]
