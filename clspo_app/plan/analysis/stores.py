"""How full each store is, and of what."""

from typing import NamedTuple

import numpy as np

from clspo_solver import Evaluation
from clspo_solver.model.arrays import Array
from clspo_solver.model.hours import hours_over


class StoreFill(NamedTuple):
    """By store and period, at the period's end."""

    fill: Array
    limit: Array
    over: Array
    """Past the limit. A solve leaves that only where opening stock, receipts and pinned lots force it."""
    share: Array
    """Of the limit; NaN where that is zero."""


def fill_of(evaluation: Evaluation) -> StoreFill:
    fill, limit = evaluation.fill, evaluation.problem.store_space
    share = np.divide(fill, limit, out=np.full(fill.shape, np.nan), where=limit > 0)
    return StoreFill(fill, limit, hours_over(fill, limit), share)


def contents_of(evaluation: Evaluation, store: int) -> dict[int, Array]:
    """The room that each item takes in each period, by the item's row. Those that take most come first."""
    problem = evaluation.problem
    items = np.flatnonzero(problem.store == store)
    room = problem.space[items, None] * np.maximum(evaluation.stock[items], 0)
    largest_first = np.argsort(-room.sum(1), kind="stable").tolist()
    return {int(items[row]): room[row] for row in largest_first if room[row].any()}
