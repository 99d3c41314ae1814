"""The problem as the engines see it: counted in packs, and net of stock, receipts and firm lots.

An item's *level* is all that we have chosen to make of it up to a period. Stock, backlog and dips all follow from
the level, so one form serves every figure: a `Model` is the netted problem with one figure as its objective.
"""

from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from clspo_solver.methods.construct.lot_for_lot import tidy
from clspo_solver.model.evaluation import Evaluation
from clspo_solver.model.problem import Array, Problem

Records = NDArray[Any]
Goal = Literal["late", "shortfall", "cost", "overtime", "stock"]
GOALS: tuple[Goal, ...] = ("late", "shortfall", "cost", "overtime", "stock")
NO_LEVEL = -1e30

CELL = np.dtype(
    [
        ("need", "f8"),  # the level at which stock is zero
        ("safe", "f8"),  # the level at which safety stock is met, or NO_LEVEL
        ("floor", "f8"),  # the lowest level allowed; it never falls
        ("most", "f8"),  # the largest lot; 0 where the period is firm or has no room
        ("holding_cost", "f8"),
        ("backlog_cost", "f8"),
        ("dip_cost", "f8"),
        ("unit_cost", "f8"),
        ("setup_cost", "f8"),
        ("anchor", "f8"),  # the lot that a steady solve wants to keep
        ("change_cost", "f8"),
    ]
)
ITEM = np.dtype(
    [("pack", "f8"), ("least", "f8"), ("dust", "f8"), ("whole", "i8"), ("first_step", "i8"), ("end_step", "i8")]
)
STEP = np.dtype([("resource", "i8"), ("item", "i8"), ("unit_time", "f8"), ("setup_time", "f8")])
HOURS = np.dtype([("regular", "f8"), ("room", "f8"), ("dust", "f8"), ("regular_cost", "f8"), ("premium", "f8")])
CELL_COSTS = ("holding_cost", "backlog_cost", "dip_cost", "unit_cost", "setup_cost")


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


def net(problem: Problem, anchor: Array | None = None) -> Model:
    """The rules alone: no objective, and no floor under the levels. `anchor` is the lots to keep close to."""
    whole = problem.lot_multiple > 0
    pack = np.where(whole, problem.lot_multiple, 1.0)
    items = np.zeros(problem.items, ITEM)
    items["pack"], items["whole"], items["dust"] = pack, whole, problem.noise / pack / 4
    items["least"] = np.where(whole, (problem.smallest_lot / pack).round(), problem.smallest_lot)

    item, resource = np.nonzero((problem.unit_time + problem.setup_time).T)
    steps = np.zeros(len(item), STEP)
    steps["item"], steps["resource"] = item, resource
    steps["unit_time"] = problem.unit_time[resource, item] * pack[item]
    steps["setup_time"] = problem.setup_time[resource, item]
    items["first_step"] = np.searchsorted(item, np.arange(problem.items))
    items["end_step"] = np.searchsorted(item, np.arange(problem.items), side="right")

    taken = problem.load(problem.firm_lots)
    hours = np.zeros(taken.shape, HOURS)
    hours["regular"], hours["room"] = np.maximum(problem.regular_hours - taken, 0), problem.room - taken
    hours["dust"] = 0.9 * (1e-6 + 1e-9 * problem.hours_limit) * (taken <= problem.hours_limit)

    cells = np.zeros(problem.demand.shape, CELL)
    need = -problem.stock(problem.firm_lots)
    cells["need"] = _in_packs(problem, items, need)
    cells["safe"] = np.where(problem.safety_stock > 0, _in_packs(problem, items, need + problem.safety_stock), NO_LEVEL)
    model = Model(cells, items, steps, hours, 0.0)
    if anchor is not None:
        cells["anchor"] = _in_packs(problem, items, anchor * problem.free)
    cells["most"] = _largest_lots(problem, model)
    return model


def _in_packs(problem: Problem, items: Records, level: Array) -> Array:
    """A level that is within rounding noise of a whole number of packs, or of nothing, is exactly that."""
    packs = level / items["pack"][:, None]
    nearest = np.where(items["whole"][:, None], packs.round(), 0.0)
    return np.where(abs(packs - nearest) < 0.99 * (problem.noise / items["pack"])[:, None], nearest, packs)


