"""Turn lots that break a rule into lots nearby that do not."""

import numpy as np

from clspo_solver.methods.one_level.netted.netting import Model, load_of
from clspo_solver.model.problem import Array


def nearest_legal(model: Model, packs: Array, *, keep_lots: bool = False) -> Array:
    """Lots that obey each item's own rules and floors, whatever the hours, and follow these levels or these lots."""
    items = model.items
    max_lot = model.cells["max_lot"]
    required = _required_levels(model)
    levels = packs.cumsum(1)
    legal = np.zeros_like(packs)
    level = np.zeros(len(packs))
    for period in range(packs.shape[1]):
        wanted = packs[:, period] if keep_lots else np.where(packs[:, period] > 0, levels[:, period] - level, 0.0)
        wanted = np.where(items["whole"], wanted.round(), wanted)
        wanted = np.maximum(wanted, required[:, period] - level)
        within_limits = np.minimum(np.maximum(wanted, items["min_lot"]), max_lot[:, period])
        legal[:, period] = np.where(wanted > items["noise"], within_limits, 0.0)
        level += legal[:, period]
    return legal


def _required_levels(model: Model) -> Array:
    """The floors, raised where the largest lots could not otherwise reach a later one."""
    max_lot = model.cells["max_lot"]
    required: Array = model.cells["floor"].copy()
    for period in range(required.shape[1] - 1, 0, -1):
        required[:, period - 1] = np.maximum(required[:, period - 1], required[:, period] - max_lot[:, period])
    return required


def cut_to_fit(model: Model, packs: Array) -> Array:
    """Trade overload for lateness: every lot in an overloaded period shrinks by the same share."""
    steps = model.steps
    items = model.items
    limit = model.hours["limit"]
    load = load_of(model, packs)
    setup_hours = np.zeros_like(load)
    np.add.at(setup_hours, steps["resource"], np.where(packs[steps["item"]] > 0, steps["setup_time"][:, None], 0.0))
    fitting_share = (limit - setup_hours).clip(0) / np.maximum(load - setup_hours, 1e-100)
    fitting_share[load - limit <= model.hours["noise"]] = 1.0
    share_kept = np.ones_like(packs)
    np.minimum.at(share_kept, steps["item"], fitting_share[steps["resource"]])
    lots = np.where(items["whole"][:, None], np.floor(packs * share_kept), packs * share_kept)
    return np.where(lots >= items["min_lot"][:, None] - 1e-9, lots, 0.0)
