"""The lines' hours, as lots join the end of each line's list, one period after another."""

import numpy as np

from clspo_solver.methods.construct.routings import Step, Way
from clspo_solver.model.arrays import NONE
from clspo_solver.model.changeovers import changeover
from clspo_solver.model.problem import Problem
from clspo_solver.model.structures import Order

UNKNOWN = -2
"""In place of the item that a line is set up for: the longest changeover is then allowed for."""


class ChangeoverHours:
    """Looks up one changeover at a time, from rows that are worked out when first needed."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._item_of: list[int] = problem.item_of.tolist()
        self._family: list[int] = [*problem.family_of.tolist(), UNKNOWN, NONE]  # read from the end by -2 and -1
        self._listed = set(zip(*(column.tolist() for column in problem.changeovers[:2]), strict=True))
        self._rows: dict[tuple[int, int], dict[int, float]] = {}

    def between(self, line: int, after: int, way: int) -> float:
        if after == self._item_of[way]:
            return 0.0
        family = self._family[after]
        if family != UNKNOWN and (line, family) not in self._listed:
            family = NONE
        if (line, family) not in self._rows:
            self._rows[line, family] = self._row(line, family)
        return self._rows[line, family][way]

    def _row(self, line: int, family: int) -> dict[int, float]:
        problem, table = self._problem, self._problem.changeovers
        ways = problem.steps.way[problem.steps.resource == line]
        hours = problem.setup_time[line, ways]
        if family == UNKNOWN:
            longest = np.zeros(1 + max(problem.family_of.max(), table.to_family.max(initial=0)))
            np.fmax.at(longest, table.to_family[table.resource == line], table.time[table.resource == line])
            hours = np.maximum(hours, longest[problem.family_of[problem.item_of[ways]]])
        elif family != NONE:
            # Two members of the family, since the changeover from an item to itself stands for no other.
            members = np.flatnonzero(problem.family_of == family)
            after = np.where(problem.item_of[ways] == members[0], members[-1], members[0])
            hours, _ = changeover(problem, np.full_like(ways, line), after, ways, np.zeros_like(ways))
        return dict(zip(ways.tolist(), hours.tolist(), strict=True))


class LineUp:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._changeovers = ChangeoverHours(problem)
        self._sequenced: list[bool] = problem.sequenced.tolist()
        self._set_up_for: list[int] = problem.set_up_for.tolist()
        self._entries: list[tuple[int, int, int]] = []
        self._period = 0
        self._spare: list[float] = []
        pinned = problem.pinned_order
        loose = pinned.rows(
            problem.free[pinned.way, pinned.period] & (problem.at_least[pinned.way, pinned.period] == 0)
        )
        # There, a lot may have to go between others, so the order is not known while they are placed.
        self._in_unknown_order = set(zip(loose.line.tolist(), loose.period.tolist(), strict=True))

    def begin(self, period: int) -> None:
        self._period = period
        self._spare = self._problem.hours_limit[:, period].tolist()
        self._set_up_for = np.where(self._problem.carry_over, self._set_up_for, NONE).tolist()

    def units_that_fit(self, way: Way, *, is_new: bool) -> float:
        most = np.inf
        for step in way.steps:
            setup = self._setup_hours(way, step) if is_new else 0.0
            left = self._spare[step.line] + 1e-9 - setup
            if left < 0 and (step.unit_time or setup or self._sequenced[step.line]):
                return 0.0
            if step.unit_time:
                most = min(most, left / step.unit_time)
        return most

    def add(self, way: Way, units: float, *, is_new: bool) -> None:
        for step in way.steps:
            self.add_on(way, step, units, is_new=is_new)

    def add_on(self, way: Way, step: Step, units: float, *, is_new: bool) -> None:
        line = step.line
        self._spare[line] -= units * step.unit_time
        if is_new:
            self._spare[line] -= self._setup_hours(way, step)
            if self._sequenced[line]:
                self._entries.append((line, self._period, way.row))
                self._set_up_for[line] = UNKNOWN if (line, self._period) in self._in_unknown_order else way.item

    def _setup_hours(self, way: Way, step: Step) -> float:
        if not self._sequenced[step.line]:
            return step.setup_time
        is_unknown = (step.line, self._period) in self._in_unknown_order
        return self._changeovers.between(step.line, UNKNOWN if is_unknown else self._set_up_for[step.line], way.row)

    def order(self) -> Order:
        return Order.of(self._entries)