def _largest_lots(problem: Problem, model: Model) -> Array:
    cells, items, steps, hours, _ = model
    whole, least = items["whole"][:, None] > 0, items["least"][:, None]
    # No cost is negative, so making more than the horizon needs never pays.
    useful = np.maximum(np.maximum(wanted_levels(model)[:, -1:], least), cells["anchor"])
    most = np.minimum(useful, (problem.largest_lot / items["pack"])[:, None] + 1e-9 * whole) * problem.free
    for resource in range(len(hours)):
        users = steps[steps["resource"] == resource]
        left = hours["room"][resource] - users["setup_time"][:, None]
        dust, unit_time = hours["dust"][resource], users["unit_time"][:, None]
        with np.errstate(divide="ignore", invalid="ignore"):
            fits = np.where(unit_time > 0, (left + dust) / unit_time, np.where(left + dust >= 0, np.inf, 0))
            # Noise may let a whole pack or the minimum lot in, but is no room to fill.
            fills = np.where(unit_time > 0, left / unit_time, fits)
        rows = users["item"]
        fits = np.where(whole[rows], fits, np.minimum(fits, np.maximum(fills, least[rows])))
        most[rows] = np.minimum(most[rows], fits)
    most = np.where(whole, np.floor(most), most)
    return np.where(most >= np.maximum(least, items["dust"][:, None]), most, 0.0)


def round_up(model: Model, levels: Array) -> Array:
    """The lowest levels that can be made and reach these, in this period and all before it."""
    reached = np.maximum.accumulate(np.maximum(levels, 0), axis=1)
    return np.where(model.items["whole"][:, None], np.ceil(reached), reached)


def wanted_levels(model: Model) -> Array:
    """The lowest levels with no backlog and no dip."""
    return round_up(model, np.maximum(model.cells["need"], model.cells["safe"]))


def highest_levels(model: Model) -> Array:
    """What each item could reach with the plant to itself."""
    return np.asarray(model.cells["most"].cumsum(1))


def counts_as_late(problem: Problem) -> Array:
    return np.asarray(np.isnan(problem.late_cost)[:, None] | (np.arange(problem.periods) == problem.periods - 1), float)


def aim(problem: Problem, rules: Model, goal: Goal) -> Model:
    """The model whose objective is this figure."""
    cells, hours, pack = rules.cells.copy(), rules.hours.copy(), rules.items["pack"][:, None]
    taken = problem.load(problem.firm_lots)
    firm_overtime = np.maximum(taken - problem.regular_hours, 0)
    constant = 0.0
    match goal:
        case "late":
            cells["backlog_cost"] = problem.weight[:, None] * pack * counts_as_late(problem)
        case "shortfall":
            cells["dip_cost"] = (problem.weight * np.isnan(problem.shortfall_cost))[:, None] * pack
        case "cost":
            cells["holding_cost"], cells["unit_cost"] = problem.holding_cost * pack, problem.unit_cost * pack
            cells["backlog_cost"] = np.nan_to_num(problem.late_cost)[:, None] * pack
            cells["dip_cost"] = np.nan_to_num(problem.shortfall_cost)[:, None] * pack
            cells["setup_cost"] = problem.setup_cost
            hours["regular_cost"], hours["premium"] = problem.regular_cost, problem.overtime_cost - problem.regular_cost
            constant = (problem.unit_cost * problem.firm_lots + problem.setup_cost * (problem.firm_lots > 0)).sum()
            constant += (problem.regular_cost * taken + hours["premium"] * firm_overtime).sum()
        case "overtime":
            hours["premium"], constant = 1.0, firm_overtime.sum()
        case "stock":
            cells["holding_cost"] = pack
    return Model(cells, rules.items, rules.steps, hours, float(constant))


def blend(model: Model, other: Model, weight: float) -> Model:
    """The model with `weight` times another's objective added to its own."""
    cells, hours = model.cells.copy(), model.hours.copy()
    for name in CELL_COSTS:
        cells[name] += weight * other.cells[name]
    for name in ("regular_cost", "premium"):
        hours[name] += weight * other.hours[name]
    return Model(cells, model.items, model.steps, hours, model.constant + weight * other.constant)


