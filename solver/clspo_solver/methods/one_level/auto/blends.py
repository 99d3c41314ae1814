"""Objectives that steer a search for service by the later figures too. They prove nothing.

Backlog and dips that have a price are free while lateness is minimised, and could end up too deep to recover from.
"""

import numpy as np

from clspo_solver.methods.one_level.netted.netting import Model, wanted_levels
from clspo_solver.methods.one_level.netted.objectives import with_objective
from clspo_solver.methods.one_level.netted.scales import scales_of
from clspo_solver.methods.one_level.netted.stage import Stage
from clspo_solver.model.problem import Array, Problem

SHORTAGE_COSTS = ("backlog_cost", "dip_cost")
DEAREST_PRICED = 10.0
DIP_RANGE = (30.0, 300.0)
LATE_RANGE = (1000.0, 10_000.0)
"""What a period's demand short for one period may weigh, in costs of a lot. The ranges keep to the ranking."""
TIE_WEIGHT = 0.1
"""Of a lot's value in the stage's own figure: the most that a shortage weighs when it only breaks ties."""


def all_figures(stage: Stage) -> Model:
    """Cost, dips and lateness in one objective, with weights close enough together for one cooling run."""
    problem = stage.run.problem
    cost = with_objective(problem, stage.rules, "cost")
    unit = _lot_cost_per_pack(cost)
    cells = cost.cells
    for name in SHORTAGE_COSTS:
        cells[name] = np.minimum(cells[name], DEAREST_PRICED * unit)
    dips = with_objective(problem, stage.rules, "shortfall").cells["dip_cost"] > 0
    late = with_objective(problem, stage.rules, "late").cells["backlog_cost"] > 0
    cells["dip_cost"] += np.where(dips, _by_priority(problem, *DIP_RANGE) * unit, 0.0)
    cells["backlog_cost"] += np.where(late, _by_priority(problem, *LATE_RANGE) * unit, 0.0)
    return cost


def with_ties_broken(stage: Stage, model: Model, lot_value: float) -> Model:
    """The model with a slight weight on each shortage that only a later figure counts."""
    cost = with_objective(stage.run.problem, stage.rules, "cost")
    dearest = 10 * DEAREST_PRICED * _lot_cost_per_pack(cost)
    cells = model.cells.copy()
    for name in SHORTAGE_COSTS:
        share = np.minimum(cost.cells[name] / dearest, 1.0)
        cells[name] += TIE_WEIGHT * share * lot_value / _demand_rate(cost)
    if stage.goal == "late":
        dips = with_objective(stage.run.problem, stage.rules, "shortfall").cells["dip_cost"] > 0
        cells["dip_cost"] += np.where(dips, TIE_WEIGHT * lot_value / _demand_rate(cost), 0.0)
    return model._replace(cells=cells)


def _demand_rate(model: Model) -> Array:
    return np.asarray(np.maximum(wanted_levels(model)[:, -1:], 1e-9) / model.cells.shape[1])


def _lot_cost_per_pack(cost: Model) -> Array:
    """By item: the price per pack at which one period's demand is worth a typical lot."""
    return np.asarray(scales_of(cost).lot_value / _demand_rate(cost))


def _by_priority(problem: Problem, lowest: float, highest: float) -> Array:
    """In proportion to the priorities, or to a root of them if they are further apart than the range."""
    relative = problem.priority / problem.priority.min()
    power = np.log(highest / lowest) / np.log(max(relative.max(), highest / lowest))
    return np.asarray(lowest * relative[:, None] ** power)
