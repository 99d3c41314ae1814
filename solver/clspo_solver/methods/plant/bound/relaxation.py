"""The Lagrangian function: the cheapest plans of the items and lines at given prices, less what the prices buy."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from clspo_solver.methods.plant.bound import item_plans, tours
from clspo_solver.methods.plant.bound.changeovers import Setups
from clspo_solver.methods.plant.bound.multipliers import Prices
from clspo_solver.methods.plant.bound.stock_costs import StockCosts
from clspo_solver.model.arrays import NONE, Array, Mask, sum_by
from clspo_solver.model.evaluation import Figures
from clspo_solver.model.hours import by_line, hours_noise
from clspo_solver.model.problem import Problem

STEPS_PER_SLICE = 2_000_000
"""Levels times periods: a slice of the items' programs that takes a few hundredths of a second."""


class Priced(NamedTuple):
    bound: float
    slopes: Prices
    """How the bound changes with each price: by how much the priced plans pass each limit."""
    lots: Array


class Relaxation:
    def __init__(self, problem: Problem, within: Figures, *, counts_cost: bool) -> None:
        """A bound on the cost of the schedules that are no worse than `within`; or, without cost, on the lateness."""
        self.problem = problem
        self.stock = StockCosts(problem, within, counts_cost)
        self.setups = setups = Setups(problem, counts_cost)
        self._unit_cost = problem.unit_cost * counts_cost
        self._lot_cost = problem.setup_cost * (problem.pays_per_lot * counts_cost)[:, None]
        self.regular_cost = problem.regular_cost * counts_cost
        self.overtime_cost = problem.overtime_cost * counts_cost
        has_pins = sum_by(setups.line, problem.pinned_lots[setups.way], problem.resources) > 0
        most = np.where(problem.sequenced[:, None], problem.hours_limit + has_pins * within.overload, problem.room)
        self._most_hours = most + hours_noise(most)

        self._carrier = np.flatnonzero(setups.carried_step != NONE)
        self._carried = setups.carried_step[self._carrier]
        carried_way = np.full(problem.items, NONE)
        carried_way[self._carrier] = setups.way[self._carried]
        starts_set_up = np.zeros(problem.items, bool)
        starts_set_up[self._carrier] = problem.set_up_for[setups.line[self._carried]] == self._carrier
        starts = np.r_[0, np.bincount(problem.item_of).cumsum()].astype(np.int64)
        by_item = np.argsort(problem.item_of, kind="stable").astype(np.int64)
        self._ways = item_plans.Ways(by_item, starts, problem.lead_time.copy(), carried_way, starts_set_up)
        levels = self.stock.echelons.levels
        self._item_scratch = item_plans.Scratch.of(levels)
        self._tour_scratch = tours.Scratch.of(problem.periods)
        slice_of = levels.starts[:-1] * problem.periods // STEPS_PER_SLICE
        self._slices = [*np.flatnonzero(np.diff(slice_of, prepend=-1)).tolist(), problem.items]
        self.steps = int(levels.starts[-1]) * problem.periods

    def at(self, prices: Prices, must_end: Callable[[], bool]) -> Priced | None:
        """None if it was told to end first."""
        problem, setups = self.problem, self.setups
        setup_price = setups.cost + prices.hour[setups.line] * setups.hours[:, None]
        # Any other lot on a line with carry-over may be the one that is carried in, if that is cheaper.
        is_spared = problem.carry_over[setups.line, None] & (prices.carrying[setups.line] < setup_price)
        step_price = np.where(is_spared, prices.carrying[setups.line], setup_price)
        step_price[self._carried] = 0
        lot_price = self._lot_cost + sum_by(setups.way, step_price + prices.family, problem.ways)
        unit_time = problem.unit_time[setups.line, setups.way, None]
        unit_price = self._unit_cost + sum_by(setups.way, unit_time * prices.hour[setups.line], problem.ways)
        surplus, shortage, stock_constant = self.stock.prices(prices)

        is_pinned = problem.pinned_lots > 0
        changeover, carrying = np.zeros((2, *problem.due.shape))
        changeover[self._carrier] = setup_price[self._carried]
        carrying[self._carrier] = prices.carrying[setups.line[self._carried]]
        good_share = 1 - problem.scrap[:, None]
        chosen_price = np.where(problem.choosable, np.where(is_pinned, 0.0, lot_price), np.inf)
        item_prices = (
            unit_price / good_share,
            chosen_price,
            changeover,
            carrying,
            surplus,
            shortage,
            self.stock.tolerance,
        )
        plans = self._plan_items(item_plans.ItemPrices._make(map(np.ascontiguousarray, item_prices)), must_end)
        if plans is None:
            return None
        lots = plans.good_units / good_share + problem.pinned_lots
        bound = plans.value.sum() + stock_constant
        bound += (unit_price * problem.pinned_lots).sum() + lot_price[is_pinned].sum()

        is_made = (lots > 0)[setups.way]
        sets_up, is_carried = is_made & ~is_spared, is_made & is_spared
        sets_up[self._carried] = plans.changes_over[self._carrier]
        is_carried[self._carried] = plans.is_carried[self._carrier]
        load = by_line(problem, problem.unit_time, lots)
        load += sum_by(setups.line, sets_up * setups.hours[:, None], problem.resources)
        tour_value, family_slope = self._tour_lines(prices, is_made, load)
        worth_of_hours, hours_bought = self._hours_at(prices.hour, load)
        carried_count = sum_by(setups.line, is_carried.astype(float), problem.resources)
        bound += tour_value - worth_of_hours - prices.carrying.sum()
        slopes = Prices(load - hours_bought, carried_count - 1, family_slope, *self.stock.slopes(plans.level))
        return Priced(float(bound), slopes, lots)

    def _plan_items(self, prices: item_plans.ItemPrices, must_end: Callable[[], bool]) -> item_plans.ItemPlans | None:
        problem = self.problem
        good_units, level = np.zeros(problem.firm.shape), np.zeros(problem.due.shape)
        changes_over, is_carried = np.zeros((2, *problem.due.shape), bool)
        plans = item_plans.ItemPlans(good_units, level, changes_over, is_carried, np.zeros(problem.items))
        for first, end in zip(self._slices, self._slices[1:], strict=False):
            if first and must_end():
                return None
            item_plans.plan_items(first, end, self.stock.echelons.levels, self._ways, prices, self._item_scratch, plans)
        return plans

    def _tour_lines(self, prices: Prices, is_made: Mask, load: Array) -> tuple[float, Array]:
        """The value of the lines' tours, and the lots that they miss. Their hours are added to `load`."""
        periods, value = self.problem.periods, 0.0
        slope = np.zeros(is_made.shape)
        for line, steps, kinds, tour in self.setups.families:
            prizes = sum_by(kinds, prices.family[steps], len(tour.cost))
            visits, hours = np.zeros(prizes.shape, bool), np.zeros(periods)
            value += tours.cheapest_tour(tour, prices.hour[line].copy(), prizes, self._tour_scratch, visits, hours)
            load[line] += hours
            slope[steps] = 1.0 * is_made[steps] - visits[kinds]
        return value, slope

    def _hours_at(self, price: Array, load: Array) -> tuple[float, Array]:
        """What the hours are worth beyond their cost, and how many of them pay at that price. Blocks are relaxed."""
        regular, most = self.problem.regular_hours, self._most_hours
        worth = regular * (price - self.regular_cost).clip(0) + (most - regular) * (price - self.overtime_cost).clip(0)
        fewest = np.where(price > self.overtime_cost, most, np.where(price > self.regular_cost, regular, 0.0))
        return float(worth.sum()), np.clip(load, fewest, np.where(price >= self.overtime_cost, most, regular))
