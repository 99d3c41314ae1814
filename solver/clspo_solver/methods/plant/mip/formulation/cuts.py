"""Inequalities on echelon stock, which make the relaxation strong (Pochet and Wolsey 2006, chapters 7, 10 and 13).

An item's *level* is all that its chosen lots have delivered so far. Its *requirement* is the level that leaves neither
it nor any item above it late. What is required between two setups must be in stock at the first, or be late.
"""

import numpy as np

from clspo_solver.methods.plant.lines import Presence
from clspo_solver.methods.plant.mip.formulation.lots import Lots
from clspo_solver.methods.plant.mip.formulation.ranges import Ranges
from clspo_solver.methods.plant.mip.formulation.stock import Stock
from clspo_solver.methods.plant.mip.program import Program, moved
from clspo_solver.methods.plant.mip.task import Task
from clspo_solver.methods.plant.parentage import Parentage, in_whole_packs
from clspo_solver.model.arrays import NONE, Array, Indices, Mask
from clspo_solver.model.flows import arrivals

MOST_ENTRIES = 400_000


class Requirements:
    """By item and period: the level that every schedule reaches, and the one that has nothing late or short."""

    def __init__(self, task: Task, ranges: Ranges, lots: Lots, links: Parentage) -> None:
        problem = task.problem
        pinned = ranges.pinned_flows
        used = (problem.due + pinned.taken - problem.receipts - pinned.arrivals).cumsum(1)
        used -= problem.opening_stock[:, None]
        least_level = arrivals(problem, lots.lowest - problem.pinned_lots).cumsum(1)
        most_arriving = arrivals(problem, lots.highest - problem.pinned_lots)
        self.certain, self.wanted = np.zeros((2, *used.shape))
        for level in range(problem.level.max(initial=0) + 1):
            items = problem.level == level
            certain = used + ranges.lowest_stock + links.taken(self.certain, links.least_quantity)
            certain = np.maximum.accumulate(np.maximum(in_whole_packs(problem, certain), least_level), axis=1)
            # What cannot arrive later must have arrived before.
            most_level = np.minimum(most_arriving, certain[:, -1:]).cumsum(1)
            certain = most_level + _most_from_here_on(certain - most_level)
            self.certain[items] = np.maximum.accumulate(certain, axis=1)[items]
            wanted = used + problem.safety_stock + links.taken(self.wanted, links.usual_quantity)
            self.wanted[items] = np.maximum(-_most_from_here_on(-wanted), self.certain)[items]
        self.wanted = np.where(self.wanted > self.certain + 0.01 * problem.noise[:, None], self.wanted, self.certain)


