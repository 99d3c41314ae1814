"""The amount that a method may leave unmade."""

import numpy as np

from clspo_solver.model.problem import Array, Problem

SHARE_OF_PACK = 1e-3
SHARE_OF_VOLUME = 1e-11
"""Well above the rounding error of summing an item's lots."""


def negligible(problem: Problem) -> Array:
    """By way. The evaluation's `noise` excuses a figure, but can be several whole units, and those must be made."""
    noise = problem.noise[problem.item_of]
    rounding_error = 1e-6 + SHARE_OF_VOLUME * problem.volume[problem.item_of]
    return np.minimum(noise, np.where(problem.lot_multiple > 0, SHARE_OF_PACK * problem.lot_multiple, rounding_error))
