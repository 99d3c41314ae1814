"""The problem as the engines see it: counted in packs, and net of stock, receipts and firm lots.

An item's *level* is all that we have chosen to make of it up to a period. Stock, backlog and dips all follow from
the level, so one form serves every figure: a `Model` is the netted problem with one figure as its objective.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from clspo_solver.methods.construct.lot_rules import tidy
from clspo_solver.methods.negligible import negligible
from clspo_solver.model.problem import Array, Mask, Problem

Records = NDArray[Any]
NO_LEVEL = -1e30

CELL = np.dtype(
    [
        ("due_level", "f8"),  # the level at which stock is zero
        ("safety_level", "f8"),  # the level at which safety stock is met, or NO_LEVEL
        ("floor", "f8"),  # the lowest level allowed; it never falls
        ("max_lot", "f8"),  # the largest lot; 0 where the period is firm or has no room
        ("holding_cost", "f8"),
        ("backlog_cost", "f8"),
        ("dip_cost", "f8"),
        ("unit_cost", "f8"),
        ("setup_cost", "f8"),
        ("steady_lot", "f8"),  # the lot that a steady solve wants to keep
        ("change_cost", "f8"),
    ]
)
ITEM = np.dtype(
    [
        ("pack", "f8"),  # in the planner's units
        ("min_lot", "f8"),
        ("noise", "f8"),  # a quantity below this is rounding
        ("whole", "i8"),  # 1 if lots are whole packs
        ("first_step", "i8"),  # its routing is steps[first_step:end_step]
        ("end_step", "i8"),
    ]
)
STEP = np.dtype([("resource", "i8"), ("item", "i8"), ("unit_time", "f8"), ("setup_time", "f8")])
HOURS = np.dtype(
    [
        ("regular", "f8"),
        ("limit", "f8"),  # regular hours and overtime together
        ("noise", "f8"),  # a load that passes the limit by less is rounding
        ("regular_cost", "f8"),
        ("overtime_premium", "f8"),  # what an hour of overtime costs on top of that
    ]
)


class Model(NamedTuple):
    cells: Records
    """By item and period."""
    items: Records
    steps: Records
    """Every item's routing, item after item."""
    hours: Records
    """By resource and period: what firm lots leave."""
    constant: float
    """The part of the objective that firm lots cause."""


def net(problem: Problem, steady_lots: Array | None = None) -> Model:
    """The rules alone: no objective, and no floor under the levels. A steady solve gives the lots to keep."""
    whole = problem.lot_multiple > 0
    pack = np.where(whole, problem.lot_multiple, 1.0)
    items = np.zeros(problem.items, ITEM)
    items["pack"] = pack
    items["whole"] = whole
    items["noise"] = negligible(problem) / pack / 4
    items["min_lot"] = np.where(whole, (problem.smallest_lot / pack).round(), problem.smallest_lot)

    item, resource = np.nonzero((problem.unit_time + problem.setup_time).T)
    steps = np.zeros(len(item), STEP)
    steps["item"] = item
    steps["resource"] = resource
    steps["unit_time"] = problem.unit_time[resource, item] * pack[item]
    steps["setup_time"] = problem.setup_time[resource, item]
    items["first_step"] = np.searchsorted(item, np.arange(problem.items))
    items["end_step"] = np.searchsorted(item, np.arange(problem.items), side="right")

    taken = problem.load(problem.firm_lots)
    hours = np.zeros(taken.shape, HOURS)
    hours["regular"] = np.maximum(problem.regular_hours - taken, 0)
    hours["limit"] = problem.room - taken
    # A little less than the evaluation forgives, and nothing where firm lots already overload.
    hours["noise"] = np.where(taken <= problem.hours_limit, 0.9 * (1e-6 + 1e-9 * problem.hours_limit), 0.0)

    cells = np.zeros(problem.demand.shape, CELL)
    due_level = -problem.stock(problem.firm_lots)
    cells["due_level"] = _in_packs(problem, items, due_level)
    safety_level = _in_packs(problem, items, due_level + problem.safety_stock)
    cells["safety_level"] = np.where(problem.safety_stock > 0, safety_level, NO_LEVEL)
    model = Model(cells, items, steps, hours, 0.0)
    if steady_lots is not None:
        cells["steady_lot"] = _in_packs(problem, items, steady_lots * problem.free)
    cells["max_lot"] = _largest_lots(problem, model)
    return model


