"""Each line's hours: regular time, overtime by the hour or in blocks, and the overload that pinned lots cause."""

import numpy as np

from clspo_solver.methods.plant.mip.formulation.lots import Lots
from clspo_solver.methods.plant.mip.program import Program
from clspo_solver.methods.plant.mip.task import Goal, Task
from clspo_solver.model.arrays import NONE, Array, sum_by
from clspo_solver.model.hours import by_line, hours_over


def most_overload(task: Task) -> Array:
    """On the sequenced lines: the overload of the pinned lots, each after the longest changeover."""
    problem = task.problem
    if task.allowance(Goal.OVERLOAD) == 0:
        return np.zeros(problem.regular_hours.shape)
    longest = np.zeros(problem.resources)
    np.fmax.at(longest, problem.changeovers.resource, problem.changeovers.time)
    way, line = problem.sequenced_steps
    changeover_hours = np.maximum(problem.setup_time[line, way], longest[line])[:, None]
    worst = sum_by(line, changeover_hours * (problem.pinned_lots[way] > 0), problem.resources)
    worst += by_line(problem, problem.unit_time, problem.pinned_lots)
    return hours_over(worst, problem.hours_limit) * problem.sequenced[:, None]


class Hours:
    """Tables by line and period. The sequenced lines add their changeovers to these rows."""

    def __init__(self, program: Program, task: Task, lots: Lots, most_overload: Array) -> None:
        self._program, self._problem = program, task.problem
        problem = task.problem
        self._unit = unit = np.maximum(problem.hours_limit.max(1, keepdims=True), 1) / 1e3
        self._regular = program.columns(0.0, problem.regular_hours, unit=unit)
        self._overtime = program.columns(0.0, problem.overtime_limit, unit=unit)
        forced = (problem.room - problem.hours_limit) * ~problem.sequenced[:, None]
        overload = program.columns(forced, forced + most_overload, unit=unit)
        supply = (-1.0, self._regular), (-1.0, self._overtime), (-1.0, overload)
        self.load = program.constrain(np.ones(forced.shape, bool), *supply, upper=0.0, unit=unit)
        way, line = problem.steps
        program.add(self.load[line], problem.unit_time[line, way, None], lots.amount[way])
        program.add(
            self.load[line], (problem.setup_time[line, way] * ~problem.sequenced[line])[:, None], lots.made[way]
        )

        self.is_overloaded = program.flags(most_overload > 0, start=task.base.overload > 0)
        program.constrain(
            most_overload > 0, (1.0, overload), (-most_overload, self.is_overloaded), upper=0.0, unit=unit
        )
        is_overloaded = self.is_overloaded[line]
        program.constrain(is_overloaded != NONE, (1.0, is_overloaded), (1.0, lots.chosen[way]), upper=1.0)

        in_blocks = (problem.overtime_block > 0) & (problem.overtime_limit > 0)
        program.add(Goal.OVERLOAD, problem.sequenced[:, None], overload)
        program.add(Goal.COST, problem.regular_cost, self._regular)
        program.add(Goal.COST, problem.overtime_cost * ~in_blocks, self._overtime)
        program.add(Goal.COST, problem.overtime_cost, overload)
        program.add(Goal.OVERTIME, 1.0, self._overtime)
        program.add(Goal.OVERTIME, 1.0, overload)
        if in_blocks.any():
            self._add_blocks(np.where(in_blocks, problem.overtime_block, 0.0), task.base.paid_overtime)

    def _add_blocks(self, block: Array, paid_in_base: Array) -> None:
        """Whole blocks, and then a last one that the limit cuts short."""
        program, problem = self._program, self._problem
        in_blocks = block > 0
        block = np.where(in_blocks, block, 1.0)
        most = np.floor(problem.overtime_limit / block + 1e-9)
        rest = problem.overtime_limit - most * block
        base_blocks = np.minimum(np.floor(paid_in_base / block + 1e-9), most)
        blocks = program.columns(0.0, most, where=in_blocks, integer=True, start=base_blocks)
        has_rest = in_blocks & (rest > 1e-9)
        last = program.flags(has_rest, start=paid_in_base > most * block + 1e-9)
        program.constrain(has_rest, (most, last), (-1.0, blocks), upper=0.0)
        program.constrain(in_blocks, (1.0, self._overtime), (-block, blocks), (-rest, last), upper=0.0, unit=self._unit)
        program.add(Goal.COST, problem.overtime_cost * block, blocks)
        program.add(Goal.COST, problem.overtime_cost * rest, last)

        # The spare hours of a paid block may not stand in for regular ones that have a price.
        is_priced = in_blocks & (problem.regular_cost > 0)
        is_called = program.flags(is_priced, start=paid_in_base > 0)
        program.constrain(is_priced, (1.0, blocks), (1.0, last), (-most - 1, is_called), upper=0.0)
        terms = (1.0, self._regular), (-problem.regular_hours, is_called)
        program.constrain(is_priced, *terms, lower=0.0, unit=self._unit)
