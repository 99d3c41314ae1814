"""A change to one lot, and the schedule that results."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from clspo_solver.diagnosis.quantities import legal_lot
from clspo_solver.model.arrays import NONE, Array
from clspo_solver.model.changeovers import changeover, is_made_ready, items_before
from clspo_solver.model.legality import LOT_TOLERANCE
from clspo_solver.model.problem import Problem
from clspo_solver.model.schedule import Schedule, ordered_like
from clspo_solver.model.structures import Order


class Move(NamedTuple):
    """With the same source and target and no other way, the lot only takes another place in the order."""

    way: int
    source: int | None
    """None makes the quantity on top of what is scheduled."""
    target: int
    quantity: float
    other_way: int | None = None
    """Of the same item, which makes the quantity instead."""

    @property
    def target_way(self) -> int:
        return self.way if self.other_way is None else self.other_way

    @property
    def is_reordering(self) -> bool:
        return self.source == self.target and self.other_way is None


def quantity_started(problem: Problem, lots: Array, move: Move) -> float:
    """Another way starts as much as gives the same good units, within its own lot rules."""
    if move.other_way is None:
        return move.quantity
    same_yield = move.quantity * (1 - problem.scrap[move.way]) / (1 - problem.scrap[move.other_way])
    present = float(lots[move.other_way, move.target])
    return legal_lot(problem, move.other_way, present + same_yield) - present


def moved(problem: Problem, schedule: Schedule, moves: Sequence[Move]) -> Schedule:
    """A new lot takes the place in the order that adds the fewest changeover hours."""
    for move in moves:
        lots, order = schedule.lots.copy(), schedule.order
        if move.is_reordering:
            order = _placed(problem, lots, _without(order, move.way, move.target), move.way, move.target, order)
        else:
            if not lots[move.target_way, move.target]:
                order = _placed(problem, lots, order, move.target_way, move.target)
            lots[move.target_way, move.target] += quantity_started(problem, lots, move)
            if move.source is not None:
                lots[move.way, move.source] -= move.quantity
                if lots[move.way, move.source] <= LOT_TOLERANCE:
                    lots[move.way, move.source] = 0
                    order = _without(order, move.way, move.source)
        schedule = ordered_like(problem, lots, order)
    return schedule


def _without(order: Order, way: int, period: int) -> Order:
    return order.rows((order.way != way) | (order.period != period))


def _placed(problem: Problem, lots: Array, order: Order, way: int, period: int, not_as: Order | None = None) -> Order:
    """The order with this lot on each of its sequenced lines; on the first of them, elsewhere than in `not_as`."""
    steps = problem.sequenced_steps
    for line in steps.resource[steps.way == way].tolist():
        rows, hours, costs = _insertions(problem, lots, order, line, way, period)
        if not_as is not None:
            hours[rows == not_as.span(line, period).start + not_as.on(line, period).index(way)] = np.inf
            not_as = None
        best = rows[np.lexsort((costs, hours))[0]]
        order = Order(*(np.insert(column, best, new) for column, new in zip(order, (line, period, way), strict=True)))
    return order


def _insertions(
    problem: Problem, lots: Array, order: Order, line: int, way: int, period: int
) -> tuple[np.ndarray, Array, Array]:
    """The rows before which the lot could stand, and the changeover hours and cost that each adds."""
    span = order.span(line, period)
    ends_made_ready = span.stop > span.start and is_made_ready(order, lots)[span.stop - 1]
    rows = np.arange(span.start, span.stop + (0 if ends_made_ready else 1))
    # A stand-in at the period's end shows what the line is set up for there.
    ending = Order(*(np.insert(column, span.stop, new) for column, new in zip(order, (line, period, way), strict=True)))
    before = items_before(problem, ending)[rows]
    lines = np.full(len(rows), line)
    added = np.array(changeover(problem, lines, before, np.full(len(rows), way), np.full(len(rows), period)))

    next_line = np.append(order.line, NONE)[rows]
    is_followed = (rows < span.stop) | (problem.carry_over[line] & (next_line == line))
    following = order.rows(rows[is_followed])
    item = np.full(len(following.way), problem.item_of[way])
    added[:, is_followed] += changeover(problem, following.line, item, following.way, following.period)
    added[:, is_followed] -= changeover(problem, following.line, before[is_followed], following.way, following.period)
    return rows, added[0], added[1]
