"""A schedule that changes by shifting part of a lot to another period: how much may go, and what that changes."""

import math
from typing import NamedTuple

from clspo_solver.methods.negligible import negligible
from clspo_solver.model.problem import Array, Problem

STEPS_OF_ANY_AMOUNT = 100
"""The paper draws whole numbers. An item without a lot multiple moves in hundredths of the most possible."""


class Shift(NamedTuple):
    item: int
    source: int
    target: int
    amount: float


class Change(NamedTuple):
    """What a shift adds to each term of `Evaluation.rank`."""

    overload: float
    late: float
    shortfall: float
    cost: float
    overtime: float
    stock: float


class _Item:
    """One item's row as plain floats, which a Python loop reads many times faster than an array."""

    def __init__(self, problem: Problem, item: int, lots: Array, stock: Array, noise: float) -> None:
        self.lots: list[float] = lots.tolist()
        self.stock: list[float] = stock.tolist()
        self.free: list[bool] = problem.free[item].tolist()
        self.safety_stock: list[float] = problem.safety_stock[item].tolist()
        self.unit_cost: list[float] = problem.unit_cost[item].tolist()
        self.holding_cost: list[float] = problem.holding_cost[item].tolist()
        self.setup_cost: list[float] = problem.setup_cost[item].tolist()
        self.late_cost = float(problem.late_cost[item])
        self.shortfall_cost = float(problem.shortfall_cost[item])
        self.weight = float(problem.weight[item])
        self.noise = noise
        self.multiple = float(problem.lot_multiple[item])
        self.smallest_lot = max(float(problem.smallest_lot[item]), 0.0 if self.multiple else self.noise)
        self.largest_lot = float(problem.largest_lot[item])
        times = zip(problem.unit_time[:, item].tolist(), problem.setup_time[:, item].tolist(), strict=True)
        self.routing = [(resource, unit, setup) for resource, (unit, setup) in enumerate(times) if unit or setup]
        # The level that a forward shift must leave in stock. A price permits going below it.
        empty = 0.0 if math.isnan(self.late_cost) else -math.inf
        keeps_safety_stock = math.isnan(self.shortfall_cost)
        self.floor = [level if level > 0 and keeps_safety_stock else empty for level in self.safety_stock]


