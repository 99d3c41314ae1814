"""Each figure as the objective of a netted model."""

from typing import Literal

import numpy as np

from clspo_solver.methods.one_level.netted.netting import Model, load_of, round_up
from clspo_solver.model.evaluation import Evaluation
from clspo_solver.model.problem import Array, Mask, Problem

Goal = Literal["late", "shortfall", "cost", "overtime", "stock"]
GOALS: tuple[Goal, ...] = ("late", "shortfall", "cost", "overtime", "stock")
CELL_COSTS = ("holding_cost", "backlog_cost", "dip_cost", "unit_cost", "setup_cost")


def figure(schedule: Evaluation, goal: Goal) -> float:
    return schedule.rank[1 + GOALS.index(goal)]


def has_priced_shortage(problem: Problem) -> bool:
    return bool((problem.late_cost > 0).any() or (problem.shortfall_cost > 0).any())


def counts_as_late(problem: Problem) -> Mask:
    """Backlog that has a price is a cost instead, unless it is still there at the horizon's end."""
    is_last_period = np.arange(problem.periods) == problem.periods - 1
    return np.asarray(np.isnan(problem.late_cost)[:, None] | is_last_period)


def with_objective(problem: Problem, rules: Model, goal: Goal) -> Model:
    """The model whose objective is this figure."""
    cells = rules.cells.copy()
    hours = rules.hours.copy()
    pack = rules.items["pack"][:, None]
    weight_of_pack = problem.weight[:, None] * pack
    firm_load = problem.load(problem.firm_lots)
    firm_overtime = np.maximum(firm_load - problem.regular_hours, 0)
    constant = 0.0
    match goal:
        case "late":
            cells["backlog_cost"] = np.where(counts_as_late(problem), weight_of_pack, 0.0)
        case "shortfall":
            cells["dip_cost"] = np.where(np.isnan(problem.shortfall_cost)[:, None], weight_of_pack, 0.0)
        case "cost":
            cells["holding_cost"] = problem.holding_cost * pack
            cells["unit_cost"] = problem.unit_cost * pack
            cells["backlog_cost"] = np.nan_to_num(problem.late_cost)[:, None] * pack
            cells["dip_cost"] = np.nan_to_num(problem.shortfall_cost)[:, None] * pack
            cells["setup_cost"] = problem.setup_cost
            hours["regular_cost"] = problem.regular_cost
            hours["overtime_premium"] = problem.overtime_cost - problem.regular_cost
            constant = (problem.unit_cost * problem.firm_lots + problem.setup_cost * (problem.firm_lots > 0)).sum()
            constant += (problem.regular_cost * firm_load + hours["overtime_premium"] * firm_overtime).sum()
        case "overtime":
            hours["overtime_premium"] = 1.0
            constant = firm_overtime.sum()
        case "stock":
            cells["holding_cost"] = pack
    return Model(cells, rules.items, rules.steps, hours, float(constant))


def add_objective(model: Model, other: Model, weight: float) -> Model:
    """The model with `weight` times another's objective added to its own."""
    cells = model.cells.copy()
    hours = model.hours.copy()
    for name in CELL_COSTS:
        cells[name] += weight * other.cells[name]
    for name in ("regular_cost", "overtime_premium"):
        hours[name] += weight * other.hours[name]
    return Model(cells, model.items, model.steps, hours, model.constant + weight * other.constant)


def keep_service(problem: Problem, rules: Model, goal: Goal, levels: Array) -> Model:
    """The rules, with a floor that lets no cell be more `late`, or dip deeper, than it does at these levels."""
    cells = rules.cells.copy()
    if goal == "late":
        asked = np.where(counts_as_late(problem), cells["due_level"], 0.0)
    else:
        asked = np.where(np.isnan(problem.shortfall_cost)[:, None], cells["safety_level"], 0.0)
    cells["floor"] = np.maximum(cells["floor"], round_up(rules, np.minimum(asked, levels)))
    return rules._replace(cells=cells)


def shortage_cost(model: Model, levels: Array) -> Array:
    """What backlog and dips add to the objective, by cell."""
    cells = model.cells
    noise = model.items["noise"][:, None]
    backlog = cells["due_level"] - levels
    dip = cells["safety_level"] - levels
    backlog_cost = np.where(backlog > noise, cells["backlog_cost"] * backlog, 0.0)
    dip_cost = np.where(dip > noise, cells["dip_cost"] * dip, 0.0)
    return np.asarray(backlog_cost + dip_cost)


def objective(model: Model, packs: Array) -> float:
    cells = model.cells
    hours = model.hours
    levels = packs.cumsum(1)
    load = load_of(model, packs)
    is_changed = abs(packs - cells["steady_lot"]) > model.items["noise"][:, None]
    stock_cost = cells["holding_cost"] * np.maximum(levels - cells["due_level"], 0) + shortage_cost(model, levels)
    lot_cost = cells["unit_cost"] * packs + np.where(packs > 0, cells["setup_cost"], 0.0)
    change_cost = np.where(is_changed, cells["change_cost"], 0.0)
    hours_cost = hours["regular_cost"] * load + hours["overtime_premium"] * np.maximum(load - hours["regular"], 0)
    return float(model.constant + stock_cost.sum() + lot_cost.sum() + change_cost.sum() + hours_cost.sum())
