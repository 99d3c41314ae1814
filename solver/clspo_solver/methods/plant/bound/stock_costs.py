"""What stock costs, from below: a constant, and a price on each unit above or below the stock that is wanted."""

import numpy as np

from clspo_solver.methods.plant.bound.echelons import Echelons
from clspo_solver.methods.plant.bound.multipliers import Prices
from clspo_solver.model.arrays import NONE, Array
from clspo_solver.model.evaluation import Figures
from clspo_solver.model.flows import store_fill
from clspo_solver.model.hours import hours_noise
from clspo_solver.model.problem import Problem


class StockCosts:
    def __init__(self, problem: Problem, within: Figures, counts_cost: bool) -> None:
        self._problem = problem
        cells = np.ones(problem.due.shape, bool)
        self._holding = problem.holding_cost * counts_cost
        self._late_cost = np.nan_to_num(problem.late_cost)[:, None] * counts_cost
        is_last = np.arange(problem.periods) == problem.periods - 1
        self._late_weight = problem.weight[:, None] * (np.isnan(problem.late_cost)[:, None] | is_last)
        has_safety = (problem.safety_stock > 0) & counts_cost
        is_unpriced = np.isnan(problem.shortfall_cost)[:, None]
        self._dip_cost = np.nan_to_num(problem.shortfall_cost)[:, None] * has_safety
        self._dip_weight = problem.weight[:, None] * (has_safety & is_unpriced)
        keeps_safety = has_safety & (is_unpriced | (self._dip_cost >= self._holding))
        self._wanted = np.where(keeps_safety, problem.safety_stock, 0.0)
        self.allowed = np.array([within.late, within.shortfall]) * counts_cost
        """The lateness and the shortfall."""
        may_be_late = (self._late_weight == 0) | (within.late > 0) | (not counts_cost)
        may_dip = cells & (~is_unpriced | (within.shortfall > 0) | (not counts_cost))
        self.echelons = Echelons(problem, self._wanted, may_be_late, may_dip)
        self.tolerance = 2 * problem.noise

        # A dip saves its holding cost, so its price must be at least that.
        counts = (self._dip_weight > 0) & may_dip
        self.least_shortfall_price = float((self._holding[counts] / self._dip_weight[counts]).max(initial=0))
        is_limited = np.isfinite(problem.store_room)
        self.room = np.where(is_limited, problem.store_room + hours_noise(problem.store_room), 0.0)
        self._is_limited = is_limited
        self._is_component = np.isin(np.arange(problem.items), problem.components.item)[:, None]

    def prices(self, prices: Prices) -> tuple[Array, Array, float]:
        """On each echelon's surplus and shortage, and the constant."""
        problem, echelons, wanted = self._problem, self.echelons, self._wanted
        late_price, shortfall_price = prices.service
        dip_price = self._dip_cost + shortfall_price * self._dip_weight
        room_price = np.zeros(wanted.shape)
        stored = problem.store != NONE
        room_price[stored] = (prices.room * self._is_limited)[problem.store[stored]] * problem.space[stored, None]
        may_dip = echelons.may_be_short & (wanted > 0)
        keeping = self._holding + np.where(
            may_dip, np.minimum(room_price, (dip_price - self._holding).clip(0)), room_price
        )

        # Where dips are cheaper than stock, the cost is least with no stock at all.
        above = np.where(wanted > 0, keeping, keeping - dip_price)
        below = np.where(wanted > 0, dip_price - keeping, dip_price + self._late_cost + late_price * self._late_weight)
        constant = np.where(wanted > 0, keeping * wanted, dip_price * problem.safety_stock).sum()
        constant -= (prices.room * self.room).sum() + prices.service @ self.allowed
        surplus = echelons.echelon_prices(above, prices.holding_share)
        shortage = np.zeros(wanted.shape)
        if echelons.echelon_may_be_short.any():
            own = np.where(echelons.may_be_short, below.clip(0), np.inf)
            shortage = echelons.echelon_prices(own, prices.shortage_share, echelons.echelon_may_be_short)
        return surplus, shortage, float(constant)

    def slopes(self, level: Array) -> tuple[Array, Array, Array, Array]:
        """For the prices of room, the two shares, and service."""
        echelons = self.echelons
        stock = level - echelons.levels.target
        surplus, shortage = echelons.own_part(stock.clip(0)), np.zeros(stock.shape)
        if echelons.echelon_may_be_short.any():
            shortage = echelons.own_part((-stock).clip(0))
        own_shortage = shortage.clip(0) * echelons.may_be_short
        fill = store_fill(self._problem, self._wanted + surplus - own_shortage)
        late = (self._late_weight * own_shortage)[self._wanted == 0].sum()
        service = np.array([late, (self._dip_weight * own_shortage).sum()]) - self.allowed
        return (
            (fill - self.room) * self._is_limited,
            surplus * self._is_component,
            shortage * self._is_component,
            service,
        )
