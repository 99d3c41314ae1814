"""Which supply goes to which use, item by item, and so each lot's chain from purchases to customers."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from clspo_solver.diagnosis.quantities import ways_of_item
from clspo_solver.model.evaluation import Evaluation
from clspo_solver.model.legality import chosen_lots


class Lot(NamedTuple):
    """Made or bought, and started in this period."""

    way: int
    period: int


@dataclass(frozen=True, slots=True)
class OpeningStock:
    pass


@dataclass(frozen=True, slots=True)
class Receipt:
    period: int


@dataclass(frozen=True, slots=True)
class Missing:
    """Nothing serves the use within the horizon."""


@dataclass(frozen=True, slots=True)
class Demand:
    period: int


@dataclass(frozen=True, slots=True)
class Waste:
    """It expires at this period's end."""

    period: int


@dataclass(frozen=True, slots=True)
class Leftover:
    """It is in stock when the plan ends."""


Source = Lot | OpeningStock | Receipt | Missing
Use = Lot | Demand | Waste | Leftover


class Peg(NamedTuple):
    item: int
    source: Source
    use: Use
    quantity: float
    """In good units of the item."""
    is_late: bool = False
    """The source arrives after the period of the use, or never."""


class Chain(NamedTuple):
    """A lot is followed whole, also where only a part of it belongs to the chain."""

    needs: tuple[Peg, ...]
    """From the lot's components down to purchases and stock, nearest first."""
    serves: tuple[Peg, ...]
    """From the lot up to the customers, nearest first."""

    @property
    def lots_needed(self) -> set[Lot]:
        return {peg.source for peg in self.needs if isinstance(peg.source, Lot)}

    @property
    def lots_served(self) -> set[Lot]:
        return {peg.use for peg in self.serves if isinstance(peg.use, Lot)}


class Pegging:
    """What expires first is used first; otherwise first in, first out. Each item is pegged when first asked for."""

    def __init__(self, evaluation: Evaluation) -> None:
        self._now = evaluation
        self._problem = evaluation.problem
        self._ledgers: dict[int, _Ledger] = {}

    def of_item(self, item: int) -> list[Peg]:
        return self._ledger(item).pegs

    def serves(self, lot: Lot) -> list[Peg]:
        """Where its good units go. Nowhere, if it arrives after the horizon."""
        return self._ledger(int(self._problem.item_of[lot.way])).by_source.get(lot, [])

    def needs(self, lot: Lot) -> list[Peg]:
        """Where its components come from."""
        bill = self._problem.components
        parts = bill.item[bill.way == lot.way].tolist()
        return [peg for part in parts for peg in self._ledger(part).by_use.get(lot, [])]

    def chain(self, lot: Lot) -> Chain:
        needs = _followed(lot, self.needs, lambda peg: peg.source)
        serves = _followed(lot, self.serves, lambda peg: peg.use)
        return Chain(needs, serves)

    @cached_property
    def _is_chosen(self) -> np.ndarray:
        return chosen_lots(self._problem, self._now.schedule.lots)

    def _ledger(self, item: int) -> "_Ledger":
        if item not in self._ledgers:
            self._ledgers[item] = self._pegged(item)
        return self._ledgers[item]

    def _pegged(self, item: int) -> "_Ledger":
        problem = self._problem
        ledger = _Ledger(item, noise=float(problem.noise[item]))
        opening = float(problem.opening_stock[item])
        ledger.add(OpeningStock(), opening)
        ledger.take(Demand(0), -opening)
        arriving, taking = self._lots_arriving(item), self._parents_taking(item)
        receipts, due, expired = (table[item].tolist() for table in (problem.receipts, problem.due, self._now.expired))
        for period in range(problem.periods):
            ledger.add(Receipt(period), receipts[period])
            for lot, quantity in arriving.get(period, ()):
                ledger.add(lot, quantity)
            # A parent's lot takes what is on hand, even ahead of older backlog.
            for lot, quantity in taking.get(period, ()):
                ledger.take(lot, quantity)
            ledger.serve_backlog(period)
            ledger.take(Demand(period), due[period])
            ledger.take(Waste(period), expired[period])
        ledger.close()
        return ledger

    def _lots_arriving(self, item: int) -> dict[int, list[tuple[Lot, float]]]:
        problem, lots = self._problem, self._now.schedule.lots
        found: dict[int, list[tuple[Lot, float]]] = {}
        for way in ways_of_item(problem, item):
            lead_time, good_share = int(problem.lead_time[way]), 1 - float(problem.scrap[way])
            for period in np.flatnonzero(lots[way]).tolist():
                good = float(lots[way, period]) * good_share
                found.setdefault(period + lead_time, []).append((Lot(way, period), good))
        return found

    def _parents_taking(self, item: int) -> dict[int, list[tuple[Lot, float]]]:
        """Chosen lots come first, since only pinned ones may go without."""
        bill, lots = self._problem.components, self._now.schedule.lots
        is_parent = bill.item == item
        ways = bill.way[is_parent]
        taken = lots[ways] * bill.quantity[is_parent, None]
        rows, periods = np.nonzero(taken)
        chosen_first = np.argsort(~self._is_chosen[ways[rows], periods], kind="stable")
        rows, periods = rows[chosen_first], periods[chosen_first]
        found: dict[int, list[tuple[Lot, float]]] = {}
        for way, period, quantity in zip(
            ways[rows].tolist(), periods.tolist(), taken[rows, periods].tolist(), strict=True
        ):
            found.setdefault(period, []).append((Lot(way, period), quantity))
        return found


