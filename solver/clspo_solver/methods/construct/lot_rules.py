"""Rounding an amount to a lot that the rules allow."""

import numpy as np

from clspo_solver.methods.negligible import negligible
from clspo_solver.model.arrays import Array, Indices
from clspo_solver.model.problem import Problem

EVERY_WAY = slice(None)


def round_up_to_lot(problem: Problem, wanted: Array, ways: Indices | slice = EVERY_WAY) -> Array:
    """Per way, the smallest legal lot that covers what is wanted, or the largest one where none does."""
    noise = negligible(problem)[ways]
    multiple = problem.lot_multiple[ways]
    step = np.where(multiple > 0, multiple, 1)
    packed = np.where(multiple > 0, np.ceil((wanted - noise / 2) / step) * step, wanted)
    return np.where(wanted >= noise, np.clip(packed, problem.smallest_lot[ways], problem.largest_lot[ways]), 0.0)


def tidy(problem: Problem, lots: Array) -> Array:
    """Drop the binary rounding error of multiplying packs out, so that 7 × 0.3 is 2.1."""
    short = lots.round(6)
    return np.where(problem.free & (abs(lots - short) < np.minimum(1e-9 + 1e-13 * lots, 1e-7)), short, lots)
