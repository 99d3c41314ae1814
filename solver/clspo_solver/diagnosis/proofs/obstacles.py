"""The items that fall short even with the whole plant to themselves, and why."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from clspo_solver.diagnosis.proofs import supply as supplies
from clspo_solver.diagnosis.proofs.pinned import per_problem, pinned_flows, requirement, spare_hours, stock_wanted
from clspo_solver.diagnosis.proofs.scope import proofs_hold
from clspo_solver.diagnosis.proofs.supply import Offer, Supply
from clspo_solver.diagnosis.quantities import ways_of_item
from clspo_solver.model.arrays import Array, Indices, beyond_noise
from clspo_solver.model.evaluation import evaluate
from clspo_solver.model.problem import Problem


class Cause(Enum):
    LEAD_TIME = auto()
    PINS = auto()
    MAXIMUM_LOT = auto()
    SHELF_LIFE = auto()
    """Enough could be made in all, but not within its shelf life."""
    COMPONENT = auto()
    SMALLEST_LOT = auto()
    HOURS = auto()


class ScarceComponent(NamedTuple):
    """What there can be of the component that holds an item back most."""

    path: tuple[int, ...]
    """From the item's own component down to this one."""
    period: int
    """The last in which it is of use."""
    stock: float
    stock_period: int
    """The stock is that at this period's start. All its parents' lots before are firm."""
    on_its_way: float
    more: float
    """The most that can arrive beside those by `period`."""
    first_arrival: int | None
    expires: float
    """How much of the stock and of what is on its way expires before `period`, unless parents take it."""


@dataclass(frozen=True, eq=False)
class Obstacle:
    """By this period the item needs more good units, beside its pinned lots, than it can get."""

    cause: Cause
    period: int
    needed: float
    possible: float
    least_short: Array
    """By period: how much it is short at the least, for this cause."""
    is_beyond_hours: bool
    """No extra hours can cure it."""
    component: ScarceComponent | None = None


class ClosestFit(NamedTuple):
    line: int
    needed: float
    spare: float


@per_problem
def obstacles(problem: Problem, *, safety: bool = False) -> dict[int, Obstacle]:
    """Each such item with its most basic cause, and the first period that shows it."""
    if not proofs_hold(problem):
        return {}
    wanted, needed = stock_wanted(problem, safety=safety), requirement(problem, safety=safety)
    found: dict[int, Obstacle] = {}

    def newly_short(supply: Supply) -> list[tuple[int, int, Array]]:
        """Each item, with the first period in which it is short, and by how much it is in each."""
        short = beyond_noise(wanted - supplies.highest_stock(problem, supply), problem.noise[:, None])
        items = [item for item in np.flatnonzero(short.any(1)).tolist() if item not in found]
        return [(item, int(np.flatnonzero(short[item])[0]), short[item].copy()) for item in items]

    for any_hours in (True, False):
        alone = supplies.within_lot_rules(problem) if any_hours else supplies.within_hours(problem)
        for item, period, least in newly_short(alone):
            need, possible = float(needed[item, period]), float(alone.so_far[item, period])
            if need - possible < problem.noise[item]:
                cause = Cause.SHELF_LIFE
            elif any_hours:
                cause = _rule_behind(problem, item, period, need, possible)
            else:
                cause = _hours_behind(problem, item, period, possible)
            found[item] = Obstacle(cause, period, need, possible, least, any_hours)
        if not len(problem.components.way):
            continue
        chain = supplies.within_components(problem) if any_hours else supplies.within_components_and_hours(problem)
        if short := newly_short(chain):
            tracer = _Tracer(problem, alone, chain)
            for item, period, least in short:
                need, possible = float(needed[item, period]), float(chain.so_far[item, period])
                scarce = tracer.trace(item, period)
                found[item] = Obstacle(Cause.COMPONENT, period, need, possible, least, any_hours, scarce)
    return dict(sorted(found.items()))


