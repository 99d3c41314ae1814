"""The part of a plant that a change to a few ways can touch. It evaluates like the whole, in a fraction of the time."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from clspo_solver.diagnosis.trials.moves import Move, moved
from clspo_solver.model.arrays import NONE, Array, Indices
from clspo_solver.model.evaluation import Evaluation, evaluate
from clspo_solver.model.flows import taken_by_parents
from clspo_solver.model.legality import missing_components
from clspo_solver.model.problem import Problem
from clspo_solver.model.schedule import Schedule
from clspo_solver.model.structures import Forecast, Order


class Surroundings:
    """The ways' items, their components, their lines, and whatever else runs on those of the lines that are sequenced.

    The rest of the plant enters as hours that are gone and as demand for the components. So a difference between two
    evaluations of this part is the difference for the whole schedule. `items`, `ways` and `lines` give the whole
    plant's row for each row of the part.
    """

    def __init__(self, now: Evaluation, changed: Sequence[int], extra_hour: tuple[int, int] | None = None) -> None:
        whole = now.problem
        self.lines = np.unique(whole.steps.resource[np.isin(whole.steps.way, changed)])
        self.items = _items_around(whole, changed, self.lines)
        self.ways = whole.ways_of(self.items)
        self._way_row = np.full(whole.ways, NONE)
        self._way_row[self.ways] = np.arange(len(self.ways))
        order = now.schedule.order.rows(np.isin(now.schedule.order.line, self.lines))
        order = Order(np.searchsorted(self.lines, order.line), order.period, self._way_row[order.way])
        self._schedule = Schedule(now.schedule.lots[self.ways], order)

        part = whole.part(self.items, self.lines)
        self._taken_by_others = now.taken[self.items] - taken_by_parents(part, self._schedule.lots)
        hours_of_others = now.load[self.lines] - part.load(self._schedule)
        # Below zero where the others work overtime, which keeps the overtime and its blocks those of the whole line.
        regular_hours = part.regular_hours - hours_of_others
        if extra_hour is not None:
            regular_hours[self.lines == extra_hour[0], extra_hour[1]] += 1
        first_line = whole.first_line[self.ways]
        pays_here = (first_line == NONE) | np.isin(first_line, self.lines)
        part = part.replace(
            demand=whole.due[self.items] + self._taken_by_others,
            orders=0,
            overdue=0,
            forecast=Forecast(),
            regular_hours=regular_hours,
            setup_cost=np.where(pays_here[:, None], part.setup_cost, 0),
        )
        # An item's weight depends on parents that are not here, so its priority makes up the difference.
        self.problem: Problem = part.replace(priority=part.priority * whole.weight[self.items] / part.weight)
        self.before = evaluate(self.problem, self._schedule)

    def after(self, moves: Sequence[Move]) -> Evaluation:
        return evaluate(self.problem, moved(self.problem, self._schedule, [self._within(move) for move in moves]))

    def missing(self, evaluation: Evaluation) -> Array:
        """What all the parents of the plant take of each item here, beyond what is on hand."""
        with_others = replace(evaluation, taken=evaluation.taken + self._taken_by_others)
        return missing_components(self.problem, with_others)

    def _within(self, move: Move) -> Move:
        other_way = None if move.other_way is None else int(self._way_row[move.other_way])
        return move._replace(way=int(self._way_row[move.way]), other_way=other_way)


def _items_around(whole: Problem, changed: Sequence[int], lines: Indices) -> Indices:
    components = whole.components.item[np.isin(whole.components.way, changed)]
    neighbours = whole.sequenced_steps.way[np.isin(whole.sequenced_steps.resource, lines)]
    set_up_for = whole.set_up_for[lines]
    items = [whole.item_of[list(changed)], components, whole.item_of[neighbours], set_up_for[set_up_for != NONE]]
    return np.unique(np.concatenate(items))
