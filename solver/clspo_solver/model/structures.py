"""The inputs that are lists rather than tables. Each is a few columns of equal length."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from clspo_solver.model.arrays import Array, Indices

Rows = Iterable[Sequence[float]]


def _columns(rows: Rows, count: int) -> Array:
    return np.array(list(rows), dtype=float).reshape(-1, count).T.copy()


class Components(NamedTuple):
    """What each way takes, per unit started."""

    way: Indices
    item: Indices
    quantity: Array

    @classmethod
    def of(cls, rows: Rows = ()) -> "Components":
        way, item, quantity = _columns(rows, 3)
        return cls(way.astype(np.int64), item.astype(np.int64), quantity)


class Steps(NamedTuple):
    """The lines that each way runs on, in its routing's order. A step without hours still needs its changeover."""

    way: Indices
    resource: Indices

    @classmethod
    def of(cls, rows: Rows = ()) -> "Steps":
        way, resource = _columns(rows, 2).astype(np.int64)
        return cls(way, resource)


class Changeovers(NamedTuple):
    """Between two families on a line. A time or cost that is not listed is NaN."""

    resource: Indices
    from_family: Indices
    to_family: Indices
    time: Array
    cost: Array

    @classmethod
    def of(cls, rows: Rows = ()) -> "Changeovers":
        columns = _columns(rows, 5)
        resource, from_family, to_family = columns[:3].astype(np.int64)
        return cls(resource, from_family, to_family, columns[3], columns[4])


class Order(NamedTuple):
    """Ways in the order in which they run, sorted by line and then by period."""

    line: Indices
    period: Indices
    way: Indices

    @classmethod
    def of(cls, rows: Rows = ()) -> "Order":
        """From (line, period, way). Rows of one line and period keep their order."""
        line, period, way = _columns(rows, 3).astype(np.int64)
        return cls(line, period, way).sorted()

    def sorted(self) -> "Order":
        return self.rows(np.lexsort((self.period, self.line)))

    def rows(self, chosen: np.ndarray) -> "Order":
        return Order(self.line[chosen], self.period[chosen], self.way[chosen])

    def span(self, line: int, period: int) -> slice:
        """The rows of one line and period."""
        first, end = np.searchsorted(self.line, [line, line + 1])
        begin, stop = first + np.searchsorted(self.period[first:end], [period, period + 1])
        return slice(int(begin), int(stop))

    def on(self, line: int, period: int) -> list[int]:
        ways: list[int] = self.way[self.span(line, period)].tolist()
        return ways

    def as_lists(self) -> dict[tuple[int, int], list[int]]:
        """The ways of each (line, period) that has any."""
        lists: dict[tuple[int, int], list[int]] = {}
        for line, period, way in zip(self.line.tolist(), self.period.tolist(), self.way.tolist(), strict=True):
            lists.setdefault((line, period), []).append(way)
        return lists

    @classmethod
    def from_lists(cls, lists: dict[tuple[int, int], list[int]]) -> "Order":
        return cls.of((line, period, way) for (line, period), ways in lists.items() for way in ways)


class Forecast(NamedTuple):
    """How far, in periods, orders consume the forecast, and for how long only orders count."""

    back: int = 0
    ahead: int = 0
    fence: int = 0


NO_ORDER = Order.of()
