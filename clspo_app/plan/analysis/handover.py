"""What the first periods of a schedule hand over to the rest: stock and its age, lots on their way, and setups."""

from dataclasses import dataclass

import numpy as np

from clspo_solver import Evaluation, Problem
from clspo_solver.model.arrays import Array, Indices
from clspo_solver.model.flows import arrivals, still_fresh
from clspo_solver.model.forecast import forecast_left


@dataclass(frozen=True)
class Handover:
    """Tables are by item and by period of the rolled plan."""

    stock: Array
    expiring: Array
    on_their_way: Array
    forecast_change: Array
    set_up_for: Indices
    """By line: an item's row, or NONE."""


def handover_after(evaluation: Evaluation, periods: int) -> Handover:
    problem = evaluation.problem
    stock = evaluation.stock[:, periods - 1]
    # Only a backlog is noise by the ranking's rule: a little stock may be just what a later period needs.
    stock = np.where((stock < 0) & (-stock < problem.noise), 0.0, stock)
    return Handover(
        stock=stock.round(9) + 0.0,
        expiring=_padded(_expiring(evaluation, periods), problem.periods),
        on_their_way=_on_their_way(evaluation, periods),
        forecast_change=_padded(_forecast_change(problem, periods), problem.periods),
        set_up_for=_set_up_for(evaluation, periods),
    )


def _padded(values: Array, periods: int) -> Array:
    return np.pad(values, ((0, 0), (0, periods - values.shape[1])))


def _expiring(evaluation: Evaluation, periods: int) -> Array:
    """What expires first was used first, so the stock that is left is the freshest of what has come in so far."""
    problem = evaluation.problem
    if not problem.perishable.any():
        return np.zeros((problem.items, 0))
    supply = _padded((evaluation.arrivals + problem.receipts)[:, :periods], problem.periods)
    stock = np.maximum(evaluation.stock[:, periods - 1, None], 0)
    still_good = np.minimum(stock, still_fresh(problem, supply)[:, periods - 1 :]).round(9)
    expiring = (-np.diff(still_good, axis=1)).round(9).clip(0) + 0.0
    return np.where(problem.perishable[:, None], expiring, 0.0)


def _on_their_way(evaluation: Evaluation, periods: int) -> Array:
    """A pinned lot may arrive past the old horizon, so this looks as far as the new one."""
    problem = evaluation.problem
    until = problem.periods + periods
    longer = Problem.create(
        problem.items, until, 0, alternative_of=problem.alternative_of, lead_time=problem.lead_time, scrap=problem.scrap
    )
    return arrivals(longer, _padded(evaluation.schedule.lots[:, :periods], until))[:, periods:]


def _forecast_change(problem: Problem, periods: int) -> Array:
    """Forecast that past orders consumed is written off.

    Past forecast that a later order consumed moves to that order's period, if the order would otherwise consume as
    much again from the periods ahead.
    """
    demand, orders, window = problem.demand, problem.orders, problem.forecast
    if not window.ahead:
        return np.zeros((problem.items, 0))

    def left(until: int | None) -> Array:
        return forecast_left(demand, orders, window, until)

    change = (left(periods) - left(0))[:, periods:]
    left_after_rolling = forecast_left(demand[:, periods:] + change, orders[:, periods:], window)
    consumes_twice = (abs(left_after_rolling - left(None)[:, periods:]) >= problem.noise[:, None]).any(1)
    if consumes_twice.any():
        reaching_back = range(periods, min(periods + window.back, problem.periods) + 1)
        past_left = np.array([left(until)[consumes_twice, :periods].sum(1) for until in reaching_back]).T
        change[consumes_twice, : len(reaching_back) - 1] -= np.diff(past_left, axis=1)
    return change


def _set_up_for(evaluation: Evaluation, periods: int) -> Indices:
    problem, order = evaluation.problem, evaluation.schedule.order
    past = order.rows((order.period < periods) & problem.carry_over[order.line])
    last = past.rows(np.diff(past.line, append=-1) != 0)
    set_up_for = problem.set_up_for.copy()
    set_up_for[last.line] = problem.item_of[last.way]
    return set_up_for