class _Ledger:
    """One item's queue of supplies, and of the uses that wait for one."""

    def __init__(self, item: int, noise: float) -> None:
        self._item = item
        self._noise = noise
        self._supplies: deque[tuple[Source, float]] = deque()
        self._backlog: deque[tuple[Use, float]] = deque()
        self.pegs: list[Peg] = []
        self.by_source: dict[Source, list[Peg]] = {}
        self.by_use: dict[Use, list[Peg]] = {}

    def add(self, source: Source, quantity: float) -> None:
        if quantity >= self._noise:
            self._supplies.append((source, quantity))

    def take(self, use: Use, quantity: float) -> None:
        unserved = self._serve(use, quantity, is_late=False)
        if unserved >= self._noise and not isinstance(use, Waste):
            self._backlog.append((use, unserved))

    def serve_backlog(self, period: int) -> None:
        while self._backlog and self._supplies:
            use, quantity = self._backlog.popleft()
            unserved = self._serve(use, quantity, is_late=use != Demand(period))
            if unserved >= self._noise:
                self._backlog.appendleft((use, unserved))

    def close(self) -> None:
        for source, quantity in self._supplies:
            self._enter(Peg(self._item, source, Leftover(), quantity))
        for use, quantity in self._backlog:
            self._enter(Peg(self._item, Missing(), use, quantity, is_late=True))

    def _serve(self, use: Use, quantity: float, is_late: bool) -> float:
        """Returns what the supplies could not give."""
        while quantity >= self._noise and self._supplies:
            source, available = self._supplies.popleft()
            given = min(available, quantity)
            self._enter(Peg(self._item, source, use, given, is_late))
            quantity -= given
            if available - given >= self._noise:
                self._supplies.appendleft((source, available - given))
        return quantity

    def _enter(self, peg: Peg) -> None:
        self.pegs.append(peg)
        self.by_source.setdefault(peg.source, []).append(peg)
        self.by_use.setdefault(peg.use, []).append(peg)


def _followed(lot: Lot, pegs_of: Callable[[Lot], list[Peg]], far_end: Callable[[Peg], Source | Use]) -> tuple[Peg, ...]:
    found: list[Peg] = []
    seen, waiting = {lot}, deque([lot])
    while waiting:
        for peg in pegs_of(waiting.popleft()):
            found.append(peg)
            reached = far_end(peg)
            if isinstance(reached, Lot) and reached not in seen:
                seen.add(reached)
                waiting.append(reached)
    return tuple(found)
