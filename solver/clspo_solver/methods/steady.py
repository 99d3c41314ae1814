"""Steady solving: each lot that differs from the start schedule counts as a cost, a higher one the sooner it is."""

from copy import copy

import numpy as np

from clspo_solver.model.evaluation import evaluate
from clspo_solver.model.legality import LOT_TOLERANCE
from clspo_solver.model.problem import Array, Indices, Problem
from clspo_solver.model.schedule import Schedule

FIRST_PERIOD_SHARE = 0.3
"""Of the holding, setup and overtime cost of an average lot."""
FADING_PERIODS = 8


class ChangeCosts:
    def __init__(self, problem: Problem, start: Schedule | Array) -> None:
        evaluation = evaluate(problem, start)
        self.steady_lots = steady_lots = evaluation.schedule.lots
        costs = evaluation.costs
        lot_count = max(int(np.count_nonzero(steady_lots)), 1)
        lot_value = (costs.holding + costs.setups + costs.overtime) / lot_count or 1e-3
        fading = max(FADING_PERIODS, problem.periods / 4)
        nearness = 0.02 + np.exp(-((np.arange(problem.periods) / fading) ** 2))
        # After the last planned lot there is nothing to keep: such periods are new to the horizon.
        is_planned = np.maximum.accumulate(steady_lots.max(0, initial=0)[::-1])[::-1] > 0
        self.by_cell: Array = np.where(is_planned & problem.free, FIRST_PERIOD_SHARE * lot_value * nearness, 0.0)

    def of_ways(self, ways: Indices) -> "ChangeCosts":
        share = copy(self)
        share.steady_lots = self.steady_lots[ways]
        share.by_cell = self.by_cell[ways]
        return share

    def __call__(self, lots: Array) -> float:
        return float((self.by_cell * (abs(lots - self.steady_lots) > LOT_TOLERANCE)).sum())
