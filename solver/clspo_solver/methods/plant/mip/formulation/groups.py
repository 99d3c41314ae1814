"""A line on which a group of ways shares one setup, whatever ran before (Suerie and Stadtler 2003)."""

from itertools import chain

import numpy as np

from clspo_solver.methods.plant.lines import Line, Lists, Presence
from clspo_solver.methods.plant.mip.formulation.hours import Hours
from clspo_solver.methods.plant.mip.formulation.lots import Lots
from clspo_solver.methods.plant.mip.program import Program, Rank, moved
from clspo_solver.methods.plant.mip.task import Goal, Task
from clspo_solver.model.arrays import NONE, Array, Indices, Mask, sum_by


class GroupSetups:
    def __init__(self, program: Program, task: Task, line: Line, lots: Lots, hours: Hours) -> None:
        assert line.groups is not None
        self._program, self._line, self._group = program, line, line.groups
        self._count = int(self._group.max()) + 1
        changed, carried = self._in_base(task)
        is_open = self._any(task.scope.setups & lots.is_open)
        if line.carries_over:
            is_wanted = self._any(lots.is_possible)
            is_open = task.scope.orders[line.row] & (is_wanted | moved(is_wanted, -1, False) | changed)
            is_open |= task.scope.is_whole
        elif task.scope.is_whole:
            is_open |= changed
        self._changes = program.columns(
            changed & ~is_open, changed | is_open, integer=True, start=changed, rank=Rank.SETUP
        )
        leader = np.unique(self._group, return_index=True)[1]
        setup_hours, setup_cost = line.changeovers
        program.add(hours.load[line.row], setup_hours[0, leader, None], self._changes)
        program.add(Goal.COST, setup_cost[0, leader], self._changes)

        self._carried = np.full((self._count, task.problem.periods + 1), NONE)
        """Whether the line is set up for the group when the period begins."""
        if line.carries_over:
            self._add_carry_over(carried, task.scope.orders[line.row])
        set_up = (-1.0, self._changes[self._group]), (-1.0, self._carried[self._group, :-1])
        program.constrain(lots.is_possible[line.ways], (1.0, lots.made[line.ways]), *set_up, upper=0.0)

    def _any(self, by_way: Mask) -> Mask:
        return sum_by(self._group, by_way[self._line.ways].astype(float), self._count) > 0

    def _in_base(self, task: Task) -> tuple[Mask, Mask]:
        line, periods = self._line, task.problem.periods
        group_of_item = dict(zip(line.items.tolist(), self._group.tolist(), strict=True))
        order = task.base.schedule.order
        on_line = order.rows(order.line == line.row)
        group = self._group[np.searchsorted(line.ways, on_line.way)]
        in_turn = np.r_[group_of_item.get(line.set_up_for, NONE), group]
        changes = (group != in_turn[:-1]) | (not line.carries_over)
        changed = np.zeros((self._count, periods), bool)
        changed[group[changes], on_line.period[changes]] = True
        at_start = in_turn[np.searchsorted(on_line.period, np.arange(periods + 1))]
        return changed, np.arange(self._count)[:, None] == at_start

    def _add_carry_over(self, in_base: Mask, is_reordered: Mask) -> None:
        program = self._program
        is_open = np.r_[False, is_reordered]
        self._carried = program.columns(
            in_base & ~is_open, in_base | is_open, integer=True, start=in_base, rank=Rank.SETUP
        )
        before, after = self._carried[:, :-1], self._carried[:, 1:]
        cells, periods = np.ones(before.shape, bool), np.ones(before.shape[1], bool)
        program.add(program.rows(periods, upper=1.0), 1.0, after)
        # A setup lasts through a whole period only if there is no changeover in it.
        stays = program.columns(0.0, 1.0, where=cells)
        any_stays = program.columns(0.0, 1.0, where=periods)
        program.add(program.constrain(periods, (-1.0, any_stays), lower=0.0, upper=0.0), 1.0, stays)
        program.constrain(cells, (1.0, stays), (-1.0, before), upper=0.0)
        program.constrain(cells, (1.0, after), (-1.0, stays), (-1.0, self._changes), upper=0.0)
        program.constrain(cells, (1.0, self._changes), (1.0, any_stays), upper=1.0)

    def presence(self) -> Presence:
        program = self._program
        cells = np.ones(self._changes.shape, bool)
        is_set_up = program.columns(0.0, 1.0, where=cells)
        program.constrain(cells, (1.0, is_set_up), (-1.0, self._changes), (-1.0, self._carried[:, :-1]), upper=0.0)
        return Presence(is_set_up[self._group], self._changes[self._group])

    def read(self, values: Array, lots: Array) -> Lists:
        """The group that was carried in comes first, and the one to carry on last."""
        line, group = self._line, self._group
        changes, carried = values[self._changes] > 0.5, values[self._carried] > 0.5
        place = np.where(carried[:, 1:] & changes, 2, np.where(carried[:, :-1], 0, 1))
        runs: list[Indices] = []
        for period, made in enumerate(lots[line.ways].T > 0):
            in_order = np.lexsort((group, place[group, period]))
            runs.append(in_order[made[in_order]])
        lists = {}
        for period, members in enumerate(runs):
            lists[line.row, period] = line.ways[members].tolist()
            following = next(chain.from_iterable(runs[period + 1 :]), None)
            if (
                following is not None
                and place[group[following], period] == 2
                and group[following] not in group[members]
            ):
                lists[line.row, period].append(int(line.ways[following]))
        return lists