def keep_service(problem: Problem, rules: Model, goal: Goal, levels: Array) -> Model:
    """The rules, with a floor that lets no cell be more `late`, or dip deeper, than it does at these levels."""
    cells = rules.cells.copy()
    if goal == "late":
        asked = np.where(counts_as_late(problem), cells["need"], 0.0)
    else:
        asked = np.where(np.isnan(problem.shortfall_cost)[:, None], cells["safe"], 0.0)
    cells["floor"] = np.maximum(cells["floor"], round_up(rules, np.minimum(asked, levels)))
    return rules._replace(cells=cells)


def figure(schedule: Evaluation, goal: Goal) -> float:
    return schedule.rank[1 + GOALS.index(goal)]


def load_of(model: Model, packs: Array) -> Array:
    steps, (unit_time, setup_time) = model.steps, np.zeros((2, len(model.hours), len(model.items)))
    unit_time[steps["resource"], steps["item"]] = steps["unit_time"]
    setup_time[steps["resource"], steps["item"]] = steps["setup_time"]
    return np.asarray(unit_time @ packs + setup_time @ (packs > 0))


def shortage_cost(model: Model, levels: Array) -> Array:
    """What backlog and dips add to the objective, by cell."""
    cells, dust = model.cells, model.items["dust"][:, None]
    backlog, dip = cells["need"] - levels, cells["safe"] - levels
    return np.asarray(cells["backlog_cost"] * backlog * (backlog > dust) + cells["dip_cost"] * dip * (dip > dust))


def objective(model: Model, packs: Array) -> float:
    cells, hours, levels, load = model.cells, model.hours, packs.cumsum(1), load_of(model, packs)
    return float(
        model.constant
        + (cells["holding_cost"] * np.maximum(levels - cells["need"], 0) + shortage_cost(model, levels)).sum()
        + (cells["unit_cost"] * packs + cells["setup_cost"] * (packs > 0)).sum()
        + (cells["change_cost"] * (abs(packs - cells["anchor"]) > model.items["dust"][:, None])).sum()
        + (hours["regular_cost"] * load + hours["premium"] * np.maximum(load - hours["regular"], 0)).sum()
    )


def to_packs(problem: Problem, model: Model, lots: Array) -> Array:
    packs = lots * problem.free / model.items["pack"][:, None]
    return np.asarray(np.where(model.items["whole"][:, None], packs.round(), packs))


def to_lots(problem: Problem, model: Model, packs: Array) -> Array:
    return tidy(problem, problem.firm_lots + packs * model.items["pack"][:, None])


def has_setup_decisions(model: Model) -> bool:
    """Without them the model is a linear program, but for whole packs."""
    cells, items = model.cells, model.items
    lumpy = (items["least"] > items["whole"]).any() or cells["change_cost"].any()
    return bool(lumpy or cells["setup_cost"].any() or model.steps["setup_time"].any())


def nearest_legal(model: Model, packs: Array, *, keep_lots: bool = False) -> Array:
    """Lots that obey each item's own rules and floors, whatever the hours, and follow these levels or these lots."""
    items, most, required = model.items, model.cells["most"], model.cells["floor"].copy()
    for period in range(packs.shape[1] - 1, 0, -1):
        required[:, period - 1] = np.maximum(required[:, period - 1], required[:, period] - most[:, period])
    legal, levels, level = np.zeros_like(packs), packs.cumsum(1), np.zeros(len(packs))
    for period in range(packs.shape[1]):
        lot = packs[:, period] if keep_lots else (levels[:, period] - level) * (packs[:, period] > 0)
        lot = np.maximum(np.where(items["whole"], lot.round(), lot), required[:, period] - level)
        legal[:, period] = np.minimum(np.maximum(lot, items["least"]), most[:, period]) * (lot > items["dust"])
        level += legal[:, period]
    return legal


def cut_to_fit(model: Model, packs: Array) -> Array:
    """Trade overload for lateness: every lot in an overloaded period shrinks by the same share."""
    steps, items, load = model.steps, model.items, load_of(model, packs)
    setups = np.zeros_like(load)
    np.add.at(setups, steps["resource"], steps["setup_time"][:, None] * (packs[steps["item"]] > 0))
    fitting = (model.hours["room"] - setups).clip(0) / np.maximum(load - setups, 1e-100)
    fitting[load - model.hours["room"] <= model.hours["dust"]] = 1.0
    share = np.ones_like(packs)
    np.minimum.at(share, steps["item"], fitting[steps["resource"]])
    lots = np.where(items["whole"][:, None], np.floor(packs * share), packs * share)
    return np.asarray(lots * (lots >= items["least"][:, None] - 1e-9))
