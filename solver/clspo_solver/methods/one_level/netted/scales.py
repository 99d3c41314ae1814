"""The sizes of things in a model, so that temperatures and penalties mean the same in any unit and currency."""

from typing import NamedTuple

import numpy as np

from clspo_solver.methods.one_level.netted.costs import MARKET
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
    cells, steps, (resources, periods) = model.cells, model.steps, model.hours.shape
    rate = np.maximum(wanted_levels(model)[:, -1], model.items["least"]) / periods
    short = np.maximum(
        cells["backlog_cost"] * (cells["need"] > cells["floor"]), cells["dip_cost"] * (cells["safe"] > cells["floor"])
    ).mean(1)
    holding = cells["holding_cost"].mean(1) + cells["unit_cost"].std(1)
    waiting, setup = rate * np.where(holding > 0, holding, short), cells["setup_cost"].mean(1)
    cycle = np.clip(np.sqrt(2 * setup / np.maximum(waiting, 1e-300)), 1, periods)
    hours = steps["unit_time"] * (rate * cycle)[steps["item"]] + steps["setup_time"]
    users = np.maximum(np.bincount(steps["resource"], minlength=resources), 1).astype(float)
    lot_hours = np.bincount(steps["resource"], hours, resources) / users
    value = float(np.maximum(setup, waiting).mean())
    if value == 0 and resources:
        value = float(((model.hours["premium"].mean(1) + model.hours["regular_cost"].std(1)) * lot_hours).mean())
    return Scales(value or 1.0, np.where(lot_hours > 0, lot_hours, 1.0), users)


def open_markets(model: Model, scales: Scales, load: Array) -> Records:
    markets = np.zeros(model.hours.shape, MARKET)
    hour_value = scales.lot_value / scales.lot_hours
    markets["load"] = load
    markets["boost"] = 1.0
    markets["penalty"] = markets["hour_value"] = hour_value[:, None]
    markets["stiffness"] = markets["base_stiffness"] = (hour_value / scales.lot_hours / np.sqrt(scales.users))[:, None]
    return markets
