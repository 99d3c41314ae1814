"""Every order of a line's lots, as the paths through one graph.

In a period a path leaves the state that the line is in, passes through the hub of the kind of item that ran last
before each changeover, and ends in the next period's state. A line with few families so needs few edges.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from clspo_solver.methods.plant.lines import Line
from clspo_solver.methods.plant.mip.task import Task
from clspo_solver.model.arrays import NONE, Mask


class Place(IntEnum):
    SET_UP = 0
    """A period begins, with the line set up for an item, or for NONE."""
    READY = 1
    """A period begins, and the line's next lot must be of this way."""
    HUB = 2
    """An item of this kind ran last."""
    CHANGED = 3
    """The line has just been changed over to this way."""


Node = tuple[Place, int, int, int]
"""The place, the period, the item, way or kind, and how much of the period's pinned order is behind."""


class Edge(NamedTuple):
    tail: Node
    head: Node
    runs: tuple[int, ...] = ()
    """The ways whose lots run on it."""
    ready_for: int = NONE
    hours: float = 0.0
    cost: float = 0.0


class Graph:
    def __init__(self, task: Task, line: Line, is_possible: Mask, is_certain: Mask) -> None:
        """The masks say which lots there may be and must be, by way and period."""
        problem = task.problem
        self._line, self._periods = line, problem.periods
        self._item_of = dict(zip(line.ways.tolist(), line.items.tolist(), strict=True))
        self._column_of = {way: column for column, way in enumerate(line.ways.tolist())}
        self._possible = [line.ways[lots].tolist() for lots in is_possible[line.ways].T]
        self._certain = [set(line.ways[lots].tolist()) for lots in is_certain[line.ways].T]
        self._pinned = [problem.pinned_order.on(line.row, period) for period in range(self._periods)]
        self.edges: list[Edge] = []
        self.in_base: list[tuple[Node, Node, tuple[int, ...]]] = []
        """The tail, head and runs of each edge that the base schedule takes."""
        self.is_kept = ~task.scope.orders[line.row] & is_possible[line.ways].any(0)
        self.start: Node = (Place.SET_UP, 0, line.set_up_for, 0)

        states, base_state = [self.start], self.start
        for period, awaited in enumerate(self._awaited()):
            runs = task.base.schedule.on(line.row, period)
            lot_count = int(np.count_nonzero(task.base.schedule.lots[line.ways, period]))
            ready_for = runs.pop() if len(runs) > lot_count else NONE
            first_new = len(self.edges)
            if self.is_kept[period]:
                self.edges += filter(None, (self._kept(state, runs, ready_for) for state in states))
                kept = self._kept(base_state, runs, ready_for)
                assert kept
                self.in_base.append(kept[:3])
            else:
                self._add_period(period, states, awaited)
                self._walk(base_state, runs, ready_for)
            base_state = self.in_base[-1][1]
            states = list(dict.fromkeys(edge.head for edge in self.edges[first_new:] if edge.head[1] > period))

    def _awaited(self) -> list[list[int]]:
        """By period: the ways that the line's next lot after it could be of."""
        awaited: list[list[int]] = [[]]
        for period in range(self._periods - 1, 0, -1):
            beyond = [] if self._certain[period] else awaited[-1]
            awaited.append(sorted({*self._possible[period], *beyond}) if self._line.carries_over else [])
        return awaited[::-1]

    def item_at(self, state: Node) -> int:
        return self._item_of[state[2]] if state[0] == Place.READY else state[2]

    def _after(self, period: int, item: int) -> Node:
        return Place.SET_UP, period + 1, item if self._line.carries_over else NONE, 0

    def _hub(self, period: int, item: int, behind: int) -> Node:
        return Place.HUB, period, self._line.kind_of[item], behind

    def _behind(self, period: int, way: int, so_far: int) -> int | None:
        """How much of the pinned order is behind once this lot has run. None if its place there has passed."""
        pinned = self._pinned[period]
        if way not in pinned:
            return so_far
        return pinned.index(way) + 1 if pinned.index(way) >= so_far else None

    def _hub_after(self, period: int, way: int, so_far: int) -> Node | None:
        behind = self._behind(period, way, so_far)
        return None if behind is None else self._hub(period, self._item_of[way], behind)

    def _changeover(self, kind: int, way: int, period: int) -> tuple[float, float]:
        hours, cost = self._line.changeovers
        return hours.item(kind, self._column_of[way]), cost.item(kind, self._column_of[way], period)

    def _add_period(self, period: int, states: list[Node], awaited: list[int]) -> None:
        first_new = len(self.edges)
        for state in states:
            self._leave(state, awaited)
        hubs = list(dict.fromkeys(edge.head for edge in self.edges[first_new:] if edge.head[0] == Place.HUB))
        possible, changed = self._possible[period], set()
        targets = sorted({*possible, *awaited})
        for hub in hubs:  # the list grows as it is read
            _, _, kind, so_far = hub
            for way in targets:
                next_hub = self._hub_after(period, way, so_far) if way in possible else None
                is_itself = self._line.kinds[kind] == [self._item_of[way]] and not self._has_siblings(way)
                if is_itself or not (next_hub or way in awaited):
                    continue
                node = Place.CHANGED, period, way, so_far
                self.edges.append(Edge(hub, node, (), NONE, *self._changeover(kind, way, period)))
                if node in changed:
                    continue
                changed.add(node)
                if way in awaited:
                    self.edges.append(Edge(node, (Place.READY, period + 1, way, 0), (), way))
                if next_hub:
                    self.edges.append(Edge(node, self._after(period, self._item_of[way]), (way,)))
                    self.edges.append(Edge(node, next_hub, (way,)))
                    if next_hub not in hubs:
                        hubs.append(next_hub)

    def _has_siblings(self, way: int) -> bool:
        return int(np.count_nonzero(self._line.items == self._item_of[way])) > 1

    def _leave(self, state: Node, awaited: list[int]) -> None:
        """The edges from a state: an idle period, a first changeover, or a first lot that needs none."""
        place, period, which, _ = state
        item, certain = self.item_at(state), self._certain[period]
        if not certain and (place == Place.SET_UP or which in awaited):
            self.edges.append(Edge(state, (place, period + 1, which, 0)))
        if place == Place.SET_UP:
            self.edges.append(Edge(state, self._hub(period, item, 0)))
        for way in self._possible[period]:
            if way == which if place == Place.READY else self._item_of[way] == item:
                next_hub = self._hub_after(period, way, 0)
                assert next_hub
                self.edges.append(Edge(state, next_hub, (way,)))
                if certain <= {way}:
                    self.edges.append(Edge(state, self._after(period, item), (way,)))

    def _kept(self, state: Node, runs: list[int], ready_for: int) -> Edge | None:
        """A whole period in its present order, as one edge."""
        place, period, which, _ = state
        if place == Place.READY and which != runs[0]:
            return None
        item, hours, cost = self.item_at(state), 0.0, 0.0
        if ready_for != NONE and self._item_of[ready_for] == self._item_of[runs[-1]]:
            ready_for = NONE
        for way in runs if ready_for == NONE else [*runs, ready_for]:
            if self._item_of[way] != item:
                more_hours, more_cost = self._changeover(self._line.kind_of[item], way, period)
                hours += more_hours
                cost += more_cost
            item = self._item_of[way]
        head = self._after(period, item) if ready_for == NONE else (Place.READY, period + 1, ready_for, 0)
        return Edge(state, head, tuple(runs), ready_for, hours, cost)

    def _walk(self, state: Node, runs: list[int], ready_for: int) -> None:
        """Note the base schedule's edges through one period."""
        place, period, which, _ = state
        item = self._item_of[runs[-1]] if runs else self.item_at(state)
        is_made_ready = ready_for != NONE and self._item_of[ready_for] != item
        if not runs and not is_made_ready:
            self.in_base.append((state, (place, period + 1, which, 0), ()))
            return
        here = state
        if not runs or self._item_of[runs[0]] != self.item_at(state):
            here = self._hub(period, self.item_at(state), 0)
            self.in_base.append((state, here, ()))
        for way in runs:
            if here != state:
                self.in_base.append((here, (Place.CHANGED, period, way, here[3]), ()))
                here = self.in_base[-1][1]
            is_last = way == runs[-1] and not is_made_ready
            there = self._after(period, item) if is_last else self._hub_after(period, way, here[3])
            assert there
            self.in_base.append((here, there, (way,)))
            here = there
        if is_made_ready:
            changed = Place.CHANGED, period, ready_for, here[3]
            self.in_base += [(here, changed, ()), (changed, (Place.READY, period + 1, ready_for, 0), ())]
