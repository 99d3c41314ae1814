"""Each item together with what sits of it in its parents is a one-level problem (Afentakis and Gavish 1986).

An item's *level* is what its chosen lots have delivered, less what has been lost: to waste at or above it, or to
parents' ways that take more than the least. Its echelon stock is the level less a figure that no lot changes.
"""

from math import prod
from typing import NamedTuple

import numpy as np

from clspo_solver.methods.plant.parentage import Parentage, in_whole_packs
from clspo_solver.model.arrays import Array, Indices, Mask
from clspo_solver.model.flows import flows
from clspo_solver.model.problem import Problem


class Levels(NamedTuple):
    """By item and period, but for `values`: the levels worth trying, in rising order, item after item."""

    target: Array
    """The level at which the item, and each above it, has just the stock that is wanted of it."""
    floor: Array
    may_fall: Mask
    values: Array
    starts: Indices


class Echelons:
    def __init__(self, problem: Problem, wanted_stock: Array, may_be_late: Mask, may_dip: Mask) -> None:
        """The three tables are by item and period."""
        self._problem = problem
        self._links = links = Parentage.of(problem)
        self._quantity = np.where(links.has_one_lead_time, links.least_quantity, 0.0)
        self._parent_cells = links.ahead(np.arange(problem.due.size).reshape(problem.due.shape))
        self._component_cells = links.component[:, None] * problem.periods + np.arange(problem.periods)
        counts = self._quantity > 0
        self._by_level = [
            np.flatnonzero(counts & (problem.level[links.parent] == level)) for level in range(problem.level.max())
        ]

        pinned = flows(problem, problem.pinned_lots)
        owed = (problem.due + pinned.taken).cumsum(1) + np.maximum(-problem.opening_stock, 0)[:, None]
        used = (problem.due + pinned.taken - problem.receipts - pinned.arrivals).cumsum(1)
        used -= problem.opening_stock[:, None]
        lowest_stock = np.where(may_dip | (problem.safety_stock == 0), -owed * may_be_late, problem.safety_stock)
        self.may_be_short: Mask = lowest_stock < wanted_stock
        """Whether the item's own stock can be below what is wanted."""
        self.echelon_may_be_short = self.may_be_short.copy()
        expires = (np.arange(1, problem.periods + 1) >= problem.shelf_life[:, None]) | (problem.expiring > 0)
        may_fall = np.logical_or.accumulate(expires, axis=1)
        may_fall[links.component[~(links.has_one_lead_time & links.has_one_quantity)]] = True
        target, floor = used + wanted_stock, used + lowest_stock
        for level in range(problem.level.max() + 1):
            # A level that cannot fall is at least zero and each earlier floor, and is made of whole packs.
            raised = np.maximum.accumulate(np.maximum(in_whole_packs(problem, floor), 0), axis=1)
            floor = np.where((problem.level == level)[:, None] & ~may_fall, raised, floor)
            for of_level in self._by_level[level : level + 1]:
                target += self._taken(target, of_level)
                floor += self._taken(floor, of_level)
                may_fall |= self._taken(may_fall, of_level) > 0
                self.echelon_may_be_short |= self._taken(self.echelon_may_be_short, of_level) > 0
        self.levels = _levels(target, floor, may_fall)

    def _taken(self, by_item: Array | Mask, links: Indices) -> Array:
        """From parents down to components."""
        amounts = self._quantity[links, None] * by_item.ravel()[self._parent_cells[links]]
        return _summed(self._component_cells[links], amounts, by_item.shape)

    def _contained(self, prices: Array, links: Indices) -> Array:
        """From components up to parents."""
        amounts = self._quantity[links, None] * prices[self._links.component[links]]
        return _summed(self._parent_cells[links], amounts, prices.shape)

    def own_part(self, echelon: Array) -> Array:
        """What is left of an echelon's surplus or shortage without its parents'."""
        return echelon - sum(self._taken(echelon, links) for links in self._by_level)

    def echelon_prices(self, own_prices: Array, shares: Array, applies: Mask | bool = True) -> Array:
        """Prices on echelon stock that never add up to more than each item's price on its own stock.

        Each item takes its share of what its own price and its parents' allow. Where a price does not apply, the
        quantity is known to be zero, and so sets no limit.
        """
        total = np.where(applies, own_prices, np.inf)
        component = self._links.component
        for level in range(len(self._by_level) + 1):
            items = self._problem.level == level
            total[items] *= np.where(np.isfinite(total[items]), shares[items], 1.0)
            for links in self._by_level[level : level + 1]:
                allowed = total.ravel()[self._parent_cells[links]] / self._quantity[links, None]
                np.minimum.at(total.ravel(), self._component_cells[links].ravel(), allowed.ravel())
        total = np.where(np.isfinite(total), total, 0.0)
        for links in self._by_level:
            contained = self._contained(total, links)
            is_too_much = applies & (contained > total)
            if is_too_much.any():
                fits = np.divide(total, contained, out=np.ones_like(total), where=is_too_much)
                scaled = total[component[links]] * fits.ravel()[self._parent_cells[links]]
                np.minimum.at(total.ravel(), self._component_cells[links].ravel(), scaled.ravel())
        return np.maximum(total - sum(self._contained(total, links) for links in self._by_level), 0)


def _summed(cells: Indices, amounts: np.ndarray, shape: tuple[int, ...]) -> Array:
    return np.asarray(np.bincount(cells.ravel(), amounts.ravel(), prod(shape)), dtype=float).reshape(shape)


def _levels(target: Array, floor: Array, may_fall: Mask) -> Levels:
    """Some cheapest plan takes each lot exactly to a target or a floor (Zangwill 1969)."""
    candidates = np.sort(np.c_[np.zeros(len(target)), np.maximum(target, floor), floor], axis=1)
    is_new = np.diff(candidates, axis=1, prepend=-np.inf) > 0
    is_new &= (candidates >= 0) | may_fall[:, -1:]
    starts = np.r_[0, is_new.sum(1).cumsum()].astype(np.int64)
    return Levels(np.ascontiguousarray(target), np.ascontiguousarray(floor), may_fall, candidates[is_new], starts)