def closest_fit(problem: Problem, item: int, period: int) -> ClosestFit:
    """Where the smallest lot of an item with one way comes closest to fitting: the line that stops it then."""
    way, line = problem.steps
    lines = line[way == item]
    alone = problem.part(np.array([item]), lines)
    one_lot = evaluate(alone, np.eye(1, problem.periods) * problem.smallest_lot[item])
    takes = np.where(problem.sequenced[lines], one_lot.run_hours[:, 0], one_lot.load[:, 0])
    in_time = np.flatnonzero(problem.choosable[item, : period - problem.lead_time[item] + 1])
    spare = spare_hours(problem, problem.hours_limit)[np.ix_(lines, in_time)]
    lacking = takes[:, None] - spare
    closest = int(lacking.max(0).argmin())
    tightest = int(lacking[:, closest].argmax())
    return ClosestFit(int(lines[tightest]), float(takes[tightest]), float(spare[tightest, closest]))


def _rule_behind(problem: Problem, item: int, period: int, needed: float, possible: float) -> Cause:
    ways = ways_of_item(problem, item)
    periods_in_time = np.maximum(period + 1 - problem.lead_time[ways], 0)
    if not periods_in_time.any():
        return Cause.LEAD_TIME
    largest = np.where(periods_in_time > 0, problem.largest_lot[ways] * (1 - problem.scrap[ways]), 0)
    needed_without_pins = needed + pinned_flows(problem).arrivals[item, : period + 1].sum()
    if not possible or needed_without_pins <= largest @ periods_in_time:
        return Cause.PINS
    return Cause.MAXIMUM_LOT


def _hours_behind(problem: Problem, item: int, period: int, possible: float) -> Cause:
    if possible or len(ways_of_item(problem, item)) > 1 or problem.at_least[item].any():
        return Cause.HOURS
    in_time = slice(period - problem.lead_time[item] + 1)
    fits = supplies.units_in_spare_hours(problem)[item, in_time][problem.choosable[item, in_time]]
    a_part_fits = fits.max(initial=0) > max(1e-3 * problem.smallest_lot[item], problem.noise[item])
    return Cause.SMALLEST_LOT if a_part_fits else Cause.HOURS


class _Tracer:
    """Follows an item down its bill of material, while the components allow less than the item's own limits."""

    def __init__(self, problem: Problem, alone: Supply, chain: Supply) -> None:
        self._problem = problem
        self._alone = alone
        self._chain = chain
        self._offer: Offer = supplies.offer_to_parents(problem, chain)
        self._stock, self._deliveries = supplies.stock_and_deliveries(problem)

    def trace(self, item: int, period: int) -> ScarceComponent | None:
        problem, path = self._problem, []
        while scarcest := self._scarcest(item, period):
            item, period = scarcest
            path.append(item)
            if self._chain.so_far[item, period] >= self._alone.so_far[item, period] - problem.noise[item]:
                break
        if not path:
            return None
        arrivals = np.flatnonzero(self._chain.per_period[item] > problem.noise[item])
        first_open = min(int(supplies.first_open_period(problem)[item]), period)
        return ScarceComponent(
            tuple(path),
            period,
            stock=float(self._stock[item]),
            stock_period=first_open,
            on_its_way=float(self._deliveries[item, period]),
            more=float(self._chain.so_far[item, period]),
            first_arrival=int(arrivals[0]) if len(arrivals) else None,
            expires=float(pinned_flows(problem).expired[item, first_open:period].sum()),
        )

    def _scarcest(self, item: int, arrival: int) -> tuple[int, int] | None:
        """Of the item's first way that is in time: the component that allows the least, and when it is taken."""
        problem, bill = self._problem, self._problem.components
        for way in ways_of_item(problem, item):
            start = arrival - int(problem.lead_time[way])
            rows = (bill.way == way) & (bill.quantity > 0)
            if start >= 0 and rows.any() and problem.choosable[way, : start + 1].any():
                parts = bill.item[rows]
                allowed = self._within_reach(parts, item, way, start) / bill.quantity[rows]
                return int(parts[allowed.argmin()]), start
        return None

    def _within_reach(self, parts: Indices, item: int, way: int, start: int) -> Array:
        """By component: what the way's lots can take of it while they would still keep until they are needed."""
        periods = np.arange(start + 1)
        of_use = periods[self._problem.choosable[way, periods] & (start - periods <= self._problem.shelf_life[item])]
        return np.asarray(
            np.minimum(self._offer.so_far[parts, start], self._offer.per_period[np.ix_(parts, of_use)].sum(1))
        )
