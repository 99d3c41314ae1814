"""A schedule that always fits the hours: period by period, the most urgent items are served first."""

import numpy as np

from clspo_solver.methods.one_level.netted.costs import step_hours
from clspo_solver.methods.one_level.netted.netting import Model
from clspo_solver.model.problem import Array, Indices
from clspo_solver.runtime.compiling import inlined, kernel


def dispatch(model: Model, order: Indices, rules: list[tuple[Array, Array]]) -> Array:
    """In each period each rule goes through the items in this order. The floors are not looked at.

    A rule is a reorder point and an order-up-to level, both by item and period.
    """
    reorder_points, targets = (np.array(tables) for tables in zip(*rules, strict=True))
    lots = np.zeros(model.cells.shape)
    _dispatch(model, order, reorder_points, targets, np.zeros(len(lots)), model.hours["limit"].copy(), lots)
    return lots


@kernel
def _dispatch(
    model: Model, order: Indices, reorder_points: Array, targets: Array, levels: Array, spare: Array, lots: Array
) -> None:
    for period in range(lots.shape[1]):
        for rule in range(len(targets)):
            for index in range(len(order)):
                item = order[index]
                if levels[item] < reorder_points[rule, item, period] - model.items[item].noise:
                    wanted = targets[rule, item, period] - levels[item]
                    levels[item] += _add_what_fits(model, item, period, wanted, spare, lots)


@inlined
def _add_what_fits(model: Model, item: int, period: int, wanted: float, spare: Array, lots: Array) -> float:
    rules = model.items[item]
    before = lots[item, period]
    lot = before + (np.ceil(wanted - 1e-9) if rules.whole else wanted)
    lot = min(max(lot, rules.min_lot), model.cells[item, period].max_lot)
    for position in range(rules.first_step, rules.end_step):
        step = model.steps[position]
        run_hours = spare[step.resource, period] + step_hours(step, before) - step.setup_time + 1e-9
        if run_hours < step.unit_time * lot:
            lot = run_hours / step.unit_time
    if rules.whole:
        lot = np.floor(lot)
    if lot < rules.min_lot or lot - before <= rules.noise:
        return 0.0
    for position in range(rules.first_step, rules.end_step):
        step = model.steps[position]
        spare[step.resource, period] -= step_hours(step, lot) - step_hours(step, before)
    lots[item, period] = lot
    return float(lot - before)
