"""The sizes of things in a model, so that temperatures and penalties mean the same in any unit and currency."""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.one_level.netted.costs import USAGE
from clspo_solver.methods.one_level.netted.netting import Model, Records, wanted_levels
from clspo_solver.methods.one_level.netted.objectives import objective
from clspo_solver.model.problem import Array


class Scales(NamedTuple):
    lot_value: float
    """What the timing of one typical lot is worth."""
    small_lot_value: float
    """The same, or less where many items' lots are worth far less than that."""
    dearest_hour: float
    """No item saves more than this by one more hour."""
    lot_hours: Array
    """By resource: the hours of a typical lot."""
    users: Array
    """By resource: how many items use it."""


FAR_APART = 10
"""Values within this factor of each other can share a temperature."""


def scales_of(model: Model, packs: Array | None = None) -> Scales:
    """A schedule shows which costs are really at stake: those that it avoids altogether should not set the scale."""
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
    item_values = np.maximum(setup_cost, mistiming_cost)
    lot_value = float(item_values.mean())
    low_value = float(np.quantile(item_values[item_values > 0], 0.2)) if lot_value else np.inf
    if packs is not None:
        cost_per_lot = objective(model, packs) / max(int(np.count_nonzero(packs)), 1)
        lot_value = min(lot_value, max(FAR_APART * cost_per_lot, low_value))
    if lot_value == 0 and resources:
        hour_cost_spread = model.hours["overtime_premium"].mean(1) + model.hours["regular_cost"].std(1)
        lot_value = float((hour_cost_spread * lot_hours).mean())
    lot_value = lot_value or 1.0
    return Scales(
        lot_value=lot_value,
        small_lot_value=min(lot_value, FAR_APART * low_value),
        dearest_hour=_dearest_hour(model),
        lot_hours=np.where(lot_hours > 0, lot_hours, 1.0),
        users=users,
    )


def _dearest_hour(model: Model) -> float:
    """Of a pack that is short for the whole horizon."""
    steps = model.steps[model.steps["unit_time"] > 0]
    shortage_cost = (model.cells["backlog_cost"] + model.cells["dip_cost"]).sum(1)
    return float((shortage_cost[steps["item"]] / steps["unit_time"]).max(initial=0.0))


def initial_usage(model: Model, scales: Scales, load: Array) -> Records:
    usage = np.zeros(model.hours.shape, USAGE)
    hour_value = scales.lot_value / scales.lot_hours
    usage["load"] = load
    usage["penalty_factor"] = 1.0
    usage["penalty"] = usage["hour_value"] = hour_value[:, None]
    usage["price_slope"] = usage["base_price_slope"] = (hour_value / scales.lot_hours / np.sqrt(scales.users))[:, None]
    return usage
