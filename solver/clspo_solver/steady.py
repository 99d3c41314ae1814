"""Steady solving: each lot that differs from the start schedule counts as a cost, a higher one the sooner it is."""

import numpy as np

from clspo_solver.evaluation import LOT_TOLERANCE, evaluate
from clspo_solver.netting import Model
from clspo_solver.problem import Array, Problem
from clspo_solver.run import Run
from clspo_solver.tune import P

FIRST_PERIOD_SHARE = P("steady", 0.5)
"""Of the holding, setup and overtime cost of an average lot."""
FADING_PERIODS = P("fade", 8)
TRIVIAL_SAVING = 0.005


class ChangeCosts:
    def __init__(self, problem: Problem, anchor: Array) -> None:
        self.anchor = anchor
        costs = evaluate(problem, anchor).costs
        lot_value = (costs.holding + costs.setups + costs.overtime) / max(np.count_nonzero(anchor), 1) or 1e-3
        nearness = 0.02 + np.exp(-((np.arange(problem.periods) / max(FADING_PERIODS, problem.periods / 4)) ** 2))
        # After the last planned lot there is nothing to keep: such periods are new to the horizon.
        planned = np.maximum.accumulate(anchor.any(0)[::-1])[::-1]
        self.by_cell: Array = FIRST_PERIOD_SHARE * lot_value * nearness * planned * problem.free

    def __call__(self, lots: Array) -> float:
        return float((self.by_cell * (abs(lots - self.anchor) > LOT_TOLERANCE)).sum())


def with_change_costs(run: Run, model: Model) -> Model:
    assert isinstance(run.surcharge, ChangeCosts)
    cells = model.cells.copy()
    cells["change_cost"] = run.surcharge.by_cell
    return model._replace(cells=cells)
