"""What lots take of a line's hours, when they need a setup, and what overtime is paid."""

from typing import NamedTuple

import numpy as np

from clspo_solver.model.arrays import NONE, Array, Indices, Mask, beyond_noise, sum_by
from clspo_solver.model.changeovers import changeover, is_made_ready, items_before
from clspo_solver.model.plant import Plant
from clspo_solver.model.schedule import Schedule
from clspo_solver.model.structures import Order

DENSE_UP_TO_RESOURCES = 64
"""With more lines than this, a product of whole tables is slower than a sum over the routings' steps."""


class Runs(NamedTuple):
    """Each lot on each line that it uses, sorted by line, period and place. On an unsequenced line, by way."""

    line: Indices
    period: Indices
    way: Indices
    quantity: Array
    """Zero where the line is only made ready."""
    made_ready: Mask
    after: Indices
    """The item that the line was set up for, or NONE."""
    setup_hours: Array
    setup_cost: Array
    run_hours: Array

    def span(self, line: int, period: int) -> slice:
        """The rows of one line and period."""
        return Order(self.line, self.period, self.way).span(line, period)


class Hours(NamedTuple):
    """The hours by resource and period, and the cost of all setups and changeovers."""

    run_hours: Array
    setup_hours: Array
    setup_cost: float


def needs_setup(lots: Array) -> Mask:
    return lots > 0


def hours_of(plant: Plant, schedule: Schedule) -> Hours:
    is_set_up = needs_setup(schedule.lots)
    run_hours = by_line(plant, plant.unit_time, schedule.lots)
    setup_hours = by_line(plant, plant.setup_time, is_set_up)
    if not plant.sequenced.any():
        return Hours(run_hours, setup_hours, float((plant.setup_cost * is_set_up).sum()))
    order = schedule.order
    hours, costs = changeover(plant, order.line, items_before(plant, order), order.way, order.period)
    setup_hours[plant.sequenced] = 0
    np.add.at(setup_hours, (order.line, order.period), hours)
    cost_per_lot = (plant.setup_cost * is_set_up)[plant.pays_per_lot].sum()
    return Hours(run_hours, setup_hours, float(cost_per_lot + costs.sum()))


def by_line(plant: Plant, times: Array | Mask, amounts: Array | Mask) -> Array:
    """Times by resource and way, times amounts by way and period."""
    if plant.resources <= DENSE_UP_TO_RESOURCES:
        return np.asarray(times @ np.asarray(amounts, dtype=float))
    way, line = plant.steps
    return sum_by(line, times[line, way, None] * np.asarray(amounts[way], dtype=float), plant.resources)


def runs_of(plant: Plant, schedule: Schedule) -> Runs:
    both = zip(_runs_in_order(plant, schedule), _runs_in_any_order(plant, schedule.lots), strict=True)
    runs = Runs._make(map(np.concatenate, both))
    rows = np.lexsort((runs.period, runs.line))
    return Runs._make(column[rows] for column in runs)


def _runs_in_order(plant: Plant, schedule: Schedule) -> Runs:
    line, period, way = schedule.order
    made_ready = is_made_ready(schedule.order, schedule.lots)
    quantity = np.where(made_ready, 0.0, schedule.lots[way, period])
    after = items_before(plant, schedule.order)
    hours, cost = changeover(plant, line, after, way, period)
    return Runs(line, period, way, quantity, made_ready, after, hours, cost, plant.unit_time[line, way] * quantity)


def _runs_in_any_order(plant: Plant, lots: Array) -> Runs:
    steps = plant.steps
    step, period = np.nonzero(needs_setup(lots)[steps.way] & ~plant.sequenced[steps.resource, None])
    line, way = steps.resource[step], steps.way[step]
    quantity = lots[way, period]
    after = np.full(len(way), NONE)
    hours, cost = changeover(plant, line, after, way, period)
    made_ready = np.zeros(len(way), bool)
    return Runs(line, period, way, quantity, made_ready, after, hours, cost, plant.unit_time[line, way] * quantity)


def hours_noise(limit: Array) -> Array:
    return 1e-6 + 1e-9 * limit


def hours_over(load: Array, limit: Array) -> Array:
    return beyond_noise(load - limit, hours_noise(limit))


def paid_overtime(plant: Plant, worked: Array) -> Array:
    """Where overtime is called in blocks, each block that is begun is paid, up to the limit."""
    if not plant.overtime_block.any():
        return worked
    in_blocks = (plant.overtime_block > 0) & (worked < plant.overtime_limit)
    block = np.where(in_blocks, plant.overtime_block, 1)
    blocks = np.ceil((worked - hours_noise(plant.hours_limit)) / block).clip(0)
    return np.where(in_blocks, np.minimum(blocks * block, plant.overtime_limit), worked)
