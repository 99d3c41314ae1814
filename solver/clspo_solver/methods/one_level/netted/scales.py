"""The sizes of things in a model, so that temperatures and penalties mean the same in any unit and currency."""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.one_level.netted.costs import USAGE
from clspo_solver.methods.one_level.netted.netting import Model, Records, wanted_levels
from clspo_solver.model.problem import Array


class Scales(NamedTuple):
    lot_value: float
    """What the timing of one typical lot is worth."""
    lot_hours: Array
    """By resource: the hours of a typical lot."""
    users: Array
    """By resource: how many items use it."""


def scales_of(model: Model) -> Scales:
    cells = model.cells
    steps = model.steps
    resources, periods = model.hours.shape
    demand_rate = np.maximum(wanted_levels(model)[:, -1], model.items["min_lot"]) / periods
    backlog_cost = np.where(cells["due_level"] > cells["floor"], cells["backlog_cost"], 0.0)
    dip_cost = np.where(cells["safety_level"] > cells["floor"], cells["dip_cost"], 0.0)
    shortage_cost = np.maximum(backlog_cost, dip_cost).mean(1)
    holding_cost = cells["holding_cost"].mean(1) + cells["unit_cost"].std(1)
    # Of making a period's demand one period early, or one late where early costs nothing.
    mistiming_cost = demand_rate * np.where(holding_cost > 0, holding_cost, shortage_cost)
    setup_cost = cells["setup_cost"].mean(1)
    # The economic order quantity (Harris 1913), in periods of demand.
    periods_per_lot = np.clip(np.sqrt(2 * setup_cost / np.maximum(mistiming_cost, 1e-300)), 1, periods)
    step_hours = steps["unit_time"] * (demand_rate * periods_per_lot)[steps["item"]] + steps["setup_time"]
    users = np.maximum(np.bincount(steps["resource"], minlength=resources), 1).astype(float)
    lot_hours = np.bincount(steps["resource"], step_hours, resources) / users
    lot_value = float(np.maximum(setup_cost, mistiming_cost).mean())
    if lot_value == 0 and resources:
        hour_cost_spread = model.hours["overtime_premium"].mean(1) + model.hours["regular_cost"].std(1)
        lot_value = float((hour_cost_spread * lot_hours).mean())
    return Scales(lot_value or 1.0, np.where(lot_hours > 0, lot_hours, 1.0), users)


def initial_usage(model: Model, scales: Scales, load: Array) -> Records:
    usage = np.zeros(model.hours.shape, USAGE)
    hour_value = scales.lot_value / scales.lot_hours
    usage["load"] = load
    usage["penalty_factor"] = 1.0
    usage["penalty"] = usage["hour_value"] = hour_value[:, None]
    usage["price_slope"] = usage["base_price_slope"] = (hour_value / scales.lot_hours / np.sqrt(scales.users))[:, None]
    return usage
