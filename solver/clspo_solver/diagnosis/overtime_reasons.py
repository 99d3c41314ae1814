"""Why a resource works overtime in a period."""

from dataclasses import dataclass

import numpy as np

from clspo_solver.diagnosis.moves import Move, Trial, estimated_cost, legal_shift, try_move
from clspo_solver.diagnosis.proofs import hours_needed, spare_hours, units_that_fit, uses
from clspo_solver.model.evaluation import Evaluation
from clspo_solver.model.problem import Array, Problem

MOST_MOVES_TRIED = 8


@dataclass(frozen=True)
class OvertimeReasons:
    pinned_hours: float
    unavoidable: float
    """Proved: being on time takes this many hours past the regular ones up to this period, beside the firm lots."""
    way_out: Trial | None
    """The cheapest move found, per hour avoided, into regular hours of another period. It makes nothing late."""


def hours_by_item(problem: Problem, lots: Array, resource: int, period: int) -> tuple[Array, Array]:
    """Each item's running hours and setup hours."""
    return problem.unit_time[resource] * lots[:, period], problem.setup_time[resource] * (lots[:, period] > 0)


def overtime_reasons(problem: Problem, schedule: Evaluation, resource: int, period: int) -> OvertimeReasons:
    pinned = float(np.sum(hours_by_item(problem, problem.firm_lots, resource, period)))
    regular = spare_hours(problem, problem.regular_hours)[resource, : period + 1].sum()
    unavoidable = max(float(hours_needed(problem)[resource, period] - regular), 0)
    return OvertimeReasons(pinned, unavoidable, _way_out(problem, schedule, resource, period))


def _way_out(problem: Problem, schedule: Evaluation, resource: int, period: int) -> Trial | None:
    lots, overtime = schedule.lots, schedule.overtime[resource, period]
    items = np.flatnonzero(uses(problem)[resource] & (lots[:, period] > 0) & problem.free[:, period])
    spare = problem.hours_limit - schedule.load
    spare[resource] = problem.regular_hours[resource] - schedule.load[resource]
    most = np.where(problem.free, units_that_fit(problem, spare + 1e-9, lots > 0), 0)[items]
    slack = np.maximum(schedule.stock - problem.safety_stock, 0)[items, period:-1]
    most[:, period + 1 :] = np.minimum(most[:, period + 1 :], np.minimum.accumulate(slack, axis=1))
    most[:, period] = 0

    lot, unit_time = lots[items, period, None], problem.unit_time[resource, items, None]
    wanted = overtime / np.maximum(unit_time, 1e-100)
    quantity = legal_shift(problem, items, lot, lots[items], most, wanted)
    avoided = np.minimum(quantity * unit_time + problem.setup_time[resource, items, None] * (quantity >= lot), overtime)
    targets = np.arange(problem.periods)[None]
    cost = estimated_cost(problem, lots, items, np.array([[period]]), targets, quantity)
    rate = np.where(avoided > 1e-6, cost / np.maximum(avoided, 1e-6), np.inf)

    trials = []
    for cell in np.argsort(rate, axis=None, kind="stable")[:MOST_MOVES_TRIED].tolist():
        row, target = divmod(cell, problem.periods)
        if np.isfinite(rate[row, target]):
            trial = try_move(problem, schedule, Move(int(items[row]), period, target, float(quantity[row, target])))
            if trial.barrier is None:
                trials.append((trial.figures.cost / avoided[row, target], trial))
    return min(trials, key=lambda entry: entry[0])[1] if trials else None
