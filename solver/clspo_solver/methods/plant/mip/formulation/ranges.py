"""How far each lot and each stock can range. The tighter these are, the better the program's relaxation."""

from functools import cached_property

import numpy as np

from clspo_solver.methods.plant.mip.program import moved
from clspo_solver.methods.plant.mip.task import Goal, Task
from clspo_solver.methods.plant.using_up import least_chosen_lots
from clspo_solver.model.arrays import Array, Mask, sum_by
from clspo_solver.model.flows import flows
from clspo_solver.model.legality import chosen_lots

SCALED_VOLUME = 1e4


def from_here_on(table: Array) -> Array:
    return table[:, ::-1].cumsum(1)[:, ::-1]


class Ranges:
    def __init__(self, task: Task) -> None:
        self._task = task
        self._problem = problem = task.problem
        self.pinned_flows = flows(problem, problem.pinned_lots)
        self.least = least_chosen_lots(problem)
        self.is_chosen = chosen_lots(problem, task.base.schedule.lots)
        """In the base schedule."""
        self.may_change: Mask = task.scope.amounts & problem.choosable
        volume = np.where(problem.volume > 0, problem.volume, 1.0)
        self.unit: Array = (volume / np.clip(volume, 1, SCALED_VOLUME))[:, None]
        """By item: what HiGHS counts it in, so that it sees no millions."""

    @cached_property
    def is_touched(self) -> Mask:
        """By item: whether its stock can change."""
        problem, uses = self._problem, self._problem.components
        ways = np.asarray(self.may_change.any(1))
        touched = np.full(problem.items, self._task.scope.is_whole)
        touched[problem.item_of[ways]] = True
        touched[uses.item[ways[uses.way]]] = True
        return touched

    @cached_property
    def most_backlog(self) -> Array:
        """Chosen lots have their components, so only customers and pinned lots cause a backlog."""
        problem = self._problem
        owed = np.maximum(-problem.opening_stock, 0)[:, None] + (problem.due + self.pinned_flows.taken).cumsum(1)
        with_pins_alone = np.maximum(-self.pinned_flows.stock, 0)
        most = np.where(problem.level[:, None] > 0, owed, with_pins_alone)
        counts = np.isnan(problem.late_cost)[:, None] | (np.arange(problem.periods) == problem.periods - 1)
        base = np.maximum(-self._task.base.stock, 0)
        return np.where(counts, np.minimum(most, self._allowed(Goal.LATE, base)), most)

    @cached_property
    def most_dip(self) -> Array:
        problem = self._problem
        most = np.where(problem.safety_stock > 0, problem.safety_stock + self.most_backlog, 0.0)
        base = np.maximum(problem.safety_stock - self._task.base.stock, 0)
        counts = np.isnan(problem.shortfall_cost)[:, None]
        return np.where(counts, np.minimum(most, self._allowed(Goal.SHORTFALL, base)), most)

    def _allowed(self, figure: Goal, in_base: Array) -> Array:
        task, problem = self._task, self._problem
        in_base = np.where(in_base >= problem.noise[:, None], in_base, 0.0)
        if figure < task.goal and not task.scope.is_whole:
            return in_base  # moving it from one cell to another seldom pays, and slows the search
        return np.maximum(task.allowance(figure) / problem.weight[:, None], in_base)

    @cached_property
    def lowest_stock(self) -> Array:
        safety = self._problem.safety_stock
        return np.maximum(np.where(safety > 0, safety - self.most_dip, -np.inf), -self.most_backlog)

    @cached_property
    def most(self) -> Array:
        """By way: the largest lot that is of any use, and allowed. Level by level, since parents decide the need."""
        problem, uses, lots = self._problem, self._problem.components, self._task.base.schedule.lots
        most = lots.copy()
        use_to_come = from_here_on(problem.due)
        allowed = self._largest_allowed()
        for level in range(problem.level.max(initial=0) + 1):
            ways = problem.level[problem.item_of] == level
            lot, total = self._useful(use_to_come)
            lot = np.minimum(lot, allowed)
            lot = np.where(lot >= self.least, lot, 0.0)
            most[ways] = np.where(self.may_change, np.maximum(lot, lots), lots)[ways]
            total = np.maximum(np.minimum(total, from_here_on(most)), from_here_on(lots))
            of_level = ways[uses.way]
            taken = uses.quantity[of_level, None] * total[uses.way[of_level]]
            use_to_come = use_to_come + sum_by(uses.item[of_level], taken, problem.items)
        return most

    def _useful(self, use_to_come: Array) -> tuple[Array, Array]:
        """By way: the most that is worth making in each period, and from each period on."""
        problem = self._problem
        item = problem.item_of
        owed = np.c_[np.maximum(-problem.opening_stock, 0), self.most_backlog[:, :-1]]
        safety = np.maximum.accumulate(problem.safety_stock[:, ::-1], axis=1)[:, ::-1]
        need = use_to_come + owed + safety
        net_of_opening_stock = use_to_come[:, 0] + safety[:, 0] - problem.opening_stock
        need = np.minimum(need, np.where(problem.perishable, np.inf, net_of_opening_stock)[:, None]).clip(0)
        good_share = 1 - problem.scrap[:, None]
        to_start = moved(need[item], -problem.lead_time, 0.0) / good_share + self._remainder()
        step = np.where(problem.lot_multiple > 0, problem.lot_multiple, 1.0)[:, None]
        lot = to_start + problem.pinned_lots
        lot = np.where(problem.lot_multiple[:, None] > 0, np.ceil(lot / step - 1e-9) * step, lot)

        is_sequenced = np.isin(np.arange(problem.ways), problem.sequenced_steps.way)[:, None]
        lot = np.where((to_start > 0) | is_sequenced, np.maximum(lot, self.least), 0.0)
        # A surplus comes once, unless it expires or a small lot shortens a changeover: then it can come each period.
        perishes = np.isfinite(problem.shelf_life)[item, None]
        surplus = np.maximum(self.least - problem.pinned_lots, problem.lot_multiple[:, None])
        recurring = np.where(perishes | is_sequenced, surplus, 0.0) + perishes * safety[item, :1] / good_share
        total = to_start + surplus.max(1, keepdims=True) + from_here_on(recurring + problem.pinned_lots)
        if steadiness := self._task.steadiness:
            return np.maximum(lot, steadiness.anchor), total + from_here_on(steadiness.anchor)
        return lot, total

    def _remainder(self) -> Array:
        """By way: how much it can make from what a batch of one of its components leaves."""
        problem, uses = self._problem, self._problem.components
        batch, remainder = np.zeros(problem.items), np.zeros(problem.ways)
        np.maximum.at(batch, problem.item_of, problem.smallest_lot)
        np.maximum.at(remainder, uses.way, batch[uses.item] / np.where(uses.quantity > 0, uses.quantity, np.inf))
        return remainder[:, None]

    def _largest_allowed(self) -> Array:
        """By the lot rules, and by the hours that the pinned lots leave."""
        problem = self._problem
        way, line = problem.steps
        unit_time, pinned = problem.unit_time[line, way, None], problem.pinned_lots[way]
        per_lot = ~problem.sequenced[line, None]
        pinned_hours = unit_time * pinned + per_lot * (pinned > 0) * problem.setup_time[line, way, None]
        left = np.maximum(problem.hours_limit - sum_by(line, pinned_hours, problem.resources), 0)[line]
        left -= per_lot * (pinned == 0) * problem.setup_time[line, way, None]
        without_unit_time = np.where(left < -1e-9, 0.0, np.inf)
        fits = np.divide(left, unit_time, out=without_unit_time, where=unit_time > 0) + pinned
        largest = np.repeat(problem.largest_lot[:, None], problem.periods, axis=1)
        np.minimum.at(largest, way, fits)
        step = np.where(problem.lot_multiple > 0, problem.lot_multiple, 1.0)[:, None]
        in_packs = np.floor(largest / step * (1 + 1e-12) + 1e-9) * step
        just_fits = np.isclose(largest, self.least, rtol=1e-12, atol=0)
        return np.where(problem.lot_multiple[:, None] > 0, in_packs, np.where(just_fits, self.least, largest))
