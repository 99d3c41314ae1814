"""All the parts together, and the schedule that a solution stands for."""

import numpy as np

from clspo_solver.methods.plant.lines import Line, Presence, sequenced_lines
from clspo_solver.methods.plant.mip.formulation.cuts import Cuts
from clspo_solver.methods.plant.mip.formulation.groups import GroupSetups
from clspo_solver.methods.plant.mip.formulation.hours import Hours, most_overload
from clspo_solver.methods.plant.mip.formulation.lots import Lots
from clspo_solver.methods.plant.mip.formulation.needless import forbid_needless_lots
from clspo_solver.methods.plant.mip.formulation.paths import Paths
from clspo_solver.methods.plant.mip.formulation.ranges import Ranges
from clspo_solver.methods.plant.mip.formulation.stock import Stock
from clspo_solver.methods.plant.mip.program import Program
from clspo_solver.methods.plant.mip.task import Goal, Task, Watch
from clspo_solver.model.arrays import Array
from clspo_solver.model.schedule import Schedule, ordered_like
from clspo_solver.model.structures import Order

LONGEST_REACH = 16


class Formulation:
    def __init__(
        self, task: Task, watch: Watch | None = None, *, reach: int = LONGEST_REACH, for_a_bound: bool = False
    ) -> None:
        """`reach` is the most periods that an inequality spans. A bound does without the rows that forbid loops."""
        self._task = task
        problem = task.problem
        self.program = program = Program()
        ranges, overload = Ranges(task), most_overload(task)
        lines = sequenced_lines(problem)
        as_paths = [
            line
            for line in lines
            if line.groups is None or overload[line.row].any() or line.row in problem.pinned_order.line
        ]
        must_be_real = np.zeros(problem.ways, bool)
        for line in as_paths:
            must_be_real[line.ways] = True
        self.lots = lots = Lots(program, task, ranges, must_be_real)
        hours = Hours(program, task, lots, overload)

        self._lines: dict[Line, Paths | GroupSetups] = {}
        first_line_column = len(program.lower)
        for line in lines:
            if line in as_paths and task.scope.orders[line.row].any():
                self._lines[line] = paths = Paths(program, task, line, lots, hours)
                if not for_a_bound:
                    paths.forbid_loops()
            elif line not in as_paths and (lots.varies[line.ways].any() or task.scope.orders[line.row].any()):
                self._lines[line] = GroupSetups(program, task, line, lots, hours)
            else:
                self._keep(line, hours)
        setups = np.r_[lots.chosen.ravel(), first_line_column : len(program.lower)]
        self.setups = setups[program.is_integer[setups]]
        """The columns that decide which lots there are, and their order."""

        stock = Stock(program, task, ranges, lots)
        if task.scope.setups.any():
            Cuts(program, task, ranges, lots, self._presence()).add(stock, reach)
        if watch:
            forbid_needless_lots(program, task, ranges, lots, stock, watch)

    def _keep(self, line: Line, hours: Hours) -> None:
        base, program = self._task.base, self.program
        program.add(hours.load[line.row], base.setup_hours[line.row], program.one)
        program.add(Goal.COST, base.runs.setup_cost[base.runs.line == line.row].sum(), program.one)
        ready_periods = base.runs.period[(base.runs.line == line.row) & base.runs.made_ready]
        is_overloaded = hours.is_overloaded[line.row, ready_periods]
        program.constrain(is_overloaded >= 0, (1.0, is_overloaded), upper=0.0)

    def _presence(self) -> Presence:
        """Where the line that bears a way's setup cost carries it over, a run counts once. Elsewhere each lot does."""
        problem = self._task.problem
        presence = Presence(self.lots.chosen.copy(), self.lots.chosen.copy())
        for line, formulation in self._lines.items():
            is_only_way = np.bincount(line.items)[line.items] == 1
            counts = is_only_way & (problem.first_line[line.ways] == line.row) & self.lots.is_open[line.ways].any(1)
            if line.carries_over and counts.any():
                for table, columns in zip(presence, formulation.presence(), strict=True):
                    table[line.ways[counts]] = columns[counts]
        presence.starts[:, 0] = presence.is_set_up[:, 0]  # with a lead time, a row may begin before the first period
        return presence

    def read(self, values: Array) -> Schedule:
        lots = self.lots.read(values)
        rebuilt = {line.row for line in self._lines}
        lists = {key: ways for key, ways in self._task.base.schedule.order.as_lists().items() if key[0] not in rebuilt}
        for formulation in self._lines.values():
            lists |= formulation.read(values, lots)
        return ordered_like(self._task.problem, lots, Order.from_lists(lists))
