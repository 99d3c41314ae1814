"""What it takes to promise an order for a period: it is served then, and nothing else is later than without it."""

from typing import NamedTuple

import numpy as np

from clspo_solver.diagnosis.proofs.pinned import pinned_flows
from clspo_solver.diagnosis.proofs.supply import within_components_and_hours
from clspo_solver.model.arrays import Array, Mask
from clspo_solver.model.evaluation import Evaluation
from clspo_solver.model.flows import stock_after
from clspo_solver.model.problem import Problem
from clspo_solver.model.structures import Forecast
from clspo_solver.promise.available import orders_alone, orders_waiting


class Request(NamedTuple):
    item: int
    quantity: float
    wished: int | None = None
    """No earlier period is tried, and if this one cannot be promised, the answer says what would have to give way."""


def with_order(problem: Problem, request: Request, period: int) -> Problem:
    orders = problem.orders.copy()
    orders[request.item, period] += request.quantity
    return problem.replace(orders=orders)


class Terms:
    """Its tables are about the ordered item, with a row for each period that the order could be for."""

    def __init__(self, without: Evaluation, request: Request) -> None:
        problem, item = without.problem, request.item
        self._without, self._request = without, request
        in_its_period = np.eye(problem.periods)
        alone = orders_alone(problem, [item] * problem.periods)
        self._orders = alone.replace(orders=alone.orders + request.quantity * in_its_period)
        self._with_forecast = self._orders.replace(demand=problem.demand[item], forecast=problem.forecast)
        self._noise = problem.noise[item] + 1e-9 * request.quantity
        self._may_wait = orders_waiting(without, [item]) * (1 - in_its_period)
        forecast_so_far = (self._with_forecast.due - self._orders.due).cumsum(1)
        self._may_be_late = np.minimum(without.backlog[item], forecast_so_far + self._may_wait)

    def kept_by(self, schedule: Evaluation) -> Mask:
        """The periods for which this schedule, evaluated without the order, could take it."""
        is_later = schedule.backlog > self._without.backlog + schedule.problem.noise[:, None]
        others_are_later = np.delete(is_later, self._request.item, axis=0).any()
        is_late = self._backlog(self._with_forecast, schedule) > self._may_be_late + self._noise
        waits = self._backlog(self._orders, schedule) > self._may_wait + self._noise
        return np.asarray(~(is_late | waits).any(1) & ~others_are_later)

    def served_by(self, schedule: Evaluation) -> Mask:
        """The periods in which it could serve the order, whatever else is then later."""
        return np.asarray(self._backlog(self._orders, schedule).diagonal() <= self._noise)

    def _backlog(self, cases: Problem, schedule: Evaluation) -> Array:
        item = self._request.item
        stock, _ = stock_after(cases, cases.receipts + schedule.arrivals[item], cases.due + schedule.taken[item])
        return np.maximum(-stock, 0)

    def may_be_kept(self) -> Mask:
        """False for the periods that no schedule could promise, even with the whole plant at work for this item."""
        return np.asarray((self._least_backlog(self._with_forecast) <= self._may_be_late + self._noise).all(1))

    def may_be_served(self) -> Mask:
        return np.asarray(self._least_backlog(self._orders).diagonal() <= self._noise)

    def _least_backlog(self, cases: Problem) -> Array:
        problem, item = self._without.problem, self._request.item
        pinned = pinned_flows(problem)
        certain = problem.receipts[item] + pinned.arrivals[item] - pinned.taken[item]
        most_added = within_components_and_hours(problem).so_far[item]
        return np.asarray((cases.due - certain).cumsum(1) - problem.opening_stock[item] - most_added)

    def strict_problem(self, period: int) -> Problem:
        """With the order in this period, and such that a schedule with nothing late keeps the promise.

        What is late without the order is due when it is served there, and no lateness can be bought.
        """
        problem = with_order(self._without.problem, self._request, period).replace(late_cost=np.nan)
        if not self._without.backlog.any():
            return problem
        excused = self._without.backlog.copy()
        excused[self._request.item] = self._may_be_late[period]
        owed_at_first = np.maximum(-problem.opening_stock, 0)
        due = (problem.due - np.diff(excused, axis=1, prepend=owed_at_first[:, None])).round(9)
        return problem.replace(
            demand=np.maximum(due, 0),
            receipts=problem.receipts + np.maximum(-due, 0),  # a component that pinned lots go without
            orders=0,
            overdue=0,
            opening_stock=problem.opening_stock + owed_at_first,
            forecast=Forecast(),
        )
