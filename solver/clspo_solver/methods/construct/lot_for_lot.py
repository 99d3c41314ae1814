"""Make each period's net requirement in that period, whatever the hours, as an MRP run does."""

import numpy as np

from clspo_solver.model.problem import Array, Problem


def round_up_to_lot(problem: Problem, wanted: Array) -> Array:
    """Per item, the smallest legal lot that covers what is wanted, or the largest one where none does."""
    step = np.where(problem.lot_multiple > 0, problem.lot_multiple, 1)
    packed = np.where(problem.lot_multiple > 0, np.ceil((wanted - problem.noise / 2) / step) * step, wanted)
    return np.where(wanted >= problem.noise, np.clip(packed, problem.smallest_lot, problem.largest_lot), 0.0)


def lot_for_lot(problem: Problem) -> Array:
    """Late only where a firm lot or the maximum lot forces it: nothing is made ahead."""
    lots = problem.firm_lots.copy()
    stock = problem.opening_stock
    for period in range(problem.periods):
        stock = stock + problem.receipts[:, period] - problem.due[:, period]
        lot = round_up_to_lot(problem, problem.safety_stock[:, period] - stock)
        lots[:, period] += lot * problem.free[:, period]
        stock = stock + lots[:, period]
    return tidy(problem, lots)


def tidy(problem: Problem, lots: Array) -> Array:
    """Drop the binary dust of multiplying packs out, so that 7 × 0.3 is 2.1."""
    short = lots.round(6)
    return np.where(problem.free & (abs(lots - short) < np.minimum(1e-9 + 1e-13 * lots, 1e-7)), short, lots)
