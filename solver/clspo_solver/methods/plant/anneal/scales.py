"""What is much and what is little in this plant: the sizes that temperatures, springs and tie-breaks are given in."""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.plant.anneal.building import usual_setup_costs
from clspo_solver.model.arrays import Array
from clspo_solver.model.evaluation import Evaluation


class Scales(NamedTuple):
    lots: int
    """How many a schedule has, about."""
    lot_cost: float
    """What planning can save on a usual lot."""
    setup_cost: float
    lot_hours: Array
    """By line, with its setup; and then by store, the room that a lot takes."""
    setup_hours: Array
    """By line."""


def scales_of(schedule: Evaluation) -> Scales:
    problem, runs = schedule.problem, schedule.runs
    size = problem.volume / problem.periods
    lots = max(int(np.count_nonzero(schedule.schedule.lots)), int(np.count_nonzero(size)), 1)
    setup_cost = _mean_above_zero(usual_setup_costs(problem))
    stock_cost = _mean_above_zero(size * (problem.holding_cost.mean(1) + np.nan_to_num(problem.late_cost) / 10))

    way, line = problem.steps
    listed = problem.changeovers
    setup_times = np.concatenate([problem.setup_time[line, way], np.nan_to_num(listed.time)])
    setup_hours = _means_above_zero(np.concatenate([line, listed.resource]), setup_times, problem.resources)
    # Where the schedule runs nothing, a period's need stands for a lot.
    needed_hours = _means_above_zero(line, problem.unit_time[line, way] * size[problem.item_of[way]], problem.resources)
    run_hours = _means_above_zero(runs.line, runs.run_hours + runs.setup_hours, problem.resources)
    lot_hours = np.where(run_hours > 0, run_hours, needed_hours + setup_hours)
    stored = problem.store >= 0
    lot_room = _means_above_zero(problem.store[stored], 2 * (problem.space * size)[stored], problem.stores)

    hours_cost = _mean_above_zero(lot_hours * (problem.overtime_cost - problem.regular_cost).mean(1))
    lot_cost = (
        setup_cost + stock_cost or hours_cost or _mean_above_zero(size * problem.unit_cost[: problem.items].mean(1))
    )
    lot_sizes = np.concatenate([lot_hours, lot_room])
    return Scales(lots, lot_cost or 1.0, setup_cost, np.where(lot_sizes > 0, lot_sizes, 1.0), setup_hours)


def _mean_above_zero(values: Array) -> float:
    return float(values[values > 0].mean()) if (values > 0).any() else 0.0


def _means_above_zero(groups: np.ndarray, values: Array, count: int) -> Array:
    return np.asarray(np.bincount(groups, values, count) / np.maximum(np.bincount(groups, values > 0, count), 1))
