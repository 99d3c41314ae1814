"""The kinds of move, and how often each kind and each choice within a move is drawn."""

import numpy as np

from clspo_solver.model.arrays import Array
from clspo_solver.model.problem import Problem

SHIFT = 0
"""All or part of a lot goes to another period or way."""
MOVE_SETUP = 1
"""All of it goes, and the item's other lots make up the difference."""
MOVE_GROUP = 2
"""The same, together with its family or its parents."""
REORDER = 3
RESIZE = 4
"""More or less is made in all."""
RESTORE = 5
"""A lot goes back to what it was before a steady solve."""

TO_OTHER_WAY = 0.25
TO_OTHER_LOT = 0.4
"""Of the targets by the same way: a period in which the item has a lot already."""
TO_NEIGHBOUR = 0.35
"""Of the rest: the period before or after."""
JOINS = 0.3
"""A moved lot runs on from its neighbour period's lot, with no changeover."""
OPENS = 0.25
"""Components get a lot wherever their parents take more."""
CLOSES = 0.2
"""Components lose their lot wherever their parents take less."""
BY_RIPPLE = 0.4
BY_EXCHANGE = 0.9
"""Of the moves without a ripple."""


def shares_of_kinds(problem: Problem, *, is_steady: bool) -> Array:
    """Cumulative, by kind."""
    weights = {
        SHIFT: 0.5,
        MOVE_SETUP: 0.25,
        MOVE_GROUP: 0.05,
        REORDER: 0.15 if problem.sequenced.any() else 0.0,
        RESIZE: 0.05,
        RESTORE: 0.2 if is_steady else 0.0,
    }
    cumulative = np.cumsum([weights[kind] for kind in range(len(weights))])
    return np.asarray(cumulative / cumulative[-1])