class Cuts:
    def __init__(self, program: Program, task: Task, ranges: Ranges, lots: Lots, presence: Presence) -> None:
        self._program, self._task, self._ranges, self._lots = program, task, ranges, lots
        self._problem = problem = task.problem
        self._links = Parentage.of(problem)
        self._requirements = Requirements(task, ranges, lots, self._links)
        self._required = self._requirements.wanted
        self._due = np.diff(self._required, axis=1, prepend=0)
        self._is_due = self._due > problem.noise[:, None]
        self._chosen, self._is_set_up, self._starts = (self._on_arrival(table) for table in (lots.chosen, *presence))
        self._is_open = self._any(lots.is_open & task.scope.setups)
        self._is_certain = self._any(lots.is_certain & (problem.pinned_lots == 0))
        is_costless = ~program.is_integer[lots.chosen].any(1) & ~np.isin(
            np.arange(problem.ways), problem.sequenced_steps.way
        )
        has_setups = problem.by_item(np.where(is_costless, 0.0, 1.0)[:, None]) > 0
        self._items: Mask = has_setups & self._is_open.any(1, keepdims=True)

    def _on_arrival(self, columns: Indices) -> Indices:
        return moved(columns, self._problem.lead_time)

    def _any(self, by_way: Mask) -> Mask:
        return arrivals(self._problem, by_way.astype(float)) > 0

    def add(self, stock: Stock, longest_reach: int) -> None:
        if not self._items.any():
            return
        program, unit = self._program, self._ranges.unit
        surplus, shortage = self._add_levels(stock)
        may_be_short = self._required > self._requirements.certain
        late_share = program.columns(0.0, 1.0, where=self._items & may_be_short & self._is_due)
        reach = np.minimum(self._reach(), longest_reach)
        is_open_ahead = np.zeros(self._due.shape, bool)
        is_served, was_served = np.zeros((2, *self._due.shape), bool)
        required_before = self._required - self._due
        for length in range(int(reach.max())):
            is_open_ahead |= moved(self._is_open, -length, False)
            is_served |= moved(self._is_certain, -length, False)
            cells = self._items & (length < reach) & is_open_ahead & ~is_served & moved(self._is_due, -length, False)
            target = moved(self._required, -length, 0.0)
            rows = program.constrain(cells, (1.0, moved(surplus, 1)), lower=target - required_before, unit=unit)
            self._add_setups(rows, self._due, self._chosen, 0)
            self._add_setups(rows, target - self._required, self._is_set_up, 0)
            for step in range(length + 1):
                program.add(rows, moved(self._due, -step, 0.0), moved(late_share, -step))
                if step:
                    self._add_setups(rows, target - moved(required_before, -step, 0.0), self._starts, -step)

            # What is late in a period stays so until the next setup.
            cells = may_be_short & (length < reach) & ~was_served & (moved(late_share, length) != NONE)
            rows = program.constrain(cells, (1.0, shortage), lower=0.0, unit=unit)
            for step in range(length + 1 if cells.any() else 0):
                due = moved(self._due, step, 0.0)
                program.add(rows, -due, moved(late_share, step))
                if step:
                    self._add_setups(rows, due, self._is_set_up, step - 1)
                    due_earlier = moved(required_before, step, 0.0) - moved(required_before, length, 0.0)
                    self._add_setups(rows, due_earlier, self._starts, step - 1)
            was_served |= moved(self._is_certain, length, False)

    def _add_setups(self, rows: Indices, quantity: Array, setups: Indices, periods_ago: int) -> None:
        item = self._problem.item_of
        self._program.add(rows[item], quantity[item], moved(setups, periods_ago))

    def _reach(self) -> Indices:
        """By item: how many periods a row spans. That is about twice the time between its lots, as size allows."""
        problem = self._problem
        lot_count = np.count_nonzero(self._task.base.lots, axis=1).clip(1)
        affordable = np.sqrt(MOST_ENTRIES / max(int(np.count_nonzero(self._is_open & self._items)), 1))
        longest = max(min(affordable, problem.periods), 1)
        reach = np.minimum(np.maximum(2 * problem.periods / lot_count + 1, 5), longest)
        return np.asarray(reach, dtype=np.int64)[:, None]

    def _add_levels(self, stock: Stock) -> tuple[Indices, Indices]:
        """The columns for how far each level is above its requirement, and below it."""
        program, problem, links, unit = self._program, self._problem, self._links, self._ranges.unit
        most_short = self._required - self._requirements.certain
        # The shortage of an item above counts towards those below, so it needs its columns too.
        cells = self._items | (most_short.any(1, keepdims=True) & self._ranges.is_touched[:, None])
        cells = np.broadcast_to(cells, most_short.shape)
        surplus = program.columns(0.0, np.inf, where=cells, unit=unit)
        in_base = (self._required - (self._task.base.arrivals - self._ranges.pinned_flows.arrivals).cumsum(1)).clip(0)
        shortage = program.columns(np.where(cells, 0.0, in_base), np.where(cells, most_short, in_base), unit=unit)
        now = (1.0, surplus), (-1.0, shortage)
        before = (-1.0, moved(surplus, 1)), (1.0, moved(shortage, 1))
        change = -self._due - self._ranges.pinned_flows.arrivals
        rows = program.constrain(cells, *now, *before, lower=change, upper=change, unit=unit)
        good_share = 1 - problem.scrap[:, None]
        program.add(rows[problem.item_of], -good_share, self._on_arrival(self._lots.amount))

        own_shortage = np.where(problem.safety_stock > 0, stock.dip, stock.backlog)
        rows = program.constrain(cells & (most_short > 0), (1.0, shortage), (-1.0, own_shortage), upper=0.0, unit=unit)
        quantity = links.usual_quantity[:, None]
        program.add(rows[links.component], -quantity, links.ahead(shortage))
        self._add_other_ways(rows)
        return surplus, shortage

    def _add_other_ways(self, rows: Indices) -> None:
        """What a parent gets by a way without the component is not required of the component."""
        program, problem, links = self._program, self._problem, self._links
        link, way = links.ways_without
        if not len(way):
            return
        cells = np.ones((len(way), problem.periods), bool)
        unit = self._lots.unit[way]
        delivered = program.columns(0.0, np.inf, where=cells, unit=unit)
        pinned = -moved(problem.pinned_lots[way], problem.lead_time[way], 0.0)
        terms = (1.0, delivered), (-1.0, moved(delivered, 1)), (-1.0, self._on_arrival(self._lots.amount)[way])
        program.constrain(cells, *terms, lower=pinned, upper=pinned, unit=unit)
        period = np.minimum(np.arange(problem.periods) + links.lead_time[link, None], problem.periods - 1)
        quantity = links.usual_quantity[link] * (1 - problem.scrap[way])
        program.add(rows[links.component[link]], -quantity[:, None], np.take_along_axis(delivered, period, axis=1))


def _most_from_here_on(table: Array) -> Array:
    return np.maximum.accumulate(table[:, ::-1], axis=1)[:, ::-1]