def _in_packs(problem: Problem, items: Records, level: Array) -> Array:
    """A level that is within rounding noise of a whole number of packs, or of nothing, is exactly that."""
    packs = level / items["pack"][:, None]
    nearest = np.where(items["whole"][:, None], packs.round(), 0.0)
    return np.where(abs(packs - nearest) < 0.99 * (negligible(problem) / items["pack"])[:, None], nearest, packs)


def _largest_lots(problem: Problem, model: Model) -> Array:
    cells, items, steps, hours, _ = model
    whole = items["whole"][:, None] > 0
    min_lot = items["min_lot"][:, None]
    # No cost is negative, so making more than the horizon needs never pays.
    useful = np.maximum(np.maximum(wanted_levels(model)[:, -1:], min_lot), cells["steady_lot"])
    allowed = (problem.largest_lot / items["pack"])[:, None] + np.where(whole, 1e-9, 0.0)
    max_lot = np.where(problem.free, np.minimum(useful, allowed), 0.0)
    for resource in range(len(hours)):
        users = steps[steps["resource"] == resource]
        left = hours["limit"][resource] - users["setup_time"][:, None]
        noise = hours["noise"][resource]
        unit_time = users["unit_time"][:, None]
        with np.errstate(divide="ignore", invalid="ignore"):
            fits = np.where(unit_time > 0, (left + noise) / unit_time, np.where(left + noise >= 0, np.inf, 0))
            # Noise may let a whole pack or the minimum lot in, but is no room to fill.
            fills = np.where(unit_time > 0, left / unit_time, fits)
        rows = users["item"]
        fits = np.where(whole[rows], fits, np.minimum(fits, np.maximum(fills, min_lot[rows])))
        max_lot[rows] = np.minimum(max_lot[rows], fits)
    max_lot = np.where(whole, np.floor(max_lot), max_lot)
    return np.where(max_lot >= np.maximum(min_lot, items["noise"][:, None]), max_lot, 0.0)


def round_up(model: Model, levels: Array) -> Array:
    """The lowest levels that can be made and reach these, in this period and all before it."""
    reached = np.maximum.accumulate(np.maximum(levels, 0), axis=1)
    return np.where(model.items["whole"][:, None], np.ceil(reached), reached)


def wanted_levels(model: Model) -> Array:
    """The lowest levels with no backlog and no dip."""
    return round_up(model, np.maximum(model.cells["due_level"], model.cells["safety_level"]))


def highest_levels(model: Model) -> Array:
    """What each item could reach with the plant to itself."""
    return np.asarray(model.cells["max_lot"].cumsum(1))


def load_of(model: Model, packs: Array) -> Array:
    steps = model.steps
    unit_time = np.zeros((len(model.hours), len(model.items)))
    setup_time = np.zeros_like(unit_time)
    unit_time[steps["resource"], steps["item"]] = steps["unit_time"]
    setup_time[steps["resource"], steps["item"]] = steps["setup_time"]
    return np.asarray(unit_time @ packs + setup_time @ (packs > 0))


def to_packs(problem: Problem, model: Model, lots: Array) -> Array:
    packs = lots * problem.free / model.items["pack"][:, None]
    return np.asarray(np.where(model.items["whole"][:, None], packs.round(), packs))


def to_lots(problem: Problem, model: Model, packs: Array) -> Array:
    return tidy(problem, problem.firm_lots + packs * model.items["pack"][:, None])


def has_minimum(model: Model) -> Mask:
    """The items whose smallest lot is more than one pack, or more than nothing where any amount will do."""
    return np.asarray(model.items["min_lot"] > model.items["whole"])


def has_setup_decisions(model: Model) -> bool:
    """Without them the model is a linear program, but for whole packs."""
    cells = model.cells
    lumpy = has_minimum(model).any() or cells["change_cost"].any()
    return bool(lumpy or cells["setup_cost"].any() or model.steps["setup_time"].any())
