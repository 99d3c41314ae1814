"""A line's cheapest walk through its families, when being set up for a family in a period earns a prize."""

from typing import NamedTuple

import numpy as np

from clspo_solver.model.arrays import Array, Mask
from clspo_solver.runtime.compiling import kernel

MOST_KINDS = 7


class Tour(NamedTuple):
    """What going from one kind of item to another takes beyond the least changeover to that lot."""

    hours: Array
    cost: Array
    first: int
    """The kind at the start."""
    carries_over: bool


class Scratch(NamedTuple):
    cheapest: Array
    """By the set of kinds visited, and the last of them."""
    at_start: Array
    previous: np.ndarray
    closing: np.ndarray
    """By period and the kind at its end: the set visited, and the last kind that joined it."""

    @classmethod
    def of(cls, periods: int) -> "Scratch":
        shape = (2**MOST_KINDS, MOST_KINDS)
        previous, closing = np.zeros((periods, *shape), np.int8), np.zeros((periods, MOST_KINDS, 2), np.int64)
        return cls(np.zeros(shape), np.zeros(MOST_KINDS), previous, closing)


@kernel
def cheapest_tour(tour: Tour, hour_prices: Array, prizes: Array, scratch: Scratch, visits: Mask, hours: Array) -> float:
    """Held and Karp's recursion (1962), period after period. Prizes and visits are by kind and period."""
    kinds, periods = prizes.shape
    cheapest, at_start, previous, closing = scratch
    for kind in range(kinds):
        at_start[kind] = 0.0 if kind == tour.first else np.inf
    for period in range(periods):
        price = hour_prices[period]
        for visited in range(1, 1 << kinds):
            for last in range(kinds):
                if not visited >> last & 1:
                    continue
                earlier = visited ^ (1 << last)
                best = np.inf if earlier else at_start[last]
                for before in range(kinds):
                    if earlier >> before & 1:
                        value = cheapest[earlier, before] + tour.cost[before, last] + price * tour.hours[before, last]
                        if value < best:
                            best, previous[period, visited, last] = value, before
                cheapest[visited, last] = best - prizes[last, period]
        # The walk may end on a kind that it has visited before.
        for end in range(kinds):
            at_start[end] = np.inf
            for visited in range(1, 1 << kinds if tour.carries_over or end == tour.first else 0):
                for last in range(kinds if visited >> end & 1 else 0):
                    if visited >> last & 1:
                        value = cheapest[visited, last]
                        if tour.carries_over:
                            value += tour.cost[last, end] + price * tour.hours[last, end]
                        if value < at_start[end]:
                            at_start[end], closing[period, end, 0], closing[period, end, 1] = value, visited, last

    end = tour.first
    for kind in range(kinds):
        if at_start[kind] < at_start[end]:
            end = kind
    total = float(at_start[end])
    for period in range(periods - 1, -1, -1):
        visited, last = closing[period, end, 0], closing[period, end, 1]
        hours[period] = tour.hours[last, end] if tour.carries_over else 0.0
        for kind in range(kinds):
            visits[kind, period] = visited >> kind & 1
        while visited != 1 << last:
            before = previous[period, visited, last]
            hours[period] += tour.hours[before, last]
            visited, last = visited ^ (1 << last), before
        end = last
    return total
