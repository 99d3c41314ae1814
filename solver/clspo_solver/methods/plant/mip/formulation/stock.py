"""Each item's stock: its balance, its safety stock, what parents may take, what expires, and the stores."""

import numpy as np

from clspo_solver.methods.plant.mip.formulation.lots import Lots
from clspo_solver.methods.plant.mip.formulation.ranges import Ranges
from clspo_solver.methods.plant.mip.program import Program, moved
from clspo_solver.methods.plant.mip.task import Goal, Task
from clspo_solver.model.arrays import NONE, Array, Indices, Mask
from clspo_solver.model.flows import arrivals, still_fresh, taken_by_parents


class Stock:
    """Tables of columns, by item and period."""

    def __init__(self, program: Program, task: Task, ranges: Ranges, lots: Lots) -> None:
        self._program, self._task, self._ranges, self._lots = program, task, ranges, lots
        self._problem = problem = task.problem
        base = task.base
        self._touched = np.broadcast_to(ranges.is_touched[:, None], problem.due.shape)
        most_supply = arrivals(problem, lots.highest) + problem.receipts
        self.most_held = still_fresh(problem, most_supply)
        self._most_expired = self._leaving(most_supply)

        self.held = self._columns(ranges.lowest_stock.clip(0), np.inf, np.maximum(base.stock, 0))
        self.backlog = self._columns(0.0, (-ranges.lowest_stock).clip(0), base.backlog)
        self.dip = self._columns(0.0, ranges.most_dip, base.dip)
        self.expired = self._columns(0.0, self._most_expired, base.expired)
        self._add_balance()
        self._add_components_on_hand()
        self._add_expiry()
        self._add_stores()
        self._add_goals()

    def _columns(self, lower: Array | float, upper: Array | float, in_base: Array) -> Indices:
        lower, upper = (np.where(self._touched, side, in_base) for side in (lower, upper))
        return self._program.columns(lower, upper, unit=self._ranges.unit)

    def _leaving(self, supply: Array) -> Array:
        """The opening stock and supply whose last period this is."""
        problem = self._problem
        good_before = np.c_[np.maximum(problem.opening_stock, 0), problem.opening_left[:, :-1]]
        return np.asarray(good_before - problem.opening_left + moved(supply, self._shelf_life, 0.0))

    @property
    def _shelf_life(self) -> Indices:
        return np.minimum(self._problem.shelf_life, self._problem.periods).astype(np.int64)

    def _add_arrivals(self, rows: Indices, sign: float, age: Indices | int = 0) -> None:
        """Add to each row the good units that arrived `age` periods before."""
        problem = self._problem
        delay = problem.lead_time + np.broadcast_to(age, problem.items)[problem.item_of]
        self._program.add(rows[problem.item_of], sign * (1 - problem.scrap[:, None]), moved(self._lots.amount, delay))

    def _add_taken(self, rows: Indices, sign: float) -> None:
        uses = self._problem.components
        self._program.add(rows[uses.item], sign * uses.quantity[:, None], self._lots.amount[uses.way])

    def _add_balance(self) -> None:
        program, problem, unit = self._program, self._problem, self._ranges.unit
        change = problem.receipts - problem.due
        change[:, 0] += problem.opening_stock
        now = (1.0, self.held), (-1.0, self.backlog)
        before = (-1.0, moved(self.held, 1)), (1.0, moved(self.backlog, 1))
        rows = program.constrain(
            self._touched, *now, *before, (1.0, self.expired), lower=change, upper=change, unit=unit
        )
        self._add_arrivals(rows, -1.0)
        self._add_taken(rows, 1.0)
        may_dip = self._touched & (problem.safety_stock > 0) & (self._ranges.most_dip > 0)
        program.constrain(may_dip, *now, (1.0, self.dip), lower=problem.safety_stock, unit=unit)

    def _add_components_on_hand(self) -> None:
        """Only where a component may fall into backlog does its balance leave anything to say."""
        program, problem, ranges, lots = self._program, self._problem, self._ranges, self._lots
        uses, unit = problem.components, ranges.unit
        is_taken = taken_by_parents(problem, lots.highest - problem.pinned_lots) > 0
        at_risk = self._touched & is_taken & (ranges.most_backlog > 0)
        if not at_risk.any():
            return
        given = problem.receipts.copy()
        given[:, 0] += np.maximum(problem.opening_stock, 0)
        pinned_take = ranges.pinned_flows.taken
        is_lacking = program.flags(at_risk & (pinned_take > 0))
        terms = (-1.0, moved(self.held, 1)), (-pinned_take, is_lacking)
        rows = program.constrain(at_risk, *terms, upper=given, unit=unit)
        self._add_taken(rows, 1.0)
        self._add_arrivals(rows, -1.0)
        lacks = is_lacking[uses.item]
        program.constrain(lacks != NONE, (1.0, lacks), (1.0, lots.chosen[uses.way]), upper=1.0)

        # Else the program would borrow: a backlog beside a stock that parents then take.
        could_borrow = moved(at_risk, -1, False) & (ranges.most_backlog > 0)
        is_late = program.flags(could_borrow, start=self._task.base.backlog > 0)
        program.constrain(could_borrow, (1.0, self.backlog), (-ranges.most_backlog, is_late), upper=0.0, unit=unit)
        program.constrain(could_borrow, (1.0, self.held), (self.most_held, is_late), upper=self.most_held, unit=unit)

    def _add_expiry(self) -> None:
        """The stock is at most what is still fresh, and nothing is thrown away unless the stock is exactly that."""
        program, problem, ranges = self._program, self._problem, self._ranges
        may_expire = self._touched & (self._most_expired > 0)
        if not may_expire.any():
            return
        fresh_given = still_fresh(problem, problem.receipts)
        expires = program.flags(may_expire, start=self._task.base.expired > 0)
        at_most_fresh = program.constrain(may_expire, (1.0, self.held), upper=fresh_given, unit=ranges.unit)
        terms = (1.0, self.held), (-self.most_held, expires)
        all_fresh = program.constrain(may_expire, *terms, lower=fresh_given - self.most_held, unit=ranges.unit)
        life = self._shelf_life
        for age in range(life[may_expire.any(1)].max()):
            for rows in (at_most_fresh, all_fresh):
                self._add_arrivals(np.where(age < life[:, None], rows, NONE), -1.0, age)

        terms = (1.0, self.expired), (-self._most_expired, expires)
        program.constrain(may_expire, *terms, upper=0.0, unit=ranges.unit)
        leaving = self._leaving(problem.receipts)
        self._add_arrivals(program.constrain(may_expire, terms[0], upper=leaving, unit=ranges.unit), -1.0, life)
        most_backlog = ranges.most_backlog
        terms = (1.0, self.backlog), (most_backlog, expires)
        program.constrain(may_expire & (most_backlog > 0), *terms, upper=most_backlog, unit=ranges.unit)

    def _add_stores(self) -> None:
        problem = self._problem
        stored: Mask = problem.store != NONE
        if stored.any():
            room = problem.store_room
            is_limited = np.isfinite(room)
            rows = self._program.rows(is_limited, upper=room, unit=np.where(is_limited, room, 0).clip(1) / 1e3)
            self._program.add(rows[problem.store[stored]], problem.space[stored, None], self.held[stored])

    def _add_goals(self) -> None:
        program, problem = self._program, self._problem
        weight = problem.weight[:, None]
        is_last = np.arange(problem.periods) == problem.periods - 1
        program.add(Goal.LATE, weight * (np.isnan(problem.late_cost)[:, None] | is_last), self.backlog)
        program.add(Goal.SHORTFALL, weight * np.isnan(problem.shortfall_cost)[:, None], self.dip)
        program.add(Goal.COST, problem.holding_cost, self.held)
        program.add(Goal.COST, problem.waste_cost[:, None], self.expired)
        program.add(Goal.COST, np.nan_to_num(problem.late_cost)[:, None], self.backlog)
        program.add(Goal.COST, np.nan_to_num(problem.shortfall_cost)[:, None], self.dip)
        program.add(Goal.WASTE, 1.0, self.expired)
        program.add(Goal.STOCK, 1.0, self.held)