class ShiftingSchedule:
    def __init__(self, problem: Problem, lots: Array) -> None:
        self.lots = lots.copy()
        load = problem.load(lots)
        self.past_regular = load - problem.regular_hours
        self.past_room = load - problem.room
        self._problem = problem
        self._first_stock = problem.stock(lots)
        self._noise: list[float] = negligible(problem).tolist()
        self._items: dict[int, _Item] = {}
        self._load: list[list[float]] = load.tolist()
        self._room: list[list[float]] = problem.room.tolist()
        self._limit: list[list[float]] = problem.hours_limit.tolist()
        self._regular_hours: list[list[float]] = problem.regular_hours.tolist()
        self._regular_cost: list[list[float]] = problem.regular_cost.tolist()
        self._premium: list[list[float]] = (problem.overtime_cost - problem.regular_cost).tolist()

    def shift(self, item: int, source: int, target: int, share: float) -> Shift | None:
        """The legal shift nearest to this share of Delta_max, or None if the item cannot move."""
        row = self._item(item)
        lot = row.lots[source]
        joined = row.lots[target]
        if not (lot and row.free[source] and row.free[target]):
            return None
        most = self._delta_max(row, source, target)
        if most < (row.multiple / 2 or row.noise):
            return None
        step = row.multiple or most / STEPS_OF_ANY_AMOUNT
        steps = math.floor(most / step + 1e-9)
        wanted = max(math.ceil(share * steps), 1) * step
        # Either the whole lot goes, or both periods are left with a legal lot.
        whole_fits = steps * step >= lot - 1e-9 * step
        least = row.multiple if joined else row.smallest_lot
        most = min(steps * step, lot - row.smallest_lot)
        part_fits = most > 0 and least <= most + 1e-9 * step
        if whole_fits and (not part_fits or wanted - most > lot - wanted):
            return Shift(item, source, target, lot)
        return Shift(item, source, target, min(max(wanted, least), most)) if part_fits else None

    def _delta_max(self, row: _Item, source: int, target: int) -> float:
        """Property 2: equation (9) backward and (10) forward, the latter also held to the lot and the lowest stock."""
        most = min(row.lots[source], row.largest_lot - row.lots[target])
        for resource, unit_time, setup_time in row.routing:
            hours = self._room[resource][target] - self._load[resource][target]
            if not row.lots[target]:
                hours -= setup_time
            if unit_time:
                most = min(most, hours / unit_time)
            elif hours < -1e-9:
                return 0.0
        for period in range(source, target):
            most = min(most, row.stock[period] - row.floor[period])
        return most

    def change(self, shift: Shift) -> Change:
        """The true change, which equation (7) only hints at."""
        item, source, target, amount = shift
        row = self._items[item]
        setups_added = 0 if row.lots[target] else 1
        setups_saved = 1 if amount == row.lots[source] else 0
        late, shortfall, cost, stock = self._stock_change(row, shift)
        cost += amount * (row.unit_cost[target] - row.unit_cost[source])
        cost += setups_added * row.setup_cost[target] - setups_saved * row.setup_cost[source]
        overload = overtime = 0.0
        for resource, unit_time, setup_time in row.routing:
            for period, hours in (
                (source, -unit_time * amount - setups_saved * setup_time),
                (target, unit_time * amount + setups_added * setup_time),
            ):
                load = self._load[resource][period]
                extra = _added_above_zero(load - self._regular_hours[resource][period], hours)
                overtime += extra
                overload += _added_above_zero(load - self._limit[resource][period], hours)
                cost += hours * self._regular_cost[resource][period] + extra * self._premium[resource][period]
        return Change(overload, late, shortfall, cost, overtime, stock)

    @staticmethod
    def _stock_change(row: _Item, shift: Shift) -> tuple[float, float, float, float]:
        periods, added = _stock_moved(shift)
        backlog = dip = cost = held = 0.0
        for period in periods:
            stock = row.stock[period]
            more = _added_above_zero(stock, added)
            held += more
            cost += more * row.holding_cost[period]
            backlog += more - added
            if row.safety_stock[period]:
                dip += _added_above_zero(row.safety_stock[period] - stock, -added)
        late = shortfall = 0.0
        if math.isnan(row.late_cost):
            late = row.weight * backlog
        else:
            cost += row.late_cost * backlog
        if math.isnan(row.shortfall_cost):
            shortfall = row.weight * dip
        else:
            cost += row.shortfall_cost * dip
        return late, shortfall, cost, held

    def apply(self, shift: Shift) -> None:
        item, source, target, amount = shift
        row = self._items[item]
        for period, added in ((source, -amount), (target, amount)):
            before = row.lots[period]
            lot = round((before + added) / row.multiple) * row.multiple if row.multiple else before + added
            self.lots[item, period] = row.lots[period] = lot
            for resource, unit_time, setup_time in row.routing:
                load = self._load[resource][period] + unit_time * added + setup_time * ((lot > 0) - (before > 0))
                self._load[resource][period] = load
                self.past_regular[resource, period] = load - self._regular_hours[resource][period]
                self.past_room[resource, period] = load - self._room[resource][period]
        periods, added = _stock_moved(shift)
        for period in periods:
            row.stock[period] += added

    def _item(self, item: int) -> _Item:
        if item not in self._items:
            self._items[item] = _Item(self._problem, item, self.lots[item], self._first_stock[item], self._noise[item])
        return self._items[item]


def _stock_moved(shift: Shift) -> tuple[range, float]:
    """The periods whose closing stock changes, and by how much."""
    if shift.target < shift.source:
        return range(shift.target, shift.source), shift.amount
    return range(shift.source, shift.target), -shift.amount


def _added_above_zero(level: float, added: float) -> float:
    """max(level + added, 0) - max(level, 0), without losing a small amount in a large level."""
    after = level + added
    if level >= 0:
        return added if after >= 0 else -level
    return after if after > 0 else 0.0
