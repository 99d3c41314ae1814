"""Each way's lots, their setups and their lot rules."""

import numpy as np

from clspo_solver.methods.plant.mip.formulation.ranges import Ranges
from clspo_solver.methods.plant.mip.program import Program, Rank
from clspo_solver.methods.plant.mip.task import Goal, Task
from clspo_solver.model.arrays import Array, Mask
from clspo_solver.model.legality import LOT_TOLERANCE

ROUNDING_REACH = 4
"""In packs, either way."""


class Lots:
    """Tables of columns, by way and period."""

    def __init__(self, program: Program, task: Task, ranges: Ranges, must_be_real: Mask) -> None:
        """`must_be_real` are the ways whose setups count for more than their cost, and so may not be empty."""
        self._program, self._task, self._ranges = program, task, ranges
        problem, base_lots = task.problem, task.base.schedule.lots
        pinned, most = problem.pinned_lots, ranges.most
        self.unit = ranges.unit[problem.item_of]
        has_minimum = (problem.smallest_lot > problem.lot_multiple)[:, None] & (problem.min_lot[:, None] > pinned)
        leaps = has_minimum | np.where(pinned > 0, problem.lot_multiple[:, None] > 0, must_be_real[:, None])
        self.least = np.where(leaps, ranges.least, pinned)
        self.least = np.where(ranges.is_chosen, np.minimum(self.least, base_lots), self.least)

        setup_cost = problem.setup_cost * problem.pays_per_lot[:, None]
        takes_setup_hours = problem.setup_time[~problem.sequenced].sum(0)[:, None] > 0
        is_decision = leaps | ((pinned == 0) & ((setup_cost > 0) | takes_setup_hours))
        steps = problem.sequenced_steps
        is_carried = np.isin(np.arange(problem.ways), steps.way[problem.carry_over[steps.resource]])[:, None]
        may_be_chosen = ranges.may_change & (most > pinned)
        self.is_open = may_be_chosen & (task.scope.setups | ~(is_decision | is_carried))
        """Where the program decides whether a lot is chosen."""
        is_settled = ranges.is_chosen & ~self.is_open
        self.is_possible = self.is_open | is_settled | (pinned > 0)
        self.is_certain = is_settled | (pinned > 0)
        self.varies = may_be_chosen & (self.is_open | is_settled)
        self.chosen = program.columns(
            is_settled, is_settled | self.is_open, integer=is_decision, start=ranges.is_chosen, rank=Rank.SETUP
        )
        self.made = np.where(pinned > 0, program.one, self.chosen)
        self.lowest = np.where(self.varies, np.where(is_settled, self.least, pinned), base_lots)
        self.highest = np.where(self.varies, most, base_lots)
        self.amount = program.columns(self.lowest, self.highest, unit=self.unit)
        self._in_packs = np.zeros_like(self.varies)

        chooses = (1.0, self.amount), (pinned - most, self.chosen)
        program.constrain(self.is_open, *chooses, upper=pinned, unit=self.unit)
        reaches_least = (1.0, self.amount), (pinned - self.least, self.chosen)
        program.constrain(self.is_open & leaps, *reaches_least, lower=pinned, unit=self.unit)
        program.add(Goal.COST, problem.unit_cost, self.amount)
        program.add(Goal.COST, setup_cost, self.made)
        self._add_steadiness()

    def _add_steadiness(self) -> None:
        if not (steadiness := self._task.steadiness):
            return
        program, anchor = self._program, steadiness.anchor
        is_changed = ~steadiness.is_kept(self._task.base.schedule.lots)
        counts = self.varies & (steadiness.change_cost > 0)
        self.changed = changed = program.flags(counts, start=is_changed)
        below, above = (anchor - self.lowest).clip(0), (self.highest - anchor).clip(0)
        program.constrain(counts, (1.0, self.amount), (below, changed), lower=anchor, unit=self.unit)
        program.constrain(counts, (1.0, self.amount), (-above, changed), upper=anchor, unit=self.unit)
        program.add(Goal.COST, steadiness.change_cost, changed)
        program.add(Goal.COST, steadiness.change_cost * (is_changed & ~counts), program.one)

    @property
    def are_any_amount(self) -> Mask:
        """The lots that must be multiples, but that the program does not yet hold to that."""
        return np.asarray(self.varies & (self._task.problem.lot_multiple[:, None] > 0) & ~self._in_packs)

    def count_in_packs(self, ways: Mask, near: Array | None = None) -> None:
        """Hold these ways to their multiples. With `near`, only a rounding of those lots is looked for."""
        program, problem = self._program, self._task.problem
        cells = self.are_any_amount & ways[:, None]
        self._in_packs |= cells
        step = np.where(problem.lot_multiple > 0, problem.lot_multiple, 1.0)[:, None]
        origin = np.zeros(cells.shape) if near is None else np.floor(near / step)
        fewest, most = -origin, np.ceil(self.highest / step) - origin
        if near is not None:
            # A parent's rounding may call for any number of packs of its components.
            reach = np.where(problem.level[problem.item_of] > 0, np.inf, ROUNDING_REACH)[:, None]
            fewest, most = np.maximum(fewest, -reach), np.minimum(most, reach + 1)
        base_packs = np.round(self._task.base.schedule.lots / step) * self._ranges.is_chosen
        packs = program.columns(fewest, most, where=cells, integer=True, start=base_packs - origin)
        total = problem.pinned_lots + origin * step
        terms = (1.0, self.amount), (-step, packs), (problem.pinned_lots, self.chosen)
        program.constrain(cells, *terms, lower=total, upper=total, unit=np.maximum(step, 1e-3 * self.unit))

    def read(self, values: Array) -> Array:
        """The lots of a solution, without HiGHS's noise: a setup of 1e-7 is not a setup."""
        problem = self._task.problem
        pinned, lots = problem.pinned_lots, values[self.amount]
        step = np.where(problem.lot_multiple > 0, problem.lot_multiple, 1.0)[:, None]
        noise = 0.01 * problem.noise[problem.item_of, None]
        tidied = np.where(abs(lots - lots.round(6)) < np.minimum(noise, 1e-11 * self.highest), lots.round(6), lots)
        lots = np.where(problem.lot_multiple[:, None] > 0, np.round(lots / step) * step, tidied)
        is_chosen = (values[self.amount] > pinned + noise) & (lots > pinned + LOT_TOLERANCE * (pinned > 0))
        is_chosen &= values[self.chosen] > np.where(self._program.is_integer[self.chosen], 0.5, 0.0)
        lots = np.where(is_chosen, np.clip(lots, self.least, self.highest), pinned)
        if steadiness := self._task.steadiness:
            lots = np.where(abs(lots - steadiness.anchor) < noise, steadiness.anchor, lots)
        return np.where(self.varies, lots, self._task.base.schedule.lots)
