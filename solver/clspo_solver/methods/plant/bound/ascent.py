"""The search for the prices with the highest bound: averaged subgradient steps, each price at its own scale."""

from collections.abc import Callable

import numpy as np

from clspo_solver.methods.plant.bound.multipliers import Prices
from clspo_solver.methods.plant.bound.relaxation import Relaxation
from clspo_solver.model.arrays import Array
from clspo_solver.model.evaluation import Evaluation

ROOM_SCALE = 0.1
SHARE_SCALE = 0.2
GROWTH = 0.5
MOMENTUM = 0.8
MAGNITUDE_MEMORY = 0.95
SETUP_MEMORY = 0.9


class Ascent:
    def __init__(self, schedule: Evaluation, *, counts_cost: bool) -> None:
        """`schedule` gives the figures to stay within, and the scale of the prices."""
        self.within = schedule.figures
        self.relaxation = Relaxation(schedule.problem, schedule.figures, counts_cost=counts_cost)
        self._lowest, self._highest, self._scale = self._ranges(schedule, counts_cost)
        self.best = self._prices = self._first_prices()
        self.bound = -np.inf
        self.setup_shares = np.zeros(schedule.problem.firm.shape)
        """By way and period: how often the priced plans have lately had a lot."""
        self._slope = [np.zeros(table.shape) for table in self._prices]
        self._squared = [np.zeros(table.shape) for table in self._prices]
        self._steps = 0

    def _ranges(self, schedule: Evaluation, counts_cost: bool) -> tuple[Prices, Prices, Prices]:
        """Each price's lower and upper limit, and how large a change is of any account."""
        relaxation, problem = self.relaxation, schedule.problem
        setups, stock, costs = relaxation.setups, relaxation.stock, schedule.costs
        at_stake = schedule.figures.late
        if counts_cost:
            # A poor schedule's lateness, overtime and expensive ways say little of what prices should be.
            usual = costs.holding + costs.setups
            at_stake = usual + min(costs.lateness + costs.dips + costs.making, usual) or schedule.figures.cost
        per_hour = at_stake / max(schedule.load.sum(), problem.regular_hours.sum(), 1e-9)
        hours = np.full(problem.regular_hours.shape, per_hour)
        setup_price = setups.cost.mean(1) + per_hour * setups.hours
        steps_on_line = np.bincount(setups.line, minlength=problem.resources).clip(1)
        mean_setup = np.bincount(setups.line, setup_price, problem.resources) / steps_on_line
        carrying = np.broadcast_to((mean_setup * problem.carry_over)[:, None], hours.shape)
        family = np.zeros(setups.cost.shape)
        for _, steps, kinds, tour in setups.families:
            entering = np.where(np.isinf(tour.cost), 0.0, tour.cost + per_hour * tour.hours).max(0)
            family[steps] = (entering[kinds] / np.bincount(kinds)[kinds])[:, None]
        room = (
            ROOM_SCALE
            * at_stake
            / (problem.periods * stock.room.clip(1e-9))
            * (stock.room > 0)
            / max(problem.stores, 1)
        )
        shares = np.broadcast_to(SHARE_SCALE, problem.due.shape)
        service = (stock.allowed > 0) * at_stake / problem.due.size
        scale = Prices(hours, carrying, family, room, shares, shares, service)

        lowest = Prices._make(np.zeros(table.shape) for table in scale)
        least_service = np.array([float(not counts_cost), stock.least_shortfall_price])
        lowest = lowest._replace(hour=relaxation.regular_cost, service=least_service)
        highest = Prices._make(np.where(table > 0, np.inf, least) for table, least in zip(scale, lowest, strict=True))
        lowest = lowest._replace(holding_share=np.full(shares.shape, 1e-6), shortage_share=np.full(shares.shape, 1e-6))
        return (
            lowest,
            highest._replace(holding_share=np.ones(shares.shape), shortage_share=np.ones(shares.shape)),
            scale,
        )

    def _first_prices(self) -> Prices:
        problem, scale = self.relaxation.problem, self._scale
        is_component = np.broadcast_to((problem.level > 0)[:, None], problem.due.shape)
        return self._lowest._replace(
            carrying=0.7 * scale.carrying,
            family=0.7 * scale.family,
            holding_share=np.ones(problem.due.shape),
            shortage_share=np.where(is_component, 0.3, 1.0),
            service=self._lowest.service + 3 * scale.service,
        )

    def step(self, length: float, must_end: Callable[[], bool]) -> None:
        """Price the plans, and move each price by about `length` times its scale."""
        priced = self.relaxation.at(self._prices, must_end)
        if priced is None:
            return
        if self.bound < priced.bound < np.inf:
            self.bound, self.best = priced.bound, self._prices
        self._steps += 1
        self.setup_shares += max(1 - SETUP_MEMORY, 1 / self._steps) * ((priced.lots > 0) - self.setup_shares)
        moved = Prices._make(self._moved(table, slope, length) for table, slope in enumerate(priced.slopes))
        # The worth of an hour has a corner at the overtime rate, where the best price often lies.
        rate = self.relaxation.overtime_cost
        crosses = (self._prices.hour - rate) * (moved.hour - rate) < 0
        self._prices = moved._replace(hour=np.where(crosses, rate, moved.hour))

    def _moved(self, table: int, slope: Array, length: float) -> Array:
        prices, lowest = self._prices[table], self._lowest[table]
        if not self._scale[table].any() or not (slope.any() or self._slope[table].any()):
            return prices
        self._slope[table] += max(1 - MOMENTUM, 1 / self._steps) * (slope - self._slope[table])
        self._squared[table] += max(1 - MAGNITUDE_MEMORY, 1 / self._steps) * (slope**2 - self._squared[table])
        direction = self._slope[table] / (np.sqrt(self._squared[table]) + 1e-12)
        # A price that has grown large may have much further to go.
        stride = self._scale[table] + GROWTH * (prices - lowest)
        return np.asarray(np.clip(prices + length * stride * direction, lowest, self._highest[table]))
