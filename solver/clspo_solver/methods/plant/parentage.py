"""What an item's good units take of each component at the least, whichever way they are made."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from clspo_solver.model.arrays import Array, Indices, Mask, sum_by
from clspo_solver.model.problem import Problem


@dataclass(frozen=True, eq=False)
class Parentage:
    """A *link* is a parent and a component that some way of it takes. Ways that are never chosen do not count."""

    items: int
    parent: Indices
    component: Indices
    usual_quantity: Array
    """Per good unit: the least among the ways that take the component."""
    least_quantity: Array
    """The same, or zero if some way does without it."""
    lead_time: Indices
    """The shortest among the ways that take the component."""
    has_one_lead_time: Mask
    has_one_quantity: Mask
    ways_without: tuple[Indices, Indices]
    """Each link, and way of its parent that does without the component."""

    @staticmethod
    @lru_cache(maxsize=1)
    def of(problem: Problem) -> "Parentage":
        uses, is_choosable = problem.components, np.asarray(problem.choosable.any(1))
        counts = is_choosable[uses.way] & (uses.quantity > 0)
        way, item = uses.way[counts], uses.item[counts]
        keys, link = np.unique(problem.item_of[way] * problem.items + item, return_inverse=True)
        parent, component = np.divmod(keys, max(problem.items, 1))
        quantity, most_quantity = _extremes(link, uses.quantity[counts] / (1 - problem.scrap[way]), len(keys))
        lead_time, longest = _extremes(link, problem.lead_time[way].astype(float), len(keys))
        way_count = np.bincount(problem.item_of[is_choosable], minlength=problem.items)
        is_avoidable = np.bincount(link, minlength=len(keys)) < way_count[parent]
        without = [
            (avoidable, other)
            for avoidable in np.flatnonzero(is_avoidable).tolist()
            for other in np.flatnonzero((problem.item_of == parent[avoidable]) & is_choosable).tolist()
            if other not in way[link == avoidable]
        ]
        links_without, ways_without = np.array(without, dtype=np.int64).reshape(-1, 2).T
        return Parentage(
            problem.items,
            parent,
            component,
            quantity,
            np.where(is_avoidable, 0.0, quantity),
            lead_time.astype(np.int64),
            lead_time == longest,
            (quantity == most_quantity) & ~is_avoidable,
            (links_without, ways_without),
        )

    def ahead(self, by_item: np.ndarray) -> np.ndarray:
        """By link and period: the parent's entry for when what is started then arrives, or for the last period."""
        periods = by_item.shape[1]
        arrival = np.minimum(np.arange(periods) + self.lead_time[:, None], periods - 1)
        return np.asarray(by_item[self.parent[:, None], arrival])

    def taken(self, levels: Array, quantity: Array) -> Array:
        """What parents have taken of each item by each period, if they are to reach these levels."""
        return sum_by(self.component, quantity[:, None] * self.ahead(levels), self.items)


def in_whole_packs(problem: Problem, levels: Array) -> Array:
    """Each level rounded up to what chosen lots can deliver, where all of an item's ways deliver the same packs."""
    is_choosable = problem.choosable.any(1)
    is_topped_up = (problem.choosable & (problem.pinned_lots > 0)).any(1)
    good_pack = np.where(is_topped_up, 0.0, problem.lot_multiple * (1 - problem.scrap))
    pack, largest = _extremes(problem.item_of[is_choosable], good_pack[is_choosable], problem.items)
    in_packs = ((pack == largest) & (pack > 0))[:, None]
    pack = np.where(in_packs, pack[:, None], 1.0)
    return np.where(in_packs, np.ceil((levels - problem.noise[:, None]) / pack) * pack, levels)


def _extremes(groups: Indices, values: Array, count: int) -> tuple[Array, Array]:
    least, most = np.full(count, np.inf), np.full(count, -np.inf)
    np.minimum.at(least, groups, values)
    np.maximum.at(most, groups, values)
    return least, most
