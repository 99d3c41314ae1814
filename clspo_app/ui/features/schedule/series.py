"""The figures by period that the charts and tables below the schedule show. Pass their names through `tr`."""

import numpy as np

from clspo_solver import Evaluation, Problem
from clspo_solver.model.hours import hours_over
from clspo_solver.model.problem import Array


def item_series(problem: Problem, schedule: Evaluation, row: int) -> dict[str, Array]:
    stock = schedule.stock[row]
    return {
        "Demand": problem.demand[row],
        "Orders": problem.orders[row],
        "Receipts": problem.receipts[row],
        "Lot": schedule.lots[row],
        "Stock": np.where(abs(stock) < problem.noise[row], 0, stock),
        "Safety stock": problem.safety_stock[row],
    }


def hours_series(problem: Problem, schedule: Evaluation, line: int) -> dict[str, Array]:
    load, overload = schedule.load[line], schedule.overload[line]
    return {
        "Hours used": load,
        "Of these, setups": problem.setup_time[line] @ (schedule.lots > 0),
        "Overtime": np.maximum(hours_over(load, problem.regular_hours[line]) - overload, 0),
        "Overload": overload,
        "Regular hours": problem.regular_hours[line],
        "Overtime limit": problem.overtime_limit[line],
    }
